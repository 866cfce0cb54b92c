#include "commands/head.h"

#include "support/path.h"

/* The head's files at new paths are on no disk, so their content must be at hand. */
static bool load_files(Proposal *proposal) {
    Model *model = proposal->snapshot->model;
    SourceFiles sources = {0};
    VEC_EACH (file, &proposal->files) {
        VEC_PUSH(proposal->arena, &sources, (*file)->file->source);
        source_link_target(model->set, (*file)->file->source);
    }
    return source_load(model->set, &sources, false, model->error);
}

static void add_versions(Proposal *proposal, ChangeSet *set, SourceFile *old, const ProposalFile *file) {
    old->in[HEAD] = false;
    old->counterpart = NULL;
    if (!file->new_path.data) {
        return;
    }
    SourceFile *new = arena_copy(proposal->arena, old, sizeof *old);
    new->in[BASE] = new->on_disk = false;
    new->in[HEAD] = true;
    new->path = file->new_path;
    new->bytes = proposal_bytes(proposal, file);
    new->object = file->splices.count ? STR_NONE : old->object;
    if (str_equal(file->path, file->new_path)) {
        old->counterpart = new;
        new->counterpart = old;
    }
    VEC_PUSH(proposal->arena, &set->files[HEAD], new);
}

static ChangeSet *change_of(Proposal *proposal) {
    const ChangeSet *snapshot = proposal->snapshot->model->set;
    ChangeSet *set = arena_copy(proposal->arena, snapshot, sizeof *snapshot);
    set->files[BASE] = set->files[HEAD] = (SourceFiles){0};
    VEC_EACH (source, &snapshot->files[HEAD]) {
        SourceFile *copy = arena_copy(proposal->arena, *source, sizeof **source);
        const ProposalFile *file = map_get(&proposal->by_path, copy->path);
        VEC_PUSH(proposal->arena, &set->files[BASE], copy);
        if (file && (file->splices.count || !str_equal(file->path, file->new_path))) {
            add_versions(proposal, set, copy, file);
        } else {
            copy->counterpart = copy;
            VEC_PUSH(proposal->arena, &set->files[HEAD], copy);
        }
    }
    source_sort(&set->files[HEAD]);
    return set;
}

static bool has_moved_with_folder(const Proposal *proposal, Str folder) {
    VEC_EACH (move, &proposal->moves) {
        if (path_lies_in(folder, move->from)) {
            return true;
        }
    }
    return false;
}

/* For the file, and for each folder above it that moves too. */
static void add_moves(Proposal *proposal, const ProposalFile *file, Map *folders, Intents *intents) {
    VEC_PUSH(proposal->arena, intents,
             (Intent){.kind = INTENT_MOVED, .path = file->path, .new_text = file->new_path});
    for (Str folder = path_folder(file->path);
         has_moved_with_folder(proposal, folder) && map_add(proposal->arena, folders, folder);
         folder = path_folder(folder)) {
        const Str path = str_copy(proposal->arena, folder);
        VEC_PUSH(proposal->arena, intents,
                 (Intent){.kind = INTENT_MOVED, .path = path, .new_text = proposal_new_path(proposal, path)});
    }
}

static Intents intents_of(Proposal *proposal) {
    Intents intents = {0};
    Map folders = {0};
    VEC_EACH (intent, &proposal->intents) {
        VEC_PUSH(proposal->arena, &intents, *intent);
    }
    VEC_EACH (file, &proposal->files) {
        if ((*file)->new_path.data && !str_equal((*file)->path, (*file)->new_path)) {
            add_moves(proposal, *file, &folders, &intents);
        }
    }
    return intents;
}

bool proposal_fill_request(Proposal *proposal, Request *request) {
    if (!load_files(proposal)) {
        return false;
    }
    request->rules = proposal->snapshot->model->rules;
    request->set = change_of(proposal);
    request->intents = intents_of(proposal);
    request->report.mentions.names = proposal->names;
    return true;
}
