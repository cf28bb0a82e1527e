/* What services, broadcasts and providers share inside system_server. */
#ifndef US_SERVER_COMPONENTS_H
#define US_SERVER_COMPONENTS_H

#include "base/held.h"
#include "server/processes/process.h"

#include <understudy/server_components.h>

#define US_WARN(...) us_log_at('W', US_AM_TAG, __VA_ARGS__)

/* Declares a function with the prototype of a table's slot. */
#define US_LIKE(table, method) __typeof__(*us_##table##_table.method)

struct us_caller {
    us_process_record *process; /* NULL for the shell and the system */
    const char *package;
    int32_t pid, uid;
};

/* caller.c */

/* Whoever makes the binder call that is being served. */
us_caller us_calling(void);

/* These throw the platform's SecurityException, and then give false. `method` is what was called. */
bool us_caller_is_not_isolated(const us_caller *caller, const char *method);
bool us_caller_is_attached(const us_caller *caller, const char *doing, const char *subject);

/* Logs the message and throws it as a SecurityException. */
void us_deny(const char *format, ...) US_PRINTF(1, 2);

bool us_uid_is_system(int32_t uid); /* or root */
bool us_uid_holds(int32_t uid, const char *permission);
bool us_uid_owns_package(int32_t uid, const char *package);
char *us_uid_to_string(int32_t uid); /* "u0a3" */

/* The check that every kind of component has. `permission` may be NULL. */
bool us_uid_may_reach(int32_t uid, const us_component *component, const char *permission);

/* NULL if its package is not installed, as when a hook has named a guest's. */
us_installed *us_owner_of(const us_component *component);
bool us_package_is_persistent(const us_package *package);

/* Its process, started if need be. NULL if that failed, or if it is bad and the start is from the background.
 */
us_process_record *us_host_process(const us_component *component, const char *hosting_type,
                                   bool from_background);

/* background.c: which uids are in the foreground, and what the others may do. */

typedef enum us_app_op { US_OP_RUN_IN_BACKGROUND, US_OP_START_FOREGROUND, US_OP_COUNT } us_app_op;
typedef enum us_op_mode { US_MODE_ALLOWED, US_MODE_IGNORED, US_MODE_ERRORED } us_op_mode;

typedef struct us_uid_state {
    int32_t uid;
    bool running, foreground, idle;
    int64_t left_foreground_ms; /* -1: it never was there */
    int64_t exempt_until_ms;    /* on the temporary allow-list */
    bool allow_listed;
    us_op_mode ops[US_OP_COUNT];
} us_uid_state;

typedef enum us_start_mode {
    US_START_MODE_NORMAL,
    US_START_MODE_IGNORED,
    US_START_MODE_REFUSED
} us_start_mode;

us_uid_state *us_uid_state_of(int32_t uid); /* made at first use, and never freed */
void us_uids_update(void);
void us_uid_make_idle(us_uid_state *state);
void us_uid_exempt(int32_t uid, int64_t milliseconds);
char *us_uid_record_to_string(int32_t uid); /* "UidRecord{...}", or NULL if it has no process */

/* Whether a service of that package may be started, or stay started, now. */
us_start_mode us_uid_start_mode(int32_t uid, const us_package *package);
bool us_uid_may_start_foreground_service(int32_t uid);

/* It shows an activity or runs a foreground service, or one that does depends on it. */
bool us_process_is_foreground(const us_process_record *process);

/* What each kind adds to that: whether the process serves a client for which `matters` is true. */
typedef bool (*us_client_test)(const us_process_record *client);
bool us_services_serve(const us_process_record *process, us_client_test matters);
bool us_providers_serve(const us_process_record *process, us_client_test matters);
bool us_services_run_in_foreground(const us_process_record *process);

/* Whether it is receiving a broadcast of the foreground queue. That hurries it, but leaves its uid idle. */
bool us_broadcasts_hurry(const us_process_record *process);

/* isolated.c */

/* NULL if it could not be started. `name` is the service's own, with any instance name. */
us_process_record *us_isolated_start(const us_component *service, const char *name);
char *us_isolated_process_name(const us_component *service, const char *name);
bool us_process_is_isolated(const us_process_record *process);

/* Its isolated services are forked from the WebView zygote from now on. */
void us_webview_choose(const us_package *package);

/* uri_grants.c */

/* False with a SecurityException if the caller may not give what the intent's flags would grant. */
bool us_grants_check_intent(int32_t calling_uid, const us_intent *intent, const us_package *target);

/* The grants last until us_grants_release() for `owner`. */
void us_grants_give_intent(int32_t calling_uid, const us_intent *intent, const us_package *target,
                           const void *owner);
void us_grants_release(const void *owner);
bool us_grants_cover_provider(int32_t uid, const us_component *provider);
bool us_uid_may_use_uri(int32_t uid, const us_component *provider, const us_uri *uri, uint32_t mode);
size_t us_grants_dump(const char *package); /* gives how many it printed */

#endif
