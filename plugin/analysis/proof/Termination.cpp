#include "analysis/proof/Termination.h"

#include <numeric>

namespace chrconf {

/// Collects each `assume_terminating` by itself: two sets that terminate may loop together.
static void collectAssumptions(const Program &Source, const Rules &Where, std::vector<Rules> &Out) {
  if (Source.Declared.AssumedTerminating.empty())
    return;
  const auto Placed = [&Where](Rules Ids) {
    for (RuleId &Id : Ids)
      Id = Where[Id];
    return Ids;
  };
  Rules Own = Source.Declared.AssumedTerminating;
  for (const Module &Inner : Source.Modules) {
    collectAssumptions(*Inner.Source, Placed(Inner.Rules), Out);
    for (const RuleId Id : Inner.Source->Declared.AssumedTerminating)
      std::erase(Own, Inner.Rules[Id]);
  }
  if (Own.empty())
    return;
  Rules &Covered = Out.emplace_back(Placed(Source.Declared.AssumedTerminating));
  std::sort(Covered.begin(), Covered.end());
}

std::vector<const PreparedClause *> liveClauses(const Context &Ctx, const Rules &Members) {
  std::vector<const PreparedClause *> Live;
  for (const RuleId Id : Members)
    for (const PreparedClause &C : Ctx.clauses(Id))
      if (!C.alwaysFails())
        Live.push_back(&C);
  return Live;
}

Termination::Termination(Context &Ctx) : Ctx(Ctx) {
  if (!Ctx.Source.Declared.AssumedTerminating.empty())
    collectAssumptions(Ctx.Source, allRules(Ctx.Source), Assumptions);
}

bool Termination::isAssumed(const Rules &Members) const {
  return std::any_of(Assumptions.begin(), Assumptions.end(), [&Members](const Rules &Covered) {
    return std::includes(Covered.begin(), Covered.end(), Members.begin(), Members.end());
  });
}

const std::optional<TerminationProof> &Termination::prove(const Rules &Members) {
  if (const auto Entry = Known.find(Members); Entry != Known.end())
    return Entry->second;
  TerminationProof Argument;
  Rules Left = Members;
  while (!Left.empty()) {
    std::optional<Measure> Level = findSizeMeasure(Ctx, Left);
    if (!Level)
      Level = findIntegerMeasure(Ctx, Left);
    if (!Level)
      Level = findSelectionMeasure(Ctx, Left);
    if (!Level)
      break;
    std::erase_if(Left, [&Level](RuleId Id) {
      return std::binary_search(Level->Strict.begin(), Level->Strict.end(), Id);
    });
    Argument.Levels.push_back(std::move(*Level));
  }
  Argument.Assumed = !Left.empty();
  std::optional<TerminationProof> &Entry = Known[Members];
  if (Left.empty() || isAssumed(Left))
    Entry = std::move(Argument);
  return Entry;
}

} // namespace chrconf
