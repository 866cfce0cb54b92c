#include "model/movement.h"

#include "evidence/weigh.h"
#include "model/renames.h"
#include "support/names.h"
#include "support/path.h"

SourceFiles files_below(const Model *model, Str folder, Revision revision) {
    const SourceFiles *files = &model->set->files[revision];
    const Str prefix = folder.length ? str_concat(model->arena, folder, STR("/")) : folder;
    size_t bounds[2];
    for (size_t side = 0; side < 2; side++) {
        size_t low = 0;
        for (size_t high = files->count; low < high;) {
            const size_t middle = low + (high - low) / 2;
            const int order = str_compare(str_slice(files->items[middle]->path, 0, prefix.length), prefix);
            const bool is_before = order < 0 || (order == 0 && side);
            low = is_before ? middle + 1 : low;
            high = is_before ? high : middle;
        }
        bounds[side] = low;
    }
    return bounds[1] > bounds[0] ? (SourceFiles){files->items + bounds[0], bounds[1] - bounds[0], 0}
                                 : (SourceFiles){0};
}

Str folder_destination(const Model *model, Str folder) {
    const SourceFiles files = files_below(model, folder, BASE);
    Map votes = {0};
    VEC_EACH (file, &files) {
        const Str inside = str_skip((*file)->path, folder.length);
        const Str moved = (*file)->counterpart ? (*file)->counterpart->path : STR_NONE;
        if (str_ends(moved, inside)) {
            const Str destination = str_slice(moved, 0, moved.length - inside.length);
            if (++*MAP_ENSURE(model->arena, &votes, destination, size_t) * 2 > files.count) {
                return destination;
            }
        }
    }
    return STR_NONE;
}

/* What became of the things that a file defined by name. */
typedef struct Fates {
    size_t defined, arrived, strayed;
    size_t telling; /* of those that arrived: they kept a name that no added one has */
} Fates;

static bool has_added_double(Model *model, const Entity *entity) {
    const Entities doubles = model_doubles(model, entity, HEAD);
    VEC_EACH (other, &doubles) {
        if (!entity_counterpart(*other)) {
            return true;
        }
    }
    return false;
}

static Fates fates_of(Model *model, const ModelFile *old) {
    Fates fates = {0};
    for (uint32_t i = 1; i < old->entities.count; i = old->entities.items[i]->end) {
        const Entity *entity = old->entities.items[i];
        const Entity *new = entity_counterpart(entity);
        if (!type_name_attribute(entity->type)) {
            continue;
        }
        fates.defined++;
        if (new &&new->file->source != old->source->counterpart) {
            fates.strayed++;
        } else if (new &&identity_is_sure(rename_signs(model, new))) {
            fates.arrived++;
            const bool has_rival = signs_have(old->source->move, SIGN_SECOND_CANDIDATE | SIGN_SPLIT);
            fates.telling += has_rival && !entity_is_renamed(new) && !has_added_double(model, new);
        }
    }
    return fates;
}

Signs file_move_signs(Model *model, const ModelFile *old) {
    Signs signs = old->source->move;
    if (!signs || model->is_stated) {
        return signs;
    }
    const Fates fates = fates_of(model, old);
    if (fates.strayed) {
        return signs | SIGN_SPLIT;
    }
    if (!fates.defined) {
        return signs;
    }
    // Names tell more than lines do.
    const Signs rivalry = signs & (SIGN_SECOND_CANDIDATE | SIGN_SPLIT);
    signs = (signs & ~rivalry) | sign_if(rivalry && !fates.telling, SIGN_SECOND_CANDIDATE);
    return signs | (fates.arrived ? SIGN_DISTINCTIVE_CONTENT : SIGN_OTHER_CONTENT);
}

static bool defines_by_name(const ModelFile *file) {
    for (uint32_t i = 1; i < file->entities.count; i = file->entities.items[i]->end) {
        if (type_name_attribute(file->entities.items[i]->type)) {
            return true;
        }
    }
    return false;
}

/* A Kustomization that says `kind: Component` now belongs in another list. */
static bool has_other_fixed_value(const Entity *old, const Entity *new) {
    VEC_EACH (attribute, &old->type->attributes) {
        const Field before = {old, *attribute};
        const Field now = {new, *attribute};
        if ((*attribute)->is_fixed && field_reading(before)->origin == ORIGIN_WRITTEN &&
            field_reading(now)->origin == ORIGIN_WRITTEN && !fields_agree(before, now)) {
            return true;
        }
    }
    return false;
}

bool file_changed_kind(Model *model, const ModelFile *old) {
    const ModelFile *new = entity_counterpart(file_entity(old))->file;
    Entities top = {0};
    entity_add_children(model->arena, file_entity(old), NULL, &top);
    VEC_EACH (entity, &top) {
        if (entity_counterpart(*entity) && has_other_fixed_value(*entity, entity_counterpart(*entity))) {
            return true;
        }
    }
    const bool has_further_ending =
        str_contains(str_skip(path_name(old->source->path), 1), STR(".")) &&
        str_starts(path_name(new->source->path),
                   str_concat(model->arena, path_name(old->source->path), STR(".")));
    return has_further_ending || (!old->skip && !defines_by_name(old) && defines_by_name(new));
}

bool folder_was_merged(const Model *model, Str folder, Str destination) {
    const SourceFiles files = files_below(model, destination, BASE);
    VEC_EACH (file, &files) {
        const SourceFile *now = (*file)->counterpart;
        if (now && str_equal(now->path, (*file)->path) && !path_lies_in(folder, destination)) {
            return true;
        }
    }
    return false;
}

/* Under another name and among more files from elsewhere, the folder has become a part of something else. */
static bool was_absorbed(const Model *model, Str folder, Str destination) {
    const SourceFiles files = files_below(model, destination, HEAD);
    size_t own = 0;
    VEC_EACH (file, &files) {
        own += (*file)->counterpart && path_lies_in((*file)->counterpart->path, folder);
    }
    return files.count > 2 * own && !str_equal(path_name(folder), path_name(destination));
}

static bool has_folder_like(Str path, Str name) {
    for (Str folder; str_next(&path, '/', &folder);) {
        if (str_equal(folder, name) || names_are_alike(folder, name)) {
            return true;
        }
    }
    return false;
}

/* How many names were exchanged: two, from oak/pipelines/build to elm/shop/build. */
static size_t count_exchanged_names(Str folder, Str destination) {
    size_t lost = 0;
    size_t gained = 0;
    Str name;
    for (Str rest = folder; str_next(&rest, '/', &name);) {
        lost += !has_folder_like(destination, name);
    }
    for (Str rest = destination; str_next(&rest, '/', &name);) {
        gained += !has_folder_like(folder, name);
    }
    return lost < gained ? lost : gained;
}

/* Whether a path has the folder `from`, with a sibling `to` that the base had too. */
static bool lies_beside(const Model *model, Str path, Str from, Str to) {
    for (; path.length; path = path_folder(path)) {
        if (str_equal(path_name(path), from) &&
            files_below(model, path_join(model->arena, path_folder(path), to), BASE).count) {
            return true;
        }
    }
    return false;
}

bool folder_changed_owner(const Model *model, Str from, Str to, Str user) {
    while (from.length && to.length && str_equal(path_name(from), path_name(to))) {
        from = path_folder(from);
        to = path_folder(to);
    }
    return from.length && to.length && str_equal(path_folder(from), path_folder(to)) &&
           files_below(model, from, HEAD).count &&
           (path_lies_in(user, from) || lies_beside(model, user, path_name(from), path_name(to)));
}

bool folder_lost_files(const Model *model, Str folder) {
    enum { ONE_IN = 10 };
    const SourceFiles files = files_below(model, folder, BASE);
    size_t lost = 0;
    VEC_EACH (file, &files) {
        lost += !(*file)->counterpart;
    }
    return lost * ONE_IN > files.count;
}

Signs folder_move_signs(Model *model, Str folder, Str destination, bool uses_all) {
    const SourceFiles files = files_below(model, folder, BASE);
    size_t left = 0;
    size_t arrived = 0;
    bool has_strayed = false;
    bool is_all_rewritten = true;
    bool has_names = false;
    VEC_EACH (item, &files) {
        const SourceFile *new = (*item)->counterpart;
        if (new && !(*item)->move) {
            continue;
        }
        left++;
        if (new && !path_lies_in(new->path, destination)) {
            has_strayed = true;
        } else if (new) {
            is_all_rewritten &= !str_equal(new->bytes, (*item)->bytes);
            const ModelFile *old = model_find_file(model, BASE, (*item)->path);
            has_names |= defines_by_name(old);
            arrived += identity_is_sure(file_move_signs(model, old));
        }
    }
    // One file that defines nothing, such as a lone kustomization, is much like any other of its sort.
    const size_t explicable = has_names || arrived > 1 ? 1 : 0;
    const bool is_stranger = is_all_rewritten && count_exchanged_names(folder, destination) > explicable;
    return SIGN_MOVED | (arrived * 2 > left ? SIGN_DISTINCTIVE_CONTENT : SIGN_OTHER_COMPANY) |
           sign_if(is_stranger || was_absorbed(model, folder, destination), SIGN_OTHER_CONTENT) |
           sign_if(uses_all && has_strayed, SIGN_SPLIT);
}
