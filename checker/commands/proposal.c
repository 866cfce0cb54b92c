#include "commands/proposal.h"

#include "mentions/meaning.h"
#include "support/path.h"
#include "support/text.h"

Proposal proposal_new(Snapshot *snapshot) {
    RuleInfo *rule = ARENA_NEW(snapshot->arena, RuleInfo);
    *rule = (RuleInfo){STR("knockon/stated"), STR("The command asked for this edit.")};
    return (Proposal){
        .snapshot = snapshot, .arena = snapshot->arena, .rule = rule, .locator = {.model = snapshot->model}};
}

bool proposal_refuse(Proposal *proposal, const char *format, ...) {
    Buf reason = {.arena = proposal->arena};
    va_list arguments;
    va_start(arguments, format);
    buf_vformat(&reason, format, arguments);
    va_end(arguments);
    proposal->refusal = proposal->refusal.data ? proposal->refusal : buf_str(&reason);
    return false;
}

const char *proposal_printable(const Proposal *proposal, Str text) {
    return text_printable(proposal->arena, text).data;
}

const char *proposal_place(Proposal *proposal, ModelFile *file, Span span) {
    const Thing thing = {.sort = THING_TEXT, .path = file->source->path, .file = file, .span = span};
    return thing_place(proposal->snapshot, &thing).data;
}

ProposalFile *proposal_file(Proposal *proposal, Str path) {
    ProposalFile *file = MAP_ENSURE(proposal->arena, &proposal->by_path, path, ProposalFile);
    if (!file->file) {
        file->file = model_listed_file(proposal->snapshot->model, HEAD, path);
        file->path = file->new_path = file->file->source->path;
        VEC_PUSH(proposal->arena, &proposal->files, file);
    }
    return file;
}

ProposalFile *proposal_file_at_new_path(Proposal *proposal, Str new_path) {
    ProposalFile *moved = map_get(&proposal->by_new_path, new_path);
    if (moved && str_equal(moved->new_path, new_path)) {
        return moved;
    }
    ProposalFile *file = model_listed_file(proposal->snapshot->model, HEAD, new_path)
                             ? proposal_file(proposal, new_path)
                             : NULL;
    return file && str_equal(file->new_path, new_path) ? file : NULL;
}

ModelFile *proposal_parsed(Proposal *proposal, ModelFile *file) {
    Model *model = proposal->snapshot->model;
    if (snapshot_syntax(proposal->snapshot, file)) {
        return file;
    }
    if (!snapshot_text(proposal->snapshot, file).data) {
        return NULL;
    }
    ModelFile *lines = map_get(&proposal->as_lines, file->source->path);
    if (!lines) {
        lines = file_new(proposal->arena, model->rules, file->source, file->id);
        lines->reader = file->reader ? file->reader : TEXT_READER;
        model_syntax(model, lines);
        map_put(proposal->arena, &proposal->as_lines, file->source->path, lines);
    }
    return lines;
}

Str proposal_text(Proposal *proposal, const ProposalFile *file) {
    return splices_apply(proposal->arena, &file->splices, snapshot_text(proposal->snapshot, file->file));
}

Str proposal_bytes(Proposal *proposal, const ProposalFile *file) {
    const Str bytes = file->file->source->bytes;
    return file->splices.count
               ? encoding_encode(proposal->arena, proposal_text(proposal, file), encoding_detect(bytes))
               : bytes;
}

bool proposal_splice(Proposal *proposal, ModelFile *file, Splice splice) {
    return splices_add(proposal->arena, &proposal_file(proposal, file->source->path)->splices, splice) ||
           proposal_refuse(proposal, "%s cannot be edited: two edits overlap",
                           proposal_place(proposal, file, splice.range));
}

static bool refuse_rewrites(Proposal *proposal, ModelFile *file, const Rewrites *rewrites) {
    const Rewrite *refused = rewrites->items[0];
    VEC_EACH (rewrite, rewrites) {
        refused = refused->refusal.data ? refused : *rewrite;
    }
    const Node *node = file->syntax->nodes[refused->node];
    const Span span = refused->kind == REWRITE_BYTES ? refused->part : (Span){node->start, node->end};
    return proposal_refuse(proposal, "%s cannot be edited: %.*s", proposal_place(proposal, file, span),
                           STR_ARG(refused->refusal));
}

bool proposal_rewrite(Proposal *proposal, ModelFile *file, const Tree *tree, const Rewrites *rewrites) {
    bool is_refused = false;
    VEC_EACH (rewrite, rewrites) {
        is_refused |= (*rewrite)->refusal.data != NULL;
    }
    if (rewrites->count &&
        (is_refused || !file->reader->rewrite(proposal->arena, tree, &(NodeList){0}, rewrites).data)) {
        return refuse_rewrites(proposal, file, rewrites);
    }
    VEC_EACH (rewrite, rewrites) {
        if ((*rewrite)->replacement.data &&
            !proposal_splice(proposal, file, (Splice){(*rewrite)->range, (*rewrite)->replacement})) {
            return false;
        }
    }
    return true;
}

void proposal_describe(Proposal *proposal, ModelFile *file, Span span, ValueChange change) {
    file = proposal_parsed(proposal, file);
    change.location = locate_span(&proposal->locator, file, span);
    if (span_is_sensitive(&proposal->locator, file, span)) {
        change.old_value = change.old_value.data ? STR("***") : STR_NONE;
        change.new_value = change.new_value.data ? STR("***") : STR_NONE;
    }
    VEC_PUSH(proposal->arena, &proposal->edits,
             (Edit){.change = change, .rule = proposal->rule, .group = NO_INDEX});
}

bool proposal_is_sealed(Proposal *proposal, ModelFile *file, Span span) {
    file = proposal_parsed(proposal, file);
    const Spans marks = marked_spans(proposal->arena, proposal->snapshot->model->rules, file, MARK_SEALED);
    return spans_overlap(&marks, span);
}

static Str path_after(Arena *arena, Str path, const DiskMove *move) {
    return path_lies_in(path, move->from) ? str_concat(arena, move->to, str_skip(path, move->from.length))
                                          : path;
}

Str proposal_new_path(const Proposal *proposal, Str path) {
    VEC_EACH (move, &proposal->moves) {
        path = path_after(proposal->arena, path, move);
    }
    return path;
}

void proposal_move(Proposal *proposal, DiskMove move) {
    move = (DiskMove){str_copy(proposal->arena, move.from), str_copy(proposal->arena, move.to)};
    VEC_PUSH(proposal->arena, &proposal->moves, move);
    const SourceFiles files = proposal_files_at(proposal, move.from);
    VEC_EACH (source, &files) {
        ProposalFile *file = proposal_file(proposal, (*source)->path);
        file->new_path = path_after(proposal->arena, file->new_path, &move);
        map_put(proposal->arena, &proposal->by_new_path, file->new_path, file);
    }
}

void proposal_delete(Proposal *proposal, Str path) {
    ProposalFile *file = proposal_file(proposal, path);
    file->new_path = STR_NONE;
    VEC_PUSH(proposal->arena, &proposal->intents, (Intent){.kind = INTENT_REMOVED, .path = file->path});
}

SourceFiles proposal_files_at(const Proposal *proposal, Str path) {
    SourceFiles files = {0};
    VEC_EACH (file, &proposal->snapshot->model->set->files[HEAD]) {
        if (path_lies_in((*file)->path, path)) {
            VEC_PUSH(proposal->arena, &files, *file);
        }
    }
    return files;
}
