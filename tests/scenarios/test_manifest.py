"""`understudy manifest` on source manifests: values, defaults, refusals, and files as people save them."""

from support.harness import LAUNCHER, LEVELS, manifest, on_levels
from support.reading import Reading, activity, filtered

TOOLS = 'xmlns:tools="http://schemas.android.com/tools"'


class Values(Reading):
    def test_escapes_are_those_of_aapt2(self):
        cases = {
            r".*\\.pdf": r".*\.pdf", r".*\.pdf": ".*.pdf", r"\r\U0041": "rU0041", r"a\n\t\'\@\?\#\ b": "a\n\t'@?# b",
            r"\u00e9": "é", r"\u41": "A", r"a\u0000b": "a\0b", r"a\u00zzb": "a", "a\\": "a", r"\@string/s": "@string/s",
            "  'a'  &quot;b&quot; ": "  'a'  \"b\" ", "a\tb": "a b", "&#x41;&amp;": "A&", "true": "true", "@x": "@x", "": "",
        }  # fmt: skip
        [only] = self.components(filtered("".join(f'<data android:path="{text}"/>' for text in cases)))
        self.assertEqual([path["value"] for path in only["filters"][0]["paths"]], list(cases.values()))

    def test_numbers_and_booleans(self):
        numbers = {"010": 10, " 10 ": 10, "-10": -10, "0x10": 16, "0xffffffff": -1}
        found = self.components("".join(filtered("", f'android:priority="{text}"') for text in numbers))
        self.assertEqual([each["filters"][0]["priority"] for each in found], list(numbers.values()))
        found = self.components("".join(activity(f'android:enabled="{text}"') for text in ("False", " TRUE ", "@null")))
        self.assertEqual([each["enabled"] for each in found], [False, True, True])

    def test_what_aapt2_would_refuse(self):
        for body, words in (
            (activity('android:enabled="yes"'), "AndroidManifest.xml:4: android:enabled must be true or false, not 'yes'"),
            (activity('android:launchMode="singletop"'), "android:launchMode has no value 'singletop'"),
            *((filtered("", f'android:priority="{text}"'), "must be a whole number") for text in ("+1", "1.0", "2147483648")),
        ):
            self.assertRefused(self.app("p.a", body, target=28), words)

    def test_meta_data_takes_the_first_type_that_fits(self):
        values = {"007": 7, "true": True, "#fff": -1, "1.5": "1.5", "10dp": "10dp"}
        [only] = self.components(activity("", "".join(f'<meta-data android:name="k" android:value="{v}"/>' for v in values)))
        self.assertEqual([entry["value"] for entry in only["metaData"]], list(values.values()))

    def test_a_value_that_cannot_be_resolved_is_named_once(self):
        body = activity('android:enabled="@bool/on"') * 2 + filtered('<data android:scheme="@string/s" android:host="${h}"/>')
        found = self.components(body)
        self.assertHolds(found[2]["filters"][0], schemes=["@string/s"], authorities=[{"host": "${h}"}])
        self.assertTrue(found[0]["enabled"])
        lines = self.warnings.splitlines()
        self.assertEqual(len(lines), 3)
        for line, remedy in zip(lines, ("h=VALUE", "@bool/on=VALUE", "@string/s=VALUE")):
            self.assertRegex(line, f"AndroidManifest.xml:4: .* --placeholder {remedy}")
        found = self.components(body, "--placeholder=h=a.test", "--placeholder=@string/s=app", "--placeholder=@bool/on=false")
        self.assertHolds(found[2]["filters"][0], schemes=["app"], authorities=[{"host": "a.test"}])
        self.assertEqual((found[0]["enabled"], self.warnings), (False, ""))


class Rules(Reading):
    def test_class_names(self):
        found = self.components("".join(activity(name=name) for name in (".A", "B", "q.C", ".ui.D$E")))
        self.assertEqual([each["name"] for each in found], ["p.a.A", "p.a.B", "q.C", "p.a.ui.D$E"])

    @on_levels()
    def test_what_is_inherited(self, api):
        inherits, own, alias, service, provider = self.components(
            activity('android:process=""')
            + activity('android:process="q.own" android:taskAffinity="" android:permission="" android:launchMode="singleTask"', name=".B")
            + f'<activity-alias android:name=".C" android:targetActivity="p.a.B" android:exported="true">{LAUNCHER}</activity-alias>'
            + '<service android:name=".S"><intent-filter/></service>'
            + '<provider android:name=".P" android:authorities="a; b" android:readPermission="p.READ"/>',
            application='android:process=":app" android:taskAffinity=":task" android:permission="p.APP"',
            api=api,
        )
        self.assertHolds(inherits, process="p.a:app", taskAffinity="p.a:task", permission="p.APP", exported=False)
        self.assertHolds(own, process="q.own", taskAffinity=None, permission=None)
        self.assertHolds(alias, kind="activity-alias", process="q.own", launchMode="singleTask", permission=None, exported=True)
        self.assertHolds(service, exported=True, permission="p.APP")
        self.assertHolds(provider, authorities=["a", " b"], readPermission="p.READ", writePermission="p.APP", exported=False)

    def test_an_old_target_exports_providers_and_a_filter_without_action_is_dropped(self):
        provider, dropped = self.components('<provider android:name=".P" android:authorities="a"/>' + activity("", "<intent-filter/>"), target=16)
        self.assertTrue(provider["exported"])
        self.assertHolds(dropped, filters=[], exported=False)

    def test_data_elements_are_pooled(self):
        data = '<data android:scheme="a" android:host="H" android:port="0301" android:mimeType="image/*" android:path="/p"/>'
        [only] = self.components(filtered(data * 2 + '<data android:port="1"/>'))
        self.assertHolds(
            only["filters"][0], schemes=["a"], types=["image/*"], authorities=[{"host": "H", "port": 301}] * 2,
            paths=[{"kind": "literal", "value": "/p"}] * 2,
        )  # fmt: skip

    def test_each_level_parses_its_own_attributes(self):
        body = filtered(
            '<data android:pathSuffix="s" android:pathAdvancedPattern="a" android:pathPattern="g"/>'
            '<uri-relative-filter-group><data android:query="q"/></uri-relative-filter-group>',
            'android:order="1"',
        ) + activity("", '<meta-data android:name="android.activity.launch_mode" android:value="singleInstancePerTask"/>')
        seen = []
        for api in LEVELS:
            first, second = self.components(body, api=api)
            [only] = first["filters"]
            seen.append(("".join(p["value"] for p in only["paths"]), "order" in only, "groups" in only, second["launchMode"]))
        self.assertEqual(
            seen,
            [
                ("g", False, False, "standard"),
                ("ga", False, False, "standard"),
                ("ga", True, False, "standard"),
                ("gas", True, False, "singleInstancePerTask"),
                ("gas", True, True, "singleInstancePerTask"),
            ],
        )

    def test_what_is_ignored_is_noted(self):
        data = '<data scheme="app" android:pathprefix="/a" android:query="q" android:port="1"/>'
        body = filtered(data) + activity("", '<data android:scheme="app"/>') + "<intent-filter/>"
        out = self.understudy("manifest", self.app("p.a", body, target=28)).out
        self.assertEqual(
            [line.partition(".xml:4: ")[2] for line in out.splitlines() if line.startswith("note: ")],
            [
                "scheme is ignored without the prefix android:",
                "android:pathprefix is ignored in <data>; did you mean 'pathPrefix'?",
                "android:query is ignored outside <uri-relative-filter-group>",
                "a port is ignored without a host in the same <data>",
                "<data> is ignored outside <intent-filter>",
                "<intent-filter> is ignored outside a component",
            ],
        )

    def test_queries_are_shown_on_the_levels_that_read_them(self):
        queries = '<queries><package android:name="p.b"/><intent><action android:name="go"/></intent></queries>'
        path = self.app("p.a", "", head=queries, target=30)
        self.assertRegex(self.understudy("manifest", path).out, r"queries\n +package +p.b\n +intent, line 2\n +action +go\n")
        self.assertNotIn("queries", self.understudy("manifest", "--api=28", path).out)

    def test_what_a_device_refuses(self):
        def whole(body, **options):
            return manifest("p.a", body, **{"target": 35, **options})

        for text, words in (
            ("<resources/>", "No <manifest> tag"),
            (manifest("single", ""), "Invalid manifest package: must have at least one '.' separator"),
            (manifest("p.1a", ""), "Invalid manifest package: bad character '1'"),
            (whole("<service/>"), "<service> does not specify android:name"),
            (whole('<activity-alias android:name=".A"/>'), "<activity-alias> does not specify android:targetActivity"),
            (whole('<activity-alias android:name=".A" android:targetActivity=".B"/>'), "target activity p.a.B not found in manifest"),
            (whole('<provider android:name=".P"/>'), "<provider> does not include authorities attribute"),
            (whole('<provider android:name=".P" android:authorities=""/>'), "<provider> has empty authorities attribute"),
            (whole(activity('android:process="plain"')), "Invalid process name plain in package p.a"),
            (whole(activity('android:taskAffinity="a.b-c"')), "Invalid taskAffinity name a.b-c in package p.a"),
            (whole(filtered('<category android:name=""/>')), "No value supplied for <android:name>"),
            (whole(filtered('<data android:mimeType="image"/>')), "MalformedMimeTypeException: image"),
            (whole(filtered('<data android:host="h" android:port="x"/>')), "INSTALL_PARSE_FAILED_UNEXPECTED_EXCEPTION"),
            (whole(filtered('<data android:pathAdvancedPattern="[a"/>')), "INSTALL_PARSE_FAILED_UNEXPECTED_EXCEPTION"),
            (whole(activity("", LAUNCHER)), "p.a.A: Targeting S+ (version 31 and above) requires"),
            (whole("").replace("application", "other"), "does not contain an <application> or <instrumentation>"),
            (whole("").replace('"1"', '"36"'), "Requires newer sdk version #36 (current version is #35)"),
            (whole("", target="Baklava"), "Requires development platform Baklava but this is a release platform."),
        ):
            with self.subTest(words):
                self.assertRefused(self.write("m.xml", text), words)

    def test_an_older_level_takes_what_a_newer_refuses(self):
        self.assertTrue(self.components(activity("", LAUNCHER), target=35, api=28)[0]["exported"])

    def test_a_manifest_cannot_steer_the_terminal(self):
        result = self.understudy("manifest", self.app("p.a", activity(r'android:enabled="@bool/&#x9b;"', name=r".\u001b[2J")))
        self.assertNotRegex(result.out + result.err, "[\x1b\x9b]")


class Merger(Reading):
    def test_the_name_and_the_target_come_from_options(self):
        path = self.write("m.xml", manifest("", activity("", LAUNCHER, "${applicationId}.Main")).replace('package=""', ""))
        self.assertRefused(path, "give the name with --package-name NAME")
        found = self.load("--package-name", "p.given", path, api=33)
        self.assertHolds(found, package="p.given", targetSdk=33)
        self.assertEqual(found["components"][0]["name"], "p.given.Main")
        self.assertRegex(self.warnings, r"targets API 33; give one with --target-sdk N\n.*no android:exported: 1")
        self.assertHolds(self.load(path, "--package-name=p.given", "--target-sdk=28"), targetSdk=28)
        self.assertEqual(self.warnings, "")
        self.assertIn("needs an API level", self.understudy("manifest", "--target-sdk=x", path, status=2).err)

    def test_classes_stay_in_the_written_package_under_another_name(self):
        path = self.app("p.a", activity(), target=28)
        found = self.load("--package-name", "p.a.debug", path)
        self.assertHolds(found["components"][0], name="p.a.A", process="p.a.debug")

    def test_tools_markers(self):
        [kept] = self.components(
            activity('tools:node="remove"', name=".Gone")
            + '<provider tools:node="removeAll"/>'
            + activity('tools:node="replace" tools:remove="android:label, android:process" android:process=":x"', '<meta-data android:name="k" tools:node="remove"/>'),
            application=TOOLS,
        )
        self.assertHolds(kept, name="p.a.A", process="p.a", metaData=None)

    def test_an_early_alias_moves_behind_its_target(self):
        alias = '<activity-alias android:name=".{}" android:targetActivity="{}"/>'.format
        found = self.components(alias("Second", ".First") + alias("First", "p.a.A") + activity(name=".Other") + activity())
        self.assertEqual([each["name"][4:] for each in found], ["Other", "A", "First", "Second"])


class Files(Reading):
    def text(self, word, encoding="utf-8"):
        return f'<?xml version="1.0" encoding="{encoding}"?>\n' + manifest("p.a", filtered(f'<data android:path="/{word}"/>'), target=28)

    def test_each_way_of_saving_gives_the_same_package(self):
        plain = self.text("链接")
        for name, word, content in (
            ("bom", "链接", plain.encode("utf-8-sig")),
            ("crlf", "链接", plain.replace("\n", "\r\n")),
            ("blank line", "链接", "\r\n \n" + plain),
            ("prefix", "链接", plain.replace("android:", "a:").replace("xmlns:android", "xmlns:a")),
            *((name, "链接", plain.encode(name)) for name in ("utf-16", "utf-16-le", "utf-16-be", "utf-32")),
            ("declared utf-16", "链接", self.text("链接", "UTF-16").encode("utf-16")),
            ("saved again as utf-8", "链接", self.text("链接", "UTF-16")),
            ("gbk", "链接", self.text("链接", "GBK").encode("gbk")),
            ("shift_jis", "表\\", self.text("表\\\\", "Shift_JIS").encode("cp932")),
            ("latin-1", "café", self.text("café", "ISO-8859-1").encode("latin-1")),
        ):
            with self.subTest(name):
                [only] = self.load(self.write(f"my app/{name} é.xml", content))["components"]
                self.assertEqual((only["filters"][0]["paths"][0]["value"], self.warnings), ("/" + word, ""))

    def test_a_pipe(self):
        self.assertIn("activity .A", self.understudy("manifest", "/dev/stdin", stdin=self.text("a")).out)

    def test_a_bad_file_gets_one_line(self):
        plain = self.text("café")
        for content, words in (
            ("", "the file is empty"),
            (plain[:-30], "the file ends inside <"),
            (plain.replace("</activity>", ""), "<activity> of line 5 is not closed"),
            (plain.encode("latin-1"), ":5: the text is not valid UTF-8"),
            (self.text("café", "Klingon").encode("latin-1"), "unknown encoding 'Klingon'"),
            (plain.replace("xmlns:android", "xmlns:other"), "the prefix of android:minSdkVersion is not declared"),
            (b"\x89PNG\r\n\x1a\n\0\0", "neither an APK nor an AndroidManifest.xml"),
            ('{"json": 1}', "neither an APK nor an AndroidManifest.xml"),
        ):
            with self.subTest(words):
                self.assertRefused(self.write("bad.xml", content), words)
        self.assertRefused(self.scratch / "absent.apk", "No such file or directory")
        self.assertRefused(self.scratch, "the folder has no AndroidManifest.xml")
