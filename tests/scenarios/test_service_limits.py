"""Services against the clock: restarts, the background limits, and foreground services."""

import re

from support.harness import on_levels
from support.performer import APP, TAP, Performers, calls, deaths, do, said, service, starts, uses
from support.puppet import HOME

S, R = "-n t.app/.S", "-n t.app/.R"
BODY = service("S") + service("R", process=":remote")
KILL = "kill t.app:remote"
DID_NOT_START = "Context.startForegroundService() did not then call Service.startForeground()"
LIMITED = (26, 28, 33, 35)


def delays(result):
    return [int(number) for number in re.findall(r"Scheduling restart of crashed service \S+ in (\d+)ms", "\n".join(result.logs()))]


def start_lines(result):
    return [line for line in said(result) if " start " in line]


class Restarts(Performers):
    @on_levels()
    def test_the_last_result_decides_what_comes_back(self, api):
        results = {"Compat": 0, "Sticky": 1, "Not": 2, "Again": 3}
        body = "".join(service(name, process=":remote") for name in results)
        script = "; ".join(f"start -n t.app/.{name} -a go --es onStartCommand answer+{value}" for name, value in results.items())
        _, _, kill, wait = self.act(api, body, TAP, do(script), KILL, "sleep 1")
        self.assertEqual(start_lines(wait), ["Again start 1 flags 1 go", "Sticky start 2 flags 0 no-intent"])
        self.assertEqual(re.findall(r"(\w+)\.onCreate", calls(wait)), ["Again", "Compat", "Sticky"])
        self.assertLog(kill, "Scheduling restart of crashed service t.app/.Again in 1000ms" + " for start-requested" * (api >= 33))
        self.assertEqual(delays(kill), [1000, 11000, 21000] if api >= 33 else [1000, 11000, 11000, 21000])

    @on_levels(25, 35)
    def test_a_very_old_target_is_not_given_a_null_intent(self, api):
        *_, wait = self.act(api, BODY, do(f"start {R}"), KILL, "sleep 1", target=4)
        self.assertEqual(calls(wait), "R.onCreate")

    @on_levels(25, 35)
    def test_a_real_start_cuts_the_wait_short_and_force_stop_cancels_it(self, api):
        *_, start, _, _, wait = self.act(api, BODY, TAP, do(f"start {R}"), KILL, do(f"start {R} -a new"), KILL, "am force-stop t.app", "sleep 99")
        self.assertEqual((start_lines(start), starts(wait)), (["R start 2 flags 0 new"], []))

    @on_levels()
    def test_the_delay_grows_fourfold_until_a_run_lasts_a_minute(self, api):
        self.act(api, BODY, TAP, do(f"start {R}"), KILL, "sleep 0.999", "pidof t.app:remote", "sleep 0.001", KILL, "sleep 4", KILL,
                 "sleep 77", KILL, status=1)
        self.assertEqual(delays(self.whole), [1000, 4000, 16000, 1000])
        self.assertEqual(self.whole.err.count("Unknown process"), 1)

    @on_levels()
    def test_redelivery_waits_twice_the_age_skips_released_starts_and_ends_after_six(self, api):
        again = f"start {R} --es onStartCommand answer+3"
        steps = self.act(api, BODY, TAP, do(f"{again} -a one; {again},stop-self+1 -a two"), "sleep 5", *(command for count in range(6) for command in (KILL, f"sleep {11 * 5 ** count}")))
        self.assertEqual(delays(self.whole)[0], 10000)
        self.assertEqual([line for step in steps[3:] for line in start_lines(step)], ["R start 2 flags 1 two"] * 5)
        self.assertLog(self.whole, "Canceling start item Intent { act=two $ANY} in service t.app/.R")

    @on_levels()
    def test_a_start_that_never_returns_is_tried_three_times(self, api):
        self.act(api, BODY, TAP, do(f"start {R} --es onStartCommand die"), "sleep 100", "dumpsys activity services")
        self.assertEqual(start_lines(self.whole), ["R start 1 flags 0 null"] + ["R start 1 flags 2 null"] * 2)
        self.assertTrue(self.whole.out.endswith("  (nothing)\n"))

    @on_levels()
    def test_the_system_gives_up_on_a_service_that_keeps_crashing(self, api):
        body = service("R", process=":remote", scripts={"onCreate": "throw"})
        self.act(api, body, do(f"bind {R}"), "sleep 200000", status=1)
        limit = 16 if api >= 28 else 2
        self.assertEqual(delays(self.whole), [1000] + [1800000 * count for count in range(1, limit - 1)])
        self.assertLog(self.whole, f"Service crashed {limit} times, stopping: ServiceRecord{{$HEX u0 t.app/.R}}")

    @on_levels()
    def test_a_persistent_app_is_not_limited_restarts_at_once_and_outlives_a_provider(self, api):
        kept = self.performer("t.kept", service("S"), api, application='android:persistent="true"')
        body = '<provider android:name=".P" android:authorities="t.p" android:exported="true"/>'
        *_, kill, _, provider = self.act(api, body, f"pm install --system {kept}", "am startservice -n t.kept/.S", "kill t.kept",
                                         do("hold content://t.p", "t.kept"), "kill t.app")
        self.assertEqual((delays(kill), calls(kill)), ([0], "S.onCreate S.onStartCommand"))
        self.assertEqual([death[0] for death in deaths(provider)], ["t.app"])

    @on_levels(25, 35)
    def test_am_kill_spares_only_a_service_that_the_foreground_needs(self, api):
        body = BODY + service("Loose", process=":loose")
        *_, step = self.act(api, body, TAP, do(f"bind {R}; start -n t.app/.Loose"), "am kill t.app")
        self.assertEqual([death[0] for death in deaths(step)], ["t.app:loose"])


class Background(Performers):
    @on_levels(*LIMITED)
    def test_an_app_that_is_not_running_or_is_idle_gets_no_started_service(self, api):
        shell, step = self.act(api, BODY, f"am startservice {S}", do(f"start {S}; bind {S}"), status=1)
        self.assertEqual(self.whole.err, "Error: app is in background uid null\n")
        self.assertLog(shell, "Background start not allowed: service Intent { cmp=t.app/.S } to t.app/.S from pid=$N uid=2000 "
                       "pkg=com.android.shell" + " startFg?=false" * (api >= 28))
        thrown = "android.app.BackgroundServiceStartNotAllowedException" if api >= 33 else "java.lang.IllegalStateException"
        self.assertSaid(step, f"threw {thrown}: Not allowed to start service Intent {{ cmp=t.app/.S }}: app is in background uid UidRecord{{$ANY}}",
                        "bind 1", "connected $ANY")

    @on_levels(*LIMITED)
    def test_a_minute_in_the_background_stops_started_services(self, api):
        *_, grace, idle, late = self.act(api, BODY, TAP, HOME, "sleep 59", do(f"start {S}"), "sleep 1", do(f"start {S}"))
        self.assertEqual((said(grace)[0], calls(idle)), ("started t.app/.S", "S.onDestroy"))
        self.assertLog(idle, "Stopping service due to app idle: u0a1 -0m1s0ms t.app/.S")
        self.assertIn("app is in background", said(late)[0])

    @on_levels(*LIMITED)
    def test_it_is_the_target_of_the_services_app_that_counts(self, api):
        old, new = self.act(api, BODY, do("start -n t.other/.S"), do(f"start {S}", "t.other"), other=service("S"), other_target=25)
        self.assertEqual(said(old)[0], "started t.other/.S")
        self.assertIn("app is in background", said(new)[0])

    @on_levels(*LIMITED)
    def test_the_allow_list_a_foreground_client_and_an_earlier_start_lift_the_limit(self, api):
        _, listed, _, started, _, _, bound = self.act(
            api, BODY, "cmd deviceidle whitelist +t.app", do(f"start {S}"), "cmd deviceidle whitelist -t.app", do(f"start {S}"),
            "tap t.other", do(f"bind {S}", "t.other"), do(f"start {R}"), other="",
        )
        self.assertEqual([said(step)[0] for step in (listed, started, bound)], ["started t.app/.S"] * 2 + ["started t.app/.R"])

    @on_levels()
    def test_an_old_app_is_blocked_only_by_the_user_and_then_in_silence(self, api):
        free, _, idle, blocked = self.act(
            api, BODY, do(f"start {S}"), "cmd appops set t.app RUN_IN_BACKGROUND ignore", "am make-uid-idle t.app", do(f"start {S}"), target=25
        )
        self.assertEqual((said(free)[0], calls(idle), said(blocked)), ("started t.app/.S", "S.onDestroy", ["started null"]))


class Foreground(Performers):
    HEAD = uses("FOREGROUND_SERVICE", "FOREGROUND_SERVICE_DATA_SYNC")
    BODY = service("S", foregroundServiceType="dataSync")

    def assertCrashedForNotStarting(self, api, step):
        suffix = "$ForegroundServiceDidNotStartInTimeException" * (api >= 33)
        record = ": ServiceRecord{$HEX u0 t.app/.S}" * (api >= 28)
        self.assertCrash(step, f"android.app.RemoteServiceException{suffix}: {DID_NOT_START}{record}")

    @on_levels(*LIMITED)
    def test_a_foreground_service_has_a_notification_and_keeps_its_app_active(self, api):
        dump = "dumpsys activity services"
        steps = self.act(
            api, self.BODY, f"am start-foreground-service {S} --es onStartCommand foreground", "sleep 300", dump, "am kill t.app",
            do(f"start {S} --es onStartCommand background+0"), dump, do(f"start {S} --es onStartCommand background+1"), dump, "sleep 60",
            head=self.HEAD,
        )
        self.assertEqual(re.findall(r"isForeground=(\w+) foregroundId=7 types=\w+ foregroundNoti=Notification\(Working\)", self.whole.out),
                         ["true", "false"])
        self.assertEqual((deaths(self.whole), calls(steps[-1])), ([], "S.onDestroy"))

    @on_levels(*LIMITED)
    def test_missing_the_deadline_stops_the_service_and_crashes_the_app(self, api):
        limit = {26: 5, 28: 10}.get(api, 30)
        _, before, after = self.act(api, self.BODY, f"am start-foreground-service {S}", f"sleep {limit - 0.001}", "sleep 0.001", status=1)
        self.assertEqual(deaths(before), [])
        self.assertCrashedForNotStarting(api, after)
        self.assertEqual(any(line.startswith("ANR in t.app\n") and DID_NOT_START in line for line in after.logs()), api < 33)
        self.assertEqual([name for _, name, _ in deaths(after)], ["anr"] * (api < 33) + ["crash", "exit"])

    @on_levels(*LIMITED)
    def test_a_later_plain_start_lifts_the_deadline(self, api):
        self.act(api, self.BODY, TAP, f"am start-fg-service {S}", f"am startfgservice {S}", f"am startservice {S}", "sleep 59", "dumpsys activity s")
        self.assertEqual(deaths(self.whole), [])
        self.assertIn("startRequested=true stopIfKilled=false callStart=true lastStartId=3", self.whole.out)

    @on_levels(33, 35)
    def test_a_service_that_a_client_keeps_alive_gets_the_anr_ten_seconds_later(self, api):
        *_, before, after = self.act(api, self.BODY, TAP, do(f"bind {S}; start-foreground {S}"), "sleep 39.999", "sleep 0.001", status=1)
        self.assertEqual(deaths(before), [])
        self.assertAnr(after, "t.app", f"{DID_NOT_START}: ServiceRecord{{$HEX u0 t.app/.S}}")

    @on_levels(*LIMITED)
    def test_stopping_before_start_foreground_crashes_too(self, api):
        _, step = self.act(api, self.BODY, f"am start-foreground-service {S}", f"am stopservice {S}", status=1)
        self.assertCrashedForNotStarting(api, step)

    def test_api_25_has_no_such_start(self):
        step, _ = self.act(25, BODY, do(f"start-foreground {S}"), f"am start-foreground-service {S}", status=1)
        self.assertIn("NoSuchMethodError", said(step)[0])
        self.assertIn("it came with API 26", self.whole.err)

    @on_levels(*LIMITED)
    def test_from_31_the_background_may_not_start_one(self, api):
        start = f"start-foreground {S} --es onStartCommand foreground,background+1,stop-self+-1"
        cold, _, _, just_left = self.act(api, self.BODY, do(start), TAP, HOME, do(start), head=self.HEAD)
        refusal = ("threw android.app.ForegroundServiceStartNotAllowedException: startForegroundService() not allowed due to "
                   "mAllowStartForeground false: service t.app/.S")
        self.assertEqual((said(cold)[0], said(just_left)[0]), (refusal if api >= 33 else "started t.app/.S", "started t.app/.S"))

    @on_levels(28, 33, 35)
    def test_the_app_op_and_the_permission_guard_it(self, api):
        _, bare, _, denied = self.act(api, self.BODY, TAP, do(f"start {S} --es onStartCommand foreground"),
                                      "cmd appops set t.app START_FOREGROUND deny", do(f"start-foreground {S}"))
        self.assertMatch(said(bare)[2:], f"threw java.lang.SecurityException: Permission Denial: startForeground from pid=$N, uid={APP} "
                         "requires android.permission.FOREGROUND_SERVICE")
        self.assertSaid(denied, "threw java.lang.SecurityException: Unable to start service Intent { cmp=t.app/.S }: "
                        "foreground not allowed as per app op")

    @on_levels(33, 35)
    def test_types_must_be_declared_and_from_34_given(self, api):
        body = service("S") + service("R", foregroundServiceType="camera")
        _, none, undeclared, camera = self.act(
            api, body, TAP, *(do(f"start {name} --es onStartCommand foreground+{kind}") for name, kind in ((S, -1), (S, 1), (R, -1))),
            head=self.HEAD,
        )
        self.assertIn("foregroundServiceType 0x00000001 is not a subset of foregroundServiceType attribute 0x00000000", said(undeclared)[2])
        missing = "threw android.app.MissingForegroundServiceTypeException: Starting FGS without a type  callerApp=$PROC targetSDK=35"
        self.assertMatch(said(none)[2:], *[missing] * (api == 35))
        self.assertMatch(said(camera)[2:], *["threw java.lang.SecurityException: Starting FGS with type camera $ANY"] * (api == 35))

    def test_some_types_run_out_of_time(self):
        body = service("S", foregroundServiceType="shortService") + service("R", foregroundServiceType="dataSync", process=":remote")
        enter = "--es onStartCommand foreground"
        *_, short, anr, sync, crash = self.act(
            35, body, f"am start-foreground-service {S} {enter},answer+2", f"am start-foreground-service {R} {enter}",
            "sleep 180", "sleep 10", f"sleep {6 * 3600 - 190}", "sleep 10", head=self.HEAD, status=1,
        )
        self.assertEqual((said(short), said(sync)), (["timeout 1 type 0x800"], ["timeout 1 type 0x1"]))
        self.assertEqual(short.names("message")[-1:] + sync.names("message"), ["TIMEOUT_SERVICE", "TIMEOUT_SERVICE_FOR_TYPE"])
        self.assertAnr(anr, "t.app", "A foreground service of FOREGROUND_SERVICE_TYPE_SHORT_SERVICE did not stop $ANY")
        self.assertCrash(crash, "android.app.RemoteServiceException$ForegroundServiceDidNotStopInTimeException: $ANY dataSync $ANY")
