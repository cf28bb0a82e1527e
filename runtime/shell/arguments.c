#include "shell/arguments.h"

#include "base/text.h"
#include "base/vector.h"

#include <errno.h>
#include <stdlib.h>

bool us_shell_usage_error(const us_shell_call *call, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *message = us_vformat(format, arguments);
    va_end(arguments);
    const us_shell_command *command = call->command;
    us_shell_error("%s (usage: %s%s%s)", message, command->name, *command->usage ? " " : "", command->usage);
    us_free(message);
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

bool us_shell_is_int(const char *text, int32_t *value)
{
    char *end;
    errno = 0;
    const long number = strtol(text, &end, 10);
    *value = (int32_t)number;
    return end != text && !*end && !errno && number == *value;
}

bool us_shell_parse_int(const char *text, int32_t *value)
{
    return us_shell_is_int(text, value) || us_shell_error("'%s' is not a whole number of 32 bits", text);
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

us_intent *us_shell_parse_intent(const char *const *words, const us_intent_option *options)
{
    us_exception *error = NULL;
    us_intent *intent = us_intent_parse_args(words, options, &error);
    if (error)
        us_shell_error("%s",
                       us_exception_message(error) ? us_exception_message(error) : us_exception_class(error));
    us_exception_free(error);
    return intent;
}
