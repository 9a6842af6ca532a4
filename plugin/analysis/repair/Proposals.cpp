#include "analysis/repair/Proposals.h"

#include "analysis/repair/Changes.h"
#include "analysis/repair/Restrictions.h"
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
    std::vector<Name> UnusedNames = variableNames(Ctx);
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

/// Whether two heads of \p R have one constraint, and a variable in common.
bool hasTwinHeads(const Rule &R) {
  const Terms Heads = R.heads();
  for (size_t A = 0; A < Heads.size(); ++A)
    for (size_t B = 0; B < A; ++B)
      if (Symbol(Heads[A]) == Heads[B] && anySubterm(Heads[A], [&](const Term &T) {
            return T.isVariable() && occurs(T.id(), Heads[B]);
          }))
        return true;
  return false;
}

/// Whether \p After, which \p C gave at \p Where, still shows that \p Rival applied too. If not, a
/// rule that rewrites it would also undo the work of \p C where there was no conflict.
bool showsOverlap(const PreparedClause &C, const Match &Where, const PreparedClause &Rival,
                  const State &After) {
  Terms Shown = C.Added;
  Shown.insert(Shown.end(), C.Heads.begin(), C.Heads.begin() + static_cast<ptrdiff_t>(C.KeptCount));
  const Terms Remaining = variablesOf(Shown);
  for (const Term &V : variablesOf(C.Heads)) {
    const Term &Value = Where.Values[V.id()];
    const bool IsNarrowed =
        !Value.isVariable() || std::count(Where.Values.begin(), Where.Values.end(), Value) > 1;
    if (IsNarrowed && !contains(Remaining, V))
      return false;
  }
  const Terms Known = variablesOf(After.Atoms);
  const Terms Tested = variablesOf(After.Constraints);
  return Rival.Guard.empty() || std::all_of(Tested.begin(), Tested.end(),
                                            [&](const Term &V) { return contains(Known, V); });
}

class Proposer {
public:
  Proposer(const Intent &Author, Context &Ctx, const RuleIndex &Index)
      : Author(Author), Ctx(Ctx), Index(Index) {}

  std::vector<Repair> run(const Conflict &Found) {
    constexpr size_t MaxPeaks = 4;
    std::vector<Peak> Open = openPeaks(Found.First, Found.Second, MaxPeaks, Ctx, Index);
    std::erase_if(Open, [](const Peak &ThePeak) { return !ThePeak.isModelled(); });
    if (Found.First != Found.Second) {
      // A guard on the later rule leaves what an engine does unchanged. One on the earlier rule
      // hands its work to the later one, which only a rule that never gets any can be meant to
      // have.
      const auto [Earlier, Later] = std::minmax(Found.First, Found.Second);
      if (shadows(Earlier, Later))
        proposeGuard(Earlier, Later);
      else
        proposeGuard(Later, Earlier);
    }
    for (const Peak &ThePeak : Open)
      forbidUnsharedAtoms(ThePeak);
    for (const Peak &ThePeak : Open)
      proposeInvariant(ThePeak.Ancestor.Atoms, ThePeak.Ancestor.Constraints);
    if (Found.First != Found.Second) {
      proposeOneAtomCase(Found.Second, Found.First);
      proposeOneAtomCase(Found.First, Found.Second);
    }
    if (!Open.empty()) {
      State Left = Open.front().Left;
      State Right = Open.front().Right;
      simplify(Left, Ctx, Index);
      simplify(Right, Ctx, Index);
      const Peak &Chosen = Open.front();
      // To rewrite the result of a special case into the general one would undo that case.
      const bool FirstCovers = shadows(Found.First, Found.Second);
      const bool SecondCovers = shadows(Found.Second, Found.First);
      if ((SecondCovers || !FirstCovers) &&
          showsOverlap(*Chosen.Second, Chosen.RightMatch, *Chosen.First, Right))
        proposeRule(Chosen, Right, Left, FirstCovers);
      if ((FirstCovers || !SecondCovers) &&
          showsOverlap(*Chosen.First, Chosen.LeftMatch, *Chosen.Second, Left))
        proposeRule(Chosen, Left, Right, SecondCovers);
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

  /// Whether \p General applies wherever \p Special does.
  bool shadows(RuleId General, RuleId Special) const {
    return isDisabled(Special, Ctx.clauses(General), Ctx);
  }

  /// Proposes that \p Target fire only where \p Other does not apply to the same atoms.
  void proposeGuard(RuleId Target, RuleId Other) {
    // A propagation rule is no alternative: it leaves the atoms for `Target`.
    if (Ctx.rule(Other).isPropagation())
      return;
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
    // To ask that two atoms differ only steps round the case in which `Other` merges them.
    if (hasTwinHeads(Ctx.rule(Other)) && !Needs.empty())
      return;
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
        std::none_of(Proposed.begin(), Proposed.end(), IsKnown) && Author.allows(Never))
      Proposed.push_back({.Form = Repair::Kind::AddInvariant, .NewInvariant = Never});
  }

  /// Two heads never match one atom. So if \p Other merges two atoms that \p Target keeps, \p
  /// Target may lose its chance. This proposes a copy of it for the case where the two heads are
  /// one.
  void proposeOneAtomCase(RuleId Target, RuleId Other) {
    const Rule &Whole = Ctx.rule(Target);
    const Rule &Merging = Ctx.rule(Other);
    for (size_t Second = 0; Second < Whole.Kept.size(); ++Second) {
      for (size_t First = 0; First < Second; ++First) {
        const Symbol Merged = Whole.Kept[First];
        if (Merged != Whole.Kept[Second] || countOf(Merged, Merging.heads()) < 2 ||
            countOf(Merged, Merging.Removed) == 0)
          continue;
        BuiltinStore Builtins(Ctx.Logic);
        Builtins.unify(Whole.Kept[First], Whole.Kept[Second]);
        if (Builtins.failed())
          continue;
        const auto Instance = [&Builtins](Terms All) {
          for (Term &T : All)
            T = substitute(T, Builtins.bindings());
          return All;
        };
        Rule Case{.Label = freshLabel(Whole.Named ? Whole.Label + "_same" : "same"),
                  .Kept = Instance(Whole.Kept),
                  .Removed = Instance(Whole.Removed),
                  .Guard = withoutTautologies(Instance({Whole.Guard}).front()),
                  .Body = Instance(Whole.Body)};
        Case.Kept.erase(Case.Kept.begin() + static_cast<ptrdiff_t>(Second));
        addRule(std::move(Case));
      }
    }
  }

  Term withoutTautologies(const Term &Guard) const {
    Terms Tests = conjuncts(Guard);
    std::erase_if(Tests, [this](const Term &Test) {
      return Ctx.Logic.simplifier().instantiate(Test, {}).isTrue();
    });
    return allOf(Tests);
  }

  void addRule(Rule Added) {
    const Terms Heads = Added.heads();
    Terms Roots = Heads;
    Roots.insert(Roots.end(), Added.Body.begin(), Added.Body.end());
    Roots.push_back(Added.Guard);
    const Renaming Rename(Ctx, Heads, Roots);
    if (!isWritable(Term::compound({}, Roots)) || !Rename.Possible ||
        std::any_of(Heads.begin(), Heads.end(), std::mem_fn(&Term::hasOperations)))
      return;
    for (Terms *Part : {&Added.Kept, &Added.Removed, &Added.Body})
      *Part = Rename(*Part);
    Added.Guard = Rename(Added.Guard);
    // A front end that reads the rule back judges its types itself.
    if (Ctx.Source.FrontEnd.Reader ||
        std::all_of(Added.Body.begin(), Added.Body.end(), [&](const Term &Goal) {
          return fitsParameters(Goal, Added.heads(), Ctx.Source);
        }))
      Proposed.push_back({.Form = Repair::Kind::AddRule, .NewRule = std::move(Added)});
  }

  /// Completion: proposes a rule that rewrites the result \p From to the result \p To.
  /// \p AlwaysCompete says that the rule which gives \p From never applies without the other.
  void proposeRule(const Peak &ThePeak, const State &From, const State &To, bool AlwaysCompete) {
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
    Joining.Guard = allOf(Conditions);
    if (!Joining.Removed.empty() && (AlwaysCompete || !takesEveryAtom(Joining)) &&
        !anySubterm(Term::compound({}, Joining.Body), IsMissingFromHeads) && Author.allows(Joining))
      addRule(std::move(Joining));
  }

  std::string label(const Peak &ThePeak) const {
    const Rule &A = Ctx.rule(ThePeak.First->Rule);
    const Rule &B = Ctx.rule(ThePeak.Second->Rule);
    std::string Label = "join";
    if (A.Named && B.Named)
      Label += "_" + A.Label + (&A == &B ? "" : "_" + B.Label);
    return freshLabel(std::move(Label));
  }

  std::string freshLabel(std::string Label) const {
    while (std::any_of(Ctx.Source.Rules.begin(), Ctx.Source.Rules.end(),
                       [&Label](const Rule &R) { return R.Label == Label; }))
      Label += "_";
    return Label;
  }

  using Tuple = std::vector<uint32_t>;

  const Intent &Author;
  Context &Ctx;
  const RuleIndex &Index;
  std::vector<Repair> Proposed;
};

} // namespace

std::vector<Repair> proposeRepairs(const Conflict &Found, const Intent &Author, Context &Ctx,
                                   const RuleIndex &Index) {
  return Proposer(Author, Ctx, Index).run(Found);
}

} // namespace chrconf
