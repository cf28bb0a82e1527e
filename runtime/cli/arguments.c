#include "cli/command.h"

#include "base/suggest.h"
#include "base/text.h"

#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

void us_arguments_fail(us_arguments *arguments, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    char *message = us_vformat(format, values);
    va_end(values);
    if (!arguments->failed)
        us_cli_error("%s: %s", arguments->command->name, message);
    us_free(message);
    arguments->failed = true;
}

static void take_value(us_arguments *arguments, const us_option *option, const char *attached)
{
    arguments->option = option->name;
    arguments->value = attached;
    if (!option->value && attached)
        us_arguments_fail(arguments, "%s takes no value", option->name);
    if (!option->value || attached || option->value[0] == '[')
        return;
    if (*arguments->words)
        arguments->value = *arguments->words++;
    else
        us_arguments_fail(arguments, "%s needs a value: %s", option->name, option->value);
}

static void read_option(us_arguments *arguments, const char *word)
{
    const char *equals = word[1] == '-' ? strchr(word, '=') : NULL;
    char *name = equals ? us_strndup(word, (size_t)(equals - word)) : us_strdup(word);
    us_suggestion suggestion = {.typed = name};
    const us_option *option = arguments->command->options;
    for (; option->name && !us_streq(option->name, name); option++)
        us_suggestion_offer(&suggestion, option->name);
    if (option->name)
        take_value(arguments, option, equals ? equals + 1 : NULL);
    else if (!arguments->command->takes_intent)
        us_arguments_fail(arguments, "unknown option '%s'%s", name, us_suggestion_hint(&suggestion));
    us_free(name);
}

bool us_arguments_next(us_arguments *arguments)
{
    if (arguments->failed || !*arguments->words)
        return false;
    const char *word = *arguments->words++;
    arguments->option = NULL;
    arguments->value = word;
    if (arguments->only_operands || word[0] != '-' || !word[1])
        return true;
    if (us_streq(word, "--")) {
        arguments->only_operands = true;
        return arguments->command->takes_intent || us_arguments_next(arguments);
    }
    read_option(arguments, word);
    return !arguments->failed;
}

bool us_arguments_at(const us_arguments *arguments, const char *option)
{
    return us_streq(arguments->option, option);
}

static bool parse_count(const char *text, uint64_t *count)
{
    char *end;
    errno = 0;
    *count = strtoull(text, &end, 10);
    return isdigit((unsigned char)text[0]) && !*end && !errno;
}

const us_profile *us_arguments_profile(us_arguments *arguments, const char *level)
{
    uint64_t api;
    const us_profile *profile =
        parse_count(level, &api) && api <= INT32_MAX ? us_profile_find((int32_t)api) : NULL;
    if (!profile)
        us_arguments_fail(arguments, "API level '%s' is not offered; choose one of " US_API_LIST, level);
    return profile;
}

void us_arguments_profiles(us_arguments *arguments, us_profiles *profiles)
{
    char *copy = us_strdup(arguments->value);
    for (char *rest = copy; rest && !arguments->failed;) {
        const us_profile *profile = us_arguments_profile(arguments, strsep(&rest, ","));
        bool listed = false;
        US_EACH(known, *profiles)
            listed |= *known == profile;
        if (!listed)
            US_PUSH(*profiles, profile);
    }
    us_free(copy);
}

uint64_t us_arguments_count(us_arguments *arguments, uint64_t least, uint64_t most)
{
    uint64_t count;
    if (parse_count(arguments->value, &count) && count >= least && count <= most)
        return count;
    us_arguments_fail(arguments, "%s needs a whole number from %" PRIu64 " to %" PRIu64 ", not '%s'",
                      arguments->option, least, most, arguments->value);
    return least;
}

double us_arguments_seconds(us_arguments *arguments)
{
    char *end;
    const double seconds = strtod(arguments->value, &end);
    if (end != arguments->value && !*end && seconds >= 0 && seconds <= 1e9)
        return seconds;
    us_arguments_fail(arguments, "%s needs a number of seconds, not '%s'", arguments->option,
                      arguments->value);
    return 0;
}
