#include "report/Checks.h"

#include <algorithm>
#include <vector>

namespace chrconf::report {

namespace {

constexpr CheckInfo Registry[] = {
    {Check::Confluence, "chr-confluence", "two rules can give different results for one query",
     "From the query shown, the result depends on which rule fires first. Separate the rules with "
     "a guard, add a rule that joins the two results, rule the query out with an invariant, or "
     "declare the conflict intended."},
    {Check::Modularity, "chr-modularity",
     "rules from two modules can give different results for one query",
     "Each module may be confluent by itself, but their rules compete for the same atoms. Give the "
     "modules constraints of their own, or add a rule or an invariant to the program that combines "
     "them."},
    {Check::Unproven, "chr-unproven", "a program was neither proved confluent nor refuted",
     "No counterexample was found, and no proof either. The notes name the overlap, the limit or "
     "the construct that stopped the proof, and what to try."},
    {Check::History, "chr-history",
     "the final store depends on rule order once each propagation fires only once",
     "Engines fire a propagation rule once for each combination of atoms, so it matters whether "
     "it fires before or after those atoms are removed. Add a rule that removes the duplicates or "
     "the leftovers, or derive the atom in the rule that does the removing."},
    {Check::Invariant, "chr-invariant", "a rule can break a declared invariant",
     "One step leads from a store that the invariants allow to one that they forbid, so no proof "
     "may rely on the invariant. Mend the rule, or declare a further invariant that excludes the "
     "query."},
    {Check::DeadRule, "chr-dead-rule", "a rule can never fire",
     "The rule's guard never holds, or an earlier rule always takes its atoms. Mend the guard, "
     "move the rule up, or delete it."},
    {Check::Loop, "chr-loop", "a rule fires for ever on its own result",
     "The rule's body adds atoms that match its heads again, in every order of execution. Add a "
     "guard that the result does not pass."},
};

bool matches(std::string_view Glob, std::string_view Text) {
  // Only the last star ever needs to take more text.
  size_t G = 0;
  size_t Star = std::string_view::npos;
  size_t Resume = 0;
  for (size_t T = 0; T < Text.size();) {
    if (G < Glob.size() && Glob[G] == '*') {
      Star = ++G;
      Resume = T;
    } else if (G < Glob.size() && Glob[G] == Text[T]) {
      ++G;
      ++T;
    } else if (Star != std::string_view::npos) {
      G = Star;
      T = ++Resume;
    } else {
      return false;
    }
  }
  return Glob.find_first_not_of('*', G) == std::string_view::npos;
}

std::string_view trim(std::string_view Text) {
  Text.remove_prefix(std::min(Text.find_first_not_of(" \t\r"), Text.size()));
  return Text.substr(0, Text.find_last_not_of(" \t\r") + 1);
}

struct Glob {
  std::string_view Pattern;
  bool Includes;
};

std::vector<Glob> parse(std::string_view Globs) {
  std::vector<Glob> Parsed;
  while (!Globs.empty()) {
    const size_t End = std::min(Globs.find_first_of(",\n"), Globs.size());
    const std::string_view Item = trim(Globs.substr(0, End));
    if (!Item.empty())
      Parsed.push_back({Item.front() == '-' ? trim(Item.substr(1)) : Item, Item.front() != '-'});
    Globs.remove_prefix(std::min(End + 1, Globs.size()));
  }
  return Parsed;
}

} // namespace

std::span<const CheckInfo> allChecks() { return Registry; }

const CheckInfo &describe(Check Id) { return Registry[static_cast<size_t>(Id)]; }

bool matchesGlobs(std::string_view Globs, std::string_view Label, bool Otherwise) {
  for (const Glob &G : parse(Globs))
    if (matches(G.Pattern, Label))
      Otherwise = G.Includes;
  return Otherwise;
}

std::string_view findStrayGlob(std::string_view Globs) {
  for (const Glob &G : parse(Globs))
    if (std::none_of(std::begin(Registry), std::end(Registry),
                     [&](const CheckInfo &Info) { return matches(G.Pattern, Info.Label); }))
      return G.Pattern;
  return {};
}

} // namespace chrconf::report
