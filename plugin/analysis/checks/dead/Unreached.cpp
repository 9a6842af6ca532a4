// The rules that wait for an atom which the inputs never lead to. Atoms are compared as patterns:
// a variable or an expression in a body may stand for anything.

#include "analysis/checks/dead/DeadRules.h"
#include "theory/Conditions.h"

#include <set>

namespace chrconf {

namespace {

Term wildcard() { return Term::variable(0, "_"); }

Term anyAtomOf(const Symbol &S) { return Term::compound(S.Functor, Terms(S.Arity, wildcard())); }

/// \p T with `_` for each variable and each expression.
Term patternOf(const Term &T) {
  if (!T.isCompound())
    return T.isLiteral() ? T : wildcard();
  Terms Args;
  std::transform(T.args().begin(), T.args().end(), std::back_inserter(Args), patternOf);
  return T.withArgs(std::move(Args));
}

/// Adds to \p Functors the name of each compound in \p Goal, but for those that are only looked up.
void collectCalledNames(const Term &Goal, std::unordered_set<Name> &Functors) {
  if (!Goal.isCompound() || Goal.name() == Name("find_chr_constraint") ||
      Goal.name() == Name("current_chr_constraint"))
    return;
  Functors.insert(Goal.name());
  for (const Term &Arg : Goal.args())
    collectCalledNames(Arg, Functors);
}

class UnreachedSearch {
public:
  explicit UnreachedSearch(Context &Ctx)
      : Ctx(Ctx), Source(Ctx.Source), Index(Source, allRules(Source), Ctx.Work),
        Lacking(Source.Rules.size()), Added(Source.Rules.size()) {
    for (RuleId Id = 0; Id < Source.Rules.size(); ++Id) {
      Lacking[Id] = Source.Rules[Id].heads();
      for (const Term &Atom : addedAtoms(Source.Rules[Id]))
        Added[Id].push_back(patternOf(Atom));
    }
    for (const auto &[Id, Indirect] : Source.FrontEnd.Used.AddedByPredicates)
      std::transform(Indirect.begin(), Indirect.end(), std::back_inserter(Added[Id]), anyAtomOf);
  }

  std::vector<Fault> run(const InputSet &Inputs) {
    reachFrom(startingAtoms(Inputs));
    RuleIds Unreached = allRules(Source);
    std::erase_if(Unreached, [this](RuleId Id) { return Lacking[Id].empty(); });
    for (const RuleId Id : Unreached)
      for (const Term &Atom : Added[Id])
        Withheld[Atom].push_back(Atom);

    for (const RuleId Id : Unreached)
      for (const Term &Head : Lacking[Id])
        if (!Explained.contains(Id) && !matchesAny(Head, Withheld))
          explain(Id, Head, DeadReason::NeverAdded);
    // Each of the others waits for one of the others. A cycle that none of them feeds is a cause,
    // and of the searches that cover them all, the last starts in such a cycle.
    std::set<RuleId> Visited = Explained;
    RuleIds Starts;
    for (const RuleId Id : Unreached)
      if (!cutOffBy({Id}, Visited).empty())
        Starts.push_back(Id);
    for (; !Starts.empty(); Starts.pop_back())
      if (const RuleId Id = Starts.back(); !Explained.contains(Id))
        explain(Id, Lacking[Id].front(), DeadReason::OnlyAddedByDeadRules);
    return std::move(Found);
  }

private:
  using Patterns = std::unordered_map<Symbol, Terms>;

  /// The inputs, and whatever else the author's own code and queries may add: a rule that only a
  /// test or a hook leads to is still of use.
  Terms startingAtoms(const InputSet &Inputs) const {
    const Usage &Used = Source.FrontEnd.Used;
    std::unordered_set<Name> Called;
    for (const Term &Clause : Used.Clauses)
      collectCalledNames(Clause.arg(1), Called);
    for (const Terms &Query : Used.Queries)
      for (const Term &Goal : Query)
        collectCalledNames(Goal, Called);
    // An undeclared head is reported as a misuse.
    for (const Misuse &Wrong : Source.FrontEnd.Misuses)
      if (Wrong.Form == Misuse::Kind::UndeclaredHead)
        Called.insert(Wrong.Atom.name());
    Terms Atoms;
    for (const Constraint &Declared : Source.Constraints)
      if (const Symbol S(Declared.Symbol, Declared.Parameters.size());
          Inputs.has(S) || contains(Used.Called, S) || Called.contains(S.Functor))
        Atoms.push_back(anyAtomOf(S));
    return Atoms;
  }

  void reachFrom(Terms Pending) {
    for (size_t Next = 0; Next < Pending.size(); ++Next) {
      const Term Atom = Pending[Next];
      Terms &Known = Present[Atom];
      Ctx.Work.spend(1 + Known.size() / 8);
      if (contains(Known, Atom))
        continue;
      Known.push_back(Atom);
      for (const RuleId Id : Index.users(Atom)) {
        Ctx.Work.spend(1);
        const auto Matches = [&Atom](const Term &Head) { return !clash(Head, Atom); };
        if (std::erase_if(Lacking[Id], Matches) != 0 && Lacking[Id].empty())
          Pending.insert(Pending.end(), Added[Id].begin(), Added[Id].end());
      }
    }
  }

  bool matchesAny(const Term &Head, const Patterns &Among) const {
    const auto Entry = Among.find(Head);
    if (Entry == Among.end())
      return false;
    Ctx.Work.spend(Entry->second.size());
    return std::any_of(Entry->second.begin(), Entry->second.end(),
                       [&Head](const Term &Atom) { return !clash(Head, Atom); });
  }

  /// \p Part with `_` for each subterm that \p IsMissing can do without.
  static Term generalise(const Term &Part, const std::function<bool(const Term &)> &IsMissing) {
    Terms Args = Part.args();
    for (size_t I = 0; I < Args.size(); ++I) {
      const auto IsMissingWith = [&](const Term &Arg) {
        Terms Changed = Args;
        Changed[I] = Arg;
        return IsMissing(Part.withArgs(std::move(Changed)));
      };
      Args[I] = IsMissingWith(wildcard()) ? wildcard() : generalise(Args[I], IsMissingWith);
    }
    return Args.empty() ? Part : Part.withArgs(std::move(Args));
  }

  /// The rules that lack a head which may match \p Atom.
  RuleIds waitingFor(const Term &Atom) const {
    RuleIds Waiting = Index.users(Atom);
    Ctx.Work.spend(Waiting.size());
    std::erase_if(Waiting, [&](RuleId Id) {
      return std::all_of(Lacking[Id].begin(), Lacking[Id].end(),
                         [&Atom](const Term &Head) { return clash(Head, Atom); });
    });
    return Waiting;
  }

  /// \p Pending and the rules that wait for what they add, and so on, but for those in \p Visited.
  std::set<RuleId> cutOffBy(RuleIds Pending, std::set<RuleId> &Visited) const {
    std::set<RuleId> CutOff;
    while (!Pending.empty()) {
      const RuleId Id = Pending.back();
      Pending.pop_back();
      if (!Visited.insert(Id).second)
        continue;
      CutOff.insert(Id);
      for (const Term &Atom : Added[Id])
        for (const RuleId Next : waitingFor(Atom))
          Pending.push_back(Next);
    }
    return CutOff;
  }

  /// Adds the fault that rule \p Id waits in vain for \p Head.
  void explain(RuleId Id, const Term &Head, DeadReason Why) {
    const Term Missing = generalise(patternOf(Head), [&](const Term &Pattern) {
      Ctx.Work.spend(Pattern.size());
      return !matchesAny(Pattern, Present) &&
             (Why != DeadReason::NeverAdded || !matchesAny(Pattern, Withheld));
    });
    std::set<RuleId> CutOff = cutOffBy(waitingFor(Missing), Explained);
    CutOff.erase(Id);
    Fault &Dead = Found.emplace_back(deadRule(Id, Why));
    Dead.Causes.assign(CutOff.begin(), CutOff.end());
    Dead.Subjects = {Missing};
    if (const auto Alike = Present.find(Missing); Alike != Present.end()) {
      Dead.Subjects.insert(Dead.Subjects.end(), Alike->second.begin(), Alike->second.end());
      return;
    }
    Ctx.Work.spend(Source.Constraints.size());
    for (const Constraint &Declared : Source.Constraints)
      if (const Symbol S(Declared.Symbol, Declared.Parameters.size()); Present.contains(S))
        Dead.Subjects.push_back(anyAtomOf(S));
  }

  Context &Ctx;
  const Program &Source;
  const RuleIndex Index;
  std::vector<Terms> Lacking; ///< For each rule, the heads that nothing in `Present` matches.
  std::vector<Terms> Added;   ///< For each rule, the patterns of what it may add.
  Patterns Present;           ///< What the inputs lead to.
  Patterns Withheld;          ///< What the rules that they do not reach would add.
  std::set<RuleId> Explained;
  std::vector<Fault> Found;
};

} // namespace

std::vector<Fault> findUnreachedRules(Context &Ctx, const InputSet &Inputs) {
  if (Ctx.Source.FrontEnd.Used.HasUnknownCalls)
    return {};
  return UnreachedSearch(Ctx).run(Inputs);
}

} // namespace chrconf
