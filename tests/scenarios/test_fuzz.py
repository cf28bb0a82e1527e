"""What `understudy fuzz` finds in manifests."""

import itertools
import json
import os

from support.fuzzing import BROWSABLE, DEFAULT, VIEW, Campaign, component, element, intent_filter, of_kind, vectors
from support.harness import LAUNCHER, manifest

# Construction alone must be complete. US_FUZZ_RUNS=200000 adds a full campaign on each world.
RUNS = int(os.environ.get("US_FUZZ_RUNS", 0))


def rival_pairs(components):
    return {(a, b) for a, b in itertools.combinations(sorted(components), 2) if a.split("/")[0] != b.split("/")[0]}


def link(host, **path):
    return {"scheme": "https", "host": host, **path}


class Completeness(Campaign):
    def check_worlds(self, api):
        for number, world in enumerate(vectors(f"worlds-{api}")):
            with self.subTest(world=number):
                install = self.world(world["packages"], api)
                report = self.fuzz("--api", api, *install, runs=RUNS)
                reached, colliding = set(), set()
                for query in world["queries"]:
                    names = [match["component"] for match in query.get("matches", [])]
                    reached.update(names)
                    if query["defaultOnly"] and "action" in query["intent"]:
                        colliding |= rival_pairs(names)
                self.assertLessEqual(reached, {f["component"] for f in of_kind(report, "reachable")})
                self.assertLessEqual(colliding, {p for f in of_kind(report, "collision") for p in rival_pairs(f["components"])})
                self.assert_replays(install, report, api)

    def test_every_recorded_component_and_pair_is_found_on_35(self):
        self.check_worlds(35)

    def test_every_recorded_component_and_pair_is_found_on_25(self):
        self.check_worlds(25)

    def test_a_filter_with_a_matching_vector_is_reached_and_never_dead(self):
        for api in (25, 35):
            rows = vectors(f"match-{api}")
            activities = [{"name": f"a.m.A{i}", "filters": [row["filter"]]} for i, row in enumerate(rows)]
            report = self.fuzz("--api", api, *self.world([{"name": "a.m", "activities": activities}], api))
            alive = {f"a.m/a.m.A{i}" for i, row in enumerate(rows) if any(case["code"] >= 0 for case in row["cases"])}
            dead = {finding["component"] for finding in of_kind(report, "dead-filter")}
            self.assertGreater(len(dead), 5)
            self.assertFalse(alive & dead)
            self.assertLessEqual(alive, {finding["component"] for finding in of_kind(report, "reachable")})


class WaysIn(Campaign):
    def test_each_says_what_guards_it(self):
        action = intent_filter(actions=["a.GO"], categories=[])
        install = self.package(
            "a.b",
            component(".Link", intent_filter(link("a.test", pathPrefix="/p/"))),
            component(".Plain", intent_filter(actions=["a.PLAIN"], categories=[])),
            component(".Named"),
            component(".Hidden", exported="false"),
            component(".Work", action, tag="service", permission="a.b.WORK"),
            component(".Ear", action, tag="receiver", exported="false"),
        )
        report = self.fuzz(*install)
        ways = {
            f["component"].split(".")[-1]: (f["exported"], f["browsable"], f["permission"], f["defaultOnly"], f["adb"])
            for f in of_kind(report, "reachable")
        }
        self.assertEqual(ways, {
            "Link": (True, True, None, True, f"adb shell am start -a {VIEW} -d https://a.test/p/"),
            "Plain": (True, False, None, False, "adb shell am start -a a.PLAIN -n a.b/.Plain"),
            "Named": (True, False, None, True, "adb shell am start -n a.b/.Named"),
            "Work": (True, False, "a.b.WORK", False, "adb shell am startservice -a a.GO -p a.b"),
            "Ear": (False, False, None, False, "adb shell am broadcast -a a.GO -p a.b"),
        })
        self.assertEqual(report["filters"], {"total": 4, "reached": 4})
        self.assert_replays(install, report)

    def test_a_dead_filter_has_its_reason_and_no_witness(self):
        blocked = element("uri-relative-filter-group", element("data", pathPrefix="/a"), allow="false")
        cases = {
            "Slash": (intent_filter(link("a.test", path="p")), "starts with '/'"),
            "Greedy": (intent_filter(link("a.test", pathAdvancedPattern="/.*\\.zip")), "does not backtrack"),
            "Colon": (intent_filter({"scheme": "app://"}), "holds a ':'"),
            "Blocked": (intent_filter(link("a.test"), more=blocked), "only block"),
        }
        report = self.fuzz(*self.package("a.b", *(component(f".{n}", case[0]) for n, case in cases.items())), runs=2000)
        self.assertEqual(len(report["findings"]), len(cases))
        for finding in of_kind(report, "dead-filter"):
            self.assertIn(cases.pop(finding["components"][0].split(".")[-1])[1], finding["reason"])
            self.assertNotIn("intent", finding)
        self.assertFalse(cases)

    def test_without_a_proof_a_filter_is_only_unreached(self):
        report = self.fuzz(*self.package(
            "a.b",
            component(".Halves", intent_filter(link("a.test", pathAdvancedPattern="/😀{2}"))),
            component(".Off", intent_filter(link("b.test")), enabled="false"),
        ))
        self.assertEqual([finding["topic"] for finding in of_kind(report, "unreached")], ["undecided", "disabled"])
        self.assertFalse(of_kind(report, "dead-filter"))

    def test_a_pitfall_that_the_filter_works_around_ranks_last(self):
        patterns = [link("a.test", pathPattern=".*\\." * dots + ".*\\.pdf") for dots in (0, 1)]
        report = self.fuzz(*self.package(
            "a.b",
            component(".Aware", intent_filter({"scheme": "QR"}, {"scheme": "qr"}), intent_filter(*patterns)),
            component(".Pdf", intent_filter(patterns[0])),
            component(".Upper", intent_filter({"scheme": "App"})),
            component(".Paths", intent_filter(link("a.test", path="/fine"), {"pathAdvancedPattern": "/[z-a]"})),
        ))
        pitfalls = of_kind(report, "pitfall")
        self.assertEqual(
            [(finding["component"].split(".")[-1], finding["topic"]) for finding in pitfalls],
            [("Paths", "dead-path"), ("Pdf", "no-backtracking"), ("Upper", "scheme-case"),
             ("Aware", "no-backtracking"), ("Aware", "scheme-case")],
        )
        self.assertIn("takes /.pdf but misses /a.a.pdf:", pitfalls[1]["reason"])

    def test_a_pitfall_has_a_witness_that_gets_in_by_the_value_at_fault(self):
        install = self.package(
            "a.b",
            component(".Case", intent_filter({"scheme": "fine"}, {"scheme": "App"})),
            component(".Port", intent_filter(link("a.test"), {"host": "b.test", "port": "443"})),
            component(".Wide", intent_filter({"host": "c.test"})),
            component(".Plain", intent_filter({"scheme": "plain"}, categories=())),
            component(".Off", intent_filter({"scheme": "Off"}), enabled="false"),
        )
        report = self.fuzz(*install)
        witnesses = {f["component"].split(".")[-1]: f.get("adb") for f in of_kind(report, "pitfall")}
        start = f"adb shell am start -a {VIEW}"
        self.assertEqual(witnesses, {"Case": f"{start} -d App:", "Port": f"{start} -d https://b.test:443", "Wide": start,
                                     "Plain": f"{start} -d plain: -n a.b/.Plain", "Off": None})
        self.assert_replays(install, report)

    def test_a_package_that_is_too_new_for_another_level_is_left_out_of_that_comparison(self):
        new = self.write("new.xml", manifest("c.d", component(".New", intent_filter(link("a.test"))), target=28).replace('="1"', '="26"'))
        install = [*self.package("a.b", component(".Old", intent_filter(link("a.test")))), "--install", new]
        done = self.understudy("fuzz", "--json", "--runs", 20000, "--api", "35,25", *install)
        self.assertRegex(done.err, r"^understudy: warning: \S+new.xml.*Requires newer sdk version #26.*left out on API 25\n$")
        self.assertEqual({f["component"] for f in of_kind(json.loads(done.out), "divergence")}, {"a.b/a.b.Old"})
        self.assertIn("INSTALL_FAILED_OLDER_SDK", self.understudy("fuzz", "--api", "25,35", *install, status=2).err)


class Collisions(Campaign):
    def rivals(self, one, other):
        return self.package("a.one", component(".A", one)) + self.package("b.two", component(".B", other))

    def test_two_patterns_are_intersected(self):
        install = self.rivals(
            intent_filter(link("*.shop.test", pathAdvancedPattern="/[a-z]{2}/[0-9]{3}[a-z.]*")),
            intent_filter(link("eu.shop.test", pathSuffix="7.html")),
        )
        [finding] = of_kind(self.fuzz(*install), "collision")
        self.assertEqual(finding["intent"], {"action": VIEW, "data": "https://eu.shop.test/aa/007.html"})
        self.assertEqual(finding["components"], ["a.one/a.one.A", "b.two/b.two.B"])

    def test_there_is_none_without_a_shared_default_intent(self):
        for other in (intent_filter(link("a.test", pathPrefix="/b")), intent_filter(link("a.test"), categories=[BROWSABLE])):
            install = self.rivals(intent_filter(link("a.test", pathPrefix="/a")), other)
            self.assertEqual(of_kind(self.fuzz(*install, runs=5000), "collision"), [])

    def test_it_says_when_link_verification_would_settle_it(self):
        for asks, verdict in ((0, "none-asks"), (1, "one-asks"), (2, "several-ask")):
            filters = [intent_filter(link("a.test"), autoVerify=str(i < asks).lower()) for i in range(2)]
            [finding] = of_kind(self.fuzz(*self.rivals(*filters)), "collision")
            self.assertEqual(finding["verification"], verdict)
            self.assertIn("link verification would settle it", finding["reason"])

    def test_links_and_custom_schemes_come_before_the_commonplace(self):
        body = [
            component(".Home", intent_filter(actions=["android.intent.action.MAIN"], categories=[DEFAULT]), LAUNCHER),
            component(".Share", intent_filter({"mimeType": "text/*"}, actions=["android.intent.action.SEND"])),
            component(".Login", intent_filter({"scheme": "oauth"})),
            component(".Link", intent_filter(link("a.test"))),
        ]
        install = self.package("a.one", *body) + self.package("b.two", *body)
        install += self.package("c.any", component(".Files", intent_filter(link("*", pathPrefix="/f/"))))
        collisions = of_kind(self.fuzz(*install), "collision")
        self.assertEqual([f["topic"] for f in collisions], ["link", "custom-scheme", "any-host", "launcher", "share"])
        self.assertEqual(collisions[2]["component"], "c.any/c.any.Files")


class Levels(Campaign):
    def test_each_difference_between_two_levels_has_a_witness_on_which_they_disagree(self):
        install = self.package(
            "a.b",
            component(".Bank", intent_filter(link("bank.test"))),
            component(".Pdf", intent_filter({"scheme": "doc", "sspSuffix": ".pdf"})),
        )
        report = self.fuzz("--api", "35,25", *install, runs=20000)
        divergences = of_kind(report, "divergence")
        self.assertEqual({f["topic"] for f in divergences}, {"manifest", "backslash", "user-info", "port"})
        for side, api in enumerate((25, 35)):
            self.assertEqual(self.resolve(install, divergences, api), [f["answers"][side]["components"] for f in divergences])
        for finding in divergences:
            self.assertNotEqual(*(answer["components"] for answer in finding["answers"]))
            self.assertLess(len(finding["intent"].get("data", "")), len("https://bank.test") + 5)

    def test_levels_that_agree_give_none(self):
        install = self.package("a.b", component(".Bank", intent_filter(link("bank.test"))))
        self.assertEqual(of_kind(self.fuzz("--api", "35,33", *install, runs=20000), "divergence"), [])


class Usage(Campaign):
    def test_fail_on_decides_the_status(self):
        install = self.package("a.b", component(".A", intent_filter(link("a.test", path="p"))))
        for options, status in (([], 0), (["--fail-on", "pitfall,dead-filter"], 1), (["--fail-on", "collision"], 0)):
            self.fuzz(*install, *options, status=status)

    def test_bad_options_name_their_fault(self):
        install = self.package("a.b", component(".A"))
        for options, words in (
            ([], "give --install"),
            ([*install, "--shard", "3/2"], "I from 1 to N"),
            ([*install, "--fail-on", "crashes"], "choose from crash, hang"),
            ([*install, "--api", "35,30"], "25, 26, 28, 33"),
            ([*install, "--jobs", "0"], "--jobs"),
            ([*install, "--runs", "-1"], "--runs"),
            ([*install, "--time", "0"], "more than 0 seconds"),
            (["--install", "absent.apk"], "absent.apk"),
            (["--merge"], "needs the output folders"),
            (["--merge", "a", "--seed", "1"], "takes no --seed"),
        ):
            with self.subTest(options):
                result = self.understudy("fuzz", *options, status=2)
                self.assertIn(words, result.err)
                self.assertEqual(result.out, "")

    def test_one_install_takes_several_packages(self):
        paths = [self.package(name, component(".A"))[1] for name in ("a.one", "b.two")]
        self.assertEqual(self.fuzz("--install", *paths)["packages"], ["a.one", "b.two"])

    def test_time_ends_a_campaign_without_a_count(self):
        install = self.package("a.b", component(".A", intent_filter(link("a.test"))))
        self.assertRegex(self.understudy("fuzz", *install, "--time", "0.2").out, r"^a.b on API 35: [1-9]\d* runs, 1 of 1 filter reached\n")
