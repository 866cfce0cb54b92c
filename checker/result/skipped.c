#include "result/skipped.h"

#include "links/units.h"
#include "mentions/words.h"
#include "support/path.h"

static bool is_deployed_with(Linker *linker, const ModelFile *file, const Entity *entity) {
    const Revision revision = entity_is_in(entity, HEAD) ? HEAD : BASE;
    if (!entity_has_units(linker, entity, revision)) {
        return str_equal(entity_folder(entity), path_folder(file->source->path));
    }
    VEC_EACH (inclusion, file_inclusions(linker, file, HEAD)) {
        if (unit_holds(linker, (*inclusion)->unit, entity, revision)) {
            return true;
        }
    }
    return false;
}

typedef struct Leaders {
    const Fields *fields;
    const WordFinder *values;
} Leaders;

static bool may_hold_follower(Linker *linker, ModelFile *file, const Leaders *leaders) {
    const bool is_opaque = file->skip == SKIP_OTHER || !file->source->bytes.data;
    const Str text = is_opaque ? STR_NONE : model_syntax(linker->model, file)->tree.text;
    const WordMatches matches = word_finder_search(linker->arena, leaders->values, text);
    for (size_t i = 0; i < (is_opaque ? leaders->fields->count : matches.count); i++) {
        const Field leader = leaders->fields->items[is_opaque ? i : matches.items[i].word];
        if (is_deployed_with(linker, file, leader.entity)) {
            return true;
        }
    }
    return false;
}

/* Its syntax is one that knockon knows, unlike that of a Jinja template. */
static bool is_faulty_template(const ModelFile *file) {
    return file->skip == SKIP_TEMPLATE && reader_is_of_templates(file->reader);
}

static bool was_broken_by_change(const Model *model, const ModelFile *file) {
    const SourceFile *old = file->source->counterpart;
    const ModelFile *before = old ? model_listed_file(model, BASE, old->path) : NULL;
    return is_faulty_template(file) && !model->set->is_audit && (!before || !before->skip);
}

static bool is_out_of_scope(const Model *model, const ModelFile *file) {
    const Str path = file->source->path;
    return file->is_archived || files_is_quiet(&model->rules->files, path) ||
           globs_match(&model->rules->exclude, path);
}

static Str reason_for(Arena *arena, const ModelFile *file) {
    if (!file->skip) {
        return str_concat(arena, STR("one of its documents, at "), file->skip_reason);
    }
    return file->skip == SKIP_TEMPLATE && !is_faulty_template(file) ? STR("a template") : file->skip_reason;
}

static Leaders leaders_of(Arena *arena, const Fields *fields) {
    StrList values = {0};
    VEC_EACH (field, fields) {
        VEC_PUSH(arena, &values, field_text(*field));
    }
    return (Leaders){fields, word_finder_new(arena, &values)};
}

void add_skipped(Builder *builder, Linker *linker, const Fields *leaders) {
    const Model *model = linker->model;
    const Leaders sought = leaders_of(builder->arena, leaders);
    Map mentioning = {0};
    VEC_EACH (mention, &builder->result->mentions) {
        map_add(builder->arena, &mentioning, mention->change.location.file);
    }
    VEC_EACH (item, &model->files[HEAD]) {
        ModelFile *file = *item;
        if (!file_has_unread_part(file)) {
            continue;
        }
        const SourceFile *source = file->source;
        const bool is_in_scope = !is_out_of_scope(model, file);
        const bool may_follow = is_in_scope && (map_get(&mentioning, source->path) ||
                                                (leaders->count && may_hold_follower(linker, file, &sought)));
        VEC_PUSH(builder->arena, &builder->result->skipped,
                 (SkippedFile){.file = source->path,
                               .reason = reason_for(builder->arena, file),
                               .touched = !source->in[BASE] && !builder->result->impact.count,
                               .may_follow = may_follow,
                               .is_newly_broken = is_in_scope && was_broken_by_change(model, file)});
    }
}
