/* Pointers as users' files write them: "/spec/ports/0", "#/paths/~1pets" and "spec.containers.[name=api]". */
#ifndef KNOCKON_YAML_POINTER_H
#define KNOCKON_YAML_POINTER_H

#include "yaml/scalar.h"
#include "yaml/spot.h"

/* A fragment is a JSON pointer after "#", with percent escapes. A key is one step, with no escapes. */
typedef enum PointerSyntax { POINTER_JSON, POINTER_FRAGMENT, POINTER_FIELDS, POINTER_KEY } PointerSyntax;

typedef enum PointerStepKind {
    STEP_NAME,   /* a key, or in a list an index */
    STEP_SELECT, /* [field=name], or [=name] in a list of scalars */
    STEP_EVERY,  /* each item */
} PointerStepKind;

/* Writes a name with the escapes that its place needs. Absent when it cannot stand there. */
typedef Str Speller(Arena *arena, Str name);

typedef struct PointerStep {
    PointerStepKind kind;
    Str name, field; /* without escapes */
    Span part;       /* where the name is written in the pointer */
    Speller *spell;
} PointerStep;

typedef VEC(PointerStep) PointerSteps;

/* False when the text is no pointer of that syntax, as "#anchor" is not. The steps borrow `text`. */
bool pointer_parse(Arena *arena, PointerSyntax syntax, Str text, PointerSteps *steps);

/* Appends the JSON pointer that leads to the spot from its document's root, with "-" for each index. */
void pointer_of_spot(Buf *out, const Spot *spot);

/* SIZE_MAX unless the step is a number that counts from the start of a list. */
size_t step_index(const PointerStep *step);
/* How far from the end of a list "-2" counts; 1 for "-", and 0 for any other step. */
size_t step_index_from_end(const PointerStep *step);

#endif
