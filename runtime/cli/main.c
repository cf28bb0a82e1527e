#include "cli/help.h"

#include "base/suggest.h"

#include <understudy/strings.h>

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define DECLARE(name) extern const us_command us_##name##_command;
US_COMMANDS(DECLARE)
#define ADDRESS(name) &us_##name##_command,
const us_command *const us_commands[] = {US_COMMANDS(ADDRESS) NULL};

static void print_version(void)
{
    puts("understudy " US_VERSION);
}

static const struct {
    const char *option;
    void (*print)(void);
} printers[] = {
    {"--version", print_version},
    {"--man-page", us_help_man_page},
    {"--bash-completion", us_help_bash_completion},
};

static bool asks_for_help(const char *word)
{
    return us_streq(word, "--help") || us_streq(word, "-h");
}

static int dispatch(char **words)
{
    if (!words[0]) {
        us_help_overview(stderr);
        return US_EXIT_USAGE;
    }
    for (size_t i = 0; i < US_COUNT(printers); i++) {
        if (us_streq(words[0], printers[i].option)) {
            printers[i].print();
            return US_EXIT_OK;
        }
    }
    bool help = asks_for_help(words[0]) || us_streq(words[0], "help");
    if (help && !*++words) {
        us_help_overview(stdout);
        return US_EXIT_OK;
    }

    us_suggestion suggestion = {.typed = words[0]};
    for (size_t i = 0; i < US_COUNT(printers); i++)
        us_suggestion_offer(&suggestion, printers[i].option);
    us_suggestion_offer(&suggestion, "--help");
    const us_command *const *command = us_commands;
    for (; *command && !us_streq((*command)->name, words[0]); command++)
        us_suggestion_offer(&suggestion, (*command)->name);
    if (!*command)
        return us_cli_error("unknown command '%s'%s", words[0], us_suggestion_hint(&suggestion));

    for (char **word = words + 1; *word && !us_streq(*word, "--"); word++)
        help |= asks_for_help(*word) && (word == words + 1 || !(*command)->takes_intent);
    if (help) {
        us_help_command(*command);
        return US_EXIT_OK;
    }
    return (*command)->run(&(us_arguments){.command = *command, .words = words + 1});
}

/* A closed stream's number would go to the next file or socket. This keeps it taken, and failing. */
static void hold_closed_streams(void)
{
    for (int descriptor = STDIN_FILENO; descriptor <= STDERR_FILENO; descriptor++) {
        if (fcntl(descriptor, F_GETFD) < 0)
            open("/dev/null", descriptor == STDIN_FILENO ? O_WRONLY : O_RDONLY);
    }
}

int main(int count, char **words)
{
    hold_closed_streams();
    /* A closed pipe is then a write error like any other, and is reported. */
    signal(SIGPIPE, SIG_IGN);
    /* Without TZ, glibc checks this file again for the date of every entry in an APK. */
    setenv("TZ", ":/etc/localtime", 0);
    const int status = dispatch(words + (count > 0));
    if (fflush(stdout) != 0)
        return us_cli_error("cannot write to standard output: %s", strerror(errno));
    if (ferror(stdout))
        return us_cli_error("cannot write to standard output: the pipe is closed or the disk is full");
    return status;
}
