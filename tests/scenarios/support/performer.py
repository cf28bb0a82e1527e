"""What the scenarios of services, broadcasts and providers share. The app's verbs are in sources/performer.c."""

import re
import shlex
from pathlib import Path

from support.harness import LAUNCHER, Result
from support.puppet import Puppets, steps

CODE = (Path(__file__).parent / "sources/performer.c").read_text()
TAP = "tap t.app"
APP, OTHER = 10001, 10002


def declare(kind, name, body="", scripts=None, **attributes):
    words = "".join(f' android:{key}="{value}"' for key, value in {"exported": "true", **attributes}.items())
    data = "".join(f'<meta-data android:name="{key}" android:value="{text}"/>' for key, text in (scripts or {}).items())
    return f'<{kind} android:name=".{name}"{words}>{body}{data}</{kind}>\n'


def service(name, body="", **options):
    return declare("service", name, body, **options)


def receiver(name, *actions, priority=0, **options):
    return declare("receiver", name, "".join(listens(action, priority) for action in actions), **options)


def provider(name, authorities, body="", **options):
    return declare("provider", name, body, authorities=authorities, **options)


def listens(action, priority=0, more=""):
    return f'<intent-filter android:priority="{priority}"><action android:name="{action}"/>{more}</intent-filter>'


def uses(*names):
    return "".join(f'<uses-permission android:name="{n if "." in n else "android.permission." + n}"/>' for n in names)


def defines(name, level="normal"):
    return f'<permission android:name="{name}" android:protectionLevel="{level}"/>'


def do(script, package="t.app", urgent=True):
    """Has the app's main process run a script with its application context, wherever its activity is."""
    return f"am broadcast -n {package}/.Do{' --receiver-foreground' * urgent} --es do {shlex.quote(script)}"


def in_activity(script):
    """Has t.app's activity, which must be on top, run a script."""
    return f"am start -n t.app/.A --es do {shlex.quote(script)}"


def said(result):
    return result.logs("t")


def deaths(result):
    return [(e["process"], e["name"], e["reason"]) for e in result.of("process") if e["name"] != "start"]


def starts(result):
    return [e["process"] for e in result.of("process") if e["name"] == "start"]


def calls(result, process=None):
    """'S.onCreate S.onBind …': the callbacks, without those of applications, of `Do`, and of activities' lifecycles."""
    events = [e for e in result.of("lifecycle") if process in (None, e["process"]) and e["name"] != "attachBaseContext"]
    names = [(e["component"].rsplit(".", 1)[1], e["name"]) for e in events]
    return " ".join(
        name[2:] if re.match("on(Service|Binding|Null)", name) else f"{owner}.{name}"
        for owner, name in names
        if re.match("on(Service|Binding|Null)", name) or owner not in ("App", "Do", "A", "Launcher", "Application")
    )


def pattern(text):
    """A regular expression for the whole of `text`, in which $N, $HEX, $PROC and $ANY are placeholders."""
    holes = {"N": r"\d+", "HEX": "[0-9a-f]+", "PROC": r"ProcessRecord\{[0-9a-f]+ \d+:\S+\}", "ANY": ".*"}
    return "^" + re.sub(r"\\\$(N|HEX|PROC|ANY)", lambda match: holes[match[1]], re.escape(text)) + "$"


class Performers(Puppets):
    EVENTS = "lifecycle,message,binder"

    def performer(self, package, body, target, head="", application=""):
        base = declare("activity", "A", LAUNCHER, launchMode="singleTop") + receiver("Do")
        sees_all = uses("QUERY_ALL_PACKAGES") if "<queries" not in head else ""
        return self.app(package, base + body, CODE, target=target, head=head + sees_all,
                        application=f'android:name=".App" {application}')

    def act(self, api, body, *commands, other=None, target=None, head="", other_head="", other_target=None, **options):
        """Runs commands with t.app, and t.other if it has a body. Gives a Result for each; `self.whole` has them all."""
        apps = [self.performer("t.app", body, target or api, head)]
        if other is not None:
            apps.append(self.performer("t.other", other, other_target or target or api, other_head))
        self.whole: Result = self.boot(*commands, api=api, install=apps, **options)
        self.assertNotIn("no verb", "\n".join(said(self.whole)))
        return steps(self.whole)

    def assertSaid(self, result, *lines):
        self.assertMatch(said(result), *lines)

    def assertMatch(self, found, *lines):
        self.assertEqual(len(found), len(lines), found)
        for line, wanted in zip(found, lines):
            self.assertRegex(line, pattern(wanted))

    def assertLog(self, result, text):
        self.assertLogged(result, pattern(text))

    def assertCrash(self, result, text):
        fatal = [line.splitlines()[2] for line in result.logs("AndroidRuntime") if line.startswith("FATAL EXCEPTION")]
        self.assertMatch(fatal[:1], text)

    def assertAnr(self, result, process, reason):
        self.assertLog(result, f"ANR in {process}\nPID: $N\nReason: {reason}")
        self.assertIn((process, "anr"), [death[:2] for death in deaths(result)])
