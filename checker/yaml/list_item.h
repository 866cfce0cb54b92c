/* Adds items to a list, and keeps every other byte. */
#ifndef KNOCKON_YAML_LIST_ITEM_H
#define KNOCKON_YAML_LIST_ITEM_H

#include "yaml/scalar.h"

typedef struct Insertion {
    Span range; /* of the tree's text; empty unless an empty list gives way */
    Str text;   /* absent when the way the list is written leaves no safe edit */
} Insertion;

/* Adds a string to the list under `key`, which is made if the mapping lacks it. The item is quoted as its
 * neighbour is, and goes in order if the list is sorted, otherwise last. The arena owns the text. */
Insertion list_item_insertion(Arena *arena, const Tree *tree, const Node *mapping, Str key, Str item);

#endif
