/* Each row is a file, its edits, and the exact bytes that must come out. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "yaml/query.h"
#include "yaml/rewrite.h"

typedef struct Row {
    const char *before;
    /* Separated by ";": PATH=string, PATH#number, PATH~old part~new part, or PATH! to remove. A path that
     * does not exist is inserted. */
    const char *edits;
    const char *after; /* NULL when the edits must be refused */
} Row;

static Rewrite *make_edit(Arena *arena, const Tree *tree, Str request) {
    const size_t sign_at = strcspn(request.data, "=#~!");
    const char sign = request.data[sign_at];
    Query query;
    Str problem;
    size_t offset = 0;
    assert_true(query_parse(arena, str_slice(request, 0, sign_at), &query, &problem, &offset));
    const Spot root = spot_root(tree->documents.items[0].root);
    const Spot *spot = NULL;
    Rewrite *edit = ARENA_NEW(arena, Rewrite);
    for (size_t i = query_follow(&(QueryRun){.scratch = arena}, &query, &root, &spot); i < query.steps.count;
         i++) {
        VEC_PUSH(arena, &edit->keys, query.steps.items[i].text);
    }
    edit->kind = edit->keys.count ? REWRITE_INSERT
                 : sign == '!'    ? REWRITE_REMOVE
                 : sign == '~'    ? REWRITE_PART
                                  : REWRITE_VALUE;
    edit->node = spot->written->index;
    edit->via = spot->via;
    edit->text = str_skip(request, sign_at + 1);
    edit->is_string = sign != '#';
    Str old;
    if (sign == '~' && str_next(&edit->text, '~', &old)) {
        edit->part.start = str_find(node_text(spot->node), old, 0);
        edit->part.end = edit->part.start + old.length;
    }
    return edit;
}

static void check_rows(const Row *rows, size_t count) {
    size_t wrong = 0;
    for (const Row *row = rows; row < rows + count; row++) {
        Arena arena = {0};
        Tree tree;
        Rewrites edits = {0};
        assert_true(tree_parse(&arena, str_from(row->before), &tree));
        Str requests = str_from(row->edits);
        for (Str request; str_next(&requests, ';', &request);) {
            VEC_PUSH(&arena, &edits, make_edit(&arena, &tree, request));
        }
        const Str after = rewrite_file(&arena, &tree, &(NodeList){0}, &edits);
        if (!after.data != !row->after || !str_is(after, row->after)) {
            wrong++;
            print_error("%s on\n%s\ngave\n%s\n", row->edits, row->before,
                        after.data ? after.data : "a refusal");
        }
        arena_free(&arena);
    }
    assert_int_equal(wrong, 0);
}

static void test_quotes_are_kept_and_added_only_where_needed(void **state) {
    (void)state;
    static const Row ROWS[] = {
        {"a: x # c\n", "a=y z", "a: y z # c\n"},
        {"a: x", "a=no", "a: \"no\""},
        {"a: x", "a=8080", "a: \"8080\""},
        {"a: x", "a=1e3", "a: \"1e3\""},
        {"a: x", "a=22:22", "a: \"22:22\""},
        {"a: x", "a=2024-01-02", "a: \"2024-01-02\""},
        {"a: x", "a=null", "a: \"null\""},
        {"a: x", "a=", "a: \"\""},
        {"a: x", "a=b: c", "a: \"b: c\""},
        {"a: x", "a=b #c", "a: \"b #c\""},
        {"a: x", "a=*b", "a: \"*b\""},
        {"a: x", "a=b,c", "a: b,c"},
        {"a: [x]", "a[0]=b,c", "a: [\"b,c\"]"},
        {"a: x", "a#8080", "a: 8080"},
        {"a: '80'", "a#81", "a: '81'"},
        {"a: 'x'", "a=it's", "a: 'it''s'"},
        {"a: 'x'", "a=b\nc", "a: \"b\\nc\""},
        {"a: \"x\"", "a=\\\"", "a: \"\\\\\\\"\""},
        {"a: !!str &b x", "a=z", "a: !!str &b z"},
        {"a: # c\nb: 1", "a=z", "a: z # c\nb: 1"},
        {"{a, b: 1}", "a=z", NULL},
        {"a: x\n  y\nb: 1", "a=z", "a: z\nb: 1"},
        {"a: |-\n  x\nb: 1", "a=y", "a: |-\n  y\nb: 1"},
        {"a: 1", "a.$key=on", "\"on\": 1"},
        {"a: 1\nb: 2", "a.$key=b", NULL},
    };
    check_rows(ROWS, COUNT_OF(ROWS));
}

static void test_json_stays_json(void **state) {
    (void)state;
    static const Row ROWS[] = {
        {"{\"a\":1}", "a#2", "{\"a\":2}"},
        {"{\"a\":1}", "a#500m", "{\"a\":\"500m\"}"},
        {"{\"a\": [null]}", "a[0]=x", "{\"a\": [\"x\"]}"},
        {"{\"a\": [{}]}", "a[0].b=x", "{\"a\": [{\"b\": \"x\"}]}"},
        {"{\n\t\"a\": 1\n}", "b.c#2", "{\n\t\"a\": 1,\n\t\"b\": {\"c\": 2}\n}"},
        {"{\"a\": [\n  1,\n  2\n]}", "a[1]!", "{\"a\": [\n  1\n]}"},
    };
    check_rows(ROWS, COUNT_OF(ROWS));
}

static void test_parts_of_strings(void **state) {
    (void)state;
    static const Row ROWS[] = {
        {"a: http://x:80/x", "a~x~y;a~80~81", "a: http://y:81/x"},
        {"a: \"\\tb 'x'\"", "a~x~\"", "a: \"\\tb '\\\"'\""},
        {"a: 'b''s x'", "a~x~y", "a: 'b''s y'"},
        {"a: |\r\n  b\r\n  x\r\n", "a~x~y", "a: |\r\n  b\r\n  y\r\n"},
        {"a: >\n  b\n  x\n", "a~x~y", "a: >\n  b\n  y\n"},
        {"a: 8080:80", "a~80:80~22:22", "a: \"8022:22\""},
        {"a: \"\\x78\"", "a~x~y", NULL},
        {"a: xy", "a~xy~1;a~y~2", NULL},
    };
    check_rows(ROWS, COUNT_OF(ROWS));
}

static void test_insertion(void **state) {
    (void)state;
    static const Row ROWS[] = {
        {"a: 1 # c\n# d\n", "b#2", "a: 1 # c\nb: 2\n# d\n"},
        {"- a: 1\n- a: 2", "[0].b=no", "- a: 1\n  b: \"no\"\n- a: 2"},
        {"a:\n  b: 1\n", "a.c#2;d#3", "a:\n  b: 1\n  c: 2\nd: 3\n"},
        {"a:\r\n- 1", "b.c#2", "a:\r\n- 1\r\nb:\r\n  c: 2"},
        {"\xEF\xBB\xBF"
         "a: 1\n",
         "b#2",
         "\xEF\xBB\xBF"
         "a: 1\nb: 2\n"},
        {"a: |\n  x\n\n", "b#2", "a: |\n  x\nb: 2\n\n"},
        {"a: |+\n  x\n\n", "b#2", NULL},
        {"a: 1\n? b\n: 2\n", "c#3", "a: 1\n? b\n: 2\nc: 3\n"},
        {"? a\n: 1\n", "b#2", NULL},
        {"a: 1\n", "b.c#2;b.d#3", "a: 1\nb:\n  c: 2\n  d: 3\n"},
        {"{a: 1}", "b.c#2;b.d.e#3;b.d.f#4;g#5", "{a: 1, b: {c: 2, d: {e: 3, f: 4}}, g: 5}"},
        {"{}", "a#1;b#2", "{a: 1, b: 2}"},
        {"{ a: 1, }", "b=x,y", "{ a: 1, b: \"x,y\", }"},
        {"[a: 1]", "[0].b#2", NULL},
    };
    check_rows(ROWS, COUNT_OF(ROWS));
}

static void test_removal(void **state) {
    (void)state;
    static const Row ROWS[] = {
        {"- a # c\n# d\n- b\n", "[0]!", "# d\n- b\n"},
        {"- a\r\n- b\r\n- c", "[1]!;[2]!", "- a"},
        {"- a\r- b", "[1]!", "- a"},
        {"a:\n- b\nc: 1\n", "a[0]!", "a: []\nc: 1\n"},
        {"-\n  a: 1\n  b: 2\n- c\n", "[0]!", "- c\n"},
        {"- a: 1\n  b: 2\n", "[0].a!", "- b: 2\n"},
        {"- - a\n  - b\n", "[0][0]!", NULL},
        {"\xEF\xBB\xBF- a\n- b\n", "[0]!", "\xEF\xBB\xBF- b\n"},
        {"\xEF\xBB\xBF"
         "a: 1\nb: 2\n",
         "a!",
         "\xEF\xBB\xBF"
         "b: 2\n"},
        {"- a: 1 # c\n  # d\n  b: 2\n", "[0].a!", NULL},
        {"[a, b, c]", "[1]!", "[a, c]"},
        {"[a, b, c]", "[1]!;[2]!", "[a]"},
        {"[a, b, c]", "[0]!;[2]!", "[b]"},
        {"[a, b,]", "[0]!;[1]!", "[]"},
        {"{a: 1, b: 2}", "b!", "{a: 1}"},
        {"{a: 1, b: 2}", "a!;b!", "{}"},
        {"{a: 1, b: 2, c: 3}", "b!;c!", "{a: 1}"},
        {"[a, # c\n b]", "[1]!", NULL},
    };
    check_rows(ROWS, COUNT_OF(ROWS));
}

static void test_anchors(void **state) {
    (void)state;
    static const Row ROWS[] = {
        {"[&x 1, *x]", "[0]#2;[1]#2", "[&x 2, *x]"},
        {"[&x 1, *x, *x]", "[1]#2", "[&x 1, 2, *x]"},
        {"[&x '1', *x]", "[1]#2", "[&x '1', '2']"},
        {"[&x a-b, *x]", "[1]~b~c", "[&x a-b, a-c]"},
        {"[&x 1, *x]", "[0]#2", NULL},
        {"[&x 1, *x]", "[0]#2;[1]#3", NULL},
        {"[&x 1, *x, &x 1, *x]", "[2]#2;[3]#2", "[&x 1, *x, &x 2, *x]"},
        {"[&x {a: 1}, *x]", "[0].a#2;[1].a#2", "[&x {a: 2}, *x]"},
        {"[&x {a: 1}, *x]", "[1].a#2", NULL},
        {"[&x {a: 1}, *x]", "[0].b#2", NULL},
        {"[&x {a: 1}, *x]", "[0].b#2;[1].b#2", "[&x {a: 1, b: 2}, *x]"},
        {"[&x {a: 1}, {<<: *x}]", "[0].a#2;[1].a#2", "[&x {a: 2}, {<<: *x}]"},
        {"[&x {a: 1}, {<<: *x}]", "[0].a#2", NULL},
        {"[&x {a: 1}, {<<: *x, a: 5}]", "[0].a#2", "[&x {a: 2}, {<<: *x, a: 5}]"},
        {"[&x {a: 1}, {<<: *x}]", "[1].b#2", "[&x {a: 1}, {<<: *x, b: 2}]"},
        {"[&x {a: 1}, {<<: *x}]", "[0].b#2", NULL},
        {"[&x {a: 1}, {<<: *x}]", "[0].b#2;[1].b#2", "[&x {a: 1, b: 2}, {<<: *x, b: 2}]"},
        {"[&x {a: 1}, {<<: *x, b: 5}]", "[0].b#2", "[&x {a: 1, b: 2}, {<<: *x, b: 5}]"},
        {"[&x {a: 1}, {<<: *x, a: 5}]", "[1].a!", NULL},
        {"[&x 1, *x]", "[1]!", "[&x 1]"},
        {"[&x 1, *x]", "[0]!", NULL},
        {"[&x 1, &x 2, *x]", "[1]!", NULL},
    };
    check_rows(ROWS, COUNT_OF(ROWS));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_quotes_are_kept_and_added_only_where_needed),
        cmocka_unit_test(test_json_stays_json),
        cmocka_unit_test(test_parts_of_strings),
        cmocka_unit_test(test_insertion),
        cmocka_unit_test(test_removal),
        cmocka_unit_test(test_anchors),
    };
    return cmocka_run_group_tests_name("rewrite", tests, NULL, NULL);
}
