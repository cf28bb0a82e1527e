#include "cli/interactive/builtins.h"

#include "base/suggest.h"
#include "base/text.h"
#include "cli/command.h"
#include "shell/script.h"
#include "shell/table.h"

#include <stdio.h>

enum { USAGE_WIDTH = 36 };

static bool belongs_to(const us_shell_command *command, const char *topic)
{
    const size_t length = strlen(topic);
    return us_starts_with(command->name, topic) && (!command->name[length] || command->name[length] == ' ');
}

static void print_command(const us_shell_command *command)
{
    const us_shell_command *described = command;
    while (!described->summary)
        described--;
    char *usage = us_format("%s %s", command->name, command->usage);
    if (strlen(usage) > USAGE_WIDTH)
        printf("  %s\n  %*s %s\n", usage, USAGE_WIDTH, "", described->summary);
    else
        printf("  %-*s %s\n", USAGE_WIDTH, usage, described->summary);
    us_free(usage);
}

/* The first words of all commands, each once. */
static us_strings topics(void)
{
    us_strings found = {0};
    for (const us_shell_command *command = us_shell_commands; command->name; command++) {
        char *topic = us_strndup(command->name, strcspn(command->name, " "));
        if (command->summary && !us_strings_contain(&found, topic))
            US_PUSH(found, topic);
        else
            us_free(topic);
    }
    return found;
}

static void print_overview(void)
{
    us_strings all = topics();
    US_EACH(topic, all) {
        const us_shell_command *first = NULL;
        size_t count = 0;
        for (const us_shell_command *command = us_shell_commands; command->name; command++) {
            if (belongs_to(command, *topic) && command->summary && !count++)
                first = command;
        }
        if (count == 1)
            print_command(first);
        else
            printf("  %s %-*s %zu commands; `help %s` lists them\n", *topic,
                   USAGE_WIDTH - 1 - (int)strlen(*topic), "...", count, *topic);
    }
    us_strings_free(&all);
    printf("  %-*s %s\n", USAGE_WIDTH, "help [COMMAND]", "describe the commands");
    printf("  %-*s %s\n", USAGE_WIDTH, "exit", "shut the device down");
    puts("INTENT is as for `am start`: -n PACKAGE/CLASS, -a ACTION, -d URI, -t TYPE, -c CATEGORY, --es KEY "
         "VALUE, ...\n"
         "A line may begin with `adb shell`.");
}

static bool print_topic(const char *topic)
{
    bool found = false;
    for (const us_shell_command *command = us_shell_commands; command->name; command++) {
        if (command->summary ? belongs_to(command, topic) : us_streq(command->name, topic)) {
            print_command(command);
            found = true;
        }
    }
    if (found)
        return true;
    us_strings all = topics();
    us_suggestion suggestion = {.typed = topic};
    US_EACH(known, all)
        us_suggestion_offer(&suggestion, *known);
    for (const us_shell_command *command = us_shell_commands; command->name; command++)
        us_suggestion_offer(&suggestion, command->name);
    us_cli_error("help: unknown command '%s'%s", topic, us_suggestion_hint(&suggestion));
    us_strings_free(&all);
    return false;
}

static bool print_help(char *const *words, size_t count)
{
    us_text topic = {0};
    for (size_t i = 0; i < count; i++)
        us_text_printf(&topic, "%s%s", i ? " " : "", words[i]);
    if (!count)
        print_overview();
    const bool found = !count || print_topic(us_text_string(&topic));
    us_text_free(&topic);
    return fflush(stdout) == 0 && found;
}

/* `am start --help`, but not `am start --es option --help`. */
static bool asks_for_help(const us_strings *words)
{
    size_t plain = 0;
    while (plain < words->count && words->items[plain][0] != '-')
        plain++;
    return plain + 1 == words->count && us_streq(US_LAST(*words), "--help");
}

us_line_result us_cli_run_line(us_device *device, const char *line)
{
    us_strings words = {0};
    us_script_split(line, &words, NULL);
    const char *first = words.count ? words.items[0] : NULL;
    const bool leaves = us_streq(first, "exit") || us_streq(first, "quit");
    bool done = true;
    if (us_streq(first, "help"))
        done = print_help(words.items + 1, words.count - 1);
    else if (asks_for_help(&words))
        done = print_help(words.items, words.count - 1);
    else if (!leaves)
        done = us_device_run_line(device, line);
    us_strings_free(&words);
    return leaves ? US_LINE_EXIT : done ? US_LINE_DONE : US_LINE_FAILED;
}
