#include "base/suggest.h"
#include "base/text.h"
#include "server/commands/commands.h"

#include <errno.h>
#include <stdlib.h>

static void print_error(const char *format, va_list arguments) US_PRINTF(1, 0);

static void print_error(const char *format, va_list arguments)
{
    char *message = us_vformat(format, arguments);
    us_text line = {0};
    us_text_add_printable(&line, message);
    us_shell_err("Error: %s", us_text_string(&line));
    us_text_free(&line);
    us_free(message);
    us_shell_fail();
}

bool us_shell_error(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    print_error(format, arguments);
    va_end(arguments);
    us_shell_err("\n");
    return false;
}

bool us_shell_usage_error(const us_shell_call *call, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    print_error(format, arguments);
    va_end(arguments);
    us_shell_err(" (usage: %s%s%s)\n", call->command->name, *call->command->usage ? " " : "",
                 call->command->usage);
    return false;
}

const char *us_shell_take(us_shell_call *call, const char *what)
{
    if (*call->arguments)
        return *call->arguments++;
    us_shell_usage_error(call, "%s is missing", what);
    return NULL;
}

bool us_shell_take_end(const us_shell_call *call)
{
    return !*call->arguments || us_shell_usage_error(call, "unexpected argument '%s'", *call->arguments);
}

const char *us_shell_take_last(us_shell_call *call, const char *what)
{
    const char *word = us_shell_take(call, what);
    return word && us_shell_take_end(call) ? word : NULL;
}

static bool is_int(const char *text, int32_t *value)
{
    char *end;
    errno = 0;
    const long number = strtol(text, &end, 10);
    *value = (int32_t)number;
    return end != text && !*end && !errno && number == *value;
}

bool us_shell_parse_int(const char *text, int32_t *value)
{
    return is_int(text, value) || us_shell_error("'%s' is not a whole number", text);
}

bool us_shell_check_user(const char *user)
{
    return !user || us_streq(user, "0") || us_streq(user, "current") || us_streq(user, "cur") ||
           us_streq(user, "all") ||
           us_shell_error("there is no user '%s': the device has user 0 alone", user);
}

bool us_shell_take_option(us_shell_call *call, const us_intent_option *options)
{
    const char *name = *call->arguments++;
    if (us_streq(name, "--user")) {
        const char *user = us_shell_take(call, "the user");
        return user && us_shell_check_user(user);
    }
    while (options && options->name && !us_streq(options->name, name))
        options++;
    if (!options || !options->name)
        return us_shell_usage_error(call, "Unknown option: %s", name);
    if (options->given) {
        *options->given = true;
        return true;
    }
    *options->value = us_shell_take(call, "the option's value");
    return *options->value != NULL;
}

bool us_shell_take_options(us_shell_call *call, const us_intent_option *options)
{
    while (us_starts_with(*call->arguments, "-")) {
        if (!us_shell_take_option(call, options))
            return false;
    }
    return true;
}

us_intent *us_shell_take_intent(us_shell_call *call, const us_intent_option *options)
{
    const char *user = NULL;
    US_VECTOR(us_intent_option) all = {0};
    for (; options && options->name; options++)
        US_PUSH(all, *options);
    US_PUSH(all, (us_intent_option){"--user", NULL, &user});
    US_PUSH(all, (us_intent_option){0});
    us_exception *error = NULL;
    us_intent *intent = us_intent_parse_args(call->arguments, all.items, &error);
    US_VECTOR_FREE(all);
    if (!intent) {
        us_rethrow(error);
    } else if (!us_shell_check_user(user)) {
        us_intent_free(intent);
        return NULL;
    }
    return intent;
}

us_installed *us_shell_find_package(const char *name)
{
    us_installed *installed = us_world_find(us_system.world, name);
    if (installed)
        return installed;
    us_suggestion suggestion = {.typed = name};
    US_EACH(other, us_system.world->installed)
        us_suggestion_offer(&suggestion, (*other)->package->name);
    us_shell_error("package %s is not installed%s", name, us_suggestion_hint(&suggestion));
    return NULL;
}

us_process_record *us_shell_find_process(const char *name_or_pid)
{
    int32_t pid;
    const bool numeric = is_int(name_or_pid, &pid);
    us_suggestion suggestion = {.typed = name_or_pid};
    US_EACH(process, us_system.processes) {
        if ((*process)->thread &&
            (numeric ? (*process)->pid == pid : us_streq((*process)->name, name_or_pid)))
            return *process;
        us_suggestion_offer(&suggestion, (*process)->name);
    }
    us_shell_error("Unknown process: %s%s", name_or_pid, us_suggestion_hint(&suggestion));
    return NULL;
}
