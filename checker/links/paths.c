#include "links/paths.h"

#include "model/extract.h"
#include "model/movement.h"
#include "support/path.h"

static Str starting_folder(const Link *link, const Entity *source) {
    return link->path.from_root ? STR("") : path_folder(source->file->source->path);
}

Str path_link_destination(Arena *arena, const Link *link, const Entity *source) {
    const Str text = field_text((Field){source, link->path.attribute});
    return text.length ? path_resolve(arena, starting_folder(link, source), text) : STR_NONE;
}

static const Entity *folder_at(Linker *linker, Str path) {
    ModelFile *folder = map_get(&linker->folders, path);
    if (folder) {
        return file_entity(folder);
    }
    SourceFile *source = source_new_file(linker->arena, path, FILE_REGULAR);
    for (Revision revision = BASE; revision < REVISIONS; revision++) {
        source->in[revision] = files_below(linker->model, path, revision).count > 0;
    }
    folder = file_new(linker->arena, linker->model->rules, source,
                      linker->model->file_count + linker->folder_count++);
    folder->is_folder = true;
    map_put(linker->arena, &linker->folders, path, folder);
    const Str destination =
        source->in[BASE] && !source->in[HEAD] ? folder_destination(linker->model, path) : STR_NONE;
    if (destination.data) {
        folder->entities.items[0]->counterpart = folder_at(linker, destination);
    }
    return file_entity(folder);
}

static bool is_behind_link(const Linker *linker, Str path, Revision revision) {
    for (; path.length; path = path_folder(path)) {
        const ModelFile *file = model_listed_file(linker->model, revision, path);
        if (file && file->source->kind != FILE_REGULAR) {
            return true;
        }
    }
    return false;
}

const Entity *path_link_target(Linker *linker, const Link *link, const Entity *source, Revision revision,
                               bool *is_known) {
    const Str path = path_link_destination(linker->arena, link, source);
    *is_known = path.data != NULL;
    const ModelFile *file = *is_known ? model_listed_file(linker->model, revision, path) : NULL;
    for (size_t i = 0; *is_known && !file && i < link->path.entries.count; i++) {
        file = model_listed_file(linker->model, revision,
                                 path_join(linker->arena, path, link->path.entries.items[i]));
    }
    if (file || !*is_known) {
        return file ? file_entity(file) : NULL;
    }
    const Entity *folder = link->path.takes_folders ? folder_at(linker, path) : NULL;
    if (folder && entity_is_in(folder, revision)) {
        return folder;
    }
    *is_known = !is_behind_link(linker, path, revision);
    return NULL;
}

/* Whether the base named a folder, and reached the target as its entry file. */
static bool named_folder_of(const Linker *linker, const Link *link, const Entity *source,
                            const Entity *target) {
    return source->counterpart && target->counterpart && !target->file->is_folder &&
           !str_equal(path_link_destination(linker->arena, link, source->counterpart),
                      target->counterpart->file->source->path);
}

Str path_link_spelling(Linker *linker, const Link *link, const Entity *source, const Entity *target) {
    Str path = target->file->source->path;
    if (named_folder_of(linker, link, source, target)) {
        if (!str_list_contains(&link->path.entries, path_name(path))) {
            return STR_NONE;
        }
        path = path_folder(path);
    }
    const Str old = field_text((Field){source, link->path.attribute});
    const Str way = path_relative(linker->arena, starting_folder(link, source), path);
    const bool keeps_dot =
        (str_starts(old, STR("./")) || (link->path.needs_dot && str_starts(old, STR("../")))) &&
        !str_is(way, ".") && !str_is(way, "..") && !str_starts(way, STR("../"));
    return str_format(linker->arena, "%s%.*s%s", keeps_dot ? "./" : "", STR_ARG(way),
                      str_ends(old, STR("/")) ? "/" : "");
}

static const Map *sources_by_destination(Linker *linker, const Link *link) {
    Map *index = map_get(&linker->indexes, KEY_OF(link));
    if (index) {
        return index;
    }
    index = MAP_ENSURE(linker->arena, &linker->indexes, KEY_OF(link), Map);
    VEC_EACH (source, model_entities(linker->model, link->from)) {
        const Str destination = path_link_destination(linker->arena, link, *source);
        if (destination.data) {
            Entities *sources = MAP_ENSURE(linker->arena, index, destination, Entities);
            VEC_PUSH(linker->arena, sources, *source);
        }
    }
    return index;
}

Entities path_link_sources(Linker *linker, const Link *link, const Entity *file) {
    const Map *index = sources_by_destination(linker, link);
    const bool is_entry = str_list_contains(&link->path.entries, path_name(file->file->source->path));
    const bool affects_folders = link->path.takes_folders && file->counterpart != file;
    Entities found = {0};
    Str path = file->file->source->path;
    for (size_t level = 0; level == 0 || (level == 1 && is_entry) || affects_folders; level++) {
        const Entities *sources = map_get(index, path);
        for (size_t i = 0; sources && i < sources->count; i++) {
            VEC_PUSH(linker->arena, &found, sources->items[i]);
        }
        if (!path.length) {
            break;
        }
        path = path_folder(path);
    }
    return found;
}

static bool is_named_in_head(Linker *linker, const Link *link, const Entity *file) {
    const Entities sources = path_link_sources(linker, link, file);
    VEC_EACH (source, &sources) {
        if (entity_is_in(*source, HEAD)) {
            return true;
        }
    }
    return false;
}

static Str extension_of(Str path) {
    const Str name = path_name(path);
    return str_skip(name, str_find_last(name, '.'));
}

bool path_link_has_unnamed_heir(Linker *linker, const Link *link, const Entity *file) {
    const Str old = file->file->source->path;
    const SourceFiles files = files_below(linker->model, path_folder(old), HEAD);
    VEC_EACH (item, &files) {
        const Str path = (*item)->path;
        if (!(*item)->counterpart && str_equal(path_folder(path), path_folder(old)) &&
            str_equal(extension_of(path), extension_of(old))) {
            const ModelFile *added = model_listed_file(linker->model, HEAD, path);
            if (added && !is_named_in_head(linker, link, file_entity(added))) {
                return true;
            }
        }
    }
    return false;
}
