/* A mention is a piece of text that no rule reads, made into a field so that it can follow like any other.
 * The validation's arena owns it. */
#ifndef KNOCKON_VALIDATE_MENTION_H
#define KNOCKON_VALIDATE_MENTION_H

#include "validate/instance.h"
#include "yaml/scalar.h"

/* A part of one use of a scalar. The mention counts as unchanged. */
Field mention_in_scalar(Validation *validation, ModelFile *file, const Spot *spot, Span part);
/* Bytes of the file's text, which stand in a scalar or outside all. */
Field mention_in_text(Validation *validation, ModelFile *file, Span span);

/* Makes it a change by the author. `old` has no entity when the text is new. */
void mention_mark_changed(Field mention, Field old);

/* A mention that must read as its leader, which the author changed. */
typedef struct RepeatedText {
    const Rule *rule;
    Field mention, leader;
    Role role; /* of the mention */
    Breach breach;
} RepeatedText;

/* Adds it as a violation. NULL when a comment silences it, or when it is too thin to tell. */
Instance *repeated_text_add_violation(Validation *validation, const RepeatedText *repeated);

#endif
