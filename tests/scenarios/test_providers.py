"""Content providers: installing, acquiring, permissions, types, and the death of either side."""

import re

from support.harness import on_levels
from support.performer import APP, OTHER, TAP, Performers, calls, deaths, declare, defines, do, in_activity, listens, provider, receiver, said, service, starts, uses

URI = "content://t.p/notes"
REMOTE = provider("P", "t.p", process=":remote")
KILL = "kill t.app:remote"
DENIAL = "threw java.lang.SecurityException: Permission Denial:"
ROWS = "rows process=t.other"


def java_hash(text):
    value = 0
    for character in text:
        value = value * 31 + ord(character)
    return value


class Installing(Performers):
    @on_levels()
    def test_providers_come_between_attach_and_on_create_by_init_order_and_then_by_hash(self, api):
        ties = ["Mango", "Apple", "Zucchini", "Kiwi"]
        body = "".join(provider(name, name) for name in ties) + provider("First", "a;b", initOrder=5) + provider("Last", "c", initOrder=-1)
        body += provider("Off", "off", enabled="false") + REMOTE
        start, second = self.act(api, body, TAP, do("query content://b"))
        ties.sort(key=lambda name: (java_hash("t.app") + java_hash("t.app." + name) + 2**31) % 2**32, reverse=api >= 33)
        expected = " ".join(["App.attachBaseContext", *(f"{name}.onCreate" for name in ("First", *ties, "Last")), "App.onCreate"])
        self.assertIn(expected, start.lifecycle())
        self.assertEqual(start.names("binder").count("IActivityManager.publishContentProviders"), 1)
        self.assertEqual((calls(second), second.names("binder", "t.app")), ("First.query", ["IActivityManager.finishReceiver"]))

    @on_levels()
    def test_a_provider_that_cannot_be_made_crashes_its_app(self, api):
        [step] = self.act(api, provider("Missing", "t.p"), TAP, status=1)
        self.assertCrash(step, "java.lang.RuntimeException: Unable to get provider t.app.Missing: java.lang.ClassNotFoundException: $ANY")

    @on_levels()
    def test_acquiring_starts_the_process_and_calls_run_on_its_binder_threads(self, api):
        [step] = self.act(api, REMOTE, f"content query --uri {URI} --projection process:thread:caller")
        self.assertMatch([self.whole.out], "Row: 0 process=t.app:remote, thread=Binder_$N, caller=2000")
        self.assertLog(step, "Start proc $ANY for content provider $ANY")

    def test_a_call_can_arrive_while_the_application_is_still_being_created(self):
        other = provider("P", "t.p") + '<meta-data android:name="onCreate" android:value="stall+500,say+created"/>'
        [step] = self.act(35, "", do(f"query {URI}"), other=other)
        self.assertSaid(step, ROWS, "created")

    @on_levels()
    def test_a_multiprocess_provider_is_made_in_each_process_of_its_own_app(self, api):
        own, foreign = self.act(api, provider("P", "t.p", process=":remote", multiprocess="true"), do(f"query {URI}"), do(f"query {URI}", "t.other"), other="")
        self.assertEqual(said(own) + said(foreign), ["rows process=t.app", "rows process=t.app:remote"])

    @on_levels()
    def test_a_running_process_is_told_to_install_a_late_provider(self, api):
        plugin = self.plugin("""
            static void none(us_call *call, void *data) {}
            int us_plugin_init(us_plugin *p) { return us_replace(p, "*.generateApplicationProvidersLocked", none, NULL); }""")
        _, step = self.act(api, provider("P", "t.p"), TAP, f"content query --uri {URI}", plugin=[f"{plugin}@system_server"])
        self.assertEqual((step.names("message"), calls(step)), (["INSTALL_PROVIDER"], "P.onCreate P.query"))


class Calling(Performers):
    @on_levels()
    def test_every_call_crosses_and_the_reference_is_given_back(self, api):
        verbs = ("query", "insert", "update", "delete", "call", "type", "open", "close")
        step, wait, _ = self.act(api, REMOTE, do("; ".join(f"{verb} {URI}" for verb in verbs)), "sleep 1", "dumpsys activity providers")
        self.assertSaid(step, "rows process=t.app:remote", f"row {URI}", "updated 0 where null", "count 2", "deleted where null", "count 3",
                        "answer hi", "type text/x-note", "file contents")
        self.assertEqual(step.names("binder").count("IActivityManager.getContentProvider"), 1)
        self.assertIn("REMOVE_PROVIDER", (wait if api >= 33 else step).names("message"))
        self.assertRegex(self.whole.out, r"\* ContentProviderRecord\{\w+ u0 t.app/.P\}\n.*\n.*\n    authority=t.p\n$")

    @on_levels(25, 35)
    def test_the_content_command(self, api):
        at = f"--uri {URI}"
        self.act(
            api, REMOTE, f"content query {at} --projection where:order:none --where 'a=1' --sort b",
            f"content insert {at} --bind a:s:x:y --bind b:i:2 --bind c:b:true --bind d:n: --bind e:d:0.5",
            f"content update {at} --bind a:l:1 --where w", f"content delete {at}", f"content call {at} --method m --arg a --extra n:f:1",
            f"content gettype {at}", "dumpsys activity provider t.app/.P", f"content read {at}",
        )
        self.assertMatch(self.whole.out.splitlines(), "Row: 0 where=a=1, order=b, none=NULL", "Result: Bundle[{m=a, n=1.0}]",
                         "Result: text/x-note", "PROVIDER ContentProviderRecord{$HEX u0 t.app/.P} pid=$N", "  Client:", "    nothing to dump", "contents")
        self.assertSaid(self.whole, "inserted Bundle[{a=x:y, b=2, c=true, d=null, e=0.5}]", "updated 1 where w", "deleted where null")

    @on_levels(28, 33)
    def test_from_33_a_backslash_escapes_in_a_binding(self, api):
        self.act(api, REMOTE, rf"content insert --uri {URI} --bind 'url:s:http\://a' --bind e:s:", "dumpsys activity prov")
        self.assertSaid(self.whole, "inserted Bundle[{e=, url=http://a}]" if api >= 33 else r"inserted Bundle[{e=, url=http\://a}]")
        self.assertIn("authority=t.p", self.whole.out)

    def test_a_dump_goes_to_the_one_component_that_is_named_or_to_all_that_match(self):
        body = provider("PP", "pp", initOrder=1) + provider("P", "p") + service("SS") + service("S")
        for section, name in (("provider", "P"), ("service", "S")):
            for word, wanted in ((f"t.app/.{name}", [name]), ("t.app", [name * 2, name]), ("all", [name * 2, name])):
                self.act(35, body, TAP, do("start -n t.app/.SS; start -n t.app/.S"), f"dumpsys activity {section} {word}")
                self.assertEqual(re.findall(r"t.app/.(\w+).* pid=\d+\n  Client:\n    nothing to dump\n", self.whole.out), wanted)

    def test_the_content_command_names_what_is_wrong(self):
        cases = {
            "content query": "Content provider URI not specified", f"content insert --uri {URI}": "Bindings not specified",
            f"content insert --uri {URI} --bind a": "Binding not well formed: a", f"content insert --uri {URI} --bind a:x:1": "Unsupported type",
            f"content insert --uri {URI} --bind a:i:one": "NumberFormatException", f"content call --uri {URI}": "method not specified",
            f"content delete --uri {URI} --sort a": "Unknown option: --sort", "content query --uri": "is missing",
            "content query --uri content://none": "Error while accessing provider:none\njava.lang.IllegalStateException: Could not find provider: none",
            f"content query --uri {URI}?do=throw": "provider:t.p\njava.lang.IllegalStateException: boom",
            "cmd appops set t.app CAMERA allow": "the operation cannot be 'CAMERA'", "cmd deviceidle whitelist t.app": "prefixed with + or -",
            "dumpsys activity service nope": "No services match: nope", "dumpsys activity provider nope": "No providers match: nope",
        }
        self.act(35, REMOTE, *cases, status=1)
        self.assertInOrder([wanted for wanted in cases.values() if wanted in self.whole.err], cases.values())
        self.assertEqual(deaths(self.whole), [])

    @on_levels()
    def test_an_unknown_authority(self, api):
        uri = "content://none/x"
        [step] = self.act(api, "", do("; ".join(f"{verb} {uri}" for verb in ("query", "type", "insert", "delete", "update", "call", "open"))))
        unknown = "threw java.lang.IllegalArgumentException: Unknown"
        self.assertSaid(step, "rows null", "type null", *[f"{unknown} URL {uri}"] * 2, f"{unknown} URI {uri}",
                        f"{unknown} authority none" if api >= 33 else f"{unknown} URI {uri}",
                        f"threw java.io.FileNotFoundException: No content provider: {uri}")
        self.assertLog(step, "Failed to find provider info for none")

    @on_levels(28, 33, 35)
    def test_a_provider_out_of_sight_is_unknown(self, api):
        [step] = self.act(api, "", do(f"query {URI}"), other=provider("P", "t.p"), head="<queries/>")
        self.assertSaid(step, ROWS if api == 28 else "rows null")

    @on_levels(25, 35)
    def test_a_provider_refuses_a_uri_that_is_not_its_own_and_an_activity_can_query(self, api):
        step, _, _ = self.act(api, REMOTE, do(f"acquire {URI} stable; ask-client content://else/x"), TAP, f"activity query {URI}")
        subject = "else" if api >= 33 else "of the uri content://else/x"
        self.assertSaid(step, f"threw java.lang.SecurityException: The authority {subject} does not match the one of the contentProvider: t.p")
        self.assertTrue(self.whole.out.endswith("Row: 0 process=t.app:remote\n"))


class Permissions(Performers):
    HEAD = defines("t.READ") + defines("t.WRITE") + defines("t.PATH")

    @on_levels()
    def test_acquiring_needs_one_permission_and_each_call_its_own(self, api):
        path = '<path-permission android:pathPrefix="/open" android:readPermission="t.PATH"/>'
        other = provider("Own", "own", exported="false") + provider("Key", "key", readPermission="t.NONE", writePermission="t.WRITE")
        other += provider("Half", "half", readPermission="t.READ", writePermission="t.WRITE") + provider("Path", "path", path, permission="t.WRITE")
        script = "query content://own; query content://key; query content://half; insert content://half; query content://path/open/1; query content://path/shut"
        step, _ = self.act(api, "", do(script), "content query --uri content://own", other=other, other_head=self.HEAD,
                           head=uses("t.READ", "t.PATH"), status=1)
        caller, word = f"from $PROC (pid=$N, uid={APP})", "uid" if api == 25 else "UID"
        self.assertSaid(
            step, f"{DENIAL} opening provider t.other.Own {caller} that is not exported from {word} {OTHER}",
            f"{DENIAL} opening provider t.other.Key {caller} requires t.NONE or t.WRITE", ROWS,
            f"{DENIAL} writing t.other.Half uri content://half from pid=$N, uid={APP} requires t.WRITE, or grantUriPermission()", ROWS,
            f"{DENIAL} reading t.other.Path uri content://path/shut from pid=$N, uid={APP} requires t.WRITE, or grantUriPermission()",
        )
        self.assertRegex(self.whole.err, r"opening provider t.other.Own from \(null\) \(pid=\d+, uid=2000\) that is not exported")

    @on_levels()
    def test_a_grant_opens_one_uri_until_it_is_revoked(self, api):
        other = provider("P", "t.p", exported="false", grantUriPermissions="true") + provider("Shut", "shut", exported="false")
        grant, use, _, revoked, steal = self.act(
            api, "", do(f"grant {URI} t.app 1; grant content://shut/1 t.app 1", "t.other"), do(f"query {URI}; query {URI}/2; insert {URI}"),
            do(f"revoke {URI} 1", "t.other"), do(f"query {URI}"), do(f"grant {URI} t.app 1"), other=other,
        )
        self.assertSaid(grant, "threw java.lang.SecurityException: Provider t.other/t.other.Shut does not allow granting of Uri permissions $ANY")
        ending = f"from pid=$N, uid={APP} requires the provider be exported, or grantUriPermission()"
        self.assertSaid(use, ROWS, f"{DENIAL} reading t.other.P uri {URI}/2 {ending}", f"{DENIAL} writing t.other.P uri {URI} {ending}")
        self.assertSaid(revoked, f"{DENIAL} $ANY")
        self.assertSaid(steal, f"threw java.lang.SecurityException: UID {APP} does not have permission to {URI} [user 0]")

    @on_levels(25, 35)
    def test_a_prefix_grant_covers_whole_segments(self, api):
        other = provider("P", "t.p", exported="false", grantUriPermissions="true")
        paths = ("/a", "/a/b", "/ab", "/")
        _, use = self.act(
            api, "", do(f"grant content://t.p/a t.app {0x81}", "t.other"), do("; ".join(f"query content://t.p{path}" for path in paths)),
            other=other,
        )
        self.assertSaid(use, ROWS, ROWS, f"{DENIAL} reading t.other.P uri content://t.p/ab $ANY", f"{DENIAL} $ANY")

    @on_levels(25, 35)
    def test_an_intent_grants_its_data_for_as_long_as_the_component_lives(self, api):
        other = provider("P", "t.p", exported="false", grantUriPermissions="true")
        give = f"-d {URI} --grant-read-uri-permission --grant-prefix-uri-permission"
        ask = do(f"query {URI}/7")
        _, _, during, _, after, _, serving, _, _, shell = self.act(
            api, service("S"), "tap t.other", f"activity start -n t.app/.A {give}", ask, "activity finish", ask,
            f"activity start-service -n t.app/.S {give}", ask, "am stopservice -n t.app/.S", "dumpsys activity permissions",
            f"am start -n t.app/.A {give}", other=other, status=1,
        )
        self.assertEqual([said(step) == [ROWS] for step in (during, after, serving)], [True, False, True])
        self.assertIn("(dumpsys activity permissions)\n  (nothing)", self.whole.out)
        self.assertIn(f"UID 2000 does not have permission to {URI}", self.whole.err)


class Types(Performers):
    @on_levels()
    def test_a_content_intent_matches_on_the_providers_type(self, api):
        typed = '<category android:name="android.intent.category.DEFAULT"/><data android:mimeType="text/x-note"/>'
        body = declare("activity", "Note", listens("t.VIEW", more=typed)) + declare("receiver", "M", listens("t.VIEW", more=typed))
        other = provider("P", "t.p", exported="false")
        view = f"-a t.VIEW -d {URI}"
        _, app, _, shell, broadcast, given = self.act(
            api, body, TAP, f"activity start {view}", "activity finish", f"am start {view}", do(f"send {view} -p t.app"),
            do(f"send {view} -p t.app -t text/plain"), other=other,
        )
        asked = "P.getTypeAnonymous " * (api == 35) + "P.getType"
        self.assertEqual(starts(app), ["t.other"])
        self.assertIn(f"P.onCreate {asked} Note.onCreate", calls(app))
        self.assertIn(f"{asked} Note.onCreate", calls(shell))
        self.assertEqual((calls(broadcast), calls(given)), (f"{asked} M.onReceive", ""))

    @on_levels()
    def test_an_explicit_intent_is_not_looked_up_unless_it_leaves_its_package_from_33(self, api):
        own, foreign, failing = self.act(
            api, REMOTE + receiver("M"), do(f"send -n t.app/.M -d {URI}"), do(f"send -n t.other/.M -d {URI}"), do(f"type {URI}?do=throw"),
            other=receiver("M"),
        )
        self.assertEqual(("P.getType" in calls(own), "P.getType" in calls(foreign)), (False, api >= 33))
        self.assertSaid(failing, "type null")


class Death(Performers):
    @on_levels()
    def test_a_stable_client_dies_with_the_provider(self, api):
        holds = (f"hold {URI}", f"open {URI}", f"acquire {URI} stable")
        steps = self.act(api, REMOTE, *(command for hold in holds for command in (do(hold), KILL)), do(f"insert {URI}?do=die"),
                         do(f"hold {URI}; open {URI}; close {URI}; acquire {URI} stable; release {URI}"), KILL)
        killed = ("t.app", "exit", "depends on provider t.app/.P in dying proc t.app:remote (adj 0)")
        self.assertEqual([killed in deaths(step) for step in (*steps[1:6:2], steps[6], steps[8])], [True] * 4 + [False])

    @on_levels()
    def test_an_unstable_client_is_told_and_lives(self, api):
        _, kill, stale, again = self.act(api, REMOTE, do(f"acquire {URI} unstable"), KILL, do(f"ask-client {URI}; release {URI}"), do(f"query {URI}"))
        self.assertEqual((kill.names("message"), len(deaths(kill))), (["UNSTABLE_PROVIDER_DIED"], 1))
        self.assertEqual(said(stale) + said(again), ["threw android.os.DeadObjectException", "rows process=t.app:remote"])

    @on_levels()
    def test_a_query_and_an_open_are_tried_once_more_with_a_stable_reference(self, api):
        query, _, file, _, twice = self.act(
            api, REMOTE, do(f"query {URI}?do=until%2B1010,stall%2B10,die"), "sleep 10", do(f"open {URI}?do=until%2B11020,stall%2B10,die; close {URI}"),
            "sleep 2", do(f"query {URI}?do=die"),
        )
        self.assertEqual(said(query) + said(file), ["rows process=t.app:remote", "file contents"])
        self.assertEqual([[death[0] for death in deaths(step)] for step in (query, file, twice)],
                         [["t.app:remote"], ["t.app:remote"], ["t.app:remote", "t.app:remote", "t.app"]])

    @on_levels()
    def test_a_provider_that_crashes_while_starting_leaves_nobody_waiting(self, api):
        body = provider("P", "t.p", process=":remote", scripts={"onCreate": "throw"}) + provider("Q", "t.q", process=":q", scripts={"onCreate": "die"})
        crash, exit, _ = self.act(api, body, do(f"query {URI}"), do("query content://t.q"), "dumpsys activity providers", status=1)
        self.assertEqual((starts(crash).count("t.app:remote"), starts(exit).count("t.app:q")), (2, 4))
        self.assertEqual(said(crash) + said(exit), ["rows null"] * 2)
        self.assertTrue(self.whole.out.endswith("  (nothing)\n"))

    @on_levels()
    def test_a_provider_has_ten_seconds_to_publish(self, api):
        body = "".join(provider(name, name, process=f":{name}", scripts={"onCreate": f"stall+{time}"}) for name, time in (("Fine", 9999), ("Slow", 10001)))
        self.act(api, body, "content query --uri content://Fine", "content query --uri content://Slow", status=1)
        self.assertEqual(deaths(self.whole)[0], ("t.app:Slow", "crash", "timeout publishing content providers"))
        self.assertNotIn("ANR", "".join(self.whole.logs()))

    @on_levels()
    def test_a_client_waits_twenty_seconds_from_33(self, api):
        body = provider("P", "t.p", process=":remote", scripts={"onCreate": "stall+30000"}) + receiver("M", process=":remote")
        plugin = self.plugin("""
            static void none(us_call *call, void *data) {}
            int us_plugin_init(us_plugin *p) { return us_replace(p, "*.processContentProviderPublishTimedOutLocked", none, NULL); }""")
        _, step = self.act(api, body, TAP, in_activity(f"query {URI}"), plugin=[f"{plugin}@system_server"])
        self.assertSaid(step, "rows null" if api >= 33 else "rows process=t.app:remote")
        self.assertEqual(f"Timeout waiting for provider t.app/{APP} for provider t.p" in step.logs(), api >= 33)

    @on_levels()
    def test_only_a_privileged_client_can_blame_a_provider_for_an_anr(self, api):
        system = self.performer("t.system", "", api, uses("REMOVE_TASKS"))
        blame = f"acquire {URI} unstable; lose-patience {URI}"
        refused, _, anr = self.act(api, REMOTE, do(blame), f"pm install --system {system}", do(blame, "t.system"), status=1)
        self.assertSaid(refused, f"{DENIAL} appNotRespondingViaProvider() $ANY requires android.permission.REMOVE_TASKS")
        self.assertAnr(anr, "t.app:remote", "ContentProvider not responding")
