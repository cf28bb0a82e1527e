/* The activity manager's processes. */
#ifndef US_SERVER_PROCESSES_PROCESS_H
#define US_SERVER_PROCESSES_PROCESS_H

#include "server/system.h"

typedef struct us_instrumentation_run us_instrumentation_run;

struct us_process_record {
    uint32_t id;
    char *name;
    const us_package *package; /* the first to run in it */
    int32_t uid, pid;
    us_zygote_kind zygote;
    const char *entry_point, *entry_argument; /* of an isolated process that runs a class, and no app */
    us_binder *life;                          /* dies with the process */
    us_binder *thread;                        /* its IApplicationThread; NULL until it has attached */
    us_instrumentation_run *instrumentation;
    int64_t last_activity_ms; /* when it last launched or finished an activity; -1: never */
    int32_t trim_level;
    bool crashing;
    bool removed; /* the system killed it on purpose, so nothing in it is to be restarted */
};

/* process.c. The look-ups give NULL if there is no such process; it need not have attached yet. */

us_process_record *us_process_find(const char *name, int32_t uid);
us_process_record *us_process_find_pid(int32_t pid);
us_process_record *us_process_find_thread(const us_binder *thread);
us_process_record *us_process_hosting(const us_component *component);

/* A record that is yet to be started, for a caller that sets more than us_process_obtain() does. */
us_process_record *us_process_new(const char *name, const us_package *package, int32_t uid);

/* Forks it. On failure the record is gone, and the subsystems have been told of its death. */
bool us_process_start(us_process_record *process, const char *hosting_type, const us_component *component);

/* The component's process, started if need be. NULL if that failed. */
us_process_record *us_process_obtain(const us_component *component, const char *hosting_type);

/* Kills it and frees the record. The caller settles the system. */
void us_process_remove(us_process_record *process, us_kill_kind kind, const char *reason);

/* Whether it shows an activity, is starting or instrumented, or a subsystem needs it. */
bool us_process_is_in_use(const us_process_record *process);
bool us_process_is_visible(const us_process_record *process);

/* "1234:com.example/u0a1" */
char *us_process_short_string(const us_process_record *process);

bool us_process_list_startProcessLocked(us_process_record *process, const char *hosting_type,
                                        const us_component *component);
void us_activity_manager_service_attachApplicationLocked(us_binder *thread, int32_t pid);
void us_activity_manager_service_appDiedLocked(us_process_record *process);
void us_activity_manager_service_forceStopPackageLocked(const char *package, const char *reason);

/* app_errors.c */

void us_process_crashed(us_process_record *process);

void us_process_log_anr(const us_process_record *process, const us_component *activity, const char *reason);

/* Logs the ANR, kills the process and frees the record. `activity` may be NULL. */
void us_process_not_responding(us_process_record *process, const us_component *activity, const char *reason);

/* A process that has crashed twice in a short time is not started in the background, until the user starts
 * it. */
bool us_process_is_bad(const char *name, int32_t uid);
void us_process_forgive(const char *name, int32_t uid); /* a NULL name stands for all of the uid */

/* instrumentation.c */

struct us_instrumentation_run {
    const us_package *package, *target;
    const char *class_name;
    us_bundle *arguments;
};

/* Told how the next instrumentation to end has ended, once. */
typedef void (*us_instrumentation_watcher)(int32_t result_code, const us_bundle *results, void *data);
void us_instrumentation_watch(us_instrumentation_watcher watcher, void *data);

bool us_activity_manager_service_startInstrumentation(const us_component_name *name,
                                                      const us_bundle *arguments);
void us_instrumentation_end_run(us_process_record *process, int32_t result_code, const us_bundle *results);
void us_instrumentation_abort(us_process_record *process); /* its process is dying */

#endif
