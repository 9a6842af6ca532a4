#include "analysis/determinism/Determinism.h"

#include "analysis/determinism/Arguments.h"
#include "analysis/determinism/AsWritten.h"
#include "analysis/determinism/Phases.h"

namespace chrconf::determinism {

namespace {

/// Looks for a proof that assumes as little of the queries as it can.
class ProofSearch {
public:
  ProofSearch(Context &Ctx, const InputSet &Inputs)
      : Ctx(Ctx), Inputs(Inputs), Intended(intendedArguments(Inputs, Ctx)) {}

  /// \p Best is kept up to date, in case the budget runs out.
  void run(Determinism &Best) {
    // The proof that assumes most comes first: if it meets an overlap or a choice, so do the
    // others.
    Best = attempt(Ctx.WorkShares.underAssumptions(), Intended.Values);
    const bool MayHelp = Best.Proved || Best.StoppedBy->Form == Stop::Kind::Limit ||
                         Best.StoppedBy->Form == Stop::Kind::NotTerminating;
    if (MayHelp && !Intended.Values.empty() && (!Best.Proved || !Best.OfArguments.empty())) {
      if (Determinism Plain = attempt(Ctx.WorkShares.withoutAssumptions(), {}); Plain.Proved)
        Best = std::move(Plain);
      else if (Best.Proved)
        Ctx.attempt(Ctx.WorkShares.fewerAssumptions(), [&] { weaken(Best); });
    }
    if (!Best.Proved)
      Ctx.attempt(Ctx.WorkShares.wholeProgram(), [&] {
        if (std::optional<Determinism> Found = proveAsWritten(Ctx, Inputs))
          Best = std::move(*Found);
      });
  }

private:
  Determinism prove(ArgumentAssumptions Assumed) {
    const Specialization Special = specialize(Inputs, Assumed, Ctx);
    Outline Plan(Special, Inputs, Ctx);
    Determinism Found = provePhases(Plan, Intended.Results);
    if (Found.Proved)
      Found.OfArguments.insert(Found.OfArguments.begin(), Assumed.begin(), Assumed.end());
    return Found;
  }

  Determinism attempt(Share Allowed, const ArgumentAssumptions &Assumed) {
    Determinism Found;
    const std::optional<Limit> Stopped = Ctx.attempt(Allowed, [&] { Found = prove(Assumed); });
    return Stopped ? Determinism{.StoppedBy = Stop{.Form = Stop::Kind::Limit, .Reached = *Stopped}}
                   : Found;
  }

  /// Drops or weakens each assumption of \p Best in turn, where the proof still goes through.
  void weaken(Determinism &Best) {
    using enum ArgumentAssumption::Kind;
    const auto TryWith = [&](const ArgumentAssumption &Old, bool KeepsGround) {
      ArgumentAssumptions Fewer = Best.OfArguments;
      if (KeepsGround)
        std::replace(Fewer.begin(), Fewer.end(), Old, {Ground, Old.Input, Old.Index});
      std::erase_if(Fewer,
                    [&](const ArgumentAssumption &A) { return A == Old || A.Form == Fresh; });
      Determinism Found = Fewer.empty() ? Determinism() : prove(std::move(Fewer));
      const bool IsProved = Found.Proved;
      if (IsProved)
        Best = std::move(Found);
      return IsProved;
    };
    for (const ArgumentAssumption &Next : ArgumentAssumptions(Best.OfArguments))
      if (Next.Form != Fresh && !TryWith(Next, false) && Next.Form == Integer)
        TryWith(Next, true);
  }

  Context &Ctx;
  const InputSet &Inputs;
  const IntendedArguments Intended;
};

} // namespace

} // namespace chrconf::determinism

namespace chrconf {

Determinism proveDeterminism(Context &Ctx, const InputSet &Inputs) {
  using determinism::Stop;
  if (!Ctx.Source.Gaps.empty())
    return {.StoppedBy = Stop{Stop::Kind::Unread}};
  Determinism Best;
  const std::optional<Limit> Stopped = Ctx.attempt(
      Ctx.WorkShares.rest("proof"), [&] { determinism::ProofSearch(Ctx, Inputs).run(Best); });
  if (Stopped && !Best.Proved && !Best.StoppedBy)
    Best.StoppedBy = Stop{.Form = Stop::Kind::Limit, .Reached = *Stopped};
  return Best;
}

} // namespace chrconf
