/* Runs the queue until the device is idle, and moves the virtual clock. */
#include "os/binder/driver/state.h"

#include "os/binder/parcel.h"

#include <understudy/thread.h>

#include <signal.h>
#include <sys/epoll.h>
#include <unistd.h>

/* A message at time 0 goes to the front of its queue, so the clock starts later. */
enum { BOOT_TIME = 1000, LONGEST_BLOCK = 30 * 60 * 1000 };

static volatile sig_atomic_t interrupted;

void us_driver_interrupt(void)
{
    interrupted = 1;
}

bool us_driver_is_running(const us_driver *driver)
{
    return !interrupted && us_driver_process(driver, US_SYSTEM_PROCESS);
}

size_t us_driver_failures(const us_driver *driver)
{
    return driver->failures;
}

us_driver *us_driver_new(const us_driver_options *options)
{
    us_driver *driver = US_NEW(us_driver);
    *driver = (us_driver){.options = *options,
                          .zygote = {.socket = options->zygote_socket},
                          .hangups = epoll_create1(EPOLL_CLOEXEC),
                          .now = BOOT_TIME,
                          .boot_ns = us_driver_real_ns()};
    us_driver_adopt(driver, &(us_frame){.uid = US_SYSTEM_UID, .target = {US_SYSTEM_PROCESS, 0}},
                    "system_server");
    return driver;
}

void us_driver_free(us_driver *driver)
{
    while (driver->processes.count)
        us_driver_kill(driver, US_LAST(driver->processes), US_KILL_EXIT, "shutdown");
    us_driver_next(driver); /* with no process left, this fails and frees every call */
    US_EACH(service, driver->services)
        us_free(service->name);
    US_VECTOR_FREE(driver->services);
    us_driver_free_files(driver);
    US_VECTOR_FREE(driver->queue);
    US_VECTOR_FREE(driver->processes);
    us_channel_close(&driver->zygote);
    close(driver->hangups);
    us_free(driver);
}

static driver_thread *earliest_timer(const us_driver *driver, int64_t limit)
{
    driver_thread *earliest = NULL;
    US_EACH(process, driver->processes) {
        US_EACH(item, (*process)->threads) {
            driver_thread *thread = *item;
            if (thread->state != THREAD_PARKED || thread->deadline < 0 || thread->deadline > limit)
                continue;
            if (!earliest || thread->deadline < earliest->deadline ||
                (thread->deadline == earliest->deadline && thread->parked_at < earliest->parked_at))
                earliest = thread;
        }
    }
    return earliest;
}

static bool fire_timer(us_driver *driver, int64_t limit)
{
    driver_thread *thread = earliest_timer(driver, limit);
    if (!thread)
        return false;
    if (thread->deadline > driver->now) {
        driver->now = thread->deadline;
        driver->round++;
    }
    us_driver_wake(driver, thread);
    return true;
}

/* The newest process whose main thread is in the middle of a message, so that system_server comes last. */
static driver_thread *blocked_main_thread(const us_driver *driver)
{
    for (size_t i = driver->processes.count; i-- > 0;) {
        driver_thread *thread = driver->processes.items[i]->threads.items[0];
        if (thread->state != THREAD_PARKED || thread->blocked)
            return thread;
    }
    return NULL;
}

static bool binder_thread_sleeps(const us_driver *driver)
{
    US_EACH(process, driver->processes) {
        US_EACH(thread, (*process)->threads) {
            if ((*thread)->pooled && (*thread)->state == THREAD_PARKED && (*thread)->deadline >= 0)
                return true;
        }
    }
    return false;
}

/* With an empty queue: lets time pass for work that is blocked. False if the device is idle. */
static bool unblock(us_driver *driver, int64_t limit)
{
    if (fire_timer(driver, driver->now))
        return true;
    driver_thread *blocked = blocked_main_thread(driver);
    const bool shell_waits = driver->shell_call && !driver->shell_call->done;
    if (!blocked && !shell_waits && !binder_thread_sleeps(driver))
        return false;
    if (fire_timer(driver, limit))
        return true;
    if (blocked)
        us_driver_declare_anr(driver, blocked, "the main thread is blocked, and nothing will wake it");
    return blocked != NULL;
}

void us_driver_settle(us_driver *driver)
{
    const int64_t limit = driver->now + LONGEST_BLOCK;
    driver->round++;
    us_driver_collect_dead(driver);
    while (us_driver_is_running(driver)) {
        driver_thread *thread = us_driver_next(driver);
        if (thread)
            us_driver_run_turn(driver, thread);
        else if (!unblock(driver, limit))
            return;
    }
}

void us_driver_sleep(us_driver *driver, int64_t milliseconds)
{
    const int64_t end = driver->now + milliseconds;
    do
        us_driver_settle(driver);
    while (us_driver_is_running(driver) && fire_timer(driver, end));
    if (driver->now < end)
        driver->now = end;
}

static bool check_reply(us_call_status status, const char *payload, size_t size, us_exception **error)
{
    if (status == US_CALL_OK)
        return true;
    if (status != US_CALL_THREW)
        return us_fail(error, US_DEAD_OBJECT, "the process died before it answered");
    us_parcel *reply = us_parcel_from(payload, size);
    us_exception *exception = us_parcel_read_exception(reply);
    us_parcel_free(reply);
    if (error && !*error)
        *error = exception;
    else
        us_exception_free(exception);
    return false;
}

bool us_driver_call(us_driver *driver, us_address target, uint32_t code, const us_parcel *data,
                    us_exception **error)
{
    if (data->bytes.length > US_MAX_FRAME)
        return us_fail(error, US_TRANSACTION_TOO_LARGE, "data parcel size %zu bytes", data->bytes.length);
    /* Whoever was killed since the last command is mourned first. */
    us_driver_settle(driver);
    const us_frame frame = {
        .kind = US_FRAME_CALL, .code = code, .target = target, .size = (uint32_t)data->bytes.length};
    driver_call *call = driver->shell_call = us_driver_send(driver, NULL, &frame, data->bytes.bytes);
    us_driver_settle(driver);
    driver->shell_call = NULL;
    if (!call->done) {
        call->from_shell = false;
        return us_fail(error, US_ILLEGAL_STATE, interrupted ? "interrupted" : "the command never finished");
    }
    const bool answered = check_reply(call->status, call->payload.bytes, call->payload.length, error);
    us_driver_free_call(call);
    return answered;
}

bool us_driver_tell_zygote(us_driver *driver, const us_parcel *data, us_exception **error)
{
    us_channel_queue(&driver->zygote, (us_frame){.kind = US_FRAME_CALL}, data->bytes.bytes,
                     data->bytes.length);
    us_channel_flush(&driver->zygote, -1);
    us_frame frame;
    const char *payload;
    us_channel_result result;
    do
        result = us_channel_receive(&driver->zygote, true, &frame, &payload);
    while (!interrupted &&
           (result == US_CHANNEL_LATER || (result == US_CHANNEL_OK && frame.kind != US_FRAME_REPLY)));
    if (interrupted || result != US_CHANNEL_OK)
        return check_reply(US_CALL_DEAD, NULL, 0, error);
    return check_reply((us_call_status)frame.code, payload, frame.size, error);
}
