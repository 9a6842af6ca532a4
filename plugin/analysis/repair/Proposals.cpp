#include "analysis/repair/Proposals.h"

#include "analysis/proof/Cases.h"
#include "theory/Conditions.h"

namespace chrconf {

namespace {

using Repair = Conflict::Repair;

/// The type and mode that each variable of \p Heads gets from the parameters where it occurs. A
/// peak may know more about it, but a rule or an invariant in the source cannot say more.
std::map<VarId, Parameter> placesIn(const Terms &Heads, const Program &Source) {
  std::map<VarId, Parameter> Places;
  for (const Term &Head : Heads) {
    for (size_t I = 0; I < Head.arity(); ++I) {
      const Parameter &Place = Source.findConstraint(Head)->Parameters[I];
      for (const Term &V : variablesOf({Head.arg(I)}))
        Places[V.id()].Ground |= Place.Ground;
      if (const Term &Arg = Head.arg(I); Arg.isVariable() && Places[Arg.id()].Ty.includes(Place.Ty))
        Places[Arg.id()].Ty = Place.Ty;
    }
  }
  return Places;
}

/// Whether each variable among the arguments of \p Goal has only values that its parameter takes.
bool fitsParameters(const Term &Goal, const Terms &Heads, const Program &Source) {
  const Terms Known = variablesOf(Heads);
  for (size_t I = 0; Goal.isCompound() && I < Goal.arity(); ++I) {
    const Parameter &Place = Source.findConstraint(Goal)->Parameters[I];
    const Term &Arg = Goal.arg(I);
    if ((Place.Ground && !Arg.isGround()) ||
        (contains(Known, Arg) && !Place.Ty.includes(Arg.type())))
      return false;
  }
  return true;
}

/// Renumbers the variables of a new member from 0, names them as the program's rules do, and gives
/// them the types that its heads do.
class Renaming {
public:
  Renaming(Context &Ctx, const Terms &Heads, const Terms &Roots) {
    const std::map<VarId, Parameter> Places = placesIn(Heads, Ctx.Source);
    std::vector<Name> UnusedNames;
    for (const Rule &R : Ctx.Source.Rules) {
      Ctx.Work.spend(20 + sizeOf(R) + UnusedNames.size());
      Terms All = R.heads();
      All.insert(All.end(), R.Body.begin(), R.Body.end());
      for (const Term &V : variablesOf(All))
        if (!V.name().empty() && V.name().str()[0] != '_' &&
            std::find(UnusedNames.begin(), UnusedNames.end(), V.name()) == UnusedNames.end())
          UnusedNames.push_back(V.name());
    }
    const Term All = Term::compound({}, Roots);
    VarId Count = 0;
    for (const Term &V : variablesOf(Roots)) {
      size_t Uses = 0;
      forEachSubterm(All, [&](const Term &T) { Uses += T == V ? 1 : 0; });
      Name Chosen = "_";
      if (Uses > 1 && UnusedNames.empty()) {
        Possible = false;
      } else if (Uses > 1) {
        Chosen = std::find(UnusedNames.begin(), UnusedNames.end(), V.name()) != UnusedNames.end()
                     ? V.name()
                     : UnusedNames[0];
        std::erase(UnusedNames, Chosen);
      }
      Values.resize(std::max<size_t>(Values.size(), V.id() + 1));
      const auto Found = Places.find(V.id());
      const Parameter Place =
          Found != Places.end() ? Found->second : Parameter{V.type(), V.isGround()};
      Values[V.id()] = Term::variable(Count++, Chosen, Place.Ty, Place.Ground);
    }
  }

  Term operator()(const Term &T) const { return substitute(T, Values); }
  Terms operator()(Terms All) const {
    std::transform(All.begin(), All.end(), All.begin(), *this);
    return All;
  }

  /// False if the program's rules have too few variable names to borrow.
  bool Possible = true;

private:
  Bindings Values;
};

/// Whether a user could write \p T. The terms of a proof may hold internal operations.
bool isWritable(const Term &T) {
  return !anySubterm(T, [](const Term &Part) {
    return Part.is(Op::Ite) || Part.is(Op::Test) || Part.is(Op::Foreign) ||
           (Part.is(Op::Call) && withoutUntranslatedMark(Part) != Part);
  });
}

/// \p Condition as a user would write it: `Same` on two integers becomes a comparison.
Term asWritten(const Term &Condition) {
  if (Condition.is(Op::Not))
    return negation(asWritten(Condition.arg(0)));
  if (Condition.is(Op::Same) && Condition.isGround() &&
      Condition.arg(0).type().is(TypeKind::Integer) &&
      Condition.arg(1).type().is(TypeKind::Integer))
    return Term::operation(Op::Eq, Condition.arg(0).type(), Condition.args());
  return Condition;
}

class Proposer {
public:
  Proposer(Context &Ctx, const RuleIndex &Index) : Ctx(Ctx), Index(Index) {}

  std::vector<Repair> run(const Conflict &Found) {
    constexpr size_t MaxPeaks = 4;
    std::vector<Peak> Open;
    CaseAnalysis Analysis(Ctx, Index, anySteps(), Ctx.WorkShares.quick());
    forEachPeak(Ctx.clauses(Found.First), Ctx.clauses(Found.Second), Mirrors::Drop, Ctx.Logic,
                [&](Peak &&ThePeak) {
                  if (Cases Leaves; ThePeak.isModelled() && !Analysis.close(ThePeak, Leaves))
                    Open.push_back(std::move(ThePeak));
                  return Open.size() < MaxPeaks;
                });
    if (Found.First != Found.Second) {
      // A guard on the later rule is proposed first, since it leaves what an engine does unchanged.
      proposeGuard(Found.Second, Found.First);
      proposeGuard(Found.First, Found.Second);
    }
    for (const Peak &ThePeak : Open)
      forbidUnsharedAtoms(ThePeak);
    for (const Peak &ThePeak : Open)
      proposeInvariant(ThePeak.Ancestor.Atoms, ThePeak.Ancestor.Constraints);
    if (!Open.empty()) {
      const State Left = simplified(Open.front().Left);
      const State Right = simplified(Open.front().Right);
      proposeRule(Open.front(), Right, Left);
      proposeRule(Open.front(), Left, Right);
    }
    return std::move(Proposed);
  }

private:
  /// Matches the pattern \p P to \p T, and appends to \p Needs the equations that the match depends
  /// on.
  static bool matchWithEquations(const Term &P, const Term &T, Bindings &Values, Terms &Needs) {
    if (P.isVariable() && !Values[P.id()]) {
      Values[P.id()] = T;
      return true;
    }
    if (P.isCompound() && T.isCompound() && Symbol(P) == T) {
      for (size_t I = 0; I < P.arity(); ++I)
        if (!matchWithEquations(P.arg(I), T.arg(I), Values, Needs))
          return false;
      return true;
    }
    if (clash(P, T) || (P.isCompound() && P.hasVariables()))
      return false;
    if (const Term &Wanted = P.isVariable() ? Values[P.id()] : P; Wanted != T)
      Needs.push_back(asWritten(T.isVariable() ? same(T, Wanted) : same(Wanted, T)));
    return true;
  }

  /// Proposes that \p Target fire only where \p Other does not apply to the same atoms.
  void proposeGuard(RuleId Target, RuleId Other) {
    const Terms Mine = Ctx.rule(Target).heads();
    Bindings Values(variableCount(Ctx.rule(Other)));
    Terms Needs;
    std::vector<bool> Used(Mine.size());
    for (const Term &Head : Ctx.rule(Other).heads()) {
      size_t I = 0;
      while (I < Mine.size() && (Used[I] || clash(Head, Mine[I])))
        ++I;
      if (I == Mine.size() || !matchWithEquations(Head, Mine[I], Values, Needs))
        return;
      Used[I] = true;
    }
    const Term &Guard = Ctx.rule(Other).Guard;
    if (anySubterm(Guard, [&Values](const Term &T) { return T.isVariable() && !Values[T.id()]; }))
      return;
    Needs.push_back(substitute(Guard, Values));
    const Term Apart = negation(allOf(Needs));
    const auto CannotBeWritten = [this](const Term &T) {
      // Prolog has no guard that waits until two terms differ.
      return (T.isVariable() && (T.name().empty() || T.name() == "_")) ||
             (T.is(Op::Apart) && !Ctx.Source.dialect().HasWaitingDisequality && !T.isGround());
    };
    if (!Apart.isLiteral() && isWritable(Apart) && !anySubterm(Apart, CannotBeWritten))
      Proposed.push_back({.Form = Repair::Kind::AddGuard, .Target = Target, .Guard = Apart});
  }

  /// Proposes invariants that forbid an atom that only the first rule matches together with one
  /// that only the second matches.
  void forbidUnsharedAtoms(const Peak &ThePeak) {
    const Terms &Atoms = ThePeak.Ancestor.Atoms;
    const Tuple &Theirs = ThePeak.RightMatch.Atoms;
    for (uint32_t A = 0; A < ThePeak.LeftMatch.Atoms.size(); ++A)
      for (size_t B = ThePeak.LeftMatch.Atoms.size(); B < Atoms.size(); ++B)
        if (std::find(Theirs.begin(), Theirs.end(), A) == Theirs.end())
          proposeInvariant({Atoms[A], Atoms[B]}, {});
  }

  void proposeInvariant(const Terms &Atoms, Terms Conditions) {
    std::transform(Conditions.begin(), Conditions.end(), Conditions.begin(), asWritten);
    Terms Roots = Atoms;
    Roots.push_back(allOf(Conditions));
    const Renaming Rename(Ctx, Atoms, Roots);
    const Invariant Never{.Atoms = Rename(Atoms), .Guard = Rename(Roots.back())};
    const auto IsKnown = [&Never](const Repair &Old) {
      return Old.NewInvariant.Atoms == Never.Atoms && Old.NewInvariant.Guard == Never.Guard;
    };
    if (Rename.Possible && isWritable(Roots.back()) &&
        std::none_of(Atoms.begin(), Atoms.end(), std::mem_fn(&Term::hasOperations)) &&
        std::none_of(Proposed.begin(), Proposed.end(), IsKnown))
      Proposed.push_back({.Form = Repair::Kind::AddInvariant, .NewInvariant = Never});
  }

  /// \p S after a few steps of the rules that remove atoms.
  State simplified(State S) const {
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
        break;
      S = std::move(*Next);
    }
    return S;
  }

  /// Completion: proposes a rule that rewrites the result \p From to the result \p To.
  void proposeRule(const Peak &ThePeak, const State &From, const State &To) {
    const Terms &Globals = ThePeak.Ancestor.Globals;
    // A rule that grows the store, or puts back all that it takes, would join by looping.
    const auto Returns = [&](const Term &T) {
      return countOf(T, To.Atoms) >= countOf(T, From.Atoms);
    };
    if (From.Failed || To.Failed || From.Globals != Globals ||
        To.Atoms.size() > From.Atoms.size() ||
        std::all_of(From.Atoms.begin(), From.Atoms.end(), Returns))
      return;
    // The locals of the two results are unrelated.
    const auto Theirs = [&](const Term &T) {
      return mapVariables(T, [&](const Term &V) {
        return V.id() < To.FirstLocal ? V : shift(V, From.NextVariable);
      });
    };
    Rule Joining{.Label = label(ThePeak), .Removed = From.Atoms};
    for (size_t I = 0; I < Globals.size(); ++I)
      if (To.Globals[I] != Globals[I])
        Joining.Body.push_back(same(Globals[I], Theirs(To.Globals[I])));
    for (const Term &Atom : To.Atoms) {
      const auto Common = std::find(Joining.Removed.begin(), Joining.Removed.end(), Theirs(Atom));
      (Common != Joining.Removed.end() ? Joining.Kept : Joining.Body).push_back(Theirs(Atom));
      if (Common != Joining.Removed.end())
        Joining.Removed.erase(Common);
    }
    const Terms Known = variablesOf(From.Atoms);
    const auto IsMissingFromHeads = [&](const Term &T) {
      return T.isVariable() && (T.id() < To.FirstLocal || T.isGround()) && !contains(Known, T);
    };
    Terms Conditions;
    for (const Term &Condition : From.Constraints)
      if (!anySubterm(Condition, IsMissingFromHeads))
        Conditions.push_back(asWritten(Condition));
    Terms Roots = From.Atoms;
    Roots.insert(Roots.end(), Joining.Body.begin(), Joining.Body.end());
    Roots.push_back(allOf(Conditions));
    const Term All = Term::compound({}, Roots);
    const Renaming Rename(Ctx, From.Atoms, Roots);
    if (Joining.Removed.empty() || anySubterm(All, IsMissingFromHeads) || !isWritable(All) ||
        !Rename.Possible ||
        std::any_of(From.Atoms.begin(), From.Atoms.end(), std::mem_fn(&Term::hasOperations)))
      return;
    for (Terms *Part : {&Joining.Kept, &Joining.Removed, &Joining.Body})
      *Part = Rename(*Part);
    Joining.Guard = Rename(Roots.back());
    // A front end that reads the rule back judges its types itself.
    if (Ctx.Source.FrontEnd.Reader ||
        std::all_of(Joining.Body.begin(), Joining.Body.end(), [&](const Term &Goal) {
          return fitsParameters(Goal, Joining.heads(), Ctx.Source);
        }))
      Proposed.push_back({.Form = Repair::Kind::AddRule, .NewRule = std::move(Joining)});
  }

  std::string label(const Peak &ThePeak) const {
    const Rule &A = Ctx.rule(ThePeak.First->Rule);
    const Rule &B = Ctx.rule(ThePeak.Second->Rule);
    std::string Label = "join";
    if (A.Named && B.Named)
      Label += "_" + A.Label + (&A == &B ? "" : "_" + B.Label);
    while (std::any_of(Ctx.Source.Rules.begin(), Ctx.Source.Rules.end(),
                       [&Label](const Rule &R) { return R.Label == Label; }))
      Label += "_";
    return Label;
  }

  using Tuple = std::vector<uint32_t>;

  Context &Ctx;
  const RuleIndex &Index;
  std::vector<Repair> Proposed;
};

} // namespace

std::vector<Repair> proposeRepairs(const Conflict &Found, Context &Ctx, const RuleIndex &Index) {
  return Proposer(Ctx, Index).run(Found);
}

} // namespace chrconf
