#include "analysis/repair/Changes.h"

#include "theory/Conditions.h"

namespace chrconf {

static void spendOnCopy(Context &Ctx) {
  for (const Rule &R : Ctx.Source.Rules)
    Ctx.Work.spend(200 + 8 * sizeOf(R));
  if (const SourceReader *Reader = Ctx.Source.FrontEnd.Reader.get())
    Ctx.Work.spend(4 * Reader->size());
}

static std::optional<Program> copyOf(const std::shared_ptr<const Program> &Read) {
  return Read ? std::optional(*Read) : std::nullopt;
}

std::optional<Program> changedBy(const Conflict::Repair &Change, Context &Ctx) {
  using Kind = Conflict::Repair::Kind;
  spendOnCopy(Ctx);
  if (const SourceReader *Reader = Ctx.Source.FrontEnd.Reader.get()) {
    if (Change.Form == Kind::AddGuard)
      return copyOf(Reader->withGuard(Ctx.rule(Change.Target), Change.Guard));
    return copyOf(Change.Form == Kind::AddRule ? Reader->withRule(Change.NewRule)
                                               : Reader->withInvariant(Change.NewInvariant));
  }
  Program Source = Ctx.Source;
  switch (Change.Form) {
  case Kind::AddGuard:
    Source.Rules[Change.Target].Guard = allOf({Source.Rules[Change.Target].Guard, Change.Guard});
    break;
  case Kind::AddInvariant:
    Source.Declared.Invariants.push_back(Change.NewInvariant);
    break;
  case Kind::AddRule:
    Source.Rules.push_back(Change.NewRule);
    break;
  }
  return Source;
}

std::optional<Program> changedBy(const std::vector<Restriction> &Members, Context &Ctx) {
  spendOnCopy(Ctx);
  if (const SourceReader *Reader = Ctx.Source.FrontEnd.Reader.get())
    return copyOf(Reader->withContract(Members));
  Program Source = Ctx.Source;
  for (const Restriction &R : Members) {
    if (R.Form == Restriction::Kind::Mode)
      return std::nullopt;
    Source.Declared.Invariants.push_back(R.Never);
  }
  return Source;
}

std::vector<Peak> openPeaks(RuleId First, RuleId Second, size_t MaxCount, Context &Ctx,
                            const RuleIndex &Index) {
  std::vector<Peak> Open;
  CaseAnalysis Analysis(Ctx, Index, anySteps(), Ctx.WorkShares.quick());
  forEachPeak(Ctx.clauses(First), Ctx.clauses(Second), Mirrors::Drop, Ctx.Logic,
              [&](Peak &&ThePeak) {
                if (Cases Leaves; !Analysis.close(ThePeak, Leaves))
                  Open.push_back(std::move(ThePeak));
                return Open.size() < MaxCount;
              });
  return Open;
}

bool closes(const Peak &ThePeak, Context &Ctx, const RuleIndex &Index, Cases &Leaves) {
  return CaseAnalysis(Ctx, Index, anySteps(), Ctx.WorkShares.moderate()).close(ThePeak, Leaves);
}

bool closes(RuleId First, RuleId Second, Context &Ctx, const RuleIndex &Index, Cases &Leaves) {
  return forEachPeak(Ctx.clauses(First), Ctx.clauses(Second), Mirrors::Drop, Ctx.Logic,
                     [&](Peak &&ThePeak) { return closes(ThePeak, Ctx, Index, Leaves); });
}

bool isDisabled(RuleId Id, const PreparedClauses &Forbidden, Context &Ctx) {
  const PreparedClauses &Clauses = Ctx.clauses(Id);
  return std::all_of(Clauses.begin(), Clauses.end(), [&](const PreparedClause &C) {
    if (Forbidden.empty())
      return false;
    const std::optional<Peak> Alone = mostGeneralStep(C, Ctx.Logic);
    return !Alone || isExcluded(Alone->Ancestor, Forbidden, Ctx.Logic);
  });
}

size_t countDisabled(Context &Ctx) {
  size_t Count = 0;
  for (RuleId Id = 0; Id < Ctx.Source.Rules.size(); ++Id)
    Count += isDisabled(Id, Ctx.Forbidden, Ctx) ? 1 : 0;
  return Count;
}

PreparedClauses preparedClauses(const Invariant &Never, Context &Ctx) {
  PreparedClauses Prepared;
  for (Clause &C : clausesOf(Never, Ctx.Logic))
    Prepared.emplace_back(std::move(C), Ctx.Logic);
  return Prepared;
}

bool simplify(State &S, Context &Ctx, const RuleIndex &Index) {
  constexpr size_t MaxSteps = 12;
  for (size_t Steps = 0; Steps < MaxSteps; ++Steps) {
    std::optional<State> Next;
    for (const RuleId Id : Index.candidates(S.Atoms))
      for (const PreparedClause &C : Ctx.clauses(Id))
        if (!Next && !C.isPropagation())
          forEachMatch(C, S, Ctx.Logic, Matching::Entailed, [&](const Match &Where) {
            Next = fire(C, Where, S, Ctx.Logic);
            return false;
          });
    if (!Next)
      return true;
    S = std::move(*Next);
  }
  return false;
}

} // namespace chrconf
