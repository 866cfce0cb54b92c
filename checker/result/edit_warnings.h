/* Warnings that arise only once the edits are made, as when a repair changes a field that is immutable. They
 * are found on the completed change and reported at the edit, which is still made. */
#ifndef KNOCKON_RESULT_EDIT_WARNINGS_H
#define KNOCKON_RESULT_EDIT_WARNINGS_H

#include "result/message.h"

typedef struct EditWarning {
    const Rule *rule;
    Finding finding; /* but for its rule */
} EditWarning;

typedef VEC(EditWarning) EditWarnings;

/* The model's arena owns the result. */
EditWarnings find_edit_warnings(Locator *locator, const Plan *plan);

#endif
