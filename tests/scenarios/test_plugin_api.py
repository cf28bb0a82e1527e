"""What a plugin reads through the public headers: extras of every type, URIs, and the system's own records."""

from support.harness import LAUNCHER, Scenario

MAIN = f'<activity android:name=".Main" android:exported="true">{LAUNCHER}</activity>'


class Values(Scenario):
    def test_extras_of_every_type_cross_two_processes_unchanged(self):
        app = self.app(
            "a.b",
            MAIN + '<activity android:name=".Far" android:process=":far" android:screenOrientation="portrait"/>',
            r"""static const us_activity_methods near, far;
            static void send(us_activity *self, const us_bundle *state) {
                US_SUPER(&near, activity, onCreate, self, state);
                us_intent *intent = us_intent_new_explicit("a.b", "a.b.Far"), *inner = us_intent_new("inner");
                us_intent_set_data(intent, "x://h:8/p?q=1#f");
                us_intent_set_identifier(intent, "id");
                us_intent_add_category(intent, "c");
                us_intent_set_selector(intent, inner);
                us_bundle *values = us_bundle_new();
                us_bundle_put_byte(values, "byte", -3);
                us_bundle_put_char(values, "char", 0x20ac);
                us_bundle_put_short(values, "short", -300);
                us_bundle_put_float(values, "float", 1.5F);
                us_bundle_put_double(values, "double", 0.1);
                us_bundle_put_items(values, "longs", US_VALUE_LIST + US_VALUE_LONG, (int64_t[]){1, 1L << 40}, 2);
                us_bundle_put_intent(values, "intent", inner);
                us_bundle_put_bundle(values, "self", values);
                us_bundle_put_parcelable(values, "object", "a.b.Config", values);
                us_intent_put_bundle(intent, "values", values);
                us_intent_put_bool(intent, "bool", true);
                us_intent_put_component(intent, "name", &(us_component_name){"p", "p.C"});
                us_context_start_activity(self, intent);
            }
            static void receive(us_activity *self, const us_bundle *state) {
                US_SUPER(&far, activity, onCreate, self, state);
                const us_intent *intent = us_activity_intent(self);
                const us_uri *uri = us_intent_data(intent);
                us_log("T", "%s %d %s %s %s %s %s", us_process_name(), us_uri_port(uri), us_uri_query(uri),
                       us_uri_fragment(uri), us_intent_identifier(intent), us_intent_category_at(intent, 0),
                       us_intent_action(us_intent_selector(intent)));
                const us_bundle *all = us_intent_get_bundle(intent, "values");
                const us_bundle *values = us_bundle_get_bundle(us_bundle_get_parcelable(all, "object"), "self");
                size_t count;
                const int64_t *longs = us_bundle_get_items(values, "longs", US_VALUE_LIST + US_VALUE_LONG, &count);
                us_log("T", "%d %d %d %g %.17g %zu %ld %s %s", us_bundle_get_byte(values, "byte", 0),
                       us_bundle_get_char(values, "char", 0), us_bundle_get_short(values, "short", 0),
                       us_bundle_get_float(values, "float", 0), us_bundle_get_double(values, "double", 0), count,
                       longs[1], us_intent_action(us_bundle_get_intent(values, "intent")),
                       us_bundle_get_parcelable_class(all, "object"));
                const us_component *info = us_activity_info(self);
                us_log("T", "%d %d %s %d %d", us_intent_get_bool(intent, "bool", false),
                       us_bundle_get_bool(values, "byte", true), us_intent_get_component(intent, "name")->class_name,
                       us_component_orientation(info), us_package_target_sdk(us_component_package(info)));
            }
            static const us_activity_methods near = {.onCreate = send}, far = {.onCreate = receive};
            int us_app_init(us_app *app) {
                US_DEFINE_CLASS(app, ".Main", activity, &near);
                US_DEFINE_CLASS(app, ".Far", activity, &far);
                return 0;
            }""",
            target=30,
        )
        self.assertEqual(
            self.boot("tap a.b", install=[app]).logs("T"),
            [
                "a.b:far 8 q=1 f id c inner",
                f"-3 8364 -300 1.5 0.10000000000000001 2 {1 << 40} inner a.b.Config",
                "1 1 p.C 1 30",
            ],
        )


class SystemRecords(Scenario):
    def test_a_plugin_in_the_system_reads_its_records(self):
        plugin = self.plugin(
            """#define BEFORE(name) static void name(us_call *call, void *data)
            BEFORE(request) {
                const us_start_request *request = US_ARGUMENT(call, us_start_request *, 0);
                us_log("T", "start %s %d", us_start_request_calling_package(request), us_start_request_calling_uid(request));
            }
            BEFORE(pause) {
                const us_activity_record *record = US_ARGUMENT(call, us_activity_record *, 0);
                us_log("T", "pause %s %s %d", us_component_class(us_activity_record_component(record)),
                       us_intent_category_at(us_activity_record_intent(record), 0),
                       us_process_record_uid(us_activity_record_process(record)));
            }
            BEFORE(retrieve) {
                const us_caller *caller = US_ARGUMENT(call, us_caller *, 0);
                us_log("T", "service for %s %d", us_caller_package(caller), us_caller_uid(caller));
            }
            BEFORE(arguments) {
                const us_service_record *service = US_ARGUMENT(call, us_service_record *, 0);
                us_log("T", "arguments %s %s", us_component_class(us_service_record_component(service)),
                       us_process_record_name(us_service_record_process(service)));
            }
            BEFORE(deliver) {
                const us_broadcast_target *target = US_ARGUMENT(call, us_broadcast_target *, 0);
                const us_broadcast_record *broadcast = us_broadcast_target_record(target);
                us_log("T", "deliver %s %s %s", us_component_class(us_broadcast_target_component(target)),
                       us_intent_action(us_broadcast_record_intent(broadcast)),
                       us_caller_package(us_broadcast_record_caller(broadcast)));
            }
            int us_plugin_init(us_plugin *plugin) {
                us_intercept(plugin, "ActivityStarter.execute", request, NULL, NULL);
                us_intercept(plugin, "TaskFragment.startPausing", pause, NULL, NULL);
                us_intercept(plugin, "*.retrieveServiceLocked", retrieve, NULL, NULL);
                us_intercept(plugin, "*.sendServiceArgsLocked", arguments, NULL, NULL);
                return us_intercept(plugin, "*.processCurBroadcastLocked", deliver, NULL, NULL);
            }"""
        )
        app = self.app("a.b", MAIN + '<service android:name=".S"/><receiver android:name=".R"/>')
        result = self.boot(
            "tap a.b",
            "activity start-service -n a.b/.S",
            "activity send-broadcast -a x -n a.b/.R",
            api=33,
            install=[app],
            plugin=[f"{plugin}@system_server"],
        )
        self.assertEqual(
            result.after("tap").logs("T"),
            [
                "start com.android.launcher3 10000",
                "pause com.android.launcher3.Launcher android.intent.category.HOME 10000",
                "service for a.b 10001",
                "arguments a.b.S a.b",
                "deliver a.b.R x a.b",
            ],
        )

    def test_a_plugin_in_the_system_edits_a_querys_matches(self):
        plugin = self.plugin(
            """static void after(us_call *call, void *data) {
                const us_query *query = US_ARGUMENT(call, us_query *, 0);
                us_matches *matches = US_ARGUMENT(call, us_matches *, 2);
                if (us_matches_count(matches) < 2)
                    return;
                us_log("T", "%s %x %d %d", us_component_kind_name(us_query_kind(query)), us_query_flags(query),
                       us_query_caller_uid(query), us_filter_has_action(us_matches_filter(matches, 0), "x"));
                us_matches_remove(matches, 0);
            }
            int us_plugin_init(us_plugin *plugin) {
                return us_intercept(plugin, "*.queryIntentActivitiesInternal", NULL, after, NULL);
            }"""
        )
        tie = (
            '<activity android:name=".{}" android:exported="true"><intent-filter><action android:name="x"/>'
            '<category android:name="android.intent.category.DEFAULT"/></intent-filter></activity>'
        )
        app = self.app("a.b", tie.format("One") + tie.format("Two"))
        self.assertEqual(self.boot("am start -a x", install=[app]).lifecycle({"onResume"}), "ResolverActivity.onResume")
        result = self.boot("am start -a x", install=[app], plugin=[f"{plugin}@system_server"])
        self.assertEqual((result.logs("T"), result.lifecycle({"onResume"})), (["activity 10000 2000 1"], "Two.onResume"))
