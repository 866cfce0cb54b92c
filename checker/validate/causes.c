#include "validate/causes.h"

#include "links/copies.h"
#include "links/paths.h"
#include "links/requirement.h"
#include "links/selector.h"
#include "links/units.h"
#include "validate/reach.h"

enum { MOST_CAUSES = 8 };

typedef struct Blame {
    Validation *validation;
    Instance *instance;
} Blame;

static void add_cause(const Blame *blame, Cause cause) {
    VEC_EACH (known, &blame->instance->causes) {
        if (known->old == cause.old && known->new == cause.new && known->attribute == cause.attribute) {
            return;
        }
    }
    if (blame->instance->causes.count < MOST_CAUSES) {
        VEC_PUSH(blame->validation->arena, &blame->instance->causes, cause);
    }
}

static bool blame_field(const Blame *blame, Field field) {
    const Field written = {entity_written(field.entity), field.attribute};
    // What stands in for a deleted value is not to blame.
    field = field_was_deleted(written) ? written : field_origin(field);
    const Field old = {entity_counterpart(field.entity), field.attribute};
    if (old.entity ? fields_agree(old, field) : field_reading(field)->origin != ORIGIN_WRITTEN) {
        return false;
    }
    const Attribute *fallback = field.attribute->fallback;
    if (!field_is_changed(field) && fallback && fallback->owner == field.entity->type) {
        return blame_field(blame, (Field){field.entity, fallback});
    }
    add_cause(blame, (Cause){old.entity, field.entity, field.attribute});
    return true;
}

static void blame_fields(const Blame *blame, const Entity *entity) {
    VEC_EACH (attribute, &entity->type->attributes) {
        if (!(*attribute)->compute) {
            blame_field(blame, (Field){entity, *attribute});
        }
    }
}

static bool blame_reference(const Blame *blame, const Link *link, const Entity *source) {
    const Fields fields = link_reference_fields(blame->validation->linker, link, source);
    bool found = false;
    VEC_EACH (field, &fields) {
        // Of a new reference, the name says enough.
        found |= (entity_counterpart(source) || !found) && blame_field(blame, *field);
    }
    return found;
}

/* Names the largest thing that went with it, short of a whole file, whose lines say more. */
static void blame_removal(const Blame *blame, const Entity *old) {
    const Link *link = blame->instance->rule->link;
    const bool is_in_chart = link && link->chart; // What holds a key or a define there has no name.
    while (!is_in_chart && old->parent && old->parent->parent && !entity_counterpart(old->parent)) {
        old = old->parent;
    }
    const Entity *patch = copy_removing_patch(blame->validation->linker, old);
    add_cause(blame, patch ? (Cause){NULL, patch, NULL} : (Cause){old, NULL, NULL});
}

static void blame_entity(const Blame *blame, const Entity *old) {
    if (!entity_counterpart(old)) {
        blame_removal(blame, old);
    } else if (old->parent) {
        blame_fields(blame, entity_counterpart(old));
    } else if (!str_equal(old->file->source->path, entity_counterpart(old)->file->source->path)) {
        add_cause(blame, (Cause){old, entity_counterpart(old), NULL});
    }
}

static void blame_paths_to(const Blame *blame, const ModelFile *file) {
    VEC_EACH (rule, &blame->validation->model->rules->rules) {
        const Link *link = (*rule)->link;
        const Entities sources = link && link->path.attribute && !link->is_inferred
                                     ? path_link_sources(blame->validation->linker, link, file_entity(file))
                                     : (Entities){0};
        VEC_EACH (source, &sources) {
            if (entity_is_in(*source, BASE)) {
                blame_entity(blame, *source);
            }
        }
    }
}

/* The layers that held the entity in the base, and the paths that led to it. */
static void blame_units(const Blame *blame, const Entity *old) {
    const View base = {.linker = blame->validation->linker, .revision = BASE, .unit = blame->instance->unit};
    const Inclusions inclusions = view_inclusions(&base, old);
    blame_paths_to(blame, old->file);
    VEC_EACH (item, &inclusions) {
        for (const Inclusion *inclusion = *item; inclusion; inclusion = inclusion->outer) {
            blame_entity(blame, inclusion->layer);
            blame_paths_to(blame, inclusion->layer->file);
            VEC_EACH (added, &inclusion->added) {
                blame_entity(blame, *added);
            }
        }
    }
}

static void blame_labels(const Blame *blame, const Link *link, const Entity *old_target) {
    const View base = {.linker = blame->validation->linker, .revision = BASE, .unit = blame->instance->unit};
    const Entities labels = selector_labels(&base, link, old_target);
    const Entities terms = selector_terms(&base, link, entity_counterpart(blame->instance->entity));
    VEC_EACH (term, &terms) {
        const Entity *label = term_label(link, *term, &labels);
        if (label) {
            blame_entity(blame, label);
        }
    }
}

static void blame_lost_target(const Blame *blame, const Link *link, const Entity *old) {
    if (!entity_counterpart(old) || !old->parent) {
        blame_entity(blame, old);
        return;
    }
    VEC_EACH (pair, &link->match) {
        blame_field(blame, (Field){entity_counterpart(old), pair->to});
    }
    VEC_EACH (pair, &link->agree) {
        blame_field(blame, (Field){entity_counterpart(old), pair->to});
    }
    if (link->select.term_key) {
        blame_labels(blame, link, old);
    }
}

/* The references on the way to the containers, as when a port's Service was swapped for another. */
static void blame_hops(const Blame *blame, const Formula *formula) {
    View view = instance_view(blame->validation, blame->instance);
    const Entities *reach = invariant_reach(&view, formula, blame->instance->entity);
    for (size_t i = 0; i < formula->reads.count; i++) {
        const Route *route = formula->reads.items[i];
        const Entities *from = reach_before(formula, reach, i, &(Entities){&blame->instance->entity, 1, 1});
        for (size_t j = 0; route->step->kind == MEMBER_LINK && j < from->count; j++) {
            blame_reference(blame, route->step->definition, from->items[j]);
        }
    }
}

static void blame_link(const Blame *blame) {
    Instance *instance = blame->instance;
    const Link *link = instance->rule->link;
    const BindingState state = instance->binding->state;
    const bool is_authors = state == BINDING_REDIRECTED || state == BINDING_NEW;
    const bool takes_suggestion = instance->suggested && instance->remedy == REMEDY_EDIT;
    instance->infringement = is_authors && !takes_suggestion ? BY_FOLLOWERS : BY_LEADER;
    if (is_authors || state == BINDING_FOLLOWS) {
        blame_reference(blame, link, instance->entity);
    }
    if (state == BINDING_NEW && link->optional && !instance->causes.count) {
        blame_fields(blame, instance->entity);
    }
    VEC_EACH (old, &instance->binding->lost) {
        blame_lost_target(blame, link, *old);
    }
    if (link->path.attribute && entity_counterpart(instance->entity)) {
        blame_entity(blame, file_entity(entity_counterpart(instance->entity)->file));
    }
    if (!instance->causes.count && link->within) {
        blame_hops(blame, link->within);
    }
    for (size_t i = 0; !instance->causes.count && i < instance->binding->lost.count; i++) {
        blame_entity(blame, instance->binding->lost.items[i]);
        blame_units(blame, instance->binding->lost.items[i]);
    }
    if (!instance->causes.count && entity_counterpart(instance->entity)) {
        blame_units(blame, entity_counterpart(instance->entity));
    }
}

static Map as_set(Arena *arena, const Entities *entities) {
    Map set = {0};
    VEC_EACH (entity, entities) {
        map_add(arena, &set, KEY_OF(*entity));
    }
    return set;
}

/* Blames what came into the invariant's reach or left it. True when that is more than new entities. */
static bool blame_membership(const Blame *blame, const Member *step, const Entities *before,
                             const Entities *after) {
    const Map sets[REVISIONS] = {as_set(blame->validation->arena, before),
                                 as_set(blame->validation->arena, after)};
    bool has_moved = false;
    for (Revision revision = BASE; revision < REVISIONS; revision++) {
        VEC_EACH (item, revision == BASE ? before : after) {
            const Entity *other = entity_counterpart(*item);
            if (map_get(&sets[!revision], KEY_OF(other))) {
                continue;
            }
            has_moved |= other || revision == BASE;
            if (other && step->kind == MEMBER_INVERSE) {
                blame_reference(blame, step->definition, revision == HEAD ? *item : other);
            } else if (!other && revision == BASE) {
                blame_removal(blame, *item);
            } else if (!other && !blame->instance->causes.count) {
                add_cause(blame, (Cause){NULL, *item, NULL});
            }
        }
    }
    return has_moved;
}

static bool blame_structure(const Blame *blame) {
    const Instance *instance = blame->instance;
    const Formula *invariant = instance->rule->constraint->invariant;
    if (!entity_counterpart(instance->entity)) {
        return true;
    }
    View head = instance_view(blame->validation, instance);
    View base = {.linker = head.linker, .revision = BASE, .unit = head.unit};
    const Entities *after = invariant_reach(&head, invariant, instance->entity);
    const Entities *before = invariant_reach(&base, invariant, entity_counterpart(instance->entity));
    bool has_moved = false;
    for (size_t i = 0; i < invariant->reads.count; i++) {
        const Member *step = invariant->reads.items[i]->step;
        has_moved |= step->kind != MEMBER_ATTRIBUTE && blame_membership(blame, step, &before[i], &after[i]);
    }
    if (has_moved) {
        blame_hops(blame, invariant);
    }
    return has_moved;
}

static void blame_constraint(const Blame *blame) {
    Instance *instance = blame->instance;
    bool changed[] = {[ROLE_LEADER] = false, [ROLE_FOLLOWER] = false, [ROLE_PEER] = false};
    Map following = {0};
    VEC_EACH (use, &instance->uses) {
        if (use->role == ROLE_FOLLOWER) {
            map_add(blame->validation->arena, &following, KEY_OF(use->field.entity));
        }
    }
    VEC_EACH (use, &instance->uses) {
        // A new follower brings along whatever else the invariant reads of it.
        const Entity *entity = use->field.entity;
        const bool is_newcomer =
            !entity_counterpart(entity) && entity != instance->entity && map_get(&following, KEY_OF(entity));
        changed[is_newcomer ? ROLE_FOLLOWER : use->role] |= blame_field(blame, use->field);
    }
    const bool has_moved = blame_structure(blame);
    instance->infringement = changed[ROLE_PEER]                                              ? BY_PEER
                             : changed[ROLE_FOLLOWER] && !changed[ROLE_LEADER] && !has_moved ? BY_FOLLOWERS
                                                                                             : BY_LEADER;
    if (!instance->causes.count && entity_counterpart(instance->entity)) {
        blame_units(blame, entity_counterpart(instance->entity));
    }
    if (!instance->causes.count && !entity_counterpart(instance->entity)) {
        add_cause(blame, (Cause){NULL, instance->entity, NULL});
    }
}

/* A layer that the change added may break what was whole beneath it. */
static void blame_new_layers(const Blame *blame) {
    const View head = instance_view(blame->validation, blame->instance);
    const Inclusions inclusions = view_inclusions(&head, blame->instance->entity);
    VEC_EACH (item, &inclusions) {
        for (const Inclusion *inclusion = *item; inclusion; inclusion = inclusion->outer) {
            const Entity *file = file_entity(inclusion->layer->file);
            if (!entity_counterpart(inclusion->layer)) {
                add_cause(blame, (Cause){NULL, entity_counterpart(file) ? inclusion->layer : file, NULL});
            }
        }
    }
}

void instance_find_causes(Validation *validation, Instance *instance) {
    const Blame blame = {validation, instance};
    (instance->rule->link ? blame_link : blame_constraint)(&blame);
    if (!instance->causes.count) {
        blame_new_layers(&blame);
    }
    instance->causes.count = validation->model->set->is_audit ? 0 : instance->causes.count;
}
