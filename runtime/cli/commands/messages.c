/* Lists the messages of ActivityThread.H. */
#include "cli/command.h"

#include "app/thread/h.h"

#include <stdio.h>

static const us_option options[] = {{"--api", "N", "only those of one level: " US_API_LIST}, {0}};

static bool is_shown(const us_profile *only, size_t index)
{
    return !only || only == us_profile_at(index);
}

static void print_entry(const us_h_entry *entry, const us_profile *only)
{
    if (only && !us_h_code_on(entry, only))
        return;
    printf("%-38s", entry->name);
    for (size_t i = 0; i < US_PROFILE_COUNT; i++) {
        const int32_t code = us_h_code_on(entry, us_profile_at(i));
        if (is_shown(only, i))
            printf(code ? " %3d" : "   -", code);
    }
    printf("  %s%s%s\n", entry->handler, entry->asynchronous ? " (asynchronous)" : "",
           us_h_is_only_logged(entry) ? " (only logged)" : "");
}

static int messages_main(us_arguments *arguments)
{
    const us_profile *only = NULL;
    while (us_arguments_next(arguments)) {
        if (arguments->option)
            only = us_arguments_profile(arguments, arguments->value);
        else
            us_arguments_fail(arguments, "unexpected argument '%s'", arguments->value);
    }
    if (arguments->failed)
        return US_EXIT_USAGE;
    printf("%-38s", "MESSAGE");
    for (size_t i = 0; i < US_PROFILE_COUNT; i++) {
        if (is_shown(only, i))
            printf(" %3d", us_profile_at(i)->api);
    }
    puts("  HANDLER");
    for (size_t i = 0; i < US_H_MESSAGE_COUNT; i++)
        print_entry(&us_h_entries[i], only);
    return US_EXIT_OK;
}

const us_command us_messages_command = {
    .name = "messages",
    .usage = "[--api N]",
    .summary = "list the messages of ActivityThread.H, with their numbers on each level",
    .example = "understudy messages --api 25",
    .options = options,
    .run = messages_main,
};
