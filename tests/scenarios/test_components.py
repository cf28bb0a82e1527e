"""All three kinds together: the sample, a real app, the hook points, and the random walk."""

import json
import os
import re
import unittest

from support import walk
from support.harness import ROOT, on_levels
from support.performer import TAP, Performers, calls, deaths, do, provider, receiver, service
from support.puppet import ACTIVITIES, steps


class Whole(Performers):
    @on_levels()
    def test_the_sample(self, api):
        run = self.boot(
            "tap com.example.notes", "am broadcast -a com.example.notes.ADD -p com.example.notes --es text 'buy milk'", "rotate",
            "content query --uri content://com.example.notes", "sleep 2", "kill com.example.notes:store", "sleep 1", "activity finish",
            api=api, install=[ROOT / "samples/notes"],
        )
        self.assertEqual(run.logs("Notes"), ["0 words", "2 words", "2 words", "the counter has gone", "0 words"])
        self.assertTrue(run.out.endswith('Broadcast completed: result=-1, data="added"\nRow: 0 _id=1, text=buy milk\n'), run.out)
        self.assertNotIn("leaked", "".join(run.logs()))

    @unittest.skipUnless(os.environ.get("US_APIDEMOS"), "$US_APIDEMOS does not name ApiDemos-debug.apk")
    @on_levels()
    def test_api_demos_components_run_in_their_declared_processes(self, api):
        apk = os.environ["US_APIDEMOS"]
        manifest = json.loads(self.understudy("manifest", "--json", "--api", api, apk).out)
        package, wanted, commands = manifest["package"], [], []
        for each in manifest["components"]:
            name = f"{package}/{each['name']}"
            if each["kind"] == "service":
                callback, command = "onBind", f"activity bind-service -n '{name}'"
            elif each["kind"] == "receiver":
                callback, command = "onReceive", f"activity send-broadcast -n '{name}'"
            elif each["kind"] == "provider":
                callback, command = "query", f"activity query content://{each['authorities'][0]}"
            else:
                continue
            if not each["enabled"]:
                commands.insert(0, f"pm enable '{name}'")
            wanted.append((name, callback, each["process"]))
            commands.append(command)
        first = len(commands) - len(wanted)
        run = self.boot(*commands[:first], f"tap {package}", *commands[first:], api=api, install=[apk])
        ran = {(e["component"], e["name"], e["process"].removesuffix(":" + e["component"].split("/")[1])) for e in run.of("lifecycle")}
        self.assertEqual([each for each in wanted if each not in ran], [])
        self.assertEqual(len(wanted), 22)


class Hooks(Performers):
    EVENTS = "lifecycle,call"
    BODY = service("S", process=":remote") + service("T") + receiver("M", "t.GO", process=":other") + provider("P", "t.p", process=":third")
    SPY = """
        static void see(us_call *call, void *data) { us_free(us_call_arguments_text(call)); }
        int us_plugin_init(us_plugin *p) { return us_intercept(p, "*", see, NULL, NULL); }"""

    @on_levels(25, 28, 35)
    def test_the_steps_show_in_the_trace_in_order(self, api):
        _, bind, send, query = self.act(
            api, self.BODY, TAP, "activity bind-service -n t.app/.S", "activity send-broadcast -a t.GO -p t.app",
            "activity query content://t.p", plugin=[f"{self.plugin(self.SPY)}@*"],
        )
        self.assertInOrder(bind.names("call"), [
            "ContextImpl.bindService", "ActiveServices.bindServiceLocked", "ActiveServices.retrieveServiceLocked",
            "ActiveServices.bringUpServiceLocked", "ActiveServices.attachApplicationLocked", "ActiveServices.realStartServiceLocked",
            "ActiveServices.requestServiceBindingLocked", "ActivityThread.handleCreateService",
            *["AppComponentFactory.instantiateService"] * (api >= 28), "Service.attach", "ActivityThread.handleBindService",
            "ActiveServices.publishServiceLocked", "ServiceDispatcher.doConnected",
        ])
        queue = {
            False: "BroadcastQueue.enqueueOrderedBroadcastLocked BroadcastQueue.processNextBroadcast "
            "BroadcastQueue.sendPendingBroadcastsLocked BroadcastQueue.processCurBroadcastLocked",
            True: "BroadcastQueueModernImpl.enqueueBroadcastLocked BroadcastSkipPolicy.shouldSkipMessage "
            "BroadcastQueueModernImpl.scheduleReceiverColdLocked BroadcastQueueModernImpl.scheduleReceiverWarmLocked",
        }[api >= 34].split()
        self.assertInOrder(send.names("call"), ["ContextImpl.sendBroadcast", "ActivityManagerService.broadcastIntentLocked", *queue,
                                                "ActivityThread.handleReceiver"])
        self.assertInOrder(query.names("call"), [
            "ContentResolver.query", "ActivityThread.acquireProvider", "IActivityManager.getContentProvider",
            ("ContentProviderHelper" if api >= 33 else "ActivityManagerService") + ".getContentProviderImpl",
            "ActivityThread.installContentProviders", "ContentProvider.attachInfo", "IContentProvider.query", "Transport.query",
        ])

    @on_levels(25, 35)
    def test_a_callback_of_h_can_swap_the_service(self, api):
        plugin = self.plugin("""
            static bool swap(us_handler_callback *self, us_message *message)
            {
                const us_component *info = message->what == us_h_code("CREATE_SERVICE") ? us_get_field(message->obj, "info") : NULL;
                if (info)
                    us_set_field(message->obj, "info", us_package_find(us_component_package(info), US_SERVICE, "t.app.T"));
                return false;
            }
            static us_handler_callback callback = {swap};
            int us_plugin_init(us_plugin *p) { return !us_replace_field(p, us_current_h(), "mCallback", &callback); }""")
        [step] = self.act(api, self.BODY, do("bind -n t.app/.S"), plugin=[plugin])
        self.assertEqual(calls(step, "t.app:remote"), "T.onCreate T.onBind")

    @on_levels(28, 35)
    def test_the_system_survives_a_hook_that_leaves_out_any_one_step(self, api):
        classes = "ActiveServices|BroadcastQueue|BroadcastQueueModernImpl|BroadcastSkipPolicy|ContentProviderHelper"
        points = [each["name"] for each in json.loads(self.understudy("hooks", "--json", "--api", api).out) if re.match(f"({classes})\\.", each["name"])]
        plugin = self.plugin("""
            static void skip(us_call *call, void *data) {}
            int us_plugin_init(us_plugin *p) { return us_replace(p, us_plugin_argument(p, "point", ""), skip, NULL); }""", "skip")
        round_ = [
            TAP, "activity bind-service -n t.app/.S", "activity start-service -n t.app/.S", "activity send-broadcast --ordered -a t.GO -p t.app",
            "activity query content://t.p", "kill t.app:remote t.app:other t.app:third", "sleep 300", "am force-stop t.app",
        ]
        commands = [command for point in points for command in (f"plugin load {plugin}:point={point}@system_server", *round_, "plugin unload skip")]
        self.act(api, self.BODY, *commands, "tasks --json", status=None)
        self.assertNotIn("system_server", [death[0] for death in deaths(self.whole)])
        self.assertNotIn("plugin", self.whole.err)
        self.assertGreater(len(points), 25)


class Deaths(Performers):
    EVENTS = "lifecycle"
    ROUNDS = 72

    # Round N kills the victim at the system's Nth step. A force-stop begins the next round.
    REAPER = """
        typedef void kill_function(int32_t pid, int kind, const char *reason); /* the runtime does not export it */
        static int32_t round, step, victim;
        static void next_round(us_call *call, void *data) { round++; step = victim = 0; }
        static void started(us_call *call, void *name)
        {
            const us_process_record *process = US_ARGUMENT(call, us_process_record *, 0);
            if (us_streq(us_process_record_name(process), name))
                victim = us_process_record_pid(process);
        }
        static void count(us_call *call, void *data)
        {
            if (victim && step++ == round)
                ((kill_function *)us_find_function("us_process_kill"))(victim, 0, "the reaper");
        }
        int us_plugin_init(us_plugin *p)
        {
            us_intercept(p, "*.startProcessLocked", NULL, started, VICTIM);
            us_intercept(p, "*.forceStopPackageLocked", NULL, next_round, NULL);
            us_intercept(p, "ActivityManagerService.*", count, NULL, NULL);
            us_intercept(p, "BroadcastQueue*", count, NULL, NULL);
            return us_intercept(p, "ActiveServices.*", count, NULL, NULL);
        }"""

    def reap(self, api, victim):
        body = service("S", process=":far") + receiver("M", "t.GO", process=":far") + provider("P", "t.p", process=":far")
        script = "bind -n t.app/.S; start -n t.app/.S; ordered -a t.GO -p t.app; query content://t.p; insert content://t.p"
        dumps = [f"dumpsys activity {section}" for section in ("services", "broadcasts", "providers")]
        each = [do(script), do("stop -n t.app/.S"), "sleep 2", *dumps, "am force-stop t.app"]
        reaper = self.plugin(f'#define VICTIM "{victim}"\n{self.REAPER}')
        self.act(api, body, *each * self.ROUNDS, *dumps, target=25, plugin=[f"{reaper}@system_server"])
        reaped = [death for death in deaths(self.whole) if death[2] == "the reaper"]
        self.assertTrue(self.ROUNDS // 3 < len(reaped) < self.ROUNDS, len(reaped))
        self.assertEqual(self.whole.out.count("Broadcast completed"), 2 * self.ROUNDS)
        self.assertNotRegex(self.whole.out, r"\* (Active|Launching|Pending|Destroy)|executeNesting| s[1-9]")
        self.assertRegex(self.whole.out, r"(ACTIVITY MANAGER .*\n  \(nothing\)\n){3}$")

    @on_levels(28, 35)
    def test_either_side_may_die_at_any_step(self, api):
        for victim in ("t.app", "t.app:far"):
            self.reap(api, victim)


SERVICE = re.compile(r"\* (\w+ )?ServiceRecord\{\w+ u0 (\S+)\}.*?app=(?:null|ProcessRecord\{\w+ (\d+):)(.*?)(?=^  \* |^ACTIVITY)", re.S | re.M)
CALLBACKS = ("onCreate", "onStartCommand", "onBind", "onUnbind", "onRebind", "onDestroy")


class Components(walk.Walk):
    MOVES = 100
    COMPONENTS = ACTIVITIES + "".join([
        service("S"), service("R", process=":remote"), service("Box", isolatedProcess="true", process=":box"),
        receiver("M", "t.GO"), receiver("N", "t.GO", priority=1, process=":remote"),
        provider("P", "${applicationId}", process=":data"),
    ])
    PROBES = (*walk.Walk.PROBES, *(f"dumpsys activity {section}" for section in ("services", "broadcasts", "providers", "processes")))

    def any_service(self, dice):
        return f"-n {dice.choice(('t.app', 't.other'))}/.{dice.choice(('S', 'R', 'Box'))} -a t.{dice.choice('AB')}"

    def move_start_or_stop_a_service(self, dice):
        return f"am {dice.choice(('startservice', 'startservice', 'stopservice'))} {self.any_service(dice)}"

    def move_bind(self, dice):
        return f"activity bind-service {dice.choice(('', '', '--no-create '))}{self.any_service(dice)}"

    def move_broadcast(self, dice):
        sender = dice.choice(("am broadcast", "activity send-broadcast", "activity send-broadcast --ordered"))
        return dice.choice((f"{sender} -a t.GO -f {dice.choice(('0x01000020', '0x11000020'))}", "activity register-receiver --exported t.GO"))

    def move_query(self, dice):
        return f"{dice.choice(('activity query', 'content query --uri'))} content://{dice.choice(('t.app', 't.other'))}"

    def move_end_a_helper_process(self, dice):
        return dice.choice(("sleep 61", f"kill {dice.choice(('t.app', 't.other'))}:{dice.choice(('remote', 'data'))}"))

    def invariant_apps_die_only_of_what_the_walk_does(self, moment):
        super().invariant_apps_die_only_of_what_the_walk_does(moment)
        self.assertNotIn("ANR in", "\n".join(moment.events.logs()))

    def invariant_services_take_legal_steps_and_agree_with_the_system(self, moment):
        alive = moment.memory.setdefault("services", set())
        for event in moment.events.events:
            key = (event["pid"], event.get("component", "").rsplit(".", 1)[-1])
            if event["kind"] == "process" and event["name"] != "start":
                alive -= {each for each in alive if each[0] == event["pid"]}
            elif event["kind"] == "lifecycle" and key[1] in ("S", "R", "Box") and event["name"] in CALLBACKS:
                self.assertEqual(key in alive, event["name"] != "onCreate", event)
                (alive.discard if event["name"] == "onDestroy" else alive.add)(key)
        records = SERVICE.findall(moment.output)
        self.assertEqual({(int(pid), name.rsplit(".", 1)[1]) for _, name, pid, _ in records if pid}, alive)
        for state, name, pid, rest in records:
            self.assertIn(state, ("", "Restarting "), name)
            self.assertNotIn("executeNesting", rest)
            self.assertEqual(bool(pid or state), "startRequested=true" in rest or " CR " in rest, (name, rest))

    def invariant_no_record_names_a_dead_process_and_nothing_waits(self, moment):
        components, processes = moment.output.split("ACTIVITY MANAGER SERVICES")[1].split("ACTIVITY MANAGER RUNNING PROCESSES")
        named = set(re.findall(r"(?:ProcessRecord\{\w+ |ReceiverList\{|-> )(\d+)", components))
        self.assertLessEqual(named, set(re.findall(r"pid=(\d+)", processes)))
        self.assertNotRegex(components, r"\* Active|\* Launching|-> external| s[1-9]")

    @on_levels()
    def test_the_invariants_hold(self, api):
        seen = set()
        for seed in walk.SEEDS:
            run = self.walk(api, seed)
            seen |= set(run.names("lifecycle"))
            asked = [step.events[0]["name"] for step in steps(run) if step.events[0]["name"].startswith("am broadcast")]
            self.assertGreaterEqual(run.out.count("Broadcast completed"), len(asked))
        self.assertLessEqual({"onBind", "onReceive", "query", "onServiceConnected"}, seen)
