"""`understudy manifest` on built packages: APKs, resource tables, DEX files, splits and archives of them."""

import os
import unittest

from support import apk
from support.harness import ROOT, manifest, on_levels
from support.reading import Reading, activity, filtered

FIXTURES = ROOT / "tests/fixtures"
BASE = manifest("p.a", activity(), target=30)


def split(name, body="", package="p.a", version=0):
    return manifest(package, body).replace("package=", f'split="{name}" android:versionCode="{version}" package=')


FEATURE = apk.apk(
    split("feature", activity('android:process="@0x7e010000"', name=".Feature")),
    {"resources.arsc": apk.table([":feature"], package=0x7E), "classes.dex": apk.dex("p.a.Feature")},
)
PARTS = {"config.en": apk.apk(split("config.en")), "feature": FEATURE, "base": apk.apk(BASE, {"classes.dex": apk.dex("p.a.A")})}


class Apks(Reading):
    def built(self, body, files=None, *arguments):
        return self.load(self.write("a.apk", apk.apk(manifest("p.a", body, target=28), files)), *arguments)

    @on_levels()
    def test_what_aapt2_built_equals_its_sources(self, api):
        self.assertEqual(self.load(FIXTURES / "tiny.apk", api=api), self.load(FIXTURES / "tiny", api=api))

    def test_values_and_themes_come_from_the_table(self):
        found = self.load(FIXTURES / "tiny.apk")
        self.assertEqual([entry["value"] for entry in found["metaData"]], [7, -0x7800, "1.5", "a b   kept   'word'"])
        main, glass, popup, door, _, _, data = found["components"]
        self.assertHolds(main["filters"][0], priority=16, authorities=[{"host": "*.example.com", "port": 80}])
        self.assertEqual([path["value"] for path in main["filters"][0]["paths"]], ["/café/😀", r".*\.pdf"])
        self.assertEqual(data["authorities"], ["tiny.one", "tiny.two"])
        self.assertEqual(
            [(each.get("translucent"), each.get("floating")) for each in (main, glass, popup, door)],
            [(None, None), (True, None), (None, True), (None, True)],
        )

    def test_a_device_differs_from_the_default_values(self):
        main, glass, *_ = self.load(FIXTURES / "tiny.apk", api=28)["components"]
        self.assertHolds(glass, enabled=False, onDevice={"enabled": True})
        self.assertEqual(main["filters"][0]["schemes"], ["https", "colour"])
        self.assertEqual(main["onDevice"]["filters"][0]["schemes"], ["https"])
        self.assertIn("android:scheme counts as absent, as on a device", self.warnings)
        self.assertNotIn("onDevice", self.load(FIXTURES / "tiny.apk", api=26)["components"][1])

    def test_both_string_pools_and_renamed_attributes(self):
        host = "é😀" + "x" * 200
        text = manifest("p.a", filtered(f'<data android:host="{host}"/>'), target=28)
        for utf8 in (False, True):
            content = apk.binary_xml(text, utf8, names={"host": "", "exported": "enabled"})
            [only] = self.load(self.write("AndroidManifest.xml", content))["components"]
            self.assertEqual((only["filters"][0]["authorities"], only["exported"]), ([{"host": host}], True))

    def test_each_layout_of_a_table(self):
        body = activity('android:enabled="@0x7f010000" android:process="@0x7f010002" android:exported="@0x7f010001"')
        for index in ("plain", "sparse", "offset16"):
            for compact in (False, True):
                table = apk.table(["false", None, "@0x7f010003", ":far"], index, compact)
                self.assertHolds(self.built(body, {"resources.arsc": table})["components"][0], enabled=False, process="p.a:far")
                self.assertRegex(self.warnings, r"\A.*cannot resolve @0x7f010001, so android:exported is ignored\n\Z")

    def test_a_table_beside_a_binary_manifest(self):
        self.write("resources.arsc", apk.table(["false"]))
        path = self.write("AndroidManifest.xml", apk.binary_xml(manifest("p.a", activity('android:enabled="@0x7f010000"'))))
        found = self.load(path)
        self.assertEqual((found["minSdk"], found["targetSdk"], found["components"][0]["enabled"]), (1, 0, False))

    def test_a_cycle_and_a_reference_in_an_action(self):
        body = activity('android:enabled="@0x7f010000"', '<intent-filter><action android:name="@0x7f010001"/></intent-filter>')
        [only] = self.built(body, {"resources.arsc": apk.table(["@0x7f010000", "go"])})["components"]
        self.assertEqual(only["filters"][0]["actions"], ["@2130771969"])
        self.assertRegex(self.warnings, r"cannot resolve @0x7f010000.*\n.*a device does not resolve @2130771969 in <action>")

    def test_classes_are_read_up_to_the_first_gap(self):
        first = apk.dex("p.a.A", version=b"041")
        files = {
            "classes4.dex": apk.dex("p.a.D"),
            "classes2.dex": apk.dex("p.a.C"),
            "classes.dex": first + apk.dex("p.a.B", version=b"041", at=len(first)),
        }
        found = self.built("".join(activity(name=name) for name in "ABCD"), files, "--classes")
        self.assertHolds(found, dexFiles=3, classes=3)
        self.assertEqual([each["name"] for each in found["components"] if each.get("classMissing")], ["p.a.D"])

    def test_a_certificate_gives_one_signer_in_either_scheme(self):
        one, other = b"\x30\x03one", b"\x30\x05other"
        signed = [apk.apk(BASE, apk.sign_v1(one)), apk.sign_v2(apk.apk(BASE), one), apk.sign_v2(apk.apk(BASE), other)]
        v1, v2, foreign = (self.load(self.write("a.apk", content))["signer"] for content in signed)
        self.assertEqual(v1, v2)
        self.assertNotEqual(v1, foreign)

    def test_options_for_sources_are_not_dropped_in_silence(self):
        self.assertHolds(self.built("", None, "--package-name=p.b", "--target-sdk=30"), package="p.a", targetSdk=28)
        self.assertRegex(self.warnings, "--package-name is ignored.*\n.*--target-sdk is ignored")

    def test_a_bad_archive_gets_one_line(self):
        whole, binary = apk.apk(BASE), apk.binary_xml(BASE)
        early = '<activity-alias android:name=".B" android:targetActivity=".A"/>' + activity()
        for content, words in (
            (whole[:-30], "not a whole ZIP archive: it is cut short"),
            (whole[:90] + b"\xff" * 8 + whole[98:], "AndroidManifest.xml is damaged"),
            (apk.archive({}), "a ZIP archive with no AndroidManifest.xml and no APKs"),
            (apk.archive({"word/document.xml": "<a/>"}), "a ZIP archive with no AndroidManifest.xml and no APKs"),
            (apk.archive({"AndroidManifest.xml": binary[:-40]}), "malformed binary XML"),
            (apk.archive({"AndroidManifest.xml": b"\x0a\x0a\x1a\x08manifest"}), "convert it with `aapt2 convert"),
            (apk.apk(BASE, {"resources.arsc": apk.table(["a"])[:-4]}), "resources.arsc is malformed or cut short"),
            (apk.apk(BASE, {"resources.arsc": apk.table(["a"])}, stored=()), "Targeting R+ (version 30 and above) requires"),
            (apk.apk(BASE, {"classes.dex": "text"}), "classes.dex: not a DEX file"),
            (apk.apk(BASE, {"classes.dex": apk.dex("a.B")[:-4]}), "classes.dex: the DEX file is cut short"),
            (apk.apk(manifest("p.a", early)), "target activity p.a.A not found in manifest"),
        ):
            with self.subTest(words):
                self.assertRefused(self.write("bad.apk", content), words, "--classes")

    @unittest.skipUnless(os.environ.get("US_APIDEMOS"), "$US_APIDEMOS does not name ApiDemos-debug.apk")
    def test_api_demos(self):
        found = self.load("--classes", os.environ["US_APIDEMOS"])
        self.assertHolds(found, package="io.appium.android.apis", minSdk=17, targetSdk=33, classes=5068)
        self.assertEqual((len(found["components"]), sum(len(each["filters"]) for each in found["components"])), (355, 329))
        self.assertEqual(self.warnings, "")


class Splits(Reading):
    def assertWhole(self, *paths):
        found = self.load("--classes", *paths)
        self.assertEqual((sorted(found["splits"]), found["classes"]), (["config.en", "feature"], 2))
        self.assertEqual([(each["name"], each["process"]) for each in found["components"]], [("p.a.A", "p.a"), ("p.a.Feature", "p.a:feature")])

    def test_files_in_any_order_and_their_folder(self):
        paths = [self.write(f"pulled/{name}.apk", content) for name, content in PARTS.items()]
        for start in range(len(paths)):
            self.assertWhole(*paths[start:], *paths[:start])
        self.assertWhole(self.scratch / "pulled")

    def test_a_split_joins_its_neighbour_among_other_packages(self):
        paths = [self.write(f"{name}.apk", PARTS[name]) for name in ("base", "feature")]
        others = [self.app(name, "", target=28) for name in ("p.before", "p.after")]
        result = self.understudy("resolve", "--install", others[0], *paths, others[1], "--from", "p.a", "-n", "p.a/.Feature")
        self.assertIn("start p.a/p.a.Feature", result.out)

    def test_apks_from_bundletool(self):
        files = {f"splits/{name}-master.apk": content for name, content in PARTS.items()}
        files |= {"toc.pb": "", "splits/base-master_2.apk": PARTS["base"], "standalones/standalone-x86.apk": PARTS["base"]}
        self.assertWhole(self.write("a.apks", apk.archive(files, stored=files)))
        universal = self.write("b.apks", apk.archive({"toc.pb": "", "universal.apk": PARTS["base"]}))
        self.assertEqual(self.load(universal)["package"], "p.a")

    def test_xapk(self):
        files = {f"{name}.apk": content for name, content in PARTS.items()}
        self.assertWhole(self.write("a.xapk", apk.archive(files | {"manifest.json": "{}", "__MACOSX/._base.apk": "x"})))

    def test_a_bundle_is_refused_with_the_command_that_converts_it(self):
        path = self.write("my app.aab", apk.archive({"base/manifest/AndroidManifest.xml": b"\x0a"}))
        self.assertRefused(path, f"`bundletool build-apks --mode=universal --bundle='{path}' --output=app.apks`")

    def test_parts_that_do_not_fit(self):
        self.assertRefused(self.write("feature.apk", FEATURE), "a split APK without its base")
        for other, words in (
            (apk.apk(split("s", package="p.b")), "package p.b inconsistent with p.a"),
            (apk.apk(split("s", version=2)), "version code 2 inconsistent with 0"),
            (FEATURE, "Split feature was defined multiple times"),
            (PARTS["base"], "it holds more than one app"),
            ("text", "other.apk: not a whole ZIP archive"),
        ):
            files = {"base.apk": PARTS["base"], "feature.apk": FEATURE, "other.apk": other}
            self.assertRefused(self.write("a.xapk", apk.archive(files)), words)
