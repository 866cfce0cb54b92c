/* The paper's three scenarios on fixtures/catalogue, with each method. Prints a JSON object for each case.
 * usage: evaluation COPIES, or evaluation z3 to do nothing but start Z3. */
#include <stdio.h>
#include <stdlib.h>

#include "adjust/session.h"
#include "adjust/solve.h"
#include "support/disk.h"
#include "support/limits.h"
#include "support/text.h"
#include "tests/unit/workbench.h"

/* OVERALL is Algorithm 4 as published. PAPER is `--strategy paper`, which goes on to the nearest values. */
typedef enum Approach { TOTAL_CHANGE, GROUP_BASED, OVERALL, PAPER, MINIMAL, APPROACHES } Approach;
typedef enum Scenario { SINGLE_SCOPE, SEVERAL_GROUPS, NOT_ADJUSTABLE, SCENARIOS } Scenario;

enum { REPEATS = 5, PATIENCE = 20, MOST_DRAWS = 100000 };

typedef struct Outcome {
    Answer answer;
    size_t edits;
    bool is_minimal;
    double seconds;
} Outcome;

typedef struct Bench {
    Solver solver;
    TextFiles base;
    unsigned copies;
    Dice dice;
} Bench;

static Str read_fixture(Arena *arena, const char *name) {
    Error error = {0};
    Str text = STR_NONE;
    if (!disk_read_named(arena, str_format(arena, "fixtures/catalogue/%s", name).data, LIMIT_FILE_BYTES,
                         &text, &error)) {
        (void)fprintf(stderr, "%s\n", error.message);
        exit(2);
    }
    return text;
}

static TextFiles catalogue_of(Arena *arena, unsigned copies) {
    const Str original = read_fixture(arena, "catalogue.yaml");
    TextFiles files = {0};
    for (unsigned copy = 0; copy < copies; copy++) {
        Buf text = {.arena = arena};
        Str rest = original;
        for (Str line; str_next(&rest, '\n', &line);) {
            const bool is_numbered = str_ends(line, STR(".0"));
            buf_add(&text, str_slice(line, 0, line.length - is_numbered));
            buf_add(&text, is_numbered ? str_format(arena, "%u\n", copy) : STR("\n"));
        }
        add_text_file(arena, &files, str_format(arena, "catalogue-%u.yaml", copy).data, buf_str(&text));
    }
    add_text_file(arena, &files, ".knockon.yaml", read_fixture(arena, ".knockon.yaml"));
    add_text_file(arena, &files, "redundancy.yaml", read_fixture(arena, "redundancy.yaml"));
    return files;
}

/* Makes one number from a third as large to four times as large. */
static Str change_a_number(Arena *arena, Dice *dice, Str text) {
    for (;;) {
        const size_t start = text_line_start(text, roll(dice, (unsigned)text.length));
        const Str line = text_line_at(text, start);
        const size_t colon = str_find(line, STR(": "), 0);
        const long old = colon == STR_NOT_FOUND ? 0 : strtol(line.data + colon + 2, NULL, 10);
        const long changed = old * (1 + (long)roll(dice, 12)) / 3;
        if (changed > 0 && changed != old) {
            return str_format(arena, "%.*s%ld%.*s", STR_ARG(str_slice(text, 0, start + colon + 2)), changed,
                              STR_ARG(str_skip(text, start + line.length)));
        }
    }
}

/* In the large model, a change of several values is spread over ten copies. */
static TextFiles random_change(Arena *arena, Bench *bench, Scenario scenario) {
    enum { COPIES_CHANGED = 10 };
    TextFiles head = workbench_patched(arena, &bench->base, &(Result){0});
    const unsigned changes =
        scenario == SINGLE_SCOPE ? 1 : (bench->copies > 1 ? COPIES_CHANGED : 2) + roll(&bench->dice, 4);
    for (unsigned i = 0; i < changes; i++) {
        TextFile *file = &head.items[roll(&bench->dice, bench->copies)];
        file->text = change_a_number(arena, &bench->dice, file->text);
    }
    return head;
}

/* Takes the first solution that Z3 finds. */
static void solve_plainly(Bench *bench, const Problem *problem, const Group *group, bool uses_paths,
                          Outcome *outcome) {
    Session session;
    const Solving solving = {problem->validation->arena, &problem->graph, session_solve, &session};
    outcome->answer = !session_open(&session, &bench->solver, problem, group) ? ANSWER_UNKNOWN
                      : uses_paths ? solve_group(&solving, group).answer
                                   : session_solve(&session, &group->constraints, &group->cells);
    outcome->edits += session.edit_count;
    session_close(&session);
}

static void add_without_roles(Problem *problem, Instance *instance) {
    const size_t known = problem->constraints.count;
    if (problem_add_constraint(problem, instance) < known) {
        return;
    }
    VEC_EACH (use, &instance->uses) {
        if (cell_is_editable(use->cell) && sort_is_number(use->field.attribute->member.type.sort)) {
            problem_add_cell(problem, use);
        }
    }
}

/* Everything that the change can reach through any constraint goes to the solver at once. */
static Outcome total_change(Bench *bench, Validation *validation) {
    Problem problem = {.validation = validation};
    Group group = {0};
    VEC_EACH (violation, &validation->violations) {
        add_without_roles(&problem, *violation);
    }
    for (size_t i = 0; i < problem.cells.count; i++) {
        const Instances readers = *cell_readers(validation, problem.cells.items[i].cell);
        VEC_EACH (reader, &readers) {
            add_without_roles(&problem, *reader);
        }
        VEC_PUSH(validation->arena, &group.cells, i);
    }
    for (size_t i = 0; i < problem.constraints.count; i++) {
        VEC_PUSH(validation->arena, &group.constraints, i);
    }
    Outcome outcome = {0};
    solve_plainly(bench, &problem, &group, false, &outcome);
    return outcome;
}

static Outcome group_by_group(Bench *bench, Validation *validation, bool uses_paths) {
    const Plan *plan = plan_new(validation, STRATEGY_PAPER);
    Outcome outcome = {.answer = ANSWER_YES};
    for (size_t i = 0; i < plan->groups.count && outcome.answer == ANSWER_YES; i++) {
        solve_plainly(bench, &plan->problem, &plan->groups.items[i].group, uses_paths, &outcome);
    }
    return outcome;
}

static Outcome with_strategy(Bench *bench, Validation *validation, Strategy strategy) {
    Plan *plan = plan_new(validation, strategy);
    plan_solve_with(plan, &(AdjustOptions){strategy, true, PATIENCE}, &bench->solver);
    Outcome outcome = {.answer = plan->stopped_at ? ANSWER_NO : ANSWER_YES, .is_minimal = true};
    VEC_EACH (group, &plan->groups) {
        outcome.edits += group->repairs.count;
        outcome.is_minimal &= group->is_minimal;
        outcome.answer = group->attempt.answer == ANSWER_UNKNOWN ? ANSWER_UNKNOWN : outcome.answer;
    }
    return outcome;
}

static Validation *validated(Arena *arena, const Bench *bench, const TextFiles *head) {
    Error *error = ARENA_NEW(arena, Error);
    Model *model = workbench_model(arena, &bench->base, head, error);
    Validation *validation = model ? validate(model, COVER_BUNDLE) : NULL;
    if (!validation) {
        (void)fprintf(stderr, "%s\n", error->message);
        exit(2);
    }
    return validation;
}

/* The clock runs from the validated change to the solution, with Z3 already started. */
static Outcome run_once(Bench *bench, const TextFiles *head, Approach approach) {
    Arena arena = {0};
    Validation *validation = validated(&arena, bench, head);
    const double start = solver_now();
    bench->solver.deadline = start + PATIENCE;
    Outcome outcome =
        approach == TOTAL_CHANGE ? total_change(bench, validation)
        : approach <= OVERALL
            ? group_by_group(bench, validation, approach == OVERALL)
            : with_strategy(bench, validation, approach == PAPER ? STRATEGY_PAPER : STRATEGY_MINIMAL);
    outcome.seconds = solver_now() - start;
    arena_free(&arena);
    return outcome;
}

static int compare_times(const void *left, const void *right) {
    return ORDER_OF(((const Outcome *)left)->seconds, ((const Outcome *)right)->seconds);
}

static Outcome median_run(Bench *bench, const TextFiles *head, Approach approach) {
    Outcome outcomes[REPEATS];
    size_t count = 0;
    do {
        outcomes[count++] = run_once(bench, head, approach);
    } while (count < REPEATS && outcomes[0].seconds < 1);
    qsort(outcomes, count, sizeof *outcomes, compare_times);
    return outcomes[count / 2];
}

/* As in the paper, a change of followers alone is turned away before adjustment, so it is no test case. */
static bool fits(Bench *bench, const TextFiles *head, Scenario scenario) {
    Arena arena = {0};
    Validation *validation = validated(&arena, bench, head);
    const Plan *plan = plan_new(validation, STRATEGY_PAPER);
    bool has_shape = scenario == SINGLE_SCOPE ? validation->violations.count == 1 : plan->groups.count > 1;
    VEC_EACH (violation, &validation->violations) {
        has_shape &= (*violation)->infringement != BY_FOLLOWERS &&
                     index_in(&plan->group_indexes, *violation) != SIZE_MAX;
    }
    arena_free(&arena);
    return has_shape &&
           run_once(bench, head, GROUP_BASED).answer == (scenario == NOT_ADJUSTABLE ? ANSWER_NO : ANSWER_YES);
}

static void print_case(Bench *bench, const TextFiles *head, Scenario scenario) {
    static const char *const ANSWERS[] = {
        [ANSWER_NO] = "rejected", [ANSWER_YES] = "adjustable", [ANSWER_UNKNOWN] = "undecided"};
    printf("{\"scenario\": %d, \"methods\": [", scenario);
    for (Approach approach = TOTAL_CHANGE; approach < APPROACHES; approach++) {
        const Outcome outcome = median_run(bench, head, approach);
        printf("%s{\"verdict\": \"%s\", \"edits\": %zu, \"proved\": %s, \"seconds\": %.6f}",
               approach ? ", " : "", ANSWERS[outcome.answer], outcome.edits,
               outcome.is_minimal ? "true" : "false", outcome.seconds);
    }
    printf("]}\n");
}

static bool run_scenario(Bench *bench, Scenario scenario, unsigned cases) {
    for (unsigned draw = 0; cases > 0 && draw < MOST_DRAWS; draw++) {
        Arena arena = {0};
        const TextFiles head = random_change(&arena, bench, scenario);
        if (fits(bench, &head, scenario)) {
            print_case(bench, &head, scenario);
            cases--;
        }
        arena_free(&arena);
    }
    return cases == 0;
}

int main(int count, char **arguments) {
    static const unsigned CASES[SCENARIOS] = {10, 14, 6};
    Arena arena = {0};
    Error error = {0};
    Bench bench = {.copies = count == 2 ? (unsigned)strtoul(arguments[1], NULL, 10) : 0, .dice = {1}};
    bool is_done = solver_start(&bench.solver, &error);
    bench.base = bench.copies ? catalogue_of(&arena, bench.copies) : bench.base;
    for (Scenario scenario = SINGLE_SCOPE; is_done && bench.copies && scenario < SCENARIOS; scenario++) {
        is_done = run_scenario(&bench, scenario, CASES[scenario]);
    }
    (void)fputs(error.message, stderr);
    solver_close(&bench.solver);
    arena_free(&arena);
    return !is_done;
}
