"""Asks chrconf for verdicts and for C++ copies."""

import json
import subprocess
from typing import NamedTuple


class Proof(NamedTuple):
    """What a verdict of confluent allows a run to be."""

    with_history: bool
    integers_only: bool
    bound_operands: bool
    one_zero: bool


def invoke(chrconf, *arguments):
    done = subprocess.run([chrconf, "--quiet", *arguments], capture_output=True, encoding="utf-8",
                          timeout=3600)
    assert done.returncode in (0, 1, 2), f"{done.args} ended with {done.returncode}:\n{done.stderr}"
    return done


def proof_of(report):
    def assumes(words):
        return any(words in each for each in report["assumptions"])

    return Proof(report["history"] in (None, "confluent"), assumes("are integers"),
                 assumes("operand is bound"), assumes("-0.0"))


def proofs(chrconf, paths):
    """The proof of each file that is confluent, by its path."""
    reports = json.loads(invoke(chrconf, "--format=json", "--jobs=1", *paths).stdout)["programs"]
    return {each["file"]: proof_of(each) for each in reports if each["verdict"] == "confluent"}


def convert(chrconf, path):
    """The C++ copy, or None if chrconf declines to write one."""
    done = invoke(chrconf, "--emit=cpp", path)
    return done.stdout if done.returncode == 0 else None
