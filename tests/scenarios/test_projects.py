"""`understudy manifest` on folders: Gradle projects, and what apktool and jadx write."""

from support.harness import manifest
from support.reading import Reading, activity, filtered

LINK = filtered('<data android:scheme="@string/scheme" android:host="${host}"/>')
GROOVY = """
plugins { id 'com.android.application' }
android {
    namespace 'p.code' // namespace 'p.comment'
    defaultConfig {
        applicationId "p.app"
        minSdkVersion 21; targetSdkVersion 30
        /* targetSdkVersion 1 */
        manifestPlaceholders = [
            other: "http://x", host: 'a.test'
        ]
        resValue "string", "scheme", "app"
    }
    buildTypes { debug { applicationIdSuffix ".debug"; manifestPlaceholders = [host: "debug.test"] } }
}
"""
KOTLIN = """
android {
    namespace = "p.code"
    defaultConfig {
        applicationId = "p.app"
        minSdk = 21
        targetSdk = 30
        manifestPlaceholders += mapOf("other" to "x", "host" to "old.test")
        manifestPlaceholders["host"] = "a.test"
        resValue("string", "scheme", "app")
    }
}
"""


def unnamed(body):
    return manifest("", body).replace('package=""', "")


def values(text):
    return f'<?xml version="1.0" encoding="utf-8"?>\n<resources>{text}</resources>'


def config(text, before=""):
    return f"{before}\nandroid {{\nnamespace 'p.code'\ndefaultConfig {{\n{text}\n}}\n}}"


class Folders(Reading):
    def folder(self, files):
        self.count = getattr(self, "count", 0) + 1
        for name, content in files.items():
            self.write(f"my project {self.count}/{name}", content)
        return self.scratch / f"my project {self.count}"


class Gradle(Folders):
    def project(self, script, body="", **files):
        return self.folder({"settings.gradle": "", "app/build.gradle": script, "app/src/main/AndroidManifest.xml": unnamed(body), **files})

    def assertConfigured(self, path):
        found = self.load(path)
        self.assertHolds(found, package="p.app", minSdk=21, targetSdk=30)
        [only] = found["components"]
        self.assertEqual(only["name"], "p.code.A")
        self.assertHolds(only["filters"][0], schemes=["app"], authorities=[{"host": "a.test"}])
        self.assertEqual(self.warnings, "")

    def test_the_project_the_module_and_the_manifest_are_the_same(self):
        root = self.project(GROOVY, LINK)
        for inside in ("", "app", "app/src/main", "app/src/main/AndroidManifest.xml"):
            self.assertConfigured(root / inside)

    def test_other_layouts_and_kotlin(self):
        for module, sources in (("android/app/", "src/main"), ("", "src/androidMain"), ("", ".")):
            self.assertConfigured(self.folder({f"{module}build.gradle.kts": KOTLIN, f"{module}{sources}/AndroidManifest.xml": unnamed(LINK)}))

    def test_a_script_in_any_encoding(self):
        for content in (("// 注释\n" + GROOVY).encode("gbk"), GROOVY.replace("\n", "\r\n").encode("utf-16")):
            self.assertConfigured(self.project(content, LINK))

    def test_constants(self):
        for script, files in (
            (config("targetSdk level", "def level = 29"), {}),
            (config("targetSdk = level", "val level: Int = 29"), {}),
            (config("targetSdk project.properties.level.toInteger()"), {"gradle.properties": "# level=1\nlevel = 29\n"}),
            (config("targetSdk rootProject.ext.level"), {"build.gradle": "buildscript { ext { level = 29 } }"}),
            (config("targetSdk versions.target"), {"build.gradle": "apply from: 'v.gradle'", "v.gradle": "ext.versions = [min: 1, target: 29]"}),
            (config("targetSdk = libs.versions.android.target.get().toInt()"), {"gradle/libs.versions.toml": '[versions]\nandroid-target = "29" # why\n[plugins]\nandroid-target = "1"'}),
            (config("", 'apply from: "../common.gradle"'), {"common.gradle": config("targetSdk 29")}),
        ):
            with self.subTest(script):
                self.assertEqual((self.load(self.project(script, **files))["targetSdk"], self.warnings), (29, ""))

    def test_what_is_computed_is_not_guessed(self):
        for script in (
            config("minSdk 21\ntargetSdk flutter.targetSdkVersion"),
            config("targetSdk 28 + 1"),
            config("targetSdk level", "def level = 28\nif (new) { level = 29 }"),
            config("targetSdk level", "def level = 28\nlevel += 1"),
        ):
            self.assertEqual(self.load(self.project(script))["targetSdk"], 35)
            self.assertIn("no targetSdkVersion is given", self.warnings)
        root = self.project(config('targetSdk 30\napplicationId "p.$name"\nmanifestPlaceholders = [host: "a." + end]'), LINK)
        self.assertEqual(self.load(root)["package"], "p.code")
        self.assertRegex(self.warnings, r"computes its applicationId.*\n.*no value for \$\{host\}.*\n.*cannot resolve @string/scheme")

    def test_options_win_over_the_script(self):
        found = self.load("--package-name=p.b", "--target-sdk=28", "--placeholder=host=b.test", "--placeholder=@string/scheme=b", self.project(GROOVY, LINK))
        self.assertHolds(found, package="p.b", targetSdk=28)
        self.assertHolds(found["components"][0]["filters"][0], schemes=["b"], authorities=[{"host": "b.test"}])

    def test_what_the_merger_would_add_is_owned_up_to(self):
        root = self.project(GROOVY, '<activity-alias android:name=".Door" android:targetActivity="q.Library"/>')
        self.assertEqual([each["name"] for each in self.load(root)["components"]], ["q.Library", "p.code.Door"])
        self.assertIn("the target q.Library is not declared here", self.warnings)
        for command, status in ((["manifest", root], 0), (["resolve", "--install", root, "--explain", "app:x"], 1)):
            self.assertIn("only src/main and defaultConfig are read", self.understudy(*command, status=status).out)

    def test_a_merged_manifest_finds_the_resources(self):
        merged = "app/build/intermediates/merged_manifests/debug/AndroidManifest.xml"
        files = {merged: manifest("p.app.debug", activity('android:enabled="@bool/on"'), target=30)}
        found = self.load(self.project(GROOVY, **files, **{"app/src/main/res/values/b.xml": values('<bool name="on">false</bool>')}) / merged)
        self.assertEqual((found["package"], found["components"][0]["enabled"]), ("p.app.debug", False))


class Resources(Folders):
    def module(self, body, **files):
        return self.folder({"AndroidManifest.xml": manifest("p.a", body, target=28)} | {f"res/{name.replace('_', '-')}/a.xml": text for name, text in files.items()})

    def test_strings_follow_the_rules_of_strings_xml(self):
        cases = {" a \n b ": "a b", '" a  b "': " a  b ", "a<b>b</b>c": "abc", r"\@a\\b\n": "@a\\b\n", "<![CDATA[<a>]]>": "<a>", "@string/s0": "a b"}
        strings = "".join(f'<string name="s{i}">{text}</string>' for i, text in enumerate(cases))
        [only] = self.load(self.module(filtered("".join(f'<data android:path="@string/s{i}"/>' for i in range(len(cases)))), values=values(strings)))["components"]
        self.assertEqual([path["value"] for path in only["filters"][0]["paths"]], list(cases.values()))

    def test_values_in_utf_16_and_values_that_are_cut(self):
        body, text = activity('android:enabled="@bool/on"'), values('<bool name="on">false</bool>')
        self.assertFalse(self.load(self.module(body, values=text.encode("utf-16")))["components"][0]["enabled"])
        self.assertRefused(self.module(body, values=text[:-5]), "res/values/a.xml:2: the file ends inside <resources>")

    def test_themes(self):
        styles = values(
            '<style name="Own" parent="Theme.AppCompat.Light.Dialog"/><style name="Own.Child"/>'
            '<style name="Own.Flat"><item name="android:windowIsFloating">false</item></style>'
            '<style name="Loop" parent="Loop"/><style name="Lost" parent="Library"/>'
        )
        themes = ["style/Own.Child", "style/Own.Flat", "android:style/Theme.Translucent.NoTitleBar", "style/Loop", "style/Lost"]
        path = self.module("".join(activity(f'android:theme="@{theme}"') for theme in themes), values=styles)
        self.assertEqual(
            [[trait for trait in ("floating", "translucent") if each.get(trait)] for each in self.load(path)["components"]],
            [["floating"], [], ["translucent"], [], []],
        )
        self.assertIn("cannot resolve @style/Loop, @style/Library; such themes are taken as opaque", self.warnings)
        self.assertEqual(self.understudy("resolve", "--install", path, "a:b", status=1).err, "")


class Decoded(Folders):
    def test_apktool(self):
        files = {
            "AndroidManifest.xml": manifest("p.a", filtered(r'<data android:pathPattern="${a}\\.b"/>', 'android:priority="@integer/n"') + activity('android:enabled="@bool/b"')),
            "res/values/bools.xml": values('<item type="bool" name="b">false</item>'),
            "res/values/integers.xml": values('<integer name="n">0x10</integer>'),
            "res/values/public.xml": values('<public type="bool" name="b" id="0x7f010000"/>'),
        }
        for settings, levels in (
            ("sdkInfo:\n  minSdkVersion: '16'\n  targetSdkVersion: '27'\n", (16, 27)),
            ("sdkInfo:\r\n  minSdkVersion: 16\r\n", (16, 16)),
            ("sdkInfo: null\n", (1, 0)),
        ):
            found = self.load(self.folder(files | {"apktool.yml": "!!brut.androlib.meta.MetaInfo\n" + settings}))
            self.assertEqual((found["minSdk"], found["targetSdk"], self.warnings), (*levels, ""))
            self.assertHolds(found["components"][0]["filters"][0], priority=16, paths=[{"kind": "glob", "value": r"${a}\.b"}])
            self.assertFalse(found["components"][1]["enabled"])

    def test_jadx(self):
        body = activity('android:enabled="@bool/b" android:exported="0x7f010001" android:configChanges="0x480"')
        files = {"resources/AndroidManifest.xml": manifest("p.a", body, target=27), "resources/res/values/bools.xml": values('<bool name="b">false</bool>')}
        found = self.load(self.folder(files | {"sources/p/a/A.java": ""}))
        self.assertEqual((found["targetSdk"], found["components"][0]["enabled"]), (27, False))
        self.assertRegex(self.warnings, r"\A.*cannot resolve 0x7f010001, so android:exported is ignored\n\Z")

    def test_c_files_beside_a_manifest(self):
        self.assertRegex(self.understudy("manifest", self.app("p.a", "", code="int x;", target=28)).out, r"C files +\S+/app.c\n")
