#include "layers/writes.h"

#include "layers/choose.h"
#include "layers/operations.h"

static Piece *splice(PieceArena *memory, const Piece *old, Span part, const Piece *value) {
    const Piece *before = piece_slice(memory, old, (Span){0, part.start});
    const Piece *after = piece_slice(memory, old, (Span){part.end, old->text.length});
    return piece_concat(memory, piece_concat(memory, before, value), after);
}

/* One write of one entity, with its values read. */
typedef struct Writing {
    Build *build;
    const Write *write;
    Piece *key, *value;
    Str equals;
} Writing;

static bool write_part(const Writing *writing, Piece **slot) {
    const Write *write = writing->write;
    PieceArena *memory = writing->build->reader.memory;
    Matcher *matcher = writing->build->reader.model->matcher;
    const Str text = piece_text(*slot);
    matcher_renew(matcher);
    if (!text.data || regex_search(matcher, write->pattern, text, 0) != REGEX_MATCH ||
        (write->equals &&
         !str_equal(matcher_group(matcher, write->equals->member.name.data), writing->equals))) {
        return false;
    }
    const Str match = matcher_match(matcher);
    const size_t start = (size_t)(match.data - text.data);
    const Piece *lead = piece_scalar(memory, write->lead, (Provenance){0});
    *slot = splice(memory, *slot, (Span){start, start + match.length},
                   piece_concat(memory, lead, writing->value));
    return true;
}

static bool write_slot(const Writing *writing, Piece **slot) {
    PieceArena *memory = writing->build->reader.memory;
    if (writing->write->pattern) {
        return write_part(writing, slot);
    }
    if (!writing->key) {
        *slot = piece_clone(memory, writing->value);
        return true;
    }
    if ((*slot)->is_null && writing->write->creates) {
        *slot = piece_new(memory, NODE_MAPPING, (Provenance){0});
    }
    if ((*slot)->kind == NODE_MAPPING) {
        piece_put(memory, *slot, writing->key, piece_clone(memory, writing->value));
    }
    return (*slot)->kind == NODE_MAPPING;
}

static bool takes_write(Build *build, const Write *write, const Draft *draft) {
    return !draft->is_deleted && (!write->to || build_test(build, write->to, draft->entity));
}

static bool write_draft(const Writing *writing, Draft *draft) {
    Build *build = writing->build;
    if (!takes_write(build, writing->write, draft)) {
        return false;
    }
    bool has_written = false;
    Piece *root = draft_root(build, draft);
    VEC_EACH (path, &writing->write->at) {
        const Slots slots = piece_slots(build->reader.memory, &root, *path, writing->write->creates);
        VEC_EACH (slot, &slots) {
            has_written |= write_slot(writing, *slot);
        }
    }
    return has_written;
}

static Piece *read_attribute(const Build *build, const Entity *entity, const Attribute *attribute) {
    return attribute ? read_field(&build->reader, (Field){entity, attribute}) : NULL;
}

/* The drafts by what one write's pattern finds in them, such as the names of their images. */
typedef struct WriteIndex {
    bool is_built;
    Map by_text;
} WriteIndex;

/* One step at work in one layer. */
typedef struct StepRun {
    Build *build;
    const Drafts *drafts;
    const Inclusion *layer;
    const WriteStep *step;
    WriteIndex *indexes; /* parallel to the step's writes */
} StepRun;

static void index_draft(Build *build, const Write *write, WriteIndex *index, Draft *draft) {
    Matcher *matcher = build->reader.model->matcher;
    Piece *root = takes_write(build, write, draft) ? draft_root(build, draft) : NULL;
    for (size_t i = 0; root && i < write->at.count; i++) {
        const Slots slots = piece_slots(build->reader.memory, &root, write->at.items[i], false);
        VEC_EACH (slot, &slots) {
            const Str text = piece_text(**slot);
            matcher_renew(matcher);
            if (text.data && regex_search(matcher, write->pattern, text, 0) == REGEX_MATCH) {
                draft_index_add(build, &index->by_text,
                                matcher_group(matcher, write->equals->member.name.data), draft);
            }
        }
    }
}

static Drafts drafts_to_write(const StepRun *run, const Writing *writing, const Drafts *chosen) {
    const Write *write = writing->write;
    if (run->step->selects || !write->pattern || !write->equals || write->creates) {
        return *chosen;
    }
    WriteIndex *index = &run->indexes[write - run->step->writes.items];
    for (size_t i = 0; !index->is_built && i < run->drafts->count; i++) {
        index_draft(run->build, write, index, run->drafts->items[i]);
    }
    index->is_built = true;
    return draft_index_find(run->build, &index->by_text, writing->equals, run->drafts);
}

/* A later entity may name what this one wrote. */
static void note_written(const StepRun *run, Draft *draft) {
    draft_note_change(run->build, draft, run->layer, NULL);
    for (size_t i = 0; i < run->step->writes.count; i++) {
        if (run->indexes[i].is_built) {
            index_draft(run->build, &run->step->writes.items[i], &run->indexes[i], draft);
        }
    }
}

static void write_entity(const StepRun *run, const Entity *entity) {
    Build *build = run->build;
    const Drafts chosen =
        run->step->selects ? drafts_chosen_by(build, run->drafts, entity, ANY_NAME) : *run->drafts;
    VEC_EACH (write, &run->step->writes) {
        const Writing writing = {build, write, read_attribute(build, entity, write->key),
                                 read_attribute(build, entity, write->value),
                                 piece_text(read_attribute(build, entity, write->equals))};
        const bool has_values = writing.value && (writing.key || !write->key);
        if (!has_values || (write->when && !build_test(build, write->when, entity))) {
            continue;
        }
        const Drafts drafts = drafts_to_write(run, &writing, &chosen);
        VEC_EACH (draft, &drafts) {
            if (write_draft(&writing, *draft)) {
                note_written(run, *draft);
            }
        }
    }
}

void step_write(Build *build, const Drafts *drafts, const Inclusion *layer, const WriteStep *step,
                const Entities *entities) {
    const StepRun run = {build, drafts, layer, step,
                         ARENA_ARRAY(build->reader.memory->arena, WriteIndex, step->writes.count)};
    VEC_EACH (entity, entities) {
        write_entity(&run, *entity);
    }
}

/* A part of a value that is cut at a delimiter. Without one, it is the whole. */
typedef struct Part {
    Str delimiter;
    int64_t index;
} Part;

static Part part_of(const Entity *entity, const PartSpec *spec) {
    const Value index = field_value((Field){entity, spec->index});
    return (Part){field_text((Field){entity, spec->delimiter}),
                  index.kind == VALUE_NUMBER ? index.number.numerator : 0};
}

/* False when the text has no such part. */
static bool find_part(Str text, Part part, Span *span) {
    size_t start = 0;
    for (int64_t i = 0; i < part.index; i++) {
        const size_t found = str_find(text, part.delimiter, start);
        if (found == STR_NOT_FOUND) {
            return false;
        }
        start = found + part.delimiter.length;
    }
    const size_t end = str_find(text, part.delimiter, start);
    *span = (Span){start, end == STR_NOT_FOUND ? text.length : end};
    return part.index >= 0;
}

/* An index before the first part puts the value in front, and one past the last puts it behind. */
static Piece *with_part(PieceArena *memory, const Piece *old, Part part, const Piece *value) {
    if (!part.delimiter.length || old->kind != NODE_SCALAR || value->kind != NODE_SCALAR) {
        return piece_clone(memory, value);
    }
    Span span;
    if (find_part(old->text, part, &span)) {
        return splice(memory, old, span, value);
    }
    const Piece *delimiter = piece_scalar(memory, part.delimiter, (Provenance){0});
    return part.index < 0 ? piece_concat(memory, piece_concat(memory, value, delimiter), old)
                          : piece_concat(memory, piece_concat(memory, old, delimiter), value);
}

typedef struct Copying {
    Build *build;
    const Drafts *drafts;
    const Inclusion *layer;
    const CopyStep *step;
    const Entity *copy;
    const Piece *value; /* NULL when it is unknown */
} Copying;

static const Piece *source_value(const Copying *copying) {
    Build *build = copying->build;
    const CopyStep *step = copying->step;
    const Entities sources = build_entities(build, step->source, copying->copy);
    if (!sources.count) {
        return read_attribute(build, copying->copy, step->value);
    }
    const Drafts chosen = drafts_chosen_by(build, copying->drafts, sources.items[0], ANY_NAME);
    if (chosen.count != 1) {
        return NULL;
    }
    Piece *root = draft_root(build, chosen.items[0]);
    const Piece *path = read_attribute(build, sources.items[0], step->source_path);
    const Slots slots = field_path_slots(build->reader.memory, &root, path, false);
    const Piece *value = slots.count ? *slots.items[0] : NULL;
    const Part part = part_of(sources.items[0], &step->source_part);
    if (!value || !part.delimiter.length) {
        return value ? piece_clone(build->reader.memory, value) : NULL;
    }
    Span span;
    return piece_text(value).data && find_part(value->text, part, &span)
               ? piece_slice(build->reader.memory, value, span)
               : NULL;
}

static bool is_chosen(Build *build, Draft *draft, const Entities *choosers) {
    VEC_EACH (chooser, choosers) {
        if (drafts_chosen_by(build, &(Drafts){&draft, 1, 1}, *chooser, ANY_NAME).count) {
            return true;
        }
    }
    return false;
}

/* What is unknown reads as a value that no rule can judge. */
static void copy_to_path(const Copying *copying, Draft *draft, const Entity *destination, const Piece *path) {
    PieceArena *memory = copying->build->reader.memory;
    const bool creates = value_is(field_value((Field){destination, copying->step->creates}), true);
    Piece *root = draft_root(copying->build, draft);
    const Slots slots = field_path_slots(memory, &root, path, creates);
    VEC_EACH (slot, &slots) {
        if (copying->value) {
            **slot = with_part(memory, **slot, part_of(destination, &copying->step->destination_part),
                               copying->value);
        } else if ((**slot)->kind == NODE_SCALAR) {
            **slot = piece_scalar(memory, (**slot)->text, (**slot)->from);
            (**slot)->is_opaque = true;
        } else {
            draft->is_obscured = true;
        }
    }
    if (slots.count) {
        draft_note_change(copying->build, draft, copying->layer, NULL);
    }
}

static void copy_to_destination(const Copying *copying, const Entity *destination) {
    Build *build = copying->build;
    const CopyStep *step = copying->step;
    const Entities selects = build_entities(build, step->select, destination);
    const Entities rejects = build_entities(build, step->reject, destination);
    const Entities paths = build_entities(build, step->paths, destination);
    const Drafts chosen =
        selects.count ? drafts_chosen_by(build, copying->drafts, selects.items[0], ANY_NAME) : (Drafts){0};
    VEC_EACH (draft, &chosen) {
        if (is_chosen(build, *draft, &rejects)) {
            continue;
        }
        VEC_EACH (path, &paths) {
            copy_to_path(copying, *draft, destination, read_attribute(build, *path, step->path));
        }
        if (!paths.count) {
            copy_to_path(copying, *draft, destination,
                         read_attribute(build, destination, step->default_path));
        }
    }
}

bool step_copy(Build *build, const Drafts *drafts, const Inclusion *layer, const CopyStep *step,
               const Entity *entity) {
    const Entities copies = build_entities(build, step->copies, entity);
    VEC_EACH (copy, &copies) {
        Copying copying = {build, drafts, layer, step, *copy, NULL};
        copying.value = source_value(&copying);
        const Entities destinations = build_entities(build, step->destinations, *copy);
        VEC_EACH (destination, &destinations) {
            copy_to_destination(&copying, *destination);
        }
    }
    return copies.count > 0;
}
