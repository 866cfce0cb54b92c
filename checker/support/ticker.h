/* A thread that calls a function at intervals. */
#ifndef KNOCKON_SUPPORT_TICKER_H
#define KNOCKON_SUPPORT_TICKER_H

#include <pthread.h>
#include <stdbool.h>

/* It runs with the ticker's lock held. */
typedef void TickerTask(void *context);

/* The zero value is stopped. It must stay where it is while it runs. */
typedef struct Ticker {
    TickerTask *task;
    void *context;
    long milliseconds;
    bool must_stop;
    bool is_running; /* only its owner reads this */
    pthread_t thread;
    pthread_mutex_t lock;
    pthread_cond_t wake;
} Ticker;

/* The first call comes after one interval. Gives 0, or an errno value and a stopped ticker. */
int ticker_start(Ticker *ticker, long milliseconds, TickerTask *task, void *context);

/* Between these two the owner may change what the task reads. */
void ticker_lock(Ticker *ticker);
void ticker_unlock(Ticker *ticker);

/* Ends the thread without waiting out the interval. Safe to call twice. */
void ticker_stop(Ticker *ticker);

#endif
