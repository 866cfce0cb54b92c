#include "mentions/meaning.h"

#include "links/binding.h"
#include "links/copies.h"
#include "links/units.h"
#include "model/span.h"
#include "support/path.h"

struct KnownText {
    Linker *linker;
    ModelFile *file;
    Map fields; /* by where a word starts in them */
    Spans unrelated;
};

Field name_definition(const SoughtName *name) {
    const Field field = name->definition;
    return field.entity && !field.attribute ? (Field){field.entity, type_name_attribute(field.entity->type)}
                                            : field;
}

Str name_home(const SoughtName *name) {
    return name->file.data           ? name->file
           : name->definition.entity ? name->definition.entity->file->source->path
           : name->kind == NAME_PATH ? name->old_text
                                     : STR("");
}

Spans marked_spans(Arena *arena, const RuleSet *rules, const ModelFile *file, Mark mark) {
    Arena scratch = {0};
    const Entities marks = file_marks(&scratch, rules, file, mark);
    Spans spans = {0};
    VEC_EACH (entity, &marks) {
        const Node *node = file->syntax->nodes[(*entity)->node];
        VEC_PUSH(arena, &spans, (Span){node->start, node->end});
    }
    arena_free(&scratch);
    spans_merge(&spans);
    return spans;
}

static void note_field(Arena *arena, KnownText *known, const WordFinder *finder, Field field) {
    if (!field_is_written(field) || !word_finder_search(arena, finder, field_text(field)).count) {
        return;
    }
    const Span span = field_span(known->linker->model, field);
    const Str written = str_slice(known->file->syntax->tree.text, span.start, span.end);
    const WordMatches matches = word_finder_search(arena, finder, written);
    VEC_EACH (match, &matches) {
        const size_t key[] = {span.start + match->span.start, match->word};
        Fields *fields = MAP_ENSURE(arena, &known->fields, KEY_OF(key), Fields);
        VEC_PUSH(arena, fields, field);
    }
}

const KnownText *known_text_new(Arena *arena, Linker *linker, ModelFile *file, const WordFinder *finder) {
    KnownText *known = ARENA_NEW(arena, KnownText);
    *known = (KnownText){.linker = linker, .file = file};
    if (file->skip) {
        return known;
    }
    for (size_t i = 1; i < file->entities.count; i++) {
        const Entity *entity = file->entities.items[i];
        VEC_EACH (attribute, &entity->type->attributes) {
            note_field(arena, known, finder, (Field){entity, *attribute});
        }
    }
    const Fields stand_ins = file_stand_ins(linker, file);
    VEC_EACH (stand_in, &stand_ins) {
        note_field(arena, known, finder, *stand_in);
    }
    if (file->reader != TEXT_READER) {
        known->unrelated = marked_spans(arena, linker->model->rules, file, MARK_UNRELATED);
    }
    return known;
}

/* A name that is only a fallback, as a release's often is, is written in the field that it comes from. */
static Field where_written(Field field) {
    field = field_origin(field);
    const Attribute *fallback = field.attribute->fallback;
    const bool falls_back = !field_is_written(field) && fallback && fallback->owner == field.entity->type;
    return falls_back ? where_written((Field){field.entity, fallback}) : field;
}

static bool is_definition(const SoughtName *name, Field field) {
    const Field definition = name_definition(name);
    if (!definition.attribute) {
        return false;
    }
    const Field left = where_written(definition);
    const Field right = where_written(field);
    return left.entity->file->source == right.entity->file->source && field_is_written(left) &&
           field_is_written(right) && field_reading(left)->node == field_reading(right)->node &&
           field_reading(left)->offset == field_reading(right)->offset;
}

/* One attribute of a link's source, in a place where it spells the name. */
typedef struct Spelled {
    const SoughtName *name;
    const Link *link;
    Field field;
    const Attribute *compared; /* of the target; NULL for a path and the like */
    bool needs_no_target;
} Spelled;

static bool is_the_thing(const Spelled *spelled, const Entity *target) {
    const SoughtName *name = spelled->name;
    if (!target) {
        return false;
    }
    if (name->kind == NAME_PATH) {
        return spelled->link->path.attribute && path_lies_in(target->file->source->path, name->old_text);
    }
    const Entity *thing = name->definition.entity;
    return spelled->compared ? is_definition(name, (Field){target, spelled->compared})
                             : thing && entity_written(target) == entity_written(thing);
}

static bool has_the_thing(const Spelled *spelled, const Entities *targets, bool or_as_it_was) {
    VEC_EACH (target, targets) {
        if (is_the_thing(spelled, *target) ||
            (or_as_it_was && is_the_thing(spelled, entity_counterpart(*target)))) {
            return true;
        }
    }
    return false;
}

/* A reference that finds nothing may still mean the thing, unless it asks for another kind or namespace. */
static bool asks_for_another(const Spelled *spelled) {
    const Entity *thing = spelled->name->definition.entity;
    // Where a new reference needs no target, one may come from anywhere, as a script's variable does.
    if (!thing || !spelled->compared || (spelled->needs_no_target && spelled->link->within)) {
        return false;
    }
    if (spelled->compared != name_definition(spelled->name).attribute) {
        return true;
    }
    VEC_EACH (pair, &spelled->link->match) {
        const Field asked = {spelled->field.entity, pair->from};
        const Field given = {thing, pair->to};
        if (pair->to != spelled->compared && field_text(asked).data && field_text(given).data &&
            !fields_agree(asked, given)) {
            return true;
        }
    }
    return spelled->link->within != NULL;
}

static Meaning meaning_of_binding(const Spelled *spelled, const Binding *binding) {
    const bool is_broken = binding->state != BINDING_HOLDS;
    if (has_the_thing(spelled, &binding->targets, is_broken) ||
        has_the_thing(spelled, &binding->lost, is_broken)) {
        return MEANING_REFERENCE;
    }
    // A word that no rule defines may be anything, so that only a link which holds rules it out.
    const bool has_other_target =
        binding->state == BINDING_HOLDS || (spelled->name->definition.entity && binding->lost.count);
    return has_other_target || (!spelled->link->is_inferred && asks_for_another(spelled)) ? MEANING_OTHER
                                                                                          : MEANING_MENTION;
}

static Meaning earlier_of(Meaning left, Meaning right) {
    return left < right ? left : right;
}

static bool link_reads(const Link *link, Spelled *spelled) {
    const Attribute *attribute = spelled->field.attribute;
    if (!link || link->from != spelled->field.entity->type) {
        return false;
    }
    const AttributePairs *lists[] = {&link->match, &link->agree};
    for (size_t i = 0; i < COUNT_OF(lists); i++) {
        VEC_EACH (pair, lists[i]) {
            if (pair->from == attribute) {
                spelled->compared = pair->to;
                return true;
            }
        }
    }
    return link->path.attribute == attribute || (link->pointer && link->pointer->attribute == attribute);
}

static bool needs_no_target(Linker *linker, const Link *link, const Entity *source) {
    View view = {.linker = linker, .revision = HEAD};
    return link->on_new == POLICY_IGNORE || !link->rule->is_listed ||
           (link->within && link->optional && view_test(&view, link->rule, link->optional, source));
}

static Meaning meaning_by_links(Linker *linker, const SoughtName *name, Field field, bool *is_reference) {
    const View view = {.linker = linker, .revision = HEAD};
    Meaning meaning = MEANING_MENTION;
    VEC_EACH (rule, &linker->model->rules->rules) {
        Spelled spelled = {name, (*rule)->link, field, NULL, false};
        if (!link_reads(spelled.link, &spelled)) {
            continue;
        }
        spelled.needs_no_target = needs_no_target(linker, spelled.link, field.entity);
        const UnitList units = units_to_resolve_in(&view, spelled.link, field.entity);
        VEC_EACH (unit, &units) {
            const Binding *binding = link_binding(linker, spelled.link, field.entity, HEAD, *unit);
            if (binding->state != BINDING_NONE) {
                // A whole resource is a fragment only where it merges into something.
                *is_reference |= !spelled.link->merges;
                meaning = earlier_of(meaning, meaning_of_binding(&spelled, binding));
            }
        }
    }
    return meaning;
}

static bool is_label(const RuleSet *rules, const Attribute *attribute) {
    VEC_EACH (rule, &rules->rules) {
        const Link *link = (*rule)->link;
        if (link && (link->select.term_value == attribute || link->select.label_value == attribute)) {
            return true;
        }
    }
    return false;
}

/* The path of a folder at the top reads like a name. */
static bool is_bare_word(const SoughtName *path) {
    return !str_contains(path->old_text, STR("/")) && !str_contains(path->old_text, STR("."));
}

static Meaning meaning_of_field(Linker *linker, const SoughtName *name, Field field) {
    if (is_definition(name, field)) {
        return MEANING_DEFINITION;
    }
    bool is_reference = false;
    const Meaning meaning = meaning_by_links(linker, name, field, &is_reference);
    const EntityType *type = field.entity->type;
    const RuleSet *rules = linker->model->rules;
    if (is_reference || type->is_generic) {
        return meaning;
    }
    if (name->kind == NAME_PATH) {
        const bool is_no_path =
            is_bare_word(name) && (field.attribute->is_key || is_label(rules, field.attribute));
        return is_no_path ? earlier_of(meaning, MEANING_OTHER) : meaning;
    }
    if (field.attribute == type_name_attribute(type) && str_equal(field_text(field), name->old_text)) {
        return earlier_of(meaning, MEANING_NAMESAKE);
    }
    const Attribute *own = name_definition(name).attribute;
    // A selector of a renamed label is an edit or a finding, so one that is left selects another.
    if (own && is_label(rules, own) && is_label(rules, field.attribute) &&
        !entity_is_in(name->definition.entity, HEAD)) {
        return earlier_of(meaning, MEANING_NAMESAKE);
    }
    const bool is_other_sort = own && own != field.attribute && !is_label(rules, own) &&
                               (field.attribute->is_key || is_label(rules, field.attribute));
    return is_other_sort ? earlier_of(meaning, MEANING_OTHER) : meaning;
}

Meaning meaning_at(const KnownText *known, const SoughtName *name, WordMatch match, Meaning otherwise) {
    const size_t key[] = {match.span.start, match.word};
    const Fields *fields = map_get(&known->fields, KEY_OF(key));
    Meaning meaning = otherwise;
    for (size_t i = 0; fields && i < fields->count; i++) {
        meaning = earlier_of(meaning, meaning_of_field(known->linker, name, fields->items[i]));
        const Fields copies = field_copies(known->linker, fields->items[i]);
        VEC_EACH (copy, &copies) {
            meaning = earlier_of(meaning, meaning_of_field(known->linker, name, *copy));
        }
    }
    const Attribute *own = name_definition(name).attribute;
    const bool heeds_mark =
        name->kind == NAME_PATH ? is_bare_word(name) : own && !is_label(known->linker->model->rules, own);
    const bool is_unrelated =
        meaning == MEANING_MENTION && heeds_mark && spans_overlap(&known->unrelated, match.span);
    // A label's value holds no slash, and follows none in a selector.
    const bool is_no_label =
        meaning == MEANING_MENTION && own && is_label(known->linker->model->rules, own) &&
        str_ends(str_slice(known->file->syntax->tree.text, 0, match.span.start), STR("/"));
    return is_unrelated || is_no_label ? MEANING_OTHER : meaning;
}
