#include "support/map.h"

struct MapEntry {
    const char *key;
    void *value;
    uint32_t length, hash;
};

static MapEntry *probe(const Map *map, Str key, uint32_t hash) {
    for (size_t i = hash;; i++) {
        MapEntry *entry = &map->entries[i & (map->capacity - 1)];
        if (!entry->key || (entry->hash == hash && str_equal((Str){entry->key, entry->length}, key))) {
            return entry;
        }
    }
}

static void grow(Arena *arena, Map *map) {
    const Map old = *map;
    map->capacity = old.capacity ? old.capacity * 2 : 8;
    map->entries = ARENA_ARRAY(arena, MapEntry, map->capacity);
    for (size_t i = 0; i < old.capacity; i++) {
        const MapEntry *entry = &old.entries[i];
        if (entry->key) {
            *probe(map, (Str){entry->key, entry->length}, entry->hash) = *entry;
        }
    }
}

void *map_get(const Map *map, Str key) {
    return map->count ? probe(map, key, (uint32_t)str_hash(key))->value : NULL;
}

void **map_slot(Arena *arena, Map *map, Str key) {
    if ((map->count + 1) * 4 > map->capacity * 3) {
        grow(arena, map);
    }
    const uint32_t hash = (uint32_t)str_hash(key);
    MapEntry *entry = probe(map, key, hash);
    if (!entry->key) {
        *entry = (MapEntry){arena_copy(arena, key.data, key.length), NULL, (uint32_t)key.length, hash};
        map->count++;
    }
    return &entry->value;
}

void map_put(Arena *arena, Map *map, Str key, const void *value) {
    *map_slot(arena, map, key) = (void *)value;
}

bool map_add(Arena *arena, Map *map, Str key) {
    void **slot = map_slot(arena, map, key);
    const bool is_new = !*slot;
    if (is_new) {
        *slot = arena;
    }
    return is_new;
}

void *map_ensure(Arena *arena, Map *map, Str key, size_t size) {
    void **slot = map_slot(arena, map, key);
    if (!*slot) {
        *slot = arena_alloc(arena, 1, size);
    }
    return *slot;
}
