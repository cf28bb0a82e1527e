/*
 * Threads and time. The threads of a device take turns, and its clock is virtual: see docs/architecture.md.
 * A thread made with pthread_create takes no turns, so it may call nothing but us_log().
 */
#ifndef UNDERSTUDY_THREAD_H
#define UNDERSTUDY_THREAD_H

#include <understudy/types.h>

enum { US_FOREVER = -1 };

typedef void (*us_runnable)(void *data);

/* Something that threads wait for. Start from {0}. It must outlive its waiters. */
typedef struct us_condition {
    struct us_thread *waiters;
} us_condition;

/* An exception that `run` leaves pending crashes the process. */
void us_thread_start(const char *name, us_runnable run, void *data);
const char *us_thread_name(void);

/* Milliseconds on the virtual clock. */
int64_t us_uptime(void);

/* Blocks this thread while the others run. It takes no real time. */
void us_sleep(int64_t milliseconds);

/* False if the time ran out. */
bool us_condition_wait(us_condition *condition, int64_t milliseconds);
void us_condition_broadcast(us_condition *condition);

#endif
