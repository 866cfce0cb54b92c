#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "yaml/tree.h"

/* `expected` is the bytes of each scalar and alias, each followed by "|". */
static void assert_spans(const char *text, const char *expected) {
    Arena arena = {0};
    Tree tree;
    assert_true(tree_parse(&arena, str_from(text), &tree));
    const Node **nodes = tree_nodes(&arena, &tree);
    Buf spans = {.arena = &arena};
    for (size_t i = 0; i < tree.node_count; i++) {
        if (nodes[i]->kind == NODE_SCALAR || nodes[i]->kind == NODE_ALIAS) {
            buf_format(&spans, "%.*s|", STR_ARG(str_slice(tree.text, nodes[i]->start, nodes[i]->end)));
        }
    }
    assert_string_equal(buf_str(&spans).data, expected);
    arena_free(&arena);
}

static void test_spans_count_bytes(void **state) {
    (void)state;
    assert_spans("\xEF\xBB\xBF\xC3\xA9: [\xF0\x9F\x98\x80, 'x']\r\nk: v",
                 "\xC3\xA9|\xF0\x9F\x98\x80|'x'|k|v|");
    assert_spans("# \x93 \x94\nk: [\xE0 x, v]", "k|\xE0 x|v|");
    assert_spans("k: v\n---\n\xEF\xBB\xBFl: w\n", "k|v|l|w|");
    assert_spans("[\"\\ud83d\\ude00\", v]", "\"\\ud83d\\ude00\"|v|");
}

static void test_spans_leave_out_anchors_tags_and_trailing_lines(void **state) {
    (void)state;
    assert_spans("- &a !t x\n- !!str # c\n  &b y\n- *a\n- &c\n", "x|y|*a||");
    assert_spans("k: !!str\xC2\x85  v\n", "k|v|");
    assert_spans("k: >\n  x\n\n# c\nl: w\n", "k|>\n  x|l|w|");
}

static void test_only_what_was_masked_is_opaque(void **state) {
    (void)state;
    Arena arena = {0};
    Tree tree;
    assert_true(tree_parse(&arena, STR("[x\xE9, y\x7F, !Ref z, !!str w, \xC3\xA9]"), &tree));
    const Node **nodes = tree_nodes(&arena, &tree);
    for (size_t i = 1; i < tree.node_count; i++) {
        assert_int_equal(nodes[i]->is_opaque, i <= 3);
    }
    arena_free(&arena);
}

static void assert_problem(Str text, const char *problem, size_t offset) {
    Arena arena = {0};
    Tree tree;
    assert_false(tree_parse(&arena, text, &tree));
    assert_true(str_contains(tree.problem, str_from(problem)));
    assert_int_equal(tree.problem_offset, offset);
    assert_int_equal(tree.documents.count, 0);
    arena_free(&arena);
}

static void test_problems_have_a_cause_and_a_place(void **state) {
    (void)state;
    assert_problem(STR("\xC3\xA9: *x"), "has no anchor", 4);
    assert_problem(STR("- &x 1\n---\n*x"), "has no anchor", 11);
    assert_problem(STR("&x [*x]"), "inside its own anchor", 4);
    assert_problem(STR("k: \0"), "control characters", 3);
    assert_problem(STR("k: 1\n<<<<<<< HEAD\nl: 1\n"), "merge conflict", 5);
    assert_problem(STR("\xFF\xFE\x00\xD8k\0"), "malformed UTF-16", 0);
    assert_problem(STR("\xFF\xFE\0\0\0\0\x11\0"), "malformed UTF-32", 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_spans_count_bytes),
        cmocka_unit_test(test_spans_leave_out_anchors_tags_and_trailing_lines),
        cmocka_unit_test(test_only_what_was_masked_is_opaque),
        cmocka_unit_test(test_problems_have_a_cause_and_a_place),
    };
    return cmocka_run_group_tests_name("yaml", tests, NULL, NULL);
}
