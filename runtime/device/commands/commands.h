/* The commands that the host answers without system_server. */
#ifndef US_DEVICE_COMMANDS_COMMANDS_H
#define US_DEVICE_COMMANDS_COMMANDS_H

#include "device/state.h"
#include "shell/arguments.h"

void us_shell_logcat(us_shell_call *call, us_device *device);
void us_shell_plugin(us_shell_call *call, us_device *device);
void us_shell_ps(us_shell_call *call, us_device *device);
void us_shell_sleep(us_shell_call *call, us_device *device);

/* Passes `words` on to system_server, unless the file among the `arguments` cannot be read. */
void us_shell_install(us_device *device, const char *const *words, const char *const *arguments);

#endif
