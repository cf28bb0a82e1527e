"""What the scenarios of `understudy manifest` share."""

import json

from support.harness import Scenario


def activity(own="", inside="", name=".A"):
    return f'<activity android:name="{name}" {own}>{inside}</activity>'


def filtered(data, own=""):
    return activity('android:exported="true"', f'<intent-filter {own}><action android:name="go"/>{data}</intent-filter>')


class Reading(Scenario):
    def load(self, *arguments, api=35):
        """The package's JSON. What was said on standard error is left in `self.warnings`."""
        result = self.understudy("manifest", "--json", "--api", api, *arguments)
        self.warnings = result.err
        return json.loads(result.out)

    def components(self, body, *arguments, api=35, target=28, **options):
        return self.load(self.app("p.a", body, target=target, **options), *arguments, api=api)["components"]

    def assertHolds(self, found, **expected):
        self.assertEqual({key: found.get(key) for key in expected}, expected)

    def assertRefused(self, path, words, *arguments):
        result = self.understudy("manifest", *arguments, path, status=2)
        [line] = result.err.splitlines()
        self.assertIn(str(path), line)
        self.assertIn(words, line)
        self.assertEqual(result.out, "")
