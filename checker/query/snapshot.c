#include "query/snapshot.h"

#include <limits.h>
#include <stdlib.h>

#include "links/linker.h"
#include "support/disk.h"
#include "support/path.h"

static ChangeSet *unchanged_head(Arena *arena, const ChangeSet *original) {
    const SourceFiles *head = &original->files[HEAD];
    SourceFile *copies = ARENA_ARRAY(arena, SourceFile, head->count + 1);
    SourceFiles files = {ARENA_ARRAY(arena, SourceFile *, head->count + 1), head->count, head->count};
    for (size_t i = 0; i < head->count; i++) {
        SourceFile *copy = files.items[i] = &copies[i];
        *copy = *head->items[i];
        copy->in[BASE] = copy->in[HEAD] = true;
        copy->counterpart = copy;
    }
    ChangeSet *set = ARENA_NEW(arena, ChangeSet);
    *set = (ChangeSet){.arena = arena,
                       .jobs = original->jobs,
                       .repository = original->repository,
                       .prefix = original->prefix,
                       .folders = {original->folders[HEAD], original->folders[HEAD]},
                       .files = {files, files},
                       .reads_everything = original->reads_everything};
    return set;
}

Snapshot *snapshot_new(Arena *arena, const RuleSet *rules, const ChangeSet *set, Error *error) {
    Model *model = model_build(arena, rules, unchanged_head(arena, set), NULL, error);
    if (!model || error->failed) {
        return NULL;
    }
    Snapshot *snapshot = ARENA_NEW(arena, Snapshot);
    *snapshot = (Snapshot){.arena = arena, .model = model, .linker = linker_new(model)};
    return snapshot;
}

const ChartLayout *snapshot_chart_layout(const Snapshot *snapshot) {
    VEC_EACH (rule, &snapshot->model->rules->rules) {
        if ((*rule)->link && (*rule)->link->chart) {
            return (*rule)->link->chart->layout;
        }
    }
    return NULL;
}

ModelFile *snapshot_file(Snapshot *snapshot, Str path) {
    return path.length ? model_find_file(snapshot->model, HEAD, path) : NULL;
}

const FileSyntax *snapshot_syntax(Snapshot *snapshot, ModelFile *file) {
    file_ensure_read(file);
    return file->reader && !file->skip && file->source->bytes.data ? model_syntax(snapshot->model, file)
                                                                   : NULL;
}

static Str load_text(Snapshot *snapshot, SourceFile *source) {
    Model *model = snapshot->model;
    if (source->kind != FILE_REGULAR ||
        !source_load(model->set, &(SourceFiles){&source, 1, 1}, false, model->error) || !source->bytes.data) {
        return STR_NONE;
    }
    const Str text = encoding_decode(snapshot->arena, source->bytes, encoding_detect(source->bytes));
    return text.data && !bytes_are_binary(text) ? text : STR_NONE;
}

Str snapshot_text(Snapshot *snapshot, ModelFile *file) {
    if (file->syntax) {
        return file->syntax->tree.text;
    }
    Str *text = MAP_ENSURE(snapshot->arena, &snapshot->texts, file->source->path, Str);
    if (!text->data) {
        *text = load_text(snapshot, file->source);
    }
    return *text;
}

/* Symbolic links are followed as far as the path's folders exist. */
static Str real_path(Arena *arena, Str absolute) {
    char real[PATH_MAX];
    for (Str known = path_folder(absolute); known.length; known = path_folder(known)) {
        if (realpath(str_copy(arena, known).data, real)) {
            return str_concat(arena, str_from(real), str_skip(absolute, known.length));
        }
    }
    return absolute;
}

Str snapshot_path(const Snapshot *snapshot, Str typed) {
    const ChangeSet *set = snapshot->model->set;
    char root[PATH_MAX];
    if (!str_starts(typed, STR("/"))) {
        return path_resolve(snapshot->arena, set->prefix, typed);
    }
    if (!realpath(set->repository ? set->repository : ".", root)) {
        return STR_NONE;
    }
    const Str real = real_path(snapshot->arena, typed);
    return path_lies_in(real, str_from(root))
               ? path_resolve(snapshot->arena, STR(""), str_skip(real, strlen(root) + 1))
               : STR_NONE;
}
