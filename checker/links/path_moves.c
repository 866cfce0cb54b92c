#include "links/path_moves.h"

#include "links/paths.h"
#include "model/renames.h"
#include "support/path.h"

/* A list's entry or a Flux path, as opposed to a path that only reads its target. */
static bool deploys_its_target(const Link *link) {
    return link && link->path.attribute && (link->on_deleted == POLICY_REMOVE || link->path.is_exclusive);
}

typedef struct NewPath {
    const Link *link;
    Str home, destination;
} NewPath;

typedef VEC(NewPath) NewPaths;

/* The deploying paths that the change added. */
static const NewPaths *new_paths(Linker *linker) {
    const uintptr_t key[] = {(uintptr_t)&linker->model->changed[HEAD]};
    NewPaths *paths = map_get(&linker->indexes, KEY_OF(key));
    if (paths) {
        return paths;
    }
    paths = MAP_ENSURE(linker->arena, &linker->indexes, KEY_OF(key), NewPaths);
    VEC_EACH (rule, &linker->model->rules->rules) {
        const Link *link = (*rule)->link;
        for (size_t i = 0; deploys_its_target(link) && i < linker->model->changed[HEAD].count; i++) {
            const Entity *source = linker->model->changed[HEAD].items[i];
            const bool is_new = source->type == link->from && !entity_counterpart(source);
            const Str destination = is_new ? path_link_destination(linker, link, source) : STR_NONE;
            if (destination.length) {
                VEC_PUSH(linker->arena, paths, (NewPath){link, entity_folder(source), destination});
            }
        }
    }
    return paths;
}

/* Something new deploys the new place or a part of it, so a path that followed would deploy it twice. A new
 * overlay of a base does not count, nor does what deploys the source itself or moved along. */
static bool new_path_deploys_it(Linker *linker, const Entity *source, Str from, Str to) {
    VEC_EACH (path, new_paths(linker)) {
        const bool overlaps = path_lies_in(to, path->destination) || path_lies_in(path->destination, to);
        const bool owns_it = path->link->path.is_exclusive ||
                             (path_lies_in(to, path->home) && !path_lies_in(from, path->home));
        const bool is_inside = !path->link->path.is_exclusive && path_lies_in(path->home, to);
        const bool is_around = path_lies_in(path_folder(to), path->destination);
        if (overlaps && (owns_it || is_around) && !is_inside &&
            !path_lies_in(entity_folder(source), path->destination)) {
            return true;
        }
    }
    return false;
}

const Intent *path_link_intent(const Linker *linker, const Link *link, const Entity *source,
                               const Entity *old) {
    const bool has_moved_folder = entity_counterpart(old) && path_link_names_folder(link, source, old);
    const Intent *folder = has_moved_folder ? model_folder_intent(linker->model, entity_folder(old)) : NULL;
    return folder && !intent_is_sure(folder) ? folder : model_intent(linker->model, old);
}

Signs path_link_move_signs(Linker *linker, const Link *link, const Entity *source, const Entity *old) {
    const bool names_folder = path_link_names_folder(link, source, old);
    const Str from = names_folder ? entity_folder(old) : old->file->source->path;
    const Str to =
        names_folder ? entity_folder(entity_counterpart(old)) : entity_counterpart(old)->file->source->path;
    if (str_equal(from, to)) {
        return 0;
    }
    // A folder that stands for its list needs only what that list names, so its other files may go elsewhere.
    const Signs signs =
        intent_signs(path_link_intent(linker, link, source, old)) & ~sign_if(names_folder, SIGN_SPLIT);
    return signs |
           sign_if(deploys_its_target(link) && new_path_deploys_it(linker, source, from, to), SIGN_GUESSED);
}
