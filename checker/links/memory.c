#include "links/memory.h"

#include "links/following.h"
#include "links/helm/link.h"
#include "links/helm/output.h"
#include "links/paths.h"
#include "links/pointer/link.h"
#include "links/pointer/move.h"
#include "links/requirement.h"
#include "links/search.h"
#include "support/path.h"

/* One reference in the head, with what the base knew of it. */
typedef struct Comparison {
    View view;
    const Link *link;
    const Entity *source;
    Binding *binding;
    const Binding *old; /* NULL when the source is new */
    Entities old_targets;
    bool was_weak, has_successor_in_unit, is_new_in_unit;
    Entities followed; /* what must be what it seems to be, for the reference to follow */
} Comparison;

static void resolve_afresh(View *view, const Link *link, const Entity *source, Binding *binding) {
    binding->search = link_search(view, link, source);
    binding->targets = search_nearest(&binding->search, NULL, NULL);
    binding->is_weak = view->is_doubtful || link_is_weak_guess(view, link, source, &binding->targets);
    binding->state = !binding->search.applies ? BINDING_NONE
                     : binding->targets.count ? BINDING_HOLDS
                                              : BINDING_DANGLING;
}

static bool in_unit(const Comparison *comparison, const Entity *entity, Revision revision) {
    return comparison->view.unit &&
           unit_holds(comparison->view.linker, comparison->view.unit, entity, revision);
}

static void resolve_in_base(Comparison *comparison) {
    Linker *linker = comparison->view.linker;
    const Entity *old = entity_counterpart(comparison->source);
    const Unit *unit = comparison->view.unit;
    if (!old) {
        return;
    }
    if (unit ? in_unit(comparison, old, BASE)
             : comparison->link->units == UNITS_IGNORE || !entity_has_units(linker, old, BASE)) {
        comparison->old = link_binding(linker, comparison->link, old, BASE, unit);
        comparison->old_targets = comparison->old->targets;
        comparison->was_weak = comparison->old->is_weak;
        return;
    }
    // The source has come into this unit, or left all units. It remembers the targets that came with it, and
    // those that are gone.
    View base = {.linker = linker, .revision = BASE};
    const Entities targets = view_targets(&base, comparison->link, old);
    VEC_EACH (target, &targets) {
        const Entity *new = entity_counterpart(*target);
        if (new ? !unit || in_unit(comparison, new, HEAD) : unit && targets.count == 1) {
            VEC_PUSH(linker->arena, &comparison->old_targets, *target);
        }
    }
    comparison->old = link_binding(linker, comparison->link, old, BASE,
                                   units_to_resolve_in(&base, comparison->link, old).items[0]);
    comparison->is_new_in_unit = true;
    comparison->was_weak = !unit || base.is_doubtful;
}

static bool reference_is_changed(const Comparison *comparison) {
    const Fields fields =
        link_reference_fields(comparison->view.linker, comparison->link, comparison->source);
    VEC_EACH (field, &fields) {
        if (field_is_changed(*field)) {
            return true;
        }
    }
    return false;
}

/* As a Flux Kustomization does that this unit holds. */
static bool is_deployed_through_unit(const Comparison *comparison, const Entity *target) {
    VEC_EACH (inclusion, file_inclusions(comparison->view.linker, target->file, HEAD)) {
        if (in_unit(comparison, file_entity((*inclusion)->unit->root->file), HEAD)) {
            return true;
        }
    }
    return false;
}

/* A target that moved on to another unit may still be deployed beside this one, but not beneath it. */
static bool has_left_unit(const Comparison *comparison, const Entity *old) {
    const Entity *new = entity_counterpart(old);
    return !comparison->link->within && in_unit(comparison, old, BASE) && !in_unit(comparison, new, HEAD) &&
           (comparison->link->is_beneath || !(entity_has_joined_a_unit(comparison->view.linker, new) ||
                                              is_deployed_through_unit(comparison, new)));
}

/* Whether a move brought a namesake and the reference together. Renaming staging/deploy.yaml does not make
 * production's ConfigMap its own. */
static bool has_come_near(const Comparison *comparison, const Entity *target) {
    const Str source_folder = entity_folder(comparison->source);
    const bool target_moved = !str_equal(entity_folder(target), entity_folder(entity_counterpart(target)));
    const bool source_came_nearer = path_shared_depth(source_folder, entity_folder(target)) >
                                    path_shared_depth(entity_folder(entity_counterpart(comparison->source)),
                                                      entity_folder(entity_counterpart(target)));
    const bool share_folder_now =
        str_equal(source_folder, entity_folder(target)) &&
        !str_equal(source_folder, entity_folder(entity_counterpart(comparison->source)));
    return (target_moved || source_came_nearer || share_folder_now) &&
           !link_is_weak_guess(&comparison->view, comparison->link, comparison->source,
                               &(Entities){&target, 1, 1});
}

/* A namesake that was there all along is no new target. */
static bool is_new_target(const Comparison *comparison, const Entity *target) {
    if (!entity_counterpart(target) ||
        !search_matches(&comparison->old->search, entity_counterpart(target))) {
        return true;
    }
    if (in_unit(comparison, target, HEAD)) {
        return comparison->is_new_in_unit || !in_unit(comparison, entity_counterpart(target), BASE) ||
               has_come_near(comparison, target);
    }
    return has_come_near(comparison, target) || (entity_has_joined_a_unit(comparison->view.linker, target) &&
                                                 is_deployed_through_unit(comparison, target));
}

/* A stray copy that no unit deployed was never the one that counted. */
static bool replaces_stray_copies(const Comparison *comparison, const Entity *target) {
    Linker *linker = comparison->view.linker;
    VEC_EACH (old, &comparison->old_targets) {
        if (entity_counterpart(*old) || entity_has_units(linker, *old, BASE)) {
            return false;
        }
    }
    return comparison->view.unit && comparison->link->units == UNITS_CROSS &&
           entity_has_units(linker, target, HEAD);
}

/* A resource that shared its name with what it depends on was renamed to tell the two apart. */
static bool named_only_itself(const Comparison *comparison) {
    const Entity *own = entity_top(entity_counterpart(comparison->source));
    return !comparison->link->within && comparison->old_targets.count == 1 &&
           comparison->old_targets.items[0] == own;
}

/* An author who points a reference at another unit's resource means that one. */
static bool may_lie_outside_unit(const Comparison *comparison) {
    return !comparison->has_successor_in_unit || comparison->link->within ||
           (comparison->link->units == UNITS_CROSS && reference_is_changed(comparison));
}

static bool is_acceptable_new_target(const void *context, const Entity *target) {
    const Comparison *comparison = context;
    if (named_only_itself(comparison)) {
        return true;
    }
    // The copy that a new overlay deploys has the written entity's past, though that lives on beside it.
    if (target->file->copy_number && entities_contain(&comparison->old_targets, entity_counterpart(target))) {
        return true;
    }
    return (is_new_target(comparison, target) || replaces_stray_copies(comparison, target)) &&
           (in_unit(comparison, target, HEAD) || may_lie_outside_unit(comparison));
}

static bool still_holds(Comparison *comparison) {
    Arena *arena = comparison->view.linker->arena;
    Binding *binding = comparison->binding;
    Entities held = {0};
    VEC_EACH (old, &comparison->old_targets) {
        const Entity *target = entity_counterpart(*old);
        comparison->has_successor_in_unit |= target && in_unit(comparison, target, HEAD);
        if (target && search_matches(&binding->search, target) && !has_left_unit(comparison, *old)) {
            VEC_PUSH(arena, &held, target);
        }
    }
    const Entities nearest = held.count
                                 ? binding->targets
                                 : search_nearest(&binding->search, is_acceptable_new_target, comparison);
    VEC_EACH (target, &nearest) {
        if (is_acceptable_new_target(comparison, *target)) {
            VEC_PUSH(arena, &held, *target);
        }
    }
    entities_normalize(&held);
    binding->targets = held;
    binding->is_weak = comparison->view.is_doubtful ||
                       link_is_weak_guess(&comparison->view, comparison->link, comparison->source, &held);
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

static bool had_target(const Comparison *comparison, const Entity *source) {
    bool is_known = false;
    return entity_counterpart(source) && path_link_target(comparison->view.linker, comparison->link,
                                                          entity_counterpart(source), BASE, &is_known);
}

/* A list that gained an entry for the moved file's new place has no more use for the old one. */
static BindingState state_beside_new_references(const Comparison *comparison, const Entity *target) {
    const Entities sources = path_link_sources(comparison->view.linker, comparison->link, target);
    BindingState state = BINDING_FOLLOWS;
    VEC_EACH (other, &sources) {
        bool is_known = false;
        if (!entity_is_in(*other, HEAD) || had_target(comparison, *other) ||
            (*other)->place != comparison->source->place ||
            path_link_target(comparison->view.linker, comparison->link, *other, HEAD, &is_known) != target) {
            continue;
        }
        if ((*other)->parent == comparison->source->parent) {
            return BINDING_DELETED;
        }
        state = BINDING_DIVERGES;
    }
    return path_link_hands_over(comparison->view.linker, comparison->link, comparison->source, target)
               ? BINDING_DIVERGES
               : state;
}

/* A unit that gives its target another value may well rewrite the references inside it too. */
static bool is_up_to_unit(const Comparison *comparison, const Equation *equation, const Entity *target) {
    return !equation->leader.entity && comparison->link->units == UNITS_EACH &&
           in_unit(comparison, target, HEAD);
}

/* A namespace that was written there all along only shows because a layer no longer covers it. */
static bool override_was_removed(const Comparison *comparison, const Equation *equation,
                                 const Entity *target) {
    const Entity *old = entity_counterpart(target);
    VEC_EACH (pair, &comparison->link->agree) {
        if (equation->leader.entity == target && equation->leader.attribute == pair->to) {
            return !field_is_changed(equation->leader) &&
                   str_equal(entity_folder(old), entity_folder(target));
        }
    }
    return false;
}

static BindingState state_at_obstacle(Obstacle obstacle) {
    switch (obstacle) {
    case OBSTACLE_UNKNOWN:
        return BINDING_NONE;
    case OBSTACLE_MISSING:
        return BINDING_DELETED;
    default:
        return BINDING_REDIRECTED;
    }
}

/* `demands` gets a hash of the edits that following the target would take. */
static BindingState follow(Comparison *comparison, const Entity *target, uint64_t *demands) {
    const Link *link = comparison->link;
    Linker *linker = comparison->view.linker;
    Equations equations = {0};
    const Obstacle obstacle = link_equations(&comparison->view, link, comparison->source, target, &equations);
    if (obstacle) {
        comparison->binding->is_unreachable =
            path_link_is_out_of_reach(linker, link, comparison->source, target);
        return state_at_obstacle(obstacle);
    }
    VEC_PUSH(linker->arena, &comparison->binding->targets, target);
    BindingState state =
        link->path.attribute && (link->on_deleted == POLICY_REMOVE || link->path.is_exclusive)
            ? state_beside_new_references(comparison, target)
            : BINDING_FOLLOWS;
    VEC_EACH (equation, &equations) {
        if (equation_holds(&comparison->view, equation)) {
            continue;
        }
        comparison->was_weak |=
            is_up_to_unit(comparison, equation, target) || override_was_removed(comparison, equation, target);
        *demands += hash_mix(str_hash(KEY_OF(equation->follower)),
                             str_hash(equation_wanted(&comparison->view, equation)));
        VEC_PUSH(linker->arena, &comparison->followed,
                 equation->leader.entity ? equation->leader.entity : target);
        if (field_is_changed(equation->follower)) {
            state = BINDING_REDIRECTED;
        } else if (!equation->may_edit && state == BINDING_FOLLOWS) {
            state = BINDING_DELETED;
        }
    }
    return state;
}

/* A patch gave the copy its name, and no unit deploys it so any more. The written entity was not renamed. */
static bool went_with_its_patch(const Comparison *comparison, const Entity *old) {
    const Link *link = comparison->link;
    if (!link->match.count || !old->file->copy_number || entity_counterpart(old)->file->copy_number) {
        return false;
    }
    const AttributePair *pair = link->match.items;
    const Field name = {entity_counterpart(old), pair->to};
    return !field_is_changed(name) &&
           !fields_agree((Field){entity_counterpart(comparison->source), pair->from}, name);
}

static bool has_become_a_template(const ModelFile *old) {
    const Entity *now = entity_counterpart(file_entity(old));
    return now && !reader_is_of_templates(old->reader) && reader_is_of_templates(now->file->reader);
}

/* What became of one target of the base. */
static BindingState state_for_target(Comparison *comparison, const Entity *old, uint64_t *demands) {
    const Link *link = comparison->link;
    const Entity *target = entity_counterpart(old);
    if (!target) {
        const bool is_unknown = entity_has_skipped_counterpart_file(old) || has_become_a_template(old->file);
        return old->parent && is_unknown ? BINDING_NONE : BINDING_DELETED;
    }
    if (link->within && !is_inside(&comparison->binding->search.containers, target)) {
        return BINDING_REDIRECTED;
    }
    if (!link_takes_target(&comparison->view, link, target) || went_with_its_patch(comparison, old)) {
        return BINDING_DELETED;
    }
    if (link->path.attribute &&
        !pointers_follow_file(comparison->view.linker, link, comparison->source, target)) {
        return BINDING_DELETED;
    }
    return has_left_unit(comparison, old) ? BINDING_DROPPED : follow(comparison, target, demands);
}

/* One target that can be followed is enough, unless another asks for other edits. */
static BindingState diagnose(Comparison *comparison) {
    BindingState state = BINDING_DELETED;
    bool is_followed = false;
    uint64_t agreed_demands = 0;
    VEC_EACH (old, &comparison->old_targets) {
        uint64_t demands = 0;
        const BindingState fate = state_for_target(comparison, *old, &demands);
        if (fate == BINDING_NONE) {
            return fate;
        }
        if (fate == BINDING_FOLLOWS && !is_followed) {
            state = fate;
            agreed_demands = demands;
            is_followed = true;
        } else if (fate == BINDING_FOLLOWS && demands != agreed_demands) {
            state = BINDING_DIVERGES;
        } else if (state == BINDING_DELETED) {
            state = fate;
        }
    }
    const bool is_gone = state == BINDING_DELETED || state == BINDING_DROPPED;
    return is_gone && reference_is_changed(comparison) ? BINDING_REDIRECTED : state;
}

/* Such a reference asks for its target for the first time. */
static bool stops_being_optional(const Comparison *comparison) {
    const Link *link = comparison->link;
    View head = comparison->view;
    View base = {.linker = head.linker, .revision = BASE, .unit = head.unit};
    return link->optional && !view_test(&head, link->rule, link->optional, comparison->source) &&
           view_test(&base, link->rule, link->optional, entity_counterpart(comparison->source));
}

static bool is_new_reference(const Comparison *comparison) {
    if (!entity_counterpart(comparison->source)) {
        return !entity_has_skipped_counterpart_file(comparison->source);
    }
    return reference_is_changed(comparison) || stops_being_optional(comparison);
}

static void resolve_with_memory(const View *view, const Link *link, const Entity *source, Binding *binding) {
    Comparison comparison = {.view = *view, .link = link, .source = source, .binding = binding};
    resolve_in_base(&comparison);
    if (!comparison.old_targets.count) {
        binding->state = binding->state == BINDING_DANGLING && is_new_reference(&comparison) ? BINDING_NEW
                                                                                             : binding->state;
        return;
    }
    if (still_holds(&comparison)) {
        binding->state = BINDING_HOLDS;
        return;
    }
    binding->lost = comparison.old_targets;
    binding->state = diagnose(&comparison);
    if (binding->state == BINDING_FOLLOWS && !comparison.followed.count) {
        binding->state = BINDING_HOLDS; // Following would change nothing.
    } else if (binding->state == BINDING_FOLLOWS) {
        weigh_following(view->linker, binding, &comparison.followed);
    }
    binding->is_weak = comparison.was_weak || view->is_doubtful;
}

Binding link_resolve(View *view, const Link *link, const Entity *source) {
    if (link->pointer) {
        return pointer_binding(view, link, source);
    }
    if (link_has_chart_search(link)) {
        return chart_binding(view->linker, link, source, view->revision);
    }
    Binding binding = {0};
    resolve_afresh(view, link, source, &binding);
    if (view->revision == HEAD && binding.state != BINDING_NONE) {
        resolve_with_memory(view, link, source, &binding);
    }
    if (link->chart) {
        output_review(view, link, source, &binding);
    }
    return binding;
}
