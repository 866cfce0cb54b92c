#include "validate/added_ignores.h"

#include "model/span.h"
#include "support/text.h"
#include "validate/ignores.h"

/* One rule of one comment. */
typedef struct Silence {
    ModelFile *file;
    const Ignore *comment;
    const Rule *rule;
} Silence;

typedef VEC(Silence) Silences;

typedef struct Comparison {
    Validation *validation;
    Map unclaimed;      /* how many silences of the base have each signature */
    Map fields_by_line; /* by file, a map of Fields by the start of their line */
} Comparison;

static void add_silences(Validation *validation, ModelFile *file, Silences *silences) {
    VEC_EACH (comment, ignores_of(validation, file)) {
        VEC_EACH (rule, &validation->model->rules->rules) {
            if (ignore_names(comment, *rule)) {
                VEC_PUSH(validation->arena, silences, (Silence){file, comment, *rule});
            }
        }
    }
}

static Silences silences_in_changed_files(Validation *validation, Revision revision) {
    Silences silences = {0};
    VEC_EACH (file, &validation->model->changed_files[revision]) {
        if (!(*file)->skip && (*file)->source->bytes.data) {
            add_silences(validation, *file, &silences);
        }
    }
    return silences;
}

/* The first entity at the top of a document that overlaps the span, or else the file. */
static const Entity *owner_of(Model *model, const ModelFile *file, Span line) {
    for (size_t i = 1; i < file->entities.count; i = file->entities.items[i]->end) {
        const Span extent = entity_extent(model, file->entities.items[i]);
        if (extent.start <= line.end && line.start < extent.end) {
            return file->entities.items[i];
        }
    }
    return file_entity(file);
}

/* Two silences with one signature cover a line of the same text, in the same resource, for the same rule. */
static size_t *unclaimed_count(Comparison *comparison, const Silence *silence) {
    Model *model = comparison->validation->model;
    const Str text = model_syntax(model, silence->file)->tree.text;
    const Ignore *comment = silence->comment;
    const bool shares_line = comment->start >= comment->line_start;
    const Span line = {comment->line_start,
                       shares_line ? comment->start : text_line_end(text, comment->line_start)};
    const Entity *owner = owner_of(model, silence->file, line);
    const uint64_t signature[] = {silence->rule->index,
                                  (uintptr_t)(entity_is_in(owner, BASE) ? owner : entity_counterpart(owner)),
                                  str_hash(str_trim(str_slice(text, line.start, line.end)))};
    return MAP_ENSURE(model->arena, &comparison->unclaimed, KEY_OF(signature), size_t);
}

static bool claims_a_twin(Comparison *comparison, const Silence *silence) {
    size_t *twins = unclaimed_count(comparison, silence);
    if (*twins == 0) {
        return false;
    }
    (*twins)--;
    return true;
}

static void index_fields(Model *model, const Entity *entity, Map *lines) {
    const Str text = model_syntax(model, entity->file)->tree.text;
    VEC_EACH (attribute, &entity->type->attributes) {
        const Field field = {entity, *attribute};
        if (field_is_written(field)) {
            const size_t line_start = text_line_start(text, field_span(model, field).start);
            Fields *fields = MAP_ENSURE(model->arena, lines, KEY_OF(line_start), Fields);
            VEC_PUSH(model->arena, fields, field);
        }
    }
}

/* NULL when the line has none. */
static const Fields *silenced_fields(Comparison *comparison, const Silence *silence) {
    Model *model = comparison->validation->model;
    const size_t file_id = silence->file->id;
    Map *lines = map_get(&comparison->fields_by_line, KEY_OF(file_id));
    if (!lines) {
        lines = MAP_ENSURE(model->arena, &comparison->fields_by_line, KEY_OF(file_id), Map);
        for (size_t i = 1; i < silence->file->entities.count; i++) {
            index_fields(model, silence->file->entities.items[i], lines);
        }
    }
    return map_get(lines, KEY_OF(silence->comment->line_start));
}

/*  -  targetPort: 7070  # knockon: ignore kubernetes/service-target-port
 *  +  targetPort: 7171  # knockon: ignore kubernetes/service-target-port */
static bool covers_a_value_that_was_silenced(Comparison *comparison, const Silence *silence) {
    const Fields *fields = silenced_fields(comparison, silence);
    for (size_t i = 0; fields && i < fields->count; i++) {
        const Field old = {entity_counterpart(fields->items[i].entity), fields->items[i].attribute};
        if (old.entity && field_is_written(old) &&
            ignores_field(comparison->validation, silence->rule, old)) {
            return true;
        }
    }
    return false;
}

AddedIgnores find_added_ignores(Validation *validation) {
    Comparison comparison = {.validation = validation};
    const Silences old = silences_in_changed_files(validation, BASE);
    VEC_EACH (silence, &old) {
        (*unclaimed_count(&comparison, silence))++;
    }
    AddedIgnores added = {0};
    const Silences new = silences_in_changed_files(validation, HEAD);
    VEC_EACH (silence, &new) {
        if (!claims_a_twin(&comparison, silence) && !covers_a_value_that_was_silenced(&comparison, silence)) {
            const size_t start = silence->comment->start;
            const Str text = model_syntax(validation->model, silence->file)->tree.text;
            VEC_PUSH(validation->arena, &added,
                     (AddedIgnore){silence->file, {start, text_line_end(text, start)}, silence->rule});
        }
    }
    return added;
}
