/* The commands that the host runs. */
#ifndef US_DEVICE_COMMANDS_COMMANDS_H
#define US_DEVICE_COMMANDS_COMMANDS_H

#include "device/state.h"
#include "shell/arguments.h"

void us_shell_logcat(us_shell_call *call, us_device *device);
void us_shell_plugin(us_shell_call *call, us_device *device);
void us_shell_ps(us_shell_call *call, us_device *device);
void us_shell_read_package(us_shell_call *call, us_device *device); /* for `pm install` */
void us_shell_sleep(us_shell_call *call, us_device *device);

#endif
