/* A hash map from bytes to pointers. It copies its keys into the arena and cannot be iterated, so that no
 * output can depend on addresses. Lookups may run on several threads while nobody inserts. */
#ifndef KNOCKON_SUPPORT_MAP_H
#define KNOCKON_SUPPORT_MAP_H

#include "support/str.h"

typedef struct MapEntry MapEntry;

/* The zero value is an empty map. */
typedef struct Map {
    MapEntry *entries;
    size_t count, capacity;
} Map;

/* The bytes of a variable as a key. A struct must have no padding. */
#define KEY_OF(variable) ((Str){(const char *)&(variable), sizeof(__typeof__(variable))})

/* NULL when the key is absent. */
void *map_get(const Map *map, Str key);

/* Where the key's value is stored, NULL at first. Valid until the next insertion. */
void **map_slot(Arena *arena, Map *map, Str key) __attribute__((returns_nonnull));
void map_put(Arena *arena, Map *map, Str key, const void *value);

/* Treats the map as a set. True when the key is new. */
bool map_add(Arena *arena, Map *map, Str key);

/* The key's value, made of `size` zero bytes at first. */
void *map_ensure(Arena *arena, Map *map, Str key, size_t size) __attribute__((returns_nonnull));
#define MAP_ENSURE(arena, map, key, Type) ((Type *)map_ensure((arena), (map), (key), sizeof(Type)))

#endif
