/* Which uids are in the foreground, when the others turn idle, and what that forbids. */
#ifndef US_SERVER_PROCESSES_BACKGROUND_H
#define US_SERVER_PROCESSES_BACKGROUND_H

#include "server/processes/process.h"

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

#endif
