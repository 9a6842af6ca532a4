#include "prolog/usage/CallGraph.h"

#include "prolog/lower/WrittenRule.h"

#include <algorithm>

namespace chrconf::prolog {

Term callOf(const Functor &F) { return make(F.first, Terms(F.second, Term::variable(0, "_"))); }

CallGraph::CallGraph(const ConsultedFile &File) : File(File) {
  for (const auto &[F, Clauses] : File.Code.Predicates) {
    Calls &Made = Predicates[F].Made;
    for (const PredicateClause &C : Clauses) {
      if (C.Head.arity() != F.second)
        addGrammarCalls(C.Body, File.Code, Made);
      else
        addCalls(C.Body, File.Code, Made);
    }
  }
  for (auto &Entry : Predicates)
    addPassedGoals(Entry.second.Made);
  findConstraints();
}

/// A predicate that calls a variable is taken to call those of its arguments that look like goals.
void CallGraph::addPassedGoals(Calls &Made) const {
  for (size_t I = 0; I < Made.Goals.size(); ++I) {
    const Term Call = Made.Goals[I];
    const auto Callee = Predicates.find(functorOf(Call));
    if (Callee == Predicates.end() || !Callee->second.Made.MayBeMore)
      continue;
    for (const Term &Arg : Call.args())
      if (const std::optional<size_t> Extra = missingArguments(Arg, File.Code);
          Extra || isControl(Arg))
        addCalls(Arg, File.Code, Made, Extra.value_or(0));
  }
}

/// Works back from the constraints, breadth first, so that each predicate gets a nearest one.
void CallGraph::findConstraints() {
  std::map<Functor, std::vector<Functor>> Callers;
  std::vector<Functor> Found;
  for (auto &[F, P] : Predicates) {
    for (const Term &Call : P.Made.Goals) {
      if (!File.Code.Constraints.contains(functorOf(Call))) {
        Callers[functorOf(Call)].push_back(F);
      } else if (!P.Constraint) {
        P.Constraint = Call;
        Found.push_back(F);
      }
    }
  }
  for (size_t I = 0; I < Found.size(); ++I) {
    const Term Constraint = Predicates[Found[I]].Constraint;
    for (const Functor &Caller : Callers[Found[I]]) {
      if (Term &Known = Predicates[Caller].Constraint; !Known) {
        Known = Constraint;
        Found.push_back(Caller);
      }
    }
  }
}

Calls CallGraph::callsOf(const Term &Goal) const {
  Calls Made;
  addCalls(Goal, File.Code, Made);
  addPassedGoals(Made);
  return Made;
}

void CallGraph::follow(const Calls &From, Callees &Into) const {
  for (std::vector<const Calls *> Pending{&From}; !Pending.empty();) {
    const Calls &Next = *Pending.back();
    Pending.pop_back();
    Into.MayBeMore |= Next.MayBeMore;
    Into.Work += Next.Goals.size();
    for (const Term &Call : Next.Goals) {
      const Functor F = functorOf(Call);
      Into.MayBeMore |= File.Multifile.contains(F);
      if (File.Code.Constraints.contains(F))
        Into.Constraints.insert(F);
      if (const auto Own = Predicates.find(F);
          Own != Predicates.end() && Into.Predicates.insert(F).second)
        Pending.push_back(&Own->second.Made);
    }
  }
}

Term CallGraph::constraintBehind(const Term &Call) const {
  if (File.Code.Constraints.contains(functorOf(Call)))
    return Call;
  const auto Own = Predicates.find(functorOf(Call));
  return Own != Predicates.end() ? Own->second.Constraint : Term();
}

bool CallGraph::leadsToConstraint(const Term &Goal) const {
  const Terms Made = callsOf(Goal).Goals;
  return std::any_of(Made.begin(), Made.end(), [this](const Term &Call) {
    return static_cast<bool>(constraintBehind(Call));
  });
}

} // namespace chrconf::prolog
