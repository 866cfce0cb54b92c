/* From text to a tree whose names are not resolved yet. */
#ifndef KNOCKON_OCL_PARSER_H
#define KNOCKON_OCL_PARSER_H

#include "ocl/expr.h"

/* NULL, with `problem`, on a mistake. The arena owns the result, which borrows `text`. */
Expr *ocl_parse(Arena *arena, Str text, OclProblem *problem);

#endif
