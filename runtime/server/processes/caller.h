/* Who is calling, what they may reach, and the process that a component needs. */
#ifndef US_SERVER_PROCESSES_CALLER_H
#define US_SERVER_PROCESSES_CALLER_H

#include "base/held.h"
#include "server/processes/process.h"

#include <understudy/server_components.h>

struct us_caller {
    us_process_record *process; /* NULL for the shell and the system */
    const char *package;
    int32_t pid, uid;
};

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

#endif
