/* The commands that change what an app's services may do, and where they run. */
#include "server/commands/commands.h"

#include "server/processes/background.h"
#include "server/processes/isolated.h"

static us_installed *take_package(us_shell_call *call)
{
    const char *name = us_shell_take_options(call, NULL) ? us_shell_take(call, "PACKAGE") : NULL;
    return name ? us_shell_find_package(name) : NULL;
}

void us_shell_am_make_uid_idle(us_shell_call *call)
{
    const us_installed *installed = take_package(call);
    if (installed && us_shell_take_end(call))
        us_uid_make_idle(us_uid_state_of(installed->uid));
}

/* Gives the word's place among the choices, or -1. */
static int32_t take_choice(us_shell_call *call, const char *what, const char *const *choices)
{
    const char *word = us_shell_take(call, what);
    for (int32_t i = 0; word && choices[i]; i++) {
        if (us_streq(word, choices[i]))
            return i;
    }
    if (word)
        us_shell_usage_error(call, "%s cannot be '%s'", what, word);
    return -1;
}

void us_shell_app_ops_set(us_shell_call *call)
{
    static const char *const ops[] = {"RUN_IN_BACKGROUND", "START_FOREGROUND", NULL};
    static const char *const modes[] = {"allow", "ignore", "deny", NULL};
    const us_installed *installed = take_package(call);
    const int32_t op = installed ? take_choice(call, "the operation", ops) : -1;
    const int32_t mode = op >= 0 ? take_choice(call, "the mode", modes) : -1;
    if (mode >= 0 && us_shell_take_end(call))
        us_uid_state_of(installed->uid)->ops[op] = (us_op_mode)mode;
}

void us_shell_device_idle_allow(us_shell_call *call)
{
    const char *word = us_shell_take_last(call, "the package");
    if (word && *word != '+' && *word != '-') {
        us_shell_usage_error(call, "Package must be prefixed with + or -: %s", word);
        return;
    }
    const us_installed *installed = word ? us_shell_find_package(word + 1) : NULL;
    if (!installed)
        return;
    us_uid_state_of(installed->uid)->allow_listed = *word == '+';
    us_shell_out("%s: %s\n", *word == '+' ? "Added" : "Removed", word + 1);
}

void us_shell_set_webview(us_shell_call *call)
{
    const us_installed *installed = take_package(call);
    if (!installed || !us_shell_take_end(call))
        return;
    us_webview_choose(installed->package);
    us_shell_out("Success\n");
}
