#include "app/commands/commands.h"

#include "app/activity/activity.h"
#include "app/commands/components.h"
#include "app/system_apps/system_apps.h"
#include "base/text.h"
#include "os/process/process.h"

#include <errno.h>
#include <stdlib.h>

char **us_words_copy(const char *const *words)
{
    size_t count = 0, bytes = 0;
    for (; words[count]; count++)
        bytes += strlen(words[count]) + 1;
    char **copy = us_alloc((count + 1) * sizeof *copy + bytes);
    char *next = (char *)(copy + count + 1);
    for (size_t i = 0; i < count; i++) {
        copy[i] = next;
        next = stpcpy(next, words[i]) + 1;
    }
    return copy;
}

bool us_app_command_error(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *message = us_vformat(format, arguments);
    va_end(arguments);
    us_shell_err("Error: %s\n", message);
    us_shell_fail();
    us_free(message);
    return false;
}

us_intent *us_app_command_intent(const char *const *arguments, const us_intent_option *options)
{
    us_exception *error = NULL;
    us_intent *intent = us_intent_parse_args(arguments, options, &error);
    if (error)
        us_app_command_error("%s", us_exception_message(error) ? us_exception_message(error)
                                                               : us_exception_class(error));
    us_exception_free(error);
    return intent;
}

bool us_app_command_number(const char *text, int32_t *number)
{
    char *end;
    errno = 0;
    const long value = strtol(text, &end, 10);
    *number = (int32_t)value;
    return (*text && !*end && !errno && value == *number) ||
           us_app_command_error("'%s' is not a whole number of 32 bits", text);
}

static void start(us_activity *activity, const char *const *arguments)
{
    const char *code = "-1";
    int32_t request_code;
    us_intent *intent =
        us_app_command_intent(arguments, (us_intent_option[]){{"--for-result", NULL, &code}, {0}});
    if (intent && us_app_command_number(code, &request_code))
        US_CALL(activity, startActivityForResult, activity, intent, request_code, NULL);
    us_intent_free(intent);
}

/* `am` wants more than extras, which is all that most results have; an empty action stands in. */
static us_intent *parse_result_data(const char *const *arguments)
{
    US_VECTOR(const char *) words = {0};
    US_PUSH(words, "-a");
    US_PUSH(words, "");
    for (; *arguments; arguments++)
        US_PUSH(words, *arguments);
    US_PUSH(words, NULL);
    us_intent *data = us_app_command_intent(words.items, NULL);
    if (data && us_streq(us_intent_action(data), ""))
        us_intent_set_action(data, NULL);
    US_VECTOR_FREE(words);
    return data;
}

/* After `--result CODE` may come the result's data, as intent arguments. */
static void finish(us_activity *activity, const char *const *arguments)
{
    if (*arguments) {
        int32_t code;
        if (!us_streq(arguments[0], "--result") || !arguments[1]) {
            us_app_command_error("usage: activity finish [--result CODE [INTENT]]");
            return;
        }
        us_intent *data = NULL;
        if (!us_app_command_number(arguments[1], &code) ||
            (arguments[2] && !(data = parse_result_data(arguments + 2))))
            return;
        US_CALL(activity, setResult, activity, code, data);
        us_intent_free(data);
    }
    if (!us_thrown())
        US_CALL(activity, finish, activity);
}

static void recreate(us_activity *activity, const char *const *arguments)
{
    if (*arguments)
        us_app_command_error("activity recreate takes no arguments");
    else
        US_CALL(activity, recreate, activity);
}

static void print_component(const us_component *component)
{
    us_shell_out("%s\n", component ? component->flat_name : "No activity found");
}

static void ask_package_manager(us_activity *activity, const char *const *arguments, bool chooses)
{
    us_intent *intent = us_app_command_intent(arguments, NULL);
    if (!intent)
        return;
    char *type = us_context_resolve_type(us_context_of(activity), intent);
    us_binder *manager = us_package_manager();
    if (chooses) {
        print_component(
            US_CALL(package_manager, resolveIntent, manager, intent, type, US_MATCH_DEFAULT_ONLY));
    } else {
        const us_component **found =
            US_CALL(package_manager, queryIntentActivities, manager, intent, type, US_MATCH_DEFAULT_ONLY);
        print_component(found ? *found : NULL);
        for (size_t i = 1; found && *found && found[i]; i++)
            print_component(found[i]);
        us_free((void *)found);
    }
    us_free(type);
    us_intent_free(intent);
}

static void query_activities(us_activity *activity, const char *const *arguments)
{
    ask_package_manager(activity, arguments, false);
}

static void resolve_activity(us_activity *activity, const char *const *arguments)
{
    ask_package_manager(activity, arguments, true);
}

static const struct {
    const char *first, *second;
    us_app_command run;
} commands[] = {
    {"tap", NULL, us_launcher_tap},
    {"choose", NULL, us_chooser_choose},
    {"activity", "start", start},
    {"activity", "finish", finish},
    {"activity", "recreate", recreate},
    {"activity", "start-service", us_command_start_service},
    {"activity", "stop-service", us_command_stop_service},
    {"activity", "bind-service", us_command_bind_service},
    {"activity", "unbind-service", us_command_unbind_service},
    {"activity", "send-broadcast", us_command_send_broadcast},
    {"activity", "register-receiver", us_command_register_receiver},
    {"activity", "query", us_command_query},
    {"activity", "query-activities", query_activities},
    {"activity", "resolve-activity", resolve_activity},
};

typedef struct request {
    us_binder *token;
    char **words;
} request;

static void dispatch(us_activity *activity, const char *const *words)
{
    for (size_t i = 0; i < US_COUNT(commands); i++) {
        const char *second = commands[i].second;
        if (us_streq(words[0], commands[i].first) && (!second || us_streq(words[1], second))) {
            commands[i].run(activity, words + (second ? 2 : 1));
            return;
        }
    }
    us_app_command_error("an activity cannot run that command");
}

static void run(void *data)
{
    request *asked = data;
    const us_client_record *record = us_client_record_find(asked->token);
    if (record && record->activity)
        dispatch(record->activity, (const char *const *)asked->words);
    else
        us_app_command_error("the resumed activity has no instance in %s", us_process_name());
    us_binder_unref(asked->token);
    us_free((void *)asked->words);
    us_free(asked);
}

void us_app_command_post(us_binder *token, const char *const *words)
{
    request *asked = US_NEW(request);
    *asked = (request){us_binder_ref(token), us_words_copy(words)};
    us_handler_post(us_thread_state.h, run, asked, 0);
}
