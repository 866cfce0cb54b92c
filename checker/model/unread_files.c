#include "model/unread_files.h"

#include "model/cached_file.h"
#include "model/file.h"
#include "support/path.h"
#include "support/pool.h"

enum {
    PARSES_WORTH_A_THREAD = 16,
    GLANCES_WORTH_A_THREAD = 256,
    /* Past these, asking for a little at a time costs more than reading it all. */
    MOST_VALUES_SOUGHT = 32,
    MOST_GIT_CALLS = 8,
};

struct UnreadFiles {
    Arena *arena;
    const RuleSet *rules;
    ChangeSet *set;
    Error *error;
    Unread hook;
    ModelFiles unread, read; /* the first may still list some that have been read since */
    WordNeeds *needs;
    const PathFilter *path_filter;
    FileOutside *outsides; /* by file; without a path until something asks */
    bool *has_all_of;      /* by type */
    size_t *values_sought; /* by attribute */
    Map sought, places_sought;
    size_t git_calls;
};

typedef struct Batch {
    const UnreadFiles *unread_files;
    ModelFiles files;
    const Sought *sought;
    bool *may_grant; /* parallel to the files */
} Batch;

static void read_on_demand(void *unread_files, ModelFile *file) {
    unread_files_read_files(unread_files, &(ModelFiles){&file, 1, 1});
}

UnreadFiles *unread_files_new(Arena *arena, const RuleSet *rules, ChangeSet *set, Error *error) {
    UnreadFiles *unread_files = ARENA_NEW(arena, UnreadFiles);
    *unread_files = (UnreadFiles){.arena = arena,
                                  .rules = rules,
                                  .set = set,
                                  .error = error,
                                  .hook = {read_on_demand, unread_files},
                                  .needs = word_needs_new(arena, rules),
                                  .path_filter = path_filter_new(arena, rules, set),
                                  .has_all_of = ARENA_ARRAY(arena, bool, rules->types.count),
                                  .values_sought = ARENA_ARRAY(arena, size_t, rules->attribute_count)};
    return unread_files;
}

/* False when there is nothing to read. */
static bool assign_reader(const UnreadFiles *unread_files, ModelFile *file) {
    file->reader =
        file->reader ? file->reader : files_reader(&unread_files->rules->files, file->source->path);
    if (file->reader && globs_match(&unread_files->rules->exclude, file->source->path)) {
        file->skip = SKIP_OTHER;
        file->skip_reason = STR("excluded by the settings");
    }
    return file->reader && !file->skip;
}

/* A file that turns out to have nothing to read counts as read from then on. */
static bool awaits_reading(UnreadFiles *unread_files, ModelFile *file) {
    if (!unread_files->outsides) {
        unread_files->outsides =
            ARENA_ARRAY(unread_files->arena, FileOutside, unread_files->set->files[HEAD].count);
    }
    if (file->unread && !unread_files->outsides[file->id].path.data) {
        const Str path = file->source->path;
        const ReaderSet readers = readers_for_path(&unread_files->rules->files, path);
        unread_files->outsides[file->id] = (FileOutside){.path = path, .readers = readers};
        if (!readers || (unread_files->rules->exclude.count && !assign_reader(unread_files, file))) {
            file->unread = NULL;
        }
    }
    return file->unread;
}

void unread_files_add(UnreadFiles *unread_files, ModelFile *file) {
    file->unread = &unread_files->hook;
    VEC_PUSH(unread_files->arena, &unread_files->unread, file);
}

const ModelFiles *unread_files_read_so_far(const UnreadFiles *unread_files) {
    return &unread_files->read;
}

static const ModelFiles *still_unread(UnreadFiles *unread_files) {
    size_t kept = 0;
    VEC_EACH (file, &unread_files->unread) {
        if (awaits_reading(unread_files, *file)) {
            unread_files->unread.items[kept++] = *file;
        }
    }
    unread_files->unread.count = kept;
    return &unread_files->unread;
}

static void add_if_not_on_disk(Arena *scratch, SourceFile *source, SourceFiles *blobs) {
    if (!source->loaded && (!source->on_disk || source->kind != FILE_REGULAR)) {
        VEC_PUSH(scratch, blobs, source);
    }
}

static void load_all_yaml_from_git(UnreadFiles *unread_files, Arena *scratch) {
    SourceFiles blobs = {0};
    VEC_EACH (file, &unread_files->unread) {
        if (awaits_reading(unread_files, *file) &&
            unread_files->outsides[(*file)->id].readers & reader_set_of(YAML_READER)) {
            add_if_not_on_disk(scratch, (*file)->source, &blobs);
        }
    }
    source_load(unread_files->set, &blobs, true, unread_files->error);
}

/* What is on disk is left to the threads. */
static void load_from_git(UnreadFiles *unread_files, const ModelFiles *files) {
    Arena scratch = {0};
    SourceFiles blobs = {0};
    VEC_EACH (file, files) {
        add_if_not_on_disk(&scratch, (*file)->source, &blobs);
    }
    source_load(unread_files->set, &blobs, true, unread_files->error);
    if (blobs.count && ++unread_files->git_calls == MOST_GIT_CALLS) {
        load_all_yaml_from_git(unread_files, &scratch);
    }
    arena_free(&scratch);
}

static Matcher *renewed_matcher(Worker *worker) {
    worker->state = worker->state ? worker->state : matcher_new(&worker->arena);
    matcher_renew(worker->state);
    return worker->state;
}

static void run_batch(Batch *batch, size_t worth_a_thread, PoolTask *task) {
    const UnreadFiles *unread_files = batch->unread_files;
    const size_t jobs = batch->files.count < worth_a_thread ? 1 : unread_files->set->jobs;
    pool_run(unread_files->arena, jobs, batch->files.count, task, batch, unread_files->error);
}

static bool extract_one(void *context, size_t item, Worker *worker) {
    const Batch *batch = context;
    const UnreadFiles *unread_files = batch->unread_files;
    ModelFile *file = batch->files.items[item];
    source_read(unread_files->set, &worker->arena, file->source);
    cached_extract(&(Extractor){.rules = unread_files->rules,
                                .arena = &worker->arena,
                                .scratch = &worker->scratch,
                                .matcher = renewed_matcher(worker),
                                .path_filter = unread_files->path_filter,
                                .is_audit = unread_files->set->is_audit},
                   file);
    return true;
}

void unread_files_read_others(UnreadFiles *unread_files, const ModelFiles *files) {
    Arena scratch = {0};
    Batch batch = {.unread_files = unread_files};
    VEC_EACH (file, files) {
        if (assign_reader(unread_files, *file)) {
            VEC_PUSH(&scratch, &batch.files, *file);
        }
    }
    load_from_git(unread_files, &batch.files);
    run_batch(&batch, PARSES_WORTH_A_THREAD, extract_one);
    arena_free(&scratch);
}

void unread_files_read_files(UnreadFiles *unread_files, const ModelFiles *files) {
    const size_t first = unread_files->read.count;
    VEC_EACH (file, files) {
        if ((*file)->unread) {
            (*file)->unread = NULL;
            VEC_PUSH(unread_files->arena, &unread_files->read, *file);
        }
    }
    if (unread_files->read.count > first) {
        unread_files_read_others(unread_files, &(ModelFiles){unread_files->read.items + first,
                                                             unread_files->read.count - first, 0});
    }
}

/* A file that cannot be loaded is read all the same, so that it is listed as skipped. */
static bool glance_at_one(void *context, size_t item, Worker *worker) {
    const Batch *batch = context;
    const UnreadFiles *unread_files = batch->unread_files;
    const ModelFile *file = batch->files.items[item];
    SourceFile *source = file->source;
    FileOutside *outside = &unread_files->outsides[file->id];
    if (!outside->word_index.slots) {
        source_read(unread_files->set, &worker->arena, source);
        outside->word_index = cached_glance(&worker->arena, unread_files->rules, source);
        if (outside->readers != reader_set_of(YAML_READER)) {
            const Str text = encoding_repair(&worker->scratch, source->bytes);
            outside->readers = reader_set_of(
                files_reader_of(&unread_files->rules->files, renewed_matcher(worker), source->path, text));
        }
    }
    batch->may_grant[item] =
        source->problem.data || word_needs_allow(unread_files->needs, batch->sought, outside);
    return true;
}

static void read_sought(UnreadFiles *unread_files, const ModelFiles *among, const Sought *sought) {
    Arena scratch = {0};
    Batch batch = {.unread_files = unread_files, .sought = sought};
    VEC_EACH (file, among) {
        if (!awaits_reading(unread_files, *file)) {
            continue;
        }
        // The path alone is asked only to spare loading the file.
        const FileOutside *outside = &unread_files->outsides[(*file)->id];
        if (outside->word_index.slots || word_needs_allow(unread_files->needs, sought, outside)) {
            VEC_PUSH(&scratch, &batch.files, *file);
        }
    }
    batch.may_grant = ARENA_ARRAY(&scratch, bool, batch.files.count);
    load_from_git(unread_files, &batch.files);
    run_batch(&batch, GLANCES_WORTH_A_THREAD, glance_at_one);
    ModelFiles wanted = {0};
    for (size_t i = 0; i < batch.files.count; i++) {
        if (batch.may_grant[i]) {
            VEC_PUSH(&scratch, &wanted, batch.files.items[i]);
        }
    }
    unread_files_read_files(unread_files, &wanted);
    arena_free(&scratch);
}

static void require_lost_name(const UnreadFiles *unread_files, NeededWords *needed) {
    Choices choices = {0};
    VEC_EACH (name, &unread_files->path_filter->lost_names) {
        NeededWords choice = {0};
        words_add(unread_files->arena, &choice.words, *name, false);
        VEC_PUSH(unread_files->arena, &choices, choice);
    }
    VEC_PUSH(unread_files->arena, &needed->choices, choices);
}

static void read_places_with(UnreadFiles *unread_files, const Places *places, NeededWords value) {
    const EntityType *type = places->count ? places->items[0]->type : NULL;
    if (!type || unread_files->has_all_of[type->id]) {
        return;
    }
    if (unread_files->path_filter->by_type[type->id] != SIFTING_NONE) {
        if (!unread_files->path_filter->lost_names.count) {
            return;
        }
        require_lost_name(unread_files, &value);
    }
    word_needs_prepare(unread_files->needs, type);
    read_sought(unread_files, still_unread(unread_files), &(Sought){places, value});
}

void unread_files_read_places(UnreadFiles *unread_files, const Places *places) {
    const Str key = {(const char *)places->items, places->count * sizeof(Place *)};
    if (places->count && map_add(unread_files->arena, &unread_files->places_sought, key)) {
        read_places_with(unread_files, places, (NeededWords){0});
    }
}

void unread_files_read_type(UnreadFiles *unread_files, const EntityType *type) {
    read_places_with(unread_files, &type->places, (NeededWords){0});
    unread_files->has_all_of[type->id] = true;
}

void unread_files_read_for_type(UnreadFiles *unread_files, ModelFile *file, const EntityType *type) {
    if (!unread_files->has_all_of[type->id]) {
        word_needs_prepare(unread_files->needs, type);
        read_sought(unread_files, &(ModelFiles){&file, 1, 1}, &(Sought){.places = &type->places});
    }
}

bool unread_files_may_hold(UnreadFiles *unread_files, const EntityType *type) {
    enum { MOST_FILES_ASKED = 1000 };
    if (unread_files->has_all_of[type->id]) {
        return false;
    }
    if (unread_files->set->files[HEAD].count > unread_files->read.count + MOST_FILES_ASKED) {
        return true;
    }
    word_needs_prepare(unread_files->needs, type);
    VEC_EACH (file, &unread_files->unread) {
        if (awaits_reading(unread_files, *file) &&
            word_needs_allow(unread_files->needs, &(Sought){.places = &type->places},
                             &unread_files->outsides[(*file)->id])) {
            return true;
        }
    }
    unread_files->has_all_of[type->id] = true;
    return false;
}

void unread_files_read_value(UnreadFiles *unread_files, const Attribute *attribute, Value value) {
    const uint64_t key[] = {attribute->id, str_hash(value_key(&value))};
    if (unread_files->has_all_of[attribute->owner->id] ||
        !map_add(unread_files->arena, &unread_files->sought, KEY_OF(key))) {
        return;
    }
    const NeededWords needed = words_needed_for_value(unread_files->arena, attribute, value);
    if ((needed.words.count || needed.choices.count) &&
        ++unread_files->values_sought[attribute->id] <= MOST_VALUES_SOUGHT) {
        read_places_with(unread_files, &attribute->owner->places, needed);
    } else {
        unread_files_read_type(unread_files, attribute->owner);
    }
}

void unread_files_read_text(UnreadFiles *unread_files, const ModelFiles *among, Str text) {
    Sought sought = {0};
    words_add(unread_files->arena, &sought.value.words, text, false);
    read_sought(unread_files, among, &sought);
}
