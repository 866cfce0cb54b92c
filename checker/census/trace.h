/* Why a path or a condition finds nothing. The model's arena owns every result. */
#ifndef KNOCKON_CENSUS_TRACE_H
#define KNOCKON_CENSUS_TRACE_H

#include "census/sample.h"

typedef struct Diagnosis {
    Str text;     /* a clause; absent when nothing is known */
    bool is_slip; /* the repository shows what was meant */
    Str path;     /* the path that the text proposes, if it does */
} Diagnosis;

/* Absent when the path does find something. */
Diagnosis trace_path(Model *model, const Samples *starts, const Query *query);

/* For a condition on raw values that is true of none of the samples. */
Diagnosis trace_where(Model *model, const Samples *samples, const Formula *where);
/* For a condition, or a part of a formula, that compares an attribute with a text which no entity has. */
Diagnosis trace_when(Model *model, const Entities *entities, const Expr *condition);
/* For a text that none of the values at `subject` is. */
Diagnosis trace_text(Model *model, Str subject, Str wanted, const Samples *values);

/* The shortest path to a value below a sample of which the condition is true. Absent when there is none. */
Str trace_below(Model *model, const Samples *samples, const Formula *where);

#endif
