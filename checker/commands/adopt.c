#include "commands/adopt.h"

#include "result/hunks.h"
#include "support/text.h"

size_t offset_of_position(Str text, uint32_t line, uint32_t column) {
    const Str mark = STR("\xEF\xBB\xBF");
    size_t offset = str_starts(text, mark) ? mark.length : 0;
    for (uint32_t i = 1; i < line; i++) {
        offset = text_next_line(text, offset);
    }
    for (uint32_t i = 1; i < column && offset < text.length; i++) {
        const size_t size = utf8_decode(text, offset, &(uint32_t){0});
        offset += size ? size : 1;
    }
    return offset;
}

size_t offset_in_snapshot(Proposal *proposal, const ProposalFile *file, uint32_t line, uint32_t column) {
    return splices_original_offset(&file->splices,
                                   offset_of_position(proposal_text(proposal, file), line, column));
}

/* The edits of one file of the patch. */
typedef struct Adopted {
    Str text;
    Splices splices;
    bool is_partial;
} Adopted;

static void add_edit(Proposal *proposal, const Map *by_path, const Location *range, Str replacement,
                     bool is_left_out) {
    Adopted *file = range->file.data ? map_get(by_path, range->file) : NULL;
    if (!file) {
        return;
    }
    const Span span = {offset_of_position(file->text, range->line, range->column),
                       offset_of_position(file->text, range->end_line, range->end_column)};
    file->is_partial |= is_left_out;
    if (!is_left_out) {
        splices_add(proposal->arena, &file->splices, (Splice){span, replacement});
    }
}

static Str decoded(Arena *arena, Str bytes) {
    return encoding_decode(arena, bytes, encoding_detect(bytes));
}

void proposal_adopt(Proposal *proposal, const Result *result, const bool *left_out) {
    Map by_path = {0};
    VEC_EACH (patch, &result->patch) {
        MAP_ENSURE(proposal->arena, &by_path, patch->file, Adopted)->text =
            decoded(proposal->arena, patch->old_bytes);
    }
    for (size_t i = 0; i < result->edits.count; i++) {
        const Edit *edit = &result->edits.items[i];
        add_edit(proposal, &by_path, &edit->range, edit->replacement, left_out && left_out[i]);
    }
    VEC_EACH (mention, &result->mentions) {
        if (mention->is_edited) {
            add_edit(proposal, &by_path, &mention->change.location, mention->replacement, false);
        }
    }
    VEC_EACH (patch, &result->patch) {
        Adopted *file = map_get(&by_path, patch->file);
        const Str verified = decoded(proposal->arena, patch->new_bytes);
        Splice whole = splice_between(file->text, verified);
        // Positions do not tell the order of two insertions at one place. The verified bytes do.
        if (!file->is_partial &&
            !str_equal(splices_apply(proposal->arena, &file->splices, file->text), verified)) {
            file->splices = (Splices){&whole, 1, 1};
        }
        ProposalFile *edited = proposal_file_at_new_path(proposal, patch->file);
        snapshot_text(proposal->snapshot, edited->file); // loads it
        splices_compose(proposal->arena, &edited->splices, &file->splices);
    }
}

static FilePatch patch_of_edits(Proposal *proposal, const ProposalFile *file) {
    Rewrites rewrites = {0};
    VEC_EACH (splice, &file->splices) {
        Rewrite *rewrite = ARENA_NEW(proposal->arena, Rewrite);
        *rewrite =
            (Rewrite){.range = splice->range, .replacement = splice->text.data ? splice->text : STR("")};
        VEC_PUSH(proposal->arena, &rewrites, rewrite);
    }
    return file_patch(&proposal->locator,
                      &(EditedFile){proposal_parsed(proposal, file->file), proposal_bytes(proposal, file)},
                      rewrites);
}

/* What goes is never quoted, so its one hunk counts as sensitive. */
static FilePatch patch_of_deletion(Proposal *proposal, const ProposalFile *file) {
    const SourceFile *source = file->file->source;
    FilePatch patch = {.file = file->path,
                       .old_bytes = source->bytes,
                       .is_deletion = true,
                       .is_symlink = source->kind == FILE_SYMLINK};
    Hunk hunk = {.old_start = 1, .sensitive = true};
    const Str bytes = patch.is_symlink ? source->link_target : source->bytes;
    for (size_t start = 0; start < bytes.length; hunk.old_count++) {
        const size_t end = str_find(bytes, STR("\n"), start);
        const Str line = str_slice(bytes, start, end == STR_NOT_FOUND ? end : end + 1);
        VEC_PUSH(proposal->arena, &hunk.lines, (PatchLine){'-', line});
        start += line.length;
    }
    if (hunk.old_count) {
        VEC_PUSH(proposal->arena, &patch.hunks, hunk);
    }
    return patch;
}

static int compare_files(const void *left, const void *right) {
    return str_compare((*(ProposalFile *const *)left)->path, (*(ProposalFile *const *)right)->path);
}

void proposal_write_patch(Proposal *proposal, Result *result) {
    VEC_SORT(&proposal->files, compare_files);
    result->patch.count = 0;
    VEC_EACH (item, &proposal->files) {
        const ProposalFile *file = *item;
        const bool moves = !str_equal(file->path, file->new_path);
        if (!file->new_path.data) {
            VEC_PUSH(proposal->arena, &result->deletions, file->path);
            VEC_PUSH(proposal->arena, &result->patch, patch_of_deletion(proposal, file));
        } else if (moves || file->splices.count) {
            FilePatch patch =
                file->splices.count ? patch_of_edits(proposal, file) : (FilePatch){.file = file->path};
            if (moves) {
                patch.new_file = file->new_path;
                VEC_PUSH(proposal->arena, &result->moves, (FileMove){file->path, file->new_path});
            }
            VEC_PUSH(proposal->arena, &result->patch, patch);
        }
    }
}
