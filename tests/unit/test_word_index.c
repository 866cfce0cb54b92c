/* What knockon concludes about files and rules without parsing them. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "language/interest.h"
#include "language/load.h"
#include "language/pack_images.h"
#include "language/packs.h"
#include "model/word_index.h"
#include "tests/unit/workbench.h"
#include "yaml/image.h"

static bool may_show(Arena *arena, Str bytes, Str text, bool is_whole) {
    const WordIndex word_index = word_index_of(arena, bytes);
    Words words = {0};
    words_add(arena, &words, text, is_whole);
    return word_index_may_show(&word_index, &words);
}

static void a_glance_rules_out_what_is_not_there(void **state) {
    (void)state;
    Arena arena = {0};
    const Str bytes = STR("name: cart-v2\nnote: \"a\\u003cb\\n\"\nrun: |\n  make \\\n    all\n");
    assert_true(may_show(&arena, bytes, STR("cart-v2"), true));
    assert_true(may_show(&arena, bytes, STR("cart"), false));
    assert_false(may_show(&arena, bytes, STR("cart"), true));
    assert_false(may_show(&arena, bytes, STR("shop"), false));
    assert_false(may_show(&arena, STR(""), STR("shop"), true));
    arena_free(&arena);
}

static bool may_show_at_top(Arena *arena, const char *bytes, const char *key) {
    const WordIndex word_index = word_index_of(arena, str_from(bytes));
    Words words = {0};
    words_add_top_key(arena, &words, str_from(key));
    return word_index_may_show(&word_index, &words);
}

static void a_glance_tells_top_keys_from_nested_ones(void **state) {
    (void)state;
    static const char *const AT_TOP[] = {
        "a: 1\nkey: 2\n",
        "  a: 1\n  key: 2\n",
        "a: 1\n---\n  key: 2\n",
        "--- {a: 1,\n key: 2}\n",
        "{\n \"key\": 2}\n",
        "a: 1\n? \n key\n: 2",
        "- key: 2\n",
        "a: &a\n  key: 2\n<<: *a\n",
        "a: 1\n'key': 2\n",
        "a:\n  b: 1\rkey: 2",
        "\xEF\xBB\xBFkey: 2\n",
        "a:\n  b: 1\xC2\x85key: 2",
        "a: &a key\n*a : 2\n",
    };
    Arena arena = {0};
    for (size_t i = 0; i < COUNT_OF(AT_TOP); i++) {
        assert_true(may_show_at_top(&arena, AT_TOP[i], "key"));
    }
    assert_false(may_show_at_top(&arena, "# key\n---\na:\r\n- key: 1\n\n--- # b\nb:\n  key: 2\n", "key"));
    arena_free(&arena);
}

static void assert_shows_scalars(Arena *arena, Str bytes, const Tree *tree, Dice *dice) {
    const Node **nodes = tree_nodes(arena, tree);
    for (uint32_t i = 0; i < tree->node_count; i++) {
        const Str text = node_text(nodes[i]);
        const size_t start = roll(dice, (unsigned)text.length + 1);
        const Str part = str_slice(text, start, start + roll(dice, 6));
        if (!may_show(arena, bytes, text, true) || !may_show(arena, bytes, part, false)) {
            fail_msg("a glance at <%s> misses <%.*s>", bytes.data, STR_ARG(text));
        }
    }
}

static void a_glance_shows_every_scalar_however_it_is_written(void **state) {
    (void)state;
    static const char *const PIECES[] = {
        "ca",      "rt",          "-",    ".",   " ",  "\n  ", "\\n", "\\",      "\\\n ", "\\x61", "\\u0062",
        "\\u003c", "\\U00000063", "\\\\", "\\/", "''", "é",    "\\_", "\\\r\n ", "\\t",   "\\x20"};
    static const char *const FORMS[] = {"a: \"%s\"\n", "a: '%s'\n", "a: x%s\n", "a: >-\n  x%s\n",
                                        "[\"%s\": b]"};
    size_t parsed = 0;
    for (uint64_t seed = 0; seed < 20000; seed++) {
        Arena arena = {0};
        Dice dice = {seed};
        Buf scalar = {.arena = &arena};
        for (unsigned left = 1 + roll(&dice, 6); left > 0; left--) {
            buf_text(&scalar, PIECES[roll(&dice, COUNT_OF(PIECES))]);
        }
        const Str form = str_from(FORMS[roll(&dice, COUNT_OF(FORMS))]);
        const size_t hole = str_find(form, STR("%s"), 0);
        const Str bytes =
            str_format(&arena, "%.*s%s%s", (int)hole, form.data, scalar.data, form.data + hole + 2);
        Tree tree;
        if (tree_parse(&arena, bytes, &tree)) {
            assert_shows_scalars(&arena, bytes, &tree, &dice);
            parsed++;
        }
        arena_free(&arena);
    }
    assert_true(parsed > 10000);
}

static void the_interest_has_every_glob_of_the_built_in_readers(void **state) {
    (void)state;
    Arena arena = {0};
    const RuleSet *rules = rules_load(&arena, &(ChangeSet){.arena = &arena}, NULL, &(Error){0});
    const Interest *interest = rules_interest(&arena, NULL);
    assert_true(rules && rules->files.readers.count);
    VEC_EACH (reader, &rules->files.readers) {
        VEC_EACH (glob, &reader->files) {
            assert_true(str_list_contains(&interest->read_files, *glob));
        }
    }
    arena_free(&arena);
}

static size_t index_of(const Node *node) {
    return node ? node->index : SIZE_MAX;
}

static void assert_same_node(const Node *left, const Node *right) {
    assert_int_equal(index_of(left->parent), index_of(right->parent));
    assert_int_equal(index_of(left->next), index_of(right->next));
    assert_memory_equal(&left->length, &right->length, sizeof(Node) - offsetof(Node, length));
    assert_true(left->kind == NODE_SCALAR ? str_equal(node_text(left), node_text(right))
                                          : index_of(left->first) == index_of(right->first));
}

static void the_image_of_a_pack_is_its_parse(void **state) {
    (void)state;
    Arena arena = {0};
    for (size_t i = 0; BUILTIN_PACKS[i].name; i++) {
        Tree parsed = {0};
        Tree restored = {0};
        assert_true(PACK_IMAGES[i].length && tree_parse(&arena, BUILTIN_PACKS[i].text, &parsed));
        assert_true(image_to_tree(&arena, PACK_IMAGES[i], BUILTIN_PACKS[i].text, &restored));
        assert_int_equal(parsed.node_count, restored.node_count);
        const Node **left = tree_nodes(&arena, &parsed);
        const Node **right = tree_nodes(&arena, &restored);
        for (uint32_t node = 0; node < parsed.node_count; node++) {
            assert_same_node(left[node], right[node]);
        }
    }
    arena_free(&arena);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_glance_rules_out_what_is_not_there),
        cmocka_unit_test(a_glance_tells_top_keys_from_nested_ones),
        cmocka_unit_test(a_glance_shows_every_scalar_however_it_is_written),
        cmocka_unit_test(the_interest_has_every_glob_of_the_built_in_readers),
        cmocka_unit_test(the_image_of_a_pack_is_its_parse),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
