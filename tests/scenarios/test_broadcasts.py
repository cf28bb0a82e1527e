"""Broadcasts: who gets them, in what order, and who is passed over."""

from support.harness import on_levels
from support.performer import APP, OTHER, TAP, Performers, calls, deaths, defines, do, in_activity, provider, receiver, said, service, starts, uses

GO = "-a t.GO -p t.app"
BOOM = "java.lang.IllegalStateException: boom"
SENDER = f"from t.app (pid=$N, uid={APP})"


def heard(result):
    return " ".join(line.split()[0] for line in said(result) if " got " in line or line == "finishing")


def register(name, priority=0, flags=2, permission="-", action="t.GO"):
    return f"register {name} {priority} {flags} {permission} {action}"


class Delivery(Performers):
    BODY = receiver("Low", "t.GO", priority=-1) + receiver("Even", "t.GO") + receiver("High", "t.GO", priority=5)
    REGISTER = do(f"{register('even')}; {register('low', -2)}; {register('top', 9)}")

    @on_levels()
    def test_a_manifest_receiver_comes_through_h_and_a_registered_one_as_a_runnable(self, api):
        _, both, named, only = self.act(
            api, receiver("M", "t.GO", process=":remote"), do(register("r")), do(f"send {GO} --ei more 1"),
            do("send -a t.GO -n t.app/.M"), do(f"send {GO} --receiver-registered-only"),
        )
        self.assertEqual([sorted(heard(step).split()) for step in (both, named, only)], [["M", "r"], ["M"], ["r"]])
        self.assertEqual([both.names("message", name).count("RECEIVER") for name in ("t.app", "t.app:remote")], [1, 1])
        self.assertIn("IApplicationThread.scheduleRegisteredReceiver", both.names("binder"))
        self.assertIn("IActivityManager.broadcastIntent" + "WithFeature" * (api >= 33), both.names("binder"))
        self.assertLog(both, "Start proc $ANY for broadcast $ANY")
        self.assertIn("flags 0x10 on main, extras 0, n=1", said(both))

    def test_a_manifest_receiver_is_new_each_time_and_a_registered_one_may_have_its_own_thread(self):
        plugin = self.plugin("""
            static void see(us_call *call, void *data) { us_log("object", "%s", us_object_text(US_ARGUMENT(call, void *, 0))); }
            static void made(us_call *call, void *data) { us_log("object", "%s", us_object_text(US_RESULT(call, void *))); }
            int us_plugin_init(us_plugin *p)
            {
                return us_intercept(p, "*.instantiateReceiver", NULL, made, NULL) || us_intercept(p, "BroadcastReceiver.*", see, NULL, NULL);
            }""")
        send = f"am broadcast {GO} --ei more 1"
        self.act(35, receiver("M", "t.GO"), do("register-on-thread r 0 2 - t.GO"), send, send, plugin=[plugin])
        objects = self.whole.logs("object")
        self.assertEqual([len({text for text in objects if part in text}) for part in (".M@", "BroadcastReceiver@")], [2, 1])
        self.assertEqual(said(self.whole).count("flags 0x400010 on worker, extras 0, n=1"), 2)

    @on_levels()
    def test_a_normal_broadcast_reaches_registered_receivers_first_until_34(self, api):
        _, step, later = self.act(api, self.BODY, self.REGISTER, do(f"send {GO} --es High async+50"), "sleep 1")
        self.assertEqual(heard(step), "top even low High" if api < 35 else "top High")
        self.assertEqual(heard(later), "finishing Even Low" if api < 35 else "finishing even Even Low low")

    @on_levels()
    def test_manifest_receivers_of_one_priority_wait_for_each_other_until_34(self, api):
        body = receiver("One", "t.GO", process=":one") + receiver("Two", "t.GO", process=":two")
        step, later = self.act(api, body, do(f"send {GO} --es One async+50"), "sleep 1")
        self.assertEqual((heard(step), heard(later)), ("One", "finishing Two") if api < 35 else ("One Two", "finishing"))

    @on_levels()
    def test_an_ordered_broadcast_goes_by_priority_and_hands_on_its_result(self, api):
        _, step, _ = self.act(api, self.BODY, self.REGISTER, do(f"ordered {GO} --es High result+4+four --es low result+5+five"),
                              f"am broadcast {GO} --es Low result+6+six")
        self.assertSaid(step, "top got t.GO 1 first", "High got t.GO 1 first",
                        *(f"{name} got t.GO 4 four" for name in ("even", "Even", "Low", "low")), "Last got t.GO 5 five")
        self.assertTrue(self.whole.out.endswith('Broadcast completed: result=6, data="six", extras: Bundle[{k=1}]\n'), self.whole.out)

    @on_levels()
    def test_abort_skips_the_rest_but_never_the_result_receiver(self, api):
        steps = self.act(api, self.BODY, do(f"ordered {GO} --es High abort"), do(f"ordered {GO} --es High abort -f 0x08000000"),
                         do("ordered -a t.NOBODY"), do(f"send {GO} --es High abort,result+1+x"))
        self.assertEqual([heard(step) for step in steps], ["High Last", "High Even Low Last", "Last", "High Even Low"])
        self.assertEqual(steps[3].logs("BroadcastReceiver"), ["BroadcastReceiver trying to return result during a non-ordered broadcast"] * 2)

    @on_levels()
    def test_go_async_holds_the_broadcast_until_finish_which_works_once(self, api):
        step, later = self.act(api, self.BODY, do(f"ordered {GO} --es Even async+500"), "sleep 1")
        self.assertEqual(heard(step), "High Even")
        self.assertSaid(later, "finishing", "threw java.lang.IllegalStateException: Broadcast already finished",
                        "Low got t.GO 9 late", "Last got t.GO 9 late")

    @on_levels()
    def test_a_starting_process_gets_its_services_before_the_pending_broadcast(self, api):
        body = receiver("M", "t.GO", process=":remote") + service("S", process=":remote") + provider("P", "t.p", process=":remote")
        _, step = self.act(api, body, TAP, in_activity(f"send {GO}; start -n t.app/.S"))
        self.assertEqual(calls(step), "P.onCreate S.onCreate S.onStartCommand M.onReceive")

    @on_levels()
    def test_a_receiver_that_takes_too_long_is_an_anr_and_the_next_gets_its_turn(self, api):
        body = receiver("Slow", "t.GO", priority=1, process=":slow") + receiver("Next", "t.GO")
        send = f"am broadcast {GO} --es Slow stall+"
        _, *in_time, untimed, urgent, _, plain = self.act(
            api, body, do(register("r", action="t.OTHER")), send + "59999", send + "9999 --receiver-foreground",
            do("send -a t.OTHER --es r stall+99000"), send + "10001 --receiver-foreground", "sleep 200", send + "60001", status=1,
        )
        self.assertEqual([deaths(step) for step in (*in_time, untimed)], [[], [], []])
        for step in (urgent, plain):
            self.assertAnr(step, "t.app:slow", "Broadcast of Intent { act=t.GO flg=$ANY pkg=t.app (has extras) }")
            self.assertEqual(heard(step), "Slow Next")

    @on_levels(26, 35)
    def test_the_shell_can_wait_until_the_queues_are_idle(self, api):
        body = receiver("Slow", "t.GO", priority=1, process=":slow") + receiver("Next", "t.GO")
        _, send, wait, _ = self.act(api, body, TAP, f"am broadcast --async --allow-background-activity-starts {GO} --es Slow async+500",
                                    "am wait-for-broadcast-idle", "dumpsys activity b")
        self.assertEqual((heard(send), heard(wait)), ("Slow", "finishing Next"))
        self.assertRegex(self.whole.out, r"All broadcast queues are idle!\n.*\n  \(nothing\)\n$")

    @on_levels()
    def test_boot_completed_reaches_only_an_app_that_has_run(self, api):
        boot = "android.intent.action.BOOT_COMPLETED"
        send = f"am broadcast --as-root -a {boot}" + " -p t.app" * (api == 33)
        stopped, _, started = self.act(api, receiver("Boot", boot), send, TAP, send)
        self.assertEqual((starts(stopped), heard(started)), ([], "Boot"))

    @on_levels()
    def test_a_process_that_dies_holds_nobody_up(self, api):
        body = receiver("Frail", "t.GO", priority=1, process=":frail") + receiver("Next", "t.GO")
        body += receiver("Early", "t.GO", priority=2, process=":early") + provider("P", "t.p", process=":early", scripts={"onCreate": "die"})
        step, _ = self.act(api, body, do(f"ordered {GO} --es Frail die"), "dumpsys activity broadcasts")
        self.assertEqual(heard(step), "Frail Next Last")
        self.assertTrue(self.whole.out.endswith("  (nothing)\n"))

    @on_levels()
    def test_failures_are_wrapped_and_the_broadcast_goes_on(self, api):
        body = receiver("Missing", "t.GO", priority=2, process=":a") + receiver("Bad", "t.BAD", process=":b") + receiver("Next", "t.GO")
        _, missing, bad, registered = self.act(
            api, body, do(register("r", action="t.R")), f"am broadcast {GO}", "am broadcast -a t.BAD -p t.app --es Bad throw",
            "am broadcast -a t.R --es r throw", status=1,
        )
        self.assertCrash(missing, "java.lang.RuntimeException: Unable to instantiate receiver t.app.Missing: java.lang.ClassNotFoundException: $ANY")
        self.assertEqual(heard(missing), "Next")
        self.assertCrash(bad, f"java.lang.RuntimeException: Unable to start receiver t.app.Bad: {BOOM}")
        self.assertCrash(registered, "java.lang.RuntimeException: Error receiving broadcast Intent { act=t.R $ANY} in $ANY@$HEX")
        self.assertEqual(self.whole.out.count("Broadcast completed"), 4)

    @on_levels(25, 35)
    def test_a_replacement_drops_the_broadcast_that_still_waits(self, api):
        sends = "; ".join(f"send {GO} --receiver-replace-pending --ei more {count}" for count in (1, 2))
        [step] = self.act(api, receiver("M", "t.GO"), do(sends, urgent=False))
        self.assertEqual([line.split()[-1] for line in said(step) if line.startswith("flags")], ["n=2"])


class Skipping(Performers):
    @on_levels()
    def test_permissions_are_checked_both_ways(self, api):
        other = receiver("Own", "t.GO", exported="false") + receiver("Key", "t.GO", permission="t.KEY") + receiver("Open", "t.GO")
        go = "-a t.GO -p t.other"
        _, plain, demanding = self.act(
            api, "", do(register("r", permission="t.KEY"), "t.other"), do(f"send {go}"), do(f"send {go} --permission t.KEY"),
            other=other, other_head=defines("t.KEY"),
        )
        intent = "Intent { act=t.GO flg=0x10 pkg=t.other }"
        for name, reason in (("Own", f"is not exported from uid {OTHER}"), ("Key", "requires t.KEY")):
            ending = f"to t.other/.{name} {reason}" if api >= 33 else f"{reason} due to receiver t.other/.{name}"
            self.assertLog(plain, f"Permission Denial: broadcasting {intent} {SENDER} {ending}")
        self.assertLog(plain, f"Permission Denial: broadcasting {intent} {SENDER} requires t.KEY due to registered receiver $ANY")
        self.assertLog(demanding, f"Permission Denial: receiving {intent} to t.other/.Open requires t.KEY due to sender t.app (uid {APP})")
        self.assertEqual((heard(plain), heard(demanding)), ("Open", ""))

    @on_levels()
    def test_a_receiver_registered_as_not_exported_hears_only_its_own_app(self, api):
        _, foreign, own = self.act(api, "", do(register("r", flags=4), "t.other"), do("send -a t.GO"), do("send -a t.GO", "t.other"), other="")
        self.assertEqual((heard(foreign), heard(own)), ("" if api >= 33 else "r", "r"))
        if api >= 33:
            self.assertLog(foreign, f"Exported Denial: sending Intent {{ act=t.GO flg=0x10 }}, action: t.GO from t.app (uid={APP}) "
                           f"due to receiver $PROC (uid {OTHER}) not specifying RECEIVER_EXPORTED")

    @on_levels()
    def test_implicit_broadcasts_miss_manifest_receivers_from_26(self, api):
        head = defines("t.SIGNED", "signature") + uses("t.SIGNED")
        listed = "android.intent.action.LOCALE_CHANGED"
        _, _, implicit, *steps = self.act(
            api, receiver("M", "t.GO", listed), do("", "t.other"), TAP, do("send -a t.GO"), do("send -a t.GO -f 0x01000000"),
            do("send -a t.GO --permission t.SIGNED"), f"am broadcast --as-root -a {listed} --ei more 1", do(f"send {GO} -f 0x00800000"),
            head=head, other=receiver("Old", "t.GO"), other_target=25,
        )
        self.assertEqual(heard(implicit), "M Old" if api == 25 else "Old")
        self.assertEqual([" ".join(sorted(heard(step).split())) for step in steps], ["M Old", "M", "M", "M" if api == 25 else ""])
        if api >= 26:
            self.assertLog(implicit, "Background execution not allowed: receiving Intent { act=t.GO flg=0x10 } to t.app/.M")
            self.assertIn("flags 0x1400010 on main, extras 0, n=1", said(steps[2]))

    @on_levels()
    def test_a_stopped_package_hears_only_what_names_it_or_includes_it(self, api):
        stop = "am force-stop t.app"
        packaged, included, _, implicit, _, named, after = self.act(
            api, receiver("M", "t.GO"), f"am broadcast {GO}", f"am broadcast {GO} --include-stopped-packages", stop,
            "am broadcast -a t.GO", stop, "am broadcast -n t.app/.M", f"am broadcast {GO}", target=25,
        )
        self.assertEqual([heard(step) for step in (packaged, included, implicit, named, after)], ["", "M", "M" * (api == 33), "M", "M"])
        self.assertEqual(packaged.logs(), [])


class Registering(Performers):
    @on_levels()
    def test_the_export_flags(self, api):
        script = [register("a", flags=0), register("b", flags=6), register("c", flags=0, action="android.intent.action.SCREEN_OFF"), register("-", flags=0)]
        step, screen = self.act(api, "", do("; ".join(script)), "input keyevent SLEEP")
        none = ("threw java.lang.SecurityException: t.app: One of RECEIVER_EXPORTED or RECEIVER_NOT_EXPORTED should be specified when a "
                "receiver isn't being registered exclusively for system broadcasts")
        both = "threw java.lang.IllegalArgumentException: Receiver can't specify both RECEIVER_EXPORTED and RECEIVER_NOT_EXPORTEDflag"
        self.assertEqual((said(step), heard(screen)), ([none] * (api == 35) + [both] * (api >= 33), "c"))

    def test_an_older_target_needs_no_flag(self):
        _, step = self.act(35, "", do(register("r", flags=0)), "am broadcast -a t.GO", target=33)
        self.assertEqual(heard(step), "r")

    @on_levels()
    def test_misuses(self, api):
        inside = f"bind+-n+t.app/.S,{register('r')},{register('-')}".replace(" ", "+")
        twice, restricted, protected, _, _, leak, after = self.act(
            api, receiver("M"), do(f"{register('r')}; unregister; unregister"), f"am broadcast -n t.app/.M --es M {inside}",
            do("send -a android.intent.action.BOOT_COMPLETED"), TAP, in_activity(register("r")), "activity finish", "am broadcast -a t.GO",
        )
        self.assertSaid(twice, "threw java.lang.IllegalArgumentException: Receiver not registered: $ANY@$HEX")
        refusal = "threw android.content.ReceiverCallNotAllowedException: BroadcastReceiver components are not allowed to"
        self.assertEqual(said(restricted)[1:], [f"{refusal} bind to services", f"{refusal} register to receive intents"])
        self.assertSaid(protected, "threw java.lang.SecurityException: Permission Denial: not allowed to send broadcast "
                        f"android.intent.action.BOOT_COMPLETED from pid=$N, uid={APP}")
        self.assertLog(leak, "Activity t.app.A has leaked IntentReceiver $ANY@$HEX that was originally registered here. "
                       "Are you missing a call to unregisterReceiver()?")
        self.assertEqual(heard(after), "")

    @on_levels(26, 28, 33, 35)
    def test_a_process_may_register_a_thousand(self, api):
        apps = [self.performer("t.app", "", api)]
        script = "\n".join([do("register-many 1000 r 0 2 - t.GO; say full; " + register("r")), "logcat -d"])
        out = self.understudy("run", "--quiet", "--api", api, "--install", *apps, stdin=script).out
        self.assertEqual("Too many receivers, total of 1000, registered for pid: " in out.split("full")[-1], api >= 28)

    @on_levels(25, 35)
    def test_the_system_announces_packages(self, api):
        new = self.performer("t.new", receiver("M", "android.intent.action.MY_PACKAGE_REPLACED"), api)
        listen = "; ".join(f"{register(name, action='android.intent.action.PACKAGE_' + name)} package" for name in ("ADDED", "REMOVED", "CHANGED"))
        _, *steps = self.act(api, "", do(listen), f"pm install {new}", do("", "t.new"), f"pm install -r {new}",
                             "pm disable t.new/.A", "pm uninstall t.new")
        self.assertEqual([heard(step) for step in steps], ["ADDED", "", "REMOVED ADDED M", "CHANGED", "REMOVED"])

    @on_levels(25, 35)
    def test_the_activity_commands_send_and_register(self, api):
        *_, plain, ordered, _ = self.act(
            api, receiver("M", "t.GO"), TAP, "activity register-receiver --exported --priority 3 t.GO", f"activity send-broadcast {GO}",
            f"activity send-broadcast --ordered {GO} --es M result+2+two", "dumpsys activity broadcasts",
        )
        self.assertEqual((plain.logs("Shell"), heard(plain)), (["onReceive Intent { act=t.GO flg=0x10 pkg=t.app }"], "M"))
        self.assertRegex(self.whole.out, r'^Broadcast completed: result=2, data="two"\n.*\n  \* BroadcastFilter\{.* t.app/10001/u0\}\}\n')


class StickyAndLocal(Performers):
    @on_levels()
    def test_a_sticky_broadcast_is_kept_replaced_replayed_and_removed(self, api):
        sends = "sticky -a t.GO --ei more 1; sticky -a t.GO --ei more 2; sticky -a t.GO -p t.app --ei more 3"
        usual, read, replay, gone = self.act(
            api, "", do(f"{register('r')}; {sends}"), do("unregister; " + register("-")), do(register("s")),
            do(f"unsticky -a t.GO; unsticky {GO}; " + register("-")), head=uses("BROADCAST_STICKY"),
        )
        self.assertEqual([line for line in said(usual) if " got " in line], ["r got t.GO -1 null"] * 3)
        self.assertEqual((said(read), said(gone)), (["kept n=2"], []))
        self.assertSaid(replay, "kept n=2", "s got t.GO 0 null sticky", "$ANY n=2", "s got t.GO 0 null sticky", "$ANY n=3")

    @on_levels()
    def test_a_sticky_broadcast_needs_the_permission_and_no_component(self, api):
        without, named = self.act(api, "", do("sticky -a t.GO"), do("sticky -n t.app/.Do", "t.other"), other="", other_head=uses("BROADCAST_STICKY"))
        self.assertSaid(without, "threw java.lang.SecurityException: Permission Denial: broadcastIntent() requesting a sticky broadcast "
                        f"from pid=$N, uid={APP} requires android.permission.BROADCAST_STICKY")
        self.assertSaid(named, "threw java.lang.SecurityException: Sticky broadcasts can't target a specific component")

    @on_levels(25, 35)
    def test_local_broadcasts_stay_in_the_process_and_ignore_priority(self, api):
        _, posted, sync, after = self.act(
            api, receiver("M", "t.GO"), do("local-register one 0 t.GO; local-register two 9 t.GO"),
            do("local -a t.GO --es one abort; local -a t.NONE; say sent"), do("local -a t.GO; local-sync -a t.GO; say sent"),
            do("local -a t.GO; local-unregister"),
        )
        self.assertSaid(posted, "matched 1", "matched 0", "sent", "one got t.GO 0 null",
                        "threw java.lang.IllegalStateException: Call while result is not pending", "two got t.GO 0 null")
        self.assertEqual((heard(sync), said(sync)[-1], heard(after)), ("one two one two", "sent", "one"))
        self.assertEqual(posted.names("binder", "t.app"), ["IActivityManager.finishReceiver"])
