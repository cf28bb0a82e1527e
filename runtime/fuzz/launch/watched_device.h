/* A booted device, with what the fuzzer needs to know about each command. */
#ifndef US_FUZZ_LAUNCH_WATCHED_DEVICE_H
#define US_FUZZ_LAUNCH_WATCHED_DEVICE_H

#include "device/device.h"
#include "fuzz/audit/subject.h"
#include "fuzz/launch/fault.h"

#include <signal.h>

/* Asked between the steps of long work. */
typedef bool (*us_is_over)(void *data);

/* Set the first group of fields. */
typedef struct us_watched_device {
    us_subject *subject;
    const us_names *plugins;
    double anr_timeout;
    const volatile sig_atomic_t *stop;
    us_linked_code linked;
    bool has_linked_plugin; /* of the user's */
    bool expects_sanitizer; /* the apps keep standard error, and one that ends by itself has crashed */

    /* Since the last us_watched_device_begin(): */
    us_fault fault; /* the first */
    us_sightings sightings;
    us_text output, errors;
    bool command_failed;
    us_strings entered; /* with plugins: the components whose onCreate or onNewIntent ran */

    us_exception *failure; /* of a boot; no command runs after it */
    us_device *device;
    const char *suspect;
    US_VECTOR(const us_package *) running;
} us_watched_device;

/* False after a failure, and once it is told to stop. */
bool us_watched_device_works(const us_watched_device *watched);

/* Forgets what was seen. `suspect`, a component's name, stands for the place of a fault that has no other. */
void us_watched_device_begin(us_watched_device *watched, const char *suspect);

bool us_watched_device_has_plugins(const us_watched_device *watched);

/* Unless the device is running already. False if the watched device does not work. */
bool us_watched_device_boot(us_watched_device *watched);

/* It boots first. False if the command failed or something crashed. */
bool us_watched_device_run(us_watched_device *watched, const char *line);

/* Stops every app that has run, which also makes the system forget their crashes. */
void us_watched_device_reset(us_watched_device *watched);

/* False, with the reason, if a boot has failed. The watched device can be used again. */
bool us_watched_device_shut_down(us_watched_device *watched, us_exception **error);

#endif
