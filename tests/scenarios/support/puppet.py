"""An app for the activity manager's scenarios. An extra named after a callback tells an activity what to do there."""

import re

from support.harness import LAUNCHER, LEVELS, Result, Scenario, manifest

OLD, NEW = tuple(api for api in LEVELS if api <= 28), tuple(api for api in LEVELS if api > 28)
BACK, HOME = "input keyevent BACK", "input keyevent HOME"
CALLBACKS = {
    "onCreate", "onRestart", "onStart", "onRestoreInstanceState", "onPostCreate", "onResume", "onNewIntent",
    "onActivityResult", "onUserLeaveHint", "onPause", "onSaveInstanceState", "onStop", "onDestroy",
    "onRetainNonConfigurationInstance", "onConfigurationChanged",
}
VIEWER = (
    '<intent-filter><action android:name="t.VIEW"/>'
    '<category android:name="android.intent.category.DEFAULT"/></intent-filter>'
)


def activity(name, body="", **attributes):
    words = "".join(f' android:{key}="{value}"' for key, value in {"exported": "true", **attributes}.items())
    return f'<activity android:name=".{name}"{words}>{body}</activity>\n'


ACTIVITIES = "".join([
    activity("A", LAUNCHER),
    activity("B"),
    activity("C"),
    activity("X", taskAffinity="t.x"),
    activity("Top", launchMode="singleTop"),
    activity("Task", launchMode="singleTask"),
    activity("Alone", launchMode="singleInstance"),
    activity("Doc", documentLaunchMode="intoExisting"),
    activity("Brief", noHistory="true"),
    activity("Nomad", taskAffinity="t.x", allowTaskReparenting="true"),
    activity("Glass", theme="@android:style/Theme.Translucent"),
    activity("Dialog", theme="@android:style/Theme.Material.Dialog"),
    activity("Handles", configChanges="orientation|screenSize"),
    activity("Wide", screenOrientation="landscape"),
    activity("Remote", process=":remote"),
    activity("Private", exported="false"),
    activity("Viewer", VIEWER),
    '<activity-alias android:name=".Alias" android:targetActivity=".Top" android:exported="true"/>',
])

CODE = r"""
int strcmp(const char *left, const char *right);
static const us_activity_methods methods;
#define SUPER(method, ...) US_SUPER(&methods, activity, method, __VA_ARGS__)

static const char *extra(const us_intent *intent, const char *key)
{
    return intent ? us_bundle_get_string(us_intent_extras(intent), key) : NULL;
}

static bool is(const char *verb, const char *name)
{
    return verb && !strcmp(verb, name);
}

static us_intent *next_intent(us_activity *self)
{
    return us_intent_new_explicit(us_activity_component(self)->package, extra(us_activity_intent(self), "next"));
}

static void bloat(us_bundle *bundle)
{
    static char text[1100000];
    for (size_t i = 0; i + 1 < sizeof text; i++)
        text[i] = 'x';
    us_bundle_put_string(bundle, "bulk", text);
}

static void start_next(us_activity *self, bool bloated)
{
    us_intent *intent = next_intent(self);
    if (bloated)
        bloat(us_intent_edit_extras(intent));
    us_context_start_activity(self, intent);
    us_intent_free(intent);
}

static void obey(us_activity *self, const char *verb)
{
    if (is(verb, "throw"))
        us_throw(US_ILLEGAL_STATE, "boom");
    if (is(verb, "stall") || is(verb, "dawdle"))
        us_sleep(is(verb, "stall") ? 12000 : 100);
    if (is(verb, "start") || is(verb, "pass-on") || is(verb, "start-bloated"))
        start_next(self, is(verb, "start-bloated"));
    if (is(verb, "finish") || is(verb, "pass-on"))
        US_CALL(activity, finish, self);
    if (is(verb, "affinity"))
        US_CALL(activity, finishAffinity, self);
    if (is(verb, "back"))
        US_CALL(activity, moveTaskToBack, self, true);
    if (is(verb, "answer")) {
        us_intent *data = us_intent_new("t.ANSWER");
        US_CALL(activity, setResult, self, US_RESULT_OK, data);
        us_intent_free(data);
    }
}

#define PLAY(method, ...) \
    const char *verb = extra(us_activity_intent(self), #method); \
    if (!is(verb, "no-super")) \
        SUPER(method, __VA_ARGS__); \
    obey(self, verb)
#define PLAIN(method) static void method(us_activity *self) { PLAY(method, self); }
PLAIN(onRestart) PLAIN(onStart) PLAIN(onResume) PLAIN(onPostResume) PLAIN(onPause) PLAIN(onStop) PLAIN(onDestroy)

static void onCreate(us_activity *self, const us_bundle *state)
{
    if (state)
        us_log("puppet", "restored %s", us_bundle_get_string(state, "class"));
    if (us_activity_retained(self))
        us_log("puppet", "retained %s", (const char *)us_activity_retained(self));
    PLAY(onCreate, self, state);
}

static void onPostCreate(us_activity *self, const us_bundle *state)
{
    PLAY(onPostCreate, self, state);
}

static void onSaveInstanceState(us_activity *self, us_bundle *state)
{
    us_bundle_put_string(state, "class", us_class_name(us_object_class(self)));
    PLAY(onSaveInstanceState, self, state);
    if (is(verb, "bloat"))
        bloat(state);
}

static void *onRetainNonConfigurationInstance(us_activity *self)
{
    return "model";
}

static void onNewIntent(us_activity *self, us_intent *intent)
{
    const char *own = extra(us_activity_intent(self), "note"), *given = extra(intent, "note");
    us_log("puppet", "new intent %s, own %s", given ? given : "-", own ? own : "-");
    if (is(extra(intent, "do"), "recreate"))
        US_CALL(activity, recreate, self);
}

static void onActivityResult(us_activity *self, int32_t request, int32_t result, const us_intent *data)
{
    us_log("puppet", "%s got %d %d %s", us_class_name(us_object_class(self)), request, result,
           data ? us_intent_action(data) : "null");
    PLAY(onActivityResult, self, request, result, data);
}

#define OVERRIDE(method) .method = method
static const us_activity_methods methods = {
    OVERRIDE(onCreate), OVERRIDE(onRestart), OVERRIDE(onStart), OVERRIDE(onPostCreate), OVERRIDE(onResume),
    OVERRIDE(onPostResume), OVERRIDE(onPause), OVERRIDE(onStop), OVERRIDE(onDestroy), OVERRIDE(onSaveInstanceState),
    OVERRIDE(onRetainNonConfigurationInstance), OVERRIDE(onNewIntent), OVERRIDE(onActivityResult),
};

int us_app_init(us_app *app)
{
    US_DEFINE_CLASS(app, "*", activity, &methods);
    return 0;
}
"""


def intent(name, *flags, **extras):
    """`am` arguments for an activity of t.app, or for "other/B". Flags are as in "clear-top", or numbers."""
    package, _, name = name.rpartition("/")
    words = [f"-n t.{package or 'app'}/.{name}"]
    words += [f"-f {flag:#x}" if isinstance(flag, int) else f"--activity-{flag}" for flag in flags]
    return " ".join(words + [f"--es {key} {value}" for key, value in extras.items()])


def am(name, *flags, **extras):
    return "am start " + intent(name, *flags, **extras)


def start(name, *flags, **extras):
    return "activity start " + intent(name, *flags, **extras)


def ask(name, *flags, **extras):
    return "activity start --for-result 7 " + intent(name, *flags, **extras)


def steps(result):
    """The run cut at its commands: one Result, with events only, for each."""
    cuts = [i for i, event in enumerate(result.events) if event["kind"] == "command"]
    return [Result(result.status, "", "", result.events[a:b]) for a, b in zip(cuts, cuts[1:] + [None])]


def order(result, only=CALLBACKS):
    """'A.Pause B.Create …': the activities' callbacks, without the prefix "on"."""
    return result.lifecycle(only).replace(".on", ".")


def calls_in_app(result, only=None):
    """'Application.onCreate A.onCreate …': the callbacks in the process t.app, the application's too."""
    events = [event for event in result.of("lifecycle") if event["process"] == "t.app" and (not only or event["name"] in only)]
    return " ".join(f"{event['component'].rsplit('.', 1)[1]}.{event['name']}" for event in events)


def tasks(result):
    """What each `tasks --json` printed, as 'A B* | X': front task first, and a star on the resumed activity."""

    def short(name):
        return re.sub(r"^t\.app/|(?<=/).*\.|^t\.", "", name).replace("t.app.", "")

    return [
        " | ".join(" ".join(map(short, task)) + "*" * (i == 0 and state["resumed"] == task[-1])
                   for i, task in enumerate(state["tasks"]))
        for state in result.json_lines()
    ]


def crash(result):
    """'Class: message' of the one exception that an app died of."""
    [text] = [line for line in result.logs("AndroidRuntime") if line.startswith("FATAL EXCEPTION")]
    return text.splitlines()[2]


class Puppets(Scenario):
    EVENTS = "lifecycle"  # beside the log, processes and commands

    def boot(self, *commands, options=(), **others):
        run = super().boot(*commands, options=["--events", self.EVENTS, *options], **others)
        run.events = [event for event in run.events if event.get("reason") != "shutdown"]
        return run

    def play(self, api, *commands, target=None, other=False, **options):
        """Runs commands with t.app installed, and with `other` also t.other, which has the same activities."""
        names = ["t.app", "t.other"] if other else ["t.app"]
        apps = [self.app(name, ACTIVITIES, CODE, target=target or api) for name in names]
        return self.boot(*commands, api=api, install=apps + list(options.pop("install", ())), **options)

    def last(self, api, *commands, **options):
        """The events of the last command."""
        return steps(self.play(api, *commands, **options))[-1]

    def lone_manifest(self, package, body, **options):
        return self.write(f"{package}.xml", manifest(package, body, **options))

    def assertInOrder(self, found, expected):
        rest = iter(found)
        for wanted in expected:
            self.assertIn(wanted, rest, f"missing or out of order in {found}")

    def assertLogged(self, result, pattern):
        self.assertRegex("\n".join(result.logs()), re.compile(pattern, re.M))
