#include "cli/writing.h"

#include "support/text.h"

bool write_change(Run *run, const Result *result, const DiskMove *moves, size_t move_count) {
    DiskChange change = {0};
    VEC_EACH (patch, &result->patch) {
        if (source_find(&run->set.files[HEAD], patch->file)->unstaged) {
            return FAIL(run->error,
                        "%s has unstaged changes, which fix --staged would overwrite; stage or stash them, "
                        "or run 'knockon fix'",
                        text_printable(run->arena, patch->file).data);
        }
        if (patch->new_bytes.data || patch->is_deletion) {
            VEC_PUSH(run->arena, &change.replacements,
                     (Replacement){patch->file, patch->old_bytes, patch->new_bytes, patch->is_deletion});
        }
    }
    for (size_t i = 0; i < move_count; i++) {
        VEC_PUSH(run->arena, &change.moves, moves[i]);
    }
    return rehearse_reports(run, result) &&
           change_disk(run->arena, run->set.folders[HEAD], &change, run->error);
}
