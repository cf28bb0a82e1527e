/* The process system_server: the package manager, the activity manager and the window manager. */
#ifndef US_SERVER_SYSTEM_SERVER_H
#define US_SERVER_SYSTEM_SERVER_H

#include <understudy/exception.h>
#include <understudy/package.h>

/*
 * Installs the packages, publishes the services and starts home; the caller then runs the main looper.
 * The first `system_count` packages are the platform's own. It fails if an install is refused.
 */
bool us_system_server_start(const us_package *const *packages, size_t count, size_t system_count,
                            us_exception **error);

#endif
