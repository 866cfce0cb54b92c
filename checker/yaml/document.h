/* Where a document stands in a file of several. */
#ifndef KNOCKON_YAML_DOCUMENT_H
#define KNOCKON_YAML_DOCUMENT_H

#include "yaml/scalar.h"

/* Whether every other document is empty. */
bool document_is_last(const Tree *tree, const Node *root);

/* The lines that go when the document does, with one separator. Comments after it that are not indented stay,
 * as do those at the top of the file. False when the other documents would not stay as they are. */
bool document_extent(const Tree *tree, const Node *root, Span *extent);

#endif
