#include "cli/intent_words.h"

#include "base/suggest.h"
#include "content/am_options.h"
#include "content/intent.h"

void us_intent_words_take(us_intent_words *intent, us_arguments *arguments)
{
    const char *word = arguments->value;
    if (intent->has_operand) {
        us_cli_warn("'%s' is ignored: as with am, nothing counts after the URI, component or package", word);
        return;
    }
    US_PUSH(intent->words, word);
    intent->has_operand = intent->options_ended || word[0] != '-';
    intent->options_ended = us_streq(word, "--");
    size_t values = intent->has_operand ? 0 : us_am_value_count(word) + us_streq(word, "--user");
    for (; values && *arguments->words; values--)
        US_PUSH(intent->words, *arguments->words++);
}

static void refuse_option(const us_profile *profile, us_arguments *arguments, const char *name)
{
    if (us_am_option_named(name)) {
        us_arguments_fail(arguments, "am has no option '%s' on API %d", name, profile->api);
        return;
    }
    if (us_streq(name, "--activity-new-task")) {
        us_arguments_fail(arguments, "am has no option '%s'; write -f %#x", name, US_FLAG_ACTIVITY_NEW_TASK);
        return;
    }
    us_suggestion suggestion = {.typed = name};
    for (const us_option *option = arguments->command->options; option->name; option++)
        us_suggestion_offer(&suggestion, option->name);
    for (const us_am_option *option = us_am_options; option->name; option++)
        us_suggestion_offer(&suggestion, option->name);
    us_arguments_fail(arguments, "unknown option '%s'%s", name, us_suggestion_hint(&suggestion));
}

us_intent *us_intent_words_parse(const us_profile *profile, us_intent_words *intent, us_arguments *arguments)
{
    static const char unknown[] = "Unknown option: ";
    /* Options of `am start` that a pasted line may hold, and that do not change the intent. */
    bool given;
    const char *user;
    const us_intent_option harmless[] = {
        {"-W", &given, NULL}, {"-S", &given, NULL}, {"-D", &given, NULL}, {"--user", NULL, &user}, {0}};
    us_exception *error = NULL;
    US_PUSH(intent->words, NULL);
    us_intent *parsed = us_intent_parse_args_on(profile, intent->words.items, harmless, &error);
    if (parsed)
        return parsed;
    const char *message = us_exception_message(error);
    if (us_starts_with(message, unknown))
        refuse_option(profile, arguments, message + strlen(unknown));
    else if (intent->words.count == 1)
        us_arguments_fail(arguments, "no intent is given; try '%s'", arguments->command->example);
    else
        us_arguments_fail(arguments, "%s",
                          us_exception_is(error, US_ILLEGAL_ARGUMENT) ? message : us_exception_text(error));
    us_exception_free(error);
    return NULL;
}
