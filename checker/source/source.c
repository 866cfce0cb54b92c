#include "source/source.h"

#include <stdlib.h>
#include <unistd.h>

#include "source/filters.h"
#include "source/folders.h"
#include "source/snapshots.h"
#include "support/disk.h"

/* A path that has another object in each snapshot. */
typedef struct Rewritten {
    SourceFile **old; /* its place in the base's list */
    SourceFile *new;
} Rewritten;

typedef VEC(Rewritten) RewrittenFiles;

static RewrittenFiles rewritten_files(ChangeSet *set) {
    const SourceFiles *base = &set->files[BASE];
    const SourceFiles *head = &set->files[HEAD];
    RewrittenFiles found = {0};
    for (size_t i = 0, j = 0; i < base->count && j < head->count;) {
        const bool is_shared = base->items[i] == head->items[j];
        const int order = is_shared ? 0 : str_compare(base->items[i]->path, head->items[j]->path);
        if (order == 0 && !is_shared) {
            VEC_PUSH(set->arena, &found, (Rewritten){&base->items[i], head->items[j]});
        }
        i += order <= 0;
        j += order >= 0;
    }
    return found;
}

static bool have_same_object(const SourceFile *old, const SourceFile *new) {
    return old->object.data && str_equal(old->object, new->object);
}

static bool are_known_equal(ChangeSet *set, const SourceFile *old, const SourceFile *new) {
    if (old->kind != new->kind) {
        return false;
    }
    if (new->kind == FILE_SUBMODULE || have_same_object(old, new)) {
        return true;
    }
    if (new->kind == FILE_SYMLINK) {
        return str_equal(source_link_target(set, old), source_link_target(set, new));
    }
    if (old->bytes.data && new->bytes.data) {
        return str_equal(old->bytes, new->bytes);
    }
    return old->on_disk && new->on_disk &&disk_same_bytes(set->folders[BASE], set->folders[HEAD], new->path);
}

/* Versions that turn out to be equal become one file, and the others become counterparts. */
static bool share_or_pair(ChangeSet *set, Error *error) {
    const RewrittenFiles rewritten = rewritten_files(set);
    SourceFiles unsure = {0};
    VEC_EACH (file, &rewritten) {
        if (source_is_read(set, file->new->path) && !have_same_object(*file->old, file->new)) {
            VEC_PUSH(set->arena, &unsure, *file->old);
            VEC_PUSH(set->arena, &unsure, file->new);
        }
    }
    if (!source_load(set, &unsure, false, error)) {
        return false;
    }
    VEC_EACH (file, &rewritten) {
        if (are_known_equal(set, *file->old, file->new)) {
            *file->old = file->new;
            file->new->in[BASE] = true;
        }
        (*file->old)->counterpart = file->new;
        file->new->counterpart = *file->old;
    }
    return true;
}

static void mark_revisions(ChangeSet *set) {
    for (Revision revision = BASE; revision < REVISIONS; revision++) {
        source_sort(&set->files[revision]);
        VEC_EACH (item, &set->files[revision]) {
            (*item)->in[revision] = true;
            (*item)->counterpart = (*item)->in[!revision] ? *item : NULL;
        }
    }
}

bool source_open(ChangeSet *set, Arena *arena, const ChangeSpec *spec, Error *error) {
    *set = (ChangeSet){
        .arena = arena, .jobs = spec->jobs, .folders = {-1, -1}, .is_audit = spec->kind == CHANGE_ALL};
    set->reads_everything = str_is(str_from(getenv("KNOCKON_READ_ALL")), "1");
    set->forgets_eagerly = str_is(str_from(getenv("KNOCKON_FORGET_ALL")), "1");
    if (spec->interest) {
        set->read_files = spec->interest->read_files;
    }
    if (!(spec->kind == CHANGE_FOLDERS ? folders_list(set, spec, error) : snapshots_list(set, spec, error))) {
        return false;
    }
    mark_revisions(set);
    return share_or_pair(set, error) && filters_skip_files(set, error);
}

void source_close(ChangeSet *set) {
    for (Revision revision = BASE; revision < REVISIONS; revision++) {
        if (set->arena && set->folders[revision] >= 0) {
            close(set->folders[revision]);
            set->folders[revision] = -1;
        }
    }
}
