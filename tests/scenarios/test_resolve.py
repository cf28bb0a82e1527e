"""`understudy resolve`: the package manager's rules, and --explain."""

import json

from support.harness import ROOT, Scenario, manifest, on_levels

VIEW = "android.intent.action.VIEW"
DEFAULT = "android.intent.category.DEFAULT"
BROWSABLE = "android.intent.category.BROWSABLE"


def attributes(values):
    return "".join(f' android:{name}="{value}"' for name, value in values.items())


def takes(action="go", categories=(DEFAULT,), data=(), **own):
    inside = f'<action android:name="{action}"/>' + "".join(f'<category android:name="{c}"/>' for c in categories)
    inside += "".join(f"<data{attributes(each)}/>" for each in data)
    return f"<intent-filter{attributes(own)}>{inside}</intent-filter>"


def link(own=None, **data):
    return takes(VIEW, (DEFAULT, BROWSABLE), [{"scheme": "https", **data}], **(own or {}))


def component(name, *filters, tag="activity", **own):
    return f'<{tag}{attributes({"name": "." + name, "exported": "true", **own})}>{"".join(filters)}</{tag}>\n'


def uses(permission):
    return f'<uses-permission android:name="{permission}"/>'


class Resolving(Scenario):
    def setUp(self):
        super().setUp()
        self.installed = {}

    def install(self, package, *body, **options):
        self.installed[package] = self.app(package, "".join(body), **options)

    def resolve(self, *arguments, status=None):
        return self.understudy("resolve", "--install", *self.installed.values(), *arguments, status=status)

    def ask(self, *arguments, api=35):
        result = self.resolve("--json", "--api", api, *arguments)
        self.assertTrue(result.out, result.err)
        [answer] = result.json_lines()
        self.assertEqual(result.status, 0 if answer["outcome"] in ("start", "chooser") else 1)
        return answer

    def assertAnswer(self, answer, matches, outcome):
        """Components go by their simple names; an outcome is followed by its component."""
        chosen = answer.get("component", "").rpartition(".")[2]
        self.assertEqual(
            (" ".join(m["component"].rpartition(".")[2] for m in answer["matches"]), f"{answer['outcome']} {chosen}".strip()),
            (matches, outcome),
        )


class Order(Resolving):
    @on_levels(25, 35)
    def test_priority_is_capped_and_then_decides(self, api):
        self.installed.clear()
        self.install("p.b", component("High", takes(priority=100)), component("Low", takes(priority=-1)))
        self.assertAnswer(self.ask("-a", "go", api=api), "High Low", "start High")
        self.install("p.a", component("Plain", takes()))
        answer = self.ask("-a", "go", api=api)
        self.assertAnswer(answer, "Plain High Low", "chooser")
        self.assertEqual([m["priority"] for m in answer["matches"]], [0, 0, -1])

    def test_a_service_keeps_its_priority_and_needs_no_default(self):
        self.install("p.a", component("A", takes("go", ()), tag="service"), component("B", takes("go", (), priority=9), tag="service"))
        self.assertAnswer(self.ask("--kind", "service", "-a", "go"), "B A", "start B")
        self.assertAnswer(self.ask("--kind", "service", "--from", "p.a", "-a", "go"), "B A", "denied B")
        self.assertAnswer(self.ask("--kind", "service", "--from", "p.a", "-a", "go", "-p", "p.a"), "B A", "start B")

    def test_a_better_match_comes_first_but_does_not_win(self):
        self.install("p.a", component("Scheme", takes(data=[{"scheme": "s"}])), component("Host", takes(data=[{"scheme": "s", "host": "h"}])))
        self.assertAnswer(self.ask("-d", "s://h"), "Host Scheme", "chooser")
        self.assertAnswer(self.ask("-d", "s://h", "-f", "0x200"), "Host Scheme", "not-found")
        self.assertAnswer(self.ask("-d", "s://h", "-f", "0x200", api=28), "Host Scheme", "chooser")

    def test_a_component_has_its_first_filter_not_its_best(self):
        self.install("p.a", component("A", takes(data=[{"scheme": "s"}], priority=-2), takes(data=[{"scheme": "s", "host": "h"}])))
        [match] = self.ask("-d", "s://h")["matches"]
        self.assertEqual((match["match"], match["priority"]), (0x208000, -2))

    def test_an_exact_type_is_met_before_a_wildcard(self):
        self.install("p.a", component("Any", takes(data=[{"mimeType": "*/*"}])), component("Exact", takes(data=[{"mimeType": "a/b"}])))
        self.assertAnswer(self.ask("-t", "a/b"), "Exact Any", "chooser")
        self.assertAnswer(self.ask("-t", "a/b", "-p", "p.a"), "Any Exact", "chooser")

    def test_order_counts_from_28(self):
        self.install("p.a", component("A", takes()), component("B", takes(order=1)))
        self.assertAnswer(self.ask("-a", "go", api=26), "A B", "chooser")
        self.assertAnswer(self.ask("-a", "go", api=28), "B A", "chooser")


class Reach(Resolving):
    def test_explicit_limited_and_selected(self):
        self.install("p.a", component("A", takes()), component("Bare"))
        self.install("p.b", component("B", takes()))
        self.assertAnswer(self.ask("-a", "other", "-n", "p.a/.A"), "A", "start A")
        self.assertAnswer(self.ask("-n", "p.a/.Missing"), "", "not-found")
        self.assertAnswer(self.ask("-p", "p.b"), "B", "start B")
        self.assertAnswer(self.ask("-a", "other", "--selector", "-a", "go"), "A B", "chooser")

    def test_an_alias_has_its_own_state(self):
        alias = component("Alias", takes(), tag="activity-alias", targetActivity=".Target")
        self.install("p.a", component("Target", exported="false", enabled="false"), alias)
        self.assertAnswer(self.ask("-a", "go"), "Alias", "start Alias")
        self.assertAnswer(self.ask("-n", "p.a/.Target"), "", "not-found")
        self.install("p.a", component("Target"), alias, application='android:enabled="false"')
        self.assertAnswer(self.ask("-a", "go"), "", "not-found")

    def test_a_private_activity(self):
        self.install("p.a", component("A", takes(), exported="false"))
        self.assertEqual(self.ask("-n", "p.a/.A")["denial"], "Permission Denial: not exported from uid 10000")
        self.assertAnswer(self.ask("-a", "go", api=33), "A", "denied A")
        self.assertAnswer(self.ask("-a", "go", "--from", "p.a", api=33), "A", "start A")
        self.assertAnswer(self.ask("-a", "go", "--from", "p.a"), "A", "not-found")
        self.assertAnswer(self.ask("-a", "go", "--from", "p.a", "-p", "p.a"), "A", "start A")
        self.assertAnswer(self.ask("-a", "go", "--from", "system"), "A", "start A")
        self.install("p.old", target=33)
        self.assertAnswer(self.ask("-a", "go", "--from", "p.old"), "", "denied A")
        self.assertAnswer(self.ask("-n", "p.a/.A", "--from", "p.old"), "", "not-found")

    def test_on_33_an_explicit_intent_must_match_a_filter(self):
        self.install("p.a", component("A", takes()), component("Bare"))
        wrong = ("-a", "other", "-n", "p.a/.A")
        self.assertAnswer(self.ask(*wrong, api=33), "", "not-found")
        self.assertAnswer(self.ask(*wrong, "--from", "p.a", api=33), "A", "start A")
        self.assertAnswer(self.ask("-n", "p.a/.A", api=33), "A", "start A")
        self.assertAnswer(self.ask("-a", "other", "-n", "p.a/.Bare", api=33), "Bare", "start Bare")
        self.install("p.a", component("A", takes()), target=32)
        self.assertAnswer(self.ask(*wrong, api=33), "A", "start A")

    def test_permissions_by_protection_level(self):
        for level, head, target, options, outcome in (
            ("normal", uses("p.P"), 28, (), "start"),
            ("normal", "", 28, (), "denied"),
            ("dangerous", uses("p.P"), 28, (), "denied"),
            ("dangerous", uses("p.P"), 22, (), "start"),
            ("dangerous", uses("p.P"), 28, ("--grant-all",), "start"),
            ("signature", uses("p.P"), 28, ("--grant-all",), "denied"),
            (None, uses("p.P"), 28, (), "denied"),
        ):
            with self.subTest(level=level, head=head, target=target):
                defined = f'<permission android:name="p.P" android:protectionLevel="{level}"/>' if level else ""
                self.install("p.a", component("A", takes()), application='android:permission="p.P"', head=defined)
                self.install("p.caller", head=head, target=target)
                self.assertAnswer(self.ask("-a", "go", "--from", "p.caller", *options, api=28), "A", outcome + " A")
        self.assertEqual(self.ask("-a", "go")["denial"], "Permission Denial: requires p.P")

    def test_asking_for_the_camera_without_holding_it(self):
        capture = "android.media.action.IMAGE_CAPTURE"
        self.install("p.camera", component("A", takes(capture)))
        self.install("p.caller", head=uses("android.permission.CAMERA"))
        self.assertIn("with revoked permission android.permission.CAMERA", self.ask("-a", capture, "--from", "p.caller")["denial"])

    def test_a_shared_user_reaches_private_components(self):
        for name, body in (("p.a", component("A", exported="false")), ("p.b", "")):
            text = manifest(name, body).replace(" package=", ' android:sharedUserId="p.shared" package=')
            self.installed[name] = self.write(name + ".xml", text)
        self.assertAnswer(self.ask("-n", "p.a/.A", "--from", "p.b"), "A", "start A")

    def test_visibility_limits_queries_and_services_but_not_starts(self):
        provider = component("P", tag="provider", authorities="p.data")
        self.install("p.a", component("A", takes(), link(host="a.test", path="/x")), component("S", tag="service"), provider)
        by_link = f'<intent><action android:name="{VIEW}"/><data android:scheme="https"%s/></intent>'
        for head, target, visible in (
            ("", 35, False),
            ("", 29, True),
            (uses("android.permission.QUERY_ALL_PACKAGES"), 35, True),
            ('<queries><package android:name="p.a"/></queries>', 35, True),
            ('<queries><provider android:authorities="p.data"/></queries>', 35, True),
            ('<queries><intent><action android:name="*"/></intent></queries>', 35, True),
            ('<queries><intent><action android:name="other"/></intent></queries>', 35, False),
            (f"<queries>{by_link % ''}</queries>", 35, True),
            (f"<queries>{by_link % attributes({'host': 'b.test'})}</queries>", 35, False),
        ):
            with self.subTest(head=head, target=target):
                self.install("p.caller", head=head, target=target)
                self.assertAnswer(self.ask("-a", "go", "--from", "p.caller"), "A" if visible else "", "start A")
                service = self.ask("--kind", "service", "-n", "p.a/.S", "--from", "p.caller")
                self.assertEqual(service["outcome"], "start" if visible else "not-found")

    def test_web_links(self):
        self.install("p.app", component("App", link({"autoVerify": "true"}, host="a.test")))
        self.assertAnswer(self.ask("https://a.test/"), "App", "start App")
        self.install("p.browser", component("Browser", link()))
        self.assertAnswer(self.ask("https://a.test/", api=28), "App Browser", "chooser")
        self.assertAnswer(self.ask("https://a.test/"), "App Browser", "start Browser")
        self.assertAnswer(self.ask("-d", "https://a.test/"), "App Browser", "chooser")
        self.assertAnswer(self.ask("-p", "p.app", "https://a.test/"), "App", "start App")
        self.assertAnswer(self.ask("-f", "0x400", "https://a.test/"), "App Browser", "not-found")
        for api in (28, 35):
            self.assertAnswer(self.ask("--verified", "p.app", "https://a.test/", api=api), "App Browser", "start App")

    def test_an_implicit_broadcast_skips_manifest_receivers_from_26(self):
        self.install("p.a", component("R", takes("go", ()), takes("android.intent.action.BOOT_COMPLETED", ()), tag="receiver"))
        self.assertAnswer(self.ask("--kind", "receiver", "-a", "go", api=25), "R", "start R")
        self.assertEqual(self.ask("--kind", "receiver", "-a", "go", api=26)["denial"], "Background execution not allowed")
        self.assertAnswer(self.ask("--kind", "receiver", "-a", "go", "-p", "p.a"), "R", "start R")
        self.assertAnswer(self.ask("--kind", "receiver", "-a", "android.intent.action.BOOT_COMPLETED"), "R", "start R")


class Refusals(Resolving):
    def assertRefused(self, message, *arguments):
        result = self.resolve(*arguments, "-a", "go", status=2)
        self.assertIn(message, result.err.splitlines()[-1])
        self.assertEqual(result.out, "")

    def test_at_install(self):
        provider, permission = component("P", tag="provider", authorities="x;shared"), '<permission android:name="p.P"/>'
        self.install("p.a", provider, head=permission)
        self.assertRefused("ALREADY_EXISTS: Attempt to re-install p.a without first uninstalling.", "--install", self.installed["p.a"])
        self.install("p.b", provider.replace("x;", ""))
        self.assertRefused("CONFLICTING_PROVIDER: Can't install because provider name shared (in package p.b) is already used by p.a")
        self.install("p.b", head=permission)
        self.assertRefused("DUPLICATE_PERMISSION: Package p.b attempting to redeclare permission p.P already owned by p.a")
        self.install("p.b", target=23)
        self.assertRefused("DEPRECATED_SDK_VERSION: App package must target at least SDK version 24, but found 23")

    def test_names_that_lead_nowhere(self):
        self.install("p.app", component("Main", takes()), component("Work", tag="service"))
        self.assertRefused("did you mean 'p.app'", "--from", "p.ap")
        self.assertRefused("activity, service, receiver or provider", "--kind", "activities")
        self.assertRefused("did you mean 'p.app.Main'", "--explain=p.app/.Mian")
        self.assertRefused("is of the kind service", "--explain=p.app/.Work")
        self.assertRefused("did you mean '--explain'", "--explian")

    def test_a_missing_file_is_not_taken_for_the_intent(self):
        self.install("p.a")
        self.assertIn("absent.apk: No such file", self.resolve("absent.apk", "-a", "go", status=2).err)

    def test_a_bad_line_does_not_end_a_batch(self):
        self.install("p.a", component("A", takes("go", ())))
        asked = [{"from": "p.none"}, {"kind": 3}, {"explain": 1}, {}, {"defaultOnly": False}]
        text = "".join(json.dumps({"args": ["-a", "go"], **line}) + "\n" for line in asked)
        answers = self.understudy("resolve", "--install", self.installed["p.a"], "--batch", stdin=text).json_lines()
        self.assertEqual([a.get("outcome") for a in answers], [None, None, None, "not-found", "start"])
        self.assertEqual(["error" in a for a in answers], [True, True, True, False, False])


class Explain(Resolving):
    def test_the_reports_of_app_developers(self):
        cases = [json.loads(line) for line in (ROOT / "tests/vectors/reports/cases.jsonl").read_bytes().splitlines()]
        self.assertEqual(len(cases), 38)
        for case in cases:
            with self.subTest(case["name"]):
                self.installed = {"only": self.write("case.xml", case["manifest"])}
                answer = self.ask("--explain", *([] if case["defaultOnly"] else ["--no-default"]), *case["args"], api=case["api"])
                self.assertEqual([m["component"] for m in answer["matches"]], case["matches"])
                if case["name"].endswith("/failing"):
                    nearest = answer["filters"][0]
                    self.assertTrue("trap" in nearest or nearest["part"] == "enabled", nearest)

    def test_each_trap(self):
        site = {"scheme": "https", "host": "a.test"}
        blocking = '<uri-relative-filter-group android:allow="false"><data android:query="x"/></uri-relative-filter-group></intent-filter>'
        cases = [
            ("no-default", "default", takes("go", ()), {"action": "go"}),
            ("no-browsable", "category", takes(), {"action": "go", "categories": [BROWSABLE]}),
            ("name-spelling", "action", takes(VIEW), {"action": "ACTION_VIEW"}),
            ("not-indexed", "index", takes(data=[{"mimeType": "image/*"}]), {"type": "image"}),
            ("not-indexed", "index", takes(), {}),
            ("scheme-case", "scheme", takes(data=[{"scheme": "App"}]), {"data": "app:x"}),
            ("scheme-punctuation", "scheme", takes(data=[{"scheme": "app://"}]), {"data": "app://x"}),
            ("host-without-scheme", "scheme", takes(data=[{"host": "a.test"}]), {"data": "https://a.test"}),
            ("host-punctuation", "host", link(host="a.test/x"), {"data": "https://a.test/x"}),
            ("host-wildcard", "host", link(host="a.*"), {"data": "https://a.test"}),
            ("host-www", "host", link(host="a.test"), {"data": "https://www.a.test"}),
            ("no-authority", "host", link(host="a.test"), {"data": "https:a.test"}),
            ("merged-data", "host", takes(data=[site, {"scheme": "app"}]), {"data": "app://open"}),
            ("default-port", "port", link(host="a.test", port=443), {"data": "https://a.test"}),
            ("path-without-host", None, link(path="/x"), {"data": "https://a.test/y"}),
            ("group-blocks", "path", link(host="a.test").replace("</intent-filter>", blocking), {"data": "https://a.test/?x"}),
            ("type-case", "type", takes(data=[{"mimeType": "text/plain"}]), {"type": "Text/plain; charset=x"}),
            ("type-wildcard", "type", takes(data=[{"mimeType": "a/vnd.*"}]), {"type": "a/vnd.x"}),
            ("type-required", "type", takes(data=[site, {"mimeType": "a/b"}]), {"data": "https://a.test"}),
            ("type-unexpected", "type", takes(data=[site]), {"data": "https://a.test", "type": "a/b"}),
            ("data-unexpected", "scheme", takes(), {"data": "a:b"}),
            ("data-required", "scheme", takes(data=[site]), {"action": "go"}),
            ("local-schemes", "scheme", takes(data=[{"mimeType": "a/b"}]), {"data": "https://a.test", "type": "a/b"}),
            ("content-not-implied", "scheme", takes(data=[{"scheme": "file", "mimeType": "a/b"}]), {"data": "content://a", "type": "a/b"}),
            (None, "host", link(host="a.test"), {"data": "https://b.test"}),
        ] + [
            (trap, "path", link(host="a.test", **{kind: value}), {"data": "https://a.test" + path})
            for trap, kind, value, path in (
                ("no-backtracking", "pathPattern", r".*\\.zip", "/1.2.zip"),
                ("no-backtracking", "pathAdvancedPattern", "/[a-z]+s", "/items"),
                ("query-in-path", "pathPrefix", "/x?id=", "/x?id=1"),
                ("path-without-slash", "path", "x", "/x"),
                ("path-is-whole", "path", "/x", "/x/1"),
                ("host-in-path", "path", "/a.test/x", "/x"),
                ("encoded-path", "path", "/a%20b", "/a%20b"),
                ("path-case", "path", "/X", "/x"),
                ("trailing-slash", "pathPrefix", "/x/", "/x"),
                ("wildcard-in-literal", "pathPrefix", "/x/*", "/x/1"),
                ("star-repeats", "pathPattern", "/x/*", "/x/1"),
                ("regex-in-glob", "pathPattern", "/[0-9]+", "/1"),
                (None, "pathPattern", r".*\\.zip", "/1.2.txt"),
            )
        ]
        self.install("p.a", *(component(f"A{i}", case[2]) for i, case in enumerate(cases)))
        text = "".join(json.dumps({"intent": case[3], "explain": f"A{i}"}) + "\n" for i, case in enumerate(cases))
        answers = self.understudy("resolve", "--install", self.installed["p.a"], "--batch", stdin=text).json_lines()
        self.assertEqual([(a["filters"][0].get("trap"), a["filters"][0].get("part")) for a in answers], [c[:2] for c in cases])

    def test_the_nearest_miss_comes_first_with_its_line(self):
        self.install(
            "p.a",
            component("Far", takes()),
            component("Scheme", takes(VIEW, data=[{"scheme": "app"}])),
            component("Host", link(host="b.test")),
            component("OtherPath", link(host="a.test", path="/about")),
            component("Path", link(host="a.test", path="/items")),
            component("Default", takes(VIEW, (), [{"scheme": "https", "host": "a.test"}])),
        )
        filters = self.ask("--explain", "https://a.test/item")["filters"]
        self.assertEqual([f["component"][8:] for f in filters], ["Default", "Path", "OtherPath", "Host", "Scheme", "Far"])
        self.assertEqual([f["code"] for f in filters], [0x308000, -2, -2, -2, -2, -3])
        text = self.resolve("--explain", "https://a.test/item", status=1).out
        self.assertIn('AndroidManifest.xml:8: p.a/p.a.Path, filter 0\n  fails   path\n  wanted  path="/items"\n  got     "/item"\n', text)
        self.assertIn("3 more filters are farther off", text)

    def test_notes_say_what_no_filter_can(self):
        self.install("p.a", component("Main", link(host="a.test", pathSuffix="x")), component("R", takes(), tag="receiver"))
        self.install("p.browser", component("Browser", link()))
        for api, arguments, note in (
            (35, ["-n", "p.a/.ui.Main"], "did you mean 'p.a.Main'"),
            (35, ["-a", "go"], "the receiver p.a/p.a.R takes this intent"),
            (35, ["-a", "go", "-p", "p.b"], "no package 'p.b' is installed"),
            (35, ["https://a.test/x"], "p.a/p.a.Main loses this web link"),
            (33, ["-a", "go", "-n", "p.a/.Main"], "must match one of the filters"),
            (28, ["https://a.test/y"], "API 28 ignores android:pathSuffix"),
        ):
            self.assertIn(note, "\n".join(self.ask("--explain", *arguments, api=api)["notes"]))

    def test_a_link_that_opens_from_adb_may_not_from_a_browser(self):
        self.install("p.a", component("Own", takes(VIEW, data=[{"scheme": "app"}])), component("Web", link(host="a.test")))
        for intent, note in (
            ("app://x", "p.a/p.a.Own: a link from a browser needs the category android.intent.category.BROWSABLE"),
            ("https://a.test/", "and this filter has no android:autoVerify"),
            ("a.test/item", "a link needs its scheme, as in https://a.test/"),
        ):
            [only] = self.ask("--explain", intent)["notes"]
            self.assertIn(note, only)

    def test_the_likeliest_pattern_and_site_come_first(self):
        endings = [{"scheme": "https", "host": "a.test", "pathPattern": f".*{ending}"} for ending in ("avi", "mkv")]
        self.install("p.a", component("Other", link(sspPrefix="//other")), component("Site", takes(VIEW, data=endings)))
        self.assertRegex(self.ask("--explain", "https://a.test/my.mkv")["filters"][0]["wanted"], r'^pathPattern="\.\*mkv"')
        self.assertEqual(self.ask("--explain", "https://b.test/")["filters"][0]["component"], "p.a/p.a.Site")

    def test_a_value_is_wanted_once(self):
        self.install("p.a", component("A", takes(data=[{"scheme": "https", "host": "a.test", "path": path} for path in "ab"])))
        self.assertEqual(self.ask("--explain", "-a", "go", "-d", "https://b.test")["filters"][0]["wanted"], '"a.test"')

    def test_a_manifest_cannot_steer_the_terminal(self):
        self.install("p.a", component("A", link(host="a.test", path="/\\u001b[2J")))
        self.assertNotIn("\x1b", self.resolve("--explain", "https://a.test/%1b", status=1).out)
