#include "cli/command.h"

#include "base/suggest.h"

#include <understudy/strings.h>

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>

#define DECLARE(name) extern const us_command us_##name##_command;
US_COMMANDS(DECLARE)
#define ADDRESS(name) &us_##name##_command,
const us_command *const us_commands[] = {US_COMMANDS(ADDRESS) NULL};

static void print_overview(FILE *stream)
{
    fputs("Usage: understudy COMMAND [options]\n\n"
          "Android's component launch machinery on a Linux host, with every step hookable.\n\n",
          stream);
    for (const us_command *const *command = us_commands; *command; command++)
        fprintf(stream, "  %-10s %s\n", (*command)->name, (*command)->summary);
    fputs("\n`understudy COMMAND --help` gives its options and an example.\n", stream);
}

static void print_help(const us_command *command)
{
    printf("Usage: understudy %s %s\n\n%s\n\n", command->name, command->usage, command->summary);
    for (const us_option *option = command->options; option->name; option++) {
        const char *value = option->value ? option->value : "";
        char *spelling = us_format("%s%s%s", option->name, *value && *value != '[' ? " " : "", value);
        printf("  %-26s %s\n", spelling, option->help);
        us_free(spelling);
    }
    printf("\nExample:\n  %s\n", command->example);
}

static bool asks_for_help(const char *word)
{
    return us_streq(word, "--help") || us_streq(word, "-h");
}

static int dispatch(char **words)
{
    if (!words[0]) {
        print_overview(stderr);
        return US_EXIT_USAGE;
    }
    if (us_streq(words[0], "--version")) {
        puts("understudy " US_VERSION);
        return US_EXIT_OK;
    }
    bool help = asks_for_help(words[0]) || us_streq(words[0], "help");
    if (help && !*++words) {
        print_overview(stdout);
        return US_EXIT_OK;
    }

    us_suggestion suggestion = {.typed = words[0]};
    us_suggestion_offer(&suggestion, "--version");
    us_suggestion_offer(&suggestion, "--help");
    const us_command *const *command = us_commands;
    for (; *command && !us_streq((*command)->name, words[0]); command++)
        us_suggestion_offer(&suggestion, (*command)->name);
    if (!*command)
        return us_cli_error("unknown command '%s'%s", words[0], us_suggestion_hint(&suggestion));

    for (char **word = words + 1; *word && !us_streq(*word, "--"); word++)
        help |= asks_for_help(*word) && (word == words + 1 || !(*command)->takes_intent);
    if (help) {
        print_help(*command);
        return US_EXIT_OK;
    }
    return (*command)->run(&(us_arguments){.command = *command, .words = words + 1});
}

int main(int count, char **words)
{
    /* A closed pipe is then a write error like any other, and is reported. */
    signal(SIGPIPE, SIG_IGN);
    const int status = dispatch(words + (count > 0));
    if (fflush(stdout) != 0)
        return us_cli_error("cannot write to standard output: %s", strerror(errno));
    if (ferror(stdout))
        return us_cli_error("cannot write to standard output: the pipe is closed or the disk is full");
    return status;
}
