/* Why an operation failed. A function that takes an Error returns false or NULL after filling it in. */
#ifndef KNOCKON_SUPPORT_ERROR_H
#define KNOCKON_SUPPORT_ERROR_H

#include "support/str.h"

enum { ERROR_CAPACITY = 2048 };

/* The zero value means no failure. The message is a copy, cut to fit. */
typedef struct Error {
    bool failed;
    char message[ERROR_CAPACITY];
    char file[ERROR_CAPACITY]; /* the one at fault, or empty */
    uint32_t line, column;     /* in that file, from 1; 0 when the whole of it is at fault */
} Error;

/* Keeps the first failure, which is the cause of any later ones. */
void error_set(Error *error, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* For `return FAIL(...)` in a function that returns whether it worked. */
#define FAIL(...) (error_set(__VA_ARGS__), false)

/* Call this before error_set, to say where the failure is. */
void error_place(Error *error, Str file, uint32_t line, uint32_t column);

/* Records "name:line:column: message", then the line of `text` with a caret under byte `offset`. */
void error_set_at(Error *error, Str name, Str text, size_t offset, Str message);

#endif
