#include "report/words/Determinism.h"

#include "report/words/Runs.h"

#include <algorithm>

namespace chrconf::report {

const char *methodPhrase(const Determinism &Argument) {
  using enum DeterminismLemma::Kind;
  const auto Has = [&Argument](DeterminismLemma::Kind Form) {
    return std::any_of(Argument.Lemmas.begin(), Argument.Lemmas.end(),
                       [Form](const DeterminismLemma &L) { return L.Form == Form; });
  };
  const bool Chooses = Has(SameOutcome) || Has(AnyOrder) || Has(Fold);
  if (Has(Confluent) || (Has(FactsConfluent) && Argument.Lemmas.size() == 1))
    return "its rules are confluent on these inputs";
  if (Has(FactsConfluent) || Has(FactsIndependent))
    return Chooses ? "its facts commute, and no choice matters"
                   : "its facts commute, and no choice arises";
  return Chooses ? "no choice matters" : "no choice arises";
}

static std::string lemmaText(const Narrator &Say, const DeterminismLemma &Lemma) {
  const std::string Rules = Lemma.Rules.empty() ? "no rule" : Say.rules(Lemma.Rules);
  const std::string Active = Lemma.Active ? named(symbolText(Say, *Lemma.Active)) : "an atom";
  const std::string InAnyOrder = ", with one result in any order";
  switch (Lemma.Form) {
  case DeterminismLemma::Kind::Confluent:
    return "the inputs reach " + Rules + InAnyOrder;
  case DeterminismLemma::Kind::FactsInert:
    return "no rule fires when a fact arrives";
  case DeterminismLemma::Kind::FactsSingle:
    return "a query holds at most one fact";
  case DeterminismLemma::Kind::FactsIndependent:
    return "each fact fires " + Rules + " on atoms that no other fact touches";
  case DeterminismLemma::Kind::FactsConfluent:
    return "the facts fire " + Rules + InAnyOrder;
  case DeterminismLemma::Kind::OneMatch:
    return Active + " finds at most one match in " + Rules;
  case DeterminismLemma::Kind::SameOutcome:
    return "all matches that " + Active + " finds in " + Rules + " have the same outcome";
  case DeterminismLemma::Kind::AnyOrder:
    return Active + " fires " + Rules + " on all matches" + InAnyOrder;
  case DeterminismLemma::Kind::Fold:
    return Active + " starts a fold by " + Rules + InAnyOrder;
  }
  return {};
}

std::vector<Note> argumentNotes(const Narrator &Say, const Determinism &Argument) {
  std::vector<Note> Notes;
  for (const DeterminismLemma &Lemma : Argument.Lemmas)
    Notes.push_back(
        {Lemma.Active && !Lemma.Rules.empty() ? Say.place(Lemma.Rules.front()) : Say.Source.Loc,
         lemmaText(Say, Lemma)});
  for (const Invariant &Never : Argument.Inferred) {
    const std::string Text = Say.Code.invariant(Never);
    Notes.push_back(
        {Say.Source.Loc, "the rules keep the undeclared invariant " +
                             (Say.Source.Language == Syntax::Cxx ? Text : "never(" + Text + ")")});
  }
  return Notes;
}

/// "argument 1 of 'p/2', and arguments 1 and 2 of 'q/2'", for the assumptions of one \p Form.
static std::string argumentsText(const Narrator &Say, const Determinism &Argument,
                                 ArgumentAssumption::Kind Form) {
  std::map<Symbol, std::vector<std::string>> Places;
  for (const ArgumentAssumption &A : Argument.OfArguments)
    if (A.Form == Form)
      Places[A.Input].push_back(std::to_string(A.Index + 1));
  std::vector<std::string> Parts;
  Parts.reserve(Places.size());
  for (const auto &[Input, Numbers] : Places)
    Parts.push_back((Numbers.size() == 1 ? "argument " : "arguments ") +
                    listed(Numbers, "and", Numbers.size()) + " of " +
                    named(symbolText(Say, Input)));
  return Parts.empty() ? "" : listed(Parts, "and", Parts.size());
}

std::vector<Note> assumptionNotes(const Narrator &Say, const Determinism &Argument) {
  using enum ArgumentAssumption::Kind;
  std::vector<Note> Notes;
  for (const auto &[Form, What] :
       {std::pair(Ground, "a ground term"), {Integer, "an integer"}, {Fresh, "a new variable"}})
    if (const std::string Places = argumentsText(Say, Argument, Form); !Places.empty())
      Notes.push_back({Say.Source.Loc, std::string("a query passes ") + What + " as " + Places});
  for (const Assumption &A : Argument.Assumptions)
    Notes.push_back(A.Form == Assumption::Kind::Effects
                        ? Note{Say.Source.Loc, "no rule observes the effect " + named(A.Subject)}
                        : Say.assumption(A));
  return Notes;
}

/// The words for an obstacle that a proof of confluence can meet too.
static std::optional<ObstacleText> sharedObstacle(const Narrator &Say,
                                                  const DeterminismObstacle &O) {
  using Kind = DeterminismObstacle::Kind;
  if (O.Form == Kind::Unread && !Say.Source.Gaps.empty())
    return Say.obstacle({Obstacle::Unread{Say.Source.Gaps.front().Reason}});
  if (O.Form == Kind::Unread || O.Form == Kind::Limit)
    return Say.obstacle({O.Reached, O.Rules});
  if (O.Form == Kind::NotTerminating)
    return Say.obstacle({Obstacle::NotTerminating{}, O.Rules});
  // The front end marks a rule that trusts a broken mode with a goal of its own.
  const Term Goal = O.Goal && O.Goal.is(Op::Foreign) ? O.Goal.arg(0) : Term();
  if (Goal && Goal.isCompound() && Goal.name() == "unproved_mode")
    return Say.obstacle({Obstacle::UnmodelledGoal{O.Goal}, O.Rules});
  return std::nullopt;
}

ObstacleText obstacleText(const Narrator &Say, const Determinism &Argument) {
  const DeterminismObstacle O = Argument.StoppedBy.value_or(DeterminismObstacle());
  if (std::optional<ObstacleText> Shared = sharedObstacle(Say, O))
    return *Shared;
  const Location Loc = O.Rules.empty() ? Say.Source.Loc : Say.place(O.Rules.front());
  const std::string Rule = O.Rules.empty() ? "a query" : Say.rules({O.Rules.front()});
  const std::string Goal = O.Goal ? named(Say.Code.goals({O.Goal})) : "a goal";
  const std::string AsCommands = "; or, if the order of the inputs is meant, declare them with " +
                                 named(Say.member("commands"));
  switch (O.Form) {
  case DeterminismObstacle::Kind::NotTried:
    return {Loc, "two of its runs end differently, if only in the order of a list",
            "sort the list if its order matters"};
  case DeterminismObstacle::Kind::UnknownGoal:
    return {Loc, "the goal " + Goal + " in " + Rule + " may depend on more than its arguments",
            "keep state in constraints, and read the store with heads; if the goal is a "
            "constraint, declare it"};
  case DeterminismObstacle::Kind::ActingGuard:
    return {Loc, "the guard " + Goal + " of " + Rule + " may do more than test",
            "move output, bindings, constraints and cuts to the body"};
  case DeterminismObstacle::Kind::Choice:
    return {Loc,
            Goal + " may find several matches in " + Rule +
                ", and the choice was not shown to be harmless",
            "if there is only ever one, declare a key with " + named(Say.member("never"))};
  case DeterminismObstacle::Kind::Waking:
    return {Loc,
            "a binding made by " + Rule +
                " may wake several atoms, and their order was not shown to be harmless",
            "declare the arguments that are always ground, or bind a result after removing the "
            "atoms that hold it"};
  case DeterminismObstacle::Kind::Overlap:
    return {Loc,
            (O.Rules.empty() ? "two rules" : Say.pair(O.Rules.front(), O.Rules.back())) +
                " can compete for an atom, and their results were not shown to meet",
            "if that state never arises, declare an invariant with " + named(Say.member("never")) +
                AsCommands};
  case DeterminismObstacle::Kind::History:
    return {Loc, "how often " + Rule + " fires may depend on when another rule removes its atoms",
            "remove duplicates of what it adds, in a rule that stands first" + AsCommands};
  case DeterminismObstacle::Kind::TimedGoal:
    return {Loc, "what the goal " + Goal + " in " + Rule + " does may depend on when it runs",
            "declare the arguments that are always ground" + AsCommands};
  case DeterminismObstacle::Kind::Passive:
    return {Loc, "a passive head may make " + Rule + " miss a match in some orders",
            "remove the pragma" + AsCommands};
  case DeterminismObstacle::Kind::Backtracking:
    return {Loc, "Prolog may backtrack over " + Rule + " more often in some orders than in others",
            "commit to one solution with once/1" + AsCommands};
  case DeterminismObstacle::Kind::Unread:
  case DeterminismObstacle::Kind::Limit:
  case DeterminismObstacle::Kind::NotTerminating:
    break;
  }
  return {};
}

} // namespace chrconf::report
