"""Checks the three documents of one run: formats.py ROOT CHRCONF [--name=TEXT...] -- ARGUMENT...

Each TEXT is a rule's name, which must come out of each format as it went in.
"""

import json
import re
import shutil
import subprocess
import sys
from html.parser import HTMLParser
from pathlib import Path

import jsonschema

TAGS = set("""html head meta title style body h1 h2 h3 h4 p small a span code mark b u br div ul ol
    li table thead tbody tr th td details summary figure figcaption svg marker path rect text tspan
    """.split())


def closed(schema):
    """The schema with no room for fields that it does not describe."""
    if not isinstance(schema, dict):
        return schema
    closing = {"additionalProperties": False} if "properties" in schema else {}
    return {**{key: closed(value) for key, value in schema.items()}, **closing}


def check_in_order(found, rules):
    assert (found["verdict"] == "order-dependent") == bool(found["witnesses"]), found
    assert (found["verdict"] == "deterministic") == bool(found["method"]), found
    assert (found["verdict"] == "unknown") == bool(found["obstacle"]), found
    assert found["rules_fired"] + len(found["never_fired"]) == rules, found
    for witness in found["witnesses"] + found["list_order"]:
        assert len(set(witness["queries"])) == (1 if witness["kind"] == "choice" else 2), witness
        assert len(set(witness["results"])) == 2, witness


def check_json(report, root, names):
    schema = json.loads(Path(root, "docs/report.schema.json").read_text())
    jsonschema.validate(report, closed(schema))
    for program in report["programs"]:
        assert (program["verdict"] == "not-confluent") == bool(program["conflicts"]), program
        assert (program["verdict"] == "confluent") == bool(program["criterion"]), program
        assert program["verdict"] != "unknown" or program["unproven"], program
        causes = {c["cause"] for c in program["conflicts"] + program["history_conflicts"]}
        assert causes == set(range(len(program["causes"]))), program
        if "in_order" in program:
            check_in_order(program["in_order"], program["rules"])
    assert not names or report["programs"][0]["conflicts"][0]["rules"] == names


def check_sarif(log, report, names):
    assert log["version"] == "2.1.0"
    (run,) = log["runs"]
    rules = run["tool"]["driver"]["rules"]
    assert len(rules) == 10 and all(rule["help"]["text"] for rule in rules)
    assert run["invocations"][0]["executionSuccessful"] == (not report["errors"])
    expected = [(program, f) for program in report["programs"] for f in program["findings"]]
    assert len(run["results"]) == len(expected) > 0
    assert len({r["partialFingerprints"]["chrconf/v1"] for r in run["results"]}) == len(expected)

    for result, (program, finding) in zip(run["results"], expected):
        assert rules[result["ruleIndex"]]["id"] == result["ruleId"] == finding["check"]
        assert result["locations"][0]["physicalLocation"]["region"]["startLine"] == finding["line"]
        text = result["message"]["text"]
        assert not re.search(r"(?<!\\)\]\(", text), "it reads as a link"
        assert text.format().replace("\\](", "](") == finding["message"]
        assert all(name in finding["message"] for name in names)
        assert len(result["fixes"]) == sum("insertions" in note for note in finding["notes"])
        if finding["check"] == "chr-confluence" and finding["level"] != "remark":
            lengths = [len(flow["threadFlows"][0]["locations"]) - 1 for flow in result["codeFlows"]]
            assert lengths in ([len(c["left"]["steps"]), len(c["right"]["steps"])]
                               for c in program["conflicts"])
        if finding["check"] == "chr-order" and finding["level"] != "remark":
            assert len(result["codeFlows"]) == 2, result


class Page(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.open, self.elements, self.texts = [], [], []
        self.feed(text)
        assert not self.open

    def handle_starttag(self, tag, attrs):
        assert tag in TAGS, tag
        self.elements.append((tag, dict(attrs)))
        if tag not in ("meta", "br"):
            self.open.append(tag)

    def handle_endtag(self, tag):
        assert self.open.pop() == tag

    def handle_data(self, data):
        self.texts.append((self.open[-1] if self.open else None, data))

    def values(self, attribute):
        return [attrs[attribute] for _, attrs in self.elements if attribute in attrs]


def check_html(page, report, names):
    ids = page.values("id")
    assert len(ids) == len(set(ids))
    assert {link.removeprefix("#") for link in page.values("href")} <= set(ids)
    assert not page.values("src") and any(tag == "mark" for tag, _ in page.texts)
    conflicts = sum(len(p["conflicts"]) for p in report["programs"] if "in_order" not in p)
    witnesses = sum(len(p["in_order"]["witnesses"] + p["in_order"]["list_order"])
                    for p in report["programs"] if "in_order" in p)
    assert sum(text.startswith("Second run") for _, text in page.texts) == witnesses
    assert sum("-conflict-" in name for name in ids) == conflicts
    assert all(("span", name) in page.texts for name in names)
    if shutil.which("dot") and conflicts:
        styles = page.values("class")
        proved = any(p["criterion"] and "in_order" not in p for p in report["programs"])
        assert styles.count("fork") >= 2 * conflicts and (not proved or "join" in styles)
        assert all(("text", name) in page.texts for name in names)
        assert "" not in page.values("d")


def main():
    split = sys.argv.index("--")
    root, chrconf, *options = sys.argv[1:split]
    names = [option.removeprefix("--name=") for option in options]

    def document(kind):
        command = [chrconf, f"--format={kind}", *sys.argv[split + 1:]]
        return subprocess.run(command, stdout=subprocess.PIPE).stdout.decode("utf-8")

    report = json.loads(document("json"))
    check_json(report, root, names)
    check_sarif(json.loads(document("sarif")), report, names)
    check_html(Page(document("html")), report, names)


main()
