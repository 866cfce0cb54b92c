/* What the solver works out on its way, where a weaker result would only cost time or words. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "adjust/budget.h"
#include "adjust/minimize.h"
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

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(two_factors_of_one_term_do_not_save_twice),
                                       cmocka_unit_test(a_conflict_names_only_the_rules_that_it_needs)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
