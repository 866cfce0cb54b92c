#include "model/cached_file.h"

#include "model/file.h"

/* Only a file that borrows the cache's bytes is that version. */
static CachedFile *cache_of(const RuleSet *rules, const SourceFile *source) {
    CachedFile *cached = rules->files.cached ? map_get(rules->files.cached, source->path) : NULL;
    return cached && source_is_shared(source) && source->bytes.data == cached->bytes.data ? cached : NULL;
}

WordIndex cached_glance(Arena *arena, const RuleSet *rules, const SourceFile *source) {
    CachedFile *cached = cache_of(rules, source);
    if (cached && !cached->word_index.slots) {
        cached->word_index = word_index_of(&cached->arena, cached->bytes);
    }
    return cached ? cached->word_index : word_index_of(arena, source->bytes);
}

static const ModelFile *extract_into_cache(CachedFile *cached, Extractor extractor, const ModelFile *file) {
    SourceFile *source = source_new_file(&cached->arena, cached->path, FILE_REGULAR);
    source->in[BASE] = source->in[HEAD] = source->loaded = true;
    source->counterpart = source;
    source->bytes = cached->bytes;
    ModelFile *kept = file_new(&cached->arena, extractor.rules, source, 0);
    kept->reader = file->reader;
    extractor.arena = &cached->arena;
    file_extract(&extractor, kept);
    return kept;
}

/* Entities point at their file, so each model has copies. Their readings still borrow from the cache. The
 * file keeps its own entity, which others may point at already. */
static void copy_extraction(Arena *arena, const ModelFile *kept, ModelFile *file) {
    Entity **entities = ARENA_ARRAY(arena, Entity *, kept->entities.count);
    entities[0] = file->entities.items[0];
    entities[0]->end = file_entity(kept)->end;
    for (size_t i = 1; i < kept->entities.count; i++) {
        const Entity *original = kept->entities.items[i];
        entities[i] =
            arena_copy(arena, original, sizeof(Entity) + original->type->attributes.count * sizeof(Reading));
        entities[i]->file = file;
        entities[i]->parent = entities[original->parent->index];
    }
    ModelFile copy = *kept;
    copy.source = file->source;
    copy.id = file->id;
    copy.syntax = file->syntax;
    copy.entities.items = entities;
    copy.entities.capacity = copy.entities.count;
    *file = copy;
}

static bool sifts_any_type(const Extractor *extractor) {
    for (size_t i = 0; extractor->path_filter && i < extractor->rules->types.count; i++) {
        if (extractor->path_filter->by_type[i] != SIFTING_NONE) {
            return true;
        }
    }
    return false;
}

/* What the path filter lets through for a lost name is of use to this change alone. */
void cached_extract(const Extractor *extractor, ModelFile *file) {
    CachedFile *cached = cache_of(extractor->rules, file->source);
    const bool is_filtered = cached && sifts_any_type(extractor);
    if (!cached || (is_filtered && extractor->path_filter->lost_names.count)) {
        file_extract(extractor, file);
        return;
    }
    if (!cached->extracted[is_filtered]) {
        cached->extracted[is_filtered] = extract_into_cache(cached, *extractor, file);
    }
    copy_extraction(extractor->arena, cached->extracted[is_filtered], file);
}
