/* Starting and ending processes, and the events that one emits. */
#ifndef US_OS_PROCESS_PROCESS_H
#define US_OS_PROCESS_PROCESS_H

#include "base/profile.h"
#include "os/events/event.h"

#include <understudy/binder.h>
#include <understudy/log.h>
#include <understudy/server.h>

typedef struct us_package us_package;

typedef enum us_zygote_kind { US_ZYGOTE_PRIMARY, US_ZYGOTE_APP, US_ZYGOTE_WEBVIEW } us_zygote_kind;

struct us_process_request {
    const char *name;
    const us_package *package;
    int32_t uid;
    int64_t start_seq;     /* comes back in attachApplication; 0 before 28 */
    bool is_top_app;       /* for an activity: may be served from the USAP pool */
    us_zygote_kind zygote; /* a child zygote is started at its first use */
};

/* US_KILL_SPARED is an ANR that is only reported, as the process is about to crash. */
typedef enum us_kill_kind { US_KILL_EXIT, US_KILL_CRASH, US_KILL_ANR, US_KILL_SPARED } us_kill_kind;

/*
 * system_server only. The process runs no further; death notices follow in their turn.
 * A crash or an ANR fails the run. One that reported its own crash needs only US_KILL_EXIT.
 */
void us_process_kill(int32_t pid, us_kill_kind kind, const char *reason);

/* In a death recipient: whether a crash, a native fault or an ANR ended the process. */
bool us_death_was_crash(void);

/* Whether anyone listens: ask before building costly details. */
bool us_event_wanted(us_event_kind kind);

/* Takes over `details`, a JSON object or NULL. */
void us_event_emit(us_event_kind kind, const char *name, json_t *details);

/* us_trace_lifecycle() for the activity whose token has this number; 0 stands for none. */
void us_trace_lifecycle_of(const char *package, const char *class_name, const char *callback, int64_t token);

#endif
