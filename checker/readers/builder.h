/* Builds a Tree for a reader of a syntax other than YAML. The arena owns the nodes. */
#ifndef KNOCKON_READERS_BUILDER_H
#define KNOCKON_READERS_BUILDER_H

#include "yaml/scalar.h"

/* Start with {.arena = arena, .tree = tree}. A mapping's keys and values are added in turn. */
typedef struct TreeBuilder {
    Arena *arena;
    Tree *tree;
    Document document;
    Node *open, *last; /* the innermost open collection, and its newest child */
} TreeBuilder;

/* Empties the tree and decodes the bytes into its text. False, with a `problem`, when they are no text. */
bool builder_start(TreeBuilder *builder, Str bytes);

void builder_open(TreeBuilder *builder, NodeKind kind, Span span);
/* Closing the outermost collection ends a document of this syntax. */
void builder_close(TreeBuilder *builder, Str syntax);

/* A scalar that stands in the text as it is, and so can be edited. */
Node *builder_add_slice(TreeBuilder *builder, Span span);
/* A scalar that the reader worked out about `span`. It borrows `text`, and cannot be edited. */
Node *builder_add_fact(TreeBuilder *builder, Span span, Str text);

#endif
