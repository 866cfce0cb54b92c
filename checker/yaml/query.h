/* Paths into a document, as rule files write them: "spec.containers[].env[].name". docs/rules.md has the
 * syntax. */
#ifndef KNOCKON_YAML_QUERY_H
#define KNOCKON_YAML_QUERY_H

#include "yaml/spot.h"

typedef enum QueryStepKind {
    QUERY_KEY,      /* name, "dotted.name" */
    QUERY_CHOICE,   /* {a,b} */
    QUERY_GLOB,     /* *, x-* */
    QUERY_ITEMS,    /* [] */
    QUERY_INDEX,    /* [0] */
    QUERY_DESCEND,  /* ** */
    QUERY_PARENT,   /* ../ */
    QUERY_OWN_KEY,  /* $key */
    QUERY_PREVIOUS, /* $previous */
} QueryStepKind;

typedef struct QueryStep {
    QueryStepKind kind;
    Str text;
    StrList choices;
    size_t index;
} QueryStep;

typedef struct Query {
    VEC(QueryStep) steps;
    KeyFilter keys; /* a document without these has no match */
    bool is_single; /* it matches at most once */
} Query;

/* False for a malformed path, with the cause and its offset. The query borrows `text`. */
bool query_parse(Arena *arena, Str text, Query *query, Str *problem, size_t *offset);

typedef void QueryVisit(void *context, const Spot *match);

typedef struct QueryRun {
    Arena *scratch;
    QueryVisit *visit; /* the spot lives only during the call */
    void *context;
    const Node *duplicate; /* a repeated key that was read */
} QueryRun;

void query_each(QueryRun *run, const Query *query, const Spot *from);

/* Follows a single path as far as it exists. Returns the steps taken; `reached` is where they led. */
size_t query_follow(QueryRun *run, const Query *query, const Spot *from, const Spot **reached);

#endif
