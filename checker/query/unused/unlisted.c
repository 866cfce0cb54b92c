#include "query/unused/unlisted.h"

#include "links/units.h"
#include "model/folders.h"
#include "query/named.h"
#include "support/path.h"

typedef struct Walk {
    Snapshot *snapshot;
    const UnusedSpec *spec;
    Map layer_folders;
    Things found;
} Walk;

static ModelFiles files_of(const Walk *walk, const Thing *entry) {
    Model *model = walk->snapshot->model;
    ModelFiles files = {0};
    if (entry->sort == THING_FILE) {
        VEC_PUSH(model->arena, &files, entry->file);
        return files;
    }
    const SourceFiles sources = files_below(model, entry->path, HEAD);
    VEC_EACH (source, &sources) {
        VEC_PUSH(model->arena, &files, model_listed_file(model, HEAD, (*source)->path));
    }
    return files;
}

static Str layer_path(const Inclusion *layer) {
    return layer->layer->file->source->path;
}

/* By any layer that lies outside the entry, and by that of the folder among them. */
typedef struct Listing {
    bool is_from_outside, is_from_folder;
} Listing;

static Listing listing_of(const Walk *walk, const Thing *entry, Str folder) {
    const ModelFiles files = files_of(walk, entry);
    Listing listing = {0};
    for (size_t i = 0; i < files.count && !listing.is_from_folder; i++) {
        VEC_EACH (inclusion, file_inclusions(walk->snapshot->linker, files.items[i], BASE)) {
            for (const Inclusion *layer = *inclusion; layer; layer = layer->outer) {
                const bool is_outside = !path_lies_in(layer_path(layer), entry->path);
                listing.is_from_outside |= is_outside;
                listing.is_from_folder |= is_outside && str_equal(path_folder(layer_path(layer)), folder);
            }
        }
    }
    return listing;
}

/* An overlay is deployed by itself, though it lies in the folder of its base. */
static bool builds_on_siblings(const Walk *walk, const Thing *entry) {
    const Thing parent = thing_of_folder(path_folder(entry->path));
    const ModelFiles files = files_of(walk, &parent);
    VEC_EACH (file, &files) {
        if (path_lies_in((*file)->source->path, entry->path)) {
            continue;
        }
        VEC_EACH (inclusion, file_inclusions(walk->snapshot->linker, *file, BASE)) {
            if (path_lies_in((*inclusion)->unit->root->file->source->path, entry->path)) {
                return true;
            }
        }
    }
    return false;
}

static bool could_be_deployed(const Walk *walk, const Thing *entry) {
    const ModelFiles files = files_of(walk, entry);
    model_read_files(walk->snapshot->model, &files);
    VEC_EACH (file, &files) {
        if (filter_accepts(walk->snapshot, &walk->spec->filter, file_entity(*file))) {
            return true;
        }
    }
    return false;
}

static bool lists_a_folder(const Walk *walk, const Things *entries, Str layer_folder) {
    VEC_EACH (entry, entries) {
        if (entry->sort == THING_FOLDER && listing_of(walk, entry, layer_folder).is_from_folder) {
            return true;
        }
    }
    return false;
}

static void walk_folder(Walk *walk, Str folder, Str layer_folder) {
    const Things entries = things_in_folder(walk->snapshot, folder);
    const bool has_listed_folder = lists_a_folder(walk, &entries, layer_folder);
    VEC_EACH (entry, &entries) {
        const Listing listing = listing_of(walk, entry, layer_folder);
        const bool is_folder = entry->sort == THING_FOLDER;
        if (is_folder && listing.is_from_folder && !map_get(&walk->layer_folders, entry->path)) {
            walk_folder(walk, entry->path, layer_folder);
        } else if (!listing.is_from_outside && (!is_folder || has_listed_folder) &&
                   could_be_deployed(walk, entry) && !builds_on_siblings(walk, entry)) {
            VEC_PUSH(walk->snapshot->arena, &walk->found, *entry);
        }
    }
}

Things unlisted_paths(Snapshot *snapshot, const UnusedSpec *spec) {
    Walk walk = {.snapshot = snapshot, .spec = spec};
    StrList folders = {0};
    const Entities layers = *model_entities(snapshot->model, spec->listed_by);
    VEC_EACH (layer, &layers) {
        // One that stands inside a resource, as Flux's does, lists nothing beside it.
        if (entity_top(*layer) == *layer &&
            map_add(snapshot->arena, &walk.layer_folders, entity_folder(*layer))) {
            VEC_PUSH(snapshot->arena, &folders, entity_folder(*layer));
        }
    }
    VEC_EACH (folder, &folders) {
        walk_folder(&walk, *folder, *folder);
    }
    things_normalize(snapshot->arena, &walk.found);
    return walk.found;
}
