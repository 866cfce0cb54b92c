#include "lsp/cache.h"

#include "language/load.h"
#include "lsp/file_state.h"
#include "model/cached_file.h"
#include "source/relevance.h"
#include "support/disk.h"

enum { LARGEST_KEPT_FILE = 1024 * 1024 };

/* It lies in its file's arena. */
struct CacheEntry {
    CachedFile file;
    uint64_t state;
};

/* The request may still read it, so it is freed with the request's arena. */
static void drop(Arena *request, CacheEntry *entry) {
    Arena arena = entry->file.arena;
    arena_adopt(request, &arena);
}

/* NULL when the file cannot be read, or is too large to keep. */
static CacheEntry *read_entry(int folder, Str path, uint64_t state) {
    Arena arena = {0};
    CacheEntry *entry = ARENA_NEW(&arena, CacheEntry);
    *entry = (CacheEntry){.file.path = str_copy(&arena, path), .state = state};
    const int failure = disk_read_beneath(&arena, folder, path, LARGEST_KEPT_FILE, &entry->file.bytes);
    if (failure) {
        arena_free(&arena);
        return NULL;
    }
    entry->file.arena = arena;
    return entry;
}

/* The entry, which may be NULL, or a new one in its place. */
static CacheEntry *current_entry(const ChangeSet *set, CacheEntry *entry, Str path) {
    const int folder = set->folders[HEAD];
    const FileState state = file_state(folder, path.data);
    if (entry && entry->state == state.hash) {
        return entry;
    }
    if (entry) {
        drop(set->arena, entry);
    }
    return state.is_settled ? read_entry(folder, path, state.hash) : NULL;
}

/* Takes the entry for a path off the front of the list, and drops those before it. */
static CacheEntry *take_entry(Cache *cache, Arena *request, size_t *next, Str path) {
    for (; *next < cache->entries.count; ++*next) {
        CacheEntry *entry = cache->entries.items[*next];
        const int order = str_compare(entry->file.path, path);
        if (order >= 0) {
            *next += order == 0;
            return order == 0 ? entry : NULL;
        }
        drop(request, entry);
    }
    return NULL;
}

static void drop_entries_from(Cache *cache, Arena *request, size_t first) {
    for (size_t i = first; i < cache->entries.count; i++) {
        drop(request, cache->entries.items[i]);
    }
    cache->entries.count = 0;
}

void cache_load_files(Cache *cache, ChangeSet *set, const FileRules *packs) {
    Cache renewed = {.rules_arena = cache->rules_arena, .settings = cache->settings, .rules = cache->rules};
    size_t next = 0;
    VEC_EACH (item, &set->files[HEAD]) {
        SourceFile *file = *item;
        if (file->loaded || !file->on_disk || file->kind != FILE_REGULAR) {
            continue;
        }
        CacheEntry *entry = take_entry(cache, set->arena, &next, file->path);
        entry = entry || files_reader(packs, file->path) ? current_entry(set, entry, file->path) : NULL;
        if (entry) {
            VEC_PUSH(&renewed.list_arena, &renewed.entries, entry);
            file->loaded = true;
            file->bytes = entry->file.bytes;
        }
    }
    drop_entries_from(cache, set->arena, next);
    arena_free(&cache->list_arena);
    *cache = renewed;
}

/* A copy for one request, through which its models find the entries. */
static const RuleSet *rules_with_entries(const Cache *cache, Arena *arena) {
    RuleSet *rules = arena_copy(arena, cache->rules, sizeof *cache->rules);
    Map *by_path = ARENA_NEW(arena, Map);
    VEC_EACH (entry, &cache->entries) {
        map_put(arena, by_path, (*entry)->file.path, &(*entry)->file);
    }
    rules->files.cached = by_path;
    return rules;
}

static const RuleSet *load_from_settings(Cache *cache, Str path, Error *error) {
    Arena *arena = &cache->rules_arena;
    ChangeSet only_settings = {.arena = arena, .jobs = 1, .folders = {-1, -1}};
    SourceFile *file = source_new_file(arena, path, FILE_REGULAR);
    file->loaded = true;
    file->bytes = cache->settings;
    VEC_PUSH(arena, &only_settings.files[HEAD], file);
    return rules_load(arena, &only_settings, NULL, error);
}

const RuleSet *cache_load_rules(Cache *cache, ChangeSet *set, const Interest *interest, const RuleSet *packs,
                                Error *error) {
    SourceFile *file = source_find(&set->files[HEAD], interest->usual_settings);
    if (file && !source_load(set, &(SourceFiles){&file, 1, 1}, false, error)) {
        return NULL;
    }
    const Str settings = file ? file->bytes : STR_NONE;
    if (interest->settings || (file && (!settings.data || interest_is_widened(interest, settings)))) {
        return rules_load(set->arena, set, interest->settings, error);
    }
    if (cache->rules && !str_equal(settings, cache->settings)) {
        drop_entries_from(cache, set->arena, 0);
        cache->rules = NULL;
    }
    if (!cache->rules) {
        arena_adopt(set->arena, &cache->rules_arena);
        cache->settings = settings.length ? str_copy(&cache->rules_arena, settings) : STR_NONE;
        cache->rules = settings.length ? load_from_settings(cache, interest->usual_settings, error) : packs;
    }
    return cache->rules ? rules_with_entries(cache, set->arena) : NULL;
}

void cache_free(Cache *cache) {
    drop_entries_from(cache, &cache->rules_arena, 0);
    arena_free(&cache->list_arena);
    arena_free(&cache->rules_arena);
}
