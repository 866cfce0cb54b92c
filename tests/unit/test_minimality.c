/* On small random models, the verdict, the number of edits and their distance equal those of an exhaustive
 * search that shares no code with the product. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include <stdlib.h>

#include "adjust/solve.h"
#include "adjust/solver.h"
#include "tests/unit/workbench.h"

/* Sizes count tenths. That is fine enough for a real: a chain of `<` among so few parts that has any solution
 * has one in tenths. */
enum { SEEDS = 160, PARTS = 6, REAL_PARTS = 4, ONE = 10, LARGEST = 4, MOST_TIES = 8, ABSENT = -1 };

static const char LINKED_RULES[] =
    "packs: []\n"
    "types:\n"
    "  Part: {where: self.kind = 'Part', key: name, attributes: {name: {}, size: {type: integer, min: 0, "
    "max: 4}}}\n"
    "  Below: {where: self.kind = 'below', key: name, attributes: &ends {name: {}, x: {}, y: {}, z: {}}}\n"
    "  Near: {where: self.kind = 'near', key: name, attributes: *ends}\n"
    "  Budget: {where: self.kind = 'budget', key: name, attributes: *ends}\n"
    "links:\n"
    "  below-a: &a {from: Below, to: Part, match: {x: name}, as: a}\n"
    "  below-b: &b {from: Below, to: Part, match: {y: name}, as: b}\n"
    "  near-a: {<<: *a, from: Near}\n"
    "  near-b: {<<: *b, from: Near}\n"
    "  budget-a: {<<: *a, from: Budget}\n"
    "  budget-b: {<<: *b, from: Budget}\n"
    "  budget-c: {from: Budget, to: Part, match: {z: name}, as: c}\n"
    "constraints:\n"
    "  below: {context: Below, inv: a.size <= b.size, leaders: a, followers: b}\n"
    "  near: {context: Near, inv: (a.size - b.size).abs() <= 1, peers: [a, b]}\n"
    "  budget: {context: Budget, inv: b.size + c.size <= a.size + 2, leaders: a, followers: [b, c]}\n";

/* Parts are entities that links tie together, or else the attributes of one entity. */
typedef enum Flavour { LINKED, REALS, FALLBACKS, ANCHORS } Flavour;
typedef enum How { BELOW, NEAR, BUDGET, STRICTLY_BELOW } How;

typedef struct Tie {
    How how;
    unsigned parts[3];
} Tie;

/* What is written for each part. One that is absent has the size of its source. */
typedef struct Sizes {
    int of[PARTS];
} Sizes;

typedef struct World {
    Flavour flavour;
    unsigned part_count;
    unsigned sources[PARTS]; /* what it falls back on or is an alias of; otherwise itself */
    Sizes base, head;
    Tie ties[MOST_TIES];
    unsigned tie_count;
} World;

typedef struct Cost {
    bool is_possible;
    int edits, distance;
} Cost;

static int size_of(const World *world, const Sizes *sizes, unsigned part) {
    return sizes->of[part] == ABSENT ? sizes->of[world->sources[part]] : sizes->of[part];
}

static bool holds(const World *world, const Tie *tie, const Sizes *sizes) {
    const int first = size_of(world, sizes, tie->parts[0]);
    const int second = size_of(world, sizes, tie->parts[1]);
    switch (tie->how) {
    case BELOW:
        return first <= second;
    case STRICTLY_BELOW:
        return first < second;
    case NEAR:
        return abs(first - second) <= ONE;
    default:
        return second + size_of(world, sizes, tie->parts[2]) <= first + 2 * ONE;
    }
}

static bool is_well_formed(const World *world, const Tie *tie) {
    const unsigned *parts = tie->parts;
    const unsigned *sources = world->sources;
    const bool leads_itself =
        sources[parts[0]] == sources[parts[1]] || sources[parts[0]] == sources[parts[2]];
    return parts[0] != parts[1] && parts[1] != parts[2] && parts[0] != parts[2] &&
           !(world->flavour == FALLBACKS && leads_itself);
}

static Tie random_tie(const World *world, Dice *dice) {
    static const How OF_REALS[] = {STRICTLY_BELOW, STRICTLY_BELOW, STRICTLY_BELOW, NEAR};
    const unsigned count = world->part_count;
    Tie tie;
    // Most ties hold in the base. The others are pre-existing violations.
    do {
        tie.how =
            world->flavour == REALS ? OF_REALS[roll(dice, COUNT_OF(OF_REALS))] : (How)roll(dice, BUDGET + 1);
        for (size_t i = 0; i < COUNT_OF(tie.parts); i++) {
            tie.parts[i] = roll(dice, count);
        }
    } while (!is_well_formed(world, &tie) || (!holds(world, &tie, &world->base) && roll(dice, 20)));
    return tie;
}

static World random_world(Flavour flavour, Dice *dice) {
    const bool has_heirs = flavour == FALLBACKS || flavour == ANCHORS;
    World world = {flavour, flavour == REALS ? REAL_PARTS : PARTS,
                   .tie_count = 3 + roll(dice, MOST_TIES - 2)};
    for (unsigned i = 0; i < world.part_count; i++) {
        world.sources[i] = has_heirs && i >= 3 && roll(dice, 3) ? roll(dice, 2) : i;
        const int own = (int)roll(dice, LARGEST + 1) * ONE;
        const int inherited = flavour == ANCHORS ? world.base.of[world.sources[i]] : ABSENT;
        world.base.of[i] = world.sources[i] == i ? own : inherited;
    }
    for (unsigned i = 0; i < world.tie_count; i++) {
        world.ties[i] = random_tie(&world, dice);
    }
    world.head = world.base;
    for (unsigned changes = 1 + roll(dice, 2); changes > 0; changes--) {
        const unsigned part = world.sources[world.ties[roll(dice, world.tie_count)].parts[0]];
        const int size = (world.base.of[part] / ONE + 1 + (int)roll(dice, LARGEST)) % (LARGEST + 1) * ONE;
        for (unsigned i = 0; i < world.part_count; i++) {
            if (world.sources[i] == part && world.head.of[i] != ABSENT) {
                world.head.of[i] = size;
            }
        }
    }
    return world;
}

/* The parts of a tie as bits: those that pass a change on, or those that take one. */
static unsigned parts_of(const Tie *tie, bool taking) {
    const unsigned first = 1U << tie->parts[0];
    const unsigned second = 1U << tie->parts[1];
    if (tie->how == NEAR) {
        return first | second;
    }
    if (!taking) {
        return first;
    }
    return tie->how == BUDGET ? second | 1U << tie->parts[2] : second;
}

static bool is_preexisting(const World *world, const Tie *tie) {
    return !holds(world, tie, &world->base) && !holds(world, tie, &world->head);
}

static unsigned with_heirs(const World *world, unsigned parts) {
    for (unsigned i = 0; i < world->part_count; i++) {
        if (world->head.of[i] == ABSENT && parts & 1U << world->sources[i]) {
            parts |= 1U << i;
        }
    }
    return parts;
}

static unsigned editable_parts(const World *world) {
    unsigned frozen = 0;
    unsigned open = 0;
    for (unsigned i = 0; i < world->part_count; i++) {
        frozen |= (unsigned)(world->base.of[i] != world->head.of[i]) << i;
    }
    for (unsigned round = 0; round <= PARTS; round++) {
        for (const Tie *tie = world->ties; tie < world->ties + world->tie_count; tie++) {
            const unsigned moving = with_heirs(world, open | (holds(world, tie, &world->head) ? 0 : frozen));
            if (!is_preexisting(world, tie) && moving & parts_of(tie, false)) {
                open |= parts_of(tie, true) & ~frozen;
            }
        }
    }
    return open;
}

static bool all_hold(const World *world, const Sizes *sizes) {
    for (const Tie *tie = world->ties; tie < world->ties + world->tie_count; tie++) {
        if (!holds(world, tie, sizes) && !is_preexisting(world, tie)) {
            return false;
        }
    }
    return true;
}

/* An anchor is edited only when every use of it needs the same new value. */
static bool may_edit_anchor(const World *world, const Sizes *sizes, unsigned anchor) {
    for (unsigned i = 0; i < world->part_count; i++) {
        Sizes without = *sizes;
        without.of[i] = world->head.of[i];
        if (world->sources[i] == anchor && (sizes->of[i] != sizes->of[anchor] || all_hold(world, &without))) {
            return false;
        }
    }
    return true;
}

static Cost cost_of(const World *world, const Sizes *sizes) {
    Cost cost = {.is_possible = all_hold(world, sizes)};
    for (unsigned i = 0; cost.is_possible && i < world->part_count; i++) {
        const unsigned source = world->sources[i];
        const bool is_by_anchor =
            world->flavour == ANCHORS && source != i && sizes->of[source] != world->head.of[source];
        if (is_by_anchor) {
            cost.is_possible = may_edit_anchor(world, sizes, source);
        } else {
            cost.edits += sizes->of[i] != world->head.of[i];
        }
        cost.distance += abs(size_of(world, sizes, i) - size_of(world, &world->head, i));
    }
    return cost;
}

static bool is_better(Cost cost, Cost best) {
    if (!cost.is_possible || !best.is_possible) {
        return cost.is_possible;
    }
    return cost.edits < best.edits || (cost.edits == best.edits && cost.distance < best.distance);
}

static Cost search(const World *world, unsigned open, int step, Sizes sizes, unsigned part) {
    if (part == world->part_count) {
        return cost_of(world, &sizes);
    }
    Cost best = search(world, open, step, sizes, part + 1);
    for (int size = 0; open & 1U << part && size <= LARGEST * ONE; size += step) {
        sizes.of[part] = size;
        const Cost cost = search(world, open, step, sizes, part + 1);
        if (is_better(cost, best)) {
            best = cost;
        }
    }
    return best;
}

static TextFiles linked_files(Arena *arena, const World *world, const Sizes *sizes) {
    static const char *const NAMES[] = {"below", "near", "budget"};
    Buf parts = {.arena = arena};
    Buf ties = {.arena = arena};
    for (unsigned i = 0; i < PARTS; i++) {
        buf_format(&parts, "--- {kind: Part, name: p%u, size: %d}\n", i, sizes->of[i] / ONE);
    }
    for (unsigned i = 0; i < world->tie_count; i++) {
        const Tie *tie = &world->ties[i];
        buf_format(&ties, "--- {kind: %s, name: t%u, x: p%u, y: p%u, z: p%u}\n", NAMES[tie->how], i,
                   tie->parts[0], tie->parts[1], tie->parts[2]);
    }
    TextFiles files = {0};
    add_text_file(arena, &files, ".knockon.yaml", str_from(LINKED_RULES));
    add_text_file(arena, &files, "parts.yaml", buf_str(&parts));
    add_text_file(arena, &files, "ties.yaml", buf_str(&ties));
    return files;
}

static void write_tie(Buf *rules, const Tie *tie) {
    const unsigned a = tie->parts[0];
    const unsigned b = tie->parts[1];
    const unsigned c = tie->parts[2];
    if (tie->how == NEAR) {
        buf_format(rules, "inv: (p%u - p%u).abs() <= 1, peers: [p%u, p%u]", a, b, a, b);
    } else if (tie->how == BUDGET) {
        buf_format(rules, "inv: p%u + p%u <= p%u + 2, leaders: p%u, followers: [p%u, p%u]", b, c, a, a, b, c);
    } else {
        buf_format(rules, "inv: p%u %s p%u, leaders: p%u, followers: p%u", a, tie->how == BELOW ? "<=" : "<",
                   b, a, b);
    }
}

static Str rules_for_one_entity(Arena *arena, const World *world) {
    Buf rules = {.arena = arena};
    buf_text(&rules, "packs: []\ntypes:\n  Rig:\n    where: self.p0 <> null\n    attributes:\n");
    for (unsigned i = 0; i < world->part_count; i++) {
        buf_format(&rules, "      p%u: {type: %s, min: 0, max: 4", i,
                   world->flavour == REALS ? "real" : "integer");
        if (world->head.of[i] == ABSENT) {
            buf_format(&rules, ", fallback: p%u", world->sources[i]);
        }
        buf_text(&rules, "}\n");
    }
    buf_text(&rules, "constraints:\n");
    for (unsigned i = 0; i < world->tie_count; i++) {
        buf_format(&rules, "  t%u: {context: Rig, ", i);
        write_tie(&rules, &world->ties[i]);
        buf_text(&rules, "}\n");
    }
    return buf_str(&rules);
}

static TextFiles files_of(Arena *arena, const World *world, const Sizes *sizes) {
    if (world->flavour == LINKED) {
        return linked_files(arena, world, sizes);
    }
    Buf parts = {.arena = arena};
    for (unsigned i = 0; i < world->part_count; i++) {
        if (world->sources[i] == i) {
            buf_format(&parts, "p%u: &v%u %d\n", i, i, sizes->of[i] / ONE);
        } else if (world->flavour == ANCHORS) {
            buf_format(&parts, "p%u: *v%u\n", i, world->sources[i]);
        }
    }
    TextFiles files = {0};
    add_text_file(arena, &files, ".knockon.yaml", rules_for_one_entity(arena, world));
    add_text_file(arena, &files, "parts.yaml", buf_str(&parts));
    return files;
}

/* Each line has a "p" with the part's number, and ends with its size or with an alias. */
static Sizes sizes_in(const World *world, Str text) {
    Sizes sizes = world->head;
    for (Str line; str_next(&text, '\n', &line);) {
        const unsigned part = (unsigned)(line.data[str_find(line, STR("p"), 0) + 1] - '0');
        const char *last = line.data + str_find_last(line, ' ') + 1;
        sizes.of[part] =
            *last == '*' ? sizes.of[world->sources[part]] : (int)(strtod(last, NULL) * ONE + 0.5);
    }
    return sizes;
}

typedef struct Trial {
    Arena arena;
    World world;
    TextFiles base, head;
    Cost best, best_in_whole_numbers;
} Trial;

static Result *check(Trial *trial, const TextFiles *head, Strategy strategy) {
    Error error = {0};
    Result *result = workbench_check(&trial->arena, &trial->base, head, strategy, &error);
    assert_string_equal(error.message, "");
    return result;
}

static void expect(const Trial *trial, const char *what, int actual, int wanted) {
    if (actual != wanted) {
        assert(trial->base.items && trial->head.items);
        const TextFile *rules = &trial->head.items[trial->world.flavour == LINKED ? 2 : 0];
        fail_msg("%s: %d, not %d\n%s%s---\n%s", what, actual, wanted, rules->text.data,
                 trial->base.items[1].text.data, trial->head.items[1].text.data);
    }
}

static void compare_repairs(Trial *trial, const Result *result) {
    const TextFiles fixed = workbench_patched(&trial->arena, &trial->head, result);
    const Sizes sizes = sizes_in(&trial->world, str_copy(&trial->arena, fixed.items[1].text));
    const Cost cost = cost_of(&trial->world, &sizes);
    expect(trial, "is possible", cost.is_possible, true);
    expect(trial, "edits made", cost.edits, trial->best.edits);
    expect(trial, "edits listed", (int)result->edits.count, trial->best.edits);
    VEC_EACH (group, &result->groups) {
        expect(trial, "is called minimal", group->minimal, true);
    }
    // Each group stays with whole numbers if it can. An insertion counts as a further step.
    const Cost whole = trial->best_in_whole_numbers;
    if (whole.is_possible && whole.edits == cost.edits && trial->world.flavour != FALLBACKS) {
        expect(trial, "distance", cost.distance, whole.distance);
    } else if (result->groups.count == 1 && trial->world.flavour == REALS) {
        expect(trial, "distance in tenths", cost.distance, trial->best.distance);
    }
    expect(trial, "verdict afterwards", (int)check(trial, &fixed, STRATEGY_MINIMAL)->verdict,
           VERDICT_CONSISTENT);
    const Result *paper = check(trial, &trial->head, STRATEGY_PAPER);
    assert_true(paper->verdict == VERDICT_REJECTED || paper->edits.count >= result->edits.count);
}

static Verdict start_trial(Trial *trial, Flavour flavour, uint64_t seed) {
    *trial = (Trial){.world = random_world(flavour, &(Dice){seed})};
    const World *world = &trial->world;
    const unsigned open = editable_parts(world);
    trial->base = files_of(&trial->arena, world, &world->base);
    trial->head = files_of(&trial->arena, world, &world->head);
    trial->best_in_whole_numbers = search(world, open, ONE, world->head, 0);
    trial->best = flavour == REALS ? search(world, open, 1, world->head, 0) : trial->best_in_whole_numbers;
    if (!trial->best.is_possible) {
        return VERDICT_REJECTED;
    }
    return trial->best.edits ? VERDICT_ADJUSTABLE : VERDICT_CONSISTENT;
}

/* Whether the flavour made a difference: taken as plain whole numbers, the parts would cost something else.
 */
static bool is_telling(const Trial *trial) {
    World plain = trial->world;
    plain.flavour = LINKED;
    for (unsigned i = 0; i < plain.part_count; i++) {
        plain.base.of[i] = size_of(&trial->world, &trial->world.base, i);
        plain.head.of[i] = size_of(&trial->world, &trial->world.head, i);
    }
    const Cost cost = search(&plain, editable_parts(&trial->world), ONE, plain.head, 0);
    return trial->world.flavour == LINKED ? trial->best.edits > 1
                                          : !cost.is_possible || cost.edits != trial->best.edits;
}

static void compare_with_exhaustive_search(Flavour flavour, uint64_t seeds) {
    size_t verdicts[VERDICT_UNDECIDED + 1] = {0};
    size_t telling = 0;
    for (uint64_t seed = 1; seed <= seeds; seed++) {
        Trial trial;
        const Verdict wanted = start_trial(&trial, flavour, seed);
        const Result *result = check(&trial, &trial.head, STRATEGY_MINIMAL);
        expect(&trial, "verdict", (int)result->verdict, (int)wanted);
        if (wanted == VERDICT_ADJUSTABLE) {
            compare_repairs(&trial, result);
            telling += is_telling(&trial);
        }
        verdicts[wanted]++;
        arena_free(&trial.arena);
    }
    assert_in_range(verdicts[VERDICT_CONSISTENT], 10, seeds);
    assert_in_range(verdicts[VERDICT_REJECTED], 10, seeds);
    assert_in_range(telling, 5, seeds);
}

static void linked_integers_equal_exhaustive_search(void **state) {
    (void)state;
    compare_with_exhaustive_search(LINKED, seed_count(SEEDS));
}

static void reals_between_the_written_steps_do(void **state) {
    (void)state;
    compare_with_exhaustive_search(REALS, seed_count(SEEDS));
}

static void values_with_a_fallback_do(void **state) {
    (void)state;
    compare_with_exhaustive_search(FALLBACKS, seed_count(SEEDS));
}

static void values_that_share_an_anchor_do(void **state) {
    (void)state;
    compare_with_exhaustive_search(ANCHORS, 2 * seed_count(SEEDS));
}

/* Lets time run out after so many more questions to Z3. */
static const Result *check_in_haste(Trial *trial, Solver *solver, size_t questions) {
    Error *error = ARENA_NEW(&trial->arena, Error);
    Model *model = workbench_model(&trial->arena, &trial->base, &trial->head, error);
    Plan *plan = plan_new(validate(model, COVER_BUNDLE), STRATEGY_MINIMAL);
    solver->most_questions = solver->questions + questions;
    assert_true(plan_solve_with(plan, &(AdjustOptions){.timeout = 3600}, solver) && plan_verify(plan));
    return result_of_plan(plan, &(BuildOptions){0});
}

static bool is_called_minimal(const Result *result) {
    VEC_EACH (group, &result->groups) {
        if (!group->minimal) {
            return false;
        }
    }
    return true;
}

static void a_time_out_proves_nothing(void **state) {
    (void)state;
    enum { MOST_QUESTIONS = 12 };
    Solver solver = {0};
    size_t with_too_many_edits = 0;
    for (uint64_t seed = 1; seed <= seed_count(SEEDS); seed++) {
        Trial trial;
        const bool has_repair = start_trial(&trial, seed % 2 ? REALS : FALLBACKS, seed) == VERDICT_ADJUSTABLE;
        for (size_t questions = 1; has_repair && questions <= MOST_QUESTIONS; questions++) {
            const Result *result = check_in_haste(&trial, &solver, questions);
            assert_int_not_equal(result->verdict, VERDICT_REJECTED);
            if (result->verdict == VERDICT_ADJUSTABLE && (int)result->edits.count > trial.best.edits) {
                expect(&trial, "is called minimal", is_called_minimal(result), false);
                with_too_many_edits++;
            }
        }
        arena_free(&trial.arena);
    }
    solver_close(&solver);
    assert_in_range(with_too_many_edits, 5, SIZE_MAX);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(linked_integers_equal_exhaustive_search),
        cmocka_unit_test(reals_between_the_written_steps_do),
        cmocka_unit_test(values_with_a_fallback_do),
        cmocka_unit_test(values_that_share_an_anchor_do),
        cmocka_unit_test(a_time_out_proves_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
