/* The grammar of Go templates, and the canonical form of their actions. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "template/canonical.h"

static void assert_text(Arena *arena, Str text, const char *expected) {
    assert_string_equal(str_copy(arena, text).data, expected);
}

static void test_words(void **state) {
    (void)state;
    static const char *const CASES[][2] = {
        {"{{.a.b}} .c {{/* .d */}} {{ \".e\" }}", "a b "},
        {"{{- $x.a -}}{{ $.b }}{{ (.c).d }}{{ .5 }}{{-3}}{{ 1e-3 }}{{ '}' }}", "a b c d "},
        {"{{ index .a \"b\" 0 `c` $d }}{{ dig \"e\" \"none\" .f }}", "a b c $d f e "},
        {"{{ .a | dig \"b\" \"none\" }}{{ \"c\" | hasKey .d }}", "a b d "},
        {"{{ \"}}\" | f .a }}{{ `\n}}` }}{{ .é\n| g }}", "a é "},
        {"{{ if .a }}{{ else if .b }}{{ else with $c := .c }}{{ else }}{{ end }}", "a b c "},
        {"{{ range $i, $x = .a }}{{ break }}{{ else }}{{ end }}{{ block \"b\" .c }}{{ end }}", "a c "},
        {"{{ tpl \"{{ .a }}\" . }}{{ tpl \"{{ .b\" . }}{{ print \"{{ .c }}\" }}", "a "},
    };
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        Arena arena = {0};
        const Template *template = template_parse(&arena, str_from(CASES[i][0]));
        Buf words = {.arena = &arena};
        VEC_EACH (word, &template->keys) {
            buf_format(&words, "%.*s ", STR_ARG((*word)->text));
        }
        assert_text(&arena, buf_str(&words), CASES[i][1]);
        arena_free(&arena);
    }
}

static void test_mistakes(void **state) {
    (void)state;
    static const struct {
        const char *text;
        size_t offset;
        const char *problem;
    } CASES[] = {
        {"a {{ .b", 7, "the last action is not closed"},
        {"{{ .a-b }}", 5, "an action cannot hold this character"},
        {"{{ \"a\n\" }}", 3, "this string has no end"},
        {"{{/* a }}", 0, "this comment has no end"},
        {"{{/* a */ .b }}", 0, "a comment must fill its action"},
        {"{{ }}", 3, "expected a value"},
        {"{{ (.a }}", 7, "expected ')'"},
        {"{{ f\"a\" }}", 4, "expected a space between two operands"},
        {"{{ $a, .b := 1 }}", 7, "expected a variable"},
        {"{{ define a }}{{ end }}", 10, "expected a template's name in quotes"},
        {"x {{ if .a }}", 2, "this action has no {{ end }}"},
        {"{{ if .a }}{{ else range .b }}{{ end }}", 11, "only 'if' and 'with' can follow 'else'"},
        {"x {{ end }}", 2, "nothing is open that this action could end"},
    };
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        Arena arena = {0};
        const Template *template = template_parse(&arena, str_from(CASES[i].text));
        assert_text(&arena, template->problem, CASES[i].problem);
        assert_int_equal(template->problem_offset, CASES[i].offset);
        arena_free(&arena);
    }
}

static void test_nesting_is_limited(void **state) {
    (void)state;
    Arena arena = {0};
    Buf text = {.arena = &arena};
    buf_text(&text, "{{ ");
    buf_repeat(&text, '(', 100000);
    assert_text(&arena, template_parse(&arena, buf_str(&text))->problem, "it is nested too deeply");
    arena_free(&arena);
}

/* Each case is about its last action that is no end. */
static void test_canonical_form(void **state) {
    (void)state;
    static const char *const CASES[][2] = {
        {"{{-  $.a.b|quote -}}", "{{ .a.b }}"},
        {"{{ template `n` $ }}", "{{ include \"n\" . }}"},
        {"{{ $n := include \"n\" . }}{{ $n }}", "{{ include \"n\" . }}"},
        {"{{ $n := f .a }}{{ g $n | h }}", "{{ g (f .a) | h }}"},
        {"{{ with .a }}{{ with .b }}{{ f .c . $ }}{{ end }}{{ end }}", "{{ f .a.b.c .a.b . }}"},
        {"{{ with .a }}{{ else }}{{ .b }}{{ end }}", "{{ .b }}"},
        {"{{ range .a }}{{ .b }}{{ end }}", "{{ @.a.b }}"},
        {"{{ $n := .a }}{{ if .b }}{{ $n = .c }}{{ end }}{{ $n }}", "{{ $n }}"},
        {"{{ $n := .a }}{{ if .b }}{{ $n := .c }}{{ end }}{{ $n }}", "{{ .a }}"},
    };
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        Arena arena = {0};
        const Template *template = template_parse(&arena, str_from(CASES[i][0]));
        size_t last = template->actions.count - 1;
        while (template->actions.items[last]->kind == ACTION_END) {
            last--;
        }
        assert_text(&arena, canonical_actions(&arena, template)[last].text, CASES[i][1]);
        arena_free(&arena);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(test_words), cmocka_unit_test(test_mistakes),
                                       cmocka_unit_test(test_nesting_is_limited),
                                       cmocka_unit_test(test_canonical_form)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
