// Steering a solver: checkpoints, shuffling, the step limit, tracing, invariants and threads.
#include "support.hpp"

#include <random>
#include <set>
#include <thread>

namespace {

constexpr chr::constraint<"a", int> a;
constexpr chr::constraint<"b", int> b;
constexpr chr::constraint<"p", chr::term> p;

constexpr chr::constraint<"queen", int, chr::logical<int>> queen;
constexpr chr::program queens{
    rule("attack")
        .keep(queen(A, X), queen(B, Y))
        .when(X == Y || X - Y == A - B || X - Y == B - A)
        .then(chr::fail),
};

int solutions(chr::solver<queens> &solver, const std::vector<chr::logical<int>> &rows,
              std::size_t next) {
  if (next == rows.size())
    return 1;
  int found = 0;
  for (int column = 0; column != static_cast<int>(rows.size()); ++column) {
    solver.checkpoint();
    if (solver.tell(rows[next] == column))
      found += solutions(solver, rows, next + 1);
    solver.rollback();
  }
  return found;
}

TEST(Checkpoints, SearchFindsTheQueens) {
  chr::solver<queens> solver;
  std::vector<chr::logical<int>> rows;
  for (int i = 0; i != 6; ++i)
    solver.tell(queen(i, rows.emplace_back(solver.fresh())));
  EXPECT_EQ(solutions(solver, rows, 0), 4);
}

constexpr chr::program tangled{
    partial_order,
    rule("note").keep(p(X), leq(X, Y)).then(a(0), b(1)),
    rule("count").remove(b(X), b(Y)).then(b(X + Y)),
    rule("pair").remove(a(X), a(X)),
    rule("peel").remove(p(s(X))).then(p(X), p(Z), leq(Z, X)),
};

/// A solver, and its variables by number.
struct session {
  chr::solver<tangled> solver;
  std::vector<chr::term> variables;

  session() {
    for (int i = 0; i != 12; ++i)
      variables.push_back(solver.fresh());
  }

  bool tell(std::uint32_t code) {
    const chr::term &x = variables[code / 8 % 12];
    const chr::term &y = variables[code / 96 % 12];
    return code % 8 < 4   ? solver.tell(leq(x, y))
           : code % 8 < 6 ? solver.tell(p(x))
           : code % 8 < 7 ? solver.tell(x == y)
                          : solver.tell(x == s(y));
  }

  /// Rules' own variables print their time of birth, which a rollback does not reset.
  std::string state() const {
    std::string shown = text(solver);
    for (const chr::term &each : variables)
      shown += " " + text(each);
    for (std::size_t at = 0; (at = shown.find("_G", at)) != std::string::npos; ++at)
      shown.erase(at + 2, shown.find_first_not_of("0123456789", at + 2) - at - 2);
    return shown;
  }
};

TEST(Checkpoints, WhatIsRolledBackLeavesNoTrace) {
  for (unsigned seed = 0; seed != 150; ++seed) {
    std::mt19937 random(seed);
    session tested;
    std::vector<std::uint32_t> told;
    std::vector<std::pair<chr::checkpoint, std::size_t>> open;
    open.emplace_back(tested.solver.checkpoint(), 0);
    for (int turn = 0; turn != 40; ++turn) {
      const auto action = random() % 10;
      const std::size_t which = random() % open.size();
      if (action < 2) {
        open.emplace_back(tested.solver.checkpoint(), told.size());
      } else if (action == 2 && which != 0) {
        tested.solver.commit(open[which].first);
        open.erase(open.begin() + static_cast<long>(which), open.end());
      } else if (action == 3 || !tested.tell(told.emplace_back(random()))) {
        tested.solver.rollback(open[which].first);
        told.resize(open[which].second);
        open.erase(open.begin() + static_cast<long>(which) + 1, open.end());
      }
    }
    session replayed;
    for (const std::uint32_t code : told)
      replayed.tell(code);
    ASSERT_EQ(tested.state(), replayed.state()) << "seed " << seed;
  }
}

TEST(Checkpoints, ASnapshotKeepsAnAnswer) {
  chr::solver<partial_order> solver;
  const chr::checkpoint start = solver.checkpoint();
  const chr::term x = solver.fresh("X");
  const chr::term list = cons(x, nil());
  solver.tell(x == 1, leq(list, 2));
  const chr::term answer = list.snapshot();
  solver.rollback(start);
  EXPECT_EQ(text(answer) + text(list), "cons(1, nil)cons(X, nil)");
  EXPECT_FALSE(list.ground());
  solver.commit(start);
  EXPECT_THAT(usage_error_of([&] { solver.rollback(start); }), HasSubstr("no such checkpoint"));
  EXPECT_THAT(usage_error_of([&] { solver.rollback(); }), HasSubstr("no such checkpoint"));
}

constexpr chr::program racing{
    rule("note").keep(a(X)).then(b(X)),
    rule("subtract").remove(a(X), a(Y)).then(p(X - Y)),
};

std::string race(std::uint64_t seed) {
  chr::solver<racing> solver{chr::shuffled(seed)};
  solver.post(a(1));
  solver.tell(a(3));
  return std::to_string(solver.count(b)) + " " + text(std::get<0>(solver.all(p).front()));
}

TEST(Shuffling, ReachesEachResultAndRepeatsBySeed) {
  std::set<std::string> results;
  for (unsigned seed = 0; seed != 100; ++seed) {
    results.insert(race(seed));
    EXPECT_EQ(race(seed), race(seed));
  }
  EXPECT_THAT(results, ElementsAre("0 -2", "0 2", "1 -2", "1 2", "2 -2", "2 2"));
}

constexpr chr::program endless{
    rule("count").remove(a(X)).then(a(X + 1)),
    rule("echo").keep(b(X), p(Y)).when(X < 3).then(b(X + 1), leq(X, Y)),
};

TEST(StepLimit, PausesAndGoesOn) {
  chr::solver<endless> solver;
  solver.limit_steps(1000);
  EXPECT_FALSE(solver.tell(a(0), b(7)));
  EXPECT_EQ(solver.status(), chr::status::paused);
  EXPECT_EQ(text(solver), "a(1000)");
  EXPECT_THAT(usage_error_of([&] { solver.checkpoint(); }), HasSubstr("nothing left to run"));
  solver.limit_steps(5);
  EXPECT_FALSE(solver.run());
  EXPECT_EQ(text(solver), "a(1005)");
  EXPECT_EQ(solver.steps(), 1005U);
}

TEST(StepLimit, SingleStepsMakeTheSameDerivation) {
  for (const bool shuffle : {false, true}) {
    std::vector<std::string> steps[2];
    for (const int stepwise : {0, 1}) {
      auto solver = shuffle ? chr::solver<endless>(chr::shuffled(1)) : chr::solver<endless>();
      log_steps(solver, steps[stepwise]);
      if (stepwise == 1)
        solver.limit_steps(1);
      for (bool ended = solver.tell(p(1), p(2), b(0), b(2)); !ended;)
        ended = solver.run();
    }
    EXPECT_EQ(steps[0].size(), 16U);
    EXPECT_EQ(steps[1].size(), 16U);
    EXPECT_TRUE(shuffle || steps[0] == steps[1]);
  }
}

TEST(Tracing, ShowsEachRuleWithItsHeads) {
  chr::solver<partial_order> solver;
  std::vector<std::string> steps;
  log_steps(solver, steps);
  solver.tell(leq(1, 2), leq(1, 2), leq(2, 3), leq(4, 4));
  solver.trace(nullptr);
  solver.tell(leq(5, 5));
  EXPECT_THAT(steps, ElementsAre("duplicate @ leq(1, 2) \\ leq(1, 2)",
                                 "transitivity @ leq(1, 2), leq(2, 3)", "reflexivity @ leq(4, 4)"));
  EXPECT_EQ(solver.steps(), 4U);
}

TEST(Tracing, AGoalToldDuringARunWaitsForItsTurn) {
  chr::solver<racing> solver;
  solver.trace([&](const auto &step) {
    EXPECT_EQ(step.rule, "note");
    EXPECT_TRUE(solver.tell(p(step.number)));
    EXPECT_THAT(usage_error_of([&] { solver.rollback(); }), HasSubstr("running"));
  });
  solver.tell(a(5), b(6));
  EXPECT_EQ(text(solver), "a(5), b(5), b(6), p(1)");
}

constexpr chr::constraint<"entry", chr::term, int> entry;
constexpr chr::program table{
    chr::never(entry(K, _), entry(K, _)),
    chr::never(a(X)).when(X < 0),
    rule("merge").remove(entry(K, X), entry(K, Y)).then(entry(K, X + Y)),
};

TEST(Invariants, AQueryThatBreaksOneIsRefusedWhole) {
  chr::solver<table, true> solver;
  const chr::term key = solver.fresh("Key");
  EXPECT_TRUE(solver.tell(entry(1, 1), entry(key, 2), a(0)));
  EXPECT_THAT(usage_error_of([&] { solver.tell(a(1), entry(1, 3)); }), HasSubstr("control.cpp:"));
  EXPECT_THAT(usage_error_of([&] { solver.tell(entry(2, 1), entry(2, 1)); }), HasSubstr("never"));
  EXPECT_THAT(usage_error_of([&] { solver.tell(key == 1); }), HasSubstr("invariant"));
  EXPECT_THAT(usage_error_of([&] { solver.tell(a(-1)); }), HasSubstr("invariant"));
  EXPECT_TRUE(solver.tell(key == 2));
  EXPECT_EQ(text(solver), "entry(1, 1), entry(2, 2), a(0)");
}

TEST(Invariants, AreNotCheckedInAReleaseBuild) {
  chr::solver<table, false> solver;
  EXPECT_TRUE(solver.tell(entry(1, 1), entry(1, 2), a(-1)));
  EXPECT_EQ(text(solver), "entry(1, 3), a(-1)");
}

TEST(Threads, SolversShareOnlyGroundTerms) {
  const chr::ground_term shared = cons(1, s(nil()));
  const auto work = [&shared] {
    for (int round = 0; round != 20; ++round) {
      chr::solver<partial_order> solver;
      chr::term last = shared;
      for (int i = 0; i != 8; ++i) {
        const chr::term next = solver.fresh();
        solver.tell(leq(std::exchange(last, next), next));
      }
      const chr::term middle = last;
      EXPECT_TRUE(solver.tell(leq(last, shared)) && middle == shared && solver.size() == 0);
    }
  };
  std::thread other(work);
  work();
  other.join();
}

} // namespace
