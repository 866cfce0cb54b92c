#include "model/name_index.h"

#include "support/names.h"

struct NameIndex {
    ModelFiles all;
    ModelFiles unindexed; /* those that are not UTF-8 */
    Map by_run;           /* ModelFiles */
};

static void add_run(Arena *arena, NameIndex *index, Str run, ModelFile *file) {
    ModelFiles *files = MAP_ENSURE(arena, &index->by_run, run, ModelFiles);
    if (!files->count || files->items[files->count - 1] != file) {
        VEC_PUSH(arena, files, file);
    }
}

static void add_file(Arena *arena, NameIndex *index, ModelFile *file) {
    const Str bytes = file->source->bytes;
    size_t offset = 0;
    for (Str run = name_next_part(bytes, &offset); run.length; run = name_next_part(bytes, &offset)) {
        add_run(arena, index, run, file);
        // In "a\nb" the bytes show "nb", and the value has "b".
        if (run.length > 1 && run.data > bytes.data && run.data[-1] == '\\') {
            add_run(arena, index, str_skip(run, 1), file);
        }
    }
}

const NameIndex *name_index_new(Arena *arena, const ModelFiles *files) {
    NameIndex *index = ARENA_NEW(arena, NameIndex);
    VEC_EACH (file, files) {
        VEC_PUSH(arena, &index->all, *file);
        if (encoding_detect((*file)->source->bytes) == ENCODING_UTF8) {
            add_file(arena, index, *file);
        } else {
            VEC_PUSH(arena, &index->unindexed, *file);
        }
    }
    return index;
}

static int compare_files(const void *left, const void *right) {
    return ORDER_OF((*(ModelFile *const *)left)->id, (*(ModelFile *const *)right)->id);
}

ModelFiles name_index_find(Arena *arena, const NameIndex *index, Str name) {
    static const ModelFiles NONE = {0};
    const ModelFiles *fewest = &index->all;
    size_t offset = 0;
    for (Str run = name_next_part(name, &offset); run.length; run = name_next_part(name, &offset)) {
        const ModelFiles *files = map_get(&index->by_run, run);
        files = files ? files : &NONE;
        fewest = files->count < fewest->count ? files : fewest;
    }
    if (fewest == &index->all || !index->unindexed.count) {
        return *fewest;
    }
    ModelFiles found = {0};
    VEC_EACH (file, fewest) {
        VEC_PUSH(arena, &found, *file);
    }
    VEC_EACH (file, &index->unindexed) {
        VEC_PUSH(arena, &found, *file);
    }
    VEC_SORT(&found, compare_files);
    return found;
}
