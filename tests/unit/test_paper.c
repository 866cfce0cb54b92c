/* The scopes, paths and groups that the paper gives for its figures 5 to 8. En is cell n, and Cn is
 * constraint n. Where the text leaves an edge open, the figure is completed in the simplest way that fits it.
 */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include <stdlib.h>

#include "adjust/methods.h"

/* Each row is "C: leaders > followers" or "C: = peers". Infringing cells are frozen, so they are left out. */
static RoleGraph graph_of(Arena *arena, const char *text) {
    RoleGraph graph = {0};
    size_t constraint = 0;
    Role role = ROLE_LEADER;
    for (char *next = NULL; *text; text = next ? next : text + 1, next = NULL) {
        if (*text == 'C') {
            constraint = strtoul(text + 1, &next, 10);
            role = ROLE_LEADER;
        } else if (*text == 'E') {
            role_graph_connect(arena, &graph, strtoul(text + 1, &next, 10), constraint, role);
        } else if (*text == '>' || *text == '=') {
            role = *text == '>' ? ROLE_FOLLOWER : ROLE_PEER;
        }
    }
    return graph;
}

static int compare_indexes(const void *left, const void *right) {
    return ORDER_OF(*(const size_t *)left, *(const size_t *)right);
}

static const char *spell(Arena *arena, char letter, const Indexes *indexes, bool sorted) {
    Indexes copy = {0};
    Buf text = {.arena = arena};
    VEC_EACH (index, indexes) {
        VEC_PUSH(arena, &copy, *index);
    }
    if (sorted) {
        VEC_SORT(&copy, compare_indexes);
    }
    VEC_EACH (index, &copy) {
        buf_format(&text, "%s%c%zu", text.length ? " " : "", letter, *index);
    }
    return buf_str(&text).data;
}

static const char *all_paths(Arena *arena, const RoleGraph *graph, const PropagationScope *scope) {
    Buf text = {.arena = arena};
    PathCollection paths = path_collection(arena, graph, scope);
    for (Indexes path; next_path(&paths, &path);) {
        buf_format(&text, "{%s}", spell(arena, 'E', &path, false));
    }
    return buf_str(&text).data;
}

/* A solver that reads its answers from a script, and writes down what it was asked. */
typedef struct Script {
    const char *answers;
    Buf log;
} Script;

static Answer answer_from_script(void *context, const Indexes *constraints, const Indexes *cells) {
    Script *script = context;
    Arena *arena = script->log.arena;
    buf_format(&script->log, "%s / %s; ", spell(arena, 'C', constraints, true),
               spell(arena, 'E', cells, true));
    assert_int_not_equal(*script->answers, '\0');
    return *script->answers++ == 'y' ? ANSWER_YES : ANSWER_NO;
}

static const char FIGURE_5[] =
    "C1: > E4 E5 E6; C2: E4 > E7; C3: E4 > E8; C4: = E5 E9; C5: E6 > E10; C7: E10 > E11; C6: > E7";
static const char FIGURE_6[] =
    "C1: > E2 E6; C2: E2 > E3; C3: E3 > E4; C4: E6 > E7; C5: E7 > E8; C6: E8 > E9; C7: E9 > E10;"
    "C8: > E11; C9: E11 > E10";

static void figure_5_has_four_paths_shortest_first(void **state) {
    Arena *arena = *state;
    RoleGraph graph = graph_of(arena, FIGURE_5);
    const PropagationScope scope = propagation_scope(arena, &graph, 1);
    assert_string_equal(spell(arena, 'E', &scope.cells, true), "E4 E5 E6 E7 E8 E9 E10 E11");
    assert_string_equal(spell(arena, 'C', &scope.constraints, true), "C1 C2 C3 C4 C5 C6 C7");
    assert_string_equal(all_paths(arena, &graph, &scope), "{E4 E7}{E4 E8}{E5 E9}{E6 E10 E11}");
}

static void a_scope_stops_at_the_leaders_of_its_cells(void **state) {
    Arena *arena = *state;
    RoleGraph graph = graph_of(arena, "C1: > E1; C2: E2 > E1 E3; C3: E1 > E4; C4: E4 > E1");
    const PropagationScope scope = propagation_scope(arena, &graph, 1);
    assert_string_equal(spell(arena, 'E', &scope.cells, true), "E1 E4");
    assert_string_equal(all_paths(arena, &graph, &scope), "{E1 E4}");
}

static GroupSet groups_of(Arena *arena, RoleGraph *graph, const size_t *violated, size_t count) {
    PropagationScope *scopes = ARENA_ARRAY(arena, PropagationScope, count);
    for (size_t i = 0; i < count; i++) {
        scopes[i] = propagation_scope(arena, graph, violated[i]);
    }
    return group_overlapping_scopes(arena, graph, scopes, count);
}

static void figure_6_bonds_paths_b_and_x(void **state) {
    Arena *arena = *state;
    RoleGraph graph = graph_of(arena, FIGURE_6);
    const GroupSet groups = groups_of(arena, &graph, (size_t[]){1, 8}, 2);
    assert_int_equal(groups.count, 1);
    assert_string_equal(all_paths(arena, &graph, groups.items[0].scopes.items[0]),
                        "{E2 E3 E4}{E6 E7 E8 E9 E10}");
    assert_string_equal(all_paths(arena, &graph, groups.items[0].scopes.items[1]), "{E11 E10}");
    assert_string_equal(spell(arena, 'E', &groups.items[0].intersect, true), "E10");

    Script script = {"ny", {.arena = arena}};
    const Attempt attempt =
        solve_group(&(Solving){arena, &graph, answer_from_script, &script}, &groups.items[0]);
    assert_string_equal(script.log.data, "C1 C4 C5 C6 C7 C8 C9 / E6 E7 E8 E9 E10 E11; "
                                         "C1 C2 C3 C4 C5 C6 C7 C8 C9 / E2 E3 E4 E6 E7 E8 E9 E10 E11; ");
    assert_int_equal(attempt.technique, TECHNIQUE_WHOLE);
}

static void figure_7_merges_three_scopes_through_the_middle_one(void **state) {
    Arena *arena = *state;
    RoleGraph graph =
        graph_of(arena, "C1: > E5; C4: E5 > E30; C2: > E20 E21; C5: E20 > E30; C6: E21 > E22; C7: E22 > E23;"
                        "C3: > E40; C8: E40 > E22; C9: > E50");
    // The middle scope comes last, so that it has two groups to merge, as in lines 12 to 18 of Algorithm 1.
    const GroupSet groups = groups_of(arena, &graph, (size_t[]){1, 3, 9, 2}, 4);
    assert_int_equal(groups.count, 2);
    assert_int_equal(groups.items[0].scopes.count, 3);
    assert_string_equal(spell(arena, 'E', &groups.items[0].intersect, true), "E22 E23 E30");
    assert_string_equal(spell(arena, 'E', &groups.items[1].cells, true), "E50");
    assert_int_equal(groups.items[1].intersect.count, 0);
}

static void scopes_that_share_only_a_constraint_form_one_group(void **state) {
    Arena *arena = *state;
    RoleGraph graph = graph_of(arena, "C1: > E1; C2: > E2; C3: > E1 E2");
    const GroupSet groups = groups_of(arena, &graph, (size_t[]){1, 2}, 2);
    assert_int_equal(groups.count, 1);
    assert_string_equal(spell(arena, 'E', &groups.items[0].intersect, true), "E1 E2");
}

static void figure_8_relaxes_and_then_takes_the_next_cell(void **state) {
    Arena *arena = *state;
    RoleGraph graph = graph_of(arena, FIGURE_5);
    const GroupSet groups = groups_of(arena, &graph, (size_t[]){1}, 1);
    Script script = {"nyy", {.arena = arena}};
    const Attempt attempt =
        solve_group(&(Solving){arena, &graph, answer_from_script, &script}, &groups.items[0]);
    assert_string_equal(script.log.data, "C1 C2 C3 / E4; C1 / E4; C1 C2 C3 C6 / E4 E7; ");
    assert_int_equal(attempt.answer, ANSWER_YES);
    assert_int_equal(attempt.technique, TECHNIQUE_INCREMENTAL);
}

static void each_path_starts_afresh_after_an_unsolvable_one(void **state) {
    Arena *arena = *state;
    RoleGraph graph = graph_of(arena, FIGURE_5);
    const GroupSet groups = groups_of(arena, &graph, (size_t[]){1}, 1);
    Script script = {"nnnny", {.arena = arena}};
    solve_group(&(Solving){arena, &graph, answer_from_script, &script}, &groups.items[0]);
    assert_string_equal(script.log.data, "C1 C2 C3 / E4; C1 / E4; C1 C2 C3 / E4; C1 / E4; C1 C4 / E5; ");
}

static void exponentially_many_paths_are_cut_off(void **state) {
    enum { LAYERS = 40 };
    Arena *arena = *state;
    Buf text = {.arena = arena};
    buf_text(&text, "C0: > E0 E1;");
    for (int i = 1; i < LAYERS; i++) {
        buf_format(&text, "C%d: E%d E%d > E%d E%d;", i, 2 * i - 2, 2 * i - 1, 2 * i, 2 * i + 1);
    }
    RoleGraph graph = graph_of(arena, text.data);
    const PropagationScope scope = propagation_scope(arena, &graph, 0);
    PathCollection paths = path_collection(arena, &graph, &scope);
    size_t count = 0;
    for (Indexes path; next_path(&paths, &path);) {
        count++;
    }
    assert_int_equal(scope.cells.count, 2 * LAYERS);
    assert_in_range(count, 1, 1000);
}

int main(void) {
    Arena arena = {0};
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_prestate(figure_5_has_four_paths_shortest_first, &arena),
        cmocka_unit_test_prestate(a_scope_stops_at_the_leaders_of_its_cells, &arena),
        cmocka_unit_test_prestate(figure_6_bonds_paths_b_and_x, &arena),
        cmocka_unit_test_prestate(figure_7_merges_three_scopes_through_the_middle_one, &arena),
        cmocka_unit_test_prestate(scopes_that_share_only_a_constraint_form_one_group, &arena),
        cmocka_unit_test_prestate(figure_8_relaxes_and_then_takes_the_next_cell, &arena),
        cmocka_unit_test_prestate(each_path_starts_afresh_after_an_unsolvable_one, &arena),
        cmocka_unit_test_prestate(exponentially_many_paths_are_cut_off, &arena),
    };
    const int failures = cmocka_run_group_tests(tests, NULL, NULL);
    arena_free(&arena);
    return failures;
}
