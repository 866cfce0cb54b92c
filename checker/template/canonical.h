/* One spelling for actions that give the same text wherever they stand. Inside `with .Values.db`, both
 * `{{- .name | quote }}` and `{{ $.Values.db.name }}` are `{{ .Values.db.name }}`. */
#ifndef KNOCKON_TEMPLATE_CANONICAL_H
#define KNOCKON_TEMPLATE_CANONICAL_H

#include "template/parser.h"

/* What depends on a loop is written with this mark, which no action can hold. */
#define CANONICAL_LOOP_MARK "@"

typedef struct Canonical {
    Str text;          /* with its braces; absent when it would be too long */
    bool is_quoted;    /* the action also puts quotes around its output */
    bool follows_root; /* the dot is the root in the text before it */
} Canonical;

/* One for each of the template's `actions`. */
const Canonical *canonical_actions(Arena *arena, const Template *template);

/* A canonical action as it must be written where the dot is the root, or is not. Absent when it depends on a
 * loop or a variable. */
Str canonical_spelling(Arena *arena, Str canonical, bool has_root);

#endif
