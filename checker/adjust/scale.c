#include "adjust/scale.h"

enum { MOST_LANDMARKS = 16 };

Scale *scale_root(Scale *scale) {
    while (scale && scale->merged_into) {
        scale = scale->merged_into;
    }
    return scale;
}

Scale *scale_of(Arena *arena, Str written, Sort sort) {
    WrittenNumber number;
    if (sort == SORT_INTEGER || !number_parse(written, sort_number_kind(sort), &number) ||
        number_overflowed(number.value)) {
        return NULL;
    }
    Scale *scale = ARENA_NEW(arena, Scale);
    scale->step = number.step;
    VEC_PUSH(arena, &scale->landmarks, number.value);
    return scale;
}

static bool has_landmark(const Scale *scale, Number number) {
    VEC_EACH (landmark, &scale->landmarks) {
        if (number_compare(*landmark, number) == 0) {
            return true;
        }
    }
    return false;
}

Scale *scale_merge(Arena *arena, Scale *left, Scale *right) {
    left = scale_root(left);
    right = scale_root(right);
    if (!left || !right || left == right) {
        return left ? left : right;
    }
    right->merged_into = left;
    if (number_compare(right->step, left->step) < 0) {
        left->step = right->step;
    }
    VEC_EACH (landmark, &right->landmarks) {
        if (left->landmarks.count < MOST_LANDMARKS && !has_landmark(left, *landmark)) {
            VEC_PUSH(arena, &left->landmarks, *landmark);
        }
    }
    return left;
}
