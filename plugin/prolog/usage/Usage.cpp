#include "prolog/usage/Usage.h"

#include "prolog/solve/GoalInterpreter.h"

#include <algorithm>
#include <unordered_set>

namespace chrconf::prolog {

static void addQueryGoals(const Term &Written, const Database &Code, Terms &Out) {
  const Term Goal = Code.unqualified(Written);
  if (is(Goal, ",", 2)) {
    for (const Term &Part : Goal.args())
      addQueryGoals(Part, Code, Out);
  } else if ((isAnyOf(Goal, {"initialization", "time"}, 1) || is(Goal, "initialization", 2)) &&
             !Code.defines(functorOf(Goal))) {
    addQueryGoals(Goal.arg(0), Code, Out);
  } else if (is(Goal, "=", 2)) {
    Out.push_back(Term::operation(Op::Same, Goal.args()));
  } else if (!is(Goal, "true", 0)) {
    Out.push_back(Goal);
  }
}

Terms queryOf(const Term &Goal, const Database &Code) {
  Terms Goals;
  addQueryGoals(Goal, Code, Goals);
  return Goals;
}

namespace {

class UsageReader {
public:
  UsageReader(const ConsultedFile &File, const CallGraph &Graph) : File(File), Graph(Graph) {}

  Usage read(const std::vector<WrittenRule> &Rules, const Program &Lowered) && {
    for (RuleId Id = 0; Id < Rules.size(); ++Id)
      readRule(Id, Rules[Id], Lowered.Rules[Id]);
    Out.IsExported = std::any_of(File.Exports.begin(), File.Exports.end(), [&](const Functor &F) {
      return File.Code.Constraints.contains(F);
    });
    followEntries();
    for (const Constraint &C : Lowered.Constraints)
      if (ByCallers.Constraints.contains({C.Symbol, C.Parameters.size()}))
        Out.Called.emplace_back(C.Symbol, C.Parameters.size());
    Out.HasUnknownCalls |=
        ByRules.MayBeMore || ByCallers.MayBeMore || File.HasUnreadCode || !File.Gaps.empty();
    readQueries();
    for (const auto &[F, Clauses] : File.Code.Predicates)
      for (const PredicateClause &C : Clauses)
        if (C.Head.arity() == F.second)
          Out.Clauses.push_back(make(":-", {C.Head, C.Body}));
    return std::move(Out);
  }

private:
  /// Many rules may call one large predicate, so following each rule's calls has a limit.
  static constexpr size_t MaxWork = 200000;

  void readRule(RuleId Id, const WrittenRule &Written, const Rule &Lowered) {
    Calls Made = Graph.callsOf(Written.Guard);
    for (const Term &Goal : split(",", Written.Body)) {
      if (isOnlyConstraint(Goal))
        continue;
      const Calls More = Graph.callsOf(Goal);
      Made.Goals.insert(Made.Goals.end(), More.Goals.begin(), More.Goals.end());
      Made.MayBeMore |= More.MayBeMore;
    }
    Graph.follow(Made, ByRules);
    std::erase_if(Made.Goals, [&](const Term &Call) { return !Graph.constraintBehind(Call); });
    if (Made.Goals.empty())
      return;
    if (Work > MaxWork) {
      Out.HasUnknownCalls = true;
      return;
    }
    Callees Reached;
    Graph.follow(Made, Reached);
    Work += Reached.Work;
    // Branches and small predicates may have become part of the rule, which then shows their atoms.
    const Term Whole = make("goals", {make("body", Lowered.Body), Lowered.Guard});
    if (!anySubterm(Whole, [](const Term &T) { return T.is(Op::Foreign); }))
      for (const Term &Goal : Lowered.Body)
        eraseShown(Goal, Reached.Constraints);
    for (const auto &[Text, Arity] : Reached.Constraints)
      Out.AddedByPredicates[Id].emplace_back(Text, Arity);
  }

  /// In ECLiPSe a constraint may have clauses too, for labelling.
  bool isOnlyConstraint(const Term &Goal) const {
    return Goal.isCompound() && File.Code.Constraints.contains(functorOf(Goal)) &&
           !File.Code.Predicates.contains(functorOf(Goal));
  }

  static void eraseShown(const Term &Goal, std::set<Functor> &Added) {
    if (Goal.isCompound())
      Added.erase(functorOf(Goal));
    else if (Goal.is(Op::And) || Goal.is(Op::If))
      for (const Term &Part : Goal.args())
        eraseShown(Part, Added);
  }

  /// Whether Prolog or another file may call \p F, though the module does not export it.
  bool isHook(const Functor &F) const {
    return File.Multifile.contains(F) || F == Functor(":", 2) || F == Functor("portray", 1) ||
           F == Functor("attr_unify_hook", 2) || F == Functor("attribute_goals", 3);
  }

  /// Whether \p F is there for the file's user, and not only for its rules.
  bool isEntry(const Functor &F) const {
    return File.Exports.contains(F) || isHook(F) || !ByRules.Predicates.contains(F);
  }

  void followEntries() {
    for (const LocatedTerm &S : File.Directives)
      Graph.follow(Graph.callsOf(S.Value), ByCallers);
    Calls Entries;
    for (const Functor &F : File.Exports)
      if (File.Code.Constraints.contains(F))
        Entries.Goals.push_back(callOf(F));
    for (const auto &[F, Clauses] : File.Code.Predicates) {
      if (Out.IsExported ? File.Exports.contains(F) || isHook(F)
                         : isEntry(F) && !File.Code.Constraints.contains(F))
        Entries.Goals.push_back(callOf(F));
      // Any rule may set off a hook.
      Out.HasUnknownCalls |= isHook(F) && Graph.constraintBehind(callOf(F));
    }
    Graph.follow(Entries, ByCallers);
  }

  void readQueries() {
    for (const Term &Goal : File.SampleQueries)
      addQuery(Goal);
    // The conjuncts of one directive are listed one by one, with the same place.
    const std::vector<LocatedTerm> &Parts = File.Directives;
    for (size_t First = 0, Next = 0; First < Parts.size(); First = Next) {
      const Location &Loc = Parts[First].Loc;
      Terms Goals;
      for (; Next < Parts.size() && Goals.size() < limits::Nesting &&
             Parts[Next].Loc.Line == Loc.Line && Parts[Next].Loc.Column == Loc.Column &&
             Parts[Next].Loc.File == Loc.File;
           ++Next)
        Goals.push_back(Parts[Next].Value);
      addQuery(join(",", Goals));
    }
    for (const auto &[F, Clauses] : File.Code.Predicates) {
      if ((!isEntry(F) && !ByCallers.Predicates.contains(F)) || File.Code.Constraints.contains(F))
        continue;
      if (F.second == 0)
        addQuery(callOf(F));
      for (const PredicateClause &C : Clauses)
        if (C.Head.arity() == F.second)
          addQuery(C.Body);
    }
  }

  void addQuery(const Term &Goal) {
    if (Goal.size() > limits::RuleNodes || !Graph.leadsToConstraint(Goal) || hasInexact(Goal))
      return;
    const Term Query = renumber(make("query", queryOf(Goal, File.Code)), 0, 0);
    if (Seen.insert(Query).second)
      Out.Queries.push_back(Query.args());
  }

  const ConsultedFile &File;
  const CallGraph &Graph;
  Callees ByRules;
  Callees ByCallers;
  std::unordered_set<Term> Seen;
  size_t Work = 0;
  Usage Out;
};

} // namespace

Usage usageOf(const ConsultedFile &File, const CallGraph &Graph,
              const std::vector<WrittenRule> &Rules, const Program &Lowered) {
  return UsageReader(File, Graph).read(Rules, Lowered);
}

} // namespace chrconf::prolog
