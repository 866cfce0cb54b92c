/* Which paths the rules in .gitignore files cover. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "source/gitignore.h"

typedef struct Example {
    const char *root_rules, *inner_rules; /* .gitignore and app/.gitignore */
    const char *path;
    bool is_ignored;
} Example;

static const Example EXAMPLES[] = {
    {"*.env\n", "", "app/deep/local.env", true},
    {"*.env\n", "", "app/local.envs", false},
    {"/local.env\n", "", "local.env", true},
    {"/local.env\n", "", "app/local.env", false},
    {"conf/*.yaml\n", "", "conf/a.yaml", true},
    {"conf/*.yaml\n", "", "app/conf/a.yaml", false},
    {"conf/*.yaml\n", "", "conf/deep/a.yaml", false},
    {"a/**/b.yaml\n", "", "a/b.yaml", true},
    {"a/**/x/b.yaml\n", "", "a/x/y/x/b.yaml", true},
    {"a/**\n", "", "a/x/y.yaml", true},
    {"a.d/**\n", "", "a.d", false},
    {"build/\n", "", "app/build/a.yaml", true},
    {"build/\n", "", "app/build", true},
    {"build/*\n", "", "build", true},
    {"*.env\n!shared.env\n", "", "shared.env", false},
    {"!shared.env\n*.env\n", "", "shared.env", true},
    {"*.env\n", "!*.env\n", "app/local.env", false},
    {"app/\n", "!*.env\n", "app/local.env", true},
    {"", "/a.yaml\n", "app/a.yaml", true},
    {"", "a.yaml\n", "a.yaml", false},
    {"*\n!*/\n!*.yaml\n", "", "app/a.yaml", false},
    {"*\n!*/\n!*.yaml\n", "", "app/a.env", true},
    {"#a\n\n", "", "#a", false},
    {"\\#a\n", "", "#a", true},
    {"\xEF\xBB\xBFx[0-9].y?ml  \r\n", "", "x1.yaml", true},
    {"{a,b}.yaml\n", "", "a.yaml", false},
};

static void add_file(ChangeSet *set, const char *path, const char *text) {
    SourceFile *file = source_new_file(set->arena, str_from(path), FILE_REGULAR);
    file->bytes = str_from(text);
    file->loaded = file->in[HEAD] = true;
    VEC_PUSH(set->arena, &set->files[HEAD], file);
}

static void paths_are_ignored_as_git_would(void **state) {
    (void)state;
    for (size_t i = 0; i < COUNT_OF(EXAMPLES); i++) {
        Arena arena = {0};
        ChangeSet set = {.arena = &arena, .jobs = 1, .folders = {-1, -1}};
        add_file(&set, ".gitignore", EXAMPLES[i].root_rules);
        add_file(&set, "app/.gitignore", EXAMPLES[i].inner_rules);
        if (source_is_ignored(&set, str_from(EXAMPLES[i].path)) != EXAMPLES[i].is_ignored) {
            fail_msg("example %zu, %s", i, EXAMPLES[i].path);
        }
        arena_free(&arena);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(paths_are_ignored_as_git_would)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
