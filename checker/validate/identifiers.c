#include "validate/identifiers.h"

#include "model/match.h"
#include "model/renames.h"

/* Some types only say that a file could be of their format. One that has a name shows that it is. */
static bool is_of_unknown_format(const ModelFile *file) {
    VEC_EACH (entity, &file->entities) {
        if (!(*entity)->type->is_generic && type_name_attribute((*entity)->type)) {
            return false;
        }
    }
    return file->reader == YAML_READER && file->syntax && !file->skip;
}

static Map count_scalars(Arena *arena, const FileSyntax *syntax) {
    Map counts = {0};
    for (uint32_t i = 0; i < syntax->tree.node_count; i++) {
        ++*MAP_ENSURE(arena, &counts, node_text(syntax->nodes[i]), size_t);
    }
    return counts;
}

/* Most changes are no rename that leaves something behind, and this tells so at little cost. */
static bool some_text_became_rarer(const FileSyntax *old, const FileSyntax *new) {
    Arena scratch = {0};
    const Map before = count_scalars(&scratch, old);
    const Map after = count_scalars(&scratch, new);
    bool is_found = false;
    for (uint32_t i = 0; i < new->tree.node_count && !is_found; i++) {
        const Str text = node_text(new->nodes[i]);
        const size_t *count = text.length ? map_get(&before, text) : NULL;
        is_found = count && *count > *(const size_t *)map_get(&after, text);
    }
    arena_free(&scratch);
    return is_found;
}

static Field name_of(const Entity *entity) {
    return (Field){entity, type_name_attribute(entity->type)};
}

Fields renamed_identifiers(Model *model, const ModelFile *file) {
    const Entity *old_file = entity_counterpart(file_entity(file));
    Fields renamed = {0};
    if (!old_file || !is_of_unknown_format(file) || !is_of_unknown_format(old_file->file) ||
        !some_text_became_rarer(old_file->file->syntax, file->syntax)) {
        return renamed;
    }
    const Entities olds = file_marks(model->arena, model->rules, old_file->file, MARK_IDENTIFIED);
    const Entities news = file_marks(model->arena, model->rules, file, MARK_IDENTIFIED);
    if (!olds.count || !news.count) {
        return renamed;
    }
    match_files(olds.items[0]->file, news.items[0]->file);
    Map names = {0};
    VEC_EACH (new, &news) {
        map_add(model->arena, &names, name_of(*new).attribute ? field_text(name_of(*new)) : STR_NONE);
    }
    VEC_EACH (new, &news) {
        if (entity_is_renamed(*new) && !map_get(&names, field_text(name_of(entity_counterpart(*new)))) &&
            !guessed_rename_around(model, *new)) {
            VEC_PUSH(model->arena, &renamed, name_of(*new));
        }
    }
    return renamed;
}
