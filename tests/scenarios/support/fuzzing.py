"""What the scenarios of `understudy fuzz` share."""

import gzip
import json
from xml.sax.saxutils import quoteattr

from support.harness import ROOT, Scenario, manifest

VIEW = "android.intent.action.VIEW"
DEFAULT, BROWSABLE = (f"android.intent.category.{name}" for name in ("DEFAULT", "BROWSABLE"))
TAILS = {"literal": "", "prefix": "Prefix", "glob": "Pattern", "advanced": "AdvancedPattern", "suffix": "Suffix"}


def vectors(name):
    text = gzip.decompress((ROOT / f"tests/vectors/intents/{name}.jsonl.gz").read_bytes())
    return [json.loads(line) for line in text.splitlines()]


def element(tag, body="", **attributes):
    """Each attribute compiles to exactly its value."""

    def quoted(value):
        text = "".join(f"\\u{ord(c):04x}" if c < " " else c for c in value.replace("\\", "\\\\"))
        return quoteattr("\\" + text if text.startswith(("@", "?")) else text)

    return f"<{tag}{''.join(f' android:{key}={quoted(value)}' for key, value in attributes.items())}>{body}</{tag}>"


def intent_filter(*data, actions=(VIEW,), categories=(DEFAULT, BROWSABLE), more="", **attributes):
    """Each of `data` holds the attributes of one <data> element."""
    parts = [element("action", name=action) for action in actions]
    parts += [element("category", name=category) for category in categories]
    return element("intent-filter", "".join(parts + [element("data", **each) for each in data]) + more, **attributes)


def component(name, *filters, tag="activity", exported="true", **attributes):
    return element(tag, "".join(filters), name=name, exported=exported, **attributes) + "\n"


def filter_of_vector(spec):
    def pattern(part, item):
        return {part + TAILS[item["kind"]]: item["value"]}

    data = [{"mimeType": each} for each in spec.get("types", [])] + [{"scheme": each} for each in spec.get("schemes", [])]
    data += spec.get("authorities", []) + [pattern(part, each) for part in ("path", "ssp") for each in spec.get(part + "s", [])]
    groups = "".join(
        element(
            "uri-relative-filter-group",
            "".join(element("data", **pattern(part["part"], part)) for part in group["parts"]),
            allow=json.dumps(group["allow"]),
        )
        for group in spec.get("groups", [])
    )
    return intent_filter(*data, actions=spec.get("actions", []), categories=spec.get("categories", []), more=groups)


def of_kind(report, kind):
    return [finding for finding in report["findings"] if finding["kind"] == kind]


class Campaign(Scenario):
    def package(self, name, *components, **options):
        """The options that install it."""
        return ["--install", self.write(f"{name}.xml", manifest(name, "".join(components), **{"target": 25, **options}))]

    def world(self, packages, api=35):
        install = []
        for package in packages:
            activities = (component(a["name"], *map(filter_of_vector, a.get("filters", []))) for a in package["activities"])
            install += self.package(package["name"], *activities, target=api)
        return install

    def fuzz(self, *arguments, runs=0, status=0):
        return json.loads(self.understudy("fuzz", "--json", "--runs", runs, *arguments, status=status).out)

    def resolve(self, install, findings, api=35):
        """What `understudy resolve` makes of each witness."""
        lines = [{"intent": f["intent"], "defaultOnly": f["defaultOnly"], "kind": f["componentKind"]} for f in findings]
        text = "".join(json.dumps(line) + "\n" for line in lines)
        answers = self.understudy("resolve", "--batch", "--api", api, *install, stdin=text).json_lines()
        return [sorted(match["component"] for match in answer["matches"]) for answer in answers]

    def assert_replays(self, install, report, api=35):
        witnessed = [finding for finding in report["findings"] if "intent" in finding and finding["api"] == api]
        self.assertTrue(witnessed)
        self.assertEqual(self.resolve(install, witnessed, api), [finding["components"] for finding in witnessed])
