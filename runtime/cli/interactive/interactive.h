/* The shell of `understudy run` on a terminal: line editing, history and completion. */
#ifndef US_CLI_INTERACTIVE_INTERACTIVE_H
#define US_CLI_INTERACTIVE_INTERACTIVE_H

#include "cli/packages.h"
#include "cli/run_output.h"

/*
 * Reads and runs lines until `exit`, the end of input, or the device stops. While it waits for a line,
 * Ctrl-C only drops what was typed; during a command the caller's signal handlers apply.
 * False if there is no line editor.
 */
bool us_interactive_shell(us_device *device, const us_profile *profile, const us_cli_packages *packages,
                          const us_run_output *output, us_exception **error);

#endif
