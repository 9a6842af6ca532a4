// Analyses seeded random programs, and shrinks any that gets a wrong answer.
#include "Generator.h"
#include "PropertyChecker.h"

#include <gtest/gtest.h>

namespace chrconf::property {
namespace {

/// Each program that lacks one rule, invariant, guard or goal of \p Source.
std::vector<Program> smallerThan(const Program &Source) {
  std::vector<Program> All;
  const auto Drop = [](auto &Items, size_t I) {
    Items.erase(Items.begin() + static_cast<ptrdiff_t>(I));
  };
  for (size_t I = 0; I < Source.Declared.Invariants.size(); ++I)
    Drop(All.emplace_back(Source).Declared.Invariants, I);
  for (size_t I = 0; I < Source.Rules.size(); ++I) {
    if (Source.Rules.size() > 1)
      Drop(All.emplace_back(Source).Rules, I);
    if (!Source.Rules[I].Guard.isTrue())
      All.emplace_back(Source).Rules[I].Guard = Term::boolean(true);
    for (size_t Goal = 0; Goal < Source.Rules[I].Body.size(); ++Goal)
      Drop(All.emplace_back(Source).Rules[I].Body, Goal);
  }
  return All;
}

/// Shrinks \p Source for as long as some property fails, and describes what is left.
std::string report(PropertyChecker &Checker, const Program &Source, uint64_t Seed,
                   const Violation &Fault) {
  for (const Program &Smaller : smallerThan(Source)) {
    try {
      Counts Ignored;
      Checker.examine(Smaller, Seed, Ignored);
    } catch (const Violation &Still) {
      return report(Checker, Smaller, Seed, Still);
    }
  }
  return "seed " + std::to_string(Seed) + ": " + Fault.What + "\n" + listing(Source);
}

TEST(Property, WrappingArithmeticThatOneSimplexFailsOnIsVerified) {
  constexpr uint64_t Seed = 30468;
  RandomSource Rng(Seed);
  Counts Seen;
  EXPECT_NO_THROW(PropertyChecker().examine(randomProgram(Rng), Seed, Seen));
  EXPECT_EQ(Seen["verdict: confluent"], 1U);
}

TEST(Property, RandomProgramsGetNoWrongVerdict) {
  const auto [First, Programs] = Seeds();
  PropertyChecker Checker;
  Counts Seen;
  for (uint64_t Seed = First; Seed < First + Programs; ++Seed) {
    RandomSource Rng(Seed);
    const Program Source = randomProgram(Rng);
    try {
      Checker.examine(Source, Seed, Seen);
    } catch (const Violation &Fault) {
      ADD_FAILURE() << report(Checker, Source, Seed, Fault);
    }
  }
  print(Seen);
  if (Programs < Seeds::QuickRun)
    return;
  // Neither the analysis nor the random queries may pass by deciding too little.
  EXPECT_GT(Seen["verdict: confluent"], Programs / 5);
  EXPECT_GT(Seen["verdict: not-confluent"], Programs / 5);
  EXPECT_GT(Seen["not confluent, and a random query shows it"], Seen["verdict: not-confluent"] / 3);
}

} // namespace
} // namespace chrconf::property
