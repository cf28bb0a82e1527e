"""Class loaders, the classes of each kind of package, AppComponentFactory, and the Application's failures."""

from support import apk
from support.harness import LAUNCHER, Scenario, manifest, on_levels

MAIN = f'<activity android:name=".Main" android:exported="true">{LAUNCHER}</activity>'


class Classes(Scenario):
    def crash(self, result):
        return result.of("exception")[-1]["message"]

    def test_a_class_that_the_dex_files_lack_is_not_found(self):
        source = manifest("a.b", '<activity android:name="a.b.Main" android:exported="true"/>', target=35)
        path = self.write("a.apk", apk.apk(source, {"classes.dex": apk.dex("a.b.Other")}))
        result = self.boot("am start -n a.b/.Main", install=[path], status=1)
        self.assertEqual(
            self.crash(result),
            "Unable to instantiate activity ComponentInfo{a.b/a.b.Main}: java.lang.ClassNotFoundException: "
            f'Didn\'t find class "a.b.Main" on path: DexPathList[[zip file "{path}"],'
            "nativeLibraryDirectories=[/system/lib64, /vendor/lib64]]",
        )

    def test_a_class_that_is_no_activity_cannot_be_cast(self):
        source = manifest("a.b", '<activity android:name="a.b.Main" android:exported="true"/>', target=35)
        path = self.write("a.apk", apk.apk(source, {"classes2.dex": apk.dex("a.b.Main"), "classes.dex": apk.dex()}))
        result = self.boot("am start -n a.b/.Main", install=[path], status=1)
        self.assertIn("ClassCastException: a.b.Main cannot be cast to android.app.Activity", self.crash(result))

    def test_the_first_dex_file_with_a_class_wins(self):
        source = manifest("a.b", '<activity android:name="a.b.Main" android:exported="true"/>', target=35)
        plain, activity = apk.dex("a.b.Main"), apk.dex("a.b.Main", superclass="android.app.Activity")
        for first, second, status in ((activity, plain, 0), (plain, activity, 1)):
            path = self.write("a.apk", apk.apk(source, {"classes2.dex": second, "classes.dex": first}))
            result = self.boot("am start -n a.b/.Main", install=[path], status=status)
            self.assertEqual("Main.onResume" in result.lifecycle(), first is activity)

    def test_the_first_entry_of_a_loaders_path_with_a_class_wins(self):
        guests = [self.app(name, '<activity android:name="g.Same"/>') for name in ("g.one", "g.two")]
        plugin = self.plugin(
            """static void run(us_plugin *plugin, us_application *application) {
                for (size_t first = 0; first < 2; first++) {
                    us_class_loader *loader = us_class_loader_new(us_app_of(us_guest_at(first)), NULL);
                    us_class_loader_append(loader, us_app_of(us_guest_at(!first)));
                    us_log("T", "%s", us_class_package_name(US_CALL(class_loader, loadClass, loader, "g.Same")));
                }
            }
            int us_plugin_init(us_plugin *plugin) { return us_on_application(plugin, run); }"""
        )
        result = self.boot("tap a.b", install=[self.app("a.b", MAIN)], guest=guests, plugin=[plugin])
        self.assertEqual(result.logs("T"), ["g.one", "g.two"])

    def test_a_framework_activity_can_be_declared(self):
        source = manifest("a.b", '<activity android:name="android.app.NativeActivity" android:exported="true"/>', 35)
        path = self.write("a.apk", apk.apk(source, {"classes.dex": apk.dex("a.b.Other")}))
        result = self.boot("am start -n a.b/android.app.NativeActivity", install=[path])
        resumed = [event["component"] for event in result.of("lifecycle") if event["name"] == "onResume"]
        self.assertEqual(resumed[-1], "a.b/android.app.NativeActivity")

    def test_a_glob_defines_and_omits_declared_classes(self):
        app = self.app(
            "a.b",
            "".join(f'<activity android:name=".{name}" android:exported="true"/>' for name in ("S1", "S2", "T")),
            """static const us_activity_methods methods;
            static void on_start(us_activity *self) {
                US_SUPER(&methods, activity, onStart, self);
                us_log("T", "%s", us_class_name(us_object_class(self)));
            }
            static const us_activity_methods methods = {.onStart = on_start};
            int us_app_init(us_app *app) {
                US_DEFINE_CLASS(app, ".S*", activity, &methods);
                us_app_omit_class(app, ".S2");
                return 0;
            }""",
        )
        result = self.boot(*(f"am start -n a.b/.{name}" for name in ("S1", "T", "S2")), install=[app], status=1)
        self.assertEqual(set(result.logs("T")), {"a.b.S1"})
        self.assertIn("T.onResume", result.lifecycle())
        self.assertIn('Didn\'t find class "a.b.S2"', self.crash(result))

    def test_loaders_ask_their_parent_first_and_keep_their_classes_apart(self):
        guest = self.app("g.h", MAIN)
        plugin = self.plugin(
            """static const us_class *load(us_class_loader *loader, const char *name) {
                const us_class *type = US_CALL(class_loader, loadClass, loader, name);
                us_exception_free(us_catch());
                return type;
            }
            static void run(us_plugin *plugin, us_application *application) {
                us_context *context = us_context_of(application);
                us_class_loader *host = US_CALL(context, getClassLoader, context);
                us_app *classes = us_app_of(us_guest_at(0));
                us_class_loader *child = us_class_loader_new(classes, host);
                us_class_loader *apart = us_class_loader_new(classes, us_get_field(host, "parent"));
                us_log("T", "%d %d %d %d", load(child, "a.b.Main") == load(host, "a.b.Main"),
                       !load(host, "g.h.Main"), !load(apart, "a.b.Main"),
                       us_class_loader_of(load(child, "g.h.Main")) == child);
                void *instance = us_class_new_instance(load(child, "g.h.Main"), "android.app.Activity");
                us_class_cast(load(apart, "g.h.Main"), instance);
                us_exception *failure = us_catch();
                us_log("T", "%s", us_exception_text(failure));
                us_exception_free(failure);
                us_release(instance);
                us_class_loader_append(host, classes);
                us_log("T", "%d", us_class_loader_of(load(host, "g.h.Main")) == host);
            }
            int us_plugin_init(us_plugin *plugin) { return us_on_application(plugin, run); }"""
        )
        result = self.boot("tap a.b", install=[self.app("a.b", MAIN)], guest=[guest], plugin=[plugin])
        self.assertEqual(
            result.logs("T"), ["1 1 1 1", "java.lang.ClassCastException: g.h.Main cannot be cast to g.h.Main", "1"]
        )

    @on_levels()
    def test_a_guests_application_needs_the_package_manager_to_know_it(self, api):
        plugin = self.plugin(
            """static void run(us_plugin *plugin, us_application *application) {
                us_loaded_apk *loaded = us_activity_thread_table.getPackageInfoNoCheck(us_guest_at(0));
                US_CALL(loaded_apk, makeApplication, loaded, NULL);
            }
            int us_plugin_init(us_plugin *plugin) { return us_on_application(plugin, run); }"""
        )
        result = self.boot(
            "tap a.b", api=api, install=[self.app("a.b", MAIN)], guest=[self.app("g.h", MAIN)], plugin=[plugin], status=1
        )
        self.assertIn("Unable to get package info for g.h; is package not installed?", self.crash(result))

    @on_levels()
    def test_the_factory_makes_components_from_28(self, api):
        app = self.app(
            "a.b",
            MAIN + '<activity android:name=".Other"/>',
            """static const us_component_factory_methods methods;
            static us_activity *make(us_component_factory *self, us_class_loader *loader, const char *name,
                                     us_intent *intent) {
                return US_SUPER(&methods, component_factory, instantiateActivity, self, loader, "a.b.Other", intent);
            }
            static const us_component_factory_methods methods = {.instantiateActivity = make};
            int us_app_init(us_app *app) { US_DEFINE_CLASS(app, ".F", component_factory, &methods); return 0; }""",
            application='android:appComponentFactory="a.b.F"',
        )
        result = self.boot("tap a.b", api=api, install=[app])
        self.assertEqual(result.lifecycle({"onResume"}), "Other.onResume" if api >= 28 else "Main.onResume")

    @on_levels()
    def test_an_instrumentation_of_the_apps_own_making_loses_the_factory(self, api):
        plugin = self.plugin(
            """static void run(us_plugin *plugin, us_application *application) {
                us_replace_field(plugin, us_current_activity_thread(), "mInstrumentation", us_instrumentation_new());
            }
            int us_plugin_init(us_plugin *plugin) { return us_on_application(plugin, run); }"""
        )
        result = self.boot("tap a.b", api=api, install=[self.app("a.b", MAIN)], plugin=[plugin])
        warning = "Uninitialized ActivityThread, likely app-created Instrumentation, disabling AppComponentFactory"
        self.assertEqual(result.logs("Instrumentation"), [warning] * (api >= 28))
        self.assertEqual(result.lifecycle({"onResume"}), "Main.onResume")

    @on_levels()
    def test_the_applications_failures_are_wrapped(self, api):
        for method, parameter, words in (
            ("attachBaseContext", ", us_context *base", "instantiate application a.b.App" + " package a.b" * (api >= 33)),
            ("onCreate", "", "create application a.b.App"),
        ):
            app = self.app(
                "a.b",
                MAIN,
                f"""static void fail(us_application *self{parameter}) {{ us_throw(US_ILLEGAL_STATE, "no"); }}
                static const us_application_methods methods = {{.{method} = fail}};
                int us_app_init(us_app *app) {{ US_DEFINE_CLASS(app, ".App", application, &methods); return 0; }}""",
                application='android:name=".App"',
            )
            result = self.boot("tap a.b", api=api, install=[app], status=1)
            self.assertEqual(self.crash(result), f"Unable to {words}: java.lang.IllegalStateException: no")
            self.assertNotIn("Main", result.lifecycle())

    @on_levels()
    def test_a_start_from_outside_an_activity_needs_a_new_task(self, api):
        for target, options in ((23, "NULL"), (25, "NULL"), (25, "us_bundle_new()"), (28, "NULL")):
            app = self.app(
                "a.b",
                MAIN,
                f"""static void on_create(us_application *self) {{
                    us_context *context = us_context_of(self);
                    US_CALL(context, startActivity, context, us_intent_new_explicit("a.b", "a.b.Main"), {options});
                    us_exception *failure = us_catch();
                    us_log("T", "%s", failure ? us_exception_message(failure) : "started");
                }}
                static const us_application_methods methods = {{.onCreate = on_create}};
                int us_app_init(us_app *app) {{ US_DEFINE_CLASS(app, ".App", application, &methods); return 0; }}""",
                application='android:name=".App"',
                target=target,
            )
            throws = options != "NULL" if api < 28 else target != 25
            refusal = (
                f"Calling startActivity() from outside of an Activity{' ' if api == 35 else '  '}context requires "
                "the FLAG_ACTIVITY_NEW_TASK flag. Is this really what you want?"
            )
            self.assertEqual(self.boot("tap a.b", api=api, install=[app]).logs("T"), [refusal if throws else "started"])
