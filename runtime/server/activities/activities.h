/* The task logic's link to the apps: starts on their way in, and transactions on their way out. */
#ifndef US_SERVER_ACTIVITIES_ACTIVITIES_H
#define US_SERVER_ACTIVITIES_ACTIVITIES_H

#include "server/processes/process.h"

enum { US_START_FLAG_ONLY_IF_NEEDED = 1 };

struct us_start_request {
    us_intent *intent;
    const char *type;
    us_process_record *caller; /* NULL for the shell and the system */
    bool caller_unknown;       /* it passed a thread that never attached */
    const char *calling_package;
    int32_t calling_uid, calling_pid;
    us_activity_record *source;
    int32_t request_code, start_flags;
    us_resolution resolution;
};

/* activity_start.c */

/* Starts `intent` for the caller that `request` describes, and settles. Gives the level's code, or throws. */
int32_t us_start_activity(us_start_request request, const us_intent *intent);

/* What a resolution comes to: for a tie the chooser, or the home app. NULL if nothing matched. */
const us_component *us_activity_chosen(const us_resolution *resolution, const us_intent *intent);

/* After the HOME key, for five seconds: only the app in front may start an activity. */
void us_starts_stop_app_switches(void);
void us_starts_forget(const us_activity_record *record);
void us_starts_drop_package(const us_package *package);

int32_t us_activity_starter_execute(us_start_request *request);
const us_component *us_activity_task_supervisor_resolveIntent(us_start_request *request);
int32_t us_activity_starter_executeRequest(us_start_request *request, const us_component *info);
bool us_activity_task_supervisor_checkStartAnyActivityPermission(us_start_request *request,
                                                                 const us_component *info);
int32_t us_activity_starter_startActivityUnchecked(us_activity_record *record, us_activity_record *source,
                                                   int32_t start_flags);
int32_t us_activity_starter_startActivityInner(us_activity_record *record, us_activity_record *source,
                                               int32_t start_flags);

/* home.c */

bool us_is_home_intent(const us_intent *intent);
const us_component *us_home_activity(void); /* NULL if there is none */
bool us_home_choose(const char *name);      /* a package or a component; false if it is no home */
void us_home_start(const char *reason);
void us_home_restart(void); /* no activity is left; gives up on a home that keeps dying */
void us_home_became_idle(void);

void us_root_window_container_startHomeOnTaskDisplayArea(const char *reason);
void us_root_window_container_startHomeOnAllDisplays(const char *reason);
void us_activity_start_controller_startHomeActivity(const us_intent *intent, const char *reason);

/* activity_host.c */

extern const us_stack_host us_activity_host;

us_activity_record *us_record_of_token(const us_binder *token); /* NULL for a stale or forged one */
void us_record_give_token(us_activity_record *record);

/* Blocks until the top activity is resumed and idle, or the device sleeps. False if the time runs out. */
bool us_await_idle_top(void);

void us_root_window_container_attachApplication(us_process_record *process);
void us_activity_task_manager_service_startProcessAsync(us_activity_record *record, const char *hosting_type);
void us_client_lifecycle_manager_scheduleTransaction(us_process_record *process, us_transaction *transaction);
void us_activity_task_manager_service_updateConfigurationLocked(const us_configuration *configuration);

/* task_report.c */

/* {"tasks":[[...],...],"resumed":...}, without the home task. */
json_t *us_tasks_to_json(void);

/* Emits a `tasks` event, if they have changed since the last. */
void us_tasks_report(void);

/* launch_metrics.c: one launch lasts from a start to the first frame, through any activities that only pass
 * it on. */

typedef enum us_launch_state {
    US_LAUNCH_UNKNOWN,
    US_LAUNCH_COLD,
    US_LAUNCH_WARM,
    US_LAUNCH_HOT,
    US_LAUNCH_RELAUNCH
} us_launch_state;

typedef struct us_launch {
    uint64_t serial;
    us_activity_record *record; /* what is on its way to the screen; NULL once it is there or gone */
    us_launch_state state;
    int64_t began_ms, last_began_ms;
    int64_t total_ms, this_ms; /* -1 until it is drawn */
} us_launch;

const us_launch *us_last_launch(void);
void us_launch_begin(us_activity_record *record);
void us_launch_relaunching(const us_activity_record *record);
void us_launch_drawn(const us_activity_record *record);
void us_launch_forget(const us_activity_record *record);

#endif
