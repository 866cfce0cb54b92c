#include "commands/symlinks.h"

#include "support/path.h"

static bool is_deleted(const Proposal *proposal, Str path) {
    const SourceFiles files = proposal_files_at(proposal, path);
    VEC_EACH (source, &files) {
        const ProposalFile *file = map_get(&proposal->by_path, (*source)->path);
        if (!file || file->new_path.data) {
            return false;
        }
    }
    return files.count > 0;
}

/* Absent when the link still leads where it did, or never led into the repository. */
static Str trouble_of(Proposal *proposal, const SourceFile *link) {
    Arena *arena = proposal->arena;
    const Str written = source_link_target(proposal->snapshot->model->set, link);
    const Str target = written.data ? path_resolve(arena, path_folder(link->path), written) : STR_NONE;
    if (!target.data || is_deleted(proposal, link->path)) {
        return STR_NONE;
    }
    if (is_deleted(proposal, target)) {
        return STR("it is a symbolic link to what is deleted");
    }
    const Str folder = path_folder(proposal_new_path(proposal, link->path));
    const Str new_target = proposal_new_path(proposal, target);
    const Str reached = path_resolve(arena, folder, written);
    return reached.data && str_equal(reached, new_target)
               ? STR_NONE
               : str_concat(arena, STR("it is a symbolic link, which must now lead to "),
                            path_relative(arena, folder, new_target));
}

void proposal_list_broken_links(Proposal *proposal) {
    VEC_EACH (file, &proposal->snapshot->model->set->files[HEAD]) {
        const Str reason = (*file)->kind == FILE_SYMLINK ? trouble_of(proposal, *file) : STR_NONE;
        if (reason.data) {
            VEC_PUSH(proposal->arena, &proposal->skipped,
                     (SkippedFile){.file = (*file)->path, .reason = reason, .touched = true});
        }
    }
}
