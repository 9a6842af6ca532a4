// Random programs in which something grows for ever, which the general generator rarely makes.
//
// Their runs have no end, so running them in every order can refute only those that have exits.
// Each proof is therefore also put to a direct test: two random derivations must meet again.
#include "Generator.h"
#include "Interpreter.h"
#include "PropertyChecker.h"
#include "ir/Print.h"

#include <gtest/gtest.h>

#include <array>

namespace chrconf::property {
namespace {

Configuration afterRandomSteps(const Program &Source, Configuration State, RandomSource &Rng) {
  for (size_t Count = 1 + Rng.below(3); Count > 0; --Count)
    if (const Configurations Next = steps(Source, State, Semantics::Paper); !Next.empty())
      State = Rng.among<Configuration>({Next.begin(), Next.end()});
  return State;
}

/// Searches from both of \p Ends, small and near states first, and gives up after a while.
bool meetAgain(const Program &Source, const std::array<Configuration, 2> &Ends) {
  constexpr size_t MaxStates = 2000;
  std::array<Configurations, 2> Reached;
  std::multimap<size_t, std::tuple<size_t, size_t, const Configuration *>> Pending;
  const auto Visit = [&](size_t Side, size_t Depth, const Configuration &State) {
    if (const auto [Entry, New] = Reached[Side].insert(State); New)
      Pending.emplace(Depth + 2 * State.Atoms.size(), std::tuple(Side, Depth, &*Entry));
    return Reached[1 - Side].contains(State);
  };
  if (Visit(0, 0, Ends[0]) || Visit(1, 0, Ends[1]))
    return true;
  while (!Pending.empty() && Reached[0].size() + Reached[1].size() < MaxStates) {
    const auto [Side, Depth, State] = Pending.extract(Pending.begin()).mapped();
    try {
      for (const Configuration &Next : steps(Source, *State, Semantics::Paper))
        if (Visit(Side, Depth + 1, Next))
          return true;
    } catch (const OutOfBounds &) {
      continue;
    }
  }
  return false;
}

/// Returns a query with two derivations that were not seen to meet again, if it finds one.
std::optional<Terms> findFork(const Program &Source, RandomSource &Rng, Counts &Seen) {
  constexpr size_t Draws = 6;
  for (size_t Draw = 0; Draw < Draws; ++Draw) {
    try {
      Terms Query = randomQuery(Source, Rng);
      const Configuration Start = Configuration::of(Query);
      const std::array Ends = {afterRandomSteps(Source, Start, Rng),
                               afterRandomSteps(Source, Start, Rng)};
      if (Ends[0] == Ends[1])
        continue;
      if (!meetAgain(Source, Ends))
        return Query;
      ++Seen["pairs of derivations that met again"];
    } catch (const OutOfBounds &) {
      ++Seen["queries too large to run"];
    }
  }
  return std::nullopt;
}

TEST(Property, GrowingProgramsGetNoWrongVerdict) {
  const auto [First, AllPrograms] = Seeds();
  const uint64_t Programs = AllPrograms / 4; // Each costs several times as much as another.
  PropertyChecker Checker;
  Counts Seen;
  for (uint64_t Seed = First; Seed < First + Programs; ++Seed) {
    RandomSource Rng(Seed);
    const Program Source = randomGrowingProgram(Rng);
    try {
      const Result Claimed = Checker.examine(Source, Seed, Seen);
      if (!Claimed.Proved || Claimed.Proved->By != Criterion::BoundedAscent)
        continue;
      ++Seen["proved by bounded ascent"];
      if (const std::optional<Terms> Query = findFork(Source, Rng, Seen))
        throw Violation{"two derivations were not seen to meet, from " + Printer{}.goals(*Query)};
    } catch (const Violation &Fault) {
      ADD_FAILURE() << "seed " << Seed << ": " << Fault.What << "\n" << listing(Source);
    }
  }
  print(Seen, "growing: ");
  if (AllPrograms < Seeds::QuickRun)
    return;
  EXPECT_GT(Seen["proved by bounded ascent"], Programs / 10);
  EXPECT_GT(Seen["verdict: not-confluent"], Programs / 20);
  EXPECT_GT(Seen["pairs of derivations that met again"], Seen["proved by bounded ascent"]);
}

} // namespace
} // namespace chrconf::property
