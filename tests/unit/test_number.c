#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "support/number.h"

static Number parsed(const char *text, NumberKind kind) {
    WrittenNumber written;
    assert_true(number_parse(str_from(text), kind, &written));
    return written.value;
}

static void test_values_are_exact(void **state) {
    (void)state;
    static const struct {
        const char *text;
        NumberKind kind;
        Number value;
    } ROWS[] = {
        {"-12", NUMBER_INTEGER, {-12, 1}},  {"0x1F", NUMBER_INTEGER, {31, 1}},
        {"0o17", NUMBER_INTEGER, {15, 1}},  {"010", NUMBER_INTEGER, {10, 1}},
        {"80.00", NUMBER_INTEGER, {80, 1}}, {".125", NUMBER_REAL, {1, 8}},
        {"1e-3", NUMBER_REAL, {1, 1000}},   {"0.5Gi", NUMBER_QUANTITY, {1 << 29, 1}},
        {"250m", NUMBER_QUANTITY, {1, 4}},  {"1E", NUMBER_QUANTITY, {1000000000000000000, 1}},
        {"1E2", NUMBER_QUANTITY, {100, 1}}, {"1h30m0.5s", NUMBER_DURATION, {10801, 2}},
    };
    for (size_t i = 0; i < COUNT_OF(ROWS); i++) {
        const Number value = parsed(ROWS[i].text, ROWS[i].kind);
        assert_int_equal(value.numerator, ROWS[i].value.numerator);
        assert_int_equal(value.denominator, ROWS[i].value.denominator);
    }
}

static void test_other_text_is_no_number(void **state) {
    (void)state;
    static const char *const TEXTS[] = {"", "-", ".", "0x", "1 ", "1.2.3", "1MiB", "m", "1h30", "--1", "NaN"};
    WrittenNumber written;
    for (size_t i = 0; i < COUNT_OF(TEXTS); i++) {
        for (NumberKind kind = NUMBER_INTEGER; kind <= NUMBER_DURATION; kind++) {
            assert_false(number_parse(str_from(TEXTS[i]), kind, &written));
        }
    }
    assert_false(number_parse(STR("80.50"), NUMBER_INTEGER, &written));
}

static void test_overflow_spreads_and_equals_no_number(void **state) {
    (void)state;
    const Number most = parsed("9223372036854775807", NUMBER_INTEGER);
    const Number past = number_add(most, number_from(1));
    assert_false(number_overflowed(most));
    assert_true(number_overflowed(past));
    assert_true(number_overflowed(parsed("8Ei", NUMBER_QUANTITY)));
    assert_true(number_overflowed(parsed("1e99999999999", NUMBER_REAL)));
    assert_true(number_overflowed(number_multiply(past, number_from(0))));
    assert_true(number_overflowed(number_divide(number_from(0), past)));
    assert_true(number_compare(past, most) > 0 && number_compare(number_from(0), past) < 0);
}

static void test_format_keeps_the_unit_where_exact(void **state) {
    (void)state;
    Arena arena = {0};
    assert_string_equal(number_format(&arena, number_from(1 << 29), NUMBER_QUANTITY, STR("1Gi")).data,
                        "0.5Gi");
    assert_string_equal(number_format(&arena, number_from(1 << 20), NUMBER_QUANTITY, STR("1Gi")).data, "1Mi");
    assert_string_equal(number_format(&arena, number_from(2), NUMBER_QUANTITY, STR("250m")).data, "2000m");
    assert_string_equal(number_format(&arena, number_from(100), NUMBER_DURATION, STR("1m")).data, "100s");
    assert_string_equal(number_format(&arena, (Number){1, 2}, NUMBER_REAL, STR("1.00")).data, "0.50");
    assert_null(number_format(&arena, (Number){1, 3}, NUMBER_REAL, STR("1")).data);
    assert_null(number_format(&arena, (Number){1, 1600000000000000000}, NUMBER_QUANTITY, STR("5m")).data);
    arena_free(&arena);
}

static void test_bytes_are_binary_whole_and_keep_their_spelling(void **state) {
    (void)state;
    static const char *const ROWS[][3] = {{"1536m", "3g", "1536m"},    {"2048m", "3G", "2G"},
                                          {"1g", "512M", "1024M"},     {"1536m", "2GiB", "1536MiB"},
                                          {"1025", "1GiB", "1025B"},   {"1025", "1g", "1025"},
                                          {"1m", "2000000", "1048576"}};
    Arena arena = {0};
    for (size_t i = 0; i < COUNT_OF(ROWS); i++) {
        const Number value = parsed(ROWS[i][0], NUMBER_BYTES);
        assert_string_equal(number_format(&arena, value, NUMBER_BYTES, str_from(ROWS[i][1])).data,
                            ROWS[i][2]);
    }
    assert_null(number_format(&arena, (Number){1, 2}, NUMBER_BYTES, STR("1k")).data);
    assert_false(number_parse(STR("1Gi"), NUMBER_BYTES, &(WrittenNumber){0}));
    arena_free(&arena);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_values_are_exact),
        cmocka_unit_test(test_other_text_is_no_number),
        cmocka_unit_test(test_overflow_spreads_and_equals_no_number),
        cmocka_unit_test(test_format_keeps_the_unit_where_exact),
        cmocka_unit_test(test_bytes_are_binary_whole_and_keep_their_spelling),
    };
    return cmocka_run_group_tests_name("number", tests, NULL, NULL);
}
