/* Runs one task for each of many items on several threads. */
#ifndef KNOCKON_SUPPORT_POOL_H
#define KNOCKON_SUPPORT_POOL_H

#include "support/error.h"

/* What one thread may use without locks. */
typedef struct Worker {
    Arena arena;   /* passes to the caller's arena at the end */
    Arena scratch; /* emptied after each item */
    void *state;   /* for the task's own use; NULL at first */
    Error error;
} Worker;

typedef bool PoolTask(void *context, size_t item, Worker *worker);

/* Calls `task` for items 0 to count - 1 on at most `jobs` threads, this one included. Fails with the error
 * of the lowest item that failed, so the outcome does not depend on `jobs`. */
bool pool_run(Arena *arena, size_t jobs, size_t count, PoolTask *task, void *context, Error *error);

/* The cores that this process may use. */
size_t pool_default_jobs(void);

#endif
