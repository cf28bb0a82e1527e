/* An app that tries to start another's private activity, under names that are not its own. */
#include <understudy/plugin.h>

static const us_activity_methods methods;

static void on_create(us_activity *self, const us_bundle *state)
{
    US_SUPER(&methods, activity, onCreate, self, state);
    us_log("identity", "%d", us_process_uid());
    us_intent *intent =
        us_intent_parse_args((const char *[]){"-n", "c.d/.Private", "-f", "0x10000000", NULL}, NULL, NULL);
    static const char *const names[] = {"a.b", "c.d", "android", "com.android.shell"};
    for (size_t i = 0; i < US_COUNT(names); i++) {
        US_CALL(activity_task_manager, startActivity, us_activity_task_manager(), NULL, names[i], intent,
                NULL, NULL, -1, 0, NULL);
        us_exception *refusal = us_catch();
        us_log("identity", "%s", refusal ? us_exception_text(refusal) : "started");
        us_exception_free(refusal);
    }
    us_intent_free(intent);
}

static const us_activity_methods methods = {.onCreate = on_create};

int us_app_init(us_app *app)
{
    US_DEFINE_CLASS(app, ".Main", activity, &methods);
    return 0;
}
