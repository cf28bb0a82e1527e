/* The syntax of a script's lines: POSIX quoting and comments, with no expansion. */
#ifndef US_SHELL_SCRIPT_H
#define US_SHELL_SCRIPT_H

#include "base/vector.h"

#include <understudy/exception.h>

#define US_MAX_SCRIPT_LINE ((size_t)4 << 20)

/*
 * Replaces `words` with those of one command; a blank line or a failure leaves none. What follows
 * `adb shell` is unquoted twice, as adb joins its arguments for the device's shell to split again.
 */
bool us_script_split(const char *line, us_strings *words, us_exception **error);

/* Whether a final backslash joins the next line on. `*quote` starts as 0, and carries an open one over. */
bool us_script_continues(const char *line, char *quote);

#endif
