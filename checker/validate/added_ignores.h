/* The ignore comments that a change brings. With one, a change can silence the very rule that it breaks. */
#ifndef KNOCKON_VALIDATE_ADDED_IGNORES_H
#define KNOCKON_VALIDATE_ADDED_IGNORES_H

#include "validate/validation.h"
#include "yaml/scalar.h"

/* One rule that a comment of the head newly silences. */
typedef struct AddedIgnore {
    ModelFile *file;
    Span comment;
    const Rule *rule;
} AddedIgnore;

typedef VEC(AddedIgnore) AddedIgnores;

/* A comment is not added when it only moved with its resource, got another reason, or saw its value change.
 * The validation's arena owns the list. */
AddedIgnores find_added_ignores(Validation *validation);

#endif
