/* The code that a device runs: its plugins, and the C files of its packages. */
#ifndef US_DEVICE_PLUGINS_H
#define US_DEVICE_PLUGINS_H

#include "device/device.h"
#include "os/binder/driver/driver.h"

/* A control message starts with its kind. Those from here on are for us_device_code_control(). */
enum { US_CONTROL_FIRST_OF_CODE = 16 };

/* In the shell, before the zygote is forked. It borrows the packages, and leaves nothing after a failure. */
bool us_device_code_compile(const us_device_options *options, us_exception **error);
void us_device_code_free(void);

/* Runs the plugins chosen for this process, on its main thread. `package` is NULL in system_server. */
bool us_device_code_start_plugins(const char *process_name, const char *package, us_exception **error);

/* Runs us_app_init(app) of the package's C files, if it has any, once in a process. */
bool us_device_code_init_app(const us_package *package, void *app, us_exception **error);

/* In the zygote or a running process. It reads `data` from the start, the kind included, and may throw. */
void us_device_code_control(us_parcel *data);

/* A new string: the file that a --plugin value names. NULL if it names none. */
char *us_device_plugin_path(const char *text);

#endif
