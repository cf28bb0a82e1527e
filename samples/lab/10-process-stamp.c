#include "lab.h"

#define EXTRA_STAMP "PROCESS_ID_KEY"

static void stamp(us_call *call, void *data)
{
    (void)data;
    us_intent_put_int(*(us_intent **)us_call_argument_named(call, "intent"), EXTRA_STAMP, us_process_pid());
}

static void check_stamp(us_call *call, void *data)
{
    (void)data;
    us_activity *container = US_ARGUMENT(call, us_activity *, 0);
    if (us_intent_get_int(us_activity_intent(container), EXTRA_STAMP, us_process_pid()) == us_process_pid())
        return;
    us_log_at('W', "Lab", "the stamp is another process's");
    US_CALL(activity, finish, container);
    us_process_kill_self();
}

static void install(us_application *application)
{
    (void)application;
    us_intercept(lab, "Instrumentation.execStartActivity", stamp, NULL, NULL);
    us_intercept(lab, "Activity.performCreate", check_stamp, NULL, NULL);
}
