#include "query/place.h"

#include <ctype.h>

#include "model/span.h"
#include "query/references.h"

/* Cuts ":NUMBER" off the end. 0 when it has none. */
static uint32_t take_number(Str *text) {
    enum { MOST_DIGITS = 9 };
    const size_t colon = str_find_last(*text, ':');
    const Str digits = colon == STR_NOT_FOUND ? STR_NONE : str_skip(*text, colon + 1);
    uint32_t number = 0;
    for (size_t i = 0; i < digits.length; i++) {
        if (!isdigit((unsigned char)digits.data[i]) || i == MOST_DIGITS) {
            return 0;
        }
        number = number * 10 + (uint32_t)(digits.data[i] - '0');
    }
    *text = number ? str_slice(*text, 0, colon) : *text;
    return number;
}

bool place_parse(Str text, TypedPlace *place) {
    const uint32_t last = take_number(&text);
    const uint32_t before = last ? take_number(&text) : 0;
    *place = (TypedPlace){text, before ? before : last, before ? last : 0};
    return last && text.length;
}

/* A line, or one offset as an empty span. */
static bool is_at(Span span, Span place) {
    return place.start == place.end ? span.start <= place.start && place.start <= span.end
                                    : place.start <= span.start && span.start < place.end;
}

static bool is_name(Snapshot *snapshot, Field field) {
    const RuleSet *rules = snapshot->model->rules;
    return field_text(field).length &&
           (field_thing_spec(snapshot, field) || attribute_is_named(rules, field.attribute) ||
            (attribute_refers(rules, field.attribute) && !field.entity->type->is_generic));
}

/* Any word may be taken for a path or a name. It is one only when it leads somewhere. */
static bool leads_elsewhere(Snapshot *snapshot, Field field) {
    if (!attribute_refers(snapshot->model->rules, field.attribute)) {
        return false;
    }
    const Thing thing = thing_of_field(snapshot, field);
    return thing_compare(&thing, thing_definitions(snapshot, &thing).items) != 0;
}

static Things fields_at(Snapshot *snapshot, ModelFile *file, Span place, Wanted wanted) {
    Things found = {0};
    VEC_EACH (entity, &file->entities) {
        VEC_EACH (attribute, &(*entity)->type->attributes) {
            const Field field = {*entity, *attribute};
            if (field_is_written(field) && is_at(field_span(snapshot->model, field), place) &&
                (wanted == WANT_VALUE || is_name(snapshot, field) || leads_elsewhere(snapshot, field))) {
                VEC_PUSH(snapshot->arena, &found, thing_of_field(snapshot, field));
            }
        }
    }
    things_normalize(snapshot->arena, &found);
    return found;
}

static Thing thing_of_text(ModelFile *file, Span span, Str text, const Node *node) {
    return (Thing){.sort = THING_TEXT,
                   .name = text,
                   .text = text,
                   .path = file->source->path,
                   .file = file,
                   .span = span,
                   .node = node};
}

static bool is_key(const Node *node) {
    return node->parent && node->parent->kind == NODE_MAPPING && !node_key(node);
}

/* The things of `fields` stand in for the scalars that they are the whole of. */
static Thing thing_of_scalar(ModelFile *file, const Node *node, const Things *fields) {
    VEC_EACH (field, fields) {
        if (field->span.start == node->start && field->span.end == node->end) {
            return *field;
        }
    }
    return thing_of_text(file, (Span){node->start, node->end}, node_text(node_resolve(node)), node);
}

typedef struct Scalars {
    Things keys, values;
} Scalars;

static Scalars scalars_at(Snapshot *snapshot, ModelFile *file, Span place, const Things *fields) {
    const FileSyntax *syntax = file->reader == TEXT_READER ? NULL : snapshot_syntax(snapshot, file);
    Scalars found = {0};
    for (uint32_t i = 0; syntax && i < syntax->tree.node_count; i++) {
        const Node *node = syntax->nodes[i];
        if (node_resolve(node)->kind == NODE_SCALAR && !node->is_derived && node->start < node->end &&
            is_at((Span){node->start, node->end}, place)) {
            Things *list = is_key(node) ? &found.keys : &found.values;
            VEC_PUSH(snapshot->arena, list, thing_of_scalar(file, node, fields));
        }
    }
    return found;
}

static bool is_word_byte(char byte) {
    return isalnum((unsigned char)byte) || byte == '_' || byte == '-' || byte == '.' ||
           (unsigned char)byte >= 0x80;
}

/* Dots and dashes count only inside a word. */
static Span trim_word(Str text, Span word) {
    const Str mark = STR("\xEF\xBB\xBF");
    word.start += !word.start && str_starts(text, mark) ? mark.length : 0;
    while (word.start < word.end && strchr(".-", text.data[word.start])) {
        word.start++;
    }
    while (word.start < word.end && strchr(".-", text.data[word.end - 1])) {
        word.end--;
    }
    return word;
}

static Things words_at(Snapshot *snapshot, ModelFile *file, Span place) {
    const Str text = snapshot_text(snapshot, file);
    Things words = {0};
    size_t at = place.start < text.length ? place.start : text.length;
    while (at > 0 && is_word_byte(text.data[at - 1])) {
        at--;
    }
    for (; at <= place.end && at < text.length; at++) {
        const size_t start = at;
        while (at < text.length && is_word_byte(text.data[at])) {
            at++;
        }
        const Span word = trim_word(text, (Span){start, at});
        if (word.start < word.end && is_at(word, place)) {
            VEC_PUSH(snapshot->arena, &words,
                     thing_of_text(file, word, str_slice(text, word.start, word.end), NULL));
        }
    }
    return words;
}

/* Of `ARG GO_VERSION=1.22`, the word before the sign is the name, and the one after it the value. */
static Things assigned_word(Str text, Things words, Wanted wanted) {
    for (size_t i = 1; i < words.count && i <= 2; i++) {
        const Str between = str_slice(text, words.items[i - 1].span.end, words.items[i].span.start);
        if (str_contains(between, STR("=")) && (wanted == WANT_NAME || i + 1 == words.count)) {
            return (Things){&words.items[i - (wanted == WANT_NAME)], 1, 1};
        }
    }
    return words;
}

static bool is_one_word(const Thing *thing) {
    for (size_t i = 0; i < thing->text.length; i++) {
        if (!is_word_byte(thing->text.data[i])) {
            return false;
        }
    }
    return true;
}

static const Thing *innermost(const Things *things, size_t offset) {
    const Thing *best = NULL;
    VEC_EACH (thing, things) {
        const bool is_inside = offset < thing->span.end;
        const bool is_shorter =
            best && thing->span.end - thing->span.start < best->span.end - best->span.start;
        if (!best || (is_inside == (offset < best->span.end) ? is_shorter : is_inside)) {
            best = thing;
        }
    }
    return best;
}

bool thing_at(Snapshot *snapshot, ModelFile *file, size_t offset, Wanted wanted, Thing *thing) {
    const Span place = {offset, offset};
    file_ensure_read(file);
    const Things fields = fields_at(snapshot, file, place, wanted);
    const Scalars scalars = scalars_at(snapshot, file, place, &fields);
    const Things words = words_at(snapshot, file, place);
    const Thing *field = innermost(&fields, offset);
    const Thing *key = innermost(&scalars.keys, offset);
    const Thing *value = innermost(&scalars.values, offset);
    const Thing *word = innermost(&words, offset);
    const bool wants_whole =
        value &&
        (wanted == WANT_VALUE ? offset == value->span.start || (!field && value->node->style != STYLE_BLOCK)
                              : !field && (!word || is_one_word(value)));
    const bool is_whole_block =
        field && field->node && field->node->style == STYLE_BLOCK && field->span.start == field->node->start;
    const Thing *best = wants_whole ? value : field && !is_whole_block ? field : key ? key : word;
    if (best) {
        *thing = *best;
    }
    return best != NULL;
}

Things things_on_line(Snapshot *snapshot, ModelFile *file, Span line, Wanted wanted) {
    file_ensure_read(file);
    const Things fields = fields_at(snapshot, file, line, wanted);
    if (wanted == WANT_NAME && fields.count) {
        return fields;
    }
    const Scalars scalars = scalars_at(snapshot, file, line, &fields);
    if (wanted == WANT_NAME && scalars.keys.count) {
        return scalars.keys;
    }
    if (scalars.values.count || scalars.keys.count) {
        return scalars.values;
    }
    return assigned_word(snapshot_text(snapshot, file), words_at(snapshot, file, line), wanted);
}
