#include "serialization/Evidence.h"

#include "serialization/Validate.h"

namespace chrconf::serialization {

StoredProof flatten(const Proof &Whole) {
  StoredProof Out{Whole.By, Whole.Rules};
  Out.Diagrams.assign(Whole.diagrams().begin(), Whole.diagrams().end());
  for (const Proof &Inner : Whole.subproofs())
    Out.Parts.push_back(flatten(Inner));
  Out.TerminationAssumed = Whole.By != Criterion::Modular && Whole.assumesTermination();
  if (const auto *Direct = std::get_if<Proof::ByDiagrams>(&Whole.Argument)) {
    Out.Ranks = Direct->Ranks;
    Out.Termination = Direct->Termination;
    Out.ValueLabelling = Direct->ValueLabelling;
    Out.Ascent = Direct->Ascent;
  }
  return Out;
}

Proof unflatten(StoredProof Stored) {
  Proof Out{Stored.By, std::move(Stored.Rules)};
  if (Stored.Parts.empty() && Out.By != Criterion::Modular && Out.By != Criterion::Assumed) {
    Out.Argument = Proof::ByDiagrams{
        std::move(Stored.Ranks),    std::move(Stored.Termination),    Stored.TerminationAssumed,
        std::move(Stored.Diagrams), std::move(Stored.ValueLabelling), std::move(Stored.Ascent)};
    return Out;
  }
  require(Stored.Ranks.empty() && Stored.Termination.empty() && !Stored.ValueLabelling &&
              !Stored.Ascent,
          "there is an order or a measure that no theorem uses");
  require(Out.By == Criterion::Modular || Stored.Diagrams.empty(),
          "there are diagrams that no theorem uses");
  std::vector<Proof> Parts;
  for (StoredProof &Part : Stored.Parts)
    Parts.push_back(unflatten(std::move(Part)));
  if (Out.By == Criterion::Modular)
    Out.Argument = Proof::ByModules{std::move(Parts), std::move(Stored.Diagrams)};
  else if (Parts.empty())
    Out.Argument = Proof::ByAssumption{};
  else
    Out.Argument = Proof::ByGroups{std::move(Parts)};
  return Out;
}

} // namespace chrconf::serialization
