/* A Go template that writes YAML. Its first document is that of go_template.h. The others, of the syntax
 * "yaml-template", are its YAML with holes, where that parses: a value is its text and its actions, and a key
 * that several branches give holds all of their values. */
#ifndef KNOCKON_READERS_YAML_TEMPLATE_H
#define KNOCKON_READERS_YAML_TEMPLATE_H

#include "yaml/rewrite.h"

/* False, with a `problem`, when the bytes are no template. The arena owns the tree, which borrows `bytes`. */
bool yaml_template_parse(Arena *arena, Str bytes, Tree *tree);

/* As splice_file. A value keeps its quotes, and the spelling of the actions that stay in it. */
Str yaml_template_rewrite(Arena *arena, const Tree *tree, const NodeList *stores, const Rewrites *rewrites);

#endif
