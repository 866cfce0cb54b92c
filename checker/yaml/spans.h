/* Sets of bytes of a text. */
#ifndef KNOCKON_YAML_SPANS_H
#define KNOCKON_YAML_SPANS_H

#include "yaml/scalar.h"

typedef VEC(Span) Spans;

/* Sorts them, and joins those that touch. The other functions need that done. */
void spans_merge(Spans *spans);
/* The index of the first that ends after `offset`, or their count. */
size_t spans_first_after(const Spans *spans, size_t offset);
bool spans_overlap(const Spans *spans, Span span);

#endif
