#include "ir/Proof.h"

#include <algorithm>

namespace chrconf {

std::span<const Proof> Proof::subproofs() const {
  if (const auto *Union = std::get_if<ByModules>(&Argument))
    return Union->Modules;
  if (const auto *Union = std::get_if<ByGroups>(&Argument))
    return Union->Groups;
  return {};
}

std::span<const Diagram> Proof::diagrams() const {
  if (const auto *Direct = std::get_if<ByDiagrams>(&Argument))
    return Direct->Diagrams;
  if (const auto *Union = std::get_if<ByModules>(&Argument))
    return Union->Diagrams;
  return {};
}

bool Proof::assumesTermination() const {
  if (const auto *Direct = std::get_if<ByDiagrams>(&Argument))
    return Direct->TerminationAssumed;
  const std::span<const Proof> Inner = subproofs();
  return std::any_of(Inner.begin(), Inner.end(), std::mem_fn(&Proof::assumesTermination));
}

bool excludesAPeak(const Proof &Root) {
  bool Excludes = false;
  forEachDiagram(Root, [&](const Diagram &D) { Excludes |= D.How == Diagram::Closure::Excluded; });
  return Excludes;
}

} // namespace chrconf
