/* A template of YAML as YAML with holes: the text, with each action hidden from the YAML parser. */
#ifndef KNOCKON_TEMPLATE_HOLES_H
#define KNOCKON_TEMPLATE_HOLES_H

#include "template/canonical.h"

typedef enum HoleKind {
    HOLE_VALUE,  /* it writes a part of a scalar; `if` to `end` within one line is one hole */
    HOLE_GAP,    /* it writes, or defines, whole lines that are not known */
    HOLE_SILENT, /* it writes nothing */
} HoleKind;

typedef struct Hole {
    HoleKind kind;
    Span span;
    Canonical canonical; /* of a value */
    bool is_alone;       /* its line holds nothing but actions */
} Hole;

typedef VEC(Hole) Holes;

/* In the order of the text. */
Holes holes_find(Arena *arena, const Template *template);

/* As long as the text, so that offsets carry over. The lines of all branches stay. */
Str holes_mask(Arena *arena, Str text, const Holes *holes);

/* Those that overlap the span. They borrow from `holes`. */
Holes holes_within(const Holes *holes, Span span);

/* The span's text with each hole in its canonical form. Absent when one has none, or lies partly outside. */
Str holes_value(Arena *arena, Str text, const Holes *holes, Span span);

/* What the gaps under a key write, such as `{{ include "labels" . }}` for one that ends in `| nindent 4`.
 * `entry` runs from the key to the end of its value. Absent when there is no such gap. */
Str holes_under_key(Arena *arena, Str text, const Holes *holes, Span entry);

/* How the span, whose value holes_value gives, must be written to have the value `wanted`. It keeps the
 * spelling of the holes that stay. Absent when a new action cannot be written there. */
Str holes_spelling(Arena *arena, const Template *template, Span span, Str wanted);

#endif
