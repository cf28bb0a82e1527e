/* Instrumentation: asking the system to start an activity, and turning its answer into an exception. */
#include "app/instrumentation/instrumentation.h"

#include "app/activity/activity.h"
#include "os/process/level.h"

static void add_referrer(us_activity *target, us_intent *intent)
{
    const char *referrer = target ? US_CALL(activity, onProvideReferrer, target) : NULL;
    if (!referrer)
        return;
    us_uri *uri = us_uri_parse(referrer);
    us_bundle_put_uri(us_intent_edit_extras(intent), US_EXTRA_REFERRER, uri);
    us_uri_free(uri);
}

static void check_result(int32_t code, const us_intent *intent)
{
    const char *failure = us_thrown() ? us_exception_class(us_thrown()) : NULL;
    if (us_streq(failure, US_DEAD_OBJECT) || us_streq(failure, "android.os.TransactionTooLargeException"))
        us_rethrow(us_exception_new(US_RUNTIME_EXCEPTION, us_catch(), "Failure from system"));
    else if (!failure)
        us_instrumentation_table.checkStartActivityResult(code, intent);
}

const us_activity_result *us_instrumentation_execStartActivity(us_instrumentation *self, us_context *who,
                                                               us_binder *thread, us_binder *token,
                                                               us_activity *target, us_intent *intent,
                                                               int32_t request_code, const us_bundle *options)
{
    add_referrer(target, intent);
    const us_activity_result *result = NULL;
    if (us_thrown() || us_monitors_intercept(self, intent, request_code >= 0, &result))
        return result;
    const char *package = US_CALL(context, getBasePackageName, who);
    char *type = us_thrown() ? NULL : us_context_resolve_type(who, intent);
    us_binder *manager = us_thrown() ? NULL : us_activity_task_manager();
    if (!us_thrown())
        check_result(US_CALL(activity_task_manager, startActivity, manager, thread, package, intent, type,
                             token, request_code, 0, options),
                     intent);
    us_free(type);
    return NULL;
}

const us_activity_result *us_instrumentation_execStartActivityAsCaller(us_instrumentation *self,
                                                                       us_context *who, us_binder *thread,
                                                                       us_binder *token, us_activity *target,
                                                                       us_intent *intent,
                                                                       int32_t request_code)
{
    (void)target;
    const us_activity_result *result = NULL;
    if (us_monitors_intercept(self, intent, request_code >= 0, &result))
        return result;
    char *type = us_context_resolve_type(who, intent);
    us_binder *manager = us_activity_task_manager();
    if (!us_thrown())
        check_result(US_CALL(activity_task_manager, startActivityAsCaller, manager, thread, intent, type,
                             token, request_code),
                     intent);
    us_free(type);
    return NULL;
}

void us_instrumentation_execStartActivities(us_instrumentation *self, us_context *who, us_binder *thread,
                                            us_binder *token, us_activity *target, us_intent *const *intents)
{
    (void)target;
    const us_activity_result *result = NULL;
    if (!*intents || us_monitors_intercept(self, *intents, false, &result))
        return;
    const char *package = US_CALL(context, getBasePackageName, who);
    us_binder *manager = us_activity_task_manager();
    if (!us_thrown())
        check_result(US_CALL(activity_task_manager, startActivities, manager, thread, package,
                             (const us_intent *const *)intents, token),
                     *intents);
}

static bool is_fatal(int32_t code)
{
    return code < 0 && (code >= -100 || !us_process_profile()->has_start_code_ranges);
}

static void throw_not_found(const us_intent *intent, const char *text)
{
    const us_component_name *name = intent ? us_intent_component(intent) : NULL;
    if (name)
        us_throw(US_ACTIVITY_NOT_FOUND,
                 "Unable to find explicit activity class {%s/%s}; have you declared this activity in your "
                 "AndroidManifest.xml%s?",
                 name->package, name->class_name, us_process_profile()->undeclared_activity_hint);
    else
        us_throw(US_ACTIVITY_NOT_FOUND, "No Activity found to handle %s", text);
}

static bool throw_refusal(int32_t code, const char *intent)
{
    static const struct {
        us_start_result result;
        bool names_intent;
        const char *class_name, *message;
    } refusals[] = {
        {US_START_PERMISSION_DENIED, true, US_SECURITY_EXCEPTION, "Not allowed to start activity "},
        {US_START_FORWARD_AND_REQUEST_CONFLICT, false, US_ANDROID_RUNTIME_EXCEPTION,
         "FORWARD_RESULT_FLAG used while also requesting a result"},
        {US_START_NOT_ACTIVITY, false, US_ILLEGAL_ARGUMENT, "PendingIntent is not an activity"},
        {US_START_NOT_VOICE_COMPATIBLE, true, US_SECURITY_EXCEPTION,
         "Starting under voice control not allowed for: "},
        {US_START_VOICE_NOT_ACTIVE_SESSION, false, US_ILLEGAL_STATE,
         "Session calling startVoiceActivity does not match active session"},
        {US_START_VOICE_HIDDEN_SESSION, false, US_ILLEGAL_STATE,
         "Cannot start voice activity on a hidden session"},
        {US_START_CANCELED, true, US_ANDROID_RUNTIME_EXCEPTION, "Activity could not be started for "},
        {US_START_ASSISTANT_NOT_ACTIVE_SESSION, false, US_ILLEGAL_STATE,
         "Session calling startAssistantActivity does not match active session"},
        {US_START_ASSISTANT_HIDDEN_SESSION, false, US_ILLEGAL_STATE,
         "Cannot start assistant activity on a hidden session"},
    };
    const size_t count = US_COUNT(refusals) - (us_process_profile()->has_assistant_start_codes ? 0 : 2);
    for (size_t i = 0; i < count; i++) {
        if (code == us_start_code(refusals[i].result)) {
            us_throw(refusals[i].class_name, "%s%s", refusals[i].message,
                     refusals[i].names_intent ? intent : "");
            return true;
        }
    }
    return false;
}

void us_instrumentation_checkStartActivityResult(int32_t result, const us_intent *intent)
{
    if (!is_fatal(result))
        return;
    char *text = intent ? us_intent_to_string(intent) : us_strdup("null");
    if (result == us_start_code(US_START_INTENT_NOT_RESOLVED) ||
        result == us_start_code(US_START_CLASS_NOT_FOUND))
        throw_not_found(intent, text);
    else if (!throw_refusal(result, text))
        us_throw(US_ANDROID_RUNTIME_EXCEPTION, "Unknown error code %d when starting %s", result, text);
    us_free(text);
}
