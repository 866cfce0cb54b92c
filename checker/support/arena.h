/* Memory that is released all at once. An arena belongs to one thread at a time. */
#ifndef KNOCKON_SUPPORT_ARENA_H
#define KNOCKON_SUPPORT_ARENA_H

#include <stddef.h>

typedef struct ArenaBlock ArenaBlock;

/* The zero value is an empty arena. */
typedef struct Arena {
    ArenaBlock *blocks;
    char *next;
    size_t left;
    size_t held;                      /* bytes in its own blocks */
    struct Arena *children, *sibling; /* see arena_child */
} Arena;

/* Declares an arena for brief work, whose first kilobyte costs no allocation. It must still be freed. */
#define ARENA_ON_STACK(name) \
    _Alignas(8) char name##_start[1024]; \
    Arena name = {.next = name##_start, .left = sizeof name##_start}

/* Zeroed memory, aligned for pointers and 64-bit numbers. Never NULL: running out ends the process with
 * status 2. */
void *arena_alloc(Arena *arena, size_t count, size_t size) __attribute__((returns_nonnull));
#define ARENA_NEW(arena, Type) ((Type *)arena_alloc((arena), 1, sizeof(Type)))
#define ARENA_ARRAY(arena, Type, count) ((Type *)arena_alloc((arena), (count), sizeof(Type)))

void *arena_copy(Arena *arena, const void *data, size_t size) __attribute__((returns_nonnull));

/* An empty arena that may be freed early, and otherwise is when `parent` is freed or reset. */
Arena *arena_child(Arena *parent) __attribute__((returns_nonnull));
/* The bytes that it has handed out or set aside, with those of its children. */
size_t arena_size(const Arena *arena);

/* Moves everything in `donor` into `arena`, and leaves `donor` empty. It must have no children. */
void arena_adopt(Arena *arena, Arena *donor);

/* Invalidates every allocation but keeps the newest block for reuse. */
void arena_reset(Arena *arena);
/* It is empty afterwards, and may be used again. */
void arena_free(Arena *arena);

/* A growable array in an arena. The zero value is empty; growing moves the items. */
#define VEC(Type) \
    struct { \
        Type *items; \
        size_t count, capacity; \
    }

void *vec_grow(Arena *arena, void *items, size_t count, size_t *capacity, size_t size)
    __attribute__((returns_nonnull));

#define VEC_PUSH(arena, vec, ...) \
    ((vec)->items = vec_grow((arena), (void *)(vec)->items, (vec)->count, &(vec)->capacity, \
                             sizeof(__typeof__(*(vec)->items))), \
     (vec)->items[(vec)->count] = (__VA_ARGS__), (void)(vec)->count++)

/* Declares `item` as a pointer to each element in turn. The array must not grow meanwhile. */
#define VEC_EACH(item, vec) \
    for (__typeof__(*(vec)->items) *item = (vec)->items; item && item < (vec)->items + (vec)->count; item++)

void vec_sort(void *items, size_t count, size_t size, int (*compare)(const void *, const void *));
#define VEC_SORT(vec, compare) \
    vec_sort((void *)(vec)->items, (vec)->count, sizeof(__typeof__(*(vec)->items)), (compare))

#define COUNT_OF(array) (sizeof(array) / sizeof(__typeof__((array)[0])))
#define ORDER_OF(left, right) (((left) > (right)) - ((left) < (right)))

#endif
