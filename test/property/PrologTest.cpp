// Random Prolog programs, with the goals that the naive interpreter does not know. Any verdict on
// them must pass the verifier, using only the answers in the proof file.
#include "PropertyChecker.h"
#include "RandomSource.h"
#include "prolog/Load.h"

#include <gtest/gtest.h>

namespace chrconf::property {
namespace {

using Texts = std::vector<std::string>;

const Texts Modes = {"p/1, q/1, r/2, s/0", "p(+int), q(+int), r(+int, ?any), s/0",
                     "p(+any), q(?any), r(+any, +any), s/0",
                     "p(+number), q(+number), r(+number, +number), s/0"};
const Texts Heads = {"p(X)", "p(X)", "q(X)", "r(X, Y)", "r(X, X)", "p(0)", "q(Y)", "p(Y)", "s"};
const Texts Guards = {"X > 0",      "X =< 0",     "X =:= Y",      "X < Y",
                      "X == Y",     "X \\== Y",   "X \\= Y",      "var(X)",
                      "nonvar(X)",  "ground(X)",  "integer(X)",   "number(X)",
                      "atom(X)",    "X = [_|Z]",  "0 is X mod 2", "X @< Y",
                      "\\+ X = a",  "small(X)",   "\\+ small(X)", "member(X, [0, a])",
                      "Z is X / 2", "X ** 2 > 3", "X > 0.5",      "(X == a ; X == 0)"};
const Texts Goals = {"p(X)",
                     "q(X)",
                     "q(Z)",
                     "r(X, Z)",
                     "s",
                     "s",
                     "X = Y",
                     "X = a",
                     "fail",
                     "X > 0",
                     "Z is X - 1",
                     "Z is X + Y, p(Z)",
                     "X = Z",
                     "small(X)",
                     "write(X)",
                     "(X > 0 -> s ; q(X))",
                     "post(X)",
                     "X \\= Y",
                     "append([], X, Z)",
                     "(var(X) -> true ; s)",
                     "(X == a -> s ; true)",
                     "(s ; q(X))"};

std::string some(const Texts &Choices, size_t Count, RandomSource &Rng) {
  std::string Text = Count == 0 ? "true" : Rng.among(Choices);
  while (Count-- > 1)
    Text += ", " + Rng.among(Choices);
  return Text;
}

std::string randomText(RandomSource &Rng) {
  std::string Text = ":- chr_constraint " + Rng.among(Modes) + ".\n";
  Text += "small(0).\nsmall(1).\npost(X) :- q(X).\n";
  for (size_t Rules = 1 + Rng.below(3); Rules > 0; --Rules) {
    Text += Rng.among(Heads);
    Text += Rng.among(Texts{"", "", ", q(Y)", ", p(Y)"});
    Text += Rng.percent(15) ? " ==> " : " <=> ";
    Text += some(Guards, Rng.among<size_t>({0, 0, 1, 1, 1, 2}), Rng) + " | ";
    Text += some(Goals, Rng.among<size_t>({0, 1, 1, 2, 3}), Rng) + ".\n";
  }
  return Text;
}

TEST(Property, EvidenceForPrologProgramsIsVerified) {
  const Seeds Wanted;
  PropertyChecker Checker;
  Counts Seen;
  const uint64_t Programs = Wanted.Count / 5;
  for (uint64_t Seed = Wanted.First; Seed < Wanted.First + Programs; ++Seed) {
    RandomSource Rng(Seed);
    const std::string Text = randomText(Rng);
    const prolog::Loaded Read = prolog::loadText(Text);
    ASSERT_TRUE(Read.Errors.empty()) << Text << Read.Errors[0].Message;
    try {
      Seen["with a verdict"] += Checker.analyze(*Read.Source, Seen).Outcome != Verdict::Unknown;
    } catch (const Violation &Fault) {
      ADD_FAILURE() << "seed " << Seed << ": " << Fault.What << "\n" << Text;
    }
  }
  print(Seen, "Prolog: ");
  EXPECT_GE(Seen["with a verdict"], Programs / 4);
}

} // namespace
} // namespace chrconf::property
