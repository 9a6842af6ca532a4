"""Tests chrconf's proofs and C++ copies against SWI-Prolog, on programs drawn from seeds.

docs/contributing/differential.md describes it.
"""

import argparse
import sys
import tempfile
from pathlib import Path

sys.path.append(str(Path(__file__).resolve().parents[1] / "dsl"))

import checker  # noqa: E402
from draw.rules import draw_program  # noqa: E402
from driver import INCLUDE  # noqa: E402
from engine import Engine  # noqa: E402
from features import Tally  # noqa: E402
from swipl import SwiProlog  # noqa: E402
from trial import Trial  # noqa: E402

# SWI-Prolog cannot forget a CHR module, so each batch gets a new process.
BATCH = 400


def failures(seeds, options, engine, folder, tally):
    programs = {str(folder / f"seed{seed}.chr"): draw_program(seed) for seed in seeds}
    for path, program in programs.items():
        Path(path).write_text(program.text(), encoding="utf-8")
        tally.add("drawn", program)
    with SwiProlog(options.swipl, folder) as prolog:
        copies = []
        for path, proof in checker.proofs(options.chrconf, programs).items():
            tally.add("proved", programs[path])
            if not proof.with_history:
                continue
            trial = Trial(programs[path], proof, prolog, tally.runs)
            failure = trial.reorder()
            if trial.compared:
                tally.add("compared", trial.program)
            if failure:
                yield failure
            elif engine and (source := checker.convert(options.chrconf, path)):
                if queries := trial.queries_for(source):
                    copies.append((trial, source, queries))
        jobs = [(source, [text for _, text in queries]) for _, source, queries in copies]
        for (trial, source, queries), lines in zip(copies, engine.run(jobs) if engine else []):
            tally.add("converted", trial.program)
            if failure := trial.compare_copy(source, queries, lines):
                yield failure


def parse_options():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--chrconf", required=True, help="the command to test")
    parser.add_argument("--count", type=int, default=200, help="how many programs to draw")
    parser.add_argument("--first", type=int, default=1, help="the seed of the first")
    parser.add_argument("--seeds", type=int, nargs="+", help="draw just these")
    parser.add_argument("--swipl", default="swipl")
    parser.add_argument("--compiler", default="c++")
    parser.add_argument("--include", type=Path, default=INCLUDE, help="the DSL's headers")
    parser.add_argument("--cache", type=Path, help="keep what the C++ copies gave in this folder")
    parser.add_argument("--no-cpp", action="store_true", help="leave out the C++ copies")
    return parser.parse_args()


def main():
    options = parse_options()
    seeds = options.seeds or range(options.first, options.first + options.count)
    tally, failed = Tally(), 0
    with tempfile.TemporaryDirectory() as shared:
        engine = None if options.no_cpp else Engine(
            options.compiler, options.include, Path(shared), options.cache or Path(shared))
        for start in range(0, len(seeds), BATCH):
            with tempfile.TemporaryDirectory() as folder:
                for text in failures(seeds[start:start + BATCH], options, engine, Path(folder),
                                     tally):
                    print(text, end="\n\n", flush=True)
                    failed += 1
    print(f"{tally}\n\n{failed} of {len(seeds)} programs failed")
    # A checker that proved or converted nothing would otherwise pass.
    reached = tally.programs["compared" if options.no_cpp else "converted"]["all"]
    if len(seeds) >= 100 and reached < len(seeds) // 20:
        sys.exit("too few programs were compared")
    sys.exit(1 if failed else 0)


if __name__ == "__main__":
    main()
