/* What the fuzzers share. */
#ifndef KNOCKON_TESTS_FUZZ_H
#define KNOCKON_TESTS_FUZZ_H

#include <stdio.h>
#include <stdlib.h>

#include "support/str.h"

#define REQUIRE(condition) ((condition) ? (void)0 : fuzz_fail(__FILE__, __LINE__, #condition))

static inline _Noreturn void fuzz_fail(const char *file, int line, const char *condition) {
    (void)fprintf(stderr, "%s:%d: does not hold: %s\n", file, line, condition);
    abort();
}

/* Cuts the text before `separator` off `rest`, or all of it. */
static inline Str fuzz_take(Str *rest, Str separator) {
    const Str piece = str_slice(*rest, 0, str_find(*rest, separator, 0));
    *rest = str_skip(*rest, piece.length + separator.length);
    return piece;
}

/* Each fuzzer defines this. */
static void fuzz(Arena *arena, Str input);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Arena arena = {0};
    fuzz(&arena, (Str){(const char *)data, size});
    arena_free(&arena);
    return 0;
}

#endif
