#include "support/pairing.h"

enum { MOST_COMPARISONS = 4000000, MOST_ROUNDS = 4 };

static int compare_features(const void *left, const void *right) {
    return ORDER_OF(*(const uint64_t *)left, *(const uint64_t *)right);
}

void features_sort(Features *features) {
    VEC_SORT(features, compare_features);
}

double features_similarity(const Features *left, const Features *right) {
    size_t shared = 0;
    for (size_t i = 0, j = 0; i < left->count && j < right->count;) {
        const int order = ORDER_OF(left->items[i], right->items[j]);
        shared += order == 0;
        i += order <= 0;
        j += order >= 0;
    }
    return shared ? 2.0 * (double)shared / (double)(left->count + right->count) : 0;
}

typedef struct Choice {
    double score;
    size_t other;
    bool tied, taken;
} Choice;

static void consider(Choice *choice, size_t other, double score) {
    if (score > choice->score) {
        *choice = (Choice){score, other, false, false};
    } else if (score >= choice->score) {
        choice->tied = true;
    }
}

static void forget_scores(Choice *choices, size_t count) {
    for (size_t i = 0; i < count; i++) {
        choices[i] = (Choice){.taken = choices[i].taken};
    }
}

size_t *pair_best(Arena *arena, size_t left_count, size_t right_count, PairScore *score, void *context) {
    size_t *pairs = ARENA_ARRAY(arena, size_t, left_count);
    memset(pairs, 0xFF, left_count * sizeof *pairs);
    Choice *lefts = ARENA_ARRAY(arena, Choice, left_count);
    Choice *rights = ARENA_ARRAY(arena, Choice, right_count);
    bool progress = left_count * right_count <= MOST_COMPARISONS;
    for (int round = 0; progress && round < MOST_ROUNDS; round++) {
        forget_scores(lefts, left_count);
        forget_scores(rights, right_count);
        for (size_t i = 0; i < left_count; i++) {
            for (size_t j = 0; j < right_count && !lefts[i].taken; j++) {
                const double value = rights[j].taken ? 0 : score(context, i, j);
                if (value > 0) {
                    consider(&lefts[i], j, value);
                    consider(&rights[j], i, value);
                }
            }
        }
        progress = false;
        for (size_t i = 0; i < left_count; i++) {
            Choice *right = &rights[lefts[i].other];
            if (lefts[i].score > 0 && !lefts[i].tied && !right->tied && right->other == i) {
                pairs[i] = lefts[i].other;
                lefts[i].taken = right->taken = progress = true;
            }
        }
    }
    return pairs;
}
