// Seeds faults into well-known programs. Nearly all the runs that become endless must be certified.

#include "Support.h"

#include <iostream>

namespace chrconf::test {
namespace {

struct RuleParts {
  Texts Kept;
  Texts Removed;
  Texts Guard;
  std::string Body = "true";
};
using RuleList = std::vector<RuleParts>;

struct Sample {
  std::string Declarations;
  RuleList Rules;
  Texts Queries;
};

std::vector<Sample> samples() {
  const RuleParts OnePath{{"path(X, Y)"}, {"path(X, Y)"}};
  return {
      {"edge/2, path/2",
       {OnePath,
        {{"edge(X, Y)"}, {}, {}, "path(X, Y)"},
        {{"edge(X, Y)", "path(Y, Z)"}, {}, {}, "path(X, Z)"}},
       {"edge(1, 1)", "edge(1, 2), edge(2, 1)", "edge(1, 2), edge(2, 3), edge(3, 1), edge(1, 3)"}},
      {"path/2",
       {OnePath, {{"path(X, Y)", "path(Y, Z)"}, {}, {"X \\== Z"}, "path(X, Z)"}},
       {"path(a, b), path(b, a)", "path(a, b), path(b, c), path(c, a)"}},
      {"leq/2",
       {{{}, {"leq(X, X)"}},
        {{}, {"leq(X, Y)", "leq(Y, X)"}, {}, "X = Y"},
        {{"leq(X, Y)"}, {"leq(X, Y)"}},
        {{"leq(X, Y)", "leq(Y, Z)"}, {}, {}, "leq(X, Z)"}},
       {"leq(A, B), leq(B, A)", "leq(A, B), leq(B, C), leq(C, A)", "leq(A, A), leq(A, B)"}},
      {"edge/3, path/3",
       {{{"path(X, Y, A)"}, {"path(X, Y, B)"}, {"A =< B"}},
        {{"edge(X, Y, W)"}, {}, {}, "path(X, Y, W)"},
        {{"edge(X, Y, W)", "path(Y, Z, A)"}, {}, {}, "B is A + W, path(X, Z, B)"}},
       {"edge(a, a, 1)", "edge(a, b, 1), edge(b, a, 2)", "edge(a, b, 0), edge(b, a, 0)",
        "edge(a, b, 1), edge(b, c, 2), edge(a, c, 5), edge(c, a, 1)"}},
      {"path/3",
       {{{"path(X, Y, A)"}, {"path(X, Y, B)"}, {"A =< B"}},
        {{"path(X, Y, A)", "path(Y, Z, B)"}, {}, {"X \\== Z"}, "C is A + B, path(X, Z, C)"}},
       {"path(a, b, 1), path(b, a, 2)", "path(a, b, 1), path(b, c, 2), path(c, a, 1)"}},
      {"edge/2, route/2",
       {{{"route(X, _)"}, {"route(X, _)"}},
        {{"route(X, P)", "edge(X, Y)"}, {}, {}, "route(Y, [X|P])"}},
       {"edge(a, b), edge(b, a), route(a, [])", "route(a, []), edge(a, a)"}},
      {"gcd(+int)",
       {{{}, {"gcd(0)"}}, {{"gcd(N)"}, {"gcd(M)"}, {"N =< M"}, "L is M - N, gcd(L)"}},
       {"gcd(9), gcd(6)", "gcd(1), gcd(1)", "gcd(4), gcd(6), gcd(10)"}},
      {"gcd/1",
       {{{"gcd(N)"}, {"gcd(M)"}, {"N > 0", "N =< M"}, "L is M mod N, gcd(L)"}, {{}, {"gcd(0)"}}},
       {"gcd(9), gcd(6)", "gcd(2), gcd(7)"}},
      {"upto/1, prime/1",
       {{{}, {"upto(1)"}},
        {{}, {"upto(N)"}, {"N > 1"}, "prime(N), M is N - 1, upto(M)"},
        {{"prime(I)"}, {"prime(J)"}, {"I > 1", "J mod I =:= 0"}}},
       {"upto(0)", "upto(7)"}},
      {"upto/1, fib/2",
       {{{"upto(_)"}, {}, {}, "fib(0, 1), fib(1, 1)"},
        {{"upto(Max)", "fib(A, X)", "fib(B, Y)"},
         {},
         {"B =:= A + 1", "B < Max"},
         "C is B + 1, Z is X + Y, fib(C, Z)"}},
       {"upto(3)", "upto(6)"}},
      {"fib(+int, ?int)",
       {{{"fib(N, A)"}, {"fib(N, B)"}, {}, "A = B"},
        {{"fib(N, M)"}, {}, {"N < 2"}, "M = 1"},
        {{"fib(N, M)"}, {}, {"N > 1"}, "A is N - 1, B is N - 2, fib(A, X), fib(B, Y), M is X + Y"}},
       {"fib(1, R)", "fib(4, R)"}},
      {"fact/3",
       {{{}, {"fact(0, A, R)"}, {}, "R = A"},
        {{}, {"fact(N, A, R)"}, {}, "M is N - 1, B is A * N, fact(M, B, R)"}},
       {"fact(0, 1, R)", "fact(4, 1, R)"}},
      {"a/2",
       {{{}, {"a(I, V)", "a(J, W)"}, {"I > J", "V < W"}, "a(I, W), a(J, V)"}},
       {"a(0, 2), a(1, 1)", "a(0, 2), a(1, 2), a(2, 1)"}},
      {"e/1",
       {{{}, {"e(plus(0, X))"}, {}, "e(X)"},
        {{}, {"e(plus(X, Y))"}, {"Y @< X"}, "e(plus(Y, X))"},
        {{}, {"e(plus(plus(X, Y), Z))"}, {}, "e(plus(X, plus(Y, Z)))"},
        {{}, {"e(neg(neg(X)))"}, {}, "e(X)"}},
       {"e(plus(a, 0))", "e(plus(plus(b, a), 0))"}},
      {"near/2",
       {{{"near(X, Y)"}, {"near(X, Y)"}}, {{"near(X, Y)"}, {}, {}, "near(Y, X)"}},
       {"near(a, b)", "near(A, B)"}},
      {"tick/0, clock/1, alarm/1, ring/1",
       {{{"clock(T)"}, {"alarm(T)"}, {}, "ring(T)"},
        {{"alarm(A)"}, {"tick", "clock(T)"}, {"T < A"}, "U is T + 1, clock(U), tick"},
        {{}, {"tick"}}},
       {"clock(0), alarm(3), tick", "alarm(1), clock(2), tick"}},
      {"debt/1, coin/1, pay/1",
       {{{}, {"debt(0)"}},
        {{"coin(C)"}, {"debt(D)"}, {"C > 0", "C =< D"}, "pay(C), E is D - C, debt(E)"},
        {{}, {"pay(A)", "pay(B)"}, {}, "S is A + B, pay(S)"}},
       {"coin(2), coin(5), debt(9)", "debt(3), coin(0), coin(2)"}},
      {"link/2, find/2",
       {{{"link(A, B)"}, {"find(A, X)"}, {"A \\== B"}, "find(B, X)"},
        {{}, {"find(A, X)"}, {}, "X = A"}},
       {"link(a, b), link(b, b), find(a, R)"}},
  };
}

std::string written(const RuleList &Rules) {
  std::string All;
  for (const auto &[Kept, Removed, Guard, Body] : Rules)
    All += joined(Kept) + (Kept.empty() || Removed.empty() ? "" : " \\ ") + joined(Removed) +
           (Removed.empty() ? " ==> " : " <=> ") + joined(Guard) + (Guard.empty() ? "" : " | ") +
           Body + ".\n";
  return All;
}

/// Each has two rules swapped, a rule dropped, a head kept or removed instead, or a looser guard.
std::vector<RuleList> mutantsOf(const RuleList &Rules) {
  std::vector<RuleList> All;
  for (size_t I = 0; I < Rules.size(); ++I) {
    const auto Changed = [&]() -> RuleParts & { return All.emplace_back(Rules)[I]; };
    for (size_t J = 0; J < I; ++J) {
      Changed() = Rules[J];
      All.back()[J] = Rules[I];
    }
    if (Rules.size() > 1) {
      RuleList &Fewer = All.emplace_back(Rules);
      Fewer.erase(Fewer.begin() + static_cast<ptrdiff_t>(I));
    }
    for (const auto &[From, To] : {std::pair(&RuleParts::Kept, &RuleParts::Removed),
                                   {&RuleParts::Removed, &RuleParts::Kept}}) {
      for (ptrdiff_t Head = 0; Head < std::ssize(Rules[I].*From); ++Head) {
        RuleParts &Moved = Changed();
        (Moved.*To).push_back((Moved.*From)[Head]);
        (Moved.*From).erase((Moved.*From).begin() + Head);
      }
    }
    for (size_t Test = 0; Test < Rules[I].Guard.size(); ++Test) {
      Changed().Guard[Test] = "true";
      for (const auto &[Strict, Loose] :
           {std::pair(" < ", " =< "), {" > ", " >= "}, {" < ", " =\\= "}, {" > ", " =\\= "}})
        if (const size_t At = Rules[I].Guard[Test].find(Strict); At != std::string::npos)
          Changed().Guard[Test].replace(At, 3, Loose);
    }
  }
  return All;
}

TEST(SeededLoops, AreCertified) {
  Tally Counts;
  for (const auto &[Declarations, Rules, Queries] : samples()) {
    for (const RuleList &Mutant : mutantsOf(Rules)) {
      const Runs Program(Declarations, written(Mutant), Queries);
      for (size_t Query = 0; Query < Queries.size(); ++Query)
        if (Counts.add(Program, Query) && setting("CHRCONF_SHOW_MISSES", 0) != 0)
          std::cout << written(Mutant) << "?- " << Queries[Query] << "\n\n";
    }
  }
  std::cout << Counts;
  EXPECT_GT(Counts.Long, 100U);
  EXPECT_GE(Counts.Certified * 100, Counts.Long * 90);
}

} // namespace
} // namespace chrconf::test
