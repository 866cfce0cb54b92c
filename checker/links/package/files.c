#include "links/package/files.h"

#include "links/package/packages.h"
#include "model/movement.h"
#include "support/path.h"

static Str starting_folder(const Link *link, const Package *package) {
    return link->package->role == PACKAGE_TEMPLATE ? package_path(package, package->layout->templates)
                                                   : package->folder;
}

static Str written_path(const Link *link, const Entity *source) {
    return field_text((Field){source, link->match.items[0].from});
}

static const ModelFile *file_named(const Link *link, const Package *package, Str path) {
    const Linker *linker = package->linker;
    return model_listed_file(linker->model, package->revision,
                             path_join(linker->arena, starting_folder(link, package), path));
}

/* Templates are not among a package's other files. */
Str file_spelling(Linker *linker, const Link *link, const Entity *source, const Entity *file) {
    const Package *package = package_around(linker, link->package->layout, source, HEAD);
    if (!package || package_around(linker, package->layout, file, HEAD) != package) {
        return STR_NONE;
    }
    const Str path = package_relative(package, file->file);
    const Str templates = str_concat(linker->arena, package->layout->templates, STR("/"));
    if (str_starts(path, templates) != (link->package->role == PACKAGE_TEMPLATE)) {
        return STR_NONE;
    }
    return link->package->role == PACKAGE_TEMPLATE ? str_skip(path, templates.length) : path;
}

static Binding judge_missing(const Link *link, const Package *package, const Entity *source) {
    Linker *linker = package->linker;
    const Package *old_package = package_counterpart(package);
    const ModelFile *old = old_package ? file_named(link, old_package, written_path(link, source)) : NULL;
    if (!old) {
        const bool is_new = field_is_changed((Field){source, link->match.items[0].from}) &&
                            !entity_has_skipped_counterpart_file(source);
        return (Binding){.state = is_new && !package_is_library(package) ? BINDING_NEW : BINDING_DANGLING};
    }
    Binding binding = {.state = BINDING_DELETED};
    VEC_PUSH(linker->arena, &binding.lost, file_entity(old));
    const Entity *moved = entity_counterpart(file_entity(old));
    if (moved && file_spelling(linker, link, source, moved).data) {
        binding.state = BINDING_FOLLOWS;
        binding.signs = file_move_signs(linker->model, old);
        VEC_PUSH(linker->arena, &binding.targets, moved);
    }
    return binding;
}

Binding file_binding(Linker *linker, const Link *link, const Entity *source, Revision revision) {
    const Package *package = package_around(linker, link->package->layout, source, revision);
    if (!package || !written_path(link, source).length) {
        return (Binding){0};
    }
    const ModelFile *file = file_named(link, package, written_path(link, source));
    if (!file) {
        return revision == HEAD ? judge_missing(link, package, source) : (Binding){.state = BINDING_DANGLING};
    }
    Binding binding = {.state = BINDING_HOLDS};
    VEC_PUSH(linker->arena, &binding.targets, file_entity(file));
    return binding;
}
