/* A notes app with three planted faults, for `understudy fuzz --launch` to find. */
#include <understudy/plugin.h>

#include <string.h>

static const us_activity_methods main_methods, share_methods, link_methods;

/* An extra of the wrong type: it is there, but it is no string. */
static void create_main(us_activity *self, const us_bundle *state)
{
    US_SUPER(&main_methods, activity, onCreate, self, state);
    const us_intent *intent = us_activity_intent(self);
    if (us_intent_has_extra(intent, "folder"))
        us_log("Notes", "opening a folder under '%c'", *us_intent_get_string(intent, "folder"));
}

/* A missing extra: nothing makes a sender put the text in. */
static void create_share(us_activity *self, const us_bundle *state)
{
    US_SUPER(&share_methods, activity, onCreate, self, state);
    const char *text = us_intent_get_string(us_activity_intent(self), US_EXTRA_TEXT);
    us_log("Notes", "saving %zu bytes", strlen(text));
}

/* A hang on one path: it waits on the main thread for a sync that nothing has started. */
static void create_link(us_activity *self, const us_bundle *state)
{
    static volatile bool synced;
    US_SUPER(&link_methods, activity, onCreate, self, state);
    const char *path = us_uri_path(us_intent_data(us_activity_intent(self)));
    while (us_streq(path, "/notes/latest") && !synced)
        continue;
    us_log("Notes", "showing %s", path ? path : "all notes");
}

static const us_activity_methods main_methods = {.onCreate = create_main};
static const us_activity_methods share_methods = {.onCreate = create_share};
static const us_activity_methods link_methods = {.onCreate = create_link};

int us_app_init(us_app *app)
{
    US_DEFINE_CLASS(app, ".MainActivity", activity, &main_methods);
    US_DEFINE_CLASS(app, ".ShareActivity", activity, &share_methods);
    US_DEFINE_CLASS(app, ".LinkActivity", activity, &link_methods);
    return 0;
}
