/* Cells, and the instances that read each. */
#include "links/family.h"
#include "links/pointer_steps.h"
#include "validate/validation.h"

typedef struct SiteKey {
    const ModelFile *file;
    uint64_t position, extent;
    uint64_t is_path; /* a name cut out of a path does not take the whole of a new path */
} SiteKey;

static SiteKey site_of(const Validation *validation, Field field) {
    const Reading *reading = field_reading(field);
    if (reading->site == SITE_NONE) {
        return (SiteKey){field.entity->file, (uint64_t)field.entity->index << 32 | field.attribute->index,
                         UINT64_MAX, 0};
    }
    SiteKey key = {field.entity->file, (uint64_t)reading->node << 32 | reading->via,
                   reading->site == SITE_PART ? (uint64_t)reading->offset << 32 | reading->length : 0,
                   validation->is_path[field.attribute->id]};
    const Query *path =
        reading->site == SITE_INSERTION ? field.entity->place->sources[field.attribute->index].path : NULL;
    for (size_t i = reading->offset; path && i < path->steps.count; i++) {
        key.extent = hash_mix(key.extent, str_hash(path->steps.items[i].text));
    }
    return key;
}

static Cell *add_field(Validation *validation, Field field) {
    const SiteKey key = site_of(validation, field);
    const Reading *reading = field_reading(field);
    Cell *cell = MAP_ENSURE(validation->arena, &validation->cells, KEY_OF(key), Cell);
    VEC_PUSH(validation->arena, &cell->fields, field);
    cell->is_frozen |= field_is_changed(field);
    cell->is_fixed |=
        field.attribute->is_fixed || reading->site == SITE_NONE || reading->origin == ORIGIN_UNKNOWN;
    return cell;
}

static bool may_share_site(Field field, const Reading *wanted) {
    const Reading *reading = field_reading(field);
    return reading->site && reading->origin != ORIGIN_INHERITED && (!wanted || reading->node == wanted->node);
}

/* No file lists a pointer's steps, so each joins its cell when it is first asked for. */
static Cell *cell_of_step(Validation *validation, Field step) {
    validation_cell(validation, pointer_of_step(step));
    const SiteKey key = site_of(validation, step);
    Cell *cell = map_get(&validation->cells, KEY_OF(key));
    for (size_t i = 0; cell && i < cell->fields.count; i++) {
        if (cell->fields.items[i].entity == step.entity) {
            return cell;
        }
    }
    return add_field(validation, step);
}

Cell *validation_cell(Validation *validation, Field field) {
    enum { ENTITIES_WORTH_AN_INDEX = 200 };
    if (field_is_pointer_step(field)) {
        return cell_of_step(validation, field);
    }
    field = field_origin(field);
    const SiteKey key = site_of(validation, field);
    Cell *cell = map_get(&validation->cells, KEY_OF(key));
    if (cell || !field_reading(field)->site) {
        return cell ? cell : add_field(validation, field);
    }
    // A large file gets all of its cells in one pass; a small one is searched for each.
    const ModelFile *file = field.entity->file;
    const Reading *wanted = file->entities.count < ENTITIES_WORTH_AN_INDEX ? field_reading(field) : NULL;
    VEC_EACH (entity, &file->entities) {
        VEC_EACH (attribute, &(*entity)->type->attributes) {
            if (may_share_site((Field){*entity, *attribute}, wanted)) {
                add_field(validation, (Field){*entity, *attribute});
            }
        }
    }
    return map_get(&validation->cells, KEY_OF(key));
}

static bool attribute_allows(const Attribute *attribute, Sort sort, Value value) {
    bool is_listed = !attribute->values.count;
    VEC_EACH (allowed, &attribute->values) {
        is_listed |= value_equal(value_parse(*allowed, sort), value);
    }
    return is_listed &&
           !(attribute->min.data && value_compare(value, value_parse(attribute->min, sort)) < 0) &&
           !(attribute->max.data && value_compare(value, value_parse(attribute->max, sort)) > 0);
}

bool cell_allows(const Cell *cell, Sort sort, Value value) {
    VEC_EACH (field, &cell->fields) {
        if (field->attribute->member.type.sort == sort && !attribute_allows(field->attribute, sort, value)) {
            return false;
        }
    }
    return true;
}

void overlay_set(Arena *arena, Overlay *overlay, const Cell *cell, Str text) {
    VEC_EACH (field, &cell->fields) {
        *MAP_ENSURE(arena, overlay, KEY_OF(*field), Str) = text;
    }
}

static bool has_attribute(const AttributePairs *pairs, const Attribute *attribute, bool on_target) {
    VEC_EACH (pair, pairs) {
        if ((on_target ? pair->to : pair->from) == attribute) {
            return true;
        }
    }
    return false;
}

static void add_referrers(View *view, const Link *link, const Entity *target, Entities *contexts) {
    const Entities sources = view_referrers(view, link, target);
    VEC_EACH (source, &sources) {
        VEC_PUSH(view->linker->arena, contexts, *source);
    }
}

static Entities link_contexts(Validation *validation, const Link *link, Field field) {
    if (link->pointer) {
        return pointer_sources_of_field(validation->linker, link, field);
    }
    const Attribute *attribute = field.attribute;
    const Entity *parent = field.entity->parent;
    View view = {.linker = validation->linker, .revision = HEAD};
    Entities contexts = {0};
    if (attribute == link->path.attribute || has_attribute(&link->match, attribute, false) ||
        has_attribute(&link->agree, attribute, false)) {
        VEC_PUSH(validation->arena, &contexts, field.entity);
    }
    if ((attribute == link->select.term_key || attribute == link->select.term_value) &&
        parent->type == link->from) {
        VEC_PUSH(validation->arena, &contexts, parent);
    }
    if (has_attribute(&link->match, attribute, true) || has_attribute(&link->agree, attribute, true)) {
        add_referrers(&view, link, field.entity, &contexts);
    }
    if ((attribute == link->select.label_key || attribute == link->select.label_value) &&
        parent->type == link->to) {
        const Entities family = view_family(&view, parent);
        VEC_EACH (member, &family) {
            add_referrers(&view, link, *member, &contexts);
        }
    }
    return contexts;
}

static Entities constraint_contexts(Validation *validation, const Constraint *constraint, Field field) {
    Backtrack walk = {.linker = validation->linker, .revision = HEAD};
    VEC_EACH (route, &constraint->invariant->reads) {
        if ((*route)->step == &field.attribute->member) {
            backtrack(&walk, (*route)->before, field.entity);
        }
    }
    return walk.origins;
}

/* An instance joins the readers of its cells when its footprint is found. */
const Instances *cell_readers(Validation *validation, Cell *cell) {
    for (size_t i = 0; !cell->has_all_readers && i < cell->fields.count; i++) {
        VEC_EACH (item, &validation->model->rules->rules) {
            const Rule *rule = *item;
            const Entities contexts =
                !rule_is_on(rule) || rule->severity == SEVERITY_WARNING || !rule->context ? (Entities){0}
                : rule->link ? link_contexts(validation, rule->link, cell->fields.items[i])
                             : constraint_contexts(validation, rule->constraint, cell->fields.items[i]);
            VEC_EACH (context, &contexts) {
                const Instances instances = validation_instances(validation, rule, *context);
                VEC_EACH (instance, &instances) {
                    if ((*instance)->standing == STANDING_HOLDS) {
                        instance_find_footprint(validation, *instance);
                    }
                }
            }
        }
    }
    cell->has_all_readers = true;
    return &cell->readers;
}
