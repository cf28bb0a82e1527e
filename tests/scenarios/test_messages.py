"""The messages of ActivityThread.H, and the looper under them."""

from support.harness import on_levels
from support.puppet import HOME, OLD, Puppets, am, calls_in_app, crash, start, steps

# The first and the last level that has them, and the platform's names and numbers.
CODES = {
    (25, 26): """LAUNCH_ACTIVITY=100 PAUSE_ACTIVITY=101 PAUSE_ACTIVITY_FINISHING=102 STOP_ACTIVITY_SHOW=103
        STOP_ACTIVITY_HIDE=104 SHOW_WINDOW=105 HIDE_WINDOW=106 RESUME_ACTIVITY=107 SEND_RESULT=108
        DESTROY_ACTIVITY=109 NEW_INTENT=112 ACTIVITY_CONFIGURATION_CHANGED=125 RELAUNCH_ACTIVITY=126
        TRIM_MEMORY=140 CANCEL_VISIBLE_BEHIND=147 BACKGROUND_VISIBLE_BEHIND_CHANGED=148
        MULTI_WINDOW_MODE_CHANGED=152 PICTURE_IN_PICTURE_MODE_CHANGED=153""",
    (25, 28): """ENABLE_JIT=132""",
    (25, 33): """ON_NEW_ACTIVITY_OPTIONS=146""",
    (25, 35): """BIND_APPLICATION=110 EXIT_APPLICATION=111 RECEIVER=113 CREATE_SERVICE=114 SERVICE_ARGS=115
        STOP_SERVICE=116 CONFIGURATION_CHANGED=118 CLEAN_UP_CONTEXT=119 GC_WHEN_IDLE=120 BIND_SERVICE=121
        UNBIND_SERVICE=122 DUMP_SERVICE=123 LOW_MEMORY=124 PROFILER_CONTROL=127 CREATE_BACKUP_AGENT=128
        DESTROY_BACKUP_AGENT=129 SUICIDE=130 REMOVE_PROVIDER=131 DISPATCH_PACKAGE_BROADCAST=133
        SCHEDULE_CRASH=134 DUMP_HEAP=135 DUMP_ACTIVITY=136 SLEEPING=137 SET_CORE_SETTINGS=138
        UPDATE_PACKAGE_COMPATIBILITY_INFO=139 DUMP_PROVIDER=141 UNSTABLE_PROVIDER_DIED=142
        REQUEST_ASSIST_CONTEXT_EXTRAS=143 TRANSLUCENT_CONVERSION_COMPLETE=144 INSTALL_PROVIDER=145
        ENTER_ANIMATION_COMPLETE=149 START_BINDER_TRACKING=150 STOP_BINDER_TRACKING_AND_DUMP=151
        LOCAL_VOICE_INTERACTION_STARTED=154""",
    (26, 26): """ACTIVITY_MOVED_TO_DISPLAY=157""",
    (26, 35): """ATTACH_AGENT=155 APPLICATION_INFO_CHANGED=156""",
    (28, 35): """RELAUNCH_ACTIVITY=160 RUN_ISOLATED_ENTRY_POINT=158 EXECUTE_TRANSACTION=159""",
    (33, 35): """PURGE_RESOURCES=161 ATTACH_STARTUP_AGENTS=162 UPDATE_UI_TRANSLATION_STATE=163
        SET_CONTENT_CAPTURE_OPTIONS_CALLBACK=164 DUMP_GFXINFO=165 DUMP_RESOURCES=166
        INSTRUMENT_WITHOUT_RESTART=170 FINISH_INSTRUMENTATION_WITHOUT_RESTART=171""",
    (35, 35): """ON_NEW_SCENE_TRANSITION_INFO=146 TIMEOUT_SERVICE=167 PING=168 TIMEOUT_SERVICE_FOR_TYPE=172""",
}
MESSAGES = [(*pair.split("="), *span) for span, pairs in CODES.items() for pair in pairs.split()]

# Messages whose subject is not modelled: they are delivered and logged.
ONLY_LOGGED = """
    PROFILER_CONTROL CREATE_BACKUP_AGENT DESTROY_BACKUP_AGENT UPDATE_PACKAGE_COMPATIBILITY_INFO ENABLE_JIT
    REQUEST_ASSIST_CONTEXT_EXTRAS TRANSLUCENT_CONVERSION_COMPLETE ON_NEW_ACTIVITY_OPTIONS ON_NEW_SCENE_TRANSITION_INFO
    CANCEL_VISIBLE_BEHIND BACKGROUND_VISIBLE_BEHIND_CHANGED START_BINDER_TRACKING STOP_BINDER_TRACKING_AND_DUMP
    MULTI_WINDOW_MODE_CHANGED PICTURE_IN_PICTURE_MODE_CHANGED LOCAL_VOICE_INTERACTION_STARTED ATTACH_AGENT
    ACTIVITY_MOVED_TO_DISPLAY PURGE_RESOURCES ATTACH_STARTUP_AGENTS UPDATE_UI_TRANSLATION_STATE
    SET_CONTENT_CAPTURE_OPTIONS_CALLBACK DUMP_RESOURCES PING INSTRUMENT_WITHOUT_RESTART
    FINISH_INSTRUMENTATION_WITHOUT_RESTART
""".split()

OBSERVER = """
    static bool observe(us_handler_callback *self, us_message *message)
    {
        us_log("observed", "%s=%d", us_message_name(message), message->what);
        return false;
    }
    int us_plugin_init(us_plugin *plugin)
    {
        static us_handler_callback observer = {observe};
        return !us_replace_field(plugin, us_current_h(), "mCallback", &observer);
    }
"""
IN_APP = """
    static void run(us_plugin *plugin, us_application *application);
    static void say(void *text) { us_log("said", "%s", (const char *)text); }
    static void say_thrown(void)
    {
        us_exception *thrown = us_catch();
        say((void *)(thrown ? us_exception_text(thrown) : "nothing"));
        us_exception_free(thrown);
    }
    int us_plugin_init(us_plugin *plugin) { return us_on_application(plugin, run); }
"""


def codes_of(api):
    return {name: code for name, code, first, last in MESSAGES if first <= api <= last}


class MessagesOfH(Puppets):
    def observe(self, api, *commands, **options):
        return self.play(api, *commands, plugin=[self.plugin(OBSERVER)], **options)

    def assertObserved(self, api, result, names):
        codes = codes_of(api)
        self.assertInOrder(result.logs("observed"), [f"{name}={codes[name]}" for name in names.split()])

    @on_levels()
    def test_every_name_has_the_number_of_its_level(self, api):
        names = sorted({name for name, *_ in MESSAGES})
        body = "".join(f'us_log("code", "%d", us_h_code("{name}"));' for name in names)
        run = self.play(api, am("A"), plugin=[self.plugin(f"int us_plugin_init(us_plugin *plugin) {{ {body} return 0; }}")])
        self.assertEqual(dict(zip(names, run.logs("code"))), {name: codes_of(api).get(name, "-1") for name in names})

    @on_levels()
    def test_the_lifecycle_reaches_an_observer(self, api):
        run = self.observe(
            api, am("A"), "activity start --for-result 1 -n t.app/.Top", start("Top"), start("Glass"), HOME, am("A"), HOME,
            am("A"), start("A", "clear-top", "single-top"), start("Handles"), "rotate", "activity finish", "input keyevent SLEEP",
        )
        expected = "BIND_APPLICATION EXECUTE_TRANSACTION ENTER_ANIMATION_COMPLETE CLEAN_UP_CONTEXT"
        if api < 28:
            expected = """BIND_APPLICATION LAUNCH_ACTIVITY ENTER_ANIMATION_COMPLETE PAUSE_ACTIVITY STOP_ACTIVITY_HIDE NEW_INTENT
                RESUME_ACTIVITY SHOW_WINDOW HIDE_WINDOW PAUSE_ACTIVITY_FINISHING SEND_RESULT DESTROY_ACTIVITY CLEAN_UP_CONTEXT
                CONFIGURATION_CHANGED ACTIVITY_CONFIGURATION_CHANGED RELAUNCH_ACTIVITY STOP_ACTIVITY_SHOW"""
        self.assertObserved(api, run, expected + " SLEEPING" * (api in OLD))
        self.assertObserved(api, self.observe(api, am("Top"), start("Top", do="recreate")), "RELAUNCH_ACTIVITY")

    @on_levels()
    def test_memory_warnings(self, api):
        run = self.observe(
            api, am("A"), "am send-trim-memory t.app RUNNING_LOW", "am send-low-memory", "am send-trim-memory t.app HIDDEN", status=1
        )
        _, trimmed, low, _ = steps(run)
        self.assertObserved(api, run, "TRIM_MEMORY " * (api < 28) + "LOW_MEMORY")
        self.assertEqual(calls_in_app(trimmed), "Application.onTrimMemory A.onTrimMemory")
        self.assertEqual(calls_in_app(low), "Application.onLowMemory A.onLowMemory")
        self.assertIn("Unable to set a background trim level on a foreground process", run.err)

    def test_a_trim_level_can_be_sent_again_once_the_app_has_moved(self):
        trim = "am send-trim-memory t.app RUNNING_LOW"
        run = self.play(35, am("A"), trim, trim, "rotate", trim, status=1)
        self.assertEqual(run.err.count("Unable to set a higher trim level than current level"), 1)
        self.assertEqual(run.lifecycle({"onTrimMemory"}), "A.onTrimMemory A.onTrimMemory")

    @on_levels()
    def test_each_command_causes_its_message(self, api):
        causes = {
            "am gc t.app": "GC_WHEN_IDLE", "am dumpheap t.app /data/local/tmp/heap": "DUMP_HEAP",
            "dumpsys activity top": "DUMP_ACTIVITY", "settings put global key value": "SET_CORE_SETTINGS",
            "am profile stop t.app": "PROFILER_CONTROL", "pm uninstall t.other": "DISPATCH_PACKAGE_BROADCAST",
            "am update-appinfo 0 t.app": "APPLICATION_INFO_CHANGED", "dumpsys gfxinfo t.app": "DUMP_GFXINFO",
        }
        causes.update({f"am send-message t.app {name}": name for name in ONLY_LOGGED})
        causes = {command: name for command, name in causes.items() if name in codes_of(api)}
        run = self.observe(api, am("A"), *causes, other=True)
        for step, name in zip(steps(run)[1:], causes.values(), strict=True):
            self.assertObserved(api, step, name)
        self.assertRegex(run.out, r"ACTIVITY t.app/.A \w+ pid=\d+\n(.*\n)*.*mResumed=true")

    @on_levels()
    def test_the_messages_that_end_a_process(self, api):
        for command, name, ending in (
            ("am suicide t.app", "SUICIDE", "exit"), ("am crash t.app", "SCHEDULE_CRASH", "crash"), ("am exit t.app", "EXIT_APPLICATION", "crash"),
        ):
            run = self.observe(api, am("A"), command, status=int(ending == "crash"))
            self.assertObserved(api, run, name)
            self.assertEqual(run.names("process", "t.app")[:2], ["start", ending])
        self.assertIn("onTerminate", run.names("lifecycle"))
        self.assertEqual(crash(run), "java.lang.IllegalStateException: Main thread not allowed to quit.")

    def test_a_message_that_needs_a_subject_or_another_level_is_refused(self):
        for name in ("LAUNCH_ACTIVITY", "EXECUTE_TRANSACTION", "NONSENSE"):
            run = self.observe(35, am("A"), f"am send-message t.app {name}", status=1)
            self.assertIn(name, run.err)
            self.assertEqual((steps(run)[1].logs("observed"), steps(run)[1].names("process")), ([], []))

    @on_levels()
    def test_a_callback_that_returns_true_swallows_the_message(self, api):
        plugin = self.plugin(OBSERVER.replace("return false", 'return message->what == us_h_code("LOW_MEMORY")'))
        self.assertEqual(calls_in_app(self.last(api, am("A"), "am send-low-memory", plugin=[plugin])), "")


class Loopers(Puppets):
    def said(self, code, api=35, *commands):
        return self.play(api, am("A"), *commands, plugin=[self.plugin(IN_APP + code)]).logs("said")

    def test_a_barrier_holds_all_but_asynchronous_messages_and_is_not_idle(self):
        said = self.said("""
            static int32_t barrier;
            static bool idle(void *text) { say(text); return false; }
            static void lift(void *text) { say(text); us_looper_remove_sync_barrier(us_looper_current(), barrier); }
            static void begin(void *handler)
            {
                us_handler_post(handler, say, "ahead", 0);
                barrier = us_looper_post_sync_barrier(us_looper_current());
                us_looper_add_idle_handler(us_looper_current(), idle, "idle");
                us_handler_post(handler, say, "late", 900);
                us_handler_post(handler, say, "held", 0);
                us_message *message = us_message_obtain(0, "asynchronous");
                message->callback = lift;
                message->asynchronous = true;
                us_handler_send(handler, message, 500);
            }
            static void run(us_plugin *plugin, us_application *application)
            {
                static us_handler *handler;
                handler = us_handler_new(us_handler_thread_start("worker"), NULL, NULL, NULL);
                us_handler_post(handler, begin, handler, 0);
            }
        """, 35, "sleep 1")
        self.assertEqual(said, ["ahead", "asynchronous", "held", "idle", "late"])

    def test_message_logging(self):
        said = self.said("""
            static void print(const char *line, void *data) { say((void *)line); }
            static void run(us_plugin *plugin, us_application *application) { us_looper_set_message_logging(us_looper_main(), print, NULL); }
        """)
        handler = r"Handler \(android.app.ActivityThread\$H\) \{\w+\} null"
        self.assertRegex("\n".join(said), f">>>>> Dispatching to {handler}: 159\n<<<<< Finished to {handler}\n")

    @on_levels()
    def test_misuse_throws(self, api):
        said = self.said("""
            static void without_looper(void *data) { us_handler_new(NULL, NULL, NULL, NULL); say_thrown(); }
            static void run(us_plugin *plugin, us_application *application)
            {
                us_looper_prepare();
                say_thrown();
                us_looper_remove_sync_barrier(us_looper_main(), 99);
                say_thrown();
                us_thread_start("bare", without_looper, NULL);
            }
        """, api)
        thread = "Thread[bare,5,main] " * (api >= 28)
        self.assertEqual(said, [
            "java.lang.RuntimeException: Only one Looper may be created per thread",
            "java.lang.IllegalStateException: The specified message queue synchronization  barrier token has not been "
            "posted or has already been removed.",
            f"java.lang.RuntimeException: Can't create handler inside thread {thread}that has not called Looper.prepare()",
        ])

    def test_a_plugin_sees_every_handler_and_the_systems_too(self):
        plugin = self.plugin("""
            static void note(us_call *call, void *data) { us_log("handler", "%s", us_class_name(us_object_class(US_ARGUMENT(call, void *, 0)))); }
            int us_plugin_init(us_plugin *plugin) { return us_intercept(plugin, "Handler.dispatchMessage", note, 0, 0); }
        """)
        handlers = " ".join(self.play(35, am("A"), "sleep 11", plugin=[f"{plugin}@*"]).logs("handler"))
        for name in ("ActivityThread$H", "ViewRootImpl$ViewRootHandler", "ActivityManagerService$MainHandler"):
            self.assertIn(name, handlers)
