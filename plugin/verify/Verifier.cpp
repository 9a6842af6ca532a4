#include "verify/Verifier.h"

#include "theory/DeclaredTypes.h"
#include "verify/WellFormed.h"
#include "verify/conflict/Counterexample.h"
#include "verify/proof/Theorems.h"

namespace chrconf::verify {

/// In Z3's resource units, for one question: ten times the analysis's default.
static constexpr uint32_t SolverEffort = 2'000'000;

Verifier::Verifier(uint64_t Work) : Arithmetic(SolverEffort), Work(Work) {}

/// Checks a proof that assumes argument types. It is about the program `withinTypes`, in which each
/// of them is an invariant, and so must be kept by every rule.
static void checkProofWithinTypes(Session &Run, const Result &Claimed) {
  std::vector<uint32_t> Chosen;
  std::vector<Assumption> Listed = Claimed.Assumptions;
  for (Assumption &A : Listed) {
    if (A.Form != Assumption::Kind::DeclaredType)
      continue;
    Run.Work.spend(Run.Source.Constraints.size() + Run.Source.Rules.size());
    require(A.Index < Run.Source.Declared.ArgumentTypes.size() &&
                isWellFormed(Run.Source.Declared.ArgumentTypes[A.Index], Run.Source),
            "an assumed type is not that of a ground argument");
    const auto Index = static_cast<uint32_t>(Run.Source.Declared.Invariants.size() + Chosen.size());
    Chosen.push_back(A.Index);
    A = {Assumption::Kind::Invariant, {}, Index};
  }
  const Program Typed = withinTypes(Run.Source, Chosen);
  Session Inner(Typed, Run.Logic.solver(), Run.Work.left());
  checkWellFormed(Inner);
  checkProof(Inner, *Claimed.Proved, Listed);
  Run.Counts = Inner.Counts;
}

static void checkVerdict(Session &Run, const Result &Claimed) {
  require(Run.Source.Gaps.empty() ||
              (Run.Source.holdsSets() && Claimed.Outcome == Verdict::NotConfluent),
          "the program was not read whole");
  checkWellFormed(Run);
  if (Claimed.Outcome == Verdict::Confluent) {
    require(Claimed.Proved.has_value(), "there is no proof");
    require(Claimed.Conflicts.empty(), "there is a counterexample beside the proof");
    if (some(Claimed.Assumptions,
             [](const Assumption &A) { return A.Form == Assumption::Kind::DeclaredType; }))
      checkProofWithinTypes(Run, Claimed);
    else
      checkProof(Run, *Claimed.Proved, Claimed.Assumptions);
    return;
  }
  require(!Claimed.Conflicts.empty(), "there is no counterexample");
  require(!Claimed.Proved, "there is a proof beside the counterexample");
  for (const Conflict &Shown : Claimed.Conflicts)
    within("the counterexample for " + Run.pair(Shown.First, Shown.Second),
           [&] { checkCounterexample(Run, Shown); });
}

static Judgement judge(Session &Run, const Result &Claimed) {
  try {
    checkVerdict(Run, Claimed);
  } catch (const Rejection &Rejected) {
    return {Judgement::Kind::Rejected, Rejected.Reason};
  } catch (const LimitReached &Reached) {
    return {Judgement::Kind::Rejected,
            std::string("the checker reached its limit '") + limitName(Reached.Which) + "'"};
  }
  Run.Counts.Form = Judgement::Kind::Verified;
  return Run.Counts;
}

Judgement Verifier::check(const Program &Source, const Result &Claimed) {
  if (Claimed.Outcome == Verdict::Unknown)
    return {Judgement::Kind::NoClaim};
  Session Run(Source, Arithmetic, Work);
  Judgement Found = judge(Run, Claimed);
  if (Found.Form == Judgement::Kind::Verified || Run.Logic.timesGivenUp() == 0)
    return Found;
  // Earlier questions influence Z3's search, so a fresh solver may succeed where this one gave up.
  Solver Fresh(SolverEffort);
  Session Again(Source, Fresh, Work);
  Found = judge(Again, Claimed);
  if (Found.Form == Judgement::Kind::Rejected && Again.Logic.timesGivenUp() != 0)
    Found.Reason += " (Z3 gave up on a question)";
  return Found;
}

} // namespace chrconf::verify
