/* Runs the stages on files that are held in memory. For tests and the benchmark. */
#ifndef KNOCKON_TESTS_WORKBENCH_H
#define KNOCKON_TESTS_WORKBENCH_H

#include "result/build.h"

typedef struct TextFile {
    Str path, text;
    Str moved_from; /* absent unless the head has it under a new name */
} TextFile;

typedef VEC(TextFile) TextFiles;

void add_text_file(Arena *arena, TextFiles *files, const char *path, Str text);

/* NULL, with the error, when the rules or the files are refused. */
Model *workbench_model(Arena *arena, const TextFiles *base, const TextFiles *head, Error *error);
Result *workbench_check(Arena *arena, const TextFiles *base, const TextFiles *head, Strategy strategy,
                        Error *error);
TextFiles workbench_patched(Arena *arena, const TextFiles *head, const Result *result);

/* A generator that gives the same numbers everywhere. */
typedef struct Dice {
    uint64_t state;
} Dice;

/* From 0 to count - 1. */
unsigned roll(Dice *dice, unsigned count);

/* How many seeds a test tries: `usual`, or several times as many under `make test-long`. */
uint64_t seed_count(uint64_t usual);

#endif
