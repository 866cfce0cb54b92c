#include "model/shelf.h"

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

struct Shelf {
    Arena *arena;
    const RuleSet *rules;
    ChangeSet *set;
    Error *error;
    Unread hook;
    ModelFiles unread, read; /* the first may still list some that have been read since */
    Clues *clues;
    const Sieve *sieve;
    FileOutside *outsides; /* by file; without a path until something asks */
    bool *has_all_of;      /* by type */
    size_t *values_sought; /* by attribute */
    Map sought, places_sought;
    size_t texts_sought, git_calls;
};

typedef struct Batch {
    const Shelf *shelf;
    ModelFiles files;
    const Wish *wish;
    bool *may_grant; /* parallel to the files */
} Batch;

static void read_on_demand(void *shelf, ModelFile *file) {
    shelf_read_files(shelf, &(ModelFiles){&file, 1, 1});
}

Shelf *shelf_new(Arena *arena, const RuleSet *rules, ChangeSet *set, Error *error) {
    Shelf *shelf = ARENA_NEW(arena, Shelf);
    *shelf = (Shelf){.arena = arena,
                     .rules = rules,
                     .set = set,
                     .error = error,
                     .hook = {read_on_demand, shelf},
                     .clues = clues_new(arena, rules),
                     .sieve = sieve_new(arena, rules, set),
                     .has_all_of = ARENA_ARRAY(arena, bool, rules->types.count),
                     .values_sought = ARENA_ARRAY(arena, size_t, rules->attribute_count)};
    return shelf;
}

/* False when there is nothing to read. */
static bool assign_reader(const Shelf *shelf, ModelFile *file) {
    file->reader = file->reader ? file->reader : files_reader(&shelf->rules->files, file->source->path);
    if (file->reader && globs_match(&shelf->rules->exclude, file->source->path)) {
        file->skip = SKIP_OTHER;
        file->skip_reason = STR("excluded by the settings");
    }
    return file->reader && !file->skip;
}

/* A file that turns out to have nothing to read counts as read from then on. */
static bool awaits_reading(Shelf *shelf, ModelFile *file) {
    if (!shelf->outsides) {
        shelf->outsides = ARENA_ARRAY(shelf->arena, FileOutside, shelf->set->files[HEAD].count);
    }
    if (file->unread && !shelf->outsides[file->id].path.data) {
        const Str path = file->source->path;
        const ReaderSet readers = readers_for_path(&shelf->rules->files, path);
        shelf->outsides[file->id] = (FileOutside){.path = path, .readers = readers};
        if (!readers || (shelf->rules->exclude.count && !assign_reader(shelf, file))) {
            file->unread = NULL;
        }
    }
    return file->unread;
}

void shelf_add(Shelf *shelf, ModelFile *file) {
    file->unread = &shelf->hook;
    VEC_PUSH(shelf->arena, &shelf->unread, file);
}

const ModelFiles *shelf_read_so_far(const Shelf *shelf) {
    return &shelf->read;
}

static const ModelFiles *unread_files(Shelf *shelf) {
    size_t kept = 0;
    VEC_EACH (file, &shelf->unread) {
        if (awaits_reading(shelf, *file)) {
            shelf->unread.items[kept++] = *file;
        }
    }
    shelf->unread.count = kept;
    return &shelf->unread;
}

static void add_if_not_on_disk(Arena *scratch, SourceFile *source, SourceFiles *blobs) {
    if (!source->loaded && (!source->on_disk || source->kind != FILE_REGULAR)) {
        VEC_PUSH(scratch, blobs, source);
    }
}

static void load_all_yaml_from_git(Shelf *shelf, Arena *scratch) {
    SourceFiles blobs = {0};
    VEC_EACH (file, &shelf->unread) {
        if (awaits_reading(shelf, *file) &&
            shelf->outsides[(*file)->id].readers & reader_set_of(YAML_READER)) {
            add_if_not_on_disk(scratch, (*file)->source, &blobs);
        }
    }
    source_load(shelf->set, &blobs, true, shelf->error);
}

/* What is on disk is left to the threads. */
static void load_from_git(Shelf *shelf, const ModelFiles *files) {
    Arena scratch = {0};
    SourceFiles blobs = {0};
    VEC_EACH (file, files) {
        add_if_not_on_disk(&scratch, (*file)->source, &blobs);
    }
    source_load(shelf->set, &blobs, true, shelf->error);
    if (blobs.count && ++shelf->git_calls == MOST_GIT_CALLS) {
        load_all_yaml_from_git(shelf, &scratch);
    }
    arena_free(&scratch);
}

static Matcher *renewed_matcher(Worker *worker) {
    worker->state = worker->state ? worker->state : matcher_new(&worker->arena);
    matcher_renew(worker->state);
    return worker->state;
}

static void run_batch(Batch *batch, size_t worth_a_thread, PoolTask *task) {
    const Shelf *shelf = batch->shelf;
    if (batch->files.count) {
        const size_t jobs = batch->files.count < worth_a_thread ? 1 : shelf->set->jobs;
        pool_run(shelf->arena, jobs, batch->files.count, task, batch, shelf->error);
    }
}

static bool extract_one(void *context, size_t item, Worker *worker) {
    const Batch *batch = context;
    const Shelf *shelf = batch->shelf;
    ModelFile *file = batch->files.items[item];
    source_read(shelf->set, &worker->arena, file->source);
    cached_extract(&(Extractor){.rules = shelf->rules,
                                .arena = &worker->arena,
                                .scratch = &worker->scratch,
                                .matcher = renewed_matcher(worker),
                                .sieve = shelf->sieve},
                   file);
    return true;
}

void shelf_read_others(Shelf *shelf, const ModelFiles *files) {
    Arena scratch = {0};
    Batch batch = {.shelf = shelf};
    VEC_EACH (file, files) {
        if (assign_reader(shelf, *file)) {
            VEC_PUSH(&scratch, &batch.files, *file);
        }
    }
    load_from_git(shelf, &batch.files);
    run_batch(&batch, PARSES_WORTH_A_THREAD, extract_one);
    arena_free(&scratch);
}

void shelf_read_files(Shelf *shelf, const ModelFiles *files) {
    const size_t first = shelf->read.count;
    VEC_EACH (file, files) {
        if ((*file)->unread) {
            (*file)->unread = NULL;
            VEC_PUSH(shelf->arena, &shelf->read, *file);
        }
    }
    if (shelf->read.count > first) {
        shelf_read_others(shelf, &(ModelFiles){shelf->read.items + first, shelf->read.count - first, 0});
    }
}

/* A file that cannot be loaded is read all the same, so that it is listed as skipped. */
static bool glance_at_one(void *context, size_t item, Worker *worker) {
    const Batch *batch = context;
    const Shelf *shelf = batch->shelf;
    const ModelFile *file = batch->files.items[item];
    SourceFile *source = file->source;
    FileOutside *outside = &shelf->outsides[file->id];
    if (!outside->glance.slots) {
        source_read(shelf->set, &worker->arena, source);
        outside->glance = cached_glance(&worker->arena, shelf->rules, source);
        if (outside->readers != reader_set_of(YAML_READER)) {
            const Str text = encoding_repair(&worker->scratch, source->bytes);
            outside->readers = reader_set_of(
                files_reader_of(&shelf->rules->files, renewed_matcher(worker), source->path, text));
        }
    }
    batch->may_grant[item] = source->problem.data || clues_allow(shelf->clues, batch->wish, outside);
    return true;
}

static void read_wished(Shelf *shelf, const ModelFiles *among, const Wish *wish) {
    Arena scratch = {0};
    Batch batch = {.shelf = shelf, .wish = wish};
    VEC_EACH (file, among) {
        if (!awaits_reading(shelf, *file)) {
            continue;
        }
        // The path alone is asked only to spare loading the file.
        const FileOutside *outside = &shelf->outsides[(*file)->id];
        if (outside->glance.slots || clues_allow(shelf->clues, wish, outside)) {
            VEC_PUSH(&scratch, &batch.files, *file);
        }
    }
    batch.may_grant = ARENA_ARRAY(&scratch, bool, batch.files.count);
    load_from_git(shelf, &batch.files);
    run_batch(&batch, GLANCES_WORTH_A_THREAD, glance_at_one);
    ModelFiles wanted = {0};
    for (size_t i = 0; i < batch.files.count; i++) {
        if (batch.may_grant[i]) {
            VEC_PUSH(&scratch, &wanted, batch.files.items[i]);
        }
    }
    shelf_read_files(shelf, &wanted);
    arena_free(&scratch);
}

static void require_lost_name(const Shelf *shelf, Clue *clue) {
    Choices choices = {0};
    VEC_EACH (name, &shelf->sieve->lost_names) {
        Clue choice = {0};
        words_add(shelf->arena, &choice.words, *name, false);
        VEC_PUSH(shelf->arena, &choices, choice);
    }
    VEC_PUSH(shelf->arena, &clue->choices, choices);
}

static void read_places_with(Shelf *shelf, const Places *places, Clue value) {
    const EntityType *type = places->count ? places->items[0]->type : NULL;
    if (!type || shelf->has_all_of[type->id]) {
        return;
    }
    if (shelf->sieve->by_type[type->id] != SIFTING_NONE) {
        if (!shelf->sieve->lost_names.count) {
            return;
        }
        require_lost_name(shelf, &value);
    }
    clues_prepare(shelf->clues, type);
    read_wished(shelf, unread_files(shelf), &(Wish){places, value});
}

void shelf_read_places(Shelf *shelf, const Places *places) {
    const Str key = {(const char *)places->items, places->count * sizeof(Place *)};
    if (places->count && map_add(shelf->arena, &shelf->places_sought, key)) {
        read_places_with(shelf, places, (Clue){0});
    }
}

void shelf_read_type(Shelf *shelf, const EntityType *type) {
    read_places_with(shelf, &type->places, (Clue){0});
    shelf->has_all_of[type->id] = true;
}

void shelf_read_value(Shelf *shelf, const Attribute *attribute, Value value) {
    const uint64_t key[] = {attribute->id, str_hash(value_key(&value))};
    if (shelf->has_all_of[attribute->owner->id] || !map_add(shelf->arena, &shelf->sought, KEY_OF(key))) {
        return;
    }
    const Clue clue = clues_of_value(shelf->arena, attribute, value);
    if ((clue.words.count || clue.choices.count) &&
        ++shelf->values_sought[attribute->id] <= MOST_VALUES_SOUGHT) {
        read_places_with(shelf, &attribute->owner->places, clue);
    } else {
        shelf_read_type(shelf, attribute->owner);
    }
}

void shelf_read_text(Shelf *shelf, const ModelFiles *among, Str text) {
    // Hundreds of new references without a target each ask about the whole repository.
    if (among->count == shelf->set->files[HEAD].count && ++shelf->texts_sought > MOST_VALUES_SOUGHT) {
        shelf_read_files(shelf, unread_files(shelf));
        return;
    }
    Wish wish = {0};
    words_add(shelf->arena, &wish.value.words, text, false);
    read_wished(shelf, among, &wish);
}
