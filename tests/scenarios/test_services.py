"""Starting, stopping and binding services, and what their failures look like."""

from support.harness import on_levels
from support.performer import APP, OTHER, TAP, Performers, calls, deaths, defines, do, in_activity, listens, said, service, starts, uses

S, R = "-n t.app/.S", "-n t.app/.R"
BODY = service("S") + service("R", process=":remote")
BOOM = "java.lang.IllegalStateException: boom"


class Starting(Performers):
    @on_levels()
    def test_a_service_waits_for_its_process_and_then_gets_create_bind_and_starts_in_that_order(self, api):
        _, cold, warm, stop, again, _ = self.act(
            api, BODY, TAP, do(f"start {R} -a one; bind {R}; start {R} -a two"), do(f"start {R} -a three"),
            do(f"unbind; stop {R}; stop {R}"), do(f"start {R}"), "dumpsys activity services",
        )
        messages = [name for name in cold.names("message", "t.app:remote") if "SERVICE" in name or "APPLICATION" in name]
        self.assertEqual(messages, ["BIND_APPLICATION", "CREATE_SERVICE", "BIND_SERVICE", "SERVICE_ARGS", "SERVICE_ARGS"])
        self.assertIn("R.attachBaseContext R.onCreate R.onBind R.onStartCommand", cold.lifecycle())
        reports = [name.split(".")[1] for name in cold.names("binder", "t.app:remote") if "ervice" in name.split(".")[1]]
        self.assertEqual(reports[-4:], ["serviceDoneExecuting", "publishService"] + ["serviceDoneExecuting"] * 2)
        self.assertEqual([line for line in said(cold) + said(warm) if line.startswith("R ")],
                         ["R start 1 flags 0 one", "R start 2 flags 0 two", "R start 3 flags 0 three"])
        self.assertEqual(said(cold)[0], "started t.app/.R")
        self.assertEqual((said(stop), calls(stop)), (["stop 1", "stop 0"], "R.onUnbind R.onDestroy"))
        self.assertIn("R start 1 flags 0 null", said(again))
        self.assertIn("startRequested=true stopIfKilled=false callStart=true lastStartId=1", self.whole.out)

    @on_levels(25, 35)
    def test_a_service_stopped_while_pending_still_runs_once(self, api):
        _, step = self.act(api, BODY, TAP, do(f"start {R}; stop {R}"))
        self.assertEqual(calls(step), "R.onCreate R.onStartCommand R.onDestroy")

    @on_levels()
    def test_stop_self_acts_only_on_the_latest_id(self, api):
        _, stale, latest, plain = self.act(
            api, BODY, TAP, do(f"start {S} --es onStartCommand stop-self+1; start {S}"),
            do(f"start {S} --es onStartCommand stop-self+3"), do(f"start {S} --es onStartCommand stop-self+-1; start {S}"),
        )
        self.assertEqual([said(step)[-2:] for step in (stale, latest)],
                         [["stop-self 0", "S start 2 flags 0 null"], ["S start 3 flags 0 null", "stop-self 1"]])
        self.assertEqual(["S.onDestroy" in calls(step) for step in (stale, latest, plain)], [False, True, True])

    @on_levels()
    def test_an_implicit_intent_is_refused_in_the_caller(self, api):
        _, step = self.act(api, service("S", listens("t.GO")), TAP, do("start -a t.GO; stop -a t.GO; bind -a t.GO"))
        self.assertSaid(step, *["threw java.lang.IllegalArgumentException: Service Intent must be explicit: Intent { act=t.GO }"] * 3)
        self.assertNotIn("IActivityManager.startService", step.names("binder"))

    @on_levels()
    def test_an_old_app_may_be_implicit_and_the_first_match_wins(self, api):
        body = service("Low", listens("t.GO")) + service("High", listens("t.GO", 5))
        [step] = self.act(api, body, do("start -a t.GO"), target=20)
        self.assertLog(step, "Implicit intents with startService are not safe: Intent { act=t.GO }")
        self.assertEqual(calls(step), "High.onCreate High.onStartCommand")

    @on_levels()
    def test_an_unknown_or_disabled_service_gives_null_and_false(self, api):
        _, step, _ = self.act(
            api, service("S", enabled="false"), TAP, do(f"start {S}; start -n t.app/.X; stop {S}; bind {S}"),
            f"am startservice {S}", status=1,
        )
        self.assertSaid(step, "started null", "started null", "stop 0", "bind 0")
        self.assertLog(step, "Unable to start service Intent { cmp=t.app/.S } U=0: not found")
        self.assertEqual(self.whole.err, "Error: Not found; no service started.\n")

    @on_levels(28, 33, 35)
    def test_a_package_out_of_sight_is_not_found_until_it_has_made_contact(self, api):
        before, _, after = self.act(
            api, service("S"), do("bind -n t.other/.S"), do(f"bind {S}", "t.other"), do("bind -n t.other/.S"),
            other=service("S"), head="<queries/>",
        )
        self.assertEqual((said(before)[0], said(after)[0]), ("bind 1" if api == 28 else "bind 0", "bind 1"))

    @on_levels()
    def test_a_service_out_of_reach_is_a_security_exception(self, api):
        other = service("Own", exported="false") + service("Key", permission="t.KEY") + service("Open", permission="t.HELD")
        own, key = "-n t.other/.Own", "-n t.other/.Key"
        step, *_ = self.act(
            api, "", do(f"start {own}; start {key}; bind {own}; stop {key}; bind -n t.other/.Open"), f"am startservice {own}",
            other=other, other_head=defines("t.KEY") + defines("t.HELD"), head=uses("t.HELD"), status=1,
        )
        denied = "threw java.lang.SecurityException: Not allowed to"
        self.assertSaid(
            step,
            f"{denied} start service Intent {{ cmp=t.other/.Own }} without permission not exported from uid {OTHER}",
            f"{denied} start service Intent {{ cmp=t.other/.Key }} without permission t.KEY",
            f"{denied} bind to service Intent {{ cmp=t.other/.Own }}",
            f"{denied} stop service Intent {{ cmp=t.other/.Key }}",
            "bind 1", f"connected Open in t.other for {APP}",
        )
        self.assertEqual(self.whole.err, f"Error: Requires permission not exported from uid {OTHER}\n")

    @on_levels()
    def test_a_bad_process_is_not_started_from_the_background(self, api):
        crash = "am broadcast -n t.app/.Bomb --es Bomb throw"
        body = BODY + '<receiver android:name=".Bomb" android:exported="true" android:process=":remote"/>'
        *_, refused, broadcast, forgiven = self.act(api, body, TAP, crash, crash, do(f"start {R} -f 4"), crash, do(f"start {R}"), status=1)
        self.assertSaid(refused, "threw java.lang.SecurityException: Unable to start service Intent { flg=0x4 cmp=t.app/.R }: "
                        f"Unable to launch app t.app/{APP} for service Intent {{ cmp=t.app/.R }}: process is bad")
        self.assertLog(broadcast, f"Unable to launch app t.app/{APP} for broadcast Intent {{ $ANY cmp=t.app/.Bomb $ANY}}: process is bad")
        self.assertEqual(starts(forgiven), ["t.app:remote"])

    @on_levels(25, 35)
    def test_the_shell_starts_stops_and_dumps_a_service(self, api):
        self.act(api, BODY, TAP, f"am startservice {S}", "dumpsys activity service t.app/.S", f"am stopservice {S}",
                 f"am stopservice {S}", "dumpsys activity services")
        self.assertMatch(
            self.whole.out.splitlines(), "Starting service: Intent { cmp=t.app/.S }", "SERVICE t.app/.S $HEX pid=$N", "  Client:",
            "    nothing to dump", *["Stopping service: Intent { cmp=t.app/.S }"] * 2,
            "ACTIVITY MANAGER SERVICES (dumpsys activity services)", "  (nothing)",
        )
        self.assertEqual(self.whole.err, "Service stopped\nService not stopped: was not running.\n")

    @on_levels(25, 35)
    def test_removing_the_task_tells_a_service_or_stops_it(self, api):
        *_, step = self.act(api, service("S") + service("R", stopWithTask="true"), TAP, do(f"start {S}; start {R}"), "am stack remove 2")
        self.assertEqual(calls(step), "S.onTaskRemoved R.onDestroy")

    @on_levels(25, 35)
    def test_services_and_providers_hear_of_configuration_and_memory(self, api):
        body = BODY + '<provider android:name=".P" android:authorities="t.p"/>'
        *_, turn, low = self.act(api, body, TAP, do(f"start {S}"), "rotate", "am send-low-memory t.app")
        self.assertEqual((calls(turn), calls(low)), ("S.onConfigurationChanged P.onConfigurationChanged", "S.onLowMemory P.onLowMemory"))


class Binding(Performers):
    @on_levels()
    def test_each_key_is_bound_once_and_its_binder_answers_across_processes(self, api):
        first, same, new, one, last_of_key, end = self.act(
            api, BODY, do(f"bind {R}"), do(f"bind {R} --es extra x; peek {R}; peek {R} -a x"), do(f"bind {R} -a other"),
            do("unbind 3"), do("unbind 2"), do("unbind 1"),
        )
        self.assertSaid(first, "bind 1", f"connected R in t.app:remote for {APP}")
        self.assertEqual(said(same)[1:3], ["peek 1", "peek 0"])
        self.assertEqual(
            [calls(step) for step in (first, same, new, one, last_of_key, end)],
            ["R.onCreate R.onBind ServiceConnected", "ServiceConnected", "R.onBind ServiceConnected", "", "R.onUnbind", "R.onUnbind R.onDestroy"],
        )
        self.assertEqual([e["thread"] for e in first.of("lifecycle") if e["name"] == "onServiceConnected"], ["main"])
        self.assertIn("IActivityManager.bindService" + "Instance" * (api >= 33), first.names("binder"))

    @on_levels()
    def test_on_unbind_decides_what_a_later_bind_calls(self, api):
        yes = f"bind {S} -a yes --es onUnbind answer+1"
        _, _, *steps = self.act(
            api, BODY, TAP, do(f"start {S}"), do(yes), do("unbind"), do(yes), do("unbind"),
            do(f"bind {S}"), do("unbind"), do(f"bind {S}"), do("unbind"),
        )
        self.assertEqual([calls(step) for step in steps], [
            "S.onBind ServiceConnected", "S.onUnbind", "ServiceConnected S.onRebind", "S.onUnbind",
            "S.onBind ServiceConnected", "S.onUnbind", "ServiceConnected", "",
        ])

    @on_levels()
    def test_a_null_binder_connects_nothing(self, api):
        [step] = self.act(api, BODY, do(f"bind {S} --es onBind answer+0"))
        self.assertEqual(calls(step), "S.onCreate S.onBind" + " NullBinding" * (api >= 28))

    @on_levels()
    def test_a_bind_without_auto_create_waits_and_is_told_when_the_service_ends(self, api):
        _, bind, start, stop, unbind, _ = self.act(
            api, BODY, TAP, do(f"bind {S} --bind-flags 0"), do(f"start {S}"), do(f"stop {S}"), do("unbind"), "dumpsys activity services"
        )
        self.assertEqual((said(bind), calls(bind)), (["bind 1"], ""))
        self.assertEqual(calls(start), "S.onCreate S.onBind S.onStartCommand ServiceConnected")
        told = "ServiceDisconnected" + " BindingDied" * (api >= 26) + " NullBinding" * (api == 28)
        self.assertEqual(calls(stop), told + " S.onUnbind S.onDestroy")
        self.assertEqual(unbind.logs(), [])
        self.assertTrue(self.whole.out.endswith("  (nothing)\n"))

    @on_levels()
    def test_a_service_lives_while_started_or_bound_and_a_binding_outlives_its_process(self, api):
        _, _, stop, kill, wait, client = self.act(
            api, BODY, TAP, do(f"start {R}; bind {R}"), do(f"stop {R}"), "kill t.app:remote", "sleep 1", "kill t.app"
        )
        self.assertEqual([calls(step) for step in (stop, kill, wait, client)],
                         ["", "ServiceDisconnected", "R.onCreate R.onBind ServiceConnected", "R.onUnbind R.onDestroy"])

    @on_levels()
    def test_an_unknown_connection_is_refused_and_a_leaked_one_is_unbound(self, api):
        _, twice, _, leak = self.act(api, BODY, TAP, do(f"bind {S}; unbind; unbind"), in_activity(f"bind {R}"), "activity finish")
        self.assertRegex(said(twice)[1], r"^threw java.lang.IllegalArgumentException: Service not registered: \S+@\w+$")
        self.assertLog(leak, "Activity t.app.A has leaked ServiceConnection $ANY@$HEX that was originally bound here")
        self.assertEqual(calls(leak), "R.onUnbind R.onDestroy")

    @on_levels(25, 35)
    def test_the_activity_commands_reach_services(self, api):
        verbs = ("start-service", "bind-service", "stop-service", "unbind-service", "unbind-service")
        _, *steps, crash = self.act(api, BODY, TAP, *(f"activity {verb} {R}" for verb in verbs), status=1)
        self.assertEqual([calls(step) for step in steps],
                         ["R.onCreate R.onStartCommand", "R.onBind ServiceConnected", "", "R.onUnbind R.onDestroy"])
        self.assertCrash(crash, "java.lang.IllegalArgumentException: Service not registered: $ANY")


class Failures(Performers):
    @on_levels()
    def test_each_callback_wraps_its_exception(self, api):
        names = ("Start", "Bind", "Unbind", "Rebind")
        body = "".join(service(name, process=f":{name}") for name in (*names, "Missing"))
        body += "".join(service(name, process=f":{name}", scripts={f"on{name}": "throw"}) for name in ("Create", "Destroy"))
        rebind = "bind -n t.app/.Rebind --es onUnbind answer+1 --es onRebind throw"
        _, missing, create, start, bind, _, unbind, _, _, again, destroy = self.act(
            api, body, TAP, do("start -n t.app/.Missing"), do("start -n t.app/.Create"),
            do("start -n t.app/.Start --es onStartCommand throw"), do("bind -n t.app/.Bind --es onBind throw"),
            do("bind -n t.app/.Unbind --es onUnbind throw"), do("unbind"), do(f"start -n t.app/.Rebind; {rebind}"), do("unbind"),
            do(rebind), do("start -n t.app/.Destroy; stop -n t.app/.Destroy"), status=1,
        )
        unable = "java.lang.RuntimeException: Unable to"
        verb = "create" if api >= 33 else "instantiate"
        self.assertCrash(missing, f"{unable} {verb} service t.app.Missing: java.lang.ClassNotFoundException: $ANY")
        self.assertCrash(create, f"{unable} create service t.app.Create: {BOOM}")
        for step, verb, name in zip((start, bind, unbind, again), ("start", "bind to", "unbind to", "bind to"), names):
            self.assertCrash(step, f"{unable} {verb} service t.app.{name}@$HEX with Intent {{ cmp=t.app/.{name} (has extras) }}: {BOOM}")
        self.assertCrash(destroy, f"{unable} stop service t.app.Destroy@$HEX: {BOOM}")

    def test_instrumentation_may_swallow_one(self):
        plugin = self.plugin("""
            static void swallow(us_call *call, void *data) { US_RESULT(call, bool) = true; }
            int us_plugin_init(us_plugin *p) { return us_replace(p, "Instrumentation.onException", swallow, NULL); }""")
        _, step = self.act(35, BODY, TAP, do(f"start {S} --es onStartCommand throw; start {S}"), plugin=[plugin])
        self.assertEqual((said(step)[-1], deaths(step)), ("S start 2 flags 0 null", []))

    @on_levels()
    def test_a_slow_callback_is_an_anr_after_20_seconds_or_200_for_a_background_caller(self, api):
        def stall(seconds, urgent=False):
            return do(f"bind {R} -a a{seconds} --es onBind stall+{seconds * 1000}", urgent=urgent)

        stop = "am force-stop t.app"
        fine, late, _, hurried, _, _, quick, slow = self.act(
            api, BODY, stall(199), stall(201), stop, stall(21, urgent=True), stop, TAP, stall(19), stall(21), status=1
        )
        self.assertEqual(deaths(fine) + deaths(quick), [])
        for step, waited in ((late, 200000), (hurried, 20000), (slow, 20000)):
            self.assertAnr(step, "t.app:remote", "executing service t.app/.R" + f", waited {waited}ms" * (api == 35))


class Isolated(Performers):
    BOX = service("Box", isolatedProcess="true", process=":box", scripts={"onCreate": "uid"})

    def parents(self):
        rows = [line.split() for line in self.whole.out.splitlines() if len(line.split()) == 4 and line.split()[1].isdigit()]
        names = {row[1]: row[3] for row in rows}
        return {row[3]: names.get(row[2]) for row in rows}

    @on_levels()
    def test_an_isolated_service_has_a_uid_that_may_do_nothing_and_goes_when_not_needed(self, api):
        body = self.BOX + service("S") + '<provider android:name=".P" android:authorities="t.p" android:process=":box"/>'
        attempts = f"start+{S},bind+{S},send+-a+x,query+content://t.p,register+R+0+2+-+x".replace(" ", "+")
        bind, unbind = self.act(api, body, do(f"bind -n t.app/.Box --es onBind {attempts}"), do("unbind"))
        name = "t.app:box" + ":t.app.Box" * (api >= 33)
        methods = ("startService", "bindService", "broadcastIntent", "getContentProvider", "registerReceiver")
        refusals = [f"threw java.lang.SecurityException: Isolated process not allowed to call {method}" for method in methods]
        self.assertSaid(bind, "bind 1", "uid 99000", *refusals, f"connected Box in {name} for {APP}")
        self.assertNotIn("P.onCreate", calls(bind))
        self.assertEqual((calls(unbind), deaths(unbind)), ("Box.onUnbind Box.onDestroy", [(name, "exit", "isolated not needed")]))

    @on_levels(28, 33, 35)
    def test_instances_and_the_app_zygote(self, api):
        body = service("Box", isolatedProcess="true", useAppZygote="true") + service("S")
        plain, named, _ = self.act(api, body, do("bind -n t.app/.Box"), do(f"bind -n t.app/.Box --instance b; bind {S} --instance c"), "ps")
        if api == 28:
            self.assertEqual((starts(plain), self.parents()["t.app"]), (["t.app", "t.app"], "zygote"))
            self.assertIn("NoSuchMethodError", said(named)[0])
            return
        self.assertEqual([self.parents()[name] for name in ("t.app_zygote", "t.app:t.app.Box", "t.app:t.app.Box:b")],
                         ["zygote", "t.app_zygote", "t.app_zygote"])
        self.assertIn("IllegalArgumentException: Can't use instance name 'c' with non-isolated", said(named)[1])

    @on_levels()
    def test_the_webview_package_forks_from_its_own_zygote(self, api):
        other = service("Box", isolatedProcess="true", externalService="true", process=":box")
        choose, bind, _ = self.act(
            api, "", "cmd webviewupdate set-webview-implementation t.other",
            do("bind -n t.other/.Box; bind -n t.other/.Box --bind-flags 0x80000001"), "ps", other=other,
        )
        self.assertEqual(choose.names("message"), ["RUN_ISOLATED_ENTRY_POINT"] * (api >= 28))
        self.assertEqual([death[1] for death in deaths(choose)], ["exit"] * (api >= 28))
        self.assertSaid(bind, "threw java.lang.SecurityException: BIND_EXTERNAL_SERVICE required for ComponentInfo{t.other/t.other.Box}",
                        "bind 1", "connected Box $ANY")
        self.assertEqual(self.parents()["t.other:box" + ":t.other.Box" * (api >= 33)], "webview_zygote" if api >= 26 else "zygote")
