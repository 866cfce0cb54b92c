/* Questions by byte offset, as an editor asks them. "^" marks the offset in the first file. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "query/query.h"
#include "tests/unit/workbench.h"

#define POD \
    "apiVersion: v1\nkind: Pod\nmetadata: {name: cart}\nspec:\n  containers:\n  - name: app\n    image: a\n"
#define OBJECT(kind, name) "---\napiVersion: v1\nkind: " kind "\nmetadata: {name: " name "}\n"
#define CHART \
    "Chart.yaml", "name: cart\nversion: 1.0.0\n", "values.yaml", "db: {host: a, port: 1}\nreplicas: 1\n", \
        "templates/_names.tpl", "{{ define \"cart.name\" }}a{{ end }}"

typedef struct Cursor {
    Arena arena;
    Error error;
    Snapshot *snapshot;
    ModelFile *file;
    size_t offset;
} Cursor;

/* Paths and texts alternate, up to a NULL. */
static void open_cursor(Cursor *cursor, const char *const *files) {
    Arena *arena = &cursor->arena;
    const Str marked = str_from(files[1]);
    cursor->offset = str_find(marked, STR("^"), 0);
    TextFiles texts = {0};
    add_text_file(
        arena, &texts, files[0],
        str_concat(arena, str_slice(marked, 0, cursor->offset), str_skip(marked, cursor->offset + 1)));
    for (size_t i = 2; files[i]; i += 2) {
        add_text_file(arena, &texts, files[i], str_from(files[i + 1]));
    }
    const Model *model = workbench_model(arena, &texts, &texts, &cursor->error);
    assert_non_null(model);
    cursor->snapshot = snapshot_new(arena, model->rules, model->set, &cursor->error);
    cursor->file = snapshot_file(cursor->snapshot, str_from(files[0]));
}

static void assert_completions(const char *expected, const char *const *files) {
    Cursor cursor = {0};
    open_cursor(&cursor, files);
    const Completions completions = completions_at(cursor.snapshot, cursor.file, cursor.offset);
    Buf listed = {.arena = &cursor.arena};
    const Str text = snapshot_text(cursor.snapshot, cursor.file);
    buf_format(&listed, "%.*s:", STR_ARG(str_slice(text, completions.span.start, completions.span.end)));
    VEC_EACH (thing, &completions.things) {
        buf_format(&listed, " %.*s", STR_ARG(thing->text));
    }
    assert_false(cursor.error.failed);
    assert_string_equal(listed.data, expected);
    arena_free(&cursor.arena);
}

static void assert_thing(const char *expected, Wanted wanted, const char *const *files) {
    Cursor cursor = {0};
    open_cursor(&cursor, files);
    Thing thing = {0};
    const bool is_found = thing_at(cursor.snapshot, cursor.file, cursor.offset, wanted, &thing);
    const Span span = is_found ? thing_bare_span(cursor.snapshot, &thing) : (Span){0, 0};
    const Str written = str_slice(snapshot_text(cursor.snapshot, cursor.file), span.start, span.end);
    assert_string_equal(str_copy(&cursor.arena, written).data, expected);
    arena_free(&cursor.arena);
}

#define FILES(...) ((const char *const[]){__VA_ARGS__, NULL})

static void a_unit_offers_its_own_secrets(void **state) {
    (void)state;
    assert_completions("x: login token",
                       FILES("a/pod.yaml", POD "    envFrom: [{secretRef: {name: '^x'}}]\n", //
                             "a/kustomization.yaml", "resources: [pod.yaml, more.yaml]\n",   //
                             "a/more.yaml",
                             OBJECT("Secret", "token") OBJECT("Secret", "login") OBJECT("ConfigMap", "c"),
                             "b/kustomization.yaml", "resources: [more.yaml]\n", //
                             "b/more.yaml", OBJECT("Secret", "other")));
}

static void a_pod_offers_its_ports_by_name_and_number(void **state) {
    (void)state;
    assert_completions("h: 80 http", FILES("pod.yaml", POD "    ports: [{name: http, containerPort: 80}]\n"
                                                           "    livenessProbe: {httpGet: {port: h^}}\n"));
}

static void a_workflow_offers_its_jobs(void **state) {
    (void)state;
    assert_completions("x: build lint", FILES(".github/workflows/a.yml",
                                              "jobs:\n  lint: {}\n  build: {}\n  ship: {needs: [x^]}\n",
                                              ".github/workflows/b.yml", "jobs:\n  other: {}\n"));
}

static void a_chart_offers_the_values_of_a_section_and_its_templates(void **state) {
    (void)state;
    assert_completions("x: host port", FILES("templates/a.yaml", "a: {{ .Values.db.x^ }}\n", CHART));
    assert_completions("x: host port",
                       FILES("templates/a.yaml", "{{ with .Values.db }}\na: {{ .x^ }}\n{{ end }}\n", CHART));
    assert_completions("x: db replicas", FILES("values-live.yaml", "x^: 1\n", CHART));
    assert_completions("x: cart.name", FILES("templates/a.yaml", "a: {{ include \"x^\" . }}\n", CHART));
}

static void a_path_offers_the_entries_of_its_folder(void **state) {
    (void)state;
    assert_completions("../x: ../a ../b",
                       FILES("a/kustomization.yaml", "resources: [../x^]\n", "b/pod.yaml", POD));
    assert_completions("x: pod.yaml", FILES("kustomization.yaml", "resources: [x^]\n", "pod.yaml", POD));
}

static void a_plain_value_offers_nothing(void **state) {
    (void)state;
    assert_completions(":", FILES("pod.yaml", POD "    workingDir: /s^rv\n"));
}

static void the_innermost_name_is_at_an_offset(void **state) {
    (void)state;
    assert_thing("db", WANT_NAME, FILES("pod.yaml", POD "    args: ['http://d^b:5432/x']\n"));
    assert_thing("5432", WANT_NAME, FILES("pod.yaml", POD "    args: ['http://db:^5432/x']\n"));
    assert_thing("a-b", WANT_NAME, FILES("any.yaml", "key: \"a-b^\"\n"));
    assert_thing("key", WANT_NAME, FILES("any.yaml", "key^: a\n"));
    assert_thing("make", WANT_NAME, FILES("any.yaml", "run: |\n  cd a\n  ma^ke all\n"));
    assert_thing("cart-login", WANT_NAME, FILES("run.sh", "see cart-^login.\n"));
    assert_thing("", WANT_NAME, FILES("run.sh", "a  ^  b\n"));
}

static void a_value_is_whole_unless_a_rule_reads_the_part(void **state) {
    (void)state;
    assert_thing("http://db:5432/x", WANT_VALUE, FILES("pod.yaml", POD "    args: [^http://db:5432/x]\n"));
    assert_thing("5432", WANT_VALUE, FILES("pod.yaml", POD "    args: ['http://db:^5432/x']\n"));
    assert_thing("one two", WANT_VALUE, FILES("any.yaml", "key: one t^wo\n"));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_unit_offers_its_own_secrets),
        cmocka_unit_test(a_pod_offers_its_ports_by_name_and_number),
        cmocka_unit_test(a_workflow_offers_its_jobs),
        cmocka_unit_test(a_chart_offers_the_values_of_a_section_and_its_templates),
        cmocka_unit_test(a_path_offers_the_entries_of_its_folder),
        cmocka_unit_test(a_plain_value_offers_nothing),
        cmocka_unit_test(the_innermost_name_is_at_an_offset),
        cmocka_unit_test(a_value_is_whole_unless_a_rule_reads_the_part),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
