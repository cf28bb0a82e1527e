/* The lab's host says when one of its own screens shows: a stub's never should. */
#include <understudy/plugin.h>

static const us_activity_methods methods;

static void on_create(us_activity *self, const us_bundle *state)
{
    US_SUPER(&methods, activity, onCreate, self, state);
    US_CALL(activity, setContentView, self, "com.example.ui.Badge");
}

static void on_resume(us_activity *self)
{
    US_SUPER(&methods, activity, onResume, self);
    us_log("Lab", "the host's %s is on screen", us_class_name(us_object_class(self)));
}

static const us_activity_methods methods = {.onCreate = on_create, .onResume = on_resume};

int us_app_init(us_app *app)
{
    US_DEFINE_CLASS(app, "*", activity, &methods);
    us_app_define_class(app, "com.example.ui.Badge", NULL, NULL, 0);
    us_app_omit_class(app, ".stub.Classless");
    us_app_omit_class(app, "com.example.plug.*");
    return 0;
}
