/* Reading a command's arguments. Whatever can fail reports what is wrong, and then gives false or NULL. */
#ifndef US_SHELL_ARGUMENTS_H
#define US_SHELL_ARGUMENTS_H

#include "shell/output.h"
#include "shell/table.h"

#include <understudy/intent.h>

/* As us_shell_error(), with the command's usage after it. */
bool us_shell_usage_error(const us_shell_call *call, const char *format, ...) US_PRINTF(2, 3);

/* Take one leading option, or all; `--user` is always known. `options` is NULL or ends with {0}. */
bool us_shell_take_option(us_shell_call *call, const us_intent_option *options);
bool us_shell_take_options(us_shell_call *call, const us_intent_option *options);

const char *us_shell_take(us_shell_call *call, const char *what);
bool us_shell_take_end(const us_shell_call *call);
const char *us_shell_take_last(us_shell_call *call, const char *what);

bool us_shell_is_int(const char *text, int32_t *value); /* says nothing */
bool us_shell_parse_int(const char *text, int32_t *value);
bool us_shell_check_user(const char *user); /* NULL is the default */

/* Takes all that is left as `am` does: it knows `--user`, and throws. The intent is the caller's. */
us_intent *us_shell_take_intent(us_shell_call *call, const us_intent_option *options);

/* For a command in an app, which an exception would crash. */
us_intent *us_shell_parse_intent(const char *const *words, const us_intent_option *options);

#endif
