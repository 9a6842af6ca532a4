#include "analysis/proof/Termination.h"

#include <numeric>

namespace chrconf {

/// Collects the rules of each `assume_terminating` as a separate set, since two sets that each
/// terminate may loop together.
static void collectAssumptions(const Program &Source, const RuleIds &Where,
                               std::vector<RuleIds> &Out) {
  if (Source.Declared.AssumedTerminating.empty())
    return;
  const auto Renumbered = [&Where](RuleIds Ids) {
    for (RuleId &Id : Ids)
      Id = Where[Id];
    return Ids;
  };
  RuleIds Own = Source.Declared.AssumedTerminating;
  for (const Module &Inner : Source.Modules) {
    collectAssumptions(*Inner.Source, Renumbered(Inner.Rules), Out);
    for (const RuleId Id : Inner.Source->Declared.AssumedTerminating)
      std::erase(Own, Inner.Rules[Id]);
  }
  if (Own.empty())
    return;
  RuleIds &Covered = Out.emplace_back(Renumbered(Source.Declared.AssumedTerminating));
  std::sort(Covered.begin(), Covered.end());
}

std::vector<const PreparedClause *> liveClauses(const Context &Ctx, const RuleIds &Members) {
  std::vector<const PreparedClause *> Live;
  for (const RuleId Id : Members)
    for (const PreparedClause &C : Ctx.clauses(Id))
      if (!C.alwaysFails())
        Live.push_back(&C);
  return Live;
}

Termination::Termination(Context &Ctx, const Levelling *Levels) : Ctx(Ctx), Levels(Levels) {
  if (!Ctx.Source.Declared.AssumedTerminating.empty())
    collectAssumptions(Ctx.Source, allRules(Ctx.Source), Assumptions);
}

bool Termination::isAssumed(const RuleIds &Members) const {
  return std::any_of(Assumptions.begin(), Assumptions.end(), [&Members](const RuleIds &Covered) {
    return std::includes(Covered.begin(), Covered.end(), Members.begin(), Members.end());
  });
}

std::vector<Measure> Termination::findMeasures(RuleIds &Remaining) const {
  std::vector<Measure> Found;
  while (!Remaining.empty()) {
    std::optional<Measure> Level = findSizeMeasure(Ctx, Remaining);
    if (!Level)
      Level = findIntegerMeasure(Ctx, Remaining);
    if (!Level)
      Level = findSelectionMeasure(Ctx, Remaining);
    if (!Level && Levels != nullptr)
      Level = findAscentMeasure(Ctx, Remaining, *Levels);
    if (!Level)
      break;
    std::erase_if(Remaining, [&Level](RuleId Id) {
      return std::binary_search(Level->Strict.begin(), Level->Strict.end(), Id);
    });
    Found.push_back(std::move(*Level));
  }
  return Found;
}

RuleIds Termination::unmeasured(RuleIds Members) const {
  findMeasures(Members);
  return Members;
}

const std::optional<TerminationProof> &Termination::prove(const RuleIds &Members) {
  if (const auto Entry = Known.find(Members); Entry != Known.end())
    return Entry->second;
  RuleIds Remaining = Members;
  TerminationProof Argument{findMeasures(Remaining)};
  Argument.Assumed = !Remaining.empty();
  std::optional<TerminationProof> &Entry = Known[Members];
  if (Remaining.empty() || isAssumed(Remaining))
    Entry = std::move(Argument);
  return Entry;
}

} // namespace chrconf
