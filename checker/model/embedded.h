/* Documents inside a string, which a place finds with `parse`. Their values are parts of that string. */
#ifndef KNOCKON_MODEL_EMBEDDED_H
#define KNOCKON_MODEL_EMBEDDED_H

#include "model/entity.h"

/* The reader of the string that the entity lies in, or NULL when it stands in its file itself. */
const Reader *entity_inner_reader(const Entity *entity);

/* What the entity was found at, given the nodes of its file. A string is parsed again, into `arena`. */
const Node *entity_node(Arena *arena, const Node *const *nodes, const Entity *entity);

/* The string that was parsed last. Start with {0}. */
typedef struct LastString {
    const Node *node;
    const Reader *reader;
    const Node **nodes;
} LastString;

/* The same for one of many entities: those that follow each other in one string parse it once. */
const Node *entity_node_after(Arena *arena, const Node *const *nodes, const Entity *entity, LastString *last);

/* How a value stands in a scalar of such a string. */
Quoting quoting_of(const Node *node, bool is_whole);

/* The text as it must be written in place of a reading, inside its string. Absent when it cannot be. */
Str reading_spelling(Arena *arena, const Reading *reading, Str text, bool is_string);

#endif
