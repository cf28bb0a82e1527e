/* `sleep`, which moves the virtual clock. */
#include "device/commands/commands.h"

#include <stdlib.h>

static const double longest_sleep_seconds = 365.0 * 24 * 60 * 60;

void us_shell_sleep(us_shell_call *call, us_device *device)
{
    const char *const *arguments = call->arguments;
    static const char units[] = "smhd";
    static const double unit_seconds[] = {1, 60, 3600, 86400};
    char *end = NULL;
    double seconds = *arguments && !arguments[1] ? strtod(*arguments, &end) : -1;
    const bool has_number = end && end != *arguments;
    if (has_number && *end && strchr(units, *end))
        seconds *= unit_seconds[strchr(units, *end++) - units];
    if (has_number && !*end && seconds >= 0 && seconds <= longest_sleep_seconds)
        us_driver_sleep(device->driver, (int64_t)(seconds * 1000 + 0.5));
    else
        us_shell_error("sleep needs one number of seconds, of up to a year; usage: sleep SECONDS");
}
