/* What differs between systems must behave alike on each. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#include <stdatomic.h>
#include <unistd.h>

#include "support/process.h"
#include "support/system.h"
#include "support/ticker.h"

static void *use_much_stack(void *pages) {
    enum { BYTES = 4 << 20, PAGE = 4096 };
    volatile char stack[BYTES];
    for (size_t end = BYTES; end > 0; end -= PAGE) {
        stack[end - 1] = 1;
        *(size_t *)pages += (size_t)stack[end - 1];
    }
    return NULL;
}

static void a_thread_has_room_whatever_the_default(void **state) {
    (void)state;
#ifdef __GLIBC__
    pthread_attr_t as_with_musl;
    pthread_attr_init(&as_with_musl);
    pthread_attr_setstacksize(&as_with_musl, (size_t)128 * 1024);
    assert_int_equal(pthread_setattr_default_np(&as_with_musl), 0);
    pthread_attr_destroy(&as_with_musl);
#endif
    pthread_t thread;
    size_t pages = 0;
    assert_int_equal(system_thread(&thread, use_much_stack, &pages), 0);
    pthread_join(thread, NULL);
    assert_int_equal(pages, 1024);
}

static void discard(void *context, Str piece) {
    (void)context;
    (void)piece;
}

static int status_of_test_for(int descriptor) {
    Arena arena = {0};
    Buf errors = {.arena = &arena};
    Process process;
    const char *const command[] = {"test", "-e", str_format(&arena, "/dev/fd/%d", descriptor).data, NULL};
    assert_true(process_start(&process, command, &(Error){0}));
    const int status = process_finish(&process, STR_NONE, discard, NULL, &errors);
    arena_free(&arena);
    return status;
}

static void a_child_inherits_no_pipe(void **state) {
    (void)state;
    int ends[2];
    assert_int_equal(system_pipe(ends), 0);
    assert_int_equal(status_of_test_for(STDOUT_FILENO), 0);
    assert_int_equal(status_of_test_for(ends[1]), 1);
    close(ends[0]);
    close(ends[1]);
}

static void count(void *ticks) {
    atomic_fetch_add((atomic_int *)ticks, 1);
}

static void a_ticker_repeats(void **state) {
    (void)state;
    enum { PATIENCE = 60000, NAP_MICROSECONDS = 1000 };
    atomic_int ticks = 0;
    Ticker ticker;
    assert_int_equal(ticker_start(&ticker, 1, count, &ticks), 0);
    for (int naps = 0; naps < PATIENCE && ticks < 3; naps++) {
        usleep(NAP_MICROSECONDS);
    }
    ticker_stop(&ticker);
    assert_true(ticks >= 3);
}

static void a_ticker_stops_before_its_first_tick(void **state) {
    (void)state;
    enum { A_MINUTE = 60000 };
    atomic_int ticks = 0;
    Ticker ticker;
    assert_int_equal(ticker_start(&ticker, A_MINUTE, count, &ticks), 0);
    ticker_stop(&ticker);
    ticker_stop(&ticker);
    assert_int_equal(ticks, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_thread_has_room_whatever_the_default),
        cmocka_unit_test(a_child_inherits_no_pipe),
        cmocka_unit_test(a_ticker_repeats),
        cmocka_unit_test(a_ticker_stops_before_its_first_tick),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
