#include "links/binding.h"

#include "links/paths.h"
#include "links/pointer_link.h"
#include "links/pointer_move.h"
#include "links/search.h"

/* One reference in the head, with what the base knew of it. */
typedef struct Recall {
    View view;
    const Link *link;
    const Entity *source;
    Binding *binding;
    const Binding *old; /* NULL when the source, or its place in this unit, is new */
    Entities old_targets;
    bool was_weak, has_successor_in_unit;
} Recall;

static void resolve_afresh(View *view, const Link *link, const Entity *source, Binding *binding) {
    binding->search = link_search(view, link, source);
    binding->targets = search_nearest(&binding->search, NULL, NULL);
    binding->is_weak = view->is_doubtful || link_is_weak_guess(view, link, source, &binding->targets);
    binding->state = !binding->search.applies ? BINDING_NONE
                     : binding->targets.count ? BINDING_HOLDS
                                              : BINDING_DANGLING;
}

static bool in_unit(const Recall *recall, const Entity *entity, Revision revision) {
    return recall->view.unit && unit_holds(recall->view.linker, recall->view.unit, entity, revision);
}

static void recall_base(Recall *recall) {
    Linker *linker = recall->view.linker;
    const Entity *old = recall->source->counterpart;
    const Unit *unit = recall->view.unit;
    if (!old) {
        return;
    }
    if (unit ? in_unit(recall, old, BASE)
             : recall->link->units == UNITS_IGNORE || !entity_has_units(linker, old, BASE)) {
        recall->old = link_binding(linker, recall->link, old, BASE, unit);
        recall->old_targets = recall->old->targets;
        recall->was_weak = recall->old->is_weak;
        return;
    }
    // The source has come into this unit, or left all units. It remembers those targets that came with it.
    View base = {.linker = linker, .revision = BASE};
    const Entities targets = view_targets(&base, recall->link, old);
    VEC_EACH (target, &targets) {
        if ((*target)->counterpart && (!unit || in_unit(recall, (*target)->counterpart, HEAD))) {
            VEC_PUSH(linker->arena, &recall->old_targets, *target);
        }
    }
    recall->was_weak = !unit;
}

static bool reference_is_changed(const Recall *recall) {
    const Fields fields = link_reference_fields(recall->view.linker, recall->link, recall->source);
    VEC_EACH (field, &fields) {
        if (field_is_changed(*field)) {
            return true;
        }
    }
    return false;
}

static bool has_joined_a_unit(Linker *linker, const Entity *target) {
    VEC_EACH (inclusion, file_inclusions(linker, target->file, HEAD)) {
        if (!unit_holds(linker, (*inclusion)->unit, target->counterpart, BASE)) {
            return true;
        }
    }
    return false;
}

/* A target that moved on to another unit may still be deployed beside this one. */
static bool has_left_unit(const Recall *recall, const Entity *old) {
    return !recall->link->within && in_unit(recall, old, BASE) && !in_unit(recall, old->counterpart, HEAD) &&
           !has_joined_a_unit(recall->view.linker, old->counterpart);
}

/* A namesake that was there all along is no new target. */
static bool is_new_target(const Recall *recall, const Entity *target) {
    const Entity *old_source = recall->source->counterpart;
    return !recall->old || !target->counterpart ||
           !search_matches(&recall->old->search, target->counterpart) ||
           (in_unit(recall, target, HEAD) && !in_unit(recall, target->counterpart, BASE)) ||
           !str_equal(old_source->file->source->path, recall->source->file->source->path) ||
           !str_equal(target->counterpart->file->source->path, target->file->source->path);
}

static bool is_acceptable_newcomer(const void *context, const Entity *target) {
    const Recall *recall = context;
    return is_new_target(recall, target) &&
           (!recall->has_successor_in_unit || recall->link->within || in_unit(recall, target, HEAD));
}

static bool still_holds(Recall *recall) {
    Arena *arena = recall->view.linker->arena;
    Binding *binding = recall->binding;
    Entities held = {0};
    VEC_EACH (old, &recall->old_targets) {
        const Entity *target = (*old)->counterpart;
        recall->has_successor_in_unit |= target && in_unit(recall, target, HEAD);
        if (target && search_matches(&binding->search, target) && !has_left_unit(recall, *old)) {
            VEC_PUSH(arena, &held, target);
        }
    }
    const Entities nearest =
        held.count ? binding->targets : search_nearest(&binding->search, is_acceptable_newcomer, recall);
    VEC_EACH (target, &nearest) {
        if (is_acceptable_newcomer(recall, *target)) {
            VEC_PUSH(arena, &held, *target);
        }
    }
    entities_normalize(&held);
    binding->targets = held;
    binding->is_weak =
        recall->view.is_doubtful || link_is_weak_guess(&recall->view, recall->link, recall->source, &held);
    return held.count > 0;
}

static bool is_inside(const Entities *containers, const Entity *entity) {
    VEC_EACH (container, containers) {
        if (entity_holds(*container, entity)) {
            return true;
        }
    }
    return false;
}

/* A list that gained an entry for the moved file's new place has no more use for the old one. */
static BindingState state_beside_new_references(const Recall *recall, const Entity *target) {
    const Entities sources = path_link_sources(recall->view.linker, recall->link, target);
    BindingState state = BINDING_FOLLOWS;
    VEC_EACH (other, &sources) {
        bool is_known = false;
        if ((*other)->counterpart || !entity_is_in(*other, HEAD) ||
            (*other)->place != recall->source->place ||
            path_link_target(recall->view.linker, recall->link, *other, HEAD, &is_known) != target) {
            continue;
        }
        if ((*other)->parent == recall->source->parent) {
            return BINDING_DELETED;
        }
        state = BINDING_DIVERGES;
    }
    return state;
}

/* A unit that gives its target another value may well rewrite the references inside it too. */
static bool is_up_to_unit(const Recall *recall, const Equation *equation, const Entity *target) {
    return !equation->leader.entity && recall->link->units == UNITS_EACH && in_unit(recall, target, HEAD);
}

/* What became of one target of the base. `demands` gets a hash of the edits that following it would take. */
static BindingState fate_of(Recall *recall, const Entity *old, uint64_t *demands) {
    const Link *link = recall->link;
    const Entity *target = old->counterpart;
    if (!target) {
        return old->parent && entity_has_skipped_counterpart_file(old) ? BINDING_NONE : BINDING_DELETED;
    }
    if (link->within && !is_inside(&recall->binding->search.containers, target)) {
        return BINDING_REDIRECTED;
    }
    if (!link_takes_target(&recall->view, link, target)) {
        return BINDING_DELETED;
    }
    if (link->path.attribute && !pointers_follow_file(recall->view.linker, link, recall->source, target)) {
        return BINDING_DELETED;
    }
    if (has_left_unit(recall, old)) {
        return BINDING_DROPPED;
    }
    Equations equations = {0};
    const Obstacle obstacle = link_equations(&recall->view, link, recall->source, target, &equations);
    if (obstacle) {
        return obstacle == OBSTACLE_UNKNOWN   ? BINDING_NONE
               : obstacle == OBSTACLE_MISSING ? BINDING_DELETED
                                              : BINDING_REDIRECTED;
    }
    VEC_PUSH(recall->view.linker->arena, &recall->binding->targets, target);
    BindingState state = link->path.attribute && link->on_deleted == POLICY_REMOVE
                             ? state_beside_new_references(recall, target)
                             : BINDING_FOLLOWS;
    VEC_EACH (equation, &equations) {
        if (!equation_holds(&recall->view, equation)) {
            recall->was_weak |= is_up_to_unit(recall, equation, target);
            *demands += hash_mix(str_hash(KEY_OF(equation->follower)),
                                 str_hash(equation_wanted(&recall->view, equation)));
            state = field_is_changed(equation->follower)              ? BINDING_REDIRECTED
                    : !equation->may_edit && state == BINDING_FOLLOWS ? BINDING_DELETED
                                                                      : state;
        }
    }
    return state;
}

static BindingState diagnose(Recall *recall) {
    BindingState state = BINDING_DELETED;
    bool is_followed = false;
    uint64_t first_demands = 0;
    VEC_EACH (old, &recall->old_targets) {
        uint64_t demands = 0;
        const BindingState fate = fate_of(recall, *old, &demands);
        if (fate == BINDING_NONE) {
            return fate;
        }
        if (fate == BINDING_FOLLOWS) {
            state = is_followed && (demands != first_demands || state == BINDING_DIVERGES) ? BINDING_DIVERGES
                                                                                           : fate;
            first_demands = demands;
            is_followed = true;
        } else if (!is_followed && state == BINDING_DELETED) {
            state = fate;
        }
    }
    return (state == BINDING_DELETED || state == BINDING_DROPPED) && reference_is_changed(recall)
               ? BINDING_REDIRECTED
               : state;
}

static bool is_new_reference(const Recall *recall) {
    if (!recall->source->counterpart) {
        return !entity_has_skipped_counterpart_file(recall->source);
    }
    return reference_is_changed(recall);
}

static void resolve_with_memory(const View *view, const Link *link, const Entity *source, Binding *binding) {
    Recall recall = {.view = *view, .link = link, .source = source, .binding = binding};
    recall_base(&recall);
    if (!recall.old_targets.count) {
        binding->state =
            binding->state == BINDING_DANGLING && is_new_reference(&recall) ? BINDING_NEW : binding->state;
        return;
    }
    if (still_holds(&recall)) {
        binding->state = BINDING_HOLDS;
        return;
    }
    binding->lost = recall.old_targets;
    binding->state = diagnose(&recall);
    binding->is_weak = recall.was_weak || view->is_doubtful;
}

const Binding *link_binding(Linker *linker, const Link *link, const Entity *source, Revision revision,
                            const Unit *unit) {
    const uintptr_t key[] = {(uintptr_t)link, (uintptr_t)source, (uintptr_t)unit, revision};
    void **slot = map_slot(linker->arena, &linker->bindings, KEY_OF(key));
    if (*slot) {
        return *slot;
    }
    // A link that navigates through itself meets this empty binding, and so comes to an end.
    Binding *stored = *slot = ARENA_NEW(linker->arena, Binding);
    Binding binding = {0};
    View view = {.linker = linker, .revision = revision, .unit = unit};
    if (link->pointer) {
        *stored = pointer_binding(&view, link, source);
        return stored;
    }
    resolve_afresh(&view, link, source, &binding);
    if (revision == HEAD && binding.state != BINDING_NONE) {
        resolve_with_memory(&view, link, source, &binding);
    }
    *stored = binding;
    return stored;
}
