/* Pairs what a change removed with what it added, by similar content. */
#ifndef KNOCKON_SUPPORT_PAIRING_H
#define KNOCKON_SUPPORT_PAIRING_H

#include "support/arena.h"
#include "support/str.h"

#define UNPAIRED SIZE_MAX

/* The hashes of something's parts, such as a file's lines. */
typedef VEC(uint64_t) Features;

void features_sort(Features *features);
/* From 0 to 1: the share of the parts that two sorted sets have in common. */
double features_similarity(const Features *left, const Features *right);

/* How well two things match; 0 for not at all. */
typedef double PairScore(void *context, size_t left, size_t right);

/* Gives each left item its right item, or UNPAIRED. Two are paired when each is strictly the other's best,
 * so where two matches are equally good neither is taken. Nothing is paired when there are too many
 * candidates to compare. The arena owns the array. */
size_t *pair_best(Arena *arena, size_t left_count, size_t right_count, PairScore *score, void *context);

#endif
