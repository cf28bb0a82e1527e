/* Brings a command from a binder thread to the main one, and runs it there. */
#include "app/commands/commands.h"

#include "app/system_apps/system_apps.h"
#include "app/thread/activity_thread.h"
#include "base/words.h"
#include "os/process/process.h"

static void (*const handlers[])(us_shell_call *call, us_activity *activity) = {
#define COMMAND(name, usage, summary, on_host, in_system, in_app) in_app,
#include "shell/commands.def"
};

typedef struct request {
    us_binder *token;
    char **words;
} request;

static void run_as_activity(us_activity *activity, const char *const *words)
{
    us_shell_call call;
    if (us_shell_find(words, &call) && handlers[call.command - us_shell_commands])
        handlers[call.command - us_shell_commands](&call, activity);
    else
        us_shell_error("an activity cannot run that command");
}

static void run_request(void *data)
{
    request *asked = data;
    const us_client_record *record = us_client_record_find(asked->token);
    if (record && record->activity)
        run_as_activity(record->activity, (const char *const *)asked->words);
    else
        us_shell_error("the resumed activity has no instance in %s", us_process_name());
    us_binder_unref(asked->token);
    us_free((void *)asked->words);
    us_free(asked);
}

void us_shell_post_to_activity(us_binder *token, const char *const *words)
{
    request *asked = US_NEW(request);
    *asked = (request){us_binder_ref(token), us_words_copy(words)};
    us_handler_post(us_thread_state.h, run_request, asked, 0);
}
