#include "validate/readers.h"

#include "links/copies.h"
#include "links/family.h"
#include "links/pointer/steps.h"
#include "ocl/clauses.h"
#include "validate/footprint.h"
#include "validate/judge.h"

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

/* Beside a clause that always failed, the others must go on holding. */
static bool has_something_to_keep(const Instance *instance) {
    const Constraint *constraint = instance->rule->constraint;
    return instance->standing == STANDING_HOLDS || (instance->standing == STANDING_PREEXISTING &&
                                                    constraint && invariant_may_split(constraint->invariant));
}

static void find_readers(Validation *validation, const Rule *rule, Field field) {
    const Entities contexts = rule->link ? link_contexts(validation, rule->link, field)
                                         : constraint_contexts(validation, rule->constraint, field);
    VEC_EACH (context, &contexts) {
        const Instances instances = validation_instances(validation, rule, *context);
        VEC_EACH (instance, &instances) {
            // An instance joins the readers of its cells when its footprint is found.
            if (has_something_to_keep(*instance)) {
                instance_find_footprint(validation, *instance);
            }
        }
    }
}

static bool may_bind(const Rule *rule) {
    return rule_is_on(rule) && rule->severity != SEVERITY_WARNING && rule->context;
}

void find_invariant_readers(Validation *validation, Field field) {
    VEC_EACH (rule, &validation->model->rules->rules) {
        if (may_bind(*rule) && (*rule)->constraint) {
            find_readers(validation, *rule, field);
        }
    }
}

static void find_all_readers(Validation *validation, Field field) {
    VEC_EACH (rule, &validation->model->rules->rules) {
        if (may_bind(*rule)) {
            find_readers(validation, *rule, field);
        }
    }
}

const Instances *cell_readers(Validation *validation, Cell *cell) {
    for (size_t i = 0; !cell->has_all_readers && i < cell->fields.count; i++) {
        const Field field = cell->fields.items[i];
        const Fields copies = field_copies(validation->linker, field);
        VEC_EACH (copy, &copies) {
            find_all_readers(validation, *copy);
        }
        if (!copies.count || !entity_is_stand_in(field.entity)) {
            find_all_readers(validation, field);
        }
    }
    cell->has_all_readers = true;
    return &cell->readers;
}
