// The rules that wait for an atom which the inputs never lead to, by their causes.

#include "analysis/checks/dead/DeadRules.h"
#include "analysis/checks/dead/ReachedAtoms.h"

#include <set>

namespace chrconf {

namespace {

/// Adds to \p Functors the name of each compound in \p Goal, but for those that are only looked up.
void collectCalledNames(const Term &Goal, std::unordered_set<Name> &Functors) {
  if (!Goal.isCompound() || Goal.name() == Name("find_chr_constraint") ||
      Goal.name() == Name("current_chr_constraint"))
    return;
  Functors.insert(Goal.name());
  for (const Term &Arg : Goal.args())
    collectCalledNames(Arg, Functors);
}

/// The inputs, and whatever else the author's own code and queries may add: a rule that only a
/// test or a hook leads to is still of use.
Terms startingAtoms(const Program &Source, const InputSet &Inputs) {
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

class UnreachedSearch {
public:
  UnreachedSearch(Context &Ctx, const InputSet &Inputs)
      : Ctx(Ctx), Source(Ctx.Source), Index(Source, allRules(Source), Ctx.Work),
        Reached(Ctx, Index, startingAtoms(Source, Inputs)) {}

  std::vector<Fault> run() {
    RuleIds Unreached = allRules(Source);
    std::erase_if(Unreached, [this](RuleId Id) { return Reached.lacking(Id).empty(); });
    for (const RuleId Id : Unreached)
      for (const Term &Atom : mayAdd(Source, Id))
        Withheld[Atom].push_back(Atom);

    for (const RuleId Id : Unreached)
      for (const Term &Head : Reached.lacking(Id))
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
        explain(Id, Reached.lacking(Id).front(), DeadReason::OnlyAddedByDeadRules);
    return std::move(Found);
  }

private:
  bool matchesAny(const Term &Head, const AtomPatterns &Among) const {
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
      return std::all_of(Reached.lacking(Id).begin(), Reached.lacking(Id).end(),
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
      for (const Term &Atom : mayAdd(Source, Id))
        for (const RuleId Next : waitingFor(Atom))
          Pending.push_back(Next);
    }
    return CutOff;
  }

  /// Adds the fault that rule \p Id waits in vain for \p Head.
  void explain(RuleId Id, const Term &Head, DeadReason Why) {
    const Term Missing = generalise(patternOf(Head), [&](const Term &Pattern) {
      Ctx.Work.spend(Pattern.size());
      return !matchesAny(Pattern, Reached.atoms()) &&
             (Why != DeadReason::NeverAdded || !matchesAny(Pattern, Withheld));
    });
    std::set<RuleId> CutOff = cutOffBy(waitingFor(Missing), Explained);
    CutOff.erase(Id);
    Fault &Dead = Found.emplace_back(deadRule(Id, Why));
    Dead.Causes.assign(CutOff.begin(), CutOff.end());
    Dead.Subjects = {Missing};
    if (const auto Alike = Reached.atoms().find(Missing); Alike != Reached.atoms().end()) {
      Dead.Subjects.insert(Dead.Subjects.end(), Alike->second.begin(), Alike->second.end());
      return;
    }
    Ctx.Work.spend(Source.Constraints.size());
    for (const Constraint &Declared : Source.Constraints)
      if (const Symbol S(Declared.Symbol, Declared.Parameters.size()); Reached.atoms().contains(S))
        Dead.Subjects.push_back(anyAtomOf(S));
  }

  Context &Ctx;
  const Program &Source;
  const RuleIndex Index;
  ReachedAtoms Reached;
  AtomPatterns Withheld; ///< What the rules that are not reached would add.
  std::set<RuleId> Explained;
  std::vector<Fault> Found;
};

} // namespace

std::vector<Fault> findUnreachedRules(Context &Ctx, const InputSet &Inputs) {
  if (Ctx.Source.FrontEnd.Used.HasUnknownCalls)
    return {};
  return UnreachedSearch(Ctx, Inputs).run();
}

} // namespace chrconf
