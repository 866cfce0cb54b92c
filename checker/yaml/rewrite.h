/* Edits a file's text and keeps every other byte. */
#ifndef KNOCKON_YAML_REWRITE_H
#define KNOCKON_YAML_REWRITE_H

#include "yaml/scalar.h"

typedef enum RewriteKind {
    REWRITE_VALUE,
    REWRITE_PART,
    REWRITE_INSERT,
    REWRITE_REMOVE,
    REWRITE_ADD_ITEM, /* to the list that has `node` for an item */
    REWRITE_BYTES
} RewriteKind;

/* One edit of one use of a node. */
typedef struct Rewrite {
    RewriteKind kind;
    uint32_t node, via; /* as written, so perhaps an alias; for an insertion, the mapping */
    Span part;          /* of the decoded value, or for bytes, of the text */
    StrList keys;       /* that an insertion adds, outermost first */
    Str text;
    bool is_string; /* it must not read as a number or a boolean */

    Str refusal;     /* why it cannot be made; absent when it can */
    Span range;      /* the bytes of the tree's text to replace */
    Str replacement; /* absent when another edit's replacement covers this one */
} Rewrite;

typedef VEC(Rewrite *) Rewrites;

/* Gives the file's new bytes, in its own encoding, after parsing them again to see that nothing else differs.
 * Absent when an edit is refused. Values inside `stores` exist only to be aliased, and count as no use. */
Str rewrite_file(Arena *arena, const Tree *tree, const NodeList *stores, const Rewrites *rewrites);

#endif
