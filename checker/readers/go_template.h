/* A Go template as a document of the syntax "go-template", which lists the words in it. docs/helm.md has its
 * keys. */
#ifndef KNOCKON_READERS_GO_TEMPLATE_H
#define KNOCKON_READERS_GO_TEMPLATE_H

#include "readers/builder.h"
#include "template/parser.h"

/* False, with a `problem`, when the bytes are no template. The arena owns the tree, which borrows `bytes`. */
bool go_template_parse(Arena *arena, Str bytes, Tree *tree);

/* Starts the tree and parses its text into `scratch`, which the tree does not borrow from. NULL, with a
 * `problem` in the tree, when it is no template. */
const Template *go_template_start(TreeBuilder *builder, Arena *scratch, Str bytes);

typedef VEC(Span) Gaps;

/* Adds the document. `gaps` are the parts of the text whose output no other document shows. */
void go_template_describe(TreeBuilder *builder, const Template *template, const Gaps *gaps);

#endif
