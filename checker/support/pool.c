#include "support/pool.h"

#include <stdatomic.h>

#include "support/system.h"

typedef struct Pool {
    PoolTask *task;
    void *context;
    size_t count, batch;
    atomic_size_t next;
    atomic_bool failed;
} Pool;

typedef struct Thread {
    Pool *pool;
    pthread_t id;
    bool started;
    size_t failed_item;
    Worker worker;
} Thread;

static void *work(void *argument) {
    Thread *thread = argument;
    Pool *pool = thread->pool;
    /* A batch is always finished, so every item below a failed one has been tried. */
    while (!atomic_load(&pool->failed)) {
        const size_t first = atomic_fetch_add(&pool->next, pool->batch);
        if (first >= pool->count) {
            break;
        }
        for (size_t item = first; item < first + pool->batch && item < pool->count; item++) {
            if (!pool->task(pool->context, item, &thread->worker)) {
                thread->failed_item = item;
                atomic_store(&pool->failed, true);
                break;
            }
            arena_reset(&thread->worker.scratch);
        }
    }
    return NULL;
}

bool pool_run(Arena *arena, size_t jobs, size_t count, PoolTask *task, void *context, Error *error) {
    enum { BATCHES_PER_THREAD = 64 };
    if (!count) {
        return true;
    }
    jobs = jobs > count ? count : jobs;
    jobs = jobs ? jobs : 1;
    Pool pool = {task, context, count, 1 + count / (jobs * BATCHES_PER_THREAD), 0, false};
    Arena scratch = {0};
    Thread *threads = ARENA_ARRAY(&scratch, Thread, jobs);
    for (size_t i = 0; i < jobs; i++) {
        threads[i].pool = &pool;
        threads[i].failed_item = SIZE_MAX;
        threads[i].started = i > 0 && system_thread(&threads[i].id, work, &threads[i]) == 0;
    }
    work(&threads[0]);
    const Thread *first_failure = &threads[0];
    for (size_t i = 0; i < jobs; i++) {
        if (threads[i].started) {
            pthread_join(threads[i].id, NULL);
        }
        arena_adopt(arena, &threads[i].worker.arena);
        arena_free(&threads[i].worker.scratch);
        first_failure = threads[i].failed_item < first_failure->failed_item ? &threads[i] : first_failure;
    }
    const bool worked =
        first_failure->failed_item == SIZE_MAX || FAIL(error, "%s", first_failure->worker.error.message);
    arena_free(&scratch);
    return worked;
}

size_t pool_default_jobs(void) {
    return system_cores();
}
