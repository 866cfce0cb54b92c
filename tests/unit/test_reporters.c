/* Set KNOCKON_REPORTS to a folder to keep the reports, for a schema validator or a Markdown renderer. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#include <ftw.h>
#include <jansson.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>

#include "reporters/github.h"
#include "reporters/gitlab.h"
#include "reporters/json.h"
#include "reporters/markdown.h"
#include "reporters/patch.h"
#include "reporters/reporter.h"
#include "reporters/sarif.h"
#include "reporters/text.h"
#include "support/disk.h"
#include "support/process.h"
#include "support/text.h"

enum { COMMENT_LIMIT = 65536 };

static const RuleInfo PORT_RULE = {{"k8s/port", 8}, {"Ports must match. Traffic is lost otherwise.", 44}};
static const RuleInfo NAME_RULE = {{"k8s/name", 8}, {"", 0}};

typedef struct Scene {
    Arena arena;
    Result result;
    json_t *document; /* the last one parsed */
    char *folder;     /* a temporary one, or NULL */
} Scene;

static int open_scene(void **state) {
    Scene *scene = calloc(1, sizeof *scene);
    if (!scene) {
        return -1;
    }
    scene->result = (Result){.verdict = VERDICT_ADJUSTABLE, .fix_command = STR("knockon fix")};
    VEC_PUSH(&scene->arena, &scene->result.rules, &NAME_RULE);
    VEC_PUSH(&scene->arena, &scene->result.rules, &PORT_RULE);
    *state = scene;
    return 0;
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk) {
    (void)status, (void)kind, (void)walk;
    return remove(path);
}

static int close_scene(void **state) {
    Scene *scene = *state;
    const int failure = scene->folder ? nftw(scene->folder, remove_entry, 4, FTW_DEPTH | FTW_PHYS) : 0;
    json_decref(scene->document);
    arena_free(&scene->arena);
    free(scene);
    return failure;
}

/* Building results. */

/* The four digits of a port. */
static Location port_at(Str file, uint32_t line) {
    return (Location){file, line, 9, line, 13, false, STR("  port: 7070")};
}

static ValueChange port_change(Str file, uint32_t line) {
    return (ValueChange){port_at(file, line), STR("port"), STR("7070"), STR("7171")};
}

/* An error without a repair, caused by a line of pod.yaml. Valid until the next one is added. */
static Finding *add_finding(Scene *scene, Str file, uint32_t cause_line) {
    Result *result = &scene->result;
    Finding finding = {&PORT_RULE,
                       true,
                       VERDICT_REJECTED,
                       STR("no pod opens 7070"),
                       port_at(file, 12),
                       .group = NO_INDEX,
                       .fingerprint = 0xABC0 + result->findings.count};
    VEC_PUSH(&scene->arena, &finding.causes, port_change(STR("pod.yaml"), cause_line));
    VEC_PUSH(&scene->arena, &result->findings, finding);
    return &result->findings.items[result->findings.count - 1];
}

static Hunk *add_patch(Scene *scene, Str file, Str before, Str after) {
    Hunk hunk = {.old_start = 1, .old_count = 1, .new_start = 1, .new_count = 1};
    VEC_PUSH(&scene->arena, &hunk.lines, (PatchLine){'-', before});
    VEC_PUSH(&scene->arena, &hunk.lines, (PatchLine){'+', after});
    FilePatch patch = {.file = file, .old_bytes = before, .new_bytes = after, .is_utf8 = true};
    VEC_PUSH(&scene->arena, &patch.hunks, hunk);
    VEC_PUSH(&scene->arena, &scene->result.patch, patch);
    return patch.hunks.items;
}

/* Likewise, but with an edit in a group of its own, and a patch. */
static Finding *add_repairable(Scene *scene, Str file, uint32_t cause_line) {
    Result *result = &scene->result;
    Finding *finding = add_finding(scene, file, cause_line);
    finding->status = VERDICT_ADJUSTABLE;
    finding->group = result->groups.count;
    VEC_PUSH(&scene->arena, &finding->chain, (ChainStep){result->edits.count, 0});
    VEC_PUSH(&scene->arena, &result->groups, (GroupInfo){VERDICT_ADJUSTABLE, METHOD_FORCED, true});
    VEC_PUSH(
        &scene->arena, &result->edits,
        (Edit){port_change(file, 12), &PORT_RULE, finding->group, port_at(file, 12), STR("7171"), false});
    add_patch(scene, file, STR("  port: 7070\n"), STR("  port: 7171\n"));
    return finding;
}

/* Makes the result one finding that has `text` wherever users can put any. */
static void fill_with(Scene *scene, Str text) {
    RuleInfo *rule = ARENA_NEW(&scene->arena, RuleInfo);
    *rule = (RuleInfo){text, text};
    Result *result = &scene->result;
    *result = (Result){.verdict = VERDICT_ADJUSTABLE};
    VEC_PUSH(&scene->arena, &result->rules, rule);
    const ValueChange change = {{text, 2, 1, 2, 2, false, text}, text, text, text};
    Finding *finding = add_repairable(scene, text, 1);
    finding->rule = result->edits.items[0].rule = rule;
    finding->message = finding->location.excerpt = text;
    finding->causes.items[0] = result->edits.items[0].change = change;
    VEC_PUSH(&scene->arena, &finding->notes, (Note){text, change.location});
    VEC_PUSH(&scene->arena, &result->guesses, (Guess){change, rule, text});
    VEC_PUSH(&scene->arena, &result->skipped, (SkippedFile){.file = text, .reason = text, .touched = true});
}

static Str repeated(Scene *scene, const char *piece, size_t count) {
    Buf buf = {.arena = &scene->arena};
    for (size_t i = 0; i < count; i++) {
        buf_text(&buf, piece);
    }
    return buf_str(&buf);
}

/* Reading reports. */

static void write_file(Scene *scene, const char *folder, Str name, Str bytes) {
    FILE *file = fopen(str_format(&scene->arena, "%s/%.*s", folder, STR_ARG(name)).data, "wb");
    assert_non_null(file);
    assert_int_equal(fwrite(bytes.data, 1, bytes.length, file), bytes.length);
    assert_int_equal(fclose(file), 0);
}

static void keep(Scene *scene, ReportWriter *writer, Str report) {
    const char *folder = getenv("KNOCKON_REPORTS");
    for (const Reporter *format = REPORTERS; folder && format->name; format++) {
        if (format->write == writer) {
            const unsigned long long hash = str_hash(report);
            write_file(scene, folder, str_format(&scene->arena, "%016llx.%s", hash, format->name), report);
        }
    }
}

static Str report(Scene *scene, ReportWriter *writer) {
    Buf out = {.arena = &scene->arena};
    Error error = {0};
    assert_true(writer(&scene->result, &(ReportOptions){0}, &out, &error));
    keep(scene, writer, buf_str(&out));
    return buf_str(&out);
}

static void parse(Scene *scene, ReportWriter *writer) {
    const Str text = report(scene, writer);
    json_decref(scene->document);
    scene->document = json_loadb(text.data, text.length, JSON_ALLOW_NUL | JSON_REJECT_DUPLICATES, NULL);
    assert_non_null(scene->document);
}

/* Follows "findings.0.rule" in the last document. NULL when there is no such member. */
static json_t *member(Scene *scene, const char *path) {
    json_t *value = scene->document;
    Str step;
    for (Str rest = str_from(path); str_next(&rest, '.', &step);) {
        value = json_is_array(value) ? json_array_get(value, strtoul(step.data, NULL, 10))
                                     : json_object_get(value, str_copy(&scene->arena, step).data);
    }
    return value;
}

static Str string_at(Scene *scene, const char *path) {
    const json_t *value = member(scene, path);
    assert_true(json_is_string(value));
    return (Str){json_string_value(value), json_string_length(value)};
}

/* `expected` is JSON with ' for ". */
static void assert_member(Scene *scene, const char *path, const char *expected) {
    Buf source = {.arena = &scene->arena};
    for (; *expected; expected++) {
        buf_char(&source, (char)(*expected == '\'' ? '"' : *expected));
    }
    json_t *wanted = json_loads(source.data, JSON_DECODE_ANY, NULL);
    const bool equal = json_equal(wanted, member(scene, path));
    json_decref(wanted);
    if (!equal) {
        fail_msg("%s is %s", path, json_dumps(member(scene, path), JSON_ENCODE_ANY));
    }
}

static StrList lines_of(Scene *scene, Str text) {
    StrList lines = {0};
    for (Str line; str_next(&text, '\n', &line);) {
        VEC_PUSH(&scene->arena, &lines, line);
    }
    return lines;
}

static Str line_of(Str text, size_t index) {
    Str line = STR_NONE;
    for (size_t i = 0; i <= index; i++) {
        assert_true(str_next(&text, '\n', &line));
    }
    return line;
}

static void assert_has(Str text, const char *wanted) {
    if (!str_contains(text, str_from(wanted))) {
        fail_msg("no \"%s\" in:\n%.*s", wanted, STR_ARG(str_slice(text, 0, 900)));
    }
}

static void assert_lacks(Str text, const char *unwanted) {
    assert_false(str_contains(text, str_from(unwanted)));
}

/* Well-formed UTF-8 with no control characters but newlines and tabs. */
static void assert_printable(Str text) {
    for (size_t at = 0; at < text.length;) {
        uint32_t code = 0;
        const size_t size = utf8_decode(text, at, &code);
        assert_int_not_equal(size, 0);
        assert_true(code == '\n' || code == '\t' || (code >= 0x20 && code < 0x7F) || code > 0x9F);
        at += size;
    }
}

/* Users' text. */

/* A text, and how it appears in a terminal, a workflow command's property, a code span and a URI. */
typedef struct Awkward {
    const char *bytes;
    size_t size;
    const char *printable, *property, *code, *uri;
} Awkward;

#define BYTES(literal) literal, sizeof(literal) - 1

static const Awkward AWKWARD[] = {
    {BYTES("a\"b'c"), "a\"b'c", "a\"b'c", "`a\"b'c`", "a%22b%27c"},
    {BYTES("a\r\n::error::b"), "a\\r\\n::error::b", "a\\r\\n%3A%3Aerror%3A%3Ab", "`a\\r\\n::error::b`",
     "a%0D%0A%3A%3Aerror%3A%3Ab"},
    {BYTES("::error::a,b"), "::error::a,b", "%3A%3Aerror%3A%3Aa%2Cb", "`::error::a,b`",
     "%3A%3Aerror%3A%3Aa%2Cb"},
    {BYTES("%s%n%0A"), "%s%n%0A", "%25s%25n%250A", "`%s%n%0A`", "%25s%25n%250A"},
    {BYTES("<b>@a</b>"), "<b>@a</b>", "<b>@a</b>", "`<b>@a</b>`", "%3Cb%3E%40a%3C/b%3E"},
    {BYTES("`a``"), "`a``", "`a``", "``` `a`` ```", "%60a%60%60"},
    {BYTES("\x1b[31m\xc2\x9b"), "\\x1b[31m\\u009b", "\\x1b[31m\\u009b", "`\\x1b[31m\\u009b`",
     "%1B%5B31m%C2%9B"},
    {BYTES("a\0b"), "a\\x00b", "a\\x00b", "`a\\x00b`", "a%00b"},
    {BYTES("é\xff\xc3"), "é\\xff\\xc3", "é\\xff\\xc3", "`é\\xff\\xc3`", "%C3%A9%FF%C3"},
    {BYTES("##[error]a"), "##\\x5berror]a", "##\\x5berror]a", "`##\\x5berror]a`", "%23%23%5Berror%5Da"},
};

static Str text_of(const Awkward *awkward) {
    return (Str){awkward->bytes, awkward->size};
}

static void test_logs_get_no_control_bytes_or_commands(void **state) {
    ReportWriter *const writers[] = {report_text, report_json, report_sarif, report_gitlab};
    for (const Awkward *awkward = AWKWARD; awkward < AWKWARD + COUNT_OF(AWKWARD); awkward++) {
        fill_with(*state, text_of(awkward));
        for (size_t i = 0; i < COUNT_OF(writers); i++) {
            const Str text = report(*state, writers[i]);
            const StrList lines = lines_of(*state, text);
            assert_printable(text);
            assert_lacks(text, "##[");
            VEC_EACH (line, &lines) {
                assert_false(str_starts(str_trim(*line), STR("::")));
            }
        }
    }
}

static void test_text_shows_escapes(void **state) {
    Scene *scene = *state;
    for (const Awkward *awkward = AWKWARD; awkward < AWKWARD + COUNT_OF(AWKWARD); awkward++) {
        const char *shown = awkward->printable;
        fill_with(scene, text_of(awkward));
        const Str text = report(scene, report_text);
        assert_has(text, str_format(&scene->arena, "error[%s]: %s\n", shown, shown).data);
        assert_has(text, str_format(&scene->arena, "\n12 | %s\n", shown).data);
    }
}

static void test_json_keeps_text(void **state) {
    Scene *scene = *state;
    for (const Awkward *awkward = AWKWARD; awkward < AWKWARD + COUNT_OF(AWKWARD); awkward++) {
        const bool malformed = str_contains(text_of(awkward), STR("\xff"));
        const Str wanted = malformed ? STR("é\xef\xbf\xbd\xef\xbf\xbd") : text_of(awkward);
        fill_with(scene, text_of(awkward));
        parse(scene, report_json);
        assert_true(str_equal(string_at(scene, "findings.0.message"), wanted));
        assert_true(str_equal(string_at(scene, "findings.0.causes.0.old"), wanted));
        assert_true(str_equal(string_at(scene, "edits.0.file"), wanted));
        parse(scene, report_gitlab);
        assert_true(str_equal(string_at(scene, "0.location.path"), wanted));
        assert_has(string_at(scene, "0.description"), awkward->printable);
        parse(scene, report_sarif);
        assert_string_equal(
            string_at(scene, "runs.0.results.0.locations.0.physicalLocation.artifactLocation.uri").data,
            awkward->uri);
    }
}

static void test_github_keeps_text_inside_its_command(void **state) {
    Scene *scene = *state;
    for (const Awkward *awkward = AWKWARD; awkward < AWKWARD + COUNT_OF(AWKWARD); awkward++) {
        fill_with(scene, text_of(awkward));
        const Str text = report(scene, report_github);
        const Str finding = line_of(text, 1);
        const Str properties = str_slice(finding, 0, str_find(finding, STR("::"), 2));
        assert_printable(text);
        assert_int_equal(lines_of(scene, text).count, 4); /* cause, finding, summary, skipped file */
        assert_true(str_ends(properties, str_format(&scene->arena, ",title=%s", awkward->property)));
    }
}

static void test_markdown_puts_markup_in_code(void **state) {
    Scene *scene = *state;
    for (const Awkward *awkward = AWKWARD; awkward < AWKWARD + COUNT_OF(AWKWARD); awkward++) {
        fill_with(scene, text_of(awkward));
        const Str text = report(scene, report_markdown);
        assert_printable(text);
        assert_has(text, str_format(&scene->arena, "\n- %s: ", awkward->code).data);
    }
    fill_with(scene, STR("ask @bob on GH-1 or #2 at www.example.com :tada: <b> *now* [a](b)"));
    assert_has(report(scene, report_markdown),
               ": ask `@bob` on `GH-1` or `#2` at `www.example.com` `:tada:` `<b>` `*now*` `[a](b)` (");
}

/* text */

static void test_text_layout(void **state) {
    add_repairable(*state, STR("service.yaml"), 21);
    assert_string_equal(report(*state, report_text).data,
                        "error[k8s/port]: no pod opens 7070\n"
                        "  --> service.yaml:12:9\n"
                        "   |\n"
                        "12 |   port: 7070\n"
                        "   |         ^^^^\n"
                        "   = because pod.yaml:21 changed port from 7070 to 7171\n"
                        "   |\n"
                        "21 |   port: 7070\n"
                        "   |         ----\n"
                        "\n"
                        "1 edit completes this change (no smaller set exists):\n"
                        "  service.yaml:12  port: 7070 -> 7171\n"
                        "Run `knockon fix` to apply it.\n");
}

static void test_text_carets_count_cells(void **state) {
    add_finding(*state, STR("a.yaml"), 1)->location =
        (Location){STR("a.yaml"), 2, 6, 2, 7, false, STR("\t名前: 字")};
    assert_has(report(*state, report_text), "2 |     名前: 字\n  |           ^^\n");
}

static void test_text_claims_no_more_than_was_proved(void **state) {
    Scene *scene = *state;
    add_repairable(scene, STR("a.yaml"), 1);
    scene->result.groups.items[0].minimal = false;
    assert_has(report(scene, report_text), "(not proved to be the fewest)");
    add_finding(scene, STR("b.yaml"), 2);
    scene->result.verdict = VERDICT_REJECTED;
    const Str text = report(scene, report_text);
    assert_has(text, "1 edit repairs only part of this change");
    assert_has(text, "`knockon fix --partial`");
    assert_has(text, "Rejected: 1 error must be repaired by hand.\n");
}

static void add_guess(Scene *scene, Str file, Str reason) {
    VEC_PUSH(&scene->arena, &scene->result.guesses, (Guess){port_change(file, 12), &PORT_RULE, reason});
}

static void test_guesses_are_questions(void **state) {
    Scene *scene = *state;
    add_finding(scene, STR("a.yaml"), 1);
    scene->result.verdict = VERDICT_REJECTED;
    add_guess(scene, STR("a.yaml"), STR("if \"x\" was renamed to \"y\""));
    add_guess(scene, STR("b.yaml"), STR("if @z was meant"));
    add_guess(scene, STR("c.yaml"), STR("if \"x\" was renamed to \"y\""));
    assert_has(report(scene, report_text), "\n\nAre these 3 guesses right?\n"
                                           "  - if \"x\" was renamed to \"y\", then\n"
                                           "      a.yaml:12  port: 7070 -> 7171\n"
                                           "      c.yaml:12  port: 7070 -> 7171\n"
                                           "  - if @z was meant, then\n"
                                           "      b.yaml:12  port: 7070 -> 7171\n"
                                           "If so, run `knockon fix --guess` to apply them.\n"
                                           "Rejected: 1 error has no sure repair.\n");
    assert_has(report(scene, report_markdown), "- Guess: if `@z` was meant, then\n"
                                               "  - `b.yaml:12`, `port`: `7070` -> `7171`\n\n"
                                               "If so, run `knockon fix --guess` to apply them.\n");
    assert_has(report(scene, report_github), "%0A- if @z was meant, then b.yaml:12: port: 7070 -> 7171%0A");
    assert_int_equal(report(scene, report_patch).length, 0);
    parse(scene, report_json);
    assert_member(scene, "edits", "[]");
    assert_member(scene, "guesses.1",
                  "{'file': 'b.yaml', 'line': 12, 'column': 9, 'end_line': 12, 'end_column': 13,"
                  " 'revision': 'head', 'label': 'port', 'old': '7070', 'new': '7171', 'rule': 'k8s/port',"
                  " 'reason': 'if @z was meant'}");
    scene->result.fix_command = STR_NONE;
    assert_has(report(scene, report_text), "If so, use `--format patch --guess` to get them as a diff.\n");
}

static void assert_no_claim(Scene *scene, const char *last_line) {
    const Str text = report(scene, report_text);
    assert_true(str_ends(text, str_from(last_line)));
    ReportWriter *const writers[] = {report_text, report_markdown, report_github};
    for (size_t i = 0; i < COUNT_OF(writers); i++) {
        assert_false(str_contains(report(scene, writers[i]), STR(" complete")));
        assert_false(str_contains(report(scene, writers[i]), STR("Consistent")));
    }
}

static void test_a_warning_has_the_last_word(void **state) {
    Scene *scene = *state;
    add_finding(scene, STR("a.yaml"), 1)->is_error = false;
    scene->result.verdict = VERDICT_CONSISTENT;
    scene->result.stats.files = 2;
    assert_no_claim(scene, "\nNo errors, but 1 warning needs a look (2 files).\n");
    add_repairable(scene, STR("b.yaml"), 2);
    scene->result.verdict = VERDICT_ADJUSTABLE;
    assert_no_claim(scene, "\nIncomplete: 1 error that knockon can repair. 1 warning needs a look.\n");
    scene->result.applied = true;
    assert_no_claim(scene, "\nRepaired 1 error. 1 warning needs a look.\n");
}

static void test_text_folds_a_wide_rename(void **state) {
    for (size_t i = 0; i < 200; i++) {
        add_repairable(*state, STR("a.yaml"), 1);
    }
    const Str text = report(*state, report_text);
    assert_has(text, "in 199 more places");
    assert_has(text, "and 180 more edits");
    assert_in_range(lines_of(*state, text).count, 30, 50);
}

static void test_long_values_show_their_difference(void **state) {
    Scene *scene = *state;
    const Str start = repeated(scene, "字", 500);
    ValueChange *cause = add_repairable(scene, STR("a.yaml"), 1)->causes.items;
    cause->old_value = str_concat(&scene->arena, start, STR(":80"));
    cause->new_value = str_concat(&scene->arena, start, STR(":81"));
    scene->result.edits.items[0].change = *cause;
    const Str text = report(scene, report_text);
    assert_has(text, "字:80 to ...字");
    assert_has(text, "字:80 -> ...字");
    assert_has(text, "字:81\n");
}

static void test_nothing_to_report(void **state) {
    Scene *scene = *state;
    scene->result = (Result){.verdict = VERDICT_CONSISTENT, .stats = {.files = 3}};
    VEC_PUSH(&scene->arena, &scene->result.skipped,
             (SkippedFile){.file = STR("old.yaml"), .reason = STR("a template"), .touched = false});
    assert_string_equal(report(scene, report_text).data, "Consistent (3 files).\n");
    assert_string_equal(report(scene, report_gitlab).data, "[]\n");
    assert_int_equal(report(scene, report_patch).length, 0);
    assert_int_equal(report(scene, report_github).length, 0);
    parse(scene, report_sarif);
    assert_member(scene, "runs.0.results", "[]");
    scene->result.skipped.items[0].touched = true;
    assert_has(report(scene, report_text), "skipped old.yaml: a template\n");
    assert_has(report(scene, report_github), "::old.yaml: a template\n");
    assert_has(report(scene, report_markdown), "- `old.yaml`: a template\n");
}

/* json and gitlab */

static void test_json_fields(void **state) {
    Scene *scene = *state;
    ValueChange *cause = add_repairable(scene, STR("a.yaml"), 21)->causes.items;
    cause->location.in_base = true;
    cause->new_value = STR_NONE;
    scene->result.stats = (Stats){1, 2, 3, 4};
    VEC_PUSH(&scene->arena, &scene->result.skipped,
             (SkippedFile){.file = STR("t.yaml"), .reason = STR("why"), .touched = false});
    parse(scene, report_json);
    assert_member(scene, "",
                  "{'version': 1, 'verdict': 'adjustable', 'applied': false,"
                  " 'findings': [{'rule': 'k8s/port', 'severity': 'error', 'status': 'adjustable',"
                  "  'message': 'no pod opens 7070', 'file': 'a.yaml', 'line': 12, 'column': 9,"
                  "  'end_line': 12, 'end_column': 13, 'revision': 'head', 'notes': [], 'group': 0,"
                  "  'chain': [{'edit': 0, 'depth': 0}], 'fingerprint': '000000000000abc0',"
                  "  'causes': [{'file': 'pod.yaml', 'line': 21, 'column': 9, 'end_line': 21,"
                  "   'end_column': 13, 'revision': 'base', 'label': 'port', 'old': '7070', 'new': null}]}],"
                  " 'edits': [{'file': 'a.yaml', 'line': 12, 'column': 9, 'end_line': 12, 'end_column': 13,"
                  "  'revision': 'head', 'label': 'port', 'old': '7070', 'new': '7171',"
                  "  'rule': 'k8s/port', 'group': 0}],"
                  " 'guesses': [], 'mentions': [], 'groups': [{'id': 0, 'status': 'adjustable', 'method': "
                  "'forced', 'minimal': true}],"
                  " 'skipped': [{'file': 't.yaml', 'reason': 'why', 'touched': false, 'needs_look': false}],"
                  " 'stats': {'files': 1, 'entities': 2, 'instances_checked': 3, 'preexisting': 4}}");
}

static void test_impact_tree(void **state) {
    static const unsigned DEPTHS[] = {0, 1, 2, 1};
    Scene *scene = *state;
    Result *result = &scene->result;
    for (uint32_t i = 0; i < COUNT_OF(DEPTHS); i++) {
        VEC_PUSH(&scene->arena, &result->graph.values,
                 (GraphValue){.change = port_change(STR("a.yaml"), i + 1)});
        VEC_PUSH(&scene->arena, &result->impact,
                 (ImpactRow){DEPTHS[i], i, i ? &PORT_RULE : NULL, EDGE_FOLLOWER, i < 3});
    }
    parse(scene, report_json_impact);
    assert_member(scene, "impact.0.parent", "null");
    assert_member(scene, "impact.2.parent", "1");
    assert_member(scene, "impact.3.parent", "0");
    const Str text = report(scene, report_text_impact);
    assert_has(text, "\n    a.yaml:3  port: 7070  must follow [k8s/port]\n");
    assert_has(text, "\n2 values must follow a change here, and 1 more may have to.\n");
}

static void test_gitlab_fields(void **state) {
    add_repairable(*state, STR("a.yaml"), 21);
    Finding *warning = add_finding(*state, STR("b.yaml"), 21);
    warning->is_error = false;
    warning->location = (Location){.file = STR("b.yaml")};
    parse(*state, report_gitlab);
    assert_member(
        *state, "0",
        "{'description': 'no pod opens 7070. Because pod.yaml:21 changed port from 7070 to 7171."
        " Edit a.yaml:12, port: 7070 -> 7171.', 'check_name': 'k8s/port', 'severity': 'major',"
        " 'fingerprint': '000000000000abc0', 'location': {'path': 'a.yaml', 'lines': {'begin': 12}}}");
    assert_member(*state, "1.severity", "'minor'");
    assert_member(*state, "1.location.lines.begin", "1");
}

/* github */

static void test_github_marks_cause_and_effect(void **state) {
    add_repairable(*state, STR("a.yaml"), 21)->message = STR("100% lost");
    assert_string_equal(
        report(*state, report_github).data,
        "::error file=pod.yaml,line=21,endLine=21,col=9,endColumn=12,title=This change affects 1 other place"
        "::Because pod.yaml:21 changed port from 7070 to 7171:%0A- a.yaml:12: 100%25 lost\n"
        "::error file=a.yaml,line=12,endLine=12,col=9,endColumn=12,title=k8s/port::a.yaml:12: 100%25 lost."
        "%0ABecause pod.yaml:21 changed port from 7070 to 7171.%0AEdit a.yaml:12, port: 7070 -> 7171.\n"
        "::notice title=knockon::Incomplete: 1 error that knockon can repair."
        "%0A1 edit completes this change (no smaller set exists). Run `knockon fix` to apply it.\n");
}

static void test_github_puts_a_rare_rule_before_repeats(void **state) {
    for (size_t i = 0; i < 30; i++) {
        add_repairable(*state, STR("a.yaml"), 1);
    }
    add_repairable(*state, STR("rare.yaml"), 1)->rule = &NAME_RULE;
    const Str text = report(*state, report_github);
    assert_has(line_of(text, 0), "title=This change affects 31 other places");
    assert_has(line_of(text, 1), "file=a.yaml");
    assert_has(line_of(text, 2), "file=rare.yaml");
    assert_has(line_of(text, 32), "GitHub shows 10 annotations");
}

static void test_github_puts_work_by_hand_first(void **state) {
    for (uint32_t line = 20; line < 40; line++) {
        add_repairable(*state, STR("a.yaml"), line);
    }
    add_finding(*state, STR("pod.yaml"), 12); /* on the changed line itself */
    add_finding(*state, STR("z.yaml"), 99);
    const Str text = report(*state, report_github);
    assert_has(line_of(text, 0), "file=pod.yaml,line=99,");
    assert_has(line_of(text, 1), "file=pod.yaml,line=12,");
    assert_has(line_of(text, 2), "file=pod.yaml,line=20,");
    assert_int_equal(lines_of(*state, text).count, 2 * 21 + 1 + 1);
}

static void test_github_positions(void **state) {
    Finding *finding = add_finding(*state, STR("a.yaml"), 21);
    finding->causes.items[0].location.in_base = true;
    finding->location.end_line = 15;
    finding->location.end_column = 1;
    const Str text = report(*state, report_github);
    assert_has(text, "::error file=pod.yaml,title=");
    assert_has(text, "::error file=a.yaml,line=12,endLine=14,title=");
}

static void test_github_limits(void **state) {
    fill_with(*state, repeated(*state, "字", 5000));
    const Str line = line_of(report(*state, report_github), 1);
    const size_t title = str_find(line, STR("title="), 0) + strlen("title=");
    const size_t message = str_find(line, STR("::"), title);
    assert_in_range(message - title, 250, 255);
    assert_in_range(line.length - message, 4000, 4096 + 20); /* newlines take three bytes here */
    assert_printable(line);
}

/* sarif */

static void test_sarif_result(void **state) {
    add_repairable(*state, STR("a b.yaml"), 21)->message = STR("{0} [x](1)");
    parse(*state, report_sarif);
    assert_member(*state, "runs.0.columnKind", "'unicodeCodePoints'");
    assert_member(*state, "runs.0.results.0.ruleIndex", "1");
    assert_member(*state, "runs.0.tool.driver.rules.0.help.text", "'k8s/name'");
    assert_member(*state, "runs.0.tool.driver.rules.1.shortDescription.text", "'Ports must match.'");
    assert_member(*state, "runs.0.results.0.relatedLocations.0.id", "1");
    assert_member(*state, "runs.0.results.0.relatedLocations.0.physicalLocation.region.startLine", "21");
    assert_member(*state, "runs.0.results.0.fixes.0.artifactChanges",
                  "[{'artifactLocation': {'uri': 'a%20b.yaml', 'uriBaseId': '%SRCROOT%'}, 'replacements':"
                  " [{'deletedRegion': {'startLine': 12, 'startColumn': 9, 'endLine': 12, 'endColumn': 13},"
                  "   'insertedContent': {'text': '7171'}}]}]");
    const Str message = string_at(*state, "runs.0.results.0.message.text");
    assert_has(message, "{{0}} \\[x\\](1)");
    assert_has(message, "[pod.yaml:21](1)");
}

static void test_sarif_offers_a_fix_once_and_no_secret(void **state) {
    Scene *scene = *state;
    add_repairable(scene, STR("a.yaml"), 1);
    add_repairable(scene, STR("b.yaml"), 1)->group = 0;
    add_repairable(scene, STR("secret.yaml"), 1);
    Edit *edits = scene->result.edits.items;
    edits[1].group = 0;
    edits[2].replacement = STR("hunter2");
    edits[2].sensitive = true;
    parse(scene, report_sarif);
    assert_int_equal(json_array_size(member(scene, "runs.0.results.0.fixes.0.artifactChanges")), 2);
    assert_null(member(scene, "runs.0.results.1.fixes"));
    assert_null(member(scene, "runs.0.results.2.fixes"));
    assert_lacks(report(scene, report_sarif), "hunter2");
}

static void test_sarif_limits(void **state) {
    Scene *scene = *state;
    fill_with(scene, repeated(scene, "{", 3000));
    Finding *finding = scene->result.findings.items;
    for (uint32_t line = 1; line < 300; line++) {
        VEC_PUSH(&scene->arena, &finding->causes, port_change(STR("pod.yaml"), line));
    }
    parse(scene, report_sarif);
    const Str description = string_at(scene, "runs.0.tool.driver.rules.0.fullDescription.text");
    assert_in_range(description.length, 500, 1024);
    assert_int_equal(str_find(description, STR("..."), 0) % 2, 0); /* no brace lost its twin */
    assert_int_equal(json_array_size(member(scene, "runs.0.results.0.relatedLocations")), 100);
}

static void test_sarif_stops_at_what_code_scanning_accepts(void **state) {
    for (size_t i = 0; i < 25001; i++) {
        add_finding(*state, STR("a.yaml"), 1)->causes.count = 0;
    }
    parse(*state, report_sarif);
    assert_int_equal(json_array_size(member(*state, "runs.0.results")), 25000);
    assert_has(string_at(*state, "runs.0.invocations.0.toolExecutionNotifications.0.message.text"),
               "of 25001");
}

/* markdown */

static void test_markdown_keeps_a_command_in_one_span(void **state) {
    add_finding(*state, STR("a.yaml"), 1)->message = STR("see `ls -l @a`. Or `b`@c, `` or `d");
    assert_has(report(*state, report_markdown), ": see `ls -l @a`. Or `` `b`@c, `` ``` `` ``` or `` `d `` (");
}

static void test_markdown_layout(void **state) {
    add_repairable(*state, STR("a.yaml"), 21);
    assert_string_equal(report(*state, report_markdown).data,
                        "### knockon\n\n"
                        "**Incomplete: 1 error that knockon can repair.**\n\n"
                        "Because `pod.yaml:21` changed `port` from `7070` to `7171`:\n\n"
                        "- **error** at `a.yaml:12`: no pod opens 7070 (`k8s/port`)\n"
                        "  - Edit `a.yaml:12`, `port`: `7070` -> `7171`\n\n"
                        "**1 edit completes this change (no smaller set exists):**\n\n"
                        "```diff\ndiff --git a/a.yaml b/a.yaml\n--- a/a.yaml\n+++ b/a.yaml\n"
                        "@@ -1 +1 @@\n-  port: 7070\n+  port: 7171\n```\n\n"
                        "Run `knockon fix` to apply it.\n");
}

static void test_markdown_leaves_out_secrets(void **state) {
    Scene *scene = *state;
    add_repairable(scene, STR("a.yaml"), 1);
    add_patch(scene, STR("secret.yaml"), STR("a: hunter2\n"), STR("b: hunter2\n"))->sensitive = true;
    add_patch(scene, STR("latin.yaml"), STR("a: \xe9\n"), STR("b: \xe9\n"));
    scene->result.patch.items[2].is_utf8 = false;
    const Str text = report(scene, report_markdown);
    assert_lacks(text, "hunter2");
    assert_has(text, "+  port: 7171\n");
    assert_has(text, "Left out: 1 hunk that would show a secret.");
    assert_has(text, "Left out: 1 hunk whose text is not UTF-8.");
    assert_has(report(scene, report_patch), "+b: hunter2\n");
}

static void test_markdown_patch_cannot_close_its_block(void **state) {
    add_repairable(*state, STR("a.yaml"), 1);
    add_patch(*state, STR("b.yaml"), STR("````\r\n"), STR("a\r```\x1b\n"));
    const Str text = report(*state, report_markdown);
    assert_has(text, "\n`````diff\n");
    assert_has(text, "\n-````\n+a\\r```\\x1b\n`````\n");
}

static void test_markdown_fits_in_a_comment(void **state) {
    Scene *scene = *state;
    const Str name = repeated(scene, "` 字", 60);
    for (uint32_t i = 0; i < 1000; i++) {
        add_repairable(scene, name, i + 1)->message = name;
        VEC_PUSH(&scene->arena, &scene->result.skipped,
                 (SkippedFile){.file = name, .reason = name, .touched = true});
    }
    const Str text = report(scene, report_markdown);
    assert_in_range(text.length, 50000, COMMENT_LIMIT);
    assert_has(text, " of 1000 findings;");
    assert_has(text, "\n```\n\nLeft out: ");
    assert_has(text, "that a comment has no room for");
    assert_true(str_ends(text, STR("to apply them.\n")));
}

static void test_markdown_lists_edits_when_no_hunk_fits(void **state) {
    Scene *scene = *state;
    add_repairable(scene, STR("a.yaml"), 1);
    scene->result.patch.items[0].hunks.items[0].lines.items[0].bytes = repeated(scene, "x", COMMENT_LIMIT);
    const Str text = report(scene, report_markdown);
    assert_lacks(text, "```");
    assert_has(text, "\n- `a.yaml:12`, `port`: `7070` -> `7171`\n");
}

/* patch */

static void collect(void *context, Str piece) {
    buf_add(context, piece);
}

static void git_apply(Scene *scene, Str patch) {
    const char *const arguments[] = {"git", "-C", scene->folder, "apply", "-", NULL};
    Process process;
    Error error = {0};
    Buf said = {.arena = &scene->arena};
    assert_true(process_start(&process, arguments, &error));
    if (process_finish(&process, patch, collect, &said, &said) != 0) {
        fail_msg("git apply: %.*s", STR_ARG(buf_str(&said)));
    }
}

static void assert_patch_applies(Scene *scene) {
    const char *parent = getenv("TMPDIR");
    Buf folder = {.arena = &scene->arena};
    buf_format(&folder, "%s/knockon-patch-XXXXXX", parent ? parent : "/tmp");
    scene->folder = mkdtemp(folder.data);
    assert_non_null(scene->folder);
    /* Inside a repository, git would read the paths from its root. */
    setenv("GIT_DIR", str_format(&scene->arena, "%s/none", folder.data).data, true);
    VEC_EACH (file, &scene->result.patch) {
        write_file(scene, folder.data, file->file, file->old_bytes);
    }
    git_apply(scene, report(scene, report_patch));
    VEC_EACH (file, &scene->result.patch) {
        const Str path = str_format(&scene->arena, "%s/%.*s", folder.data, STR_ARG(file->file));
        Str bytes = STR_NONE;
        assert_true(disk_read_named(&scene->arena, path.data, 1000, &bytes, &(Error){0}));
        assert_true(str_equal(bytes, file->new_bytes));
    }
}

static void test_patch_of_odd_names_applies(void **state) {
    static const char *const NAMES[] = {
        "a b.yaml", " a ",         "-a",    "a\"b", "a\\b",    "a\nb", "a\tb c",
        "a\r",      "名前 é.yaml", "a\xff", "%s",   "\x1b[0m", "a b",  "a 2024-01-01 00:00:00"};
    for (size_t i = 0; i < COUNT_OF(NAMES); i++) {
        add_patch(*state, str_from(NAMES[i]), STR("a: 1\n"), STR("a: 2\n"));
    }
    assert_patch_applies(*state);
}

static void test_patch_of_odd_bytes_applies(void **state) {
    add_patch(*state, STR("crlf"), STR("a: 1\r\n"), STR("a: 2\r\n"));
    add_patch(*state, STR("unended"), STR("a: 1"), STR("a: 2"));
    add_patch(*state, STR("bom"), STR("\xef\xbb\xbfx: 1\n"), STR("\xef\xbb\xbfx: 2\n"));
    add_patch(*state, STR("utf16"), STR("\xfe\xff\0x\0\n"), STR("\xfe\xff\0y\0\n"));
    add_patch(*state, STR("dashes"), STR("-- a/x\n"), STR("++ b/x\n"));
    assert_patch_applies(*state);
}

#define SCENE_TEST(test) cmocka_unit_test_setup_teardown(test, open_scene, close_scene)

int main(void) {
    (void)signal(SIGPIPE, SIG_IGN);
    setenv("GIT_CONFIG_GLOBAL", "/dev/null", true);
    setenv("GIT_CONFIG_NOSYSTEM", "1", true);
    const struct CMUnitTest tests[] = {
        SCENE_TEST(test_logs_get_no_control_bytes_or_commands),
        SCENE_TEST(test_text_shows_escapes),
        SCENE_TEST(test_json_keeps_text),
        SCENE_TEST(test_github_keeps_text_inside_its_command),
        SCENE_TEST(test_markdown_puts_markup_in_code),
        SCENE_TEST(test_text_layout),
        SCENE_TEST(test_text_carets_count_cells),
        SCENE_TEST(test_text_claims_no_more_than_was_proved),
        SCENE_TEST(test_guesses_are_questions),
        SCENE_TEST(test_a_warning_has_the_last_word),
        SCENE_TEST(test_text_folds_a_wide_rename),
        SCENE_TEST(test_long_values_show_their_difference),
        SCENE_TEST(test_nothing_to_report),
        SCENE_TEST(test_json_fields),
        SCENE_TEST(test_impact_tree),
        SCENE_TEST(test_gitlab_fields),
        SCENE_TEST(test_github_marks_cause_and_effect),
        SCENE_TEST(test_github_puts_a_rare_rule_before_repeats),
        SCENE_TEST(test_github_puts_work_by_hand_first),
        SCENE_TEST(test_github_positions),
        SCENE_TEST(test_github_limits),
        SCENE_TEST(test_sarif_result),
        SCENE_TEST(test_sarif_offers_a_fix_once_and_no_secret),
        SCENE_TEST(test_sarif_limits),
        SCENE_TEST(test_sarif_stops_at_what_code_scanning_accepts),
        SCENE_TEST(test_markdown_keeps_a_command_in_one_span),
        SCENE_TEST(test_markdown_layout),
        SCENE_TEST(test_markdown_leaves_out_secrets),
        SCENE_TEST(test_markdown_patch_cannot_close_its_block),
        SCENE_TEST(test_markdown_fits_in_a_comment),
        SCENE_TEST(test_markdown_lists_edits_when_no_hunk_fits),
        SCENE_TEST(test_patch_of_odd_names_applies),
        SCENE_TEST(test_patch_of_odd_bytes_applies),
    };
    return cmocka_run_group_tests_name("reporters", tests, NULL, NULL);
}
