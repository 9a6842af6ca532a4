"""The comparisons for one proved program."""

import states
from draw.program import conjunction
from draw.queries import draw_queries, orders
from engine import can_hold
from swipl import NO_RESULT

RULE_ORDERS, GOAL_ORDERS = 4, 4


class Trial:
    def __init__(self, program, proof, prolog, runs):
        """`runs` counts what became of each run."""
        self.program, self.proof, self.prolog, self.runs = program, proof, prolog, runs
        # For each query, its text in each order of its goals.
        self.queries = [
            [conjunction([goals[at] for at in order])
             for order in orders(len(goals), program.seed, GOAL_ORDERS)]
            for goals in draw_queries(program, proof.integers_only, not proof.one_zero)]
        self.outcomes = {}  # By the order of the rules, and then by the text of the query.
        self.compared = False

    def failure(self, kind, *lines):
        return "\n".join([f"Seed {self.program.seed}: {kind}", self.program.text(), *lines])

    def watched(self, order, query):
        """The remarks of one run again, with its arithmetic watched."""
        return self.prolog.run(self.program.text(order), [query], watch=True)[0].remarks

    def left_out(self, outcome):
        """Why the proof says nothing of a run, if it does not."""
        excluded = NO_RESULT | ({"waiting"} if self.proof.bound_operands else set())
        return min(outcome.remarks & excluded, default=None)

    def reorder(self):
        """Runs each query in each order in SWI-Prolog, and gives the first failure."""
        failure = self.run_orders()
        if failure and self.program.is_optimised():
            # SWI-Prolog's optimiser draws wrong conclusions from NaN, and from `->` in a guard.
            self.program.directives.append(":- chr_option(optimize, off).")
            failure = self.run_orders()
            self.runs["programs that SWI-Prolog's optimiser changes"] += not failure
        return failure

    def run_orders(self):
        texts = [text for query in self.queries for text in query]
        for order in orders(len(self.program.rules), self.program.seed, RULE_ORDERS):
            outcomes = self.prolog.run(self.program.text(order), texts)
            self.outcomes[order] = dict(zip(texts, outcomes))
            self.runs.update(f"Prolog: {self.left_out(each) or 'ended'}" for each in outcomes)
        return next(filter(None, map(self.disagreement, self.queries)), None)

    def disagreement(self, query):
        ended = [(order, text, outcomes[text]) for order, outcomes in self.outcomes.items()
                 for text in query if not self.left_out(outcomes[text])]
        self.compared |= len(ended) > 1
        different = self.different(ended)
        if len(different) > 1 and self.proof.one_zero:
            kept = [run for run in ended if "negative_zero" not in self.watched(*run[:2])]
            self.runs["Prolog: ended, but through -0.0"] += len(ended) - len(kept)
            different = self.different(kept)
        if len(different) < 2:
            return None
        return self.failure("a proved program has two results", *(
            f"rules {', '.join(f'r{at + 1}' for at in order)}\n  ?- {text}.\n  {outcome}"
            for order, text, outcome in different[:2]))

    def different(self, runs):
        """One run for each result."""
        by_text = {run[2].states: run for run in reversed(runs)}
        if len(by_text) == 1:
            return runs[:1]
        return list({states.solutions(found, self.proof.one_zero): run
                     for found, run in by_text.items()}.values())

    def queries_for(self, source):
        """Pairs of a query that has a result as the rules stand, and its text for the C++ copy."""
        as_written = next(iter(self.outcomes.values()))
        texts = [text for text, outcome in as_written.items() if not outcome.remarks & NO_RESULT]
        pairs = [pair for pair in zip(texts, self.prolog.spell(texts))
                 if can_hold(source, pair[1])]
        self.runs["C++: no such value"] += len(texts) - len(pairs)
        return pairs

    def compare_copy(self, source, queries, lines):
        """The first query on which the C++ copy and SWI-Prolog differ, as a failure."""
        if isinstance(lines, str):
            return self.failure("the C++ copy does not run", source, lines)
        order, as_written = next(iter(self.outcomes.items()))
        names = {each.name for each in self.program.constraints} | {"query"}
        for (query, _), line in zip(queries, lines):
            expected = as_written[query]
            ours, theirs = (states.across_languages(at, names) for at in ([line], expected.states))
            if ours == theirs:
                self.runs["C++: ended"] += 1
                continue
            # C++ has 64 bits, and takes 0.0 and -0.0 for one value.
            excuse = "negative_zero" if "-0.0" in query else min(
                {"overflow", "negative_zero"} & self.watched(order, query), default=None)
            if not excuse and line != "limit":
                return self.failure("the C++ copy has another result", source, f"?- {query}.",
                                    f"  SWI-Prolog: {expected}", f"  C++:        {line}")
            self.runs[f"C++: {excuse or 'limit'}"] += 1
        return None
