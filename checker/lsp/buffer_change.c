#include "lsp/buffer_change.h"

#include <fcntl.h>
#include <unistd.h>

#include "source/gitignore.h"
#include "support/limits.h"

/* Absent when there is no such file, or it cannot be read. */
static Str bytes_of(BufferChange *change, SourceFile *file) {
    return file && source_load(&change->set, &(SourceFiles){&file, 1, 1}, false, &(Error){0}) ? file->bytes
                                                                                              : STR_NONE;
}

static Str text_of(BufferChange *change, SourceFile *file) {
    const Str bytes = bytes_of(change, file);
    const Str text = encoding_decode(change->arena, bytes, encoding_detect(bytes));
    return text.data ? text : STR("");
}

static SourceFile **slot_of(const SourceFiles *files, const SourceFile *file) {
    SourceFile **slot = files->items;
    while (*slot != file) {
        slot++;
    }
    return slot;
}

/* A file that is shared gets a version of its own in the base, which keeps the bytes from the disk. */
static void give_bytes(BufferChange *change, SourceFile *file, Str bytes) {
    const Str old = bytes_of(change, file);
    if (!old.data || str_equal(old, bytes)) {
        return;
    }
    if (source_is_shared(file)) {
        SourceFile *base = arena_copy(change->arena, file, sizeof *file);
        base->in[HEAD] = base->on_disk = file->in[BASE] = false;
        base->counterpart = file;
        file->counterpart = base;
        *slot_of(&change->set.files[BASE], file) = base;
    }
    file->object = STR_NONE;
    file->bytes = bytes;
}

/* A buffer outlives a file that was deleted, moved or checked out away, and is then no part of the change.
 * Nor is a new one that is still empty. */
static SourceFile *file_of_buffer(BufferChange *change, Buffer *buffer) {
    ChangeSet *set = &change->set;
    const Str path = buffer->place.path;
    SourceFile *file = source_find(&set->files[HEAD], path);
    buffer->was_on_disk |= faccessat(set->folders[HEAD], path.data, F_OK, 0) == 0;
    const bool is_new = !buffer->was_on_disk && !source_find(&set->files[BASE], path);
    if (file || !is_new || !rpc_text(buffer->text).length || source_is_ignored(set, path)) {
        return file;
    }
    file = source_new_file(change->arena, path, FILE_REGULAR);
    file->in[HEAD] = file->loaded = true;
    file->bytes = STR("");
    VEC_PUSH(change->arena, &set->files[HEAD], file);
    source_sort(&set->files[HEAD]);
    return file;
}

static bool parses(BufferChange *change, Str path, Str bytes) {
    return bytes.length &&
           !syntax_problem(change->arena, &change->editor->packs->files, path, bytes, &(TextPosition){0})
                .data;
}

/* For a buffer that has not parsed since it was opened. Absent when no version does, as with many templates.
 */
static Str saved_version_that_parses(BufferChange *change, SourceFile *file) {
    const Str on_disk = bytes_of(change, file);
    if (parses(change, file->path, on_disk)) {
        return on_disk;
    }
    const Str committed = bytes_of(change, file->counterpart);
    return parses(change, file->path, committed) ? committed : STR_NONE;
}

static const StandIn *stand_in_for(const StandIns *stand_ins, Str path) {
    VEC_EACH (stand_in, stand_ins) {
        if (str_equal(stand_in->path, path)) {
            return stand_in;
        }
    }
    return NULL;
}

/* Editors take the byte-order mark off, and show UTF-16 as UTF-8. */
static void lay_buffer(BufferChange *change, Buffer *buffer) {
    SourceFile *file = file_of_buffer(change, buffer);
    if (!file || stand_in_for(&change->stand_ins, file->path)) {
        return;
    }
    const Str good = buffer->trial.data ? buffer->trial
                     : buffer->good     ? rpc_text(buffer->good)
                                        : saved_version_that_parses(change, file);
    if (good.data && buffer->problem) {
        VEC_PUSH(change->arena, &change->stand_ins,
                 (StandIn){file->path, str_copy(change->arena, rpc_text(buffer->problem)),
                           buffer->problem_position});
    }
    const Str text = good.data ? good : rpc_text(buffer->text);
    if (text.length <= LIMIT_FILE_BYTES && !str_equal(text, text_without_mark(text_of(change, file)))) {
        give_bytes(change, file, str_copy(change->arena, text));
    }
}

/* The version of HEAD stands in, and for a new file an empty one. */
static void lay_committed_version(BufferChange *change, Str path) {
    SourceFile *file = source_find(&change->set.files[HEAD], path);
    if (file) {
        const Str shown = text_without_mark(text_of(change, file));
        const Str committed = bytes_of(change, file->counterpart);
        map_put(change->arena, &change->shown, path, arena_copy(change->arena, &shown, sizeof shown));
        give_bytes(change, file, committed.data ? committed : STR(""));
    }
}

static bool open_change(BufferChange *change) {
    const Editor *editor = change->editor;
    // What git lists cannot tell whether a buffer matters.
    Interest interest = *editor->interest;
    interest.has_other_settings = true;
    const ChangeSpec spec = {.kind = change->workspace->has_git ? CHANGE_WORK_TREE : CHANGE_FOLDERS,
                             .head = change->workspace->has_git ? NULL : ".",
                             .jobs = editor->options.jobs,
                             .interest = &interest};
    if (!workspace_enter(change->workspace, change->error) ||
        !source_open(&change->set, change->arena, &spec, change->error)) {
        return false;
    }
    cache_load_files(&change->workspace->cache, &change->set, &editor->packs->files);
    VEC_EACH (stand_in, &change->stand_ins) {
        lay_committed_version(change, stand_in->path);
    }
    for (Buffer *buffer = editor->buffers.first; buffer; buffer = buffer->next) {
        if (buffer->place.workspace == change->workspace) {
            lay_buffer(change, buffer);
        }
    }
    change->rules = cache_load_rules(&change->workspace->cache, &change->set, editor->interest, editor->packs,
                                     change->error);
    change->workspace->has_own_readers =
        change->rules && change->rules->files.readers.count != editor->packs->files.readers.count;
    return change->rules != NULL;
}

/* "a.yaml:3:1: problem" or "a.yaml: line 3, column 1: problem", perhaps with an excerpt on further lines. */
static Str problem_of(Arena *arena, const Error *error) {
    Str line = text_line_at(str_from(error->message), 0);
    const Str places[] = {str_format(arena, "%s:%u:%u: ", error->file, error->line, error->column),
                          str_format(arena, "%s: ", error->file),
                          str_format(arena, "line %u, column %u: ", error->line, error->column)};
    for (size_t i = 0; i < COUNT_OF(places); i++) {
        line = str_skip(line, str_starts(line, places[i]) ? places[i].length : 0);
    }
    return str_copy(arena, line);
}

/* False when the failure is not of a file, or when that file has no earlier version left to try. */
static bool choose_earlier_version(BufferChange *change, StandIns *from_head) {
    const Error *error = change->error;
    const StandIn fault = {str_copy(change->arena, str_from(error->file)),
                           problem_of(change->arena, error),
                           {error->line, error->column}};
    const SourceFile *file = source_find(&change->set.files[HEAD], fault.path);
    if (!file || source_is_shared(file) || stand_in_for(from_head, fault.path)) {
        return false;
    }
    Buffer *buffer = buffers_find(&change->editor->buffers, change->workspace, fault.path);
    if (!buffer || !buffer_go_back(buffer, fault.problem, fault.position)) {
        VEC_PUSH(change->arena, from_head, fault);
    }
    return true;
}

void buffer_change_run(Editor *editor, Workspace *workspace, Arena *arena, BufferChangeTask *task,
                       void *context, Error *error) {
    StandIns from_head = {0};
    for (bool goes_on = true; goes_on;) {
        *error = (Error){0};
        BufferChange change = {.editor = editor, .workspace = workspace, .arena = arena, .error = error};
        VEC_EACH (stand_in, &from_head) {
            VEC_PUSH(arena, &change.stand_ins, *stand_in);
        }
        if (open_change(&change)) {
            task(&change, context);
        }
        goes_on = error->failed && !*editor->is_cancelled && choose_earlier_version(&change, &from_head);
        source_close(&change.set);
    }
}

Snapshot *change_snapshot(BufferChange *change) {
    Snapshot *snapshot = snapshot_new(change->arena, change->rules, &change->set, change->error);
    if (snapshot) {
        snapshot->model->is_cancelled = change->editor->is_cancelled;
    }
    return snapshot;
}

Request change_request(const BufferChange *change) {
    const Editor *editor = change->editor;
    return (Request){
        .rules = change->rules, .adjust = editor->options.adjust, .is_cancelled = editor->is_cancelled};
}

const Mapper *change_mapper(BufferChange *change, Str path) {
    Mapper *mapper = MAP_ENSURE(change->arena, &change->mappers, path, Mapper);
    if (!mapper->read.data) {
        const Str read = text_of(change, source_find(&change->set.files[HEAD], path));
        const Buffer *buffer = buffers_find(&change->editor->buffers, change->workspace, path);
        const Str *on_disk = map_get(&change->shown, path);
        const Str shown = buffer ? rpc_text(buffer->text) : on_disk ? *on_disk : text_without_mark(read);
        *mapper = mapper_new(change->arena, change->editor->abilities.columns, read, shown);
    }
    return mapper;
}

Span location_span(const Mapper *mapper, const Location *location) {
    return (Span){mapper_report_offset(mapper, (TextPosition){location->line, location->column}),
                  mapper_report_offset(mapper, (TextPosition){location->end_line, location->end_column})};
}

json_t *change_range(BufferChange *change, const Location *location) {
    const Mapper *head = change_mapper(change, location->file);
    if (!location->in_base) {
        return mapper_range(head, location_span(head, location));
    }
    const Str committed = text_of(change, source_find(&change->set.files[BASE], location->file));
    const Mapper base = mapper_new(change->arena, head->unit, committed, head->shown);
    const size_t start = location_span(&base, location).start;
    return mapper_range(&base, (Span){start, start});
}

const char *change_uri(const BufferChange *change, Str path) {
    return editor_uri(change->editor, change->arena, change->workspace, path).data;
}

json_t *change_location(BufferChange *change, const Location *location) {
    return json_pack("{ss so}", "uri", change_uri(change, location->file), "range",
                     change_range(change, location));
}
