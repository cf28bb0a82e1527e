#include "shell/table.h"

#include "base/suggest.h"
#include "base/text.h"
#include "base/vector.h"
#include "shell/output.h"

const us_shell_command us_shell_commands[] = {
#define COMMAND(name, usage, summary, on_host, in_system, in_app) {name, usage, summary},
#include "shell/commands.def"
    {0},
};

static const char *word_of(const us_shell_call *call, size_t index)
{
    return index ? call->words[index] : call->program;
}

/* How many words of the line the command's name begins with. */
static size_t shared_words(const char *name, const us_shell_call *call, bool *whole)
{
    size_t count = 0;
    for (const char *word; *name && (word = word_of(call, count)); count++) {
        const size_t length = strcspn(name, " ");
        if (strlen(word) != length || strncmp(name, word, length) != 0)
            break;
        name += length + (name[length] == ' ');
    }
    *whole = !*name;
    return count;
}

static us_shell_call call_of(const char *const *words)
{
    const char *service = us_streq(words[0], "cmd") ? words[1] : NULL;
    const char *program = us_streq(service, "activity") ? "am" : us_streq(service, "package") ? "pm" : NULL;
    return (us_shell_call){
        .line = words, .program = program ? program : words[0], .words = program ? words + 1 : words};
}

bool us_shell_find(const char *const *words, us_shell_call *call)
{
    *call = call_of(words);
    const us_shell_command *found = NULL;
    size_t taken = 0, known = 0;
    bool longer_exists = false;
    for (const us_shell_command *command = us_shell_commands; command->name; command++) {
        bool whole;
        const size_t count = shared_words(command->name, call, &whole);
        known = count > known ? count : known;
        if (whole && count > taken) {
            found = command;
            taken = count;
        } else if (found && count == taken) {
            longer_exists = true;
        }
    }
    /* In `dumpsys activity servces` the last word is a mistyped name, and no argument. */
    if (found && longer_exists && !*found->usage && call->words[taken])
        found = NULL;
    call->command = found;
    call->arguments = call->words + (found ? taken : known);
    return found != NULL;
}

static char *word_at(const char *name, size_t index)
{
    for (; index > 0 && *name; index--) {
        name += strcspn(name, " ");
        name += *name == ' ';
    }
    return us_strndup(name, strcspn(name, " "));
}

void us_shell_report_unknown(const us_shell_call *call)
{
    const char *const *words = call->words;
    const size_t known = (size_t)(call->arguments - words);
    us_strings choices = {0};
    for (const us_shell_command *command = us_shell_commands; command->name; command++) {
        bool whole;
        char *word =
            shared_words(command->name, call, &whole) >= known ? word_at(command->name, known) : NULL;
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
        us_text_printf(&line, "%s%s", i ? " " : "", word_of(call, i));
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
