#include "lsp/queue.h"

#include <stdlib.h>
#include <time.h>

#include "support/system.h"

static bool is_notification(const Message *message, const char *method) {
    return message->kind == MESSAGE_NOTIFICATION && str_is(message->method, method);
}

static bool cancels(const Message *message, Work work) {
    return work == WORK_OPTIONAL ||
           (work == WORK_DIAGNOSTICS &&
            (is_notification(message, "textDocument/didChange") || str_is(message->method, "shutdown")));
}

static void cancel_request(Queue *queue, const json_t *id) {
    if (queue->in_hand && json_equal(queue->in_hand->message.id, id)) {
        queue->is_cancelled = true;
    }
    for (Queued *waiting = queue->first; waiting; waiting = waiting->next) {
        waiting->is_cancelled |= json_equal(waiting->message.id, id) != 0;
    }
}

static void add(Queue *queue, const Message *message) {
    Queued *queued = calloc(1, sizeof *queued);
    if (!queued) {
        abort();
    }
    queued->message = *message;
    pthread_mutex_lock(&queue->lock);
    if (is_notification(message, "$/cancelRequest")) {
        cancel_request(queue, json_object_get(message->params, "id"));
    } else if (cancels(message, queue->work)) {
        queue->is_cancelled = true;
    }
    *(queue->first ? &queue->last->next : &queue->first) = queued;
    queue->last = queued;
    pthread_cond_signal(&queue->arrival);
    pthread_mutex_unlock(&queue->lock);
}

/* False after the last message. */
static bool read_one(Queue *queue) {
    Arena arena = {0};
    const Frame frame = frame_read(&arena, queue->input, (size_t)LIMIT_MESSAGE_MIB << 20U);
    bool goes_on = frame.body.data || frame.problem.data;
    if (goes_on) {
        const Message message = rpc_parse(frame);
        goes_on = !is_notification(&message, "exit");
        add(queue, &message);
    }
    arena_free(&arena);
    return goes_on;
}

static void *read_all(void *context) {
    Queue *queue = context;
    while (read_one(queue)) {
    }
    pthread_mutex_lock(&queue->lock);
    queue->is_closed = true;
    if (queue->work != WORK_MESSAGE) {
        queue->is_cancelled = true;
    }
    pthread_cond_signal(&queue->arrival);
    pthread_mutex_unlock(&queue->lock);
    return NULL;
}

int queue_start(Queue *queue, FILE *input) {
    *queue = (Queue){.input = input, .lock = PTHREAD_MUTEX_INITIALIZER, .arrival = PTHREAD_COND_INITIALIZER};
    // Jansson would otherwise choose its seed in whichever thread first makes an object.
    json_object_seed(0);
    return system_thread(&queue->thread, read_all, queue);
}

static struct timespec time_after(long milliseconds) {
    struct timespec time;
    clock_gettime(CLOCK_REALTIME, &time);
    const long nanoseconds = time.tv_nsec + milliseconds % 1000 * 1000000;
    time.tv_sec += milliseconds / 1000 + nanoseconds / 1000000000;
    time.tv_nsec = nanoseconds % 1000000000;
    return time;
}

static void drop_in_hand(Queue *queue) {
    if (queue->in_hand) {
        json_decref(queue->in_hand->message.json);
        free(queue->in_hand);
        queue->in_hand = NULL;
    }
}

Arrival queue_take(Queue *queue, long milliseconds, const Message **message) {
    const struct timespec deadline = time_after(milliseconds);
    pthread_mutex_lock(&queue->lock);
    drop_in_hand(queue);
    queue->work = WORK_MESSAGE;
    while (!queue->first && !queue->is_closed &&
           pthread_cond_timedwait(&queue->arrival, &queue->lock, &deadline) == 0) {
    }
    Arrival arrival = queue->is_closed ? ARRIVAL_END : ARRIVAL_TIMEOUT;
    if (queue->first) {
        arrival = ARRIVAL_MESSAGE;
        queue->in_hand = queue->first;
        queue->first = queue->first->next;
        queue->is_cancelled = queue->in_hand->is_cancelled;
        *message = &queue->in_hand->message;
    }
    pthread_mutex_unlock(&queue->lock);
    return arrival;
}

void queue_begin(Queue *queue, Work work) {
    pthread_mutex_lock(&queue->lock);
    queue->work = work;
    bool is_cancelled = queue->is_closed;
    for (const Queued *waiting = queue->first; waiting; waiting = waiting->next) {
        is_cancelled |= cancels(&waiting->message, work);
    }
    queue->is_cancelled = is_cancelled;
    pthread_mutex_unlock(&queue->lock);
}

void queue_stop(Queue *queue) {
    pthread_join(queue->thread, NULL);
    pthread_cond_destroy(&queue->arrival);
    pthread_mutex_destroy(&queue->lock);
}
