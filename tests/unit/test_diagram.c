/* Set KNOCKON_DIAGRAMS to a folder to keep each test's pictures and look at them. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "reporters/diagram/fold.h"
#include "reporters/diagram/graphviz.h"
#include "reporters/diagram/isolated.h"
#include "reporters/diagram/mermaid.h"

typedef struct Scene {
    Arena arena;
    Result result;
} Scene;

static int open_scene(void **state) {
    Scene *scene = calloc(1, sizeof *scene);
    if (!scene) {
        return -1;
    }
    scene->result.verdict = VERDICT_ADJUSTABLE;
    *state = scene;
    return 0;
}

static int close_scene(void **state) {
    Scene *scene = *state;
    arena_free(&scene->arena);
    free(scene);
    return 0;
}

static size_t add_group(Scene *scene, Verdict status, Method method) {
    VEC_PUSH(&scene->arena, &scene->result.groups, (GroupInfo){status, method, true});
    return scene->result.groups.count - 1;
}

static size_t add_scope(Scene *scene, size_t group) {
    VEC_PUSH(&scene->arena, &scene->result.graph.scopes, (GraphScope){group});
    return scene->result.graph.scopes.count - 1;
}

static GraphValue *value_at(Scene *scene, size_t index) {
    return &scene->result.graph.values.items[index];
}

static GraphConstraint *rule_at(Scene *scene, size_t index) {
    return &scene->result.graph.constraints.items[index];
}

/* Untouched without `after`. Otherwise an edit when it is in a scope, and the author's change when not. */
static size_t add_value(Scene *scene, size_t scope, const char *file, const char *label, const char *before,
                        const char *after) {
    const size_t index = scene->result.graph.values.count;
    const ValueState state = !after ? VALUE_UNTOUCHED : scope == NO_INDEX ? VALUE_CHANGED : VALUE_EDITED;
    const ValueChange change = {{.file = str_from(file), .line = (uint32_t)index + 3},
                                str_from(label),
                                str_from(before),
                                str_from(after ? after : before)};
    VEC_PUSH(&scene->arena, &scene->result.graph.values,
             (GraphValue){change, state, scope, .on_path = state == VALUE_EDITED});
    if (state == VALUE_EDITED) {
        VEC_PUSH(&scene->arena, &scene->result.edits, (Edit){.change = change});
    }
    return index;
}

static void add_edge(Scene *scene, size_t value, size_t rule, EdgeRole role) {
    VEC_PUSH(&scene->arena, &scene->result.graph.edges, (GraphEdge){value, rule, role});
}

/* A rule in which `to` has `role`, and `from` is its leader or its peer. */
static size_t add_rule(Scene *scene, size_t scope, const char *id, size_t from, size_t to, EdgeRole role) {
    const size_t index = scene->result.graph.constraints.count;
    RuleInfo *rule = ARENA_NEW(&scene->arena, RuleInfo);
    rule->id = str_from(id);
    VEC_PUSH(&scene->arena, &scene->result.graph.constraints,
             (GraphConstraint){rule, scope, .violated = value_at(scene, from)->state == VALUE_CHANGED,
                               .on_path = value_at(scene, to)->on_path});
    add_edge(scene, from, index, role == EDGE_PEER ? EDGE_PEER : EDGE_LEADER);
    add_edge(scene, to, index, role);
    return index;
}

static size_t add_renamed(Scene *scene) {
    return add_value(scene, NO_INDEX, "base/config.yaml", "name", "settings", "app-settings");
}

/* One more reference that follows a rename, in a scope and a group of its own. */
static size_t add_reference(Scene *scene, size_t target, const char *rule) {
    const size_t scope = add_scope(scene, add_group(scene, VERDICT_ADJUSTABLE, METHOD_FORCED));
    const Str file = str_format(&scene->arena, "apps/app-%zu/deployment.yaml", scope);
    const size_t value = add_value(scene, scope, file.data, "configMapRef", "settings", "app-settings");
    add_rule(scene, scope, rule, target, value, EDGE_FOLLOWER);
    return value;
}

static void add_rename(Scene *scene, size_t references) {
    const size_t target = add_renamed(scene);
    for (size_t i = 0; i < references; i++) {
        add_reference(scene, target, "kubernetes/config-map");
    }
}

static void add_chain(Scene *scene, size_t length) {
    const size_t scope = add_scope(scene, add_group(scene, VERDICT_ADJUSTABLE, METHOD_FORCED));
    size_t leader = add_value(scene, NO_INDEX, "cart/deployment.yaml", "containerPort", "7070", "7171");
    for (size_t i = 0; i < length; i++) {
        const size_t follower = add_value(scene, scope, "cart/service.yaml", "port", "7070", "7171");
        add_rule(scene, scope, "kubernetes/service-target-port", leader, follower, EDGE_FOLLOWER);
        leader = follower;
    }
}

static void add_overlap(Scene *scene) {
    const size_t group = add_group(scene, VERDICT_ADJUSTABLE, METHOD_BONDED);
    const size_t first = add_scope(scene, group);
    const size_t second = add_scope(scene, group);
    const size_t heap = add_value(scene, NO_INDEX, "app.yaml", "heap", "512Mi", "2Gi");
    const size_t replicas = add_value(scene, NO_INDEX, "app.yaml", "replicas", "2", "4");
    const size_t limit = add_value(scene, first, "pod.yaml", "limit", "1Gi", "2Gi");
    const size_t maximum = add_value(scene, second, "scaler.yaml", "maxReplicas", "3", "4");
    const size_t quota = add_value(scene, first, "quota.yaml", "memory", "4Gi", "8Gi");
    value_at(scene, quota)->in_intersect = true;
    add_rule(scene, first, "heap-fits", heap, limit, EDGE_FOLLOWER);
    add_rule(scene, second, "within-scaler", replicas, maximum, EDGE_FOLLOWER);
    add_rule(scene, first, "limit-in-quota", limit, quota, EDGE_FOLLOWER);
    add_rule(scene, second, "scaler-in-quota", maximum, quota, EDGE_FOLLOWER);
}

static size_t random_below(uint64_t *seed, size_t limit) {
    *seed = *seed * 6364136223846793005U + 1442695040888963407U;
    return (size_t)(*seed >> 33U) % limit;
}

static size_t random_scope(const Scene *scene, uint64_t *seed) {
    const size_t scope = random_below(seed, scene->result.graph.scopes.count + 1);
    return scope == scene->result.graph.scopes.count ? NO_INDEX : scope;
}

static void add_random_value(Scene *scene, uint64_t *seed) {
    const size_t scope = random_scope(scene, seed);
    const char *after = random_below(seed, 3) ? "8080" : NULL;
    GraphValue *value = value_at(scene, add_value(scene, scope, "app.yaml", "port", "80", after));
    value->in_intersect = random_below(seed, 4) == 0;
    value->in_conflict = random_below(seed, 10) == 0;
}

static void add_random_rule(Scene *scene, uint64_t *seed) {
    const size_t values = scene->result.graph.values.count;
    const size_t scope = random_scope(scene, seed);
    const size_t from = random_below(seed, values);
    const size_t to = random_below(seed, values);
    const size_t rule =
        add_rule(scene, scope, "rule", from, to, random_below(seed, 3) ? EDGE_FOLLOWER : EDGE_PEER);
    for (size_t more = random_below(seed, 3); more > 0; more--) {
        const size_t value = random_below(seed, values);
        add_edge(scene, value, rule, (EdgeRole)random_below(seed, 3));
    }
}

/* Cycles, repeated edges, and scopes that are entered and left many times. */
static void add_tangle(Scene *scene, uint64_t seed) {
    const size_t size = 2 + random_below(&seed, 24);
    const size_t groups = 1 + random_below(&seed, 4);
    for (size_t i = 0; i < groups; i++) {
        add_group(scene, VERDICT_ADJUSTABLE, METHOD_WHOLE);
    }
    for (size_t scopes = 1 + random_below(&seed, 8); scopes > 0; scopes--) {
        add_scope(scene, random_below(&seed, groups));
    }
    for (size_t i = 0; i < size; i++) {
        add_random_value(scene, &seed);
    }
    for (size_t rules = 1 + random_below(&seed, 2 * size); rules > 0; rules--) {
        add_random_rule(scene, &seed);
    }
}

/* Also checks that Graphviz prints nothing. */
static Str write_quietly(Scene *scene, ReportWriter *writer) {
    FILE *noise = tmpfile();
    assert_non_null(noise);
    const int saved = dup(STDERR_FILENO);
    Buf out = {.arena = &scene->arena};
    Error error = {0};
    dup2(fileno(noise), STDERR_FILENO);
    const bool written = writer(&scene->result, &(ReportOptions){0}, &out, &error);
    dup2(saved, STDERR_FILENO);
    close(saved);
    assert_int_equal(lseek(fileno(noise), 0, SEEK_END), 0);
    assert_int_equal(fclose(noise), 0);
    assert_string_equal(error.message, "");
    assert_true(written);
    return buf_str(&out);
}

static void keep(Scene *scene, const char *name, const char *extension, Str bytes) {
    const char *folder = getenv("KNOCKON_DIAGRAMS");
    if (folder) {
        FILE *file = fopen(str_format(&scene->arena, "%s/%s.%s", folder, name, extension).data, "wb");
        assert_non_null(file);
        assert_int_equal(fwrite(bytes.data, 1, bytes.length, file), bytes.length);
        assert_int_equal(fclose(file), 0);
    }
}

/* The width is at byte 16 of a PNG, and the height at byte 20. */
static uint32_t png_dimension(Str png, size_t offset) {
    uint32_t pixels = 0;
    for (size_t i = 0; i < sizeof pixels; i++) {
        pixels = pixels << 8 | (unsigned char)png.data[offset + i];
    }
    return pixels;
}

/* Draws every format and returns the SVG, whose text is what a reader sees. */
static Str draw(Scene *scene, const char *name) {
    const Str dot = write_quietly(scene, report_dot);
    const Str svg = write_quietly(scene, report_svg);
    const Str png = write_quietly(scene, report_png);
    assert_true(str_equal(dot, write_quietly(scene, report_dot)));
    keep(scene, name, "dot", dot);
    keep(scene, name, "svg", svg);
    keep(scene, name, "png", png);
    const Str mermaid = mermaid_source(&scene->arena, &scene->result);
    assert_in_range(mermaid.length, 0, MERMAID_MOST_BYTES);
    if (mermaid.data) {
        keep(scene, name, "mmd", mermaid);
    }
    assert_true(str_starts(dot, STR("digraph knockon {")));
    assert_true(str_ends(svg, STR("</svg>\n")));
    assert_true(str_starts(png, STR("\x89PNG")));
    assert_in_range(png_dimension(png, 16), 100, 3000);
    assert_in_range(png_dimension(png, 20), 30, 3000);
    return svg;
}

#define assert_shows(svg, text) assert_true(str_contains((svg), STR(text)))
#define assert_omits(svg, text) assert_false(str_contains((svg), STR(text)))

static void test_safe_house(void **state) {
    Scene *scene = *state;
    const size_t scope = add_scope(scene, add_group(scene, VERDICT_ADJUSTABLE, METHOD_INCREMENTAL));
    const size_t desired = add_value(scene, NO_INDEX, "rooms.yaml", "desired", "24", "20");
    const size_t actual = add_value(scene, NO_INDEX, "rooms.yaml", "actual", "24", NULL);
    const size_t status = add_value(scene, scope, "cooling.yaml", "status", "stopped", "running");
    const size_t north = add_value(scene, scope, "windows.yaml", "open", "true", "false");
    const size_t south = add_value(scene, scope, "windows.yaml", "open", "false", NULL);
    add_edge(scene, actual, add_rule(scene, scope, "C1", desired, status, EDGE_FOLLOWER), EDGE_LEADER);
    add_edge(scene, south, add_rule(scene, scope, "C2", status, north, EDGE_PEER), EDGE_PEER);
    const Str svg = draw(scene, "house");
    assert_shows(svg, "2 edits complete this change");
    assert_shows(svg, ">stopped → running<");
    assert_shows(svg, ">cooling.yaml:5<");
    assert_shows(svg, "leader");
    assert_shows(svg, "follower");
    assert_shows(svg, "peer");
    assert_shows(svg, "scope of group 0");
    assert_shows(svg, "the chosen path");
    assert_omits(svg, "cannot all stand");
    assert_omits(svg, " more<");
}

static void test_short_chain_is_whole(void **state) {
    add_chain(*state, 3);
    const Str svg = draw(*state, "chain");
    assert_shows(svg, "service.yaml:6");
    assert_omits(svg, "untouched");
    assert_omits(svg, "scope");
}

static void test_mermaid_layout(void **state) {
    Scene *scene = *state;
    add_chain(scene, 1);
    assert_string_equal(
        mermaid_source(&scene->arena, &scene->result).data,
        "flowchart LR\n"
        "n0[\"<div><b>changed</b><br>containerPort<br><b>7070 → "
        "7171</b><br>cart/deployment.yaml:3</div>\"]:::c\n"
        "n1(\"<div><b>to edit</b><br>port<br><b>7070 → 7171</b><br>cart/service.yaml:4</div>\"):::e\n"
        "n2([\"<div><b>broken</b><br>kubernetes/<br>service-target-port</div>\"]):::b\n"
        "n0==>|leader|n2\n"
        "n2==>|follower|n1\n"
        "classDef c fill:#dfeeff,stroke:#0b57b8,stroke-width:3px,color:#000\n"
        "classDef e fill:#dff7e4,stroke:#14702f,stroke-width:2px,color:#000\n"
        "classDef b fill:#fff1d6,stroke:#9a4f00,color:#000\n");
}

static void test_mermaid_folds_until_it_fits(void **state) {
    Scene *scene = *state;
    add_chain(scene, 5000);
    const Str source = mermaid_source(&scene->arena, &scene->result);
    assert_in_range(source.length, MERMAID_MOST_BYTES - 300, MERMAID_MOST_BYTES);
    size_t hidden = 5000;
    for (Str rest = source, line; str_next(&rest, '\n', &line);) {
        hidden -= str_contains(line, STR("<b>to edit</b>"));
    }
    assert_true(str_contains(source, str_format(&scene->arena, "<b>and %zu more</b>", hidden)));
}

static void test_mermaid_keeps_text_as_text(void **state) {
    const Str cases[][2] = {
        {STR("\"]; `a` <i>&lt; #35;"), STR("#34;#93;#59; #96;a#96; #60;i#62;#38;lt#59; #35;35#59;")},
        {STR("*a* _b_ ~~c~~ $$x$$"),
         STR("#42;a#42; _b_ #126;#126;c#126;#126; #36;#8288;#36;x#36;#8288;#36;")},
        {STR("%%{init}%% a\nb fa:fa-car"),
         STR("#37;#37;#123;init#125;#37;#37; a#92;#8288;nb fa#58;#8288;fa-car")},
        {STR("http://a.example www.b.example"), STR("http#58;//a.example www.b.example")},
        {STR("direction TB"), STR("direction#32;TB")},
        {STR("1. é ﬂ°°60¶ß"), STR("<div>1. é ﬂ#8288;°°60¶#8288;ß")},
    };
    Scene *scene = *state;
    add_rename(scene, 1);
    value_at(scene, 1)->state = VALUE_UNTOUCHED;
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        value_at(scene, 1)->change.label = cases[i][0];
        const Str source = mermaid_source(&scene->arena, &scene->result);
        keep(scene, str_format(&scene->arena, "markup-%zu", i).data, "mmd", source);
        assert_true(str_contains(source, cases[i][1]));
    }
}

static void test_long_chain_is_cut(void **state) {
    Scene *scene = *state;
    add_chain(scene, 5000);
    const Outline outline = outline_of(&scene->arena, &scene->result.graph, OUTLINE_MOST_NODES);
    assert_int_equal(outline.nodes[10].folded.values[LOOK_EDITED], 4990);
    assert_shows(draw(scene, "long-chain"), ">and 4990 more<");
}

static void test_overlapping_scopes(void **state) {
    add_overlap(*state);
    const Str svg = draw(*state, "overlap");
    assert_shows(svg, "group 0: solved along bonded paths");
    assert_shows(svg, "scope 2 of 2");
    assert_shows(svg, "intersect");
}

static void test_rejection(void **state) {
    Scene *scene = *state;
    scene->result.verdict = VERDICT_REJECTED;
    const size_t scope = add_scope(scene, add_group(scene, VERDICT_REJECTED, METHOD_WHOLE));
    const size_t desired = add_value(scene, NO_INDEX, "rooms.yaml", "desired", "24", "20");
    const size_t window = add_value(scene, NO_INDEX, "windows.yaml", "open", "false", "true");
    const size_t status = add_value(scene, scope, "cooling.yaml", "status", "stopped", NULL);
    add_rule(scene, scope, "C1", desired, status, EDGE_FOLLOWER);
    add_rule(scene, scope, "C2", status, window, EDGE_PEER);
    value_at(scene, desired)->in_conflict = value_at(scene, window)->in_conflict = true;
    rule_at(scene, 0)->in_conflict = rule_at(scene, 1)->in_conflict = true;
    const Str svg = draw(scene, "rejection");
    assert_shows(svg, "Rejected");
    assert_shows(svg, "changed, in conflict");
    assert_shows(svg, "no repair");
    assert_omits(svg, "suggested edit");
    assert_omits(svg, "the chosen path");
}

static void test_rename_keeps_a_rare_rule(void **state) {
    add_rename(*state, 199);
    add_reference(*state, 0, "kubernetes/volume");
    const Str svg = draw(*state, "rename");
    assert_shows(svg, ">and 195 more<");
    assert_shows(svg, ">195 to edit<");
    assert_shows(svg, ">volume<");
}

static void test_conflict_outranks_edits(void **state) {
    Scene *scene = *state;
    add_rename(scene, 5000);
    value_at(scene, 4000)->in_conflict = true;
    const Str svg = draw(scene, "wide-rename");
    assert_shows(svg, "deployment.yaml:4003<");
    assert_shows(svg, ">and 4995 more<");
}

static void test_one_too_many_is_not_folded(void **state) {
    add_rename(*state, 6);
    assert_omits(draw(*state, "six"), " more<");
}

static void test_edits_outrank_untouched_values(void **state) {
    Scene *scene = *state;
    const size_t scope = add_scope(scene, add_group(scene, VERDICT_ADJUSTABLE, METHOD_WHOLE));
    const size_t quota = add_value(scene, NO_INDEX, "quota.yaml", "pods", "900", "880");
    add_rule(scene, scope, "quota", quota, add_value(scene, scope, "apps.yaml", "replicas", "2", NULL),
             EDGE_FOLLOWER);
    rule_at(scene, 0)->on_path = true;
    for (size_t i = 1; i < 400; i++) {
        const bool edited = i % 150 == 0;
        add_edge(scene, add_value(scene, scope, "apps.yaml", "replicas", "12", edited ? "2" : NULL), 0,
                 EDGE_FOLLOWER);
    }
    const Str svg = draw(scene, "quota");
    assert_shows(svg, "apps.yaml:154<");
    assert_shows(svg, "apps.yaml:304<");
    assert_shows(svg, ">397 untouched<");
}

static void test_independent_groups(void **state) {
    for (size_t i = 0; i < 1000; i++) {
        add_rename(*state, 1);
    }
    const Str svg = draw(*state, "groups");
    assert_shows(svg, ">995 changed<");
    assert_shows(svg, ">995 to edit<");
}

static void test_folding_keeps_both_causes_of_an_intersect(void **state) {
    Scene *scene = *state;
    for (size_t i = 0; i < 100; i++) {
        add_overlap(scene);
    }
    const Outline outline = outline_of(&scene->arena, &scene->result.graph, OUTLINE_MOST_NODES);
    assert_true(outline.nodes[4].shown);
    for (size_t first = 0; first < scene->result.graph.values.count; first += 5) {
        if (outline.nodes[first + 4].shown) {
            assert_true(outline.nodes[first].shown && outline.nodes[first + 1].shown);
        }
    }
}

static void test_violation_without_a_change(void **state) {
    Scene *scene = *state;
    scene->result.verdict = VERDICT_REJECTED;
    const size_t request = add_value(scene, NO_INDEX, "pod.yaml", "request", "2", NULL);
    const size_t limit = add_value(scene, NO_INDEX, "pod.yaml", "limit", "1", NULL);
    add_rule(scene, add_scope(scene, NO_INDEX), "fits", request, limit, EDGE_FOLLOWER);
    rule_at(scene, 0)->violated = true;
    const Str svg = draw(scene, "all");
    assert_shows(svg, ">broken<");
    assert_shows(svg, ">limit<");
}

static void test_empty_graph_shows_the_verdict(void **state) {
    Scene *scene = *state;
    scene->result.verdict = VERDICT_CONSISTENT;
    assert_shows(draw(scene, "consistent"), "nothing has to follow");
    scene->result.verdict = VERDICT_UNDECIDED;
    assert_shows(draw(scene, "undecided"), "time ran out");
}

static void test_impact(void **state) {
    Scene *scene = *state;
    add_chain(scene, 2);
    scene->result.verdict = VERDICT_CONSISTENT;
    VEC_PUSH(&scene->arena, &scene->result.impact, (ImpactRow){0});
    VEC_EACH (value, &scene->result.graph.values) {
        value->change.new_value = value->change.old_value;
        value->scope = NO_INDEX;
        value->on_path = false;
    }
    VEC_EACH (rule, &scene->result.graph.constraints) {
        *rule = (GraphConstraint){.rule = rule->rule, .scope = NO_INDEX};
    }
    const Str svg = draw(scene, "impact");
    assert_shows(svg, "Impact: 2 values may have to follow");
    assert_shows(svg, "the value asked about");
    assert_omits(svg, "→");
    assert_omits(svg, "scope");
}

static void test_text_stays_text(void **state) {
    const Str cases[][2] = {
        {STR("\"a\" \\N \\G \\\\ \\"), STR(">&quot;a&quot; \\N \\G \\\\ \\<")},
        {STR("&amp; &#1; &x; <b>]]>"), STR(">&amp;amp; &amp;#1; &amp;x; &lt;b&gt;]]&gt;<")},
        {STR("a\nb\0c\x1b[31m"), STR(">a\\nb\\x00c\\x1b[31m<")},
        {STR("\xef\xbf\xbf é \xf0\x9f\x98\x80"), STR(">\\uffff é \xf0\x9f\x98\x80<")},
        {STR("a\xff\xc3"), STR(">a\\xff\\xc3<")},
        {STR(""), STR(">“”<")},
        {STR(" "), STR(">“ ”<")},
    };
    Scene *scene = *state;
    add_rename(scene, 1);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const Str text = cases[i][0];
        const RuleInfo rule = {text, text};
        value_at(scene, 1)->change = (ValueChange){{.file = text}, text, text, text};
        rule_at(scene, 0)->rule = &rule;
        const Str svg = draw(scene, str_format(&scene->arena, "text-%zu", i).data);
        assert_true(str_contains(svg, cases[i][1]));
    }
}

static void test_reason_is_given_once(void **state) {
    Scene *scene = *state;
    const RuleInfo rule = {
        STR("kubernetes/config-map"),
        STR("A pod that refers to a ConfigMap which does not exist is accepted by the cluster, "
            "but its containers never start.")};
    add_rename(scene, 2);
    rule_at(scene, 0)->rule = rule_at(scene, 1)->rule = &rule;
    const Str svg = draw(scene, "reason");
    const size_t first = str_find(svg, STR("A pod that"), 0);
    assert_int_not_equal(first, STR_NOT_FOUND);
    assert_omits(str_skip(svg, first + 1), "A pod that");
    assert_shows(svg, "containers never start.<");
}

static void test_long_values_show_where_they_differ(void **state) {
    Scene *scene = *state;
    Buf filler = {.arena = &scene->arena};
    buf_repeat(&filler, 'x', 100000);
    const Str text = buf_str(&filler);
    add_rename(scene, 2);
    value_at(scene, 0)->change = (ValueChange){
        {.file = str_concat(&scene->arena, text, STR("/end.yaml")), .line = 7, .in_base = true},
        text,
        str_concat(&scene->arena, text, STR(":7070")),
        str_concat(&scene->arena, text, STR(":7171")),
    };
    value_at(scene, 1)->change.old_value = STR_NONE;
    value_at(scene, 2)->change.new_value = STR_NONE;
    const Str svg = draw(scene, "long");
    assert_shows(svg, "x:7070<");
    assert_shows(svg, "x:7171<");
    assert_shows(svg, "/end.yaml:7 (in the base)<");
    assert_shows(svg, "(absent) → ");
    assert_shows(svg, " → (removed)");
}

/* Each drawing leaves the heap in another state, which must not reorder the clusters. */
static void test_output_is_repeatable(void **state) {
    Scene *scene = *state;
    add_rename(scene, 3);
    add_overlap(scene);
    ReportWriter *const writers[] = {report_dot, report_svg, report_png};
    for (size_t i = 0; i < COUNT_OF(writers); i++) {
        const Str first = write_quietly(scene, writers[i]);
        for (size_t round = 0; round < 3; round++) {
            assert_true(str_equal(first, write_quietly(scene, writers[i])));
        }
    }
}

static void test_missing_plugin_is_an_error(void **state) {
    Scene *scene = *state;
    Buf out = {.arena = &scene->arena};
    Error error = {0};
    assert_false(graphviz_write(&scene->result, "tapestry", &out, &error));
    assert_non_null(strstr(error.message, "could not draw the diagram as tapestry"));
    assert_int_equal(out.length, 0);
}

/* Ranked cluster by cluster, about half of such graphs make gvFreeLayout corrupt the heap. */
static void test_tangled_graphs_are_drawn(void **state) {
    Scene *scene = *state;
    for (uint64_t seed = 0; seed < 30; seed++) {
        scene->result = (Result){.verdict = VERDICT_ADJUSTABLE};
        add_tangle(scene, seed);
        const Str svg = write_quietly(scene, report_svg);
        assert_shows(svg, ">rule<");
        assert_true(str_ends(svg, STR("</svg>\n")));
    }
}

static bool die_by_signal(void *context, Buf *out, Error *error) {
    (void)error;
    buf_text(out, "half a picture");
    return raise(*(const int *)context) == 0;
}

static bool hang(void *context, Buf *out, Error *error) {
    (void)context, (void)out, (void)error;
    return pause() == 0;
}

static bool give_up(void *context, Buf *out, Error *error) {
    (void)context, (void)out, (void)error;
    _exit(0);
}

static void assert_job_fails(Scene *scene, IsolatedJob job, const char *message) {
    Buf out = {.arena = &scene->arena};
    Error error = {0};
    assert_false(isolated_run(&job, &out, &error));
    assert_true(str_starts(str_from(error.message), str_from(message)));
    assert_int_equal(out.length, 0);
}

static void test_broken_layout_is_only_an_error(void **state) {
    int fatal = SIGKILL; /* leaves no core file */
    assert_job_fails(*state, (IsolatedJob){"layout", 10, die_by_signal, &fatal}, "layout crashed: ");
    assert_job_fails(*state, (IsolatedJob){"layout", 1, hang, NULL}, "layout did not finish within 1 s");
    assert_job_fails(*state, (IsolatedJob){"layout", 10, give_up, NULL}, "layout stopped before");
}

#define SCENE_TEST(test) cmocka_unit_test_setup_teardown(test, open_scene, close_scene)

int main(void) {
    const struct CMUnitTest tests[] = {
        SCENE_TEST(test_safe_house),
        SCENE_TEST(test_short_chain_is_whole),
        SCENE_TEST(test_long_chain_is_cut),
        SCENE_TEST(test_mermaid_layout),
        SCENE_TEST(test_mermaid_folds_until_it_fits),
        SCENE_TEST(test_mermaid_keeps_text_as_text),
        SCENE_TEST(test_overlapping_scopes),
        SCENE_TEST(test_rejection),
        SCENE_TEST(test_rename_keeps_a_rare_rule),
        SCENE_TEST(test_conflict_outranks_edits),
        SCENE_TEST(test_one_too_many_is_not_folded),
        SCENE_TEST(test_edits_outrank_untouched_values),
        SCENE_TEST(test_independent_groups),
        SCENE_TEST(test_folding_keeps_both_causes_of_an_intersect),
        SCENE_TEST(test_violation_without_a_change),
        SCENE_TEST(test_empty_graph_shows_the_verdict),
        SCENE_TEST(test_impact),
        SCENE_TEST(test_text_stays_text),
        SCENE_TEST(test_reason_is_given_once),
        SCENE_TEST(test_long_values_show_where_they_differ),
        SCENE_TEST(test_output_is_repeatable),
        SCENE_TEST(test_missing_plugin_is_an_error),
        SCENE_TEST(test_tangled_graphs_are_drawn),
        SCENE_TEST(test_broken_layout_is_only_an_error),
    };
    return cmocka_run_group_tests_name("diagram", tests, NULL, NULL);
}
