/* Edits that are made one after another must equal their composition, which is all that gets written. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "commands/splices.h"

static size_t below(uint64_t *state, size_t limit) {
    *state = hash_mix(*state, 1);
    return (size_t)(*state >> 16U) % limit;
}

static Splices random_splices(Arena *arena, uint64_t *state, Str text, Str letters) {
    Splices splices = {0};
    for (size_t start = below(state, 4); start <= text.length; start += 1 + below(state, 4)) {
        const size_t wanted = start + below(state, 4);
        const Span range = {start, wanted < text.length ? wanted : text.length};
        assert_true(splices_add(arena, &splices, (Splice){range, str_slice(letters, 0, below(state, 5))}));
        start = range.end;
    }
    return splices;
}

static void composed_splices_give_the_same_text(void **unused) {
    (void)unused;
    const Str original = STR("0123456789");
    const Str letters[] = {STR("abcd"), STR("WXYZ"), STR("+-*/")};
    for (uint64_t seed = 0; seed < 2000; seed++) {
        Arena arena = {0};
        uint64_t state = seed;
        Splices all = {0};
        Str text = original;
        for (size_t round = 0; round < COUNT_OF(letters); round++) {
            const Splices later = random_splices(&arena, &state, text, letters[round]);
            text = splices_apply(&arena, &later, text);
            splices_compose(&arena, &all, &later);
            assert_string_equal(splices_apply(&arena, &all, original).data, text.data);
        }
        arena_free(&arena);
    }
}

static void overlapping_splices_are_refused(void **unused) {
    (void)unused;
    Arena arena = {0};
    Splices splices = {0};
    assert_true(splices_add(&arena, &splices, (Splice){{4, 6}, STR("x")}));
    assert_false(splices_add(&arena, &splices, (Splice){{5, 7}, STR("y")}));
    assert_true(splices_add(&arena, &splices, (Splice){{2, 4}, STR("z")}));
    assert_string_equal(splices_apply(&arena, &splices, STR("01234567")).data, "01zx67");
    arena_free(&arena);
}

static void a_difference_takes_whole_characters(void **unused) {
    (void)unused;
    const Splice splice = splice_between(STR("a\xC3\xA9z"), STR("a\xC3\xA8z"));
    assert_int_equal(splice.range.start, 1);
    assert_int_equal(splice.range.end, 3);
    assert_true(str_is(splice.text, "\xC3\xA8"));
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(composed_splices_give_the_same_text),
                                       cmocka_unit_test(overlapping_splices_are_refused),
                                       cmocka_unit_test(a_difference_takes_whole_characters)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
