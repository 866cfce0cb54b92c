#include "links/package/packages.h"

#include "model/movement.h"
#include "support/path.h"

void packages_add(Arena *arena, Packages *packages, Package *package) {
    VEC_EACH (known, packages) {
        if (*known == package) {
            return;
        }
    }
    if (package) {
        VEC_PUSH(arena, packages, package);
    }
}

static const Entity *first_child(Arena *arena, const ModelFile *file, const EntityType *type) {
    Entities found = {0};
    if (file) {
        entity_add_children(arena, file_entity(file), type, &found);
    }
    return found.count ? found.items[0] : NULL;
}

static Package *package_at(Linker *linker, const PackageLayout *layout, Str folder, Revision revision) {
    const uintptr_t prefix[] = {(uintptr_t)layout, revision};
    const Str key = str_concat(linker->arena, KEY_OF(prefix), folder);
    Package *package = MAP_ENSURE(linker->arena, &linker->packages, key, Package);
    if (!package->linker) {
        const ModelFile *manifest =
            model_find_file(linker->model, revision, path_join(linker->arena, folder, layout->manifest));
        *package = (Package){.linker = linker,
                             .layout = layout,
                             .revision = revision,
                             .folder = folder,
                             .root = first_child(linker->arena, manifest, layout->root)};
    }
    return package->root ? package : NULL;
}

static Package *package_above(Linker *linker, const PackageLayout *layout, Str path, Revision revision) {
    Package *package = NULL;
    while (!package && path.length) {
        path = path_folder(path);
        package = package_at(linker, layout, path, revision);
    }
    return package;
}

Package *package_around(Linker *linker, const PackageLayout *layout, const Entity *entity,
                        Revision revision) {
    return package_above(linker, layout, entity->file->source->path, revision);
}

Package *package_counterpart(const Package *package) {
    const Revision other = package->revision == HEAD ? BASE : HEAD;
    Package *in_place = package_at(package->linker, package->layout, package->folder, other);
    if (in_place || !entity_counterpart(package->root)) {
        return in_place;
    }
    return package_around(package->linker, package->layout, entity_counterpart(package->root), other);
}

bool package_is_library(const Package *package) {
    return value_is(field_value((Field){package->root, package->layout->is_library}), true);
}

Str package_path(const Package *package, Str relative) {
    return path_join(package->linker->arena, package->folder, relative);
}

Str package_relative(const Package *package, const ModelFile *file) {
    return str_skip(file->source->path, package->folder.length ? package->folder.length + 1 : 0);
}

const ModelFiles *package_files(Package *package) {
    Linker *linker = package->linker;
    if (package->files) {
        return package->files;
    }
    ModelFiles *files = ARENA_NEW(linker->arena, ModelFiles);
    const SourceFiles below = files_below(linker->model, package->folder, package->revision);
    VEC_EACH (source, &below) {
        if (package_above(linker, package->layout, (*source)->path, package->revision) == package) {
            ModelFile *file = model_listed_file(linker->model, package->revision, (*source)->path);
            VEC_PUSH(linker->arena, files, file);
        }
    }
    return package->files = files;
}

ModelFiles package_template_files(Package *package) {
    const Str folder = package_path(package, package->layout->templates);
    ModelFiles files = {0};
    VEC_EACH (file, package_files(package)) {
        const Str path = (*file)->source->path;
        if (path_lies_in(path, folder) && !str_starts(path_name(path), STR("."))) {
            VEC_PUSH(package->linker->arena, &files, *file);
        }
    }
    model_read_files(package->linker->model, &files);
    return files;
}

void package_add_entities(Package *package, const EntityType *type, Entities *found) {
    const ModelFiles files = package_template_files(package);
    VEC_EACH (file, &files) {
        entity_add_nested(package->linker->arena, file_entity(*file), type, found);
    }
}

/* What the folder of parts holds: packages, and archives such as redis-1.2.0.tgz. */
static Parts parts_in_folder(const Package *package) {
    Linker *linker = package->linker;
    const Str folder = package_path(package, package->layout->parts);
    const SourceFiles below = files_below(linker->model, folder, package->revision);
    Parts parts = {0};
    VEC_EACH (source, &below) {
        const Str holder = path_folder((*source)->path);
        const Str name = path_name((*source)->path);
        Package *inner = str_equal(name, package->layout->manifest) && str_equal(path_folder(holder), folder)
                             ? package_at(linker, package->layout, holder, package->revision)
                             : NULL;
        if (inner) {
            const Str own = field_text((Field){inner->root, package->layout->root_name});
            VEC_PUSH(linker->arena, &parts, (Part){own, own, NULL, inner});
        } else if (str_equal(holder, folder) && name.data[0] != '.') {
            const Str own = str_slice(name, 0, str_find_last(name, '-'));
            VEC_PUSH(linker->arena, &parts, (Part){own, own, NULL, NULL});
        }
    }
    return parts;
}

static const Part *part_of_own_name(const Parts *parts, Str name) {
    VEC_EACH (part, parts) {
        if (str_equal(part->own_name, name)) {
            return part;
        }
    }
    return NULL;
}

static Part listed_part(const Package *package, const Entity *entry, const Parts *in_folder) {
    const PackageLayout *layout = package->layout;
    View view = {.linker = package->linker, .revision = package->revision};
    Part part = {.own_name = field_text((Field){entry, layout->part_name})};
    Entities keys = {0};
    entity_add_children(view.linker->arena, entry, layout->key, &keys);
    part.key = keys.count ? keys.items[0] : NULL;
    part.name = part.key ? field_text((Field){part.key, layout->key_name}) : part.own_name;
    const Entities named = view_entities(&view, NULL, layout->source, entry);
    const Part *inner = part_of_own_name(in_folder, part.own_name);
    if (named.count) {
        part.package = package_around(view.linker, layout, named.items[0], package->revision);
    } else if (inner) {
        part.package = inner->package;
    }
    return part;
}

const Parts *package_parts(Package *package) {
    Arena *arena = package->linker->arena;
    if (package->parts) {
        return package->parts;
    }
    Parts *parts = ARENA_NEW(arena, Parts);
    const Parts in_folder = parts_in_folder(package);
    Entities entries = {0};
    VEC_EACH (file, package_files(package)) {
        if (str_equal(path_folder((*file)->source->path), package->folder)) {
            entity_add_nested(arena, file_entity(*file), package->layout->part, &entries);
        }
    }
    VEC_EACH (entry, &entries) {
        const Part part = listed_part(package, *entry, &in_folder);
        VEC_PUSH(arena, parts, part);
    }
    VEC_EACH (part, &in_folder) {
        if (!part_of_own_name(parts, part->own_name)) {
            VEC_PUSH(arena, parts, *part);
        }
    }
    return package->parts = parts;
}

Packages package_with_parts(Package *package) {
    Packages all = {0};
    packages_add(package->linker->arena, &all, package);
    for (size_t i = 0; i < all.count; i++) {
        VEC_EACH (part, package_parts(all.items[i])) {
            packages_add(package->linker->arena, &all, part->package);
        }
    }
    return all;
}

static void add_namesakes(const Package *package, Str name, Packages *found) {
    const PackageLayout *layout = package->layout;
    VEC_EACH (root, model_entities(package->linker->model, layout->root)) {
        if (entity_is_in(*root, package->revision) &&
            str_equal(field_text((Field){*root, layout->root_name}), name)) {
            packages_add(package->linker->arena, found,
                         package_around(package->linker, layout, *root, package->revision));
        }
    }
}

Packages package_with_likely_parts(Package *package) {
    Packages all = package_with_parts(package);
    for (size_t i = 0; i < all.count; i++) {
        VEC_EACH (part, package_parts(all.items[i])) {
            packages_add(package->linker->arena, &all, part->package);
            if (!part->package) {
                add_namesakes(package, part->own_name, &all);
            }
        }
    }
    return all;
}

/* The packages around the entities from which the formula may lead to `end`. */
static Packages packages_leading_to(Linker *linker, const PackageLayout *layout, const Formula *formula,
                                    const Entity *end, Revision revision) {
    Backtrack walk = {.linker = linker, .revision = revision};
    VEC_EACH (route, &formula->results) {
        backtrack(&walk, *route, end);
    }
    Packages found = {0};
    VEC_EACH (origin, &walk.origins) {
        packages_add(linker->arena, &found, package_around(linker, layout, *origin, revision));
    }
    return found;
}

static const Packages *direct_users(Package *package) {
    Linker *linker = package->linker;
    const PackageLayout *layout = package->layout;
    if (package->users) {
        return package->users;
    }
    Packages users = packages_leading_to(linker, layout, layout->source, package->root, package->revision);
    Package *outer = package_above(linker, layout, package->folder, package->revision);
    if (outer && path_lies_in(package->folder, package_path(outer, layout->parts))) {
        packages_add(linker->arena, &users, outer);
    }
    return package->users = arena_copy(linker->arena, &users, sizeof users);
}

Packages package_with_users(Package *package) {
    Packages all = {0};
    packages_add(package->linker->arena, &all, package);
    for (size_t i = 0; i < all.count; i++) {
        VEC_EACH (user, direct_users(all.items[i])) {
            packages_add(package->linker->arena, &all, *user);
        }
    }
    return all;
}

Entities package_defaults(const Package *package) {
    const Linker *linker = package->linker;
    const ModelFile *file =
        model_find_file(linker->model, package->revision, package_path(package, package->layout->defaults));
    Entities documents = {0};
    if (file) {
        entity_add_children(linker->arena, file_entity(file), package->layout->values, &documents);
    }
    return documents;
}

bool package_has_as_defaults(const Package *package, const Entity *values) {
    return !values->parent->parent &&
           str_equal(values->file->source->path, package_path(package, package->layout->defaults));
}

/* A glob without a slash means the package's own folder here. */
static bool holds_own_overrides(const Package *package, const ModelFile *file) {
    const Str path = package_relative(package, file);
    VEC_EACH (glob, &package->layout->override_files) {
        if (str_contains(*glob, STR("/")) == str_contains(path, STR("/")) && glob_matches(*glob, path)) {
            return true;
        }
    }
    return false;
}

Entities package_own_overrides(Package *package) {
    Entities overrides = {0};
    VEC_EACH (file, package_files(package)) {
        if (holds_own_overrides(package, *file) &&
            !str_equal(package_relative(package, *file), package->layout->defaults)) {
            entity_add_nested(package->linker->arena, file_entity(*file), package->layout->values,
                              &overrides);
        }
    }
    return overrides;
}

const Entities *package_overrides(Package *package) {
    Arena *arena = package->linker->arena;
    if (package->overrides) {
        return package->overrides;
    }
    View view = {.linker = package->linker, .revision = package->revision};
    const Entities named = view_entities(&view, NULL, package->layout->overrides, package->root);
    Entities all = package_own_overrides(package);
    VEC_EACH (values, &named) {
        if (!package_has_as_defaults(package, *values)) {
            VEC_PUSH(arena, &all, *values);
        }
    }
    entities_normalize(&all);
    return package->overrides = arena_copy(arena, &all, sizeof all);
}

Packages packages_given(Linker *linker, const PackageLayout *layout, const Entity *values,
                        Revision revision) {
    Packages given = packages_leading_to(linker, layout, layout->overrides, values, revision);
    Package *home = package_around(linker, layout, values, revision);
    if (home && (package_has_as_defaults(home, values) || holds_own_overrides(home, values->file))) {
        packages_add(linker->arena, &given, home);
    }
    return given;
}

Packages packages_of_word(Linker *linker, const PackageLayout *layout, const Entity *word,
                          Revision revision) {
    const Entity *values = entity_enclosing(word, layout->values);
    if (values) {
        return packages_given(linker, layout, values, revision);
    }
    Packages home = {0};
    packages_add(linker->arena, &home, package_around(linker, layout, word, revision));
    return home;
}
