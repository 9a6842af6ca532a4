#include "prolog/usage/Misuses.h"

#include "prolog/lower/Declarations.h"
#include "prolog/usage/Spelling.h"

#include <algorithm>

namespace chrconf::prolog {

/// The constraints that rules answer at once, as clauses would: one rule removes every atom, or
/// several go through the cases and no rule gives them a partner. A guard may mean to call these.
static std::set<Functor> requestsAmong(const std::vector<WrittenRule> &Rules) {
  std::set<Functor> Requests;
  std::set<Functor> Stored;
  std::map<Functor, size_t> Cases;
  for (const WrittenRule &R : Rules) {
    if (!R.Parts.Kept.empty() || R.Parts.Removed.size() != 1) {
      for (const Term &Head : R.Parts.heads())
        Stored.insert(functorOf(Head));
      continue;
    }
    const Term &Head = R.Parts.Removed[0];
    ++Cases[functorOf(Head)];
    if (is(R.Guard, "true", 0) && variablesOf(Head.args()) == Head.args())
      Requests.insert(functorOf(Head));
  }
  for (const auto &[F, Count] : Cases)
    if (Count > 1 && !Stored.contains(F))
      Requests.insert(F);
  return Requests;
}

namespace {

class MisuseFinder {
public:
  MisuseFinder(const ConsultedFile &File, const CallGraph &Graph)
      : File(File), Graph(Graph), AsWritten(File, {}) {
    std::set_difference(File.Code.Constraints.begin(), File.Code.Constraints.end(),
                        File.Undeclared.begin(), File.Undeclared.end(),
                        std::inserter(Declared, Declared.end()));
  }

  std::vector<Misuse> find(const std::vector<WrittenRule> &Rules) && {
    constexpr size_t Most = 256;
    Requests = requestsAmong(Rules);
    for (Current = 0; Current < Rules.size() && Found.size() < Most; ++Current) {
      const WrittenRule &R = Rules[Current];
      for (const Term &Head : R.Parts.heads())
        checkHead(Head);
      // In the older CHR, a constraint in a guard is a question to the solver.
      if (!File.NamesHandler)
        checkGuard(R.Guard);
      checkBody(R);
    }
    return std::move(Found);
  }

private:
  /// An argument of a head that is a variable, and is declared `+`.
  struct GroundArgument {
    Term Head;
    size_t Place = 0;
  };

  void checkHead(const Term &Head) {
    constexpr size_t MostHeads = 64;
    const Functor F = functorOf(Head);
    if (File.MayLackDeclarations || Declared.contains(F) || SeenHeads.size() == MostHeads ||
        !SeenHeads.insert(F).second)
      return;
    // A file that does not stand alone may be a part of another, which has the declaration.
    if (const std::optional<Functor> Meant = likelyMeant(F, Declared);
        Meant || (File.LoadsChr && !File.LoadsPlainFiles))
      Found.push_back(
          {Misuse::Kind::UndeclaredHead, Current, Head, 0, Meant ? callOf(*Meant) : Term()});
  }

  void checkGuard(const Term &Guard) {
    for (const Term &Call : Graph.callsOf(Guard).Goals) {
      if (const Term Atom = Graph.constraintBehind(Call);
          Atom && !Requests.contains(functorOf(Atom))) {
        const bool IsDirect = functorOf(Atom) == functorOf(Call);
        Found.push_back(
            {Misuse::Kind::ConstraintInGuard, Current, Atom, 0, IsDirect ? Term() : Call});
        return;
      }
    }
  }

  void checkBody(const WrittenRule &R) {
    Mentioned.assign(R.Variables, false);
    Ground.clear();
    for (const Term &Head : R.Parts.heads()) {
      mention(Head);
      const Term Modes = AsWritten.modesOf(Head);
      for (size_t I = 0; I < Head.arity(); ++I)
        if (Head.arg(I).isVariable() && is(Modes.arg(I), "+", 0))
          Ground.try_emplace(Head.arg(I).id(), GroundArgument{Head, I});
    }
    mention(R.Guard);
    forEachGoal(R.Body, File.Code, [this](const Term &Goal) {
      if (AsWritten.find(Goal) != nullptr && !hasInexact(Goal))
        checkCall(Goal);
      mention(Goal);
    });
  }

  void mention(const Term &T) {
    forEachSubterm(T, [this](const Term &V) {
      if (V.isVariable())
        Mentioned[V.id()] = true;
    });
  }

  /// Reports the first argument of \p Atom that breaks its declaration.
  void checkCall(const Term &Atom) {
    const Term Modes = AsWritten.modesOf(Atom);
    for (uint32_t I = 0; I < Atom.arity(); ++I) {
      const Term &TypeName = AsWritten.declaredType(Atom, I);
      if (breaksType(Atom.arg(I), TypeName))
        return Found.push_back({Misuse::Kind::BrokenType, Current, Atom, I, TypeName});
      if (breaksMode(Atom.arg(I), Modes.arg(I)))
        return Found.push_back({Misuse::Kind::BrokenMode, Current, Atom, I, Modes.arg(I)});
    }
  }

  bool breaksMode(const Term &Arg, const Term &Mode) const {
    if (is(Mode, "-", 0))
      return !Arg.isVariable() || Ground.contains(Arg.id());
    return is(Mode, "+", 0) &&
           anySubterm(Arg, [this](const Term &V) { return V.isVariable() && !Mentioned[V.id()]; });
  }

  bool breaksType(const Term &Arg, const Term &TypeName) const {
    if (!Arg.isVariable())
      return AsWritten.excludes(TypeName, Arg);
    const auto From = Ground.find(Arg.id());
    return From != Ground.end() &&
           AsWritten.areDisjoint(TypeName,
                                 AsWritten.declaredType(From->second.Head, From->second.Place));
  }

  const ConsultedFile &File;
  const CallGraph &Graph;
  const Declarations AsWritten;
  std::set<Functor> Declared;
  std::set<Functor> Requests;
  std::set<Functor> SeenHeads;
  std::vector<Misuse> Found;

  // The state of the rule that is being checked.
  RuleId Current = 0;
  std::vector<bool> Mentioned; ///< For each variable, whether it has occurred so far.
  std::map<VarId, GroundArgument> Ground;
};

} // namespace

std::vector<Misuse> misusesIn(const ConsultedFile &File, const CallGraph &Graph,
                              const std::vector<WrittenRule> &Rules) {
  return MisuseFinder(File, Graph).find(Rules);
}

} // namespace chrconf::prolog
