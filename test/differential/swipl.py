"""One SWI-Prolog process, which loads each program into a module of its own."""

import json
import subprocess
from pathlib import Path
from typing import NamedTuple

RUNNER = Path(__file__).with_name("runner.pl")
NO_RESULT = {"error", "limit", "rejected", "crash"}


class Outcome(NamedTuple):
    remarks: set  # One of NO_RESULT, or any of waiting, overflow and negative_zero.
    states: tuple  # The final state of each solution.

    def __str__(self):
        return " ; ".join(self.states) or "false"


class SwiProlog:
    def __init__(self, command, folder):
        self.command, self.folder = command, folder
        self.loaded = 0
        self.process = self.start()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.kill()
        self.process.communicate()

    def start(self):
        return subprocess.Popen(
            [self.command, "-q", "-f", "none", "--stack-limit=32m", "-g", "serve", "-t", "halt",
             RUNNER], stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL,
            encoding="utf-8")

    def ask(self, request, count):
        print(request, file=self.process.stdin, flush=True)
        lines = [self.process.stdout.readline() for _ in range(count)]
        if not all(lines):
            self.process.communicate()
            self.process = self.start()
            return ["crash"] * count
        return [line.rstrip("\n") for line in lines]

    def run(self, text, queries, watch=False):
        """An outcome for each query. Only `watch` notices overflows and negative zeros."""
        self.loaded += 1
        path = self.folder / f"loaded{self.loaded}.pl"
        path.write_text(text, encoding="utf-8")
        request = f"run({quoted(str(path))}, {quoted(queries)}, {quoted(watch)})."
        fields = [line.split("\t") for line in self.ask(request, len(queries))]
        return [Outcome(set(remarks.split()), tuple(states)) for remarks, *states in fields]

    def spell(self, queries):
        """The queries as driver.hpp reads them."""
        return self.ask(f"spell({quoted(queries)}).", len(queries))


def quoted(value):
    return json.dumps(value, ensure_ascii=False)
