#include "analysis/order/InOrder.h"

#include "analysis/Invariants.h"
#include "analysis/determinism/Determinism.h"
#include "analysis/order/Inputs.h"
#include "analysis/order/Search.h"

namespace chrconf {

/// Whether the program is proved deterministic once \p Way is taken.
static bool provesProgram(const Remedy &Way, const InputSet &Inputs, Context &Ctx) {
  if (const auto *Declared = std::get_if<Remedy::DeclareInputs>(&Way.Change))
    return proveDeterminism(Ctx, Declared->Inputs).Proved;
  const auto *Keys = std::get_if<Remedy::AddInvariants>(&Way.Change);
  if (Keys == nullptr)
    return false;
  // In Prolog, what an invariant means depends on the whole file, so that is read again.
  auto Changed = std::make_shared<const Program>(Ctx.Source);
  for (const Invariant &Never : Keys->Added) {
    if (const SourceReader *Reader = Changed->FrontEnd.Reader.get()) {
      Ctx.Work.spend(Reader->size());
      Changed = Reader->withInvariant(Never);
    } else {
      Program Extended = *Changed;
      Extended.Declared.Invariants.push_back(Never);
      Changed = std::make_shared<const Program>(std::move(Extended));
    }
    if (!Changed)
      return false;
  }
  Context After(*Changed, Ctx);
  Refuter Refute(After);
  checkInvariants(After, Refute, Witnesses::None);
  return proveDeterminism(After, Inputs).Proved;
}

InOrderResult checkInOrder(RuleApplier &Applier) {
  Context &Ctx = Applier.context();
  Ctx.Work.grant(Ctx.WorkShares.search());
  const ProgramInputs Inputs = inputsOf(Ctx);
  InOrderResult Out{.Inputs = Inputs.Set, .InputsFrom = Inputs.From};
  searchRuns(Applier, Out);

  Ctx.Work.grant(Ctx.WorkShares.determinism());
  const auto IsFault = [](const OrderWitness &Found) { return !Found.OnlyListOrder; };
  const auto Faults = std::count_if(Out.Witnesses.begin(), Out.Witnesses.end(), IsFault);
  if (Faults != 0)
    Out.Outcome = OrderVerdict::OrderDependent;
  if (Out.Witnesses.empty()) {
    Ctx.attempt(Ctx.WorkShares.rest("determinism"),
                [&] { Out.Argument = proveDeterminism(Ctx, Out.Inputs); });
    if (Out.Argument.Proved)
      Out.Outcome = OrderVerdict::Deterministic;
  } else if (Out.Witnesses.size() == 1) {
    for (Remedy &Way : Out.Witnesses[0].Remedies)
      Ctx.attempt(Ctx.WorkShares.remedyProof(),
                  [&] { Way.ProvesProgram = provesProgram(Way, Out.Inputs, Ctx); });
  }
  return Out;
}

} // namespace chrconf
