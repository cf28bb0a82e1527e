/* The service "shell", by which a command gets from the host to system_server. */
#ifndef US_SHELL_SERVICE_H
#define US_SHELL_SERVICE_H

#include "os/binder/driver/driver.h"

#include <understudy/package.h>

/*
 * Calls it as uid 2000, and goes on when the call has returned and the device is idle. `words` ends with
 * NULL. `with_package` says that the newest package of the store is the file of this `pm install`.
 */
void us_shell_ask_system(us_driver *driver, const char *const *words, bool with_package);

/* The handler may block (us_condition_wait): the clock then moves on by itself. `package` may be NULL. */
void us_shell_serve(void (*handler)(const char *const *words, const us_package *package));

#endif
