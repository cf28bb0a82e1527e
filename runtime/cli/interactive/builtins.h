/* The commands that need no device, `help` and `exit`, in front of those that do. */
#ifndef US_CLI_INTERACTIVE_BUILTINS_H
#define US_CLI_INTERACTIVE_BUILTINS_H

#include "device/device.h"

typedef enum us_line_result { US_LINE_DONE, US_LINE_FAILED, US_LINE_EXIT } us_line_result;

us_line_result us_cli_run_line(us_device *device, const char *line);

#endif
