/* Verification must catch a solver that is wrong. These tests spoil the solver's answer, and see what is
 * left. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "adjust/solve.h"
#include "support/limits.h"
#include "tests/unit/workbench.h"
#include "validate/cells.h"

/* In every box `got` follows `want`. No solver would touch `extra`, which the other rules read. */
static const char RULES[] =
    "packs: []\n"
    "types:\n"
    "  Box:\n"
    "    where: self.want <> null\n"
    "    key: name\n"
    "    attributes: {name: {}, after: {}, want: &n {type: integer}, got: *n, extra: *n}\n"
    "links:\n"
    "  order: {from: Box, to: Box, match: {after: name}, as: before, unresolved: {new: warning}}\n"
    "constraints:\n"
    "  follows: {context: Box, inv: self.got = self.want, leaders: [self.want], followers: [self.got]}\n"
    "  bounded: {context: Box, inv: self.extra * 2 <> 14}\n"
    "  modest: {context: Box, inv: self.extra <> 3, severity: warning}\n"
    "  ordered: {context: Box, inv: self.extra <= self.before.extra}\n";

typedef struct Bench {
    Arena arena;
    Error error;
    TextFiles base, head;
    Plan *plan;
} Bench;

static int set_up(void **state) {
    Bench *bench = *state = test_calloc(1, sizeof *bench);
    add_text_file(&bench->arena, &bench->base, ".knockon.yaml", str_from(RULES));
    VEC_PUSH(&bench->arena, &bench->head, bench->base.items[0]);
    return 0;
}

static int tear_down(void **state) {
    Bench *bench = *state;
    arena_free(&bench->arena);
    test_free(bench);
    return 0;
}

static void add_file(Bench *bench, const char *path, const char *old, const char *new) {
    add_text_file(&bench->arena, &bench->base, path, str_from(old));
    add_text_file(&bench->arena, &bench->head, path, str_from(new));
}

/* A file with one box, whose `want` the author raises from 1 to 2. */
static void add_box(Bench *bench, const char *name, const char *more) {
    const char *texts[REVISIONS];
    for (int want = 1; want <= 2; want++) {
        texts[want - 1] =
            str_format(&bench->arena, "{name: %s, want: %d, got: 1, extra: 0, %s}\n", name, want, more).data;
    }
    add_file(bench, str_format(&bench->arena, "%s.yaml", name).data, texts[BASE], texts[HEAD]);
}

static void solve(Bench *bench) {
    Model *model = workbench_model(&bench->arena, &bench->base, &bench->head, &bench->error);
    assert_string_equal(bench->error.message, "");
    bench->plan = plan_new(validate(model, COVER_BUNDLE), STRATEGY_MINIMAL);
    assert_true(plan_solve(bench->plan, &(AdjustOptions){.timeout = 100 * DEFAULT_TIMEOUT_SECONDS}));
}

static GroupPlan *group_of(const Bench *bench, const char *name) {
    VEC_EACH (group, &bench->plan->groups) {
        const Entity *box = group->violations.items[0]->entity;
        if (str_is(field_text((Field){box, box->type->attributes.items[0]}), name)) {
            return group;
        }
    }
    fail_msg("no group for %s", name);
    return NULL;
}

static void also_set(Bench *bench, const char *name, const char *attribute, const char *text) {
    GroupPlan *group = group_of(bench, name);
    const Entity *box = group->violations.items[0]->entity;
    const Field field = {box, class_member(&box->type->class, str_from(attribute))->definition};
    const Cell *cell = validation_cell(bench->plan->problem.validation, field);
    VEC_PUSH(&bench->arena, &group->repairs, (Repair){.cell = cell, .field = field, .text = str_from(text)});
}

static void assert_edited_files(Bench *bench, const char *paths) {
    assert_true(plan_verify(bench->plan));
    Buf edited = {.arena = &bench->arena};
    VEC_EACH (file, &bench->plan->files) {
        buf_format(&edited, "%s%s", edited.length ? " " : "", file->file->source->path.data);
    }
    assert_string_equal(str_copy(&bench->arena, buf_str(&edited)).data, paths);
}

static void assert_withdrawn(const Bench *bench, const char *name, const char *reason) {
    const GroupPlan *group = group_of(bench, name);
    assert_true(group->attempt.answer == ANSWER_NO && !group->is_minimal && !group->repairs.count);
    if (!str_contains(group->refusal, str_from(reason))) {
        fail_msg("the reason is: %.*s", STR_ARG(group->refusal));
    }
}

static void an_edit_that_repairs_nothing_is_withdrawn_and_the_others_stay(void **state) {
    Bench *bench = *state;
    add_box(bench, "a", "");
    add_box(bench, "b", "");
    add_box(bench, "c", "");
    solve(bench);
    group_of(bench, "b")->repairs.items[0].text = STR("5");
    assert_edited_files(bench, "a.yaml c.yaml");
    assert_withdrawn(bench, "b", "follows would fail in b.yaml");
}

static void an_edit_that_breaks_another_rule_is_withdrawn(void **state) {
    Bench *bench = *state;
    add_box(bench, "a", "");
    solve(bench);
    also_set(bench, "a", "extra", "7");
    assert_edited_files(bench, "");
    assert_withdrawn(bench, "a", "bounded would fail in a.yaml");
}

static void a_warning_withdraws_nothing(void **state) {
    Bench *bench = *state;
    add_box(bench, "a", "");
    solve(bench);
    also_set(bench, "a", "extra", "3");
    assert_edited_files(bench, "a.yaml");
}

static void trouble_in_a_file_of_no_group_withdraws_all(void **state) {
    static const char BYSTANDER[] = "{name: z, after: a, want: 1, got: 1, extra: 0}\n";
    Bench *bench = *state;
    add_box(bench, "a", "");
    add_box(bench, "b", "");
    add_file(bench, "z.yaml", BYSTANDER, BYSTANDER);
    solve(bench);
    also_set(bench, "a", "extra", "-1");
    assert_edited_files(bench, "");
    assert_withdrawn(bench, "b", "ordered would fail in z.yaml");
}

static void a_group_that_edits_the_wrong_file_is_to_blame_for_its_own(void **state) {
    Bench *bench = *state;
    add_box(bench, "a", "");
    add_box(bench, "b", "");
    solve(bench);
    also_set(bench, "b", "extra", "1");
    GroupPlan *other = group_of(bench, "b");
    group_of(bench, "a")->repairs.items[0] = other->repairs.items[--other->repairs.count];
    assert_edited_files(bench, "b.yaml");
    assert_withdrawn(bench, "a", "follows would fail in a.yaml");
}

static void a_group_is_to_blame_for_every_file_that_it_edits(void **state) {
    Bench *bench = *state;
    add_box(bench, "a", "");
    add_box(bench, "b", "");
    add_box(bench, "c", "");
    solve(bench);
    also_set(bench, "b", "extra", "7");
    GroupPlan *other = group_of(bench, "b");
    other->repairs.count--;
    VEC_PUSH(&bench->arena, &group_of(bench, "a")->repairs, other->repairs.items[other->repairs.count]);
    assert_edited_files(bench, "c.yaml");
}

static void add_box_beside_rejected_one(Bench *bench) {
    add_file(bench, "a.yaml",
             "{name: a, want: 1, got: 1, extra: 0}\n---\n{name: r, want: 1, got: 1, extra: 0}\n",
             "{name: a, want: 2, got: 1, extra: 0}\n---\n{name: r, want: 1, got: 1, extra: 7}\n");
}

static void an_error_without_a_repair_may_remain(void **state) {
    Bench *bench = *state;
    add_box_beside_rejected_one(bench);
    solve(bench);
    assert_edited_files(bench, "a.yaml");
}

static void an_error_without_a_repair_excuses_no_second_one(void **state) {
    Bench *bench = *state;
    add_box_beside_rejected_one(bench);
    solve(bench);
    also_set(bench, "a", "extra", "7");
    assert_edited_files(bench, "");
}

static void a_warning_excuses_no_error_of_its_rule(void **state) {
    Bench *bench = *state;
    add_file(bench, "a.yaml", "{name: a, after: w, want: 1, got: 1}\n---\n{name: w, want: 1}\n",
             "{name: a, after: w, want: 2, got: 1}\n---\n{name: w, want: 1, after: elsewhere}\n");
    solve(bench);
    also_set(bench, "a", "after", "nothing");
    assert_edited_files(bench, "");
    assert_withdrawn(bench, "a", "order would fail");
}

static void an_edit_that_is_refused_by_itself_does_not_spoil_its_file(void **state) {
    Bench *bench = *state;
    add_file(bench, "a.yaml", "{name: a, want: 1, got: 1}\n---\n{name: b, want: 1, got: 1}\n",
             "{name: a, want: 2, got: 1}\n---\n{name: b, want: 2, got: 1}\n");
    solve(bench);
    Repair *repair = group_of(bench, "b")->repairs.items;
    Entity *inside_string = arena_copy(&bench->arena, repair->field.entity, sizeof(Entity));
    inside_string->inner_node = 1;
    *repair = (Repair){.field = {inside_string, NULL}};
    assert_edited_files(bench, "a.yaml");
    assert_withdrawn(bench, "b", "inside a string");
}

static void edits_that_cannot_be_checked_are_withdrawn(void **state) {
    Bench *bench = *state;
    add_box(bench, "a", "");
    solve(bench);
    also_set(bench, "a", "extra", "9223372036854775807");
    assert_edited_files(bench, "");
    assert_withdrawn(bench, "a", "could not be checked: rule bounded");
}

static void an_edit_that_cannot_be_written_is_withdrawn(void **state) {
    Bench *bench = *state;
    add_file(bench, "a.yaml", "{name: a, want: 1, got: &g 1, other: *g}\n",
             "{name: a, want: 2, got: &g 1, other: *g}\n");
    add_box(bench, "b", "");
    solve(bench);
    assert_edited_files(bench, "b.yaml");
    assert_withdrawn(bench, "a", "anchor");
}

static void a_run_that_stopped_early_edits_nothing(void **state) {
    Bench *bench = *state;
    add_box(bench, "a", "");
    solve(bench);
    bench->plan->stopped_at = group_of(bench, "a")->violations.items[0];
    assert_edited_files(bench, "");
}

/* Each box's `extra` may rise only when that of the one before does, so each round withdraws one more. */
static void add_failing_chain(Bench *bench, int length) {
    add_box(bench, "free", "");
    for (int i = 0; i < length; i++) {
        add_box(bench, str_format(&bench->arena, "b%d", i).data,
                i ? str_format(&bench->arena, "after: b%d", i - 1).data : "");
    }
    solve(bench);
    group_of(bench, "b0")->repairs.items[0].text = STR("5");
    for (int i = 0; i < length; i++) {
        also_set(bench, str_format(&bench->arena, "b%d", i).data, "extra", "1");
    }
}

static void what_is_left_is_verified_again(void **state) {
    add_failing_chain(*state, 3);
    assert_edited_files(*state, "free.yaml");
}

static void the_rounds_come_to_an_end(void **state) {
    add_failing_chain(*state, 12);
    assert_edited_files(*state, "");
    assert_withdrawn(*state, "b0", "follows would fail in b0.yaml");
}

#define TEST(name) cmocka_unit_test_setup_teardown(name, set_up, tear_down)

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(an_edit_that_repairs_nothing_is_withdrawn_and_the_others_stay),
        TEST(an_edit_that_breaks_another_rule_is_withdrawn),
        TEST(a_warning_withdraws_nothing),
        TEST(trouble_in_a_file_of_no_group_withdraws_all),
        TEST(a_group_that_edits_the_wrong_file_is_to_blame_for_its_own),
        TEST(a_group_is_to_blame_for_every_file_that_it_edits),
        TEST(an_error_without_a_repair_may_remain),
        TEST(an_error_without_a_repair_excuses_no_second_one),
        TEST(a_warning_excuses_no_error_of_its_rule),
        TEST(an_edit_that_is_refused_by_itself_does_not_spoil_its_file),
        TEST(edits_that_cannot_be_checked_are_withdrawn),
        TEST(an_edit_that_cannot_be_written_is_withdrawn),
        TEST(a_run_that_stopped_early_edits_nothing),
        TEST(what_is_left_is_verified_again),
        TEST(the_rounds_come_to_an_end),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
