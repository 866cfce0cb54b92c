#include "result/build.h"

#include "model/leaders.h"
#include "model/span.h"
#include "result/edit_warnings.h"
#include "result/graph.h"
#include "result/guesses.h"
#include "result/ignore_findings.h"
#include "result/mentions.h"
#include "result/notes.h"
#include "result/shared_edits.h"
#include "result/skipped.h"

typedef struct PlannedEdit {
    Edit edit;
    const Repair *repair;
} PlannedEdit;

typedef struct Assembly {
    Builder builder;
    const Plan *plan;
    Explainer explainer;
    Map edit_indexes; /* by cell, or by the entity that is removed */
} Assembly;

static Verdict status_of(const GroupPlan *group) {
    return !group || group->attempt.answer == ANSWER_NO ? VERDICT_REJECTED
           : group->attempt.answer == ANSWER_YES        ? VERDICT_ADJUSTABLE
                                                        : VERDICT_UNDECIDED;
}

static int compare_edits(const void *left, const void *right) {
    const Edit *first = &((const PlannedEdit *)left)->edit;
    const Edit *second = &((const PlannedEdit *)right)->edit;
    const int order = location_compare(&first->change.location, &second->change.location);
    return order                           ? order
           : first->group != second->group ? ORDER_OF(first->group, second->group)
                                           : str_compare(first->change.label, second->change.label);
}

static Edit describe_repair(Assembly *assembly, const Repair *repair, size_t group) {
    Locator *locator = &assembly->builder.locator;
    const Field field = repair->field;
    const Rewrite *rewrite = &repair->rewrite;
    Edit edit = {.group = group, .replacement = rewrite->replacement};
    edit.change = field.attribute ? describe_value(locator, field)
                                  : describe_cause(locator, &(Cause){field.entity, NULL, NULL});
    edit.change.new_value = shown_as(locator, field, repair->text);
    if (rewrite->replacement.data) {
        edit.range = locate_span(locator, field.entity->file, rewrite->range);
        edit.sensitive =
            rewrite->replacement.length && span_is_sensitive(locator, field.entity->file, rewrite->range);
    }
    if (rewrite->kind == REWRITE_ADD_ITEM || (repair->cell && !field_is_written(field))) {
        edit.change.old_value = STR_NONE;
    }
    const bool is_at_anchor = rewrite->kind != REWRITE_REMOVE && edit.range.line != edit.change.location.line;
    if (rewrite->replacement.data && (rewrite->kind == REWRITE_INSERT || is_at_anchor)) {
        edit.change.location = edit.range;
    }
    return edit;
}

static const void *key_of_repair(const Repair *repair) {
    const void *item = repair->text.data ? (const void *)repair->text.data : repair->field.entity;
    return repair->cell ? repair->cell : item;
}

static void add_groups_and_edits(Assembly *assembly) {
    static const Method METHODS[] = {[TECHNIQUE_FORCED] = METHOD_FORCED,
                                     [TECHNIQUE_INCREMENTAL] = METHOD_INCREMENTAL,
                                     [TECHNIQUE_BONDED] = METHOD_BONDED,
                                     [TECHNIQUE_WHOLE] = METHOD_WHOLE};
    Arena *arena = assembly->builder.arena;
    Result *result = assembly->builder.result;
    const Map shared = find_shared_edits(arena, assembly->plan);
    VEC(PlannedEdit) edits = {0};
    for (size_t i = 0; i < assembly->plan->groups.count && !assembly->plan->stopped_at; i++) {
        const GroupPlan *group = &assembly->plan->groups.items[i];
        VEC_PUSH(arena, &result->groups,
                 (GroupInfo){status_of(group), METHODS[group->attempt.technique], group->is_minimal});
        VEC_EACH (repair, &group->repairs) {
            if (!map_get(&shared, KEY_OF(repair))) {
                VEC_PUSH(arena, &edits, (PlannedEdit){describe_repair(assembly, repair, i), repair});
            }
        }
    }
    VEC_SORT(&edits, compare_edits);
    VEC_EACH (planned, &edits) {
        index_put(arena, &assembly->edit_indexes, key_of_repair(planned->repair), result->edits.count);
        VEC_PUSH(arena, &result->edits, planned->edit);
    }
    VEC_EACH (group, &assembly->plan->groups) {
        VEC_EACH (repair, &group->repairs) {
            const Repair *maker = map_get(&shared, KEY_OF(repair));
            if (maker) {
                index_put(arena, &assembly->edit_indexes, key_of_repair(repair),
                          index_in(&assembly->edit_indexes, key_of_repair(maker)));
            }
        }
    }
}

typedef struct ChainWalk {
    Assembly *assembly;
    Finding *finding;
    Map visited;
} ChainWalk;

static bool add_step(ChainWalk *walk, const void *key, const Rule *rule, unsigned depth) {
    Builder *builder = &walk->assembly->builder;
    const size_t index = index_in(&walk->assembly->edit_indexes, key);
    if (index == SIZE_MAX || !map_add(builder->arena, &walk->visited, KEY_OF(key))) {
        return false;
    }
    Edit *edit = &builder->result->edits.items[index];
    if (!map_add(builder->arena, &walk->visited, KEY_OF(edit))) {
        return true; // Several cells share this edit.
    }
    edit->rule = edit->rule && depth ? edit->rule : builder_rule(builder, rule);
    VEC_PUSH(builder->arena, &walk->finding->chain, (ChainStep){index, depth});
    return true;
}

/* Such an edit starts a chain of its own, so it is no consequence of a peer's. */
static bool follows_a_violation(const Problem *problem, const Cell *cell) {
    const size_t node = index_in(&problem->cell_indexes, cell);
    for (size_t i = 0; node != SIZE_MAX && i < problem->graph.cells.items[node].edges.count; i++) {
        const RoleEdge *edge = &problem->graph.cells.items[node].edges.items[i];
        if (edge->role == ROLE_FOLLOWER &&
            problem->constraints.items[edge->other]->standing == STANDING_VIOLATED) {
            return true;
        }
    }
    return false;
}

/* Follows the edits outwards from a violation, in the way that they compel each other. */
static void walk_chain(ChainWalk *walk, const Instance *instance, unsigned depth) {
    enum { DEEPEST = 1000 };
    const Problem *problem = &walk->assembly->plan->problem;
    if (depth > DEEPEST || !map_add(walk->assembly->builder.arena, &walk->visited, KEY_OF(instance))) {
        return;
    }
    VEC_EACH (use, &instance->uses) {
        if (use->role == ROLE_LEADER ||
            (depth && use->role == ROLE_PEER && follows_a_violation(problem, use->cell)) ||
            !add_step(walk, use->cell, instance->rule, depth)) {
            continue;
        }
        VEC_EACH (edge, &problem->graph.cells.items[index_in(&problem->cell_indexes, use->cell)].edges) {
            if (edge->role != ROLE_FOLLOWER) {
                walk_chain(walk, problem->constraints.items[edge->other], depth + 1);
            }
        }
    }
}

static Finding describe_violation(Assembly *assembly, const Instance *violation) {
    Builder *builder = &assembly->builder;
    const size_t index = index_in(&assembly->plan->group_indexes, violation);
    const GroupPlan *group = index == SIZE_MAX ? NULL : &assembly->plan->groups.items[index];
    Finding finding = {.rule = builder_rule(builder, violation->rule),
                       .is_error = violation->is_error,
                       .status = status_of(group),
                       .message = explain_message(&assembly->explainer, violation),
                       .location = locate_field(&builder->locator, violation->place),
                       .group = index < builder->result->groups.count ? index : NO_INDEX};
    VEC_EACH (cause, &violation->causes) {
        VEC_PUSH(builder->arena, &finding.causes, describe_cause(&builder->locator, cause));
    }
    explain_notes(&assembly->explainer, violation, group, &finding);
    ChainWalk walk = {.assembly = assembly, .finding = &finding};
    const void *item =
        violation->wants_removal ? (const void *)violation->entity : violation->new_item.text.data;
    if (finding.status == VERDICT_ADJUSTABLE && !(item && add_step(&walk, item, violation->rule, 0))) {
        walk_chain(&walk, violation, 0);
    }
    return finding;
}

static int gravity(const Finding *finding) {
    return !finding->is_error                      ? 0
           : finding->status == VERDICT_ADJUSTABLE ? 1
           : finding->status == VERDICT_UNDECIDED  ? 2
                                                   : 3;
}

/* A reference that breaks in several units, or is read in several ways, gives one finding: the gravest. */
static void add_violations(Assembly *assembly) {
    Builder *builder = &assembly->builder;
    Map positions = {0};
    VEC_EACH (item, &assembly->plan->problem.validation->violations) {
        const Instance *violation = *item;
        if (assembly->plan->stopped_at && violation != assembly->plan->stopped_at) {
            continue;
        }
        const Finding finding = describe_violation(assembly, violation);
        const uint64_t key[] = {violation->rule->index, str_hash(finding.location.file),
                                finding.location.line, finding.location.column, str_hash(finding.message)};
        size_t *position = MAP_ENSURE(builder->arena, &positions, KEY_OF(key), size_t);
        if (!*position) {
            VEC_PUSH(builder->arena, &builder->result->findings, finding);
            *position = builder->result->findings.count;
        } else if (gravity(&finding) > gravity(&builder->result->findings.items[*position - 1])) {
            builder->result->findings.items[*position - 1] = finding;
        }
    }
    VEC_EACH (edit, &builder->result->edits) {
        edit->rule =
            edit->rule
                ? edit->rule
                : builder_rule(builder, assembly->plan->groups.items[edit->group].violations.items[0]->rule);
    }
}

static int compare_findings(const void *left, const void *right) {
    const Finding *first = left;
    const Finding *second = right;
    int order = ORDER_OF(second->is_error, first->is_error);
    order = order ? order : location_compare(&first->location, &second->location);
    order = order ? order : str_compare(first->rule->id, second->rule->id);
    return order ? order : str_compare(first->message, second->message);
}

static void conclude(Builder *builder) {
    static const Verdict BY_GRAVITY[] = {VERDICT_CONSISTENT, VERDICT_ADJUSTABLE, VERDICT_UNDECIDED,
                                         VERDICT_REJECTED};
    Map repeats = {0};
    int gravest = 0;
    VEC_SORT(&builder->result->findings, compare_findings);
    VEC_EACH (finding, &builder->result->findings) {
        const uint64_t hash =
            hash_mix(hash_mix(str_hash(finding->rule->id), str_hash(finding->location.file)),
                     str_hash(finding->message));
        finding->fingerprint =
            hash_mix(hash, (*MAP_ENSURE(builder->arena, &repeats, KEY_OF(hash), uint64_t))++);
        gravest = gravity(finding) > gravest ? gravity(finding) : gravest;
    }
    builder->result->verdict = BY_GRAVITY[gravest];
}

static Stats stats_of(const Validation *validation) {
    Stats stats = {0, 0, validation->instances_checked, validation->preexisting};
    VEC_EACH (file, &validation->model->files[HEAD]) {
        if (!(*file)->skip) {
            stats.files += (*file)->reader && !(*file)->unread;
            stats.entities += (*file)->entities.count - 1;
        }
    }
    return stats;
}

Result *result_of_plan(const Plan *plan, const BuildOptions *options) {
    Validation *validation = plan->problem.validation;
    Assembly assembly = {.builder = builder_new(validation->model), .plan = plan};
    Builder *builder = &assembly.builder;
    assembly.explainer = (Explainer){.locator = &builder->locator, .plan = plan};
    add_groups_and_edits(&assembly);
    add_violations(&assembly);
    const EditWarnings warnings = find_edit_warnings(&builder->locator, plan);
    VEC_EACH (warning, &warnings) {
        warning->finding.rule = builder_rule(builder, warning->rule);
        VEC_PUSH(builder->arena, &builder->result->findings, warning->finding);
    }
    if (!plan->stopped_at) {
        add_guesses(builder, plan);
        add_ignore_findings(builder, validation, options->is_for_review);
    }
    conclude(builder);
    const Verdict verdict = builder->result->verdict;
    const bool has_patch =
        verdict == VERDICT_CONSISTENT || verdict == VERDICT_ADJUSTABLE || options->is_partial;
    FileEdits files = has_patch ? file_edits_of_plan(builder->arena, plan) : (FileEdits){0};
    if (!plan->stopped_at && !options->omits_mentions) {
        add_mentions(builder, validation->linker, &options->mentions, has_patch ? &files : NULL);
    }
    add_patch(builder, &files);
    const Fields leaders = changed_leaders(validation->model);
    add_skipped(builder, validation->linker, &leaders);
    builder->result->stats = stats_of(validation);
    if (options->wants_graph) {
        build_graph(builder, plan);
    }
    return builder->result;
}
