/* The launcher: an ordinary app with one icon for each MAIN and LAUNCHER activity. */
#include "app/system_apps/system_apps.h"

#include "app/thread/activity_thread.h"
#include "base/points.h"
#include "content/intent.h"

#include <understudy/log.h>

enum { ICON_SIZE = 270, COLUMNS = 4, ROWS = 6 };

static const char manifest[] =
    "<manifest xmlns:android='http://schemas.android.com/apk/res/android' package='com.android.launcher3'>"
    "<uses-permission android:name='android.permission.QUERY_ALL_PACKAGES'/>"
    "<application><activity android:name='.Launcher' android:exported='true' android:launchMode='singleTask'"
    " android:clearTaskOnLaunch='true' android:stateNotNeeded='true' android:taskAffinity=''"
    " android:configChanges='orientation|screenSize|screenLayout|smallestScreenSize'>"
    "<intent-filter><action android:name='android.intent.action.MAIN'/>"
    "<category android:name='android.intent.category.HOME'/>"
    "<category android:name='android.intent.category.DEFAULT'/></intent-filter>"
    "</activity></application></manifest>";

static us_intent *new_icon_intent(void)
{
    us_intent *intent = us_intent_new(US_ACTION_MAIN);
    us_intent_add_category(intent, US_CATEGORY_LAUNCHER);
    return intent;
}

static bool launcher_startActivitySafely(us_activity *launcher, us_intent *intent)
{
    us_intent_add_flags(intent, US_FLAG_ACTIVITY_NEW_TASK);
    us_context_start_activity(launcher, intent);
    if (!us_exception_is(us_thrown(), US_ACTIVITY_NOT_FOUND) &&
        !us_exception_is(us_thrown(), US_SECURITY_EXCEPTION))
        return !us_thrown();
    us_exception *failure = us_catch();
    us_log_exception('E', "Launcher", "Unable to launch", failure);
    us_shell_error("App isn't installed. (%s)", us_exception_text(failure));
    us_exception_free(failure);
    return false;
}

static void place_on_grid(us_intent *intent, size_t index)
{
    const int32_t left = (int32_t)(index % COLUMNS) * ICON_SIZE,
                  top = (int32_t)(index / COLUMNS % ROWS) * ICON_SIZE;
    intent->has_source_bounds = true;
    memcpy(intent->source_bounds, (int32_t[]){left, top, left + ICON_SIZE, top + ICON_SIZE},
           sizeof intent->source_bounds);
}

static bool is_icon_of(const us_component *icon, const char *target, const us_component_name *name)
{
    return name ? us_streq(icon->package->name, name->package) && us_streq(icon->name, name->class_name)
                : us_streq(icon->package->name, target);
}

void us_launcher_tap(us_shell_call *call, us_activity *launcher)
{
    us_component_name *name = us_component_name_parse(*call->arguments);
    us_intent *intent = new_icon_intent();
    us_binder *manager = us_package_manager();
    const us_component **icons = US_CALL(package_manager, queryIntentActivities, manager, intent, NULL, 0);
    size_t index = 0;
    while (icons && icons[index] && !is_icon_of(icons[index], *call->arguments, name))
        index++;
    if (icons && icons[index]) {
        us_intent_set_class(intent, icons[index]->package->name, icons[index]->name);
        us_intent_set_flags(intent, US_FLAG_ACTIVITY_NEW_TASK | US_FLAG_ACTIVITY_RESET_TASK_IF_NEEDED);
        place_on_grid(intent, index);
        us_launcher_table.startActivitySafely(launcher, intent);
    } else if (!us_thrown()) {
        us_shell_error("%s has no icon: that takes an enabled activity with a filter for MAIN and LAUNCHER",
                       *call->arguments);
    }
    us_free((void *)icons);
    us_intent_free(intent);
    us_free(name);
}

static void stay(us_activity *self)
{
    (void)self;
}

static void define_classes(us_app *app)
{
    static const us_activity_methods methods = {.onBackPressed = stay};
    US_DEFINE_CLASS(app, ".Launcher", activity, &methods);
}

const us_system_app us_launcher_app = {"/system/priv-app/Launcher3/Launcher3.apk", manifest, define_classes};

us_launcher_methods us_launcher_table = {launcher_startActivitySafely};
US_REGISTER_TABLE(launcher, US_LAUNCHER_METHODS, "Launcher");
