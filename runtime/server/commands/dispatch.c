/* Finds a line's command, runs it, and reports what went wrong. */
#include "base/suggest.h"
#include "base/text.h"
#include "server/commands/commands.h"

/* How many words of the line the command's name begins with. */
static size_t shared_words(const char *name, const char *const *words, bool *whole)
{
    size_t count = 0;
    for (; *name && words[count]; count++) {
        const size_t length = strcspn(name, " ");
        if (strlen(words[count]) != length || strncmp(name, words[count], length) != 0)
            break;
        name += length + (name[length] == ' ');
    }
    *whole = !*name;
    return count;
}

static char *word_at(const char *name, size_t index)
{
    for (; index > 0 && *name; index--) {
        name += strcspn(name, " ");
        name += *name == ' ';
    }
    return us_strndup(name, strcspn(name, " "));
}

/* The first `known` words begin some command; the next does not, or is missing. */
static void report_unknown(const char *const *words, size_t known)
{
    us_strings choices = {0};
    for (const us_shell_command *command = us_shell_commands; command->name; command++) {
        bool whole;
        char *word =
            shared_words(command->name, words, &whole) >= known ? word_at(command->name, known) : NULL;
        if (word && *word && !us_strings_contain(&choices, word))
            US_PUSH(choices, word);
        else
            us_free(word);
    }
    if (known == 1 && us_streq(words[0], "cmd")) {
        US_INSERT(choices, 0, us_strdup("package"));
        US_INSERT(choices, 0, us_strdup("activity"));
    }
    us_text line = {0}, list = {0};
    for (size_t i = 0; i <= known && words[i]; i++)
        us_text_printf(&line, "%s%s", i ? " " : "", words[i]);
    us_suggestion suggestion = {.typed = words[known]};
    US_EACH(choice, choices) {
        us_text_printf(&list, "%s%s", list.length ? ", " : "", *choice);
        if (words[known])
            us_suggestion_offer(&suggestion, *choice);
    }
    if (!words[known])
        us_shell_error("'%s' needs one of: %s", us_text_string(&line), us_text_string(&list));
    else if (suggestion.best)
        us_shell_error("unknown command '%s'%s", us_text_string(&line), us_suggestion_hint(&suggestion));
    else
        us_shell_error("unknown command '%s'; there are: %s", us_text_string(&line), us_text_string(&list));
    us_text_free(&line);
    us_text_free(&list);
    us_strings_free(&choices);
}

static void report_exception(const us_shell_call *call, const us_exception *exception)
{
    const us_profile *profile = us_system.profile;
    if (profile->shell_names_failed_command)
        us_shell_err("\nException occurred while executing '%s':\n", call->words[call->words[1] ? 1 : 0]);
    else if (profile->shell_introduces_exceptions && us_exception_is(exception, US_SECURITY_EXCEPTION))
        us_shell_err("Security exception: %s\n\n",
                     us_exception_message(exception) ? us_exception_message(exception) : "null");
    else if (profile->shell_introduces_exceptions)
        us_shell_err("\nException occurred while executing:\n");
    us_shell_err("%s\n", us_exception_text(exception));
    for (const us_exception *cause = us_exception_cause(exception); cause; cause = us_exception_cause(cause))
        us_shell_err("Caused by: %s\n", us_exception_text(cause));
    us_shell_fail();
}

static void run(const char *const *words, const us_package *package)
{
    us_shell_call call = {.words = words, .package = package};
    size_t taken = 0, known = 0;
    bool longer_exists = false;
    for (const us_shell_command *command = us_shell_commands; command->name; command++) {
        bool whole;
        const size_t count = shared_words(command->name, words, &whole);
        known = count > known ? count : known;
        if (whole && count > taken) {
            call.command = command;
            taken = count;
        } else if (call.command && count == taken) {
            longer_exists = true;
        }
    }
    const bool mistyped_section = call.command && longer_exists && !*call.command->usage && words[taken];
    if (!call.command || mistyped_section) {
        report_unknown(words, known);
        return;
    }
    if (!call.command->run) {
        us_shell_error("'%s' is not available here", call.command->name);
        return;
    }
    call.arguments = words + taken;
    call.command->run(&call);
    us_exception *exception = us_catch();
    if (exception)
        report_exception(&call, exception);
    us_exception_free(exception);
    us_system_settle();
}

void us_shell_run(const char *const *words, const us_package *package)
{
    const bool through_cmd =
        us_streq(words[0], "cmd") && (us_streq(words[1], "activity") || us_streq(words[1], "package"));
    if (!through_cmd) {
        if (words[0])
            run(words, package);
        return;
    }
    us_names plain = {0};
    US_PUSH(plain, us_streq(words[1], "activity") ? "am" : "pm");
    for (const char *const *word = words + 2; *word; word++)
        US_PUSH(plain, *word);
    US_PUSH(plain, NULL);
    run(plain.items, package);
    US_VECTOR_FREE(plain);
}
