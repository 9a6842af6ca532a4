#include "analysis/repair/Intent.h"

#include "analysis/repair/Changes.h"
#include "analysis/repair/Restrictions.h"
#include "theory/Conditions.h"

namespace chrconf {

static bool shareAVariable(const Term &A, const Term &B) {
  return anySubterm(A, [&B](const Term &T) { return T.isVariable() && occurs(T.id(), B); });
}

static bool callsRepeatedly(const Term &Goal) {
  constexpr std::string_view Loops[] = {"forall", "foreach", "maplist", "foldl", "findall", "do"};
  return Goal.isCompound() &&
         std::find(std::begin(Loops), std::end(Loops), Goal.name().str()) != std::end(Loops);
}

bool takesEveryAtom(const Rule &R) {
  return R.Kept.empty() && R.Removed.size() == 1 && R.Guard.isTrue() &&
         variablesOf(R.Removed) == R.Removed.front().args();
}

Intent::Intent(Context &Ctx) : Ctx(Ctx), Index(Ctx.Source, allRules(Ctx.Source), Ctx.Work) {
  const Program &Source = Ctx.Source;
  for (const Constraint &Declared : Source.Constraints) {
    const Symbol S(Declared.Symbol, Declared.Parameters.size());
    Roles[S].IsCalled = Source.Declared.Inputs.has(S) || contains(Source.FrontEnd.Used.Called, S);
  }
  for (const Rule &R : Source.Rules)
    readRule(R);
  for (const Example &Stated : Source.Declared.Examples)
    readQuery(Stated.Query);
  for (const Terms &Query : Source.FrontEnd.Used.Queries)
    readQuery(Query);
  for (const Term &Clause : Source.FrontEnd.Used.Clauses) {
    Ctx.Work.spend(1 + Clause.size() / 8);
    const Symbol Head = Clause.arg(0);
    if (anySubterm(Clause.arg(1), [&](const Term &T) { return T.isCompound() && Head == T; }))
      noteRepeated(Clause.arg(1));
  }
}

void Intent::readRule(const Rule &R) {
  const Terms Heads = R.heads();
  const Terms Added = addedAtoms(R);
  Ctx.Work.spend(sizeOf(R) + Heads.size() * (Heads.size() + Added.size()));
  for (const Symbol &S : std::unordered_set<Symbol>(Added.begin(), Added.end()))
    ++Roles[S].Adders;
  const auto IsReplaced = [&Added](const Term &Head) { return countOf(Head, Added) != 0; };
  const bool Updates = std::any_of(R.Removed.begin(), R.Removed.end(), IsReplaced);
  for (size_t H = 0; H < Heads.size(); ++H) {
    const Term &Head = Heads[H];
    Role &Its = Roles[Head];
    const bool IsRemoved = H >= R.Kept.size();
    Its.Removed |= IsRemoved;
    Its.Replaced |= IsRemoved && IsReplaced(Head);
    Its.IsStream |= IsRemoved && Updates && !IsReplaced(Head);
    Terms Others = Heads;
    Others.erase(Others.begin() + static_cast<ptrdiff_t>(H));
    const Term Rest = Term::compound({}, std::move(Others));
    for (size_t I = 0; I < Head.arity(); ++I) {
      if (!shareAVariable(Head.arg(I), Rest))
        continue;
      Its.LookedUp = true;
      for (const Term &Atom : Added)
        Its.HasOwner |= IsRemoved && Symbol(Atom) == Head && Atom.arg(I) == Head.arg(I);
    }
  }
}

void Intent::readQuery(const Terms &Goals) {
  Written.push_back(Goals);
  Terms &Atoms = Told.emplace_back();
  for (const Term &Goal : Goals) {
    Ctx.Work.spend(1 + Goal.size() / 8);
    forEachSubterm(Goal, [&](const Term &T) {
      if (T.isCompound() && Roles.contains(T))
        Atoms.push_back(T);
      else if (callsRepeatedly(T))
        noteRepeated(T);
    });
  }
}

/// A meta-predicate may supply the last arguments of a constraint, so only names are compared.
void Intent::noteRepeated(const Term &Goal) {
  Ctx.Work.spend(1 + Roles.size() * Goal.size() / 16);
  for (auto &Entry : Roles)
    Entry.second.IsRepeated |= anySubterm(Goal, [&Entry](const Term &T) {
      return T.isCompound() && T.name() == Entry.first.Functor;
    });
}

Intent::Role Intent::roleOf(const Symbol &S) const {
  const auto Found = Roles.find(S);
  return Found != Roles.end() ? Found->second : Role();
}

/// A counter, a setting or a request may be single. A table or a stream of data may not.
bool Intent::mayBeSingle(const Symbol &S) const {
  const Role Its = roleOf(S);
  return !Its.IsRepeated && (Its.Replaced ? !Its.HasOwner : !Its.LookedUp && !Its.IsStream);
}

bool Intent::isInput(const Symbol &S) const { return roleOf(S).IsCalled || roleOf(S).Adders == 0; }
bool Intent::isCommand(const Symbol &S) const { return roleOf(S).Removed && roleOf(S).Adders == 0; }

bool Intent::forbidsAQuery(const Invariant &Never) const {
  const PreparedClauses Patterns = preparedClauses(Never, Ctx);
  for (Terms Atoms : Told) {
    // A variable of a query may stand for any value that its place takes.
    std::map<VarId, Term> Typed;
    VarId Count = 0;
    for (const Term &Atom : Atoms) {
      Ctx.Work.spend(Atom.size());
      for (size_t I = 0; I < Atom.arity(); ++I) {
        const Parameter &Place = Ctx.Source.findConstraint(Atom)->Parameters[I];
        for (const Term &V : variablesOf({Atom.arg(I)})) {
          const Type Ty = V == Atom.arg(I) ? Place.Ty : V.type();
          Typed.try_emplace(V.id(), Term::variable(V.id(), V.name(), Ty, true));
          Count = std::max(Count, V.id() + 1);
        }
      }
    }
    for (Term &Atom : Atoms)
      Atom = mapVariables(Atom, [&Typed](const Term &V) { return Typed.at(V.id()); });
    if (isExcluded(State::initial(std::move(Atoms), {}, Count), Patterns, Ctx.Logic))
      return true;
  }
  return false;
}

bool Intent::forbidsARule(const Invariant &Never) const {
  const PreparedClauses Patterns = preparedClauses(Never, Ctx);
  const RuleIds &Users = Index.users(Never.Atoms.front());
  return std::any_of(Users.begin(), Users.end(), [&](RuleId Id) {
    return !Ctx.clauses(Id).empty() && isDisabled(Id, Patterns, Ctx);
  });
}

bool Intent::allows(const Restriction &R) const {
  if (R.Form == Restriction::Kind::Single && !mayBeSingle(R.subject()))
    return false;
  for (const Terms &Atoms : Told) {
    Ctx.Work.spend(1 + Atoms.size());
    if (violates(Atoms, R))
      return false;
  }
  return R.Form == Restriction::Kind::Mode || !forbidsARule(R.Never);
}

bool Intent::allows(const Invariant &Never) const {
  const Terms &Atoms = Never.Atoms;
  bool IsNatural = false;
  if (Atoms.size() == 1) {
    // One comparison is a bound. More would cut the counterexample out of the middle of a range.
    const Term &Test = Never.Guard;
    IsNatural = Test.is(Op::Lt) || Test.is(Op::Le) || Test.is(Op::Gt) || Test.is(Op::Ge);
  } else if (Atoms.size() == 2 && Never.Guard.isTrue()) {
    // Two states of one thing may exclude each other, but any query may hold two commands.
    const bool AreRelated =
        shareAVariable(Atoms[0], Atoms[1]) || !Atoms[0].hasVariables() || !Atoms[1].hasVariables();
    // On atoms that differ only in their variables, it would be a key.
    IsNatural =
        AreRelated && clash(Atoms[0], Atoms[1]) && !isCommand(Atoms[0]) && !isCommand(Atoms[1]);
  }
  return IsNatural && !forbidsAQuery(Never) && !forbidsARule(Never);
}

/// Whether \p Added rewrites each atom of a constraint that also serves elsewhere: as an input, in
/// a head, or as the result of a second rule.
bool Intent::abolishesAConstraint(const Rule &Added) const {
  if (!takesEveryAtom(Added))
    return false;
  const Term &Head = Added.Removed.front();
  return isInput(Head) || !Index.users(Head).empty() || roleOf(Head).Adders > 1;
}

bool Intent::allows(const Rule &Added) const {
  if (abolishesAConstraint(Added))
    return false;
  Terms Remaining = Added.Kept;
  Remaining.insert(Remaining.end(), Added.Body.begin(), Added.Body.end());
  const Terms Known = variablesOf(Remaining);
  return std::all_of(Added.Removed.begin(), Added.Removed.end(), [&](const Term &Head) {
    if (contains(Added.Kept, Head))
      return true;
    const auto IsLost = [&Known](const Term &T) { return T.isVariable() && !contains(Known, T); };
    const auto Covers = [&Head](const Term &Kept) {
      return Symbol(Kept) != Head && (shareAVariable(Head, Kept) || Head.arity() == 0);
    };
    // An atom that leaves nothing behind must be one that the rules derived, and still have.
    return !anySubterm(Head, IsLost) &&
           (!Added.Body.empty() ||
            (!isInput(Head) && std::any_of(Added.Kept.begin(), Added.Kept.end(), Covers)));
  });
}

} // namespace chrconf
