/* Quantities, durations and plain numbers. The input is two of them, separated by a space. */
#include "support/number.h"
#include "tests/fuzz/fuzz.h"

static void require_lowest_terms(Number number) {
    int64_t divisor = number.denominator;
    for (int64_t other = llabs(number.numerator); other && divisor;) {
        const int64_t rest = divisor % other;
        divisor = other;
        other = rest;
    }
    REQUIRE(number_overflowed(number) || (number.denominator > 0 && divisor == 1));
}

/* Whatever is written reads back as the same number. */
static void require_round_trip(Arena *arena, Number value, NumberKind kind, Str like) {
    require_lowest_terms(value);
    const Str text = number_format(arena, value, kind, like);
    WrittenNumber again;
    if (text.data) {
        REQUIRE(!number_overflowed(value) && number_parse(text, kind, &again));
        REQUIRE(!number_overflowed(again.value) && number_compare(again.value, value) == 0);
    }
}

static void require_undone(Number undone, Number original) {
    REQUIRE(number_overflowed(undone) ||
            (!number_overflowed(original) && number_compare(undone, original) == 0));
}

static void fuzz(Arena *arena, Str input) {
    const Str first = fuzz_take(&input, STR(" "));
    for (NumberKind kind = NUMBER_INTEGER; kind <= NUMBER_BYTES; kind++) {
        WrittenNumber left;
        WrittenNumber right;
        if (!number_parse(first, kind, &left)) {
            continue;
        }
        require_round_trip(arena, left.value, kind, input);
        if (!number_parse(str_trim(input), kind, &right)) {
            continue;
        }
        const Number sum = number_add(left.value, right.value);
        const Number quotient = number_divide(left.value, right.value);
        require_round_trip(arena, sum, kind, first);
        require_round_trip(arena, quotient, kind, first);
        require_undone(number_subtract(sum, right.value), left.value);
        require_undone(number_multiply(quotient, right.value), left.value);
        REQUIRE(number_overflowed(quotient) || (number_compare(number_floor(quotient), quotient) <= 0 &&
                                                number_compare(number_ceiling(quotient), quotient) >= 0));
    }
}
