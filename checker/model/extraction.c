#include "model/extraction.h"

#include "model/embedded.h"
#include "support/limits.h"

Reading reading_given(Str text) {
    return (Reading){.data = text.data,
                     .length = (uint32_t)text.length,
                     .origin = text.data ? ORIGIN_GIVEN : ORIGIN_ABSENT};
}

Str value_text(Arena *arena, Value value, Sort sort) {
    switch (value.kind) {
    case VALUE_BOOLEAN:
        return value.boolean ? STR("true") : STR("false");
    case VALUE_NUMBER:
        return number_format(arena, value.number, sort_number_kind(sort), STR_NONE);
    case VALUE_STRING:
        return str_copy(arena, value.text);
    default:
        return STR_NONE;
    }
}

void extraction_stop(Extraction *extraction, const EntityType *type, const char *cause) {
    if (!extraction->file->skip) {
        extraction->file->skip = SKIP_PAST_LIMIT;
        extraction->file->skip_reason = str_format(extraction->extractor->arena, "while looking for %.*s, %s",
                                                   STR_ARG(type->class.name), cause);
    }
}

Value extraction_evaluate(Extraction *extraction, const EntityType *type, const Formula *formula,
                          Value self) {
    const Value value = evaluate(&extraction->evaluator, formula, self);
    if (extraction->evaluator.failure) {
        extraction_stop(extraction, type, extraction->evaluator.failure);
    }
    return value;
}

bool extraction_search(Extraction *extraction, const EntityType *type, const Regex *pattern, Str subject,
                       size_t from) {
    const RegexOutcome outcome = regex_search(extraction->extractor->matcher, pattern, subject, from);
    if (outcome == REGEX_PAST_LIMIT) {
        extraction_stop(extraction, type, PAST_REGEX_STEPS);
    }
    return outcome == REGEX_MATCH;
}

bool text_has_placeholder(const EntityType *type, Str text) {
    VEC_EACH (marker, type->placeholders) {
        if (marker->length && memchr(text.data, marker->data[0], text.length) &&
            str_contains(text, *marker)) {
            return true;
        }
    }
    return false;
}

/* Turns a reading of the tree inside a string into one of a part of that string. */
static Reading in_host(const Extraction *extraction, const Spot *spot, Reading reading) {
    const Host *host = extraction->host;
    const Span part = {reading.offset, reading.offset + reading.length};
    Span span = {0};
    const bool is_editable = reading.site && !spot->via && spot->written == spot->node &&
                             scalar_locate(host->tree, spot->node, part, &span) &&
                             span.end - span.start == reading.length;
    if (!extraction->document->syntax.data) {
        reading.inner_quoting = (uint8_t)quoting_of(spot->node, reading.site == SITE_VALUE);
    }
    reading.node = host->spot->written->index;
    reading.via = host->spot->via;
    reading.offset = (uint32_t)span.start;
    reading.site = is_editable ? SITE_PART : SITE_NONE;
    return reading;
}

/* `part` is a slice of the scalar's value. */
static Reading written(Extraction *extraction, const EntityType *type, const Spot *spot, Str part) {
    const Str whole = node_text(spot->node);
    const Str bytes = extraction->file->source->bytes;
    const bool outlives_tree = (uintptr_t)part.data - (uintptr_t)bytes.data < bytes.length;
    Reading reading = {
        .data = outlives_tree ? part.data : str_copy(extraction->extractor->arena, part).data,
        .length = (uint32_t)part.length,
        .node = spot->written->index,
        .via = spot->via,
        .offset = (uint32_t)(part.data - whole.data),
        .origin = spot->node->is_opaque || text_has_placeholder(type, part) ? ORIGIN_UNKNOWN : ORIGIN_WRITTEN,
        .site = part.length == whole.length ? SITE_VALUE : SITE_PART,
    };
    if (spot->node->is_derived) {
        reading.site = SITE_NONE;
    }
    return extraction->host ? in_host(extraction, spot, reading) : reading;
}

static Reading missing(const Query *path, size_t taken, const Spot *reached) {
    bool can_insert = reached->node->kind == NODE_MAPPING;
    for (size_t i = taken; i < path->steps.count; i++) {
        can_insert &= path->steps.items[i].kind == QUERY_KEY;
    }
    return (Reading){.node = reached->written->index,
                     .via = reached->via,
                     .offset = (uint32_t)taken,
                     .site = can_insert ? SITE_INSERTION : SITE_NONE};
}

static Reading read_path(Extraction *extraction, const Attribute *attribute, const Query *path,
                         const Spot *from) {
    QueryRun run = {.scratch = extraction->extractor->scratch};
    const Spot *spot = NULL;
    const size_t taken = query_follow(&run, path, from, &spot);
    extraction->duplicate = extraction->duplicate ? extraction->duplicate : run.duplicate;
    if (taken < path->steps.count) {
        return attribute->pattern || extraction->host ? (Reading){0} : missing(path, taken, spot);
    }
    if (spot->node->kind != NODE_SCALAR) {
        return (Reading){.origin = ORIGIN_UNKNOWN};
    }
    if (node_is_null(spot->node)) {
        return extraction->host ? (Reading){0}
                                : (Reading){.node = spot->written->index,
                                            .via = spot->via,
                                            .site = attribute->pattern ? SITE_NONE : SITE_VALUE};
    }
    Str part = node_text(spot->node);
    if (attribute->pattern) {
        const Matcher *matcher = extraction->extractor->matcher;
        if (!extraction_search(extraction, attribute->owner, attribute->pattern, part, 0)) {
            return (Reading){.origin = text_has_placeholder(attribute->owner, part) ? ORIGIN_UNKNOWN
                                                                                    : ORIGIN_ABSENT};
        }
        const Str group = matcher_group(matcher, attribute->member.name.data);
        part = group.data ? group : matcher_match(matcher);
    }
    return written(extraction, attribute->owner, spot, part);
}

static void fill_absent(const Entity *entity, const Attribute *attribute, Reading *reading) {
    const Attribute *fallback = attribute->fallback;
    const Entity *owner = !fallback                         ? NULL
                          : fallback->owner == entity->type ? entity
                                                            : entity_enclosing(entity, fallback->owner);
    const Reading *other = owner ? &owner->readings[fallback->index] : NULL;
    if (other && (other->data || !attribute->default_text.data)) {
        reading->data = other->data;
        reading->length = other->length;
        reading->origin = other->origin == ORIGIN_UNKNOWN ? ORIGIN_UNKNOWN
                          : owner != entity               ? ORIGIN_INHERITED
                          : other->data                   ? ORIGIN_DEFAULT
                                                          : ORIGIN_ABSENT;
    } else if (attribute->default_text.data) {
        reading->data = attribute->default_text.data;
        reading->length = (uint32_t)attribute->default_text.length;
        reading->origin = ORIGIN_DEFAULT;
    }
}

void extraction_fill_readings(Extraction *extraction, Entity *entity, const Spot *spot) {
    const EntityType *type = entity->type;
    const AttributeSource *sources = entity->place->sources;
    // Groups come first, while the matcher still holds the place's match.
    for (size_t i = 0; entity->place->pattern && i < type->attributes.count; i++) {
        const Str group = sources[i].is_group ? matcher_group(extraction->extractor->matcher,
                                                              type->attributes.items[i]->member.name.data)
                                              : STR_NONE;
        entity->readings[i] = group.data ? written(extraction, type, spot, group) : (Reading){0};
    }
    for (size_t i = 0; i < type->attributes.count; i++) {
        const Attribute *attribute = type->attributes.items[i];
        if (sources[i].path) {
            entity->readings[i] = read_path(extraction, attribute, sources[i].path, spot);
        } else if (sources[i].constant.data) {
            entity->readings[i] = reading_given(sources[i].constant);
        } else if (attribute->compute && !entity->readings[i].data) {
            const Value value =
                extraction_evaluate(extraction, type, attribute->compute, value_entity(entity));
            entity->readings[i] =
                reading_given(value_text(extraction->extractor->arena, value, attribute->member.type.sort));
        }
        if (entity->readings[i].origin == ORIGIN_ABSENT) {
            fill_absent(entity, attribute, &entity->readings[i]);
        }
    }
}
