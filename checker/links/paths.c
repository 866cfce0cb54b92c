#include "links/paths.h"

#include <ctype.h>

#include "links/path_start.h"
#include "model/extract.h"
#include "model/folders.h"
#include "model/renames.h"
#include "support/path.h"

static bool exists(const Linker *linker, Str path, Revision revision) {
    return path.data && (model_listed_file(linker->model, revision, path) ||
                         files_below(linker->model, path, revision).count);
}

static bool resolves_from_own_folder(const Linker *linker, const Link *link, const Entity *source,
                                     Revision revision) {
    const Str text = field_text((Field){source, link->path.attribute});
    return entity_folder(source).length &&
           exists(linker, path_resolve(linker->arena, entity_folder(source), text), revision);
}

/* A path that may start at either place keeps the start that it had in the base. At the root both are one. */
static bool starts_at_root(const Linker *linker, const Link *link, const Entity *source) {
    if (link->path.start != PATH_FROM_EITHER) {
        return link->path.start == PATH_FROM_ROOT;
    }
    const Entity *old = entity_is_in(source, BASE) ? source : entity_counterpart(source);
    if (old && entity_folder(old).length) {
        return !resolves_from_own_folder(linker, link, old, BASE);
    }
    return !resolves_from_own_folder(linker, link, source, HEAD);
}

static Str starting_folder(Linker *linker, const Link *link, const Entity *source, Revision revision) {
    return starts_at_root(linker, link, source) ? STR("") : path_start(linker, link, source, revision);
}

/* With the symbolic links that it passes through. */
static Str written_destination(Linker *linker, const Link *link, const Entity *source, Revision revision) {
    const Str text = field_text((Field){source, link->path.attribute});
    const Str start = text.length ? starting_folder(linker, link, source, revision) : STR_NONE;
    return start.data ? path_resolve(linker->arena, start, text) : STR_NONE;
}

/* Of a source that both revisions have, the head counts. */
static Revision latest_of(const Entity *source) {
    return entity_is_in(source, HEAD) ? HEAD : BASE;
}

static Str destination_in(Linker *linker, const Link *link, const Entity *source, Revision revision) {
    const Str written =
        entity_is_in(source, revision) ? written_destination(linker, link, source, revision) : STR_NONE;
    return path_through_links(linker, written, revision);
}

Str path_link_destination(Linker *linker, const Link *link, const Entity *source) {
    return destination_in(linker, link, source, latest_of(source));
}

static const Entity *folder_at(Linker *linker, Str path) {
    ModelFile *folder = map_get(&linker->folders, path);
    if (folder) {
        return file_entity(folder);
    }
    Arena *arena = linker->model->arena;
    SourceFile *source = source_new_file(arena, str_copy(arena, path), FILE_REGULAR);
    for (Revision revision = BASE; revision < REVISIONS; revision++) {
        source->in[revision] = files_below(linker->model, path, revision).count > 0;
    }
    folder = file_new(arena, linker->model->rules, source, linker->model->file_count + linker->folders.count);
    folder->is_folder = true;
    map_put(arena, &linker->folders, path, folder);
    const Intent *move =
        source->in[BASE] && !source->in[HEAD] ? model_folder_intent(linker->model, path) : NULL;
    if (move && move->kind != INTENT_REMOVED) {
        entity_set_counterpart(file_entity(folder), folder_at(linker, move->new_text));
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

const Entity *path_link_find(Linker *linker, const Link *link, Str path, Revision revision) {
    const ModelFile *file = model_listed_file(linker->model, revision, path);
    for (size_t i = 0; !file && i < link->path.entries.count; i++) {
        file = model_listed_file(linker->model, revision,
                                 path_join(linker->arena, path, link->path.entries.items[i]));
    }
    if (file) {
        return file_entity(file);
    }
    const Entity *folder = link->path.takes_folders ? folder_at(linker, path) : NULL;
    return folder && entity_is_in(folder, revision) ? folder : NULL;
}

/* As `../../base` does when its file moves up from envs/prod to prod. */
static bool has_left_repository(Linker *linker, const Link *link, const Entity *source) {
    const Entity *old = entity_counterpart(source);
    return old && entity_is_in(source, HEAD) && !field_is_changed((Field){source, link->path.attribute}) &&
           starting_folder(linker, link, source, HEAD).data &&
           !written_destination(linker, link, source, HEAD).data &&
           destination_in(linker, link, old, BASE).data;
}

const Entity *path_link_target(Linker *linker, const Link *link, const Entity *source, Revision revision,
                               bool *is_known) {
    const Str path = destination_in(linker, link, source, revision);
    const Entity *target = path.data ? path_link_find(linker, link, path, revision) : NULL;
    *is_known = target || (path.data ? !is_behind_link(linker, path, revision)
                                     : revision == HEAD && has_left_repository(linker, link, source));
    return target;
}

bool path_link_is_entry(const Link *link, Str path) {
    return str_list_contains(&link->path.entries, path_name(path));
}

bool path_link_names_folder(const Link *link, const Entity *source, const Entity *target) {
    const Entity *known =
        entity_counterpart(target) && entity_is_in(target, HEAD) ? entity_counterpart(target) : target;
    return !known->file->is_folder && path_link_is_entry(link, known->file->source->path) &&
           !path_link_is_entry(link, field_text((Field){source, link->path.attribute}));
}

static bool leads_to_file_outside(Linker *linker, const Link *link, const Entity *source,
                                  const Entity *target) {
    return target && !target->file->is_folder && !path_link_names_folder(link, source, target) &&
           !path_lies_in(target->file->source->path,
                         starting_folder(linker, link, source, latest_of(source)));
}

static bool base_has_paths_outside(Linker *linker, const Link *link) {
    const uintptr_t key[] = {(uintptr_t)&link->path.confined};
    bool *answer = map_get(&linker->indexes, KEY_OF(key));
    if (answer) {
        return *answer;
    }
    answer = MAP_ENSURE(linker->arena, &linker->indexes, KEY_OF(key), bool);
    const Entities sources = *model_entities(linker->model, link->from);
    VEC_EACH (source, &sources) {
        bool is_known = false;
        const Entity *target =
            entity_is_in(*source, BASE) ? path_link_target(linker, link, *source, BASE, &is_known) : NULL;
        *answer |= leads_to_file_outside(linker, link, *source, target);
    }
    return *answer;
}

bool path_link_is_out_of_reach(Linker *linker, const Link *link, const Entity *source, const Entity *target) {
    View view = {.linker = linker, .revision = HEAD};
    return link->path.confined && leads_to_file_outside(linker, link, source, target) &&
           view_test(&view, link->rule, link->path.confined, source) && !base_has_paths_outside(linker, link);
}

bool path_link_hands_over(Linker *linker, const Link *link, const Entity *source, const Entity *target) {
    const Entity *old_source = entity_counterpart(source);
    const Entity *old = entity_counterpart(target);
    if (!old_source || !old || !path_lies_in(old->file->source->path, entity_folder(old_source))) {
        return false;
    }
    Str folder =
        path_link_names_folder(link, source, target) ? entity_folder(target) : target->file->source->path;
    while ((folder = path_folder(folder)).length && !path_lies_in(source->file->source->path, folder)) {
        const Entity *found = path_link_find(linker, link, folder, HEAD);
        if (found && !found->file->is_folder && !path_lies_in(folder, entity_folder(source))) {
            return true;
        }
    }
    return false;
}

static bool is_plain_word(Str text) {
    for (size_t i = 0; i < text.length; i++) {
        if (!isalnum((unsigned char)text.data[i]) && !(text.data[i] && strchr("._-/+@", text.data[i]))) {
            return false;
        }
    }
    return true;
}

static bool needs_leading_dot(const Link *link, Field path, Str way) {
    const Str old = field_text(path);
    if (str_is(way, ".") || str_is(way, "..") || str_starts(way, STR("../"))) {
        return false;
    }
    // A shell looks elsewhere for a command that has no slash.
    const bool loses_last_slash = link->is_inferred && field_reading(path)->site == SITE_PART &&
                                  str_contains(old, STR("/")) && !str_contains(way, STR("/"));
    return str_starts(old, STR("./")) || (link->path.needs_dot && str_starts(old, STR("../"))) ||
           (loses_last_slash && !str_ends(old, STR("/")));
}

/* Then it may be the link that has to change. */
static bool went_through_link(Linker *linker, const Link *link, const Entity *old) {
    return old &&
           !str_equal(written_destination(linker, link, old, BASE), destination_in(linker, link, old, BASE));
}

Str path_link_spelling(Linker *linker, const Link *link, const Entity *source, const Entity *target) {
    const Field field = {source, link->path.attribute};
    const bool names_folder = path_link_names_folder(link, source, target);
    const Str path = target->file->source->path;
    if ((names_folder && !path_link_is_entry(link, path)) ||
        path_link_is_out_of_reach(linker, link, source, target) ||
        went_through_link(linker, link, entity_counterpart(source))) {
        return STR_NONE;
    }
    const Str way = path_relative(linker->arena, starting_folder(linker, link, source, HEAD),
                                  names_folder ? path_folder(path) : path);
    // Nothing says how the text around an inferred path would quote it.
    if (link->is_inferred && field_reading(field)->site == SITE_PART && !is_plain_word(way)) {
        return STR_NONE;
    }
    return str_format(linker->arena, "%s%.*s%s", needs_leading_dot(link, field, way) ? "./" : "",
                      STR_ARG(way), str_ends(field_text(field), STR("/")) ? "/" : "");
}

static bool has_namesake_below(const Linker *linker, Str path) {
    const Str ending = str_concat(linker->arena, STR("/"), path);
    VEC_EACH (file, &linker->model->set->files[BASE]) {
        if (str_ends((*file)->path, ending) && !files_is_quiet(&linker->model->rules->files, (*file)->path)) {
            return true;
        }
    }
    return false;
}

/* In bundle/metadata/notes.yaml, "manifests/" may mean bundle/manifests as well as the root's. */
static bool also_led_on_from_between(const Linker *linker, const Entity *old, Str text) {
    for (Str folder = path_folder(entity_folder(old)); folder.length; folder = path_folder(folder)) {
        if (exists(linker, path_resolve(linker->arena, folder, text), BASE)) {
            return true;
        }
    }
    return false;
}

static bool leads_on_from_above(Linker *linker, Field path) {
    for (Str folder = path.entity->file->source->path; folder.length;) {
        folder = path_folder(folder);
        if (exists(linker, path_resolve(linker->arena, folder, field_text(path)), HEAD)) {
            return true;
        }
    }
    return false;
}

/* Tools that keep their settings at the top or in a hidden folder, as in .github/, work from the root. */
static bool only_root_fits(Linker *linker, const Link *link, const Entity *old) {
    const Field path = {old, link->path.attribute};
    const Str folder = entity_folder(old);
    const bool belongs_to_root = !folder.length || str_starts(folder, STR("."));
    const bool may_follow_cd = folder.length || field_reading(path)->site == SITE_PART;
    return (belongs_to_root || (str_contains(field_text(path), STR("/")) &&
                                !also_led_on_from_between(linker, old, field_text(path)))) &&
           !(may_follow_cd && has_namesake_below(linker, path_link_destination(linker, link, old)));
}

static bool starts_in_own_folder(Linker *linker, const Link *link, const Entity *source, Revision revision) {
    return str_equal(starting_folder(linker, link, source, revision), entity_folder(source));
}

bool path_link_start_is_known(Linker *linker, const Link *link, const Entity *source) {
    const Entity *old = entity_counterpart(source);
    if (!old || link->path.start == PATH_FROM_ROOT) {
        return true;
    }
    // A Compose file that is laid over another starts there, and a new name for it does not show that this
    // ends.
    if (link->path.start == PATH_FROM_FILE) {
        return starts_in_own_folder(linker, link, old, BASE) ==
               starts_in_own_folder(linker, link, source, HEAD);
    }
    // No format says whether the tool that reads a file moves with it.
    return str_equal(entity_folder(old), entity_folder(source)) &&
           (!starts_at_root(linker, link, old) || only_root_fits(linker, link, old));
}

bool path_link_leads_on_from_above(Linker *linker, const Link *link, const Entity *source) {
    const Field field = {source, link->path.attribute};
    return link->path.start == PATH_FROM_EITHER && field_reading(field)->site == SITE_PART &&
           leads_on_from_above(linker, field);
}

static void add_source(Linker *linker, Map *index, Str destination, const Entity *source) {
    if (destination.data) {
        Entities *sources = MAP_ENSURE(linker->arena, index, destination, Entities);
        VEC_PUSH(linker->arena, sources, source);
    }
}

static const Map *sources_by_destination(Linker *linker, const Link *link) {
    Map *index = map_get(&linker->indexes, KEY_OF(link));
    if (index) {
        return index;
    }
    index = MAP_ENSURE(linker->arena, &linker->indexes, KEY_OF(link), Map);
    VEC_EACH (source, model_entities(linker->model, link->from)) {
        const Str now = destination_in(linker, link, *source, HEAD);
        const Str before = destination_in(linker, link, *source, BASE);
        add_source(linker, index, now, *source);
        add_source(linker, index, now.data && str_equal(now, before) ? STR_NONE : before, *source);
    }
    return index;
}

Entities path_link_sources(Linker *linker, const Link *link, const Entity *file) {
    const Map *index = sources_by_destination(linker, link);
    const bool is_entry_file = path_link_is_entry(link, file->file->source->path);
    const bool affects_folders = link->path.takes_folders && entity_counterpart(file) != file;
    Entities found = {0};
    Str path = file->file->source->path;
    for (size_t level = 0; level == 0 || (level == 1 && is_entry_file) || affects_folders; level++) {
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
