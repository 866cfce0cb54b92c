#include "validate/touch.h"

#include "links/copies.h"
#include "links/family.h"
#include "links/helm/link.h"
#include "links/pointer/steps.h"
#include "links/sources.h"
#include "links/unchanged.h"
#include "model/distances.h"
#include "model/match.h"

struct Toucher {
    Linker *linker;
    Arena *arena, *scratch;       /* the second lasts while one rule is worked out */
    Entities *changed[REVISIONS]; /* by type */
    Entities *joined;             /* likewise: those of the head that new units hold besides the old */
    Entities **by_rule;
};

static void add_changed(Toucher *toucher, const Entity *entity, Revision revision) {
    VEC_PUSH(toucher->arena, &toucher->changed[revision][entity->type->id], entity);
}

/* A path from or to a renamed folder is found by its target, whose `path` has changed. */
static void add_different(Toucher *toucher, const Entity *entity, Revision revision) {
    if (!entity_is_in_renamed_place(toucher->linker->model, entity)) {
        add_changed(toucher, entity, revision);
    }
}

static void add_joined(Toucher *toucher, const Entity *entity) {
    VEC_PUSH(toucher->arena, &toucher->joined[entity->type->id], entity);
}

/* Everything in a file whose units changed may resolve differently now. A new unit does not disturb the old.
 */
static void add_shaken_files(Toucher *toucher) {
    ModelFiles shaken = {0};
    VEC_EACH (file, &toucher->linker->model->files[HEAD]) {
        if (file_changes_units(toucher->linker, *file)) {
            VEC_PUSH(toucher->arena, &shaken, *file);
        }
    }
    model_read_files(toucher->linker->model, &shaken);
    VEC_EACH (file, &shaken) {
        const bool has_only_joined = file_keeps_old_units(toucher->linker, *file);
        for (size_t i = 1; i < (*file)->entities.count; i++) {
            const Entity *entity = (*file)->entities.items[i];
            if (has_only_joined) {
                add_joined(toucher, entity);
                continue;
            }
            add_changed(toucher, entity, HEAD);
            if (entity_counterpart(entity)) {
                add_changed(toucher, entity_counterpart(entity), BASE);
            }
        }
    }
}

/* A copy without a twin has come into a unit or left one, whatever its counterparts say. */
static void add_changed_copy(Toucher *toucher, const ModelFile *copy) {
    const bool is_in_head = copy->source->in[HEAD];
    const bool changes_units = is_in_head && file_changes_units(toucher->linker, copy);
    const bool has_only_joined =
        changes_units && copy->source->counterpart && file_keeps_old_units(toucher->linker, copy);
    const bool is_shaken = !copy->source->counterpart || (changes_units && !has_only_joined);
    for (size_t i = 1; i < copy->entities.count; i++) {
        const Entity *entity = copy->entities.items[i];
        if (has_only_joined && copy_deploys(toucher->linker, entity)) {
            add_joined(toucher, entity);
        }
        if (!(is_shaken || entity_differs(entity)) || !copy_deploys(toucher->linker, entity)) {
            continue;
        }
        (is_shaken ? add_changed : add_different)(toucher, entity, is_in_head ? HEAD : BASE);
        if (is_shaken && is_in_head && entity_counterpart(entity)) {
            add_changed(toucher, entity_counterpart(entity), BASE);
        }
    }
}

Toucher *toucher_new(Linker *linker, Arena *arena) {
    const Model *model = linker->model;
    Toucher *toucher = ARENA_NEW(arena, Toucher);
    *toucher = (Toucher){.linker = linker,
                         .arena = arena,
                         .joined = ARENA_ARRAY(arena, Entities, model->rules->types.count),
                         .by_rule = ARENA_ARRAY(arena, Entities *, model->rules->rules.count)};
    for (Revision revision = BASE; revision < REVISIONS; revision++) {
        toucher->changed[revision] = ARENA_ARRAY(arena, Entities, model->rules->types.count);
        VEC_EACH (entity, &model->changed[revision]) {
            add_different(toucher, *entity, revision);
        }
    }
    if (!change_keeps_units(model)) {
        add_shaken_files(toucher);
    }
    const ModelFiles copies = copies_files(linker);
    VEC_EACH (copy, &copies) {
        add_changed_copy(toucher, *copy);
    }
    return toucher;
}

static const Entities *changed_of(const Toucher *toucher, const Class *class, Revision revision) {
    return &toucher->changed[revision][type_of_class(class)->id];
}

static void add_in_head(Toucher *toucher, Entities *found, const Entity *entity, Revision revision) {
    entity = revision == HEAD ? entity : entity_counterpart(entity);
    if (entity) {
        VEC_PUSH(toucher->scratch, found, entity);
    }
}

static void backtrack_targets(Backtrack *walk, const Route *route, const Entity *source) {
    View view = {.linker = walk->linker, .revision = walk->revision};
    const Entities targets = source ? view_targets(&view, route->step->definition, source) : (Entities){0};
    VEC_EACH (target, &targets) {
        backtrack(walk, route->before, *target);
    }
}

static void walk_link_step(Toucher *toucher, Backtrack *walks, const Route *route) {
    const Link *link = route->step->definition;
    const Entities sources = touched_contexts(toucher, link->rule);
    VEC_EACH (source, &sources) {
        if (link_is_unchanged(toucher->linker, link, *source)) {
            continue;
        }
        if (route->step->kind == MEMBER_LINK) {
            backtrack(&walks[HEAD], route->before, *source);
        } else {
            backtrack_targets(&walks[BASE], route, entity_counterpart(*source));
            backtrack_targets(&walks[HEAD], route, *source);
        }
    }
    VEC_EACH (old, changed_of(toucher, &link->from->class, BASE)) {
        const Entity *now = entity_counterpart(*old);
        if (route->step->kind == MEMBER_INVERSE &&
            !(now && entity_counterpart(now) == *old && link_is_unchanged(toucher->linker, link, now))) {
            backtrack_targets(&walks[BASE], route, *old);
        }
    }
}

static void walk_route(Toucher *toucher, Backtrack *walks, const Route *route) {
    const Member *step = route->step;
    if (step->kind == MEMBER_LINK || step->kind == MEMBER_INVERSE) {
        walk_link_step(toucher, walks, route);
    } else if (step->kind == MEMBER_ATTRIBUTE) {
        VEC_EACH (entity, changed_of(toucher, step->owner, HEAD)) {
            if (entity_counterpart(*entity) &&
                !fields_agree((Field){*entity, step->definition},
                              (Field){entity_counterpart(*entity), step->definition})) {
                backtrack(&walks[HEAD], route->before, *entity);
            }
        }
    } else if (step->kind != MEMBER_ENCLOSING) {
        for (Revision revision = BASE; revision < REVISIONS; revision++) {
            VEC_EACH (entity, changed_of(toucher, step->type.class, revision)) {
                if (!entity_counterpart(*entity) ||
                    (*entity)->file->source->counterpart != entity_counterpart(*entity)->file->source) {
                    backtrack(&walks[revision], route, *entity);
                }
            }
        }
    }
}

/* Adds the entities of the head, other than new ones, for which the formula may have another value than
 * before. */
static void add_affected(Toucher *toucher, const Formula *formula, Entities *found) {
    Backtrack walks[REVISIONS] = {{.linker = toucher->linker, .revision = BASE, .arena = toucher->scratch},
                                  {.linker = toucher->linker, .revision = HEAD, .arena = toucher->scratch}};
    for (size_t i = 0; formula && i < formula->reads.count; i++) {
        walk_route(toucher, walks, formula->reads.items[i]);
    }
    for (Revision revision = BASE; revision < REVISIONS; revision++) {
        VEC_EACH (origin, &walks[revision].origins) {
            add_in_head(toucher, found, *origin, revision);
        }
    }
}

/* A path starts in the folder of what the formula gives, which may be the same entity in another place. */
static void add_moved_starts(Toucher *toucher, const Formula *starts_at, Entities *found) {
    Backtrack walk = {.linker = toucher->linker, .revision = HEAD, .arena = toucher->scratch};
    for (size_t i = 0; starts_at && i < starts_at->results.count; i++) {
        const Route *route = starts_at->results.items[i];
        if (!route) {
            continue;
        }
        VEC_EACH (entity, changed_of(toucher, route->step->type.class, HEAD)) {
            backtrack(&walk, route, *entity);
        }
    }
    VEC_EACH (origin, &walk.origins) {
        add_in_head(toucher, found, *origin, HEAD);
    }
}

static void add_changed_ends(Toucher *toucher, const Link *link, Revision revision, Entities *sources,
                             Entities *targets) {
    const View view = {.linker = toucher->linker, .revision = revision};
    VEC_EACH (target, changed_of(toucher, &link->to->class, revision)) {
        VEC_PUSH(toucher->scratch, targets, *target);
    }
    if (!link->select.term_key) {
        return;
    }
    VEC_EACH (term, changed_of(toucher, &link->select.term_key->owner->class, revision)) {
        if ((*term)->parent->type == link->from) {
            add_in_head(toucher, sources, (*term)->parent, revision);
        }
    }
    VEC_EACH (label, changed_of(toucher, &link->select.label_key->owner->class, revision)) {
        const Entities family =
            (*label)->parent->type == link->to ? view_family(&view, (*label)->parent) : (Entities){0};
        VEC_EACH (member, &family) {
            VEC_PUSH(toucher->scratch, targets, *member);
        }
    }
}

/* The targets that pass the link's filter, or count as fragments, in only one revision. */
static Entities refiltered_targets(Toucher *toucher, const Link *link) {
    Entities targets = {0};
    add_affected(toucher, link->target, &targets);
    VEC_EACH (merge, &link->to->merges) {
        add_affected(toucher, (*merge)->when, &targets);
    }
    return targets;
}

/* Hands each target of the base on to the head. The search there covers what the counterpart had, unless this
 * was a copy of that. Returns those that it does not cover. */
static Entities without_survivors(Toucher *toucher, Entities targets[REVISIONS]) {
    Entities rest = {0};
    VEC_EACH (target, &targets[BASE]) {
        const Entity *now = entity_counterpart(*target);
        if (now) {
            VEC_PUSH(toucher->scratch, &targets[HEAD], now);
        }
        if (!now || entity_counterpart(now) != *target) {
            VEC_PUSH(toucher->scratch, &rest, *target);
        }
    }
    return rest;
}

static void add_link_contexts(Toucher *toucher, const Link *link, Entities *found) {
    if (link_has_chart_search(link)) {
        chart_add_touched_sources(toucher->linker, link, found);
        return;
    }
    add_affected(toucher, link->when, found);
    add_affected(toucher, link->within, found);
    add_affected(toucher, link->path.starts_at, found);
    add_moved_starts(toucher, link->path.starts_at, found);
    if (link->pointer) {
        add_affected(toucher, link->pointer->others, found);
        pointer_add_touched_sources(toucher->linker, link, found);
    }
    Entities targets[REVISIONS] = {{0}, refiltered_targets(toucher, link)};
    for (Revision revision = BASE; revision < REVISIONS; revision++) {
        add_changed_ends(toucher, link, revision, found, &targets[revision]);
        entities_normalize(&targets[revision]);
        const Entities searched = revision == BASE ? without_survivors(toucher, targets) : targets[HEAD];
        const Entities sources = link_possible_sources_of_any(toucher->linker, link, &searched, revision);
        VEC_EACH (source, &sources) {
            add_in_head(toucher, found, *source, revision);
        }
    }
}

Entities touched_contexts(Toucher *toucher, const Rule *rule) {
    if (toucher->by_rule[rule->index]) {
        return *toucher->by_rule[rule->index];
    }
    toucher->by_rule[rule->index] = ARENA_NEW(toucher->arena, Entities);
    if (linker_lacks_type(toucher->linker, rule->context)) {
        return (Entities){0};
    }
    Arena *outer = toucher->scratch;
    ARENA_ON_STACK(scratch);
    toucher->scratch = &scratch;
    Entities found = {0};
    VEC_EACH (entity, changed_of(toucher, &rule->context->class, HEAD)) {
        if (rule->link || rule->constraint->uses_links || !entity_counterpart(*entity)) {
            VEC_PUSH(&scratch, &found, *entity);
        }
    }
    if (rule->link) {
        add_link_contexts(toucher, rule->link, &found);
    } else {
        add_affected(toucher, rule->constraint->invariant, &found);
    }
    entities_normalize(&found);
    found = *toucher->by_rule[rule->index] = entities_copy(toucher->arena, &found);
    arena_free(&scratch);
    toucher->scratch = outer;
    return found;
}

Entities contexts_to_judge(Toucher *toucher, const Rule *rule) {
    const Entities touched = touched_contexts(toucher, rule);
    const Entities *joined = &toucher->joined[rule->context->id];
    if (!joined->count || !(rule->link || rule->constraint->uses_links)) {
        return touched;
    }
    const Entities *both[] = {&touched, joined};
    Entities all = lists_join(toucher->arena, (EntityLists){both, COUNT_OF(both), COUNT_OF(both)});
    entities_normalize(&all);
    return all;
}
