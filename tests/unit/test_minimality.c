/* On small random models, the verdict, the number of edits and their distance equal those of an exhaustive
 * search that shares no code with the product. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include <stdlib.h>

#include "tests/unit/workbench.h"

enum { SEEDS = 250, PARTS = 6, LARGEST = 4, MOST_TIES = 8 };

static const char RULES[] =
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

typedef enum How { BELOW, NEAR, BUDGET, HOWS } How;

typedef struct Tie {
    How how;
    unsigned parts[3];
} Tie;

typedef struct World {
    int base[PARTS], head[PARTS];
    Tie ties[MOST_TIES];
    unsigned tie_count;
} World;

typedef struct Best {
    bool is_broken, is_found;
    int edits, distance;
} Best;

static bool holds(const Tie *tie, const int *sizes) {
    const int first = sizes[tie->parts[0]];
    const int second = sizes[tie->parts[1]];
    return tie->how == BELOW  ? first <= second
           : tie->how == NEAR ? abs(first - second) <= 1
                              : second + sizes[tie->parts[2]] <= first + 2;
}

static World random_world(Dice *dice) {
    World world = {.tie_count = 3 + roll(dice, MOST_TIES - 2)};
    for (unsigned i = 0; i < PARTS; i++) {
        world.base[i] = world.head[i] = (int)roll(dice, LARGEST + 1);
    }
    for (Tie *tie = world.ties; tie < world.ties + world.tie_count; tie++) {
        // Most ties hold in the base. The others are pre-existing violations.
        do {
            *tie = (Tie){(How)roll(dice, HOWS), {roll(dice, PARTS), roll(dice, PARTS), roll(dice, PARTS)}};
        } while (tie->parts[0] == tie->parts[1] || tie->parts[1] == tie->parts[2] ||
                 tie->parts[0] == tie->parts[2] || (!holds(tie, world.base) && roll(dice, 20)));
    }
    for (unsigned changes = 1 + roll(dice, 2); changes > 0; changes--) {
        const unsigned part = world.ties[roll(dice, world.tie_count)].parts[0];
        world.head[part] = (world.base[part] + 1 + (int)roll(dice, LARGEST)) % (LARGEST + 1);
    }
    return world;
}

/* The parts of a tie as bits: those that pass a change on, or those that take one. */
static unsigned parts_of(const Tie *tie, bool taking) {
    const unsigned first = 1U << tie->parts[0];
    const unsigned second = 1U << tie->parts[1];
    return tie->how == NEAR    ? first | second
           : !taking           ? first
           : tie->how == BELOW ? second
                               : second | 1U << tie->parts[2];
}

static bool is_preexisting(const World *world, const Tie *tie) {
    return !holds(tie, world->base) && !holds(tie, world->head);
}

static unsigned editable_parts(const World *world) {
    unsigned frozen = 0;
    unsigned open = 0;
    for (unsigned i = 0; i < PARTS; i++) {
        frozen |= (unsigned)(world->base[i] != world->head[i]) << i;
    }
    for (unsigned round = 0; round <= PARTS; round++) {
        for (const Tie *tie = world->ties; tie < world->ties + world->tie_count; tie++) {
            const unsigned moving = open | (holds(tie, world->head) ? 0 : frozen);
            open |= !is_preexisting(world, tie) && moving & parts_of(tie, false)
                        ? parts_of(tie, true) & ~frozen
                        : 0;
        }
    }
    return open;
}

static bool all_hold(const World *world, const int *sizes) {
    for (const Tie *tie = world->ties; tie < world->ties + world->tie_count; tie++) {
        if (!is_preexisting(world, tie) && !holds(tie, sizes)) {
            return false;
        }
    }
    return true;
}

static void search(const World *world, unsigned open, int *sizes, unsigned part, Best *best) {
    if (part < PARTS) {
        for (int size = 0; size <= LARGEST; size++) {
            sizes[part] = size;
            if (size == world->head[part] || open & 1U << part) {
                search(world, open, sizes, part + 1, best);
            }
        }
        return;
    }
    int edits = 0;
    int distance = 0;
    for (unsigned i = 0; i < PARTS; i++) {
        edits += sizes[i] != world->head[i];
        distance += abs(sizes[i] - world->head[i]);
    }
    if (all_hold(world, sizes) &&
        (!best->is_found || edits < best->edits || (edits == best->edits && distance < best->distance))) {
        *best = (Best){best->is_broken, true, edits, distance};
    }
}

static TextFiles files_of(Arena *arena, const World *world, const int *sizes) {
    static const char *const NAMES[] = {"below", "near", "budget"};
    Buf parts = {.arena = arena};
    Buf ties = {.arena = arena};
    for (unsigned i = 0; i < PARTS; i++) {
        buf_format(&parts, "--- {kind: Part, name: p%u, size: %d}\n", i, sizes[i]);
    }
    for (unsigned i = 0; i < world->tie_count; i++) {
        const Tie *tie = &world->ties[i];
        buf_format(&ties, "--- {kind: %s, name: t%u, x: p%u, y: p%u, z: p%u}\n", NAMES[tie->how], i,
                   tie->parts[0], tie->parts[1], tie->parts[2]);
    }
    TextFiles files = {0};
    add_text_file(arena, &files, ".knockon.yaml", str_from(RULES));
    add_text_file(arena, &files, "parts.yaml", buf_str(&parts));
    add_text_file(arena, &files, "ties.yaml", buf_str(&ties));
    return files;
}

static Result *check(Arena *arena, const TextFiles *base, const TextFiles *head, Strategy strategy) {
    Error error = {0};
    Result *result = workbench_check(arena, base, head, strategy, &error);
    assert_string_equal(error.message, "");
    return result;
}

static void compare_repairs(Arena *arena, const TextFiles *base, const TextFiles *head, const Result *result,
                            const Best *best) {
    long distance = 0;
    VEC_EACH (edit, &result->edits) {
        distance += labs(strtol(str_copy(arena, edit->change.new_value).data, NULL, 10) -
                         strtol(str_copy(arena, edit->change.old_value).data, NULL, 10));
        assert_true(result->groups.items[edit->group].minimal);
    }
    assert_int_equal(result->edits.count, best->edits);
    assert_int_equal(distance, best->distance);

    const TextFiles fixed = workbench_patched(arena, head, result);
    const Result *again = check(arena, base, &fixed, STRATEGY_MINIMAL);
    assert_int_equal(again->verdict, VERDICT_CONSISTENT);
    assert_int_equal(again->edits.count, 0);

    const Result *paper = check(arena, base, head, STRATEGY_PAPER);
    assert_true(paper->verdict == VERDICT_REJECTED || paper->edits.count >= result->edits.count);
}

static void verdicts_and_edits_equal_those_of_exhaustive_search(void **state) {
    (void)state;
    size_t verdicts[VERDICT_UNDECIDED + 1] = {0};
    size_t with_several_edits = 0;
    for (uint64_t seed = 1; seed <= SEEDS; seed++) {
        Arena arena = {0};
        const World world = random_world(&(Dice){seed});
        Best best = {.is_broken = !all_hold(&world, world.head)};
        search(&world, editable_parts(&world), (int[PARTS]){0}, 0, &best);
        const TextFiles base = files_of(&arena, &world, world.base);
        const TextFiles head = files_of(&arena, &world, world.head);
        const Result *result = check(&arena, &base, &head, STRATEGY_MINIMAL);
        const Verdict wanted = !best.is_broken ? VERDICT_CONSISTENT
                               : best.is_found ? VERDICT_ADJUSTABLE
                                               : VERDICT_REJECTED;
        if (result->verdict != wanted) {
            fail_msg("seed %d: verdict %d, not %d\n%s%s%s", (int)seed, result->verdict, wanted,
                     base.items[1].text.data, head.items[1].text.data, head.items[2].text.data);
        }
        if (wanted == VERDICT_ADJUSTABLE) {
            compare_repairs(&arena, &base, &head, result, &best);
        }
        verdicts[wanted]++;
        with_several_edits += wanted == VERDICT_ADJUSTABLE && best.edits > 1;
        arena_free(&arena);
    }
    assert_true(verdicts[VERDICT_CONSISTENT] > 10 && verdicts[VERDICT_REJECTED] > 10 &&
                with_several_edits > 10);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(verdicts_and_edits_equal_those_of_exhaustive_search)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
