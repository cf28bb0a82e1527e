/*
 * The binder driver, the scheduler and the service manager, which run in the shell's process.
 * It gives the turn to one thread at a time, and keeps the virtual clock.
 */
#ifndef US_OS_BINDER_DRIVER_DRIVER_H
#define US_OS_BINDER_DRIVER_DRIVER_H

#include "os/binder/channel.h"
#include "os/events/event.h"

#include <understudy/exception.h>
#include <understudy/parcel.h>

typedef struct us_driver us_driver;

typedef struct us_driver_options {
    int zygote_socket;  /* taken over */
    double anr_timeout; /* real seconds; 0 for none */
    uint32_t events;    /* a bit for each kind wanted */
    void (*on_event)(const us_event *event, void *data);
    void (*on_output)(int descriptor, const char *text, void *data);
    void *data;
} us_driver_options;

typedef struct us_process_info {
    int64_t number;
    int32_t pid, parent_pid, uid;
    char *name;
    bool passive; /* a child zygote */
} us_process_info;

/* Takes the zygote's first child as system_server. Nothing runs until us_driver_settle(). */
us_driver *us_driver_new(const us_driver_options *options);

/* Kills every process, and closes the zygote's socket. */
void us_driver_free(us_driver *driver);

/* Runs the threads until all are idle. */
void us_driver_settle(us_driver *driver);

/* Moves the clock on, running each timer at its time. */
void us_driver_sleep(us_driver *driver, int64_t milliseconds);

/* Makes a call as the shell, and settles. */
bool us_driver_call(us_driver *driver, us_address target, uint32_t code, const us_parcel *data,
                    us_exception **error);

/* Hands a control message to the zygote, for the processes that it forks from now on. */
bool us_driver_tell_zygote(us_driver *driver, const us_parcel *data, us_exception **error);

bool us_driver_find_service(const us_driver *driver, const char *name, us_address *address);

/* Oldest first; NULL past the last. */
const us_process_info *us_driver_process_at(const us_driver *driver, size_t index);

/* An event of the shell's own. Takes over `details`. */
void us_driver_emit(us_driver *driver, us_event_kind kind, const char *name, json_t *details);

/* How many crashes, ANRs and failed commands there have been. */
size_t us_driver_failures(const us_driver *driver);

/* False once system_server has died, or after us_driver_interrupt(). */
bool us_driver_is_running(const us_driver *driver);

/* Safe in a signal handler. It holds for every later driver too. */
void us_driver_interrupt(void);

#endif
