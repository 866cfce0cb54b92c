/* What `refs` and `unused` found, as plain data for the reporters. Its text is as in result.h. */
#ifndef KNOCKON_RESULT_ANSWER_H
#define KNOCKON_RESULT_ANSWER_H

#include "result/result.h"

/* Each text is absent where it does not apply. */
typedef struct AnswerRow {
    Location location;
    Str kind, name;  /* of a definition; for a reference, of the resource or job that it stands in */
    Str namespace;   /* of a definition, when it has just one */
    Str application; /* the folder that a reference is grouped under; empty for the root */
    Str rule;        /* that makes it a reference */
    Str reason;      /* why it counts as unused */
    bool is_guess;
} AnswerRow;

typedef VEC(AnswerRow) AnswerRows;

typedef struct Answers {
    bool is_about_unused; /* then only `unused` is filled */
    AnswerRows definitions, makers;
    AnswerRows references; /* by application, the definition's own first */
    AnswerRows mentions;
    AnswerRows unused;
    size_t documented; /* how many more are unused but for a mention in prose */
} Answers;

#endif
