"""`understudy intent`."""

import json
import shlex
import subprocess

from support.harness import BINARY, ROOT, Scenario


class Intent(Scenario):
    def batch(self, requests, *options):
        text = "".join(json.dumps(request) + "\n" for request in requests)
        return self.understudy("intent", "--batch", *options, stdin=text).json_lines()

    def test_one_intent_in_every_spelling(self):
        [answer] = self.understudy("intent", "--json", "-d", "s://h:8/p%20q?a=1&b#f", "--es", "k", "--api").json_lines()
        self.assertEqual(
            answer,
            {
                "intent": {"data": "s://h:8/p%20q?a=1&b#f", "extras": {"k": {"type": "string", "value": "--api"}}},
                "toString": "Intent { dat=s://h:8/... (has extras) }",
                "toUri": "intent://h:8/p%20q?a=1&b#f#Intent;scheme=s;S.k=--api;end",
                "adb": "adb shell am start -d \"'s://h:8/p%20q?a=1&b#f'\" --es k --api",
                "uri": {"scheme": "s", "ssp": "//h:8/p q?a=1&b", "host": "h", "port": 8, "path": "/p q", "query": "a=1&b", "fragment": "f"},
            },
        )

    def test_the_adb_line_survives_two_real_shells(self):
        values = ["a b", "it's", 'say "x"', "$HOME `id` \\ !", "a&b;c|d>e", "", "é\n", "'\"", "#~*"]
        answers = self.batch({"args": ["-a", "x", "--es", "k", value]} for value in values)
        script = 'am() { printf "%s\\0" "$6"; }; adb() { shift; eval "$*"; }\n' + "\n".join(a["adb"] for a in answers)
        printed = subprocess.run(["sh", "-c", script], capture_output=True, check=True, cwd=self.scratch).stdout
        self.assertEqual(printed.decode().split("\0")[:-1], values)

    def test_the_adb_line_gives_the_intent_back(self):
        vectors = [json.loads(line) for line in (ROOT / "tests/vectors/intents/am-args.jsonl").read_bytes().splitlines()]
        requests = [{"intent": v["intent"]} for v in vectors if "intent" in v]
        requests.append({"text": "intent:#Intent;b.x=1;sourceBounds=1%202%203%204;S.y=z;SEL;action=a;end"})
        answers = self.batch(requests)
        self.assertEqual([a["intent"] for a in answers if "adbIncomplete" in a], [])
        again = self.batch({"args": shlex.split(" ".join(shlex.split(a["adb"])[2:]))[2:]} for a in answers)
        self.assertEqual([a["intent"] for a in again], [a["intent"] for a in answers])

    def test_every_line_of_a_batch_gets_one_answer(self):
        lines = {
            "\ufeff{\"args\":[\"-a\",\"x\"]}\r": None,
            "": "the line is blank",
            "{": "not JSON",
            "[]": "must be a JSON object",
            '{"intent":{"acton":"x"}}': "did you mean 'action'",
            '{"intent":{"flags":"1"}}': "'flags' must be",
            '{"intent":{"component":"x"}}': "Bad component name: x",
            '{"intent":{"extras":{"k":{"type":"int","value":"x"}}}}': 'For input string: "x"',
            '{"intent":{"extras":{"k":{"type":"uri[]"}}}}': "needs a 'type'",
            '{"intent":{"package":"p","selector":{}}}': "Can't set selector",
            '{"args":[1]}': "list of strings",
            '{"text":"intent:#Intent;action=x"}': "illegal Intent URI format",
            '{"intent":{"data":"a:\\u0000"}}': None,
        }
        answers = self.understudy("intent", "--batch", stdin="\n".join(lines)).json_lines()
        self.assertEqual(len(answers), len(lines))
        for error, answer in zip(lines.values(), answers):
            self.assertIn(error or "none", answer.get("error", "none"))
        self.assertEqual(answers[-1]["uri"]["ssp"], "\0")

    def test_a_batch_answers_before_its_input_ends(self):
        with subprocess.Popen([BINARY, "intent", "--batch"], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
            process.stdin.write(b'{"args":["-a","x"]}\n')
            process.stdin.flush()
            self.assertEqual(json.loads(process.stdout.readline())["intent"], {"action": "x"})

    def test_mistakes_get_one_line(self):
        for arguments, message in (
            ([], "no intent is given"),
            (["-a", "x", "--activity-clear-tp"], "did you mean '--activity-clear-top'"),
            (["-a", "x", "--activity-new-task"], "-f 0x10000000"),
            (["-i", "x", "--api", "28"], "no option '-i' on API 28"),
            (["-a", "x", "--ei", "k", "y"], "NumberFormatException"),
            (["--batch", "-a", "x"], "standard input"),
        ):
            result = self.understudy("intent", *arguments, status=2)
            self.assertIn(message, result.err)
            self.assertEqual((result.out, result.err.count("\n")), ("", 1))

    def test_words_after_the_uri_draw_a_warning(self):
        self.assertIn("'-c' is ignored", self.understudy("intent", "a:b", "-c", "x").err)

    def test_control_characters_stay_text(self):
        self.assertNotIn("\x1b", self.understudy("intent", "-d", "s://h/%1b[2J", "-a", "\x1b[2J").out)
