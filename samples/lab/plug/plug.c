/* The lab's guest says what reaches it. */
#include <understudy/plugin.h>

static void say(const void *component, const char *what)
{
    us_log("Lab", "the guest's %s %s", us_class_name(us_object_class(component)), what);
}

static const us_activity_methods activity;

static void on_create(us_activity *self, const us_bundle *state)
{
    US_SUPER(&activity, activity, onCreate, self, state);
    US_CALL(activity, setContentView, self, "com.example.ui.Badge");
}

static void on_resume(us_activity *self)
{
    US_SUPER(&activity, activity, onResume, self);
    say(self, "is on screen");
}

static void on_new_intent(us_activity *self, us_intent *intent)
{
    (void)intent;
    say(self, "gets a new intent");
}

static us_binder *on_bind(us_service *self, const us_intent *intent)
{
    say(self, "is bound");
    return us_service_table.onBind(self, intent);
}

static void on_receive(us_receiver *self, us_context *context, const us_intent *intent)
{
    (void)context, (void)intent;
    say(self, "gets the broadcast");
}

static bool on_create_provider(us_provider *self)
{
    say(self, "is ready");
    return true;
}

static const us_activity_methods activity = {
    .onCreate = on_create, .onResume = on_resume, .onNewIntent = on_new_intent};

int us_app_init(us_app *app)
{
    static const us_service_methods service = {.onBind = on_bind};
    static const us_receiver_methods receiver = {.onReceive = on_receive};
    static const us_provider_methods provider = {.onCreate = on_create_provider};
    US_DEFINE_CLASS(app, "*", activity, &activity);
    US_DEFINE_CLASS(app, "*", service, &service);
    US_DEFINE_CLASS(app, "*", receiver, &receiver);
    US_DEFINE_CLASS(app, "*", provider, &provider);
    us_app_define_class(app, "com.example.ui.Badge", NULL, NULL, 0);
    return 0;
}
