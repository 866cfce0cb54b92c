#include "census/misses.h"

#include "support/path.h"
#include "support/text.h"

const char *type_title(Arena *arena, const EntityType *type) {
    return str_format(arena, "%.*s%s%.*s", STR_ARG(type->pack), type->pack.length ? "::" : "",
                      STR_ARG(type->class.name))
        .data;
}

Entities entities_where(Linker *linker, const Entities *entities, const Formula *condition) {
    Entities kept = {0};
    VEC_EACH (entity, entities) {
        View view = {.linker = linker, .revision = HEAD};
        if (!condition || view_test(&view, NULL, condition, *entity)) {
            VEC_PUSH(linker->arena, &kept, *entity);
        }
    }
    return kept;
}

static Str because(Arena *arena, const char *effect, Diagnosis cause) {
    return cause.text.data ? str_format(arena, "%s: %s", effect, cause.text.data) : str_from(effect);
}

Str miss_of_condition(Model *model, const char *key, const Entities *entities, const Formula *condition) {
    const Str effect = str_format(model->arena, "'%s' is true of no %s", key,
                                  type_title(model->arena, entities->items[0]->type));
    return because(model->arena, effect.data, trace_when(model, entities, condition->root));
}

/* Files. */

static Str first_match(const Model *model, Str glob) {
    VEC_EACH (source, &model->set->files[HEAD]) {
        if (glob_matches(glob, (*source)->path)) {
            return (*source)->path;
        }
    }
    return STR_NONE;
}

/* Absent when the file is read. */
static Str why_unread(Model *model, Str path) {
    if (!files_reader(&model->rules->files, path)) {
        return str_format(model->arena, "%.*s is not read; name it under 'readers'", STR_ARG(path));
    }
    const ModelFile *file = model_find_file(model, HEAD, path);
    return file->skip
               ? str_format(model->arena, "%.*s is skipped: %.*s", STR_ARG(path), STR_ARG(file->skip_reason))
               : STR_NONE;
}

static Str with_other_ending(Arena *arena, Str glob) {
    const size_t dot = str_find_last(glob, '.');
    return str_concat(arena, str_slice(glob, 0, dot), STR(".{yaml,yml}"));
}

static Str miss_of_glob(Model *model, Str glob) {
    Arena *arena = model->arena;
    const Str matched = first_match(model, glob);
    if (matched.data) {
        const Str unread = why_unread(model, matched);
        return unread.data ? unread : str_format(arena, "%.*s holds nothing to start from", STR_ARG(matched));
    }
    const Str variants[] = {
        with_other_ending(arena, glob),
        str_concat(arena, STR("**/"), glob),
        path_join(arena, path_join(arena, path_folder(glob), STR("**")), path_name(glob)),
        str_concat(arena, glob, str_ends(glob, STR("/")) ? STR("**") : STR("/**")),
    };
    for (size_t i = 0; i < COUNT_OF(variants); i++) {
        if (first_match(model, variants[i]).data) {
            return str_format(arena, "no file matches '%.*s'; did you mean '%.*s'?", STR_ARG(glob),
                              STR_ARG(variants[i]));
        }
    }
    return str_format(arena, "no file matches '%.*s'", STR_ARG(glob));
}

/* A template that has `kind: Pool` is the likeliest reason why no document does. */
static Str skipped_file_with(Model *model, Str text) {
    VEC_EACH (source, &model->set->files[HEAD]) {
        const Str path = (*source)->path;
        const Str unread = files_reader(&model->rules->files, path) ? why_unread(model, path) : STR_NONE;
        if (unread.data && str_contains((*source)->bytes, text)) {
            return unread;
        }
    }
    return STR_NONE;
}

/* Places. */

static Str first_text_in(const Expr *expr) {
    Str text = expr->op == OP_LITERAL && expr->type.sort == SORT_STRING ? expr->literal.text : STR_NONE;
    for (size_t i = 0; i < expr->operands.count && !text.length; i++) {
        text = first_text_in(operand(expr, i));
    }
    return text;
}

static bool any_satisfies(Model *model, const Samples *samples, const Formula *where) {
    VEC_EACH (sample, samples) {
        if (sample_satisfies(model, where, where->root, sample->node)) {
            return true;
        }
    }
    return false;
}

static Str miss_of_where(Model *model, const Place *place, const Samples *starts, const Samples *found) {
    if (place->at.steps.count && any_satisfies(model, starts, place->where)) {
        return STR("'where' is tested on what 'at' finds, not on the document; give the document a type of "
                   "its own, and name that under 'in'");
    }
    const Str below = trace_below(model, starts, place->where);
    if (below.data) {
        return str_format(model->arena, "'where' is true only further down; add \"at: '%s'\"", below.data);
    }
    const Diagnosis cause = trace_where(model, found, place->where);
    const Str text = first_text_in(place->where->root);
    const Str skipped = !cause.is_slip && text.length ? skipped_file_with(model, text) : STR_NONE;
    return because(model->arena, "'where' is never true",
                   skipped.data ? (Diagnosis){.text = skipped} : cause);
}

static Samples in_files(Arena *arena, const Samples *samples, const StrList *globs, const Entities *files) {
    Samples kept = {0};
    VEC_EACH (sample, samples) {
        const bool is_chosen = !files || sorted_entities_contain(files, file_entity(sample->file));
        if (is_chosen && (!globs->count || globs_match(globs, sample->file->source->path))) {
            VEC_PUSH(arena, &kept, *sample);
        }
    }
    return kept;
}

static Str miss_from_starts(Model *model, const Place *place, const EntityType *parent,
                            const Samples *starts) {
    const Diagnosis dead_end = trace_path(model, starts, &place->at);
    if (dead_end.text.data) {
        const char *start = parent == model->rules->file_type ? "document" : type_title(model->arena, parent);
        return str_format(model->arena, "'at' leads nowhere in any %s: %s", start, dead_end.text.data);
    }
    const Samples found = sample_follow(model, starts, &place->at, place->at.steps.count);
    if (found.count && place->where && !place->parse && !any_satisfies(model, &found, place->where)) {
        return miss_of_where(model, place, starts, &found);
    }
    if (found.count && place->pattern) {
        return str_format(model->arena, "'pattern' matches no text, such as the value at %s",
                          sample_place(model, found.items[0]));
    }
    return STR("nothing fits it that an earlier place has not found");
}

Str miss_of_place(Linker *linker, const Place *place, const EntityType *parent) {
    Model *model = linker->model;
    const Entities *parents = model_entities(model, parent);
    if (parents->count == 0) {
        return str_format(model->arena, "it lies in %s, and there is none", type_title(model->arena, parent));
    }
    Entities chosen = entities_where(linker, parents, place->when);
    if (chosen.count == 0) {
        return miss_of_condition(model, "when", parents, place->when);
    }
    entities_normalize(&chosen);
    const bool is_top = parent == model->rules->file_type;
    const Samples all = is_top ? sample_documents(model, place->parse ? STR_NONE : place->syntax)
                               : sample_entities(model, &chosen);
    const Samples starts = in_files(model->arena, &all, &place->files, is_top ? &chosen : NULL);
    if (starts.count == 0) {
        return place->files.count ? miss_of_glob(model, place->files.items[0])
                                  : STR("there is no document to look in");
    }
    return miss_from_starts(model, place, parent, &starts);
}

/* Attributes. */

static Diagnosis miss_of_value(Model *model, const Attribute *attribute, Sample value) {
    Arena *arena = model->arena;
    const char *place = sample_place(model, value);
    if (value.node->kind != NODE_SCALAR) {
        return (Diagnosis){
            .text = str_format(
                arena,
                "%s holds a %s, and an attribute is one value; for many, nest a type with 'in' and 'at'",
                place, value.node->kind == NODE_SEQUENCE ? "list" : "mapping"),
            .is_slip = true};
    }
    if (attribute->pattern) {
        return (Diagnosis){.text = str_format(arena, "'pattern' does not match the value at %s", place)};
    }
    static const Sort OTHERS[] = {SORT_INTEGER, SORT_REAL, SORT_QUANTITY, SORT_DURATION};
    for (size_t i = 0; i < COUNT_OF(OTHERS); i++) {
        if (value_parse(node_text(value.node), OTHERS[i]).kind != VALUE_UNDEFINED) {
            return (Diagnosis){.text =
                                   str_format(arena, "the value at %s is of type %s, not %s", place,
                                              sort_name(OTHERS[i]), sort_name(attribute->member.type.sort)),
                               .is_slip = true};
        }
    }
    return (Diagnosis){.text = str_format(arena, "the value at %s is empty, a placeholder or not of type %s",
                                          place, sort_name(attribute->member.type.sort))};
}

static bool finds_many(Arena *arena, Str path) {
    Query query = {0};
    Str problem;
    size_t offset;
    return path.data && query_parse(arena, path, &query, &problem, &offset) && !query.is_single;
}

Diagnosis miss_of_attribute(Model *model, const Entities *entities, const Attribute *attribute) {
    const Query *path = NULL;
    VEC_EACH (entity, entities) {
        const Field field = {*entity, attribute};
        const Origin origin = field_reading(field)->origin;
        if (origin != ORIGIN_DEFAULT && origin != ORIGIN_INHERITED &&
            field_value(field).kind != VALUE_UNDEFINED) {
            return (Diagnosis){0};
        }
        path = path || !(*entity)->place ? path : (*entity)->place->sources[attribute->index].path;
    }
    const Samples starts = sample_entities(model, entities);
    Diagnosis dead_end = path ? trace_path(model, &starts, path) : (Diagnosis){0};
    const Samples values = path ? sample_follow(model, &starts, path, path->steps.count) : (Samples){0};
    if (values.count) {
        return miss_of_value(model, attribute, values.items[0]);
    }
    if (finds_many(model->arena, dead_end.path)) {
        dead_end.text = str_format(
            model->arena, "%s An attribute is one value, so make that the 'at' of a type with 'in: %s'",
            dead_end.text.data, type_title(model->arena, attribute->owner));
    }
    return dead_end.text.data ? dead_end : (Diagnosis){.text = STR("nothing gives it one")};
}

/* Kinds. */

static Samples kinds_of(Model *model, const Samples *documents) {
    QueryStep step = {QUERY_KEY, .text = STR("kind")};
    return sample_follow(model, documents, &(Query){.steps = {.items = &step, .count = 1}}, 1);
}

Samples documents_of_kind(Model *model, Str kind) {
    const Samples documents = sample_documents(model, STR_NONE);
    Samples kept = {0};
    VEC_EACH (document, &documents) {
        const Spot root = spot_root(document->node);
        Spot value;
        if (spot_find(&root, STR("kind"), &value, NULL) && str_equal(node_text(value.node), kind)) {
            VEC_PUSH(model->arena, &kept, *document);
        }
    }
    return kept;
}

Str miss_of_kind(Model *model, Str kind) {
    const Samples documents = sample_documents(model, STR_NONE);
    const Samples kinds = kinds_of(model, &documents);
    const Diagnosis cause = trace_text(model, STR("a document's kind"), kind, &kinds);
    const Str skipped = cause.is_slip ? STR_NONE : skipped_file_with(model, kind);
    return skipped.data ? skipped : cause.text;
}
