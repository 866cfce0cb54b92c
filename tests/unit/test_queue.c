/* Which of an editor's messages cancel the work in hand. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#include <unistd.h>

#include "lsp/queue.h"

enum { PATIENCE = 60000 };

static const char REQUEST[] = "{\"jsonrpc\": \"2.0\", \"id\": 1, \"method\": \"textDocument/hover\"}";
static const char TYPING[] = "{\"jsonrpc\": \"2.0\", \"method\": \"textDocument/didChange\"}";
static const char CANCEL[] =
    "{\"jsonrpc\": \"2.0\", \"method\": \"$/cancelRequest\", \"params\": {\"id\": 1}}";
static const char CANCEL_OTHER[] =
    "{\"jsonrpc\": \"2.0\", \"method\": \"$/cancelRequest\", \"params\": {\"id\": \"1\"}}";

static bool has_waiting(Queue *queue) {
    pthread_mutex_lock(&queue->lock);
    const bool has_one = queue->first != NULL;
    pthread_mutex_unlock(&queue->lock);
    return has_one;
}

/* The work begins with REQUEST in hand or after it, and then the message arrives. */
static bool is_cancelled_by(Work work, const char *body) {
    int ends[2];
    assert_int_equal(pipe(ends), 0);
    FILE *input = fdopen(ends[0], "r");
    FILE *editor = fdopen(ends[1], "w");
    Queue queue;
    const Message *message = NULL;
    assert_int_equal(queue_start(&queue, input), 0);
    assert_true(frame_write(editor, str_from(REQUEST)));
    assert_int_equal(queue_take(&queue, PATIENCE, &message), ARRIVAL_MESSAGE);
    if (work != WORK_MESSAGE) {
        assert_int_equal(queue_take(&queue, 0, &message), ARRIVAL_TIMEOUT);
        queue_begin(&queue, work);
    }
    assert_false(queue.is_cancelled);

    assert_true(frame_write(editor, str_from(body)));
    while (!has_waiting(&queue)) {
        usleep(100);
    }
    const bool is_cancelled = queue.is_cancelled;

    assert_int_equal(queue_take(&queue, PATIENCE, &message), ARRIVAL_MESSAGE);
    assert_false(queue.is_cancelled);
    assert_int_equal(fclose(editor), 0);
    assert_int_equal(queue_take(&queue, PATIENCE, &message), ARRIVAL_END);
    queue_stop(&queue);
    assert_int_equal(fclose(input), 0);
    return is_cancelled;
}

static void only_its_own_cancellation_ends_a_request(void **state) {
    (void)state;
    assert_true(is_cancelled_by(WORK_MESSAGE, CANCEL));
    assert_false(is_cancelled_by(WORK_MESSAGE, CANCEL_OTHER));
    assert_false(is_cancelled_by(WORK_MESSAGE, TYPING));
}

static void typing_ends_a_check(void **state) {
    (void)state;
    assert_true(is_cancelled_by(WORK_DIAGNOSTICS, TYPING));
    assert_false(is_cancelled_by(WORK_DIAGNOSTICS, REQUEST));
    assert_false(is_cancelled_by(WORK_DIAGNOSTICS, CANCEL));
}

static void a_request_ends_optional_work(void **state) {
    (void)state;
    assert_true(is_cancelled_by(WORK_OPTIONAL, REQUEST));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(only_its_own_cancellation_ends_a_request),
        cmocka_unit_test(typing_ends_a_check),
        cmocka_unit_test(a_request_ends_optional_work),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
