/* A guest that logs all that it is given, so that `compare --log Probe` sees what a disguise changes. */
#include "probe.h"

void probe_log_intent(void *component, const char *callback, const us_intent *intent)
{
    char *text = intent ? us_intent_to_string(intent) : us_strdup("null");
    char *extras = intent && us_intent_extras(intent) ? us_bundle_to_string(us_intent_extras(intent)) : NULL;
    us_log(TAG, "%s.%s %s%s%s", us_class_name(us_object_class(component)), callback, text, extras ? " " : "",
           extras ? extras : "");
    us_free(extras);
    us_free(text);
}

void probe_log_context(us_context *context)
{
    us_log(TAG, "in %s, under %s", US_CALL(context, getPackageName, context),
           us_class_name(us_object_class(US_CALL(context, getApplicationContext, context))));
}

static const us_activity_methods methods;

static int32_t *saves_of(us_activity *self)
{
    return us_object_state(self, sizeof(int32_t));
}

static void on_create(us_activity *self, const us_bundle *state)
{
    US_SUPER(&methods, activity, onCreate, self, state);
    US_CALL(activity, setContentView, self, "probe");
    *saves_of(self) = us_bundle_get_int(state, "saves", 0);
    probe_log_intent(self, "onCreate", us_activity_intent(self));
    probe_log_context(us_context_of(self));
    us_log(TAG, "saved %d times", *saves_of(self));
    probe_try_feature(self);
}

static void on_new_intent(us_activity *self, us_intent *intent)
{
    probe_log_intent(self, "onNewIntent", intent);
    us_activity_set_intent(self, intent);
}

static void on_result(us_activity *self, int32_t request_code, int32_t result_code, const us_intent *data)
{
    us_log(TAG, "request %d gave %d", request_code, result_code);
    probe_log_intent(self, "onActivityResult", data);
}

static void on_save_state(us_activity *self, us_bundle *state)
{
    US_SUPER(&methods, activity, onSaveInstanceState, self, state);
    us_bundle_put_int(state, "saves", *saves_of(self) + 1);
}

static void on_destroy(us_activity *self)
{
    US_SUPER(&methods, activity, onDestroy, self);
    us_log(TAG, "finishing: %d, changing configurations: %d", us_activity_is_finishing(self),
           us_activity_is_changing_configurations(self));
}

static const us_activity_methods methods = {.onCreate = on_create,
                                            .onNewIntent = on_new_intent,
                                            .onActivityResult = on_result,
                                            .onSaveInstanceState = on_save_state,
                                            .onDestroy = on_destroy};

int us_app_init(us_app *app)
{
    US_DEFINE_CLASS(app, "*", activity, &methods);
    probe_define_factory(app);
    probe_define_components(app);
    return 0;
}
