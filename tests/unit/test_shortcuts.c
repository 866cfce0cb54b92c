/* What the solver works out on its way, and what it claims when it is cut short. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "adjust/budget.h"
#include "adjust/minimize.h"
#include "adjust/solve.h"
#include "tests/unit/workbench.h"

static Plan *plan_for(Arena *arena, const char *rules, const char *before, const char *after) {
    TextFiles files[REVISIONS] = {0};
    for (Revision revision = BASE; revision < REVISIONS; revision++) {
        add_text_file(arena, &files[revision], ".knockon.yaml", str_from(rules));
        add_text_file(arena, &files[revision], "pool.yaml", str_from(revision == BASE ? before : after));
    }
    Error *error = ARENA_NEW(arena, Error);
    Model *model = workbench_model(arena, &files[BASE], &files[HEAD], error);
    assert_string_equal(error->message, "");
    Plan *plan = plan_new(validate(model, COVER_BUNDLE), STRATEGY_MINIMAL);
    assert_int_equal(plan->groups.count, 1);
    return plan;
}

/* Either factor of 10 * 10 saves 90 alone, but both together only 99. */
static void two_factors_of_one_term_do_not_save_twice(void **state) {
    (void)state;
    static const char RULES[] =
        "packs: []\n"
        "types:\n"
        "  Pool: {where: self.cap <> null, attributes: {cap: {type: integer}}}\n"
        "  Item: {in: Pool, at: 'items[]', attributes: {copies: &n {type: integer, min: 1}, size: *n}}\n"
        "constraints:\n"
        "  fits: {context: Pool, inv: 'self.nested(Item)->collect(copies * size)->sum() <= self.cap',\n"
        "         leaders: [self], followers: [self.nested(Item)]}\n";
    Arena arena = {0};
    const Plan *plan =
        plan_for(&arena, RULES, "{cap: 120, items: [{copies: 10, size: 10}, {copies: 1, size: 20}]}",
                 "{cap: 5, items: [{copies: 10, size: 10}, {copies: 1, size: 20}]}");
    const Members members = group_members(&plan->problem, &plan->groups.items[0].group);
    assert_int_equal(budget_bound(&members).least_edits, 3);
    arena_free(&arena);
}

/* Z3 comes to the conflict by way of `first`, but `fits` and `second` conflict without it. */
static void a_conflict_names_only_the_rules_that_it_needs(void **state) {
    (void)state;
    static const char RULES[] =
        "packs: []\n"
        "types:\n"
        "  Pool: {where: self.cap <> null, attributes: {cap: {type: integer}, a: &flag {type: boolean}, b: "
        "*flag}}\n"
        "constraints:\n"
        "  fits: {context: Pool, inv: cap > 5 or (a xor b), leaders: [cap], followers: [a, b]}\n"
        "  first: {context: Pool, inv: a}\n"
        "  second: {context: Pool, inv: a = b}\n";
    Arena arena = {0};
    Plan *plan = plan_for(&arena, RULES, "{cap: 9, a: true, b: true}", "{cap: 1, a: true, b: true}");
    GroupPlan *group = &plan->groups.items[0];
    Solver solver = {.deadline = solver_now() + 3600};
    Session session;
    assert_true(session_open(&session, &solver, &plan->problem, &group->group));
    assert_int_equal(session_solve(&session, &group->group.constraints, &group->group.cells), ANSWER_NO);
    explain_conflict(&session, group);
    assert_int_equal(group->conflict.count, 2);
    session_close(&session);
    solver_close(&solver);
    arena_free(&arena);
}

/* Lets time run out after each question to Z3 in turn. One edit would do, so no more may be called minimal.
 */
static void assert_haste_proves_nothing(const char *rules, const char *before, const char *after) {
    enum { MOST_QUESTIONS = 100 };
    Solver solver = {0};
    size_t with_too_many_edits = 0;
    size_t edits = 0;
    for (size_t questions = 1; questions <= MOST_QUESTIONS && edits != 1; questions++) {
        Arena arena = {0};
        Plan *plan = plan_for(&arena, rules, before, after);
        solver.most_questions = solver.questions + questions;
        assert_true(plan_solve_with(plan, &(AdjustOptions){.timeout = 3600}, &solver));
        edits = plan->groups.items[0].repairs.count;
        if (edits > 1) {
            assert_false(plan->groups.items[0].is_minimal);
            with_too_many_edits++;
        }
        arena_free(&arena);
    }
    solver_close(&solver);
    assert_int_equal(edits, 1);
    assert_int_not_equal(with_too_many_edits, 0);
}

/* Whole numbers take two edits, and a = 1.5 takes one. */
static void a_proof_among_whole_numbers_says_nothing_of_the_others(void **state) {
    (void)state;
    static const char RULES[] =
        "packs: []\n"
        "types:\n"
        "  Pool: {where: self.cap <> null, attributes: {cap: &n {type: real}, a: *n, b: *n}}\n"
        "constraints:\n"
        "  fits: {context: Pool, inv: 2 * a + 3 * b = cap, leaders: cap, followers: [a, b]}\n";
    assert_haste_proves_nothing(RULES, "{cap: 5, a: 1, b: 1}", "{cap: 6, a: 1, b: 1}");
}

/* The shortcut frees only the copies of "big", which may not change. One edit of its size is enough. */
static void a_proof_among_the_best_savers_says_nothing_of_the_others(void **state) {
    (void)state;
    static const char RULES[] =
        "packs: []\n"
        "types:\n"
        "  Pool: {where: self.cap <> null, attributes: {cap: {type: integer}}}\n"
        "  Item: {in: Pool, at: 'items[]', attributes: {copies: {type: integer, min: 1},\n"
        "         size: {type: integer, min: 4}, quorum: {type: integer, fixed: true}}}\n"
        "constraints:\n"
        "  fits: {context: Pool, inv: 'self.nested(Item)->collect(copies * size)->sum() <= self.cap',\n"
        "         leaders: [self], followers: [self.nested(Item)]}\n"
        "  quorum: {context: Item, inv: copies >= quorum}\n";
    static const char ITEMS[] = "items: [{copies: 10, size: 10, quorum: 10}, {copies: 2, size: 5},\n"
                                "  {copies: 2, size: 5}, {copies: 2, size: 5}, {copies: 2, size: 5},\n"
                                "  {copies: 2, size: 5}, {copies: 2, size: 5}]\n";
    Arena arena = {0};
    assert_haste_proves_nothing(RULES, str_format(&arena, "cap: 160\n%s", ITEMS).data,
                                str_format(&arena, "cap: 140\n%s", ITEMS).data);
    arena_free(&arena);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(two_factors_of_one_term_do_not_save_twice),
        cmocka_unit_test(a_conflict_names_only_the_rules_that_it_needs),
        cmocka_unit_test(a_proof_among_whole_numbers_says_nothing_of_the_others),
        cmocka_unit_test(a_proof_among_the_best_savers_says_nothing_of_the_others)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
