#include "census/census.h"

#include "census/misses.h"
#include "support/path.h"

typedef struct Counter {
    Validation *validation;
    Model *model;
    Arena *arena;
    Census census;
    const OwnPart *part; /* the one being counted */
    Map counted_types;
} Counter;

static const char *counted(Arena *arena, size_t count, const char *one, const char *many) {
    return str_format(arena, "%zu %s", count, count == 1 ? one : many).data;
}

static void add_row(Counter *counter, const char *sort, Str name, Str counts) {
    const Rule *rule = counter->part->kind == OWN_RULE ? counter->part->rule : NULL;
    VEC_PUSH(counter->arena, &counter->census.rows, (CensusRow){sort, name, rule, counts});
}

static void warn(Counter *counter, Str name, const char *problem, Str cause) {
    const Str text = str_format(counter->arena, "%.*s %s: %.*s", STR_ARG(name), problem, STR_ARG(cause));
    VEC_PUSH(counter->arena, &counter->census.warnings, (CensusWarning){counter->part, text});
}

/* How far the references of a link get. */
typedef struct Tally {
    size_t applied, resolved;
    const Entity *first_unresolved;
} Tally;

static void tally_link(Counter *counter, const Rule *rule, const Entity *source, Tally *tally) {
    bool applies = false;
    bool resolves = false;
    const Instances instances = validation_instances(counter->validation, rule, source);
    VEC_EACH (instance, &instances) {
        const BindingState state = (*instance)->binding ? (*instance)->binding->state : BINDING_NONE;
        applies |= state != BINDING_NONE;
        resolves |= state == BINDING_HOLDS;
    }
    tally->applied += applies;
    tally->resolved += resolves;
    if (applies && !resolves && !tally->first_unresolved) {
        tally->first_unresolved = source;
    }
}

/* Over every link that is checked and that compares a name. */
static Tally tally_entity(Counter *counter, const Entity *source) {
    Tally tally = {0};
    VEC_EACH (rule, &counter->model->rules->rules) {
        const Link *link = (*rule)->link;
        if (link && link->from == source->type && (*rule)->is_listed && link->match.count) {
            tally_link(counter, *rule, source, &tally);
        }
    }
    return tally;
}

/* Types. */

static size_t count_files(Arena *arena, const Entities *entities) {
    Map files = {0};
    VEC_EACH (entity, entities) {
        map_add(arena, &files, (*entity)->file->source->path);
    }
    return files.count;
}

static bool are_all_quiet(const Model *model, const Entities *entities) {
    VEC_EACH (entity, entities) {
        if (!files_is_quiet(&model->rules->files, (*entity)->file->source->path)) {
            return false;
        }
    }
    return true;
}

static bool is_own_place(const Counter *counter, const Place *place) {
    VEC_EACH (part, &counter->model->rules->own) {
        if (part->kind == OWN_PLACE && part->place == place) {
            return true;
        }
    }
    return false;
}

/* Those that one place found, or with NULL any of the user's places. */
static Entities found_at(Counter *counter, const EntityType *type, const Place *place) {
    Entities found = {0};
    VEC_EACH (entity, model_entities(counter->model, type)) {
        if (place ? (*entity)->place == place : is_own_place(counter, (*entity)->place)) {
            VEC_PUSH(counter->arena, &found, *entity);
        }
    }
    return found;
}

/* Why the attribute is of no use for these entities. Absent when one of them has a value. */
static Str lack_of(Counter *counter, const Entities *entities, const Attribute *attribute) {
    VEC_EACH (entity, entities) {
        if (field_value((Field){*entity, attribute}).kind != VALUE_UNDEFINED) {
            return STR_NONE;
        }
    }
    return str_format(counter->arena, "no %s has a value for '%.*s'",
                      type_title(counter->arena, attribute->owner), STR_ARG(attribute->member.name));
}

/* `extend: {Reference: {at: spec.auth}}` finds the field, but says neither where its name is nor what it
 * names. */
static void check_extension(Counter *counter, Str name, const Entities *found) {
    VEC_EACH (entity, found) {
        if (tally_entity(counter, *entity).applied) {
            return;
        }
    }
    VEC_EACH (rule, &counter->model->rules->rules) {
        const Link *link = (*rule)->link;
        const bool is_about_them = link && link->from == found->items[0]->type && !link->merges;
        for (size_t i = 0; is_about_them && i < link->match.count; i++) {
            const Attribute *attribute = link->match.items[i].from;
            if (lack_of(counter, found, attribute).data) {
                warn(counter, name, "is checked by no link here",
                     str_format(counter->arena, "use 'paths' or 'set' for its '%.*s': %s",
                                STR_ARG(attribute->member.name),
                                miss_of_attribute(counter->model, found, attribute).text.data));
                return;
            }
        }
    }
}

static void count_place(Counter *counter, const Place *place, const EntityType *parent) {
    const EntityType *type = place->type;
    const Str name = str_from(type_title(counter->arena, type));
    const Entities all = found_at(counter, type, NULL);
    if (map_add(counter->arena, &counter->counted_types, name)) {
        add_row(counter, "type", name,
                str_format(counter->arena, "%s in %s",
                           counted(counter->arena, all.count, "entity", "entities"),
                           counted(counter->arena, count_files(counter->arena, &all), "file", "files")));
    }
    const Entities found = found_at(counter, type, place);
    if (found.count == 0) {
        warn(counter, name, all.count ? "matches nothing at one of its places" : "matches nothing",
             miss_of_place(counter->validation->linker, place, parent));
    } else if (are_all_quiet(counter->model, &found)) {
        warn(counter, name, "gives no findings",
             STR("it lies only in test data or vendored code; name those files under 'include'"));
    } else if (type->pack.length) {
        check_extension(counter, name, &found);
    }
}

/* One with a default may well be left out everywhere, so it is told only when it looks like a slip. */
static void count_attribute(Counter *counter, const Attribute *attribute) {
    const Entities *entities = model_entities(counter->model, attribute->owner);
    const Diagnosis cause =
        entities->count ? miss_of_attribute(counter->model, entities, attribute) : (Diagnosis){0};
    if (cause.is_slip || (cause.text.data && lack_of(counter, entities, attribute).data)) {
        const Str name = str_format(counter->arena, "%s.%.*s", type_title(counter->arena, attribute->owner),
                                    STR_ARG(attribute->member.name));
        warn(counter, name, "is never found", cause.text);
    }
}

/* Links. */

/* Why no entity can stand at one end of a link. Absent when some can. */
static Str miss_of_end(Counter *counter, const Link *link, bool is_source) {
    const EntityType *type = is_source ? link->from : link->to;
    const Formula *condition = is_source ? link->when : link->target;
    const Entities *all = model_entities(counter->model, type);
    if (all->count == 0) {
        return str_format(counter->arena, "there is no %s", type_title(counter->arena, type));
    }
    const Entities chosen = entities_where(counter->validation->linker, all, condition);
    if (chosen.count == 0) {
        return miss_of_condition(counter->model, is_source ? "when" : "target", all, condition);
    }
    Str lack = is_source && link->path.attribute ? lack_of(counter, &chosen, link->path.attribute) : STR_NONE;
    VEC_EACH (pair, &link->match) {
        lack = lack.data ? lack : lack_of(counter, &chosen, is_source ? pair->from : pair->to);
    }
    return lack;
}

/* `match: {pool: id}`, where the references hold the pools' names. */
static Str other_attribute_hint(Counter *counter, const Link *link, const Entity *source) {
    const AttributePair *pair = &link->match.items[0];
    const Value value = field_value((Field){source, pair->from});
    VEC_EACH (attribute, &link->to->attributes) {
        const bool is_comparable =
            (*attribute)->member.type.sort == pair->from->member.type.sort && value.kind != VALUE_UNDEFINED;
        if (!is_comparable || model_lookup(counter->model, *attribute, value)->count == 0) {
            continue;
        }
        return *attribute == pair->to ? STR(", though the name exists; look at the link's other keys")
                                      : str_format(counter->arena, "; did you mean to match '%.*s'?",
                                                   STR_ARG((*attribute)->member.name));
    }
    return STR("");
}

static Str unresolved_hint(Counter *counter, const Link *link, const Entity *source) {
    if (link->path.attribute && link->path.start == PATH_FROM_FILE) {
        const Str path =
            path_resolve(counter->arena, STR(""), field_text((Field){source, link->path.attribute}));
        const bool is_at_root = path.data && source_find(&counter->model->set->files[HEAD], path);
        return is_at_root ? STR("; did you mean 'from: root'?") : STR("");
    }
    return link->match.count ? other_attribute_hint(counter, link, source) : STR("");
}

static Str miss_of_link(Counter *counter, const Link *link, const Tally *tally) {
    Str cause = miss_of_end(counter, link, true);
    cause = cause.data ? cause : miss_of_end(counter, link, false);
    if (cause.data || !tally->first_unresolved) {
        return cause.data ? cause : STR("it applies to no reference; look at 'within' and 'select'");
    }
    return str_format(counter->arena, "no reference has a target, such as that at %s%s",
                      sample_place_of_entity(counter->model, tally->first_unresolved),
                      unresolved_hint(counter, link, tally->first_unresolved).data);
}

static Str describe_references(Arena *arena, size_t count, size_t resolved) {
    return str_format(arena, "%s, %zu with a target", counted(arena, count, "reference", "references"),
                      resolved);
}

static void count_link(Counter *counter, const Rule *rule) {
    Tally tally = {0};
    VEC_EACH (source, model_entities(counter->model, rule->link->from)) {
        tally_link(counter, rule, *source, &tally);
    }
    add_row(counter, "link", rule->id, describe_references(counter->arena, tally.applied, tally.resolved));
    if (tally.resolved == 0) {
        warn(counter, rule->id, "matches nothing", miss_of_link(counter, rule->link, &tally));
    }
}

/* Constraints. */

static Str miss_of_invariant(Counter *counter, const Formula *invariant) {
    VEC_EACH (route, &invariant->reads) {
        const Member *step = (*route)->step;
        const Entities *owners = model_entities(counter->model, type_of_class(step->owner));
        const Str lack =
            step->kind == MEMBER_ATTRIBUTE ? lack_of(counter, owners, step->definition) : STR_NONE;
        if (lack.data) {
            return lack;
        }
    }
    return STR("its value is always undefined, as when a link has no target or several");
}

static void count_constraint(Counter *counter, const Rule *rule) {
    const Formula *invariant = rule->constraint->invariant;
    const Entities *entities = model_entities(counter->model, rule->context);
    size_t holding = 0;
    size_t broken = 0;
    VEC_EACH (entity, entities) {
        Arena scratch = {0};
        View view = {.linker = counter->validation->linker, .revision = HEAD};
        const Value value = view_evaluate(&view, &scratch, rule, invariant, *entity);
        holding += value_is(value, true);
        broken += value_is(value, false);
        arena_free(&scratch);
    }
    const char *total = counted(counter->arena, entities->count, "entity", "entities");
    add_row(counter, "constraint", rule->id,
            invariant->reads_base
                ? str_format(counter->arena, "%s, judged when they change", total)
                : str_format(counter->arena, "%s, true of %zu and false of %zu", total, holding, broken));
    const bool has_premise = invariant->root->op == OP_IMPLIES;
    const Diagnosis premise =
        has_premise ? trace_when(counter->model, entities, operand(invariant->root, 0)) : (Diagnosis){0};
    if (entities->count == 0) {
        warn(counter, rule->id, "matches nothing",
             str_format(counter->arena, "there is no %s", type_title(counter->arena, rule->context)));
    } else if (premise.is_slip) {
        warn(counter, rule->id, "judges nothing", premise.text);
    } else if (holding + broken == 0 && !invariant->reads_base) {
        warn(counter, rule->id, "judges nothing", miss_of_invariant(counter, invariant));
    }
}

/* Short references. */

static void tally_value(Counter *counter, Sample value, Tally *total) {
    Tally tally = {0};
    VEC_EACH (entity, &value.file->entities) {
        const Node *node = (*entity)->parent ? model_node(counter->model, *entity) : NULL;
        if (node == value.node) {
            const Tally own = tally_entity(counter, *entity);
            tally.applied += own.applied;
            tally.resolved += own.resolved;
        }
    }
    total->applied += tally.applied > 0;
    total->resolved += tally.resolved > 0;
}

static Tally tally_values(Counter *counter, const Samples *values) {
    Tally tally = {0};
    VEC_EACH (value, values) {
        const bool is_list = value->node->kind == NODE_SEQUENCE;
        for (const Node *item = is_list ? value->node->first : value->node; item;
             item = is_list ? item->next : NULL) {
            tally_value(counter, (Sample){value->file, node_resolve(item)}, &tally);
        }
    }
    return tally;
}

static Str miss_of_reference(Counter *counter, const ShortReference *reference, const Samples *documents,
                             Tally tally) {
    Model *model = counter->model;
    if (documents->count == 0) {
        return miss_of_kind(model, reference->kind);
    }
    const Samples values = sample_follow(model, documents, reference->query, reference->query->steps.count);
    if (values.count == 0) {
        return trace_path(model, documents, reference->query).text;
    }
    const char *place = sample_place(model, values.items[0]);
    if (tally.applied == 0) {
        return str_format(counter->arena, "%s holds neither a name nor a mapping with a 'name'", place);
    }
    if (!reference->to_type && documents_of_kind(model, reference->to).count == 0) {
        return miss_of_kind(model, reference->to);
    }
    return str_format(counter->arena, "no reference has a target, such as that at %s", place);
}

static void count_reference(Counter *counter, const ShortReference *reference) {
    const Samples documents = documents_of_kind(counter->model, reference->kind);
    const Samples values =
        sample_follow(counter->model, &documents, reference->query, reference->query->steps.count);
    const Tally tally = tally_values(counter, &values);
    const Str name = str_format(counter->arena, "%.*s %.*s -> %.*s", STR_ARG(reference->kind),
                                STR_ARG(reference->field), STR_ARG(reference->to));
    add_row(counter, "reference", name, describe_references(counter->arena, tally.applied, tally.resolved));
    if (tally.resolved == 0) {
        warn(counter, name, "matches nothing", miss_of_reference(counter, reference, &documents, tally));
    }
}

/* Marked types are not in the model, so there is nothing of theirs to count. */
static void count_part(Counter *counter, const OwnPart *part) {
    counter->part = part;
    if (part->kind == OWN_PLACE && !part->place->type->mark) {
        count_place(counter, part->place, part->parent);
    } else if (part->kind == OWN_ATTRIBUTE && !part->attribute->owner->mark) {
        count_attribute(counter, part->attribute);
    } else if (part->kind == OWN_RULE) {
        (part->rule->link ? count_link : count_constraint)(counter, part->rule);
    } else if (part->kind == OWN_REFERENCE) {
        count_reference(counter, part->reference);
    }
}

Census census_take(Validation *validation) {
    Counter counter = {.validation = validation, .model = validation->model, .arena = validation->arena};
    VEC_EACH (part, &counter.model->rules->own) {
        count_part(&counter, part);
    }
    return counter.census;
}
