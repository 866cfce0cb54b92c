/* Turns cells into positions, excerpts and values that are safe to print: what the rules mark as sensitive is
 * masked. */
#ifndef KNOCKON_RESULT_LOCATE_H
#define KNOCKON_RESULT_LOCATE_H

#include "result/result.h"
#include "validate/validation.h"
#include "yaml/scalar.h"

/* Start with {.model = model}. Results live in the model's arena. */
typedef struct Locator {
    Model *model;
    struct Linker *linker; /* its own, once it needs one */
    size_t texts_sought;
    Map files;
    Map *changed_by_text, *public_names;
    Map hidden; /* the texts that have been masked */
} Locator;

Location locate_span(Locator *locator, ModelFile *file, Span span);
/* The attribute may be NULL. */
Location locate_field(Locator *locator, Field field);

/* By file and position. */
int location_compare(const Location *left, const Location *right);

bool span_is_sensitive(Locator *locator, ModelFile *file, Span span);
/* Whether it lies in the sort of secret that holds no name, unlike a Secret's URL. */
bool span_is_password(Locator *locator, ModelFile *file, Span span);
bool field_is_sensitive(Locator *locator, Field field);
/* `text`, or stars in its place when the field is sensitive. So too when the text is a secret that stands
 * elsewhere; the place that is to receive it then counts as sensitive. */
Str shown_as(Locator *locator, Field field, Str text);
/* The field as written, even when that is a placeholder. */
Str shown_value(Locator *locator, Field field);

/* What an equation wants its follower to be. */
Str shown_wanted(Locator *locator, const View *view, const Equation *equation);

/* A value that stays as it is. */
ValueChange describe_value(Locator *locator, Field field);
ValueChange describe_cause(Locator *locator, const Cause *cause);

#endif
