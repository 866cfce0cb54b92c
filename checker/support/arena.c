#include "support/arena.h"

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#ifdef __SANITIZE_ADDRESS__
#define ADDRESS_SANITIZER 1
#elif defined(__has_feature)
#if __has_feature(address_sanitizer)
#define ADDRESS_SANITIZER 1
#endif
#endif

/* A poisoned gap after each allocation lets the sanitizer see overruns inside a block. */
#ifdef ADDRESS_SANITIZER
#include <sanitizer/asan_interface.h>
enum { GAP = 8 };
#else
#define ASAN_POISON_MEMORY_REGION(start, size) ((void)0)
#define ASAN_UNPOISON_MEMORY_REGION(start, size) ((void)0)
enum { GAP = 0 };
#endif

enum { ALIGNMENT = 8, FIRST_BLOCK = 16 * 1024, HUGE_PAGE = 2 * 1024 * 1024 };

struct ArenaBlock {
    ArenaBlock *older;
    size_t size;
    char data[];
};

static _Noreturn void out_of_memory(void) {
    struct rlimit limit;
    if (getrlimit(RLIMIT_AS, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) {
        (void)fputs("knockon: out of memory: the system gives no more\n", stderr);
    } else {
        (void)fprintf(stderr, "knockon: out of memory at this process's limit of %zu MiB (ulimit -v)\n",
                      (size_t)(limit.rlim_cur >> 20U));
    }
    _exit(2);
}

enum { LARGEST_BLOCK = HUGE_PAGE - sizeof(ArenaBlock) };

/* An arena that has grown this far takes huge pages, which spare it a fault for every 4 KiB. */
static ArenaBlock *allocate_block(size_t size) {
#ifdef MADV_HUGEPAGE
    if (size == LARGEST_BLOCK) {
        ArenaBlock *block = aligned_alloc(HUGE_PAGE, HUGE_PAGE);
        (void)madvise(block, block ? HUGE_PAGE : 0, MADV_HUGEPAGE);
        return block;
    }
#endif
    return malloc(sizeof(ArenaBlock) + size);
}

static ArenaBlock *new_block(Arena *arena, size_t size) {
    ArenaBlock *block = allocate_block(size);
    if (!block) {
        out_of_memory();
    }
    block->size = size;
    arena->held += size;
    ASAN_POISON_MEMORY_REGION(block->data, size);
    return block;
}

static char *take_from_new_block(Arena *arena, size_t size) {
    size_t usual = arena->blocks ? arena->blocks->size * 2 : FIRST_BLOCK;
    usual = usual > LARGEST_BLOCK ? LARGEST_BLOCK : usual;
    if (arena->blocks && size > usual / 4) {
        /* A large item gets its own block, so that the rest of the current one is not wasted. */
        ArenaBlock *own = new_block(arena, size);
        own->older = arena->blocks->older;
        arena->blocks->older = own;
        return own->data;
    }
    ArenaBlock *block = new_block(arena, size > usual ? size : usual);
    block->older = arena->blocks;
    arena->blocks = block;
    arena->next = block->data + size;
    arena->left = block->size - size;
    return block->data;
}

static void *take(Arena *arena, size_t size) {
    if (size > SIZE_MAX / 2) {
        out_of_memory();
    }
    const size_t padded = (size + GAP + ALIGNMENT - 1) & ~(size_t)(ALIGNMENT - 1);
    char *memory = arena->next;
    if (!memory || padded > arena->left) {
        memory = take_from_new_block(arena, padded);
    } else {
        arena->next += padded;
        arena->left -= padded;
    }
    ASAN_UNPOISON_MEMORY_REGION(memory, size);
    return memory;
}

void *arena_alloc(Arena *arena, size_t count, size_t size) {
    size_t total = 0;
    if (__builtin_mul_overflow(count, size, &total)) {
        out_of_memory();
    }
    return memset(take(arena, total), 0, total);
}

void *arena_copy(Arena *arena, const void *data, size_t size) {
    void *copy = take(arena, size);
    return size ? memcpy(copy, data, size) : copy;
}

Arena *arena_child(Arena *parent) {
    Arena *child = ARENA_NEW(parent, Arena);
    child->sibling = parent->children;
    return parent->children = child;
}

size_t arena_size(const Arena *arena) {
    size_t size = arena->held;
    for (const Arena *child = arena->children; child; child = child->sibling) {
        size += arena_size(child);
    }
    return size;
}

void arena_adopt(Arena *arena, Arena *donor) {
    if (!arena->blocks) {
        arena->blocks = donor->blocks;
        arena->next = donor->next;
        arena->left = donor->left;
    } else if (donor->blocks) {
        ArenaBlock *oldest = donor->blocks;
        while (oldest->older) {
            oldest = oldest->older;
        }
        oldest->older = arena->blocks->older;
        arena->blocks->older = donor->blocks;
    }
    arena->held += donor->held;
    *donor = (Arena){.sibling = donor->sibling};
}

static void free_children(Arena *arena) {
    for (; arena->children; arena->children = arena->children->sibling) {
        arena_free(arena->children);
    }
}

static void free_blocks(ArenaBlock *block) {
    while (block) {
        ArenaBlock *older = block->older;
        free(block);
        block = older;
    }
}

void arena_reset(Arena *arena) {
    free_children(arena);
    if (!arena->blocks) {
        return;
    }
    free_blocks(arena->blocks->older);
    arena->blocks->older = NULL;
    arena->next = arena->blocks->data;
    arena->held = arena->left = arena->blocks->size;
    ASAN_POISON_MEMORY_REGION(arena->next, arena->left);
}

void arena_free(Arena *arena) {
    free_children(arena);
    free_blocks(arena->blocks);
    *arena = (Arena){.sibling = arena->sibling};
}

void *vec_grow(Arena *arena, void *items, size_t count, size_t *capacity, size_t size) {
    if (items && count < *capacity) {
        return items;
    }
    *capacity = count < 2 ? 4 : count * 2;
    void *grown = take(arena, *capacity * size);
    return items ? memcpy(grown, items, count * size) : grown;
}

void vec_sort(void *items, size_t count, size_t size, int (*compare)(const void *, const void *)) {
    if (count > 1) {
        qsort(items, count, size, compare);
    }
}
