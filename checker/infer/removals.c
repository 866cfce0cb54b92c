#include "infer/removals.h"

#include "links/paths.h"
#include "model/folders.h"
#include "model/renames.h"
#include "support/path.h"

typedef VEC(const Link *) Links;

/* The links whose references go with their file, as the entries of a list do. */
typedef struct Lists {
    Linker *linker;
    Links links;
} Lists;

static bool is_listed(const Lists *lists, const ModelFile *file) {
    VEC_EACH (link, &lists->links) {
        const Entities sources = path_link_sources(lists->linker, *link, file_entity(file));
        VEC_EACH (source, &sources) {
            if (entity_is_in(*source, HEAD)) {
                return true;
            }
        }
    }
    return false;
}

static bool stands_for_folder(const Lists *lists, Str path) {
    VEC_EACH (link, &lists->links) {
        if (path_link_is_entry(*link, path)) {
            return true;
        }
    }
    return false;
}

/* It is in a file that no list has, or was copied to two places, so that neither counts as its move. */
static bool definition_lives_on(const Lists *lists, const ModelFile *file) {
    Model *model = lists->linker->model;
    for (uint32_t i = 1; i < file->entities.count; i = file->entities.items[i]->end) {
        const Entity *old = file->entities.items[i];
        const Entity *new = entity_counterpart(old);
        if (new && !is_listed(lists, new->file)) {
            return true;
        }
        const Entities doubles = new ? (Entities){0} : model_doubles(model, old, HEAD);
        VEC_EACH (other, &doubles) {
            if (!entity_counterpart(*other)) {
                return true;
            }
        }
    }
    return false;
}

/* As when components/namespace/ is dissolved and its namespace.yaml moves in with those that used it, or when
 * Jsonnet takes its place. */
static bool folder_lives_on(const Model *model, Str folder) {
    const SourceFiles files = files_below(model, folder, BASE);
    VEC_EACH (old, &files) {
        if ((*old)->counterpart) {
            return true;
        }
    }
    return files_below(model, folder, HEAD).count > 0;
}

static bool have_same_ending(Str left, Str right) {
    return (path_is_yaml(left) && path_is_yaml(right)) ||
           str_equal(str_skip(path_name(left), str_find_last(path_name(left), '.')),
                     str_skip(path_name(right), str_find_last(path_name(right), '.')));
}

/* Below the root lies everything, so there only the files beside it count. */
static bool has_new_unlisted_file(const Lists *lists, Str folder, Str deleted) {
    const Model *model = lists->linker->model;
    const SourceFiles files = files_below(model, folder, HEAD);
    VEC_EACH (file, &files) {
        const Str path = (*file)->path;
        if (!(*file)->counterpart && (folder.length || !path_folder(path).length) &&
            have_same_ending(path, deleted) && !is_listed(lists, model_listed_file(model, HEAD, path))) {
            return true;
        }
    }
    return false;
}

/* Whether a list outside its line of folders had it, as an overlay has a base. */
static bool was_borrowed(const Lists *lists, const ModelFile *file) {
    VEC_EACH (link, &lists->links) {
        const Entities sources = path_link_sources(lists->linker, *link, file_entity(file));
        VEC_EACH (source, &sources) {
            if (entity_is_in(*source, HEAD) && !path_lies_in(file->source->path, entity_folder(*source))) {
                return true;
            }
        }
    }
    return false;
}

/* Those who borrowed it may now want another: parts/plain goes while parts/usual changes, or has its
 * resources. */
static bool other_base_may_serve(const Lists *lists, const ModelFile *file) {
    Model *model = lists->linker->model;
    const bool is_folder = stands_for_folder(lists, file->source->path);
    const Str own = is_folder ? path_folder(file->source->path) : file->source->path;
    const SourceFiles siblings =
        path_folder(own).length ? files_below(model, path_folder(own), BASE) : (SourceFiles){0};
    VEC_EACH (sibling, &siblings) {
        const SourceFile *now = (*sibling)->counterpart;
        if (now && now != *sibling && path_is_yaml(now->path) &&
            !str_contains((*sibling)->bytes, path_name(own))) {
            return true;
        }
    }
    VEC_EACH (old, &model->changed[BASE]) {
        if ((*old)->parent && *old == entity_top(*old) && path_lies_in((*old)->file->source->path, own) &&
            model_doubles(model, *old, HEAD).count) {
            return true;
        }
    }
    return false;
}

static const char *doubt_about(const Lists *lists, const ModelFile *file) {
    const Model *model = lists->linker->model;
    const Str path = file->source->path;
    const Intent *move = model_folder_intent(model, path_folder(path));
    const Str folder_now = move && move->kind != INTENT_REMOVED ? move->new_text : path_folder(path);
    if (definition_lives_on(lists, file)) {
        return "what it defined lives on in another file";
    }
    if (stands_for_folder(lists, path) && folder_lives_on(model, path_folder(path))) {
        return "other files of its folder live on";
    }
    if (was_borrowed(lists, file) && other_base_may_serve(lists, file)) {
        return "another base may be meant to take its place";
    }
    return has_new_unlisted_file(lists, folder_now, path) ? "a new file that nothing lists may take its place"
                                                          : NULL;
}

void infer_removals(Linker *linker, Intents *intents) {
    Lists lists = {.linker = linker};
    VEC_EACH (rule, &linker->model->rules->rules) {
        const Link *link = (*rule)->link;
        if (link && link->path.attribute && link->on_deleted == POLICY_REMOVE) {
            VEC_PUSH(linker->arena, &lists.links, link);
        }
    }
    VEC_EACH (file, &linker->model->changed_files[BASE]) {
        if (!(*file)->source->counterpart) {
            const Intent removal = {.kind = INTENT_REMOVED,
                                    .path = (*file)->source->path,
                                    .doubt = str_from(doubt_about(&lists, *file))};
            VEC_PUSH(linker->arena, intents, removal);
        }
    }
}
