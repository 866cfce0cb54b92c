#include "query/references.h"

#include "language/build_spec.h"
#include "layers/deploy.h"
#include "links/copies.h"
#include "links/helm/reads.h"
#include "links/linker.h"
#include "links/paths.h"
#include "links/selector.h"
#include "model/span.h"
#include "support/path.h"

/* An override of an override is as far as formats go. Two things may also name each other. */
enum { MOST_STEPS_TO_DEFINITION = 4 };

static bool is_made(const RuleSet *rules, const EntityType *type) {
    VEC_EACH (spec, &rules->things) {
        if (spec->type == type && spec->is_made) {
            return true;
        }
    }
    return false;
}

const Attribute *link_naming_attribute(const RuleSet *rules, const Link *link) {
    if (!link || link->path.attribute) {
        return link ? link->path.attribute : NULL;
    }
    return link->match.count && (link->rule->is_listed || is_made(rules, link->to))
               ? link->match.items[0].from
               : NULL;
}

static bool is_listed_selector(const Link *link) {
    return link && link->select.term_key && link->rule->is_listed;
}

static bool is_term_attribute(const Link *link, const Attribute *attribute) {
    return is_listed_selector(link) &&
           (attribute == link->select.term_key || attribute == link->select.term_value);
}

static bool is_label_attribute(const Link *link, const Attribute *attribute) {
    return is_listed_selector(link) &&
           (attribute == link->select.label_key || attribute == link->select.label_value);
}

/* A computed reference is shown at the entity's first attribute, from which it is computed. */
static const Attribute *shown_attribute(const Attribute *naming) {
    return naming && naming->compute ? naming->owner->attributes.items[0] : naming;
}

bool attribute_refers(const RuleSet *rules, const Attribute *attribute) {
    VEC_EACH (rule, &rules->rules) {
        const Link *link = (*rule)->link;
        if (shown_attribute(link_naming_attribute(rules, link)) == attribute ||
            is_term_attribute(link, attribute)) {
            return true;
        }
    }
    return false;
}

static bool link_names(const RuleSet *rules, const Link *link, const Attribute *attribute) {
    return link_naming_attribute(rules, link) && link->match.count && link->match.items[0].to == attribute;
}

bool attribute_is_named(const RuleSet *rules, const Attribute *attribute) {
    VEC_EACH (rule, &rules->rules) {
        if (link_names(rules, (*rule)->link, attribute) || is_label_attribute((*rule)->link, attribute)) {
            return true;
        }
    }
    return false;
}

/* A word of a template has targets only in the charts whose templates have been followed. */
static void follow_charts(Snapshot *snapshot, const Link *link, const Entity *word) {
    const Charts homes = charts_of_word(snapshot->linker, link->chart->layout, word, BASE);
    VEC_EACH (home, &homes) {
        const Charts charts = chart_with_parents(*home);
        VEC_EACH (chart, &charts) {
            chart_reads(*chart);
        }
    }
}

static Thing thing_of_target(Snapshot *snapshot, const Link *link, const Entity *source,
                             const Entity *target) {
    ModelFile *file = target->file;
    if (target->parent) {
        return thing_of_field(snapshot, (Field){target, link->match.items[0].to});
    }
    if (file->is_folder) {
        return thing_of_folder(file->source->path);
    }
    if (link->path.attribute && path_link_names_folder(link, source, target)) {
        Thing folder = thing_of_folder(path_folder(file->source->path));
        folder.file = file;
        return folder;
    }
    return thing_of_file(file);
}

static void add_named(Snapshot *snapshot, const Link *link, const Entity *source, Things *found) {
    if (link->chart && link->chart->role == CHART_READ) {
        follow_charts(snapshot, link, source);
    }
    View view = snapshot_view(snapshot);
    const Entities targets = view_targets(&view, link, source);
    VEC_EACH (target, &targets) {
        VEC_PUSH(snapshot->arena, found, thing_of_target(snapshot, link, source, *target));
    }
}

static void add_selected_labels(Snapshot *snapshot, const Link *link, Field term, Things *found) {
    const Entity *selector = entity_enclosing(term.entity, link->from);
    const Attribute *side =
        term.attribute == link->select.term_key ? link->select.label_key : link->select.label_value;
    View view = snapshot_view(snapshot);
    const Entities targets = selector ? view_targets(&view, link, selector) : (Entities){0};
    VEC_EACH (target, &targets) {
        const Entities labels = selector_labels(&view, link, *target);
        const Entity *label = term_label(link, term.entity, &labels);
        if (label) {
            VEC_PUSH(snapshot->arena, found, thing_of_field(snapshot, (Field){label, side}));
        }
    }
}

static Things direct_targets(Snapshot *snapshot, const Thing *thing) {
    const RuleSet *rules = snapshot->model->rules;
    const Fields fields = thing->field.attribute ? fields_of_same_text(snapshot, thing->field) : (Fields){0};
    Things found = {0};
    VEC_EACH (field, &fields) {
        VEC_EACH (rule, &rules->rules) {
            const Link *link = (*rule)->link;
            if (shown_attribute(link_naming_attribute(rules, link)) == field->attribute &&
                field_is_written(*field)) {
                add_named(snapshot, link, field->entity, &found);
            } else if (is_term_attribute(link, field->attribute)) {
                add_selected_labels(snapshot, link, *field, &found);
            }
        }
    }
    return found;
}

static bool things_contain(const Things *things, const Thing *thing) {
    VEC_EACH (other, things) {
        if (thing_compare(other, thing) == 0) {
            return true;
        }
    }
    return false;
}

/* A variable's use and its settings name each other. The use stands for itself when several set it. */
static bool stands_for_its_peers(Snapshot *snapshot, const Thing *thing, const Things *targets) {
    bool is_named_back = thing->spec || targets->count > 1;
    for (size_t i = 0; is_named_back && i < targets->count; i++) {
        const Things named = direct_targets(snapshot, &targets->items[i]);
        is_named_back = things_contain(&named, thing);
    }
    return is_named_back;
}

static void add_definitions(Snapshot *snapshot, const Thing *thing, size_t steps_left, Things *found) {
    const Things targets = steps_left ? direct_targets(snapshot, thing) : (Things){0};
    if (!targets.count || things_contain(&targets, thing) ||
        stands_for_its_peers(snapshot, thing, &targets)) {
        VEC_PUSH(snapshot->arena, found, *thing);
        return;
    }
    VEC_EACH (target, &targets) {
        // A Service's port is what an Ingress names, though it leads on to a container's.
        const bool is_override = target->spec && target->field.attribute == thing->field.attribute;
        add_definitions(snapshot, target, is_override ? steps_left - 1 : 0, found);
    }
}

Things thing_definitions(Snapshot *snapshot, const Thing *thing) {
    Things found = {0};
    add_definitions(snapshot, thing, MOST_STEPS_TO_DEFINITION, &found);
    things_normalize(snapshot->arena, &found);
    return found;
}

static bool may_be_built(const RuleSet *rules, const Entity *entity) {
    VEC_EACH (unit, &rules->units) {
        const EntityType *document = unit->build ? unit->build->documents : NULL;
        if (document && (entity->type == document || entity_enclosing(entity, document))) {
            return true;
        }
    }
    return false;
}

void things_deploy(Snapshot *snapshot, const Things *things) {
    Entities entities = {0};
    VEC_EACH (thing, things) {
        if (thing->field.entity && may_be_built(snapshot->model->rules, thing->field.entity)) {
            VEC_PUSH(snapshot->arena, &entities, thing->field.entity);
        }
    }
    const UnitList units = entities.count && !snapshot->is_deployed
                               ? units_to_deploy(snapshot->linker, &entities)
                               : (UnitList){0};
    if (units.count) {
        snapshot->is_deployed = true;
        deploy_units(snapshot->linker, &units, &(Pending){0});
        linker_forget_bindings(snapshot->linker);
    }
}

/* The written fields, and those that units deploy in their place. */
static Fields fields_in_all_forms(Snapshot *snapshot, Field field) {
    Fields fields = fields_of_same_text(snapshot, field);
    for (size_t i = 0, written = fields.count; i < written; i++) {
        const Fields copies = field_copies(snapshot->linker, fields.items[i]);
        VEC_EACH (copy, &copies) {
            VEC_PUSH(snapshot->arena, &fields, *copy);
        }
    }
    return fields;
}

static void add_reference(Snapshot *snapshot, const Link *link, Field field, bool is_guess,
                          References *found) {
    VEC_PUSH(
        snapshot->arena, found,
        (Reference){thing_of_field(snapshot, field), link->rule, is_guess, link->select.term_key != NULL});
}

static bool is_guess(Snapshot *snapshot, const Link *link, const Entity *source) {
    View view = snapshot_view(snapshot);
    view_targets(&view, link, source);
    return view.is_doubtful;
}

static void add_referrers(Snapshot *snapshot, const Link *link, const Entity *target, References *found) {
    const Attribute *shown = shown_attribute(link_naming_attribute(snapshot->model->rules, link));
    View view = snapshot_view(snapshot);
    const Entities sources = view_referrers(&view, link, target);
    VEC_EACH (source, &sources) {
        add_reference(snapshot, link, (Field){*source, shown},
                      view.is_doubtful && is_guess(snapshot, link, *source), found);
    }
}

static void add_terms_of_label(Snapshot *snapshot, const Link *link, Field label, References *found) {
    const Entity *target = entity_enclosing(label.entity, link->to);
    const Attribute *side =
        label.attribute == link->select.label_key ? link->select.term_key : link->select.term_value;
    View view = snapshot_view(snapshot);
    const Entities selectors = target ? view_referrers(&view, link, target) : (Entities){0};
    VEC_EACH (selector, &selectors) {
        const Entities terms = selector_terms(&view, link, *selector);
        VEC_EACH (term, &terms) {
            if (term_label(link, *term, &(Entities){&label.entity, 1, 1})) {
                add_reference(snapshot, link, (Field){*term, side}, is_guess(snapshot, link, *selector),
                              found);
            }
        }
    }
}

/* A Service uses a Deployment by selecting its pods. */
static void add_selectors_of(Snapshot *snapshot, const Link *link, const Entity *whole, References *found) {
    Entities targets = {0};
    if (whole->type == link->to) {
        VEC_PUSH(snapshot->arena, &targets, whole);
    }
    entity_add_nested(snapshot->arena, whole, link->to, &targets);
    VEC_EACH (target, &targets) {
        View view = snapshot_view(snapshot);
        const Entities selectors = view_referrers(&view, link, *target);
        VEC_EACH (selector, &selectors) {
            const Entities terms = selector_terms(&view, link, *selector);
            if (terms.count && !entity_holds(whole, *selector)) {
                add_reference(snapshot, link, (Field){terms.items[0], link->select.term_value},
                              is_guess(snapshot, link, *selector), found);
            }
        }
    }
}

static void add_field_references(Snapshot *snapshot, const Thing *thing, References *found) {
    const RuleSet *rules = snapshot->model->rules;
    const Fields fields = thing->field.attribute ? fields_in_all_forms(snapshot, thing->field) : (Fields){0};
    VEC_EACH (rule, &rules->rules) {
        const Link *link = (*rule)->link;
        VEC_EACH (field, &fields) {
            if (link_names(rules, link, field->attribute)) {
                add_referrers(snapshot, link, field->entity, found);
            } else if (is_label_attribute(link, field->attribute)) {
                add_terms_of_label(snapshot, link, *field, found);
            }
        }
        if (thing->spec && is_listed_selector(link)) {
            add_selectors_of(snapshot, link, thing->field.entity, found);
        }
    }
}

static void add_path_references(Snapshot *snapshot, const Thing *thing, References *found) {
    const RuleSet *rules = snapshot->model->rules;
    VEC_EACH (rule, &rules->rules) {
        const Link *link = (*rule)->link;
        if (!link_naming_attribute(rules, link) || link->to != rules->file_type) {
            continue;
        }
        const Entity *target = thing->sort == THING_FILE ? file_entity(thing->file)
                               : link->path.attribute
                                   ? path_link_find(snapshot->linker, link, thing->path, BASE)
                                   : NULL;
        if (target) {
            add_referrers(snapshot, link, target, found);
        }
    }
}

static int compare_references(const void *left, const void *right) {
    const Reference *first = left;
    const Reference *second = right;
    const int order = thing_compare(&first->thing, &second->thing);
    return order                                 ? order
           : first->is_guess != second->is_guess ? ORDER_OF(first->is_guess, second->is_guess)
                                                 : ORDER_OF(first->rule->index, second->rule->index);
}

References thing_references(Snapshot *snapshot, const Thing *thing) {
    References found = {0};
    if (thing->sort == THING_FIELD) {
        add_field_references(snapshot, thing, &found);
    } else if (thing->sort != THING_TEXT) {
        add_path_references(snapshot, thing, &found);
    }
    VEC_SORT(&found, compare_references);
    size_t kept = 0;
    VEC_EACH (reference, &found) {
        if (thing_compare(&reference->thing, thing) != 0 &&
            (!kept || thing_compare(&reference->thing, &found.items[kept - 1].thing) != 0)) {
            found.items[kept++] = *reference;
        }
    }
    found.count = kept;
    return found;
}

static bool has_written_kind(const ThingSpec *spec, const Entity *entity) {
    return !spec->kind_from || field_is_written((Field){entity, spec->kind_from});
}

/* One document may be two entities of a type: the kind that it says, and the kind that the rules set. */
static bool may_make(const Thing *thing, const Entity *other) {
    const Entity *own = thing->field.entity;
    return thing->spec->is_made ? other == entity_top(own)
                                : !has_written_kind(thing->spec, own) && other->type == own->type &&
                                      other->node == own->node && has_written_kind(thing->spec, other);
}

Things thing_makers(Snapshot *snapshot, const Thing *thing) {
    Things makers = {0};
    for (size_t i = 1; thing->spec && i < thing->file->entities.count; i++) {
        const Entity *other = thing->file->entities.items[i];
        const Field name = {other, may_make(thing, other) ? type_name_attribute(other->type) : NULL};
        if (name.attribute && field_thing_spec(snapshot, name)) {
            VEC_PUSH(snapshot->arena, &makers, thing_of_field(snapshot, name));
        }
    }
    return makers;
}
