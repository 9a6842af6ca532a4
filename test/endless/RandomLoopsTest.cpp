// On random programs, no run that is certified as endless may end when it is given much longer.
// The variable CHRCONF_PROGRAMS sets how many programs there are, and CHRCONF_SEED the first.

#include "Support.h"
#include "property/RandomSource.h"

#include <iostream>

namespace chrconf::test {
namespace {

/// Many of its programs loop, and many end only after a loop has been suspected: they have
/// thresholds beyond the first check.
class LoopWriter {
public:
  LoopWriter(uint64_t Seed, Syntax Language)
      : Rng(Seed), IsProlog(Language == Syntax::Prolog), IsBounded(Seed % 2 == 1) {
    for (size_t Count = 2 + Rng.below(2); Count > 0; --Count)
      Sorts.push_back(
          Rng.among(IsBounded ? Texts{"n", "n", "nn", "kn", "nt"}
                              : Texts{"", "n", "n", "k", "t", "nn", "kn", "kk", "nt", "kkn"}));
  }

  std::string declarations() const {
    Texts All;
    for (size_t C = 0; C < Sorts.size(); ++C)
      All.push_back("c" + std::to_string(C) + "/" + std::to_string(Sorts[C].size()));
    return joined(All);
  }

  std::string rules() {
    std::string All;
    for (size_t Count = 2 + Rng.below(3); Count > 0; --Count)
      All += (Rng.percent(15) ? duplicateRemoval() : rule()) + ".\n";
    if (Rng.percent(50))
      All.insert(Rng.percent(70) ? 0 : All.size(), lateExit() + ".\n");
    return All;
  }

  std::string query() {
    Texts Goals;
    for (size_t Count = 1 + Rng.below(4); Count > 0; --Count)
      Goals.push_back(atom(Rng.below(Sorts.size()), [this](char Sort) {
        return Rng.among<std::string>(Sort == 'n'   ? Texts{"0", "1", "2", "3", "-1", "40"}
                                      : Sort == 'k' ? Texts{"a", "a", "b", "c"}
                                                    : Texts{"z", "s(z)", "U", "V", "s(U)"});
      }));
    return joined(Goals);
  }

private:
  template <typename Fn>
  std::string atom(size_t C, Fn Argument) {
    Texts Args;
    for (const char Sort : Sorts[C])
      Args.push_back(Argument(Sort));
    return "c" + std::to_string(C) + (Args.empty() ? "" : "(" + joined(Args) + ")");
  }

  std::string headArgument(char Sort) {
    if (Rng.percent(10))
      return Sort == 'n' ? Rng.among<std::string>({"0", "1", "50"}) : Sort == 'k' ? "a" : "z";
    const std::string Variable =
        static_cast<char>(std::toupper(Sort)) + std::to_string(Rng.below(3));
    Known[Sort].push_back(Variable);
    return Sort == 't' && Rng.percent(25) ? "s(" + Variable + ")" : Variable;
  }

  std::string known(char Sort) {
    if (Known[Sort].empty() || Rng.percent(8))
      return Sort == 'n' ? Rng.among<std::string>({"0", "1", "2"}) : Sort == 'k' ? "b" : "z";
    return Rng.among(Known[Sort]);
  }

  std::string expression() {
    const std::string A = known('n');
    const std::string B = known('n');
    return Rng.among<std::string>(
        {A + " + 1", A + " + 1", A + " - 1", A + " - 1", A + " + 2", A + " - 3", A + " + " + B,
         A + " - " + B, A + " * 2", "0 - " + A, "(" + A + " + 1) mod 37", A + " // 2 + " + B,
         "abs(" + A + ") + 1", "min(" + A + " + 1, 60)", "max(" + A + ", " + B + ") + 1",
         A + " rem 5 + " + B, "100 // " + A});
  }

  std::string condition() {
    if (const char Sort = Rng.percent(50) ? 'k' : 't'; !Known[Sort].empty() && Rng.percent(40)) {
      const std::string Left = known(Sort);
      const char *Test = IsProlog && Rng.percent(60) ? " \\== " : " == ";
      return Left + Test + known(Sort);
    }
    const std::string Left = Rng.percent(25) ? expression() : known('n');
    const auto Test = Rng.among<std::string>({" < ", " =< ", " > ", " >= ", " =:= ", " =\\= "});
    return Left + Test +
           (Rng.percent(40) ? known('n')
                            : Rng.among<std::string>({"0", "0", "1", "45", "90", "-45"}));
  }

  void addAtom(Texts &Body) {
    Body.push_back(atom(Rng.below(Sorts.size()), [&](char Sort) {
      if (Sort == 'n' && Rng.percent(60)) {
        const std::string Result = "R" + std::to_string(++Locals);
        Body.push_back(Result + " is " + expression());
        return Result;
      }
      if (Sort == 't' && Rng.percent(50))
        return Rng.percent(50) ? "s(" + known('t') + ")" : "F";
      return known(Sort);
    }));
  }

  void addOtherGoal(Texts &Body) {
    const std::string Test = condition();
    switch (Rng.below(IsProlog ? 7 : 3)) {
    case 0:
      return Body.push_back(Test);
    case 1:
    case 2:
      Body.push_back(known('t'));
      Body.back() += Rng.among<std::string>({" = s(F)", " = F", " = z"});
      return;
    case 3:
      return Body.push_back(Rng.among<std::string>({"!", "(true ; true)", "write(x)", "fail"}));
    case 4:
      return Body.push_back("\\+ find_chr_constraint(" +
                            atom(0, [this](char S) { return known(S); }) + ")");
    default:
      Texts Then;
      Texts Else{"true"};
      addAtom(Then);
      if (Rng.percent(50))
        addAtom(Else);
      Body.push_back("(" + (Rng.percent(70) ? Test + " -> " : "") + joined(Then) + " ; " +
                     joined(Else) + ")");
    }
  }

  std::string rule() {
    Known.clear();
    Texts Kept;
    Texts Removed;
    for (auto Count = Rng.among<size_t>({1, 1, 1, 2, 2, 2, 3}); Count > 0; --Count) {
      std::string Head = atom(Rng.below(Sorts.size()), [this](char S) { return headArgument(S); });
      if (IsProlog && Count > 1 && Rng.percent(4))
        Head += " # passive";
      (Rng.percent(50) ? Kept : Removed).push_back(Head);
    }
    Texts Guard;
    while (Rng.percent(IsBounded ? 15 : 35))
      Guard.push_back(condition());
    if (IsBounded && Rng.percent(80)) {
      const std::string Bounded = Rng.percent(20) ? expression() : known('n');
      Guard.push_back(Bounded +
                      Rng.among<std::string>({" < 12", " < 20", " > -9", " > 0", " =\\= 8"}));
      if (Rng.percent(50))
        Guard.push_back("abs(" + Bounded + ") < 50");
    }
    Texts Body{"true"};
    for (auto Count = Rng.among<size_t>({0, 1, 1, 1, 2, 2, 3}); Count > 0; --Count) {
      if (Rng.percent(15))
        addOtherGoal(Body);
      else
        addAtom(Body);
    }
    return joined(Kept) + (Kept.empty() || Removed.empty() ? "" : " \\ ") + joined(Removed) +
           (Removed.empty() ? " ==> " : " <=> ") + joined(Guard) + (Guard.empty() ? "" : " | ") +
           joined(Body);
  }

  /// It applies only once a number or a term has grown, or atoms have piled up.
  std::string lateExit() {
    Known.clear();
    const auto Head = [this](size_t C) {
      return atom(C, [this](char Sort) {
        return Sort == 't' && Rng.percent(60) ? "s(s(s(s(s(s(s(s(_))))))))" : headArgument(Sort);
      });
    };
    const size_t C = Rng.below(Sorts.size());
    Texts Heads{Head(C)};
    if (Rng.percent(40))
      Heads.push_back(Head(Rng.below(Sorts.size())));
    std::string Guard = "true";
    if (Known['n'].empty())
      Heads.resize(4, atom(C, [](char) { return "_"; }));
    else
      Guard = Rng.among(Known['n']) +
              Rng.among<std::string>(
                  {" > 12", " < -12", " =:= 16", " mod 11 =:= 10", " * 2 > 25 + " + known('n')});
    return joined(Heads) + " <=> " + Guard + (Rng.percent(50) ? " | fail" : " | true");
  }

  /// It keeps one of equal atoms, or the best of those with one key.
  std::string duplicateRemoval() {
    const size_t C = Rng.below(Sorts.size());
    const bool Compares = Sorts[C].ends_with('n') && Rng.percent(50);
    const auto Head = [&](const char *Last) {
      size_t Place = 0;
      return atom(C, [&](char) {
        return ++Place == Sorts[C].size() && Compares ? Last : "X" + std::to_string(Place);
      });
    };
    return Head("A") + " \\ " + Head("B") + " <=> " +
           (Compares ? Rng.among<std::string>({"A =< B | ", "A >= B | ", "A < B | "}) : "") +
           "true";
  }

  property::RandomSource Rng;
  bool IsProlog;
  bool IsBounded; ///< Whether most guards bound a number, so that many loops end.
  Texts Sorts;    ///< Of each constraint's arguments: a number, a key or a term.
  std::map<char, Texts> Known;
  unsigned Locals = 0;
};

class RandomLoops : public testing::TestWithParam<Syntax> {
protected:
  using Ending = chrconf::Run::Ending; // GoogleTest has a `Run` of its own.
};
INSTANTIATE_TEST_SUITE_P(Languages, RandomLoops, testing::Values(Syntax::Prolog, Syntax::Cxx));

TEST_P(RandomLoops, CertifiedRunsNeverEnd) {
  const uint64_t First = setting("CHRCONF_SEED", 0);
  const uint64_t Programs = setting("CHRCONF_PROGRAMS", 500);
  Tally Counts;
  for (uint64_t Seed = First; Seed < First + Programs; ++Seed) {
    LoopWriter Writer(Seed, GetParam());
    const std::string Rules = Writer.rules();
    const Runs Program(Writer.declarations(), Rules,
                       {Writer.query(), Writer.query(), Writer.query()}, GetParam());
    for (size_t Query = 0; Query < 3; ++Query) {
      RunRequest Request{.SeeksChoices = Query == 2};
      if (Query == 2)
        Request.Choices = {.Rest = static_cast<ChoicePlan::Policy>(Seed % 3), .Seed = Seed};
      const bool IsMissed = Counts.add(Program, Query, Request);
      ASSERT_FALSE(HasFailure()) << "seed " << Seed;
      if (IsMissed && setting("CHRCONF_SHOW_MISSES", 0) != 0)
        std::cout << "seed " << Seed << ", query " << Query << ":\n" << Program.Text << '\n';
    }
  }
  std::cout << Counts;
  EXPECT_GT(Counts.Long, Programs / 5);
  EXPECT_GE(Counts.Certified * 100, Counts.Long * 85);
}

// A certificate is also sought at the limit, so low limits put it to the test on short runs.
TEST_P(RandomLoops, RunsThatEndGetNoCertificate) {
  const uint64_t First = setting("CHRCONF_SEED", 0);
  const uint64_t Programs = setting("CHRCONF_PROGRAMS", 1500);
  uint64_t Tested = 0;
  for (uint64_t Seed = First; Seed < First + Programs; ++Seed) {
    LoopWriter Writer(Seed, GetParam());
    const std::string Rules = Writer.rules();
    Texts Queries(8);
    for (std::string &Query : Queries) {
      Query = Writer.query();
      Query += ", " + Writer.query();
    }
    const Runs Program(Writer.declarations(), Rules, Queries, GetParam());
    for (size_t Query = 0; Query < Queries.size(); ++Query) {
      RunRequest Request{.SeeksChoices = Query < 2};
      Request.Choices = {.Rest = static_cast<ChoicePlan::Policy>(1 + Query % 2), .Seed = Seed};
      Request.SeeksLoops = false;
      Request.MaxFirings = 150;
      Request.MaxWork = 20000;
      const auto Whole = Program.run(Query, Request);
      if (Whole.How == Ending::Limit || Tally::outgrewIntegers(Whole) || Whole.Firings.size() <= 3)
        continue;
      ++Tested;
      Request.SeeksLoops = true;
      for (uint32_t Limit = 3; Limit <= Whole.Firings.size(); Limit += 1 + Limit / 3) {
        Request.MaxFirings = Limit;
        ASSERT_NE(Program.run(Query, Request).How, Ending::Endless)
            << "seed " << Seed << ", query " << Query << ", limit " << Limit << ":\n"
            << Program.Text;
      }
    }
  }
  std::cout << Tested << " runs end after more than three firings, and get no certificate\n";
  EXPECT_GT(Tested, Programs / 2);
}

} // namespace
} // namespace chrconf::test
