"""Pastes each repair and contract that chrconf prints into the source, and checks its claim.

Usage: paste.py CHRCONF FOLDER FILE... [-- FLAG...]

It prints each repair. The changed copies go to FOLDER. The programs of a C++ file must be
independent, since one repair of each is tried at a time.
"""

import json
import pathlib
import re
import subprocess
import sys

REPAIR = re.compile(
    r"(?:adding|if (?:no|every) real query).*? (makes the whole|ends this conflict).*?: (.*)")
TOKEN = re.compile(r"""%.*|/\*[\s\S]*?\*/|0'(?:\\.|''|.)|'(?:\\.|[^'])*'|"(?:\\.|[^"])*"|"""
                   r"""\w+|\.(?=\s|%|$)|<=>|==>|[-+*/\\^<>=~:.?@#&$]+|\S""")


def check(path):
    command = [chrconf, "-j1", "--format=json", "--all-conflicts", str(path), *flags]
    return json.loads(subprocess.run(command, capture_output=True, check=False).stdout)


def repairs(program):
    """Each repair as JSON has it, with its note and the two rules of its conflict."""
    notes = [note for finding in program["findings"] for note in finding["notes"]
             if REPAIR.match(note["message"])]
    if "contract" in program:
        note = next(note for note in notes if program["contract"][0]["code"].removeprefix(
            "% chrconf: ") in note["message"])
        yield {"kind": "contract", "note": note, "code": REPAIR.match(note["message"])[2],
               "pair": None, "proves_program": True}
    for conflict in program["conflicts"]:
        for repair in conflict["repairs"]:
            note = next(note for note in notes if is_note_of(note["message"], repair))
            yield {**repair, "note": note, "code": REPAIR.match(note["message"])[2],
                   "pair": conflict["rules"]}


def is_note_of(message, repair):
    claim, code = REPAIR.match(message).groups()
    if repair["kind"] == "rule" and code != repair["code"]:
        # A note numbers a rule whose name an earlier note took.
        code = re.sub(r"_\d+('? @ |\"\))", r"\1", code, count=1)
    return (code == repair["code"] and (claim == "makes the whole") == repair["proves_program"]
            and ("rule" not in repair or f"rule '{repair['rule']}'" in message))


def offset(text, place):
    return sum(len(line) + 1 for line in text.split("\n")[:place["line"] - 1]) + place["column"] - 1


def paste_prolog(text, repair):
    if repair["kind"] != "guard":
        end = re.search(r"^end_of_file\.|\Z", text, re.M).start()
        return f"{text[:end]}\n{repair['code']}\n{text[end:]}"
    depth = 0
    body = None
    for token in TOKEN.finditer(text, offset(text, repair["note"])):
        depth += (token[0] in "([{") - (token[0] in ")]}")
        if token[0] in ("<=>", "==>"):
            body = token.end()
        elif token[0] == "|" and depth == 0:
            guard = f" ({text[body:token.start()]}), {repair['code']} "
            return text[:body] + guard + text[token.start():]
        elif token[0] == ".":
            break
    return f"{text[:body]} {repair['code']} |{text[body:]}"


def paste_cxx(text, chosen):
    """The fix-it says where the text goes, and must hold that of the note."""
    edits = []
    for repair in chosen:
        (edit,) = repair["note"]["insertions"]
        assert repair["code"] in " ".join(edit["text"].split()), repair
        edits.append((offset(text, edit), edit["text"]))
    for at, inserted in sorted(edits, reverse=True):
        text = text[:at] + inserted + text[at:]
    return text


def keeps_claim(before, after, repair):
    allowed = [c["rules"] for c in before["conflicts"] if c["rules"] != repair["pair"]]
    return (after["verdict"] == "confluent" or not repair["proves_program"]) and all(
        conflict["rules"] in allowed for conflict in after["conflicts"])


def try_file(path):
    """Returns how many repairs did not keep their claim."""
    report = check(path)
    text = path.read_text(errors="surrogateescape")
    queues = [(i, list(repairs(program))) for i, program in enumerate(report["programs"])]
    broken = 0
    while chosen := [(i, queue.pop(0)) for i, queue in queues if queue]:
        copy = folder / path.name
        changed = (paste_cxx(text, [repair for _, repair in chosen])
                   if path.suffix == ".cpp" else paste_prolog(text, chosen[0][1]))
        copy.write_text(changed, errors="surrogateescape")
        again = check(copy)
        for i, repair in chosen:
            before = report["programs"][i]
            good = (len(again["errors"]) == len(report["errors"])
                    and keeps_claim(before, again["programs"][i], repair))
            broken += not good
            print("ok" if good else "BROKEN", f"{before['name']}: {repair['code']}", flush=True)
    return broken


split = sys.argv.index("--") if "--" in sys.argv else len(sys.argv)
chrconf, folder, *files = map(pathlib.Path, sys.argv[1:split])
flags = sys.argv[split:]
folder.mkdir(parents=True, exist_ok=True)
sys.exit(sum(try_file(path) for path in files) != 0)
