/* The client's messages, in order. A thread reads them while the server works, so that one which arrives can
 * cancel the work in hand. */
#ifndef KNOCKON_LSP_QUEUE_H
#define KNOCKON_LSP_QUEUE_H

#include <pthread.h>
#include <stdatomic.h>

#include "lsp/rpc.h"

/* What the server is doing, which decides what cancels it. */
typedef enum Work {
    WORK_MESSAGE,     /* only $/cancelRequest with its id */
    WORK_DIAGNOSTICS, /* a change to a buffer */
    WORK_OPTIONAL,    /* any message */
} Work;

typedef struct Queued {
    Message message;
    bool is_cancelled;
    struct Queued *next;
} Queued;

/* It must stay where it is while it runs. */
typedef struct Queue {
    atomic_bool is_cancelled; /* of the work in hand. The other fields are private. */
    FILE *input;
    pthread_t thread;
    pthread_mutex_t lock;
    pthread_cond_t arrival;
    Queued *first, *last, *in_hand;
    Work work;
    bool is_closed;
} Queue;

/* Gives 0 or an errno value. The thread reads up to "exit" or the end of the input. */
int queue_start(Queue *queue, FILE *input);

typedef enum Arrival { ARRIVAL_MESSAGE, ARRIVAL_TIMEOUT, ARRIVAL_END } Arrival;

/* Waits at most that long for a message, which becomes the work in hand and lasts until the next call. */
Arrival queue_take(Queue *queue, long milliseconds, const Message **message);

/* Begins work that no message asked for. */
void queue_begin(Queue *queue, Work work);

/* Call it after ARRIVAL_END. */
void queue_stop(Queue *queue);

#endif
