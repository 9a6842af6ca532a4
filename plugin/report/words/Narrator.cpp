#include "report/words/Narrator.h"

#include <algorithm>

namespace chrconf::report {

Narrator::Narrator(const Program &Source, const Result &Analysis, const Settings &Budgets,
                   size_t Limit)
    : Source(Source), Analysis(Analysis), Code{Source.Language, Limit}, Budgets(Budgets) {
  for (const Rule &R : Source.Rules)
    ++LabelUses[R.Label];
}

std::string Narrator::rule(RuleId Id) const {
  const Rule &R = Source.Rules[Id];
  const bool Ambiguous = LabelUses.at(R.Label) > 1 && !R.Module.empty();
  return named(R.Label) + (Ambiguous ? " of module " + named(R.Module) : "");
}

std::string Narrator::rules(const std::vector<RuleId> &Ids) const {
  std::vector<std::string> Names;
  for (const RuleId Id : Ids)
    Names.push_back(rule(Id));
  return Ids.empty() ? "the rules" : (Ids.size() == 1 ? "rule " : "rules ") + listed(Names);
}

std::string Narrator::pair(RuleId A, RuleId B) const {
  return A == B ? "two applications of " + rules({A}) : rules({std::min(A, B), std::max(A, B)});
}

std::string Narrator::state(const Snapshot &State) const {
  if (State.Failed)
    return "failure";
  return State.Atoms.empty() && State.Builtins.empty() ? "an empty store" : Code.snapshot(State);
}

std::string Narrator::member(std::string_view Kind, const std::vector<RuleId> &Ids) const {
  const bool IsCxx = Source.Language == Syntax::Cxx;
  std::string Out = (IsCxx ? "chr::" : "% chrconf: ") + std::string(Kind);
  for (size_t I = 0; I < Ids.size(); ++I) {
    const std::string &Label = Source.Rules[Ids[I]].Label;
    Out += (I == 0 ? "(" : ", ") + (IsCxx ? quote(Label, '"', Syntax::Cxx) : prologAtom(Label));
  }
  return Ids.empty() ? Out : Out + ")";
}

static const Program *ownerIn(const Program *Source, RuleId Id) {
  for (const Module &Included : Source->Modules) {
    const auto Found = std::find(Included.Rules.begin(), Included.Rules.end(), Id);
    if (Found != Included.Rules.end())
      return ownerIn(Included.Source.get(), static_cast<RuleId>(Found - Included.Rules.begin()));
  }
  return Source;
}

const Program &Narrator::owner(RuleId Id) const { return *ownerIn(&Source, Id); }

std::string Narrator::identity(RuleId Id) const {
  const Rule &R = Source.Rules[Id];
  return named(owner(Id).Label) + (R.Named ? named(R.Label) : Printer{Source.Language}.rule(R));
}

std::optional<Verdict> Narrator::history() const {
  if (!Source.hasPropagation())
    return std::nullopt;
  return Analysis.History.value_or(Verdict::Unknown);
}

static std::string argumentTypeText(const ArgumentType &Declared, const Printer &Code) {
  std::string Values;
  for (const Term &Constant : Declared.Constants)
    Values += (Values.empty() ? "one of " : ", ") + Code.term(Constant);
  return "argument " + std::to_string(Declared.Place + 1) + " of '" + Declared.Of.str() + "/" +
         std::to_string(Declared.Arity) + "' is " +
         (Declared.isNatural() ? "not negative" : Values);
}

Note Narrator::assumption(const Assumption &A) const {
  const auto Plain = [this](std::string Text) { return Note{Source.Loc, std::move(Text)}; };
  switch (A.Form) {
  case Assumption::Kind::NoSignedOverflow:
    return Plain("no signed overflow happens");
  case Assumption::Kind::BoundOperands:
    return Plain("each arithmetic operand is bound by the time that it is needed");
  case Assumption::Kind::IntegerNumbers:
    return Plain("all numbers are integers");
  case Assumption::Kind::SignedZero:
    return Plain("0.0 and -0.0 count as the same value");
  case Assumption::Kind::PureFunction:
    return Plain("function " + named(A.Subject) + " is pure: equal arguments give equal results");
  case Assumption::Kind::UserEquality:
    return Plain("values of type " + named(A.Subject) +
                 " equal themselves, and cannot be told apart if they compare equal");
  case Assumption::Kind::Effects:
    return Plain("the effect " + named(A.Subject) +
                 " is outside the state: its order and number may vary, and no rule observes it");
  case Assumption::Kind::Confluent:
    return Plain("program " + named(A.Subject) + " is confluent, as 'assume_confluent' says");
  case Assumption::Kind::Terminating:
    return Plain("the rules marked inductive terminate, as 'assume_terminating' says");
  case Assumption::Kind::DeclaredType:
    return Plain("in every query, " +
                 argumentTypeText(Source.Declared.ArgumentTypes[A.Index], Code) + ", as declared");
  case Assumption::Kind::Invariant:
    const Invariant &Declared = Source.Declared.Invariants[A.Index];
    const std::string Text = Code.invariant(Declared);
    return {known(Declared.Loc),
            "every query satisfies the invariant " +
                (Source.Language == Syntax::Cxx ? Text : "never(" + Text + ")")};
  }
  return {};
}

RepairText Narrator::repair(const Conflict::Repair &R) const {
  const std::string Outcome =
      R.ProvesProgram
          ? " makes the whole program confluent"
          : " ends this conflict, but is not enough to prove the whole program confluent";
  const Printer Uncut{Source.Language};
  switch (R.Form) {
  case Conflict::Repair::Kind::AddGuard:
    return {"adding this guard to " + rules({R.Target}) + Outcome,
            Uncut.guard(R.Spelled ? R.Spelled->Guard : R.Guard)};
  case Conflict::Repair::Kind::AddRule: {
    Rule Added = R.Spelled.value_or(R.NewRule);
    Added.Label = R.NewRule.Label;
    return {"adding this rule" + Outcome, Uncut.rule(Added)};
  }
  case Conflict::Repair::Kind::AddInvariant:
    const std::string Text = Uncut.invariant(
        R.Spelled ? Invariant{{}, R.Spelled->Kept, R.Spelled->Guard} : R.NewInvariant);
    return {"if no real query holds such atoms, declaring this invariant" + Outcome,
            Source.Language == Syntax::Cxx ? Text : member("never") + "(" + Text + ")"};
  }
  return {};
}

const char *evidencePhrase(Conflict::Evidence Why) {
  switch (Why) {
  case Conflict::Evidence::FinalStates:
    return "no rule applies to either result";
  case Conflict::Evidence::Exhausted:
    return "however the two results go on, they never reach the same state";
  case Conflict::Evidence::Saturated:
    return "however often propagation rules fire, the two results never reach the same state";
  case Conflict::Evidence::Frozen:
    return "no rule that can still fire undoes the difference between the two results";
  case Conflict::Evidence::Answers:
    return "one result leads to an answer that the other never gives, even on backtracking";
  }
  return "";
}

} // namespace chrconf::report
