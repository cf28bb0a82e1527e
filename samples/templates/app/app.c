/* A component of the manifest that has no class here gets a stand-in, which does nothing. */
#include <understudy/plugin.h>

static void on_create(us_activity *self, const us_bundle *state);

static const us_activity_methods main_activity = {.onCreate = on_create};

static void on_create(us_activity *self, const us_bundle *state)
{
    US_SUPER(&main_activity, activity, onCreate, self, state);
    us_log("MainActivity", "Hello from %s", us_process_name());
}

int us_app_init(us_app *app)
{
    US_DEFINE_CLASS(app, ".MainActivity", activity, &main_activity);
    return 0;
}
