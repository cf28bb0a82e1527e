/* An ordinary app. It runs the same whether it is installed or is the guest of a plugin framework. */
#include <understudy/plugin.h>

#define TAG "Guest"

static const us_application_methods application;
static const us_activity_methods main_activity, detail_activity;

static void application_on_create(us_application *self)
{
    US_SUPER(&application, application, onCreate, self);
    us_log(TAG, "GuestApplication.onCreate");
}

typedef struct main_fields {
    int32_t visits;
} main_fields;

static main_fields *fields_of(us_activity *self)
{
    return us_object_state(self, sizeof(main_fields));
}

static void main_on_create(us_activity *self, const us_bundle *state)
{
    US_SUPER(&main_activity, activity, onCreate, self, state);
    US_CALL(activity, setContentView, self, "main");
    fields_of(self)->visits = us_bundle_get_int(state, "visits", 0);
    us_log(TAG, "Main.onCreate%s", state ? ", restored" : "");
}

static void main_on_resume(us_activity *self)
{
    US_SUPER(&main_activity, activity, onResume, self);
    us_log(TAG, "Main.onResume in the process %s, visit %d", us_process_name(), ++fields_of(self)->visits);
}

static void main_on_save_state(us_activity *self, us_bundle *state)
{
    US_SUPER(&main_activity, activity, onSaveInstanceState, self, state);
    us_bundle_put_int(state, "visits", fields_of(self)->visits);
}

static void main_on_result(us_activity *self, int32_t request_code, int32_t result_code,
                           const us_intent *data)
{
    (void)self;
    const char *answer = data ? us_intent_get_string(data, "answer") : NULL;
    us_log(TAG, "Main.onActivityResult(%d, %d): %s", request_code, result_code,
           answer ? answer : "no answer");
}

static void detail_on_create(us_activity *self, const us_bundle *state)
{
    US_SUPER(&detail_activity, activity, onCreate, self, state);
    const char *uri = us_intent_data_string(us_activity_intent(self));
    us_log(TAG, "Detail.onCreate for %s", uri ? uri : "nothing");

    us_intent *result = us_intent_new(NULL);
    us_intent_put_string(result, "answer", "seen");
    US_CALL(activity, setResult, self, US_RESULT_OK, result);
    us_intent_free(result);
}

static const us_application_methods application = {.onCreate = application_on_create};
static const us_activity_methods main_activity = {.onCreate = main_on_create,
                                                  .onResume = main_on_resume,
                                                  .onSaveInstanceState = main_on_save_state,
                                                  .onActivityResult = main_on_result};
static const us_activity_methods detail_activity = {.onCreate = detail_on_create};

int us_app_init(us_app *app)
{
    US_DEFINE_CLASS(app, ".GuestApplication", application, &application);
    US_DEFINE_CLASS(app, ".Main", activity, &main_activity);
    US_DEFINE_CLASS(app, ".Detail", activity, &detail_activity);
    return 0;
}
