#include "links/path_start.h"

#include "source/load.h"
#include "support/path.h"

/* As many as Linux follows. */
enum { MOST_LINKS = 40 };

static Str folder_of(const Entity *entity) {
    const Str path = entity->file->source->path;
    return entity->file->is_folder ? path : path_folder(path);
}

Str path_start(Linker *linker, const Link *link, const Entity *source, Revision revision) {
    View view = {.linker = linker, .revision = revision};
    const Entities starts =
        link->path.starts_at ? view_entities(&view, link->rule, link->path.starts_at, source) : (Entities){0};
    const Str folder = folder_of(starts.count ? starts.items[0] : source);
    VEC_EACH (start, &starts) {
        if (!str_equal(folder_of(*start), folder)) {
            return STR_NONE;
        }
    }
    return folder.data ? folder : STR("");
}

/* Nothing lies below a link in a snapshot, so the first file on the way up decides. */
static const SourceFile *link_on_way(const Linker *linker, Str path, Revision revision) {
    for (; path.length; path = path_folder(path)) {
        const ModelFile *file = model_listed_file(linker->model, revision, path);
        if (file) {
            return file->source->kind == FILE_SYMLINK ? file->source : NULL;
        }
    }
    return NULL;
}

static bool has_links(Linker *linker) {
    for (Revision revision = BASE; !linker->has_looked_for_links && revision < REVISIONS; revision++) {
        VEC_EACH (file, &linker->model->set->files[revision]) {
            linker->has_links |= (*file)->kind == FILE_SYMLINK;
        }
    }
    linker->has_looked_for_links = true;
    return linker->has_links;
}

Str path_through_links(Linker *linker, Str path, Revision revision) {
    Str real = path;
    for (size_t count = 0; has_links(linker) && real.data && count < MOST_LINKS; count++) {
        const SourceFile *link = link_on_way(linker, real, revision);
        if (!link) {
            return real;
        }
        const Str target = source_link_target(linker->model->set, link);
        const Str way = str_concat(linker->arena, target, str_skip(real, link->path.length));
        real = target.length ? path_resolve(linker->arena, path_folder(link->path), way) : STR_NONE;
    }
    return path;
}
