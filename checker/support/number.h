/* Exact numbers, and the ways that configuration writes them. Nothing here rounds or wraps. */
#ifndef KNOCKON_SUPPORT_NUMBER_H
#define KNOCKON_SUPPORT_NUMBER_H

#include "support/str.h"

/* In lowest terms with a positive denominator. A denominator of 0 marks an overflow, which every operation
 * passes on. */
typedef struct Number {
    int64_t numerator, denominator;
} Number;

/* Bytes are written as programs take them, in whole powers of 1024: 512m for the JVM, 512MiB for Go. */
typedef enum NumberKind {
    NUMBER_INTEGER,
    NUMBER_REAL,
    NUMBER_QUANTITY,
    NUMBER_DURATION,
    NUMBER_BYTES
} NumberKind;

/* A number as somebody wrote it. Durations count seconds. */
typedef struct WrittenNumber {
    Number value;
    Number step; /* what its last digit is worth */
    Str unit;    /* static text, empty when there is none */
} WrittenNumber;

static inline Number number_from(int64_t integer) {
    return (Number){integer, 1};
}

static inline bool number_overflowed(Number number) {
    return number.denominator == 0;
}

Number number_add(Number left, Number right);
Number number_subtract(Number left, Number right);
Number number_multiply(Number left, Number right);
/* Dividing by zero gives an overflow. */
Number number_divide(Number left, Number right);
Number number_negate(Number number);
Number number_abs(Number number);
Number number_truncate(Number number);
Number number_floor(Number number);
Number number_ceiling(Number number);
/* An overflow comes after every number. */
int number_compare(Number left, Number right);

/* False when `text` is not of that kind. A number that is too large parses, as an overflow. */
bool number_parse(Str text, NumberKind kind, WrittenNumber *written);

/* Writes `value` in the unit of `like` where that is exact, otherwise in a unit that is. Absent when no
 * decimal can write it. */
Str number_format(Arena *arena, Number value, NumberKind kind, Str like);
/* Writes it in the largest unit that needs no fraction, where there is one. */
Str number_format_whole(Arena *arena, Number value, NumberKind kind);

#endif
