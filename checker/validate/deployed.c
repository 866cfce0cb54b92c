#include "validate/deployed.h"

#include "layers/deploy.h"
#include "links/copies.h"
#include "links/linker.h"
#include "links/requirement.h"
#include "support/path.h"
#include "validate/touch.h"

static void add_pending_edits(Validation *validation, const Link *link, const Entity *source,
                              Pending *pending) {
    Linker *linker = validation->linker;
    const UnitList units = entity_units(linker, source, HEAD);
    VEC_EACH (unit, &units) {
        const View view = {.linker = linker, .revision = HEAD, .unit = *unit};
        const Binding *binding = link_binding(linker, link, source, HEAD, *unit);
        Equations equations = {0};
        if (binding->state != BINDING_FOLLOWS || !binding->targets.count ||
            link_equations(&view, link, source, binding->targets.items[0], &equations)) {
            continue;
        }
        VEC_EACH (equation, &equations) {
            const Str wanted = equation_wanted(&view, equation);
            if (equation->may_edit && wanted.data && !equation_holds(&view, equation)) {
                pending_add(linker->arena, pending, equation->follower,
                            equation_spelling(linker->arena, equation, wanted));
            }
        }
    }
}

static Pending find_pending_edits(Validation *validation, Toucher *toucher) {
    Pending pending = {0};
    VEC_EACH (rule, &validation->model->rules->rules) {
        const Link *link = (*rule)->link;
        const Entities sources =
            link && link->is_beneath && rule_is_on(*rule) ? touched_contexts(toucher, *rule) : (Entities){0};
        VEC_EACH (source, &sources) {
            add_pending_edits(validation, link, *source, &pending);
        }
    }
    return pending;
}

/* A reference may stand in a unit that the change leaves alone, and a patch there may override it. */
static Entities touched_references(const Validation *validation, Arena *arena, Toucher *toucher) {
    Entities all = {0};
    VEC_EACH (rule, &validation->model->rules->rules) {
        const Link *link = (*rule)->link;
        const bool may_leave_unit = link && !link_is_about_files(link) && rule_is_on(*rule);
        const Entities sources = may_leave_unit ? touched_contexts(toucher, *rule) : (Entities){0};
        VEC_EACH (source, &sources) {
            VEC_PUSH(arena, &all, *source);
        }
        linker_forget_if_large(validation->linker);
    }
    return all;
}

void validation_deploy(Validation *validation, bool all) {
    if (!all_units(validation->linker).count) {
        return;
    }
    Arena scratch = {0};
    Toucher *toucher =
        validation->model->files[BASE].count ? toucher_new(validation->linker, &scratch) : NULL;
    const Entities touched = all ? (Entities){0} : touched_references(validation, &scratch, toucher);
    const UnitList units = units_to_deploy(validation->linker, all ? NULL : &touched);
    if (units.count) {
        const Pending pending = toucher ? find_pending_edits(validation, toucher) : (Pending){0};
        deploy_units(validation->linker, &units, &pending);
        linker_forget_bindings(validation->linker);
        linker_forget_if_large(validation->linker);
    }
    arena_free(&scratch);
}

/* Type.allInstances() gives what is written, among which a copy would meet itself as another. */
static bool is_about_files(const Rule *rule) {
    if (rule->link) {
        return link_is_about_files(rule->link);
    }
    VEC_EACH (route, &rule->constraint->invariant->reads) {
        if ((*route)->step->kind == MEMBER_ALL) {
            return true;
        }
    }
    return false;
}

static bool is_copied_into(Linker *linker, Field field, const Attribute *attribute) {
    const Fields copies = field_copies(linker, field_origin(field));
    VEC_EACH (copy, &copies) {
        if (copy->attribute == attribute) {
            return true;
        }
    }
    return false;
}

static bool is_overridden_everywhere(Linker *linker, const Link *link, const Entity *source) {
    const View everywhere = {.linker = linker, .revision = HEAD};
    if (!link || !link->match.count || link_is_about_files(link) || !view_supersedes(&everywhere, source)) {
        return false;
    }
    const Field name = {source, link->match.items[0].from};
    return !is_copied_into(linker, name, name.attribute);
}

UnitList judged_units(Validation *validation, const Rule *rule, const Entity *entity) {
    Linker *linker = validation->linker;
    const bool uses_units = rule->link ? rule->link->units != UNITS_IGNORE : rule->constraint->uses_links;
    UnitList units = uses_units ? entity_units(linker, entity, HEAD) : (UnitList){0};
    if (!uses_units) {
        VEC_PUSH(linker->arena, &units, NULL);
    }
    if (!linker->copies) {
        return units;
    }
    if (entity->file->copy_number) {
        return !is_about_files(rule) && copy_deploys(linker, entity) ? units : (UnitList){0};
    }
    if (is_about_files(rule) || is_overridden_everywhere(linker, rule->link, entity)) {
        return units;
    }
    UnitList as_written = {0};
    VEC_EACH (unit, &units) {
        if (!view_supersedes(&(View){.linker = linker, .revision = HEAD, .unit = *unit}, entity)) {
            VEC_PUSH(linker->arena, &as_written, *unit);
        }
    }
    return as_written;
}

/* An overlay that renames a ConfigMap of its own, and patches the reference, has no business with the base.
 * Nor has a name that a replacement copies into the reference. */
static bool has_target_in_own_layer(const View *view, const Instance *instance) {
    VEC_EACH (target, &instance->binding->targets) {
        const AttributePair *pair = instance->rule->link->match.items;
        const Field name = {*target, pair->to};
        const bool is_led = instance->binding->state == BINDING_HOLDS || field_is_changed(name);
        if (is_led && !is_copied_into(view->linker, name, pair->from) &&
            view_lies_beneath(view, instance->entity, *target, false)) {
            return true;
        }
    }
    return false;
}

void instance_mind_overriding(Validation *validation, Instance *instance) {
    if (!instance->binding ||
        !is_overridden_everywhere(validation->linker, instance->rule->link, instance->entity)) {
        return;
    }
    const View view = instance_view(validation, instance);
    const BindingState state = instance->binding->state;
    if ((state != BINDING_HOLDS && state != BINDING_FOLLOWS) || !has_target_in_own_layer(&view, instance)) {
        instance->standing = STANDING_IDLE;
    }
}

/* A remote base that was there all along does not explain why a local target went. */
static bool unit_may_bring_target(const Instance *instance) {
    const Link *link = instance->rule->link;
    const Unit *unit = instance->unit;
    if (!link || link->within || !unit || !unit->open_layers[HEAD]) {
        return false;
    }
    assert(instance->binding);
    const BindingState state = instance->binding->state;
    return state == BINDING_NEW || state == BINDING_REDIRECTED ||
           unit->open_layers[HEAD] > unit->open_layers[BASE];
}

static bool lies_within(const Inclusion *inner, const Entity *layer) {
    while (inner && inner->layer != layer) {
        inner = inner->outer;
    }
    return inner != NULL;
}

/* Whether a layer that brings in what cannot be read is the entity's own, or lies above that, or beneath
 * the list in its folder. What a whole cluster's folder holds beside it is another application. */
static bool is_in_line_with_open_layer(const View *view, const Entity *entity) {
    const Inclusions layers = unit_layers(view);
    const Inclusions own = view_inclusions(view, entity);
    VEC_EACH (open, &layers) {
        for (size_t i = 0; (*open)->is_open && i < own.count; i++) {
            const Entity *layer = own.items[i]->layer;
            const bool is_listed_nearby = path_lies_in(entity->file->source->path, entity_folder(layer));
            if (lies_within(own.items[i], (*open)->layer) ||
                (is_listed_nearby && lies_within(*open, layer))) {
                return true;
            }
        }
    }
    return false;
}

bool unread_layer_bears_on(Validation *validation, const Instance *instance) {
    const View view = instance_view(validation, instance);
    if (is_about_files(instance->rule)) {
        return false;
    }
    for (size_t i = 0; instance->binding && i < instance->binding->search.containers.count; i++) {
        if (view_obscures(&view, instance->binding->search.containers.items[i])) {
            return true;
        }
    }
    if (view_obscures(&view, instance->entity)) {
        return true;
    }
    return unit_may_bring_target(instance) && is_in_line_with_open_layer(&view, instance->entity);
}

/* What the unit's `sets`, `prefixes` and `suffixes` make of the field. Absent when it has no value. */
static Str deployed_text(const View *view, const Inclusion *inclusion, Field field) {
    const Affixes affixes = view_affixes(view, field);
    const Affix *last = &affixes.items[affixes.count - 1];
    return affixes.count > 1 ? affix_apply(view->linker->arena, last, field)
                             : inclusion_value(inclusion, field);
}

static bool unit_gives_other_key(Linker *linker, const Unit *unit, const Entity *document) {
    if (!unit || !unit_holds(linker, unit, entity_counterpart(document), BASE)) {
        return false;
    }
    const View base = {.linker = linker, .revision = BASE, .unit = unit};
    const View head = {.linker = linker, .revision = HEAD, .unit = unit};
    const Inclusion *before = view_inclusions(&base, entity_counterpart(document)).items[0];
    const Inclusion *now = view_inclusions(&head, document).items[0];
    VEC_EACH (transform, &now->spec->transforms) {
        const Field old = {entity_counterpart(document), transform->target};
        const Field new = {document, transform->target};
        if (transform->target->owner != document->type || !transform->target->is_key ||
            !fields_agree(old, new)) {
            continue;
        }
        const Str old_text = deployed_text(&base, before, old);
        const Str new_text = deployed_text(&head, now, new);
        if (old_text.data && new_text.data && !str_equal(old_text, new_text)) {
            return true;
        }
    }
    return false;
}

/* Its rules then see for themselves what units do to a name. */
static bool has_deployed_attribute(const EntityType *type) {
    VEC_EACH (attribute, &type->attributes) {
        if ((*attribute)->is_deployed) {
            return true;
        }
    }
    return false;
}

bool entity_is_deployed_as_another(Validation *validation, const Entity *entity) {
    const Entity *document = entity_top(entity);
    if (!entity_counterpart(document)) {
        return false;
    }
    const bool is_new_to_its_unit =
        document->file->copy_number && !entity_counterpart(document)->file->copy_number;
    if (is_new_to_its_unit || has_deployed_attribute(entity->type)) {
        return is_new_to_its_unit;
    }
    const UnitList units = entity_units(validation->linker, document, HEAD);
    VEC_EACH (unit, &units) {
        if (!unit_gives_other_key(validation->linker, *unit, document)) {
            return false;
        }
    }
    return true;
}

bool field_is_deployed_anew(Validation *validation, Field origin) {
    const Fields copies = field_copies(validation->linker, origin);
    VEC_EACH (copy, &copies) {
        if (entity_counterpart(copy->entity) && field_is_changed(*copy)) {
            return true;
        }
    }
    return false;
}

static void add_if_layered(Arena *arena, Field field, Fields *layered) {
    const Field origin = field_origin(field);
    if (!field.entity->file->copy_number || !field_reading(origin)->site || !field_reading(origin)->data) {
        return;
    }
    const Entity *document = entity_written(entity_top(field.entity));
    const Entity *holder = origin.entity;
    while (holder && holder != document) {
        holder = holder->parent;
    }
    const bool is_own = holder && origin.entity->file == document->file && !entity_is_stand_in(origin.entity);
    VEC_EACH (known, layered) {
        if (known->entity == origin.entity && known->attribute == origin.attribute) {
            return;
        }
    }
    if (!is_own) {
        VEC_PUSH(arena, layered, origin);
    }
}

Fields instance_layered_fields(Validation *validation, const Instance *instance) {
    Linker *linker = validation->linker;
    Fields layered = {0};
    const Link *link = instance->rule->link;
    const Fields reference =
        link && linker->copies ? link_reference_fields(linker, link, instance->entity) : (Fields){0};
    VEC_EACH (field, &reference) {
        add_if_layered(linker->arena, *field, &layered);
    }
    VEC_EACH (use, &instance->uses) {
        const Fields copies = field_copies(linker, use->field);
        VEC_EACH (copy, &copies) {
            const bool is_here = instance->unit ? unit_holds(linker, instance->unit, copy->entity, HEAD)
                                                : copy->entity->file == instance->entity->file;
            // Such a type reads any text, wherever it stands, and so says nothing of documents.
            if (is_here && !copy->entity->type->is_inferred) {
                add_if_layered(linker->arena, *copy, &layered);
            }
        }
    }
    return layered;
}

static bool has_copy(const Entities *entities) {
    VEC_EACH (entity, entities) {
        if ((*entity)->file->copy_number) {
            return true;
        }
    }
    return false;
}

const Unit *instance_layered_unit(Validation *validation, const Instance *instance) {
    const Binding *binding = instance->binding;
    if (!validation->linker->copies) {
        return NULL;
    }
    if (instance->entity->file->copy_number && !instance->unit) {
        return entity_units(validation->linker, instance->entity, HEAD).items[0];
    }
    const bool is_layered = instance->entity->file->copy_number ||
                            (binding && (instance->rule->link->is_beneath || has_copy(&binding->lost))) ||
                            instance_layered_fields(validation, instance).count;
    return is_layered ? instance->unit : NULL;
}
