/* For random invariants and random values, Z3 and the plain evaluator agree on whether an instance holds. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "adjust/session.h"
#include "tests/unit/workbench.h"
#include "validate/footprint.h"
#include "validate/judge.h"

enum { SEEDS = 400, TRIES = 6, DEPTH = 4 };

/* In a form, each capital after "%" stands for an expression: Boolean, Integer, Real, String, Entity, or a
 * collection of entities (C), integers (N) or strings (T). The forms before the first that nests are the
 * leaves. */
typedef struct Grammar {
    char sort;
    const char *forms[40];
} Grammar;

static const Grammar GRAMMARS[] = {
    {'B',
     {"true",
      "self.flag",
      "self.other.flag",
      "%E.flag",
      "(not %B)",
      "(%B and %B)",
      "(%B or %B)",
      "(%B xor %B)",
      "(%B implies %B)",
      "(%B = %B)",
      "(%I < %I)",
      "(%I <= %R)",
      "(%R > %R)",
      "(%I >= %I)",
      "(%I = %I)",
      "(%R <> %I)",
      "(%S = %S)",
      "(%S < %S)",
      "(%E = %E)",
      "(%I = null)",
      "%S.oclIsUndefined()",
      "%S.startsWith(%S)",
      "%S.endsWith(%S)",
      "%S.matches('a.*')",
      "%C->forAll(e | e.flag or %B)",
      "%C->exists(e | e.count > %I)",
      "%C->one(e | e.mode = %S)",
      "%C->isUnique(e | e.count)",
      "%T->isUnique(t | t)",
      "%N->includes(%I)",
      "%T->excludes(%S)",
      "%N->includesAll(%N)",
      "%C->includes(%E)",
      "%N->isEmpty()",
      "%C->notEmpty()",
      "if %B then %B else %B endif",
      "(let n = %I in n * 2 > n + %I)"}},
    {'I',
     {"0",
      "2",
      "self.count",
      "self.other.count",
      "%E.count",
      "(%I + %I)",
      "(%I - %I)",
      "(%I * %I)",
      "(%I div %I)",
      "(%I mod %I)",
      "(- %I)",
      "%I.abs()",
      "%I.min(%I)",
      "%I.max(%I)",
      "%S.size()",
      "%S.indexOf(%S)",
      "%E.count@pre",
      "%C->size()",
      "%N->size()",
      "%N->sum()",
      "%N->min()",
      "%N->max()",
      "if %B then %I else %I endif"}},
    {'R',
     {"0.5", "self.share", "%E.share", "(%R + %I)", "(%R * %I)", "(%I / %I)", "(%R / 4)", "%R.max(%R)",
      "%C.share->sum()", "if %B then %R else %I endif"}},
    {'S',
     {"'a'", "'ab'", "self.mode", "%E.mode", "%S.concat(%S)", "%E.mode@pre", "%S.toUpperCase()",
      "%S.substring(%I, %I)", "%S.substring(1, %I)", "%S.replaceAll('b', %S)",
      "if %B then %S else %S endif"}},
    {'E', {"self", "self.other", "%E.other", "if %B then %E else %E endif"}},
    {'C',
     {"Node.allInstances()", "self.others", "%E.others", "%C.others", "%C.others@pre", "%C.other",
      "%C->select(e | e.flag)", "%C->reject(e | e.count < %I)", "Set{%E, %E}", "%C->asSet()",
      "if %B then %C else %C endif"}},
    {'N',
     {"Sequence{1, 2}", "%C.count", "Set{%I, %I, %I}", "Sequence{%N, %I}", "%C->collect(e | e.count + %I)",
      "%N->select(n | n > %I)", "%C->collect(e | e.others.count)"}},
    {'T', {"Set{'a', 'b'}", "%C.mode", "Set{%S, %S}"}},
};

static void write_expression(Buf *out, Dice *dice, char sort, int depth) {
    const Grammar *grammar = GRAMMARS;
    while (grammar->sort != sort) {
        grammar++;
    }
    unsigned count = 0;
    while (grammar->forms[count] && (depth > 0 || !strchr(grammar->forms[count], '%'))) {
        count++;
    }
    for (const char *form = grammar->forms[roll(dice, count)]; *form; form++) {
        if (*form == '%') {
            write_expression(out, dice, *++form, depth - 1);
        } else {
            buf_char(out, *form);
        }
    }
}

/* Some attributes are absent and one link dangles, so that undefined values take part. */
static const char NODES[] = "--- {name: n0, next: n1, count: 1, share: 0.5, flag: true, mode: a}\n"
                            "--- {name: n1, next: n2, count: 0, share: 1.5, flag: false, mode: b}\n"
                            "--- {name: n2, next: gone, flag: true, share: 0.0}\n"
                            "--- {name: n3, next: n0, count: -2, mode: ab}\n";

static Model *model_with(Arena *arena, Str invariant) {
    const Str rules = str_format(arena,
                                 "packs: []\ntypes:\n  Node:\n    where: self.next <> null\n    key: name\n"
                                 "    attributes: {name: {}, next: {}, count: {type: integer}, share: {type: "
                                 "real}, flag: {type: boolean}, mode: {values: [a, b, ab]}}\n"
                                 "links: {next: {from: Node, to: Node, match: {next: name}, as: other, "
                                 "inverse: others, check: false}}\n"
                                 "constraints: {random: {context: Node, inv: \"%s\"}}\n",
                                 invariant.data);
    TextFiles files = {0};
    add_text_file(arena, &files, ".knockon.yaml", rules);
    add_text_file(arena, &files, "nodes.yaml", str_from(NODES));
    Error *error = ARENA_NEW(arena, Error);
    Model *model = workbench_model(arena, &files, &files, error);
    assert_string_equal(error->message, "");
    return model;
}

/* Gives the variable a random value, or leaves it, in the overlay and in the term that it returns. */
static Z3_ast pin(Session *session, Dice *dice, const Variable *variable, Overlay *overlay) {
    static const char *const TEXTS[][4] = {[SORT_BOOLEAN] = {"true", "false", "true", "false"},
                                           [SORT_INTEGER] = {"-3", "0", "2", "7"},
                                           [SORT_REAL] = {"-0.5", "0", "1", "2.5"},
                                           [SORT_STRING] = {"a", "b", "ab", "a"}};
    const Terms *terms = session->terms;
    const Str text = str_from(TEXTS[variable->sort][roll(dice, 4)]);
    const Value value = value_parse(text, variable->sort);
    if (roll(dice, 3) == 0 || value_equal(value, variable->old)) {
        return term_not(terms, variable->changed);
    }
    overlay_set(&session->arena, overlay, variable->cell, text);
    int64_t position = 0;
    while (variable->sort == SORT_STRING && !str_equal(variable->choices.items[position], text)) {
        position++;
    }
    Z3_ast wanted = variable->sort == SORT_BOOLEAN  ? term_boolean(terms, value.boolean)
                    : variable->sort == SORT_STRING ? term_integer(terms, position)
                                                    : term_number(terms, value.number, terms->real);
    return term_and(terms, variable->changed, term_equal(terms, variable->term, wanted));
}

static void compare_on_random_values(Session *session, Dice *dice, const Instance *instance,
                                     size_t *outcomes) {
    for (int i = 0; i < TRIES; i++) {
        Overlay overlay = {0};
        Z3_ast pins = session->terms->yes;
        for (size_t j = 0; j < session->group->cells.count; j++) {
            pins = term_and(session->terms, pins, pin(session, dice, &session->variables[j], &overlay));
        }
        const bool holds = instance_holds(session->problem->validation, instance, &overlay);
        if (session_check(session, &session->switches, pins) != (holds ? ANSWER_YES : ANSWER_NO)) {
            fail_msg("the evaluator alone says %d for %.*s", holds,
                     STR_ARG(instance->rule->constraint->invariant->text));
        }
        outcomes[holds]++;
    }
}

static void compare_in_session(Solver *solver, const Problem *problem, const Group *group, Dice *dice,
                               size_t *outcomes) {
    Session session;
    assert_true(session_open(&session, solver, problem, group));
    compare_on_random_values(&session, dice, problem->constraints.items[0], outcomes);
    session_close(&session);
}

static void compare_invariant(Arena *arena, Solver *solver, Dice *dice, Str invariant, size_t *outcomes) {
    Model *model = model_with(arena, invariant);
    const Rule *rule = rules_find(arena, model->rules, STR("random"), NULL);
    Problem problem = {.validation = validate(model, COVER_NOTHING)};
    Instance *instance = validation_instances(problem.validation, rule,
                                              model_entities(model, rule->context)->items[roll(dice, 4)])
                             .items[0];
    instance_find_footprint(problem.validation, instance);
    Group group = {0};
    VEC_PUSH(arena, &group.constraints, problem_add_constraint(&problem, instance));
    VEC_EACH (use, &instance->uses) {
        VEC_PUSH(arena, &group.cells, problem_add_cell(&problem, use));
    }
    // An instance that fails as it stands is compared twice: with its old faults excused, and without.
    if (instance->standing != STANDING_HOLDS) {
        compare_in_session(solver, &problem, &group, dice, outcomes);
    }
    instance->standing = STANDING_HOLDS;
    compare_in_session(solver, &problem, &group, dice, outcomes);
}

static void the_encoding_agrees_with_the_evaluator(void **state) {
    (void)state;
    Solver solver = {.deadline = solver_now() + 3600};
    size_t outcomes[2] = {0};
    for (uint64_t seed = 1; seed <= SEEDS; seed++) {
        Arena arena = {0};
        Dice dice = {seed};
        Buf invariant = {.arena = &arena};
        write_expression(&invariant, &dice, 'B', DEPTH);
        // An invariant and its negation both hold only when it is undefined, so together they tell all three
        // values apart.
        compare_invariant(&arena, &solver, &(Dice){seed}, buf_str(&invariant), outcomes);
        compare_invariant(&arena, &solver, &(Dice){seed}, str_format(&arena, "not (%s)", invariant.data),
                          outcomes);
        arena_free(&arena);
    }
    solver_close(&solver);
    assert_true(outcomes[false] > SEEDS && outcomes[true] > SEEDS);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(the_encoding_agrees_with_the_evaluator)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
