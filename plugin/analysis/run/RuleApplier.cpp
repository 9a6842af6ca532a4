#include "analysis/run/RuleApplier.h"

#include "analysis/run/BodyRunner.h"
#include "analysis/state/Equivalence.h"
#include "theory/Falsify.h"

namespace chrconf {

bool isExact(const State &S) {
  return std::all_of(S.Constraints.begin(), S.Constraints.end(), [](const Term &Goal) {
    return Goal.is(Op::Apart) && !anySubterm(Goal, [&Goal](const Term &T) {
             return !T.isSameNode(Goal) && (T.isOperation() || T.type().is(TypeKind::Bool));
           });
  });
}

bool mayCoincide(const State &A, const State &B, Theory &Logic) {
  if (A.Failed || B.Failed)
    return A.Failed == B.Failed;
  return variantHash(A) == variantHash(B) && mayBeEquivalent(A, B, Logic);
}

namespace {

class TupleSearch {
public:
  TupleSearch(const Terms &Heads, VarId Variables, const State &S, Budget &Work)
      : Values(Variables), Heads(Heads), S(S), Work(Work) {}

  bool match(const Term &P, const Term &T) {
    if (!P.hasVariables())
      return P == T;
    if (P.isVariable()) {
      if (Values[P.id()])
        return Values[P.id()] == T;
      Values[P.id()] = T;
      Trail.push_back(P.id());
      return true;
    }
    if (!T.isCompound() || Symbol(P) != T)
      return false;
    for (size_t I = 0; I < P.arity(); ++I)
      if (!match(P.arg(I), T.arg(I)))
        return false;
    return true;
  }

  bool search(RuleApplier::Copies Equal, const std::function<bool(const Tuple &)> &Visit) {
    if (Atoms.size() == Heads.size())
      return Visit(Atoms);
    const Term &Head = Heads[Atoms.size()];
    Work.spend(2 + S.Atoms.size());
    for (uint32_t I = 0; I < S.Atoms.size(); ++I) {
      if (Symbol(S.Atoms[I]) != Head || isUsed(I))
        continue;
      const size_t TrailSize = Trail.size();
      if (match(Head, S.Atoms[I]) && (Equal == RuleApplier::Copies::Distinct || isFirstCopy(I))) {
        Atoms.push_back(I);
        if (!search(Equal, Visit))
          return false;
        Atoms.pop_back();
      }
      for (; Trail.size() > TrailSize; Trail.pop_back())
        Values[Trail.back()] = {};
    }
    return true;
  }

  Bindings Values;

private:
  bool isUsed(uint32_t Atom) const {
    return std::find(Atoms.begin(), Atoms.end(), Atom) != Atoms.end();
  }
  bool isFirstCopy(uint32_t Atom) const {
    Work.spend(Atom / 4);
    for (uint32_t I = 0; I < Atom; ++I)
      if (S.Atoms[I] == S.Atoms[Atom] && !isUsed(I))
        return false;
    return true;
  }

  const Terms &Heads;
  const State &S;
  Budget &Work;
  Tuple Atoms;
  std::vector<VarId> Trail;
};

} // namespace

static bool hasCopies(const Terms &Atoms) {
  return std::unordered_set<Term>(Atoms.begin(), Atoms.end()).size() != Atoms.size();
}

RuleApplier::RuleApplier(Context &Ctx, Disjunctions Bodies)
    : Ctx(Ctx), Bodies(Bodies), Index(Ctx.Source, allRules(Ctx.Source), Ctx.Work),
      Known(Ctx.Source.Rules.size()) {
  for (const Invariant &Never : Ctx.Source.Declared.Invariants)
    Invariants.push_back({.Kept = Never.Atoms, .Guard = Never.Guard});
  for (const Constraint &Declared : Ctx.Source.Constraints)
    Declarations.emplace(Symbol(Declared.Symbol, Declared.Parameters.size()), &Declared);
}

RuleApplier::Prepared RuleApplier::prepare(const Rule &Source) {
  Prepared Out{&Source, Source.heads(), {}, variableCount(Source)};
  Out.Locals = variablesOf(Out.Heads);
  const auto InHeads = static_cast<ptrdiff_t>(Out.Locals.size());
  collectVariables(Source.Guard, Out.Locals);
  for (const Term &Goal : Source.Body)
    collectVariables(Goal, Out.Locals);
  Out.Locals.erase(Out.Locals.begin(), Out.Locals.begin() + InHeads);
  return Out;
}

const RuleApplier::Prepared &RuleApplier::prepared(RuleId Id) {
  if (Known[Id].Source == nullptr)
    Known[Id] = prepare(Ctx.rule(Id));
  return Known[Id];
}

bool RuleApplier::forEachTuple(RuleId Id, const State &S, Copies Equal,
                               const std::function<bool(const Tuple &)> &Visit) {
  const Prepared &R = prepared(Id);
  return TupleSearch(R.Heads, R.Variables, S, Ctx.Work).search(Equal, Visit);
}

bool RuleApplier::isWellTyped(const Term &Atom) const {
  const auto Declared = Declarations.find(Atom);
  if (Declared == Declarations.end() || Atom.hasOperations())
    return !Atom.hasOperations();
  for (size_t I = 0; I < Atom.arity(); ++I) {
    const auto &[Ty, Ground] = Declared->second->Parameters[I];
    const Term &Arg = Atom.arg(I);
    if ((Ground && Arg.hasVariables()) || (!Arg.isVariable() && !admits(Ty, Arg)) ||
        (Arg.isLiteral() && Ty.is(TypeKind::Integer) && !Ty.fits(Arg.intValue())))
      return false;
  }
  return true;
}

/// Whether a guard that waits may still be entailed, as `X <= X` is. The paper's semantics and a
/// real run then disagree. This matters only in an exact state, since in any other no verdict rests
/// on a rule that does not fire.
static bool mayBeEntailed(const Term &Guard, const State &S, Theory &Logic) {
  return isExact(S) && !isFalsifiable(Guard, S.Constraints, S.NextVariable, Logic);
}

RuleApplier::FiringResult RuleApplier::apply(const Prepared &R, const Tuple &Atoms, const State &S,
                                             Backtracker *Choices) {
  Ctx.Work.spend(10 + R.Variables);
  TupleSearch Heads(R.Heads, R.Variables, S, Ctx.Work);
  for (size_t I = 0; I < R.Heads.size(); ++I)
    if (!Heads.match(R.Heads[I], S.Atoms[Atoms[I]]))
      return {FiringStatus::Inapplicable};
  Evaluation Values(Ctx.Logic, S.NextVariable);
  for (const Term &Local : R.Locals)
    Heads.Values[Local.id()] = Values.freshVariable(Local);
  const auto Instance = [&](const Term &T) {
    Ctx.Work.spend(uint64_t{2} * T.size());
    return mapVariables(T, [&Heads](const Term &V) { return Heads.Values[V.id()]; });
  };

  const Term Guard = Instance(R.Source->Guard);
  const Evaluation::Truth Holds = Values.test(Guard);
  if (Holds == Evaluation::Truth::Unknown ||
      (Holds == Evaluation::Truth::Waits && mayBeEntailed(Guard, S, Ctx.Logic)))
    return {};
  if (Holds != Evaluation::Truth::Yes)
    return {FiringStatus::Inapplicable};

  Terms Goals;
  std::transform(R.Source->Body.begin(), R.Source->Body.end(), std::back_inserter(Goals), Instance);
  BodyRunner Runner(Values, Ctx.Source.dialect(), S.Constraints, Choices);
  if (!Runner.run(Goals))
    return {};
  if (Runner.failed())
    return {FiringStatus::Fired, {.Failed = true}};

  State Next{{}, S.Globals, std::move(Runner.Waiting), false, S.FirstLocal, Values.NextVariable};
  const auto Removed = Atoms.begin() + static_cast<ptrdiff_t>(R.Source->Kept.size());
  Next.Atoms.reserve(S.Atoms.size() + Runner.Added.size());
  for (uint32_t I = 0; I < S.Atoms.size(); ++I)
    if (std::find(Removed, Atoms.end(), I) == Atoms.end())
      Next.Atoms.push_back(S.Atoms[I]);
  const Bindings &Bound = Values.Builtins->bindings();
  const auto Unchanged = static_cast<ptrdiff_t>(Bound.empty() ? Next.Atoms.size() : 0);
  const bool IsSet = Ctx.Source.holdsSets();
  for (const Term &Atom : Runner.Added)
    if (!IsSet || !contains(Next.Atoms, Atom))
      Next.Atoms.push_back(Atom);
  if (!Bound.empty())
    for (Terms *Part : {&Next.Atoms, &Next.Globals, &Next.Constraints})
      for (Term &T : *Part)
        T = substitute(T, Bound);
  Ctx.Work.spend(Next.weight());
  if (!std::all_of(Next.Atoms.begin() + Unchanged, Next.Atoms.end(),
                   [this](const Term &Atom) { return isWellTyped(Atom); }))
    return {};
  // Systems differ in what becomes of two atoms of a set that a binding makes identical.
  if (IsSet && !Bound.empty() && hasCopies(Next.Atoms))
    return {};
  return {FiringStatus::Fired, std::move(Next)};
}

/// The answers of a body are its ways to run that do not fail.
RuleApplier::FiringResult RuleApplier::applyWithAnswers(const Firing &Step, const State &S) {
  constexpr size_t MaxWays = 16;
  FiringResult Wanted{FiringStatus::Fired, {.Failed = true}};
  uint32_t Answers = 0;
  Backtracker Choices;
  size_t Ways = 0;
  do {
    if (++Ways > MaxWays)
      return {};
    FiringResult Way = apply(prepared(Step.Rule), Step.Atoms, S, &Choices);
    if (Way.How != FiringStatus::Fired)
      return Way;
    if (!Way.Next.Failed && Answers++ == Step.Answer.value_or(0))
      Wanted = std::move(Way);
  } while (Choices.retry());
  Wanted.Answers = std::max(Answers, 1U);
  return Wanted;
}

RuleApplier::FiringResult RuleApplier::apply(const Firing &Step, const State &S) {
  FiringResult Result;
  Budget::withinSize([&] {
    Result = followsDisjunctions() ? applyWithAnswers(Step, S)
                                   : apply(prepared(Step.Rule), Step.Atoms, S);
  });
  return Result;
}

RuleApplier::FiringStatus RuleApplier::matchInvariant(size_t Which, const State &S) {
  Ctx.Work.spend(20 + Invariants[Which].Guard.size());
  const Prepared Never = prepare(Invariants[Which]);
  FiringStatus Found = FiringStatus::Inapplicable;
  TupleSearch(Never.Heads, Never.Variables, S, Ctx.Work)
      .search(Copies::Merged, [&](const Tuple &T) {
        if (const FiringStatus How = apply(Never, T, S).How; How != FiringStatus::Inapplicable)
          Found = How;
        return Found != FiringStatus::Fired;
      });
  return Found;
}

bool RuleApplier::isQuery(const State &Query) {
  const SourceEvaluator *Evaluator = Ctx.Source.FrontEnd.Evaluator.get();
  if (Ctx.Source.holdsSets() && hasCopies(Query.Atoms))
    return false;
  for (const Term &Atom : Query.Atoms)
    if (!isWellTyped(Atom) || (Evaluator != nullptr && !Evaluator->admits(Atom)))
      return false;
  for (size_t Which = 0; Which < Invariants.size(); ++Which)
    if (matchInvariant(Which, Query) != FiringStatus::Inapplicable)
      return false;
  return true;
}

} // namespace chrconf
