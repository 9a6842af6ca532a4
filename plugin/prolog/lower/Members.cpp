#include "prolog/lower/Members.h"

#include "prolog/solve/Catalog.h"
#include "prolog/solve/Procedures.h"
#include "prolog/usage/Spelling.h"
#include "prolog/usage/Usage.h"

namespace chrconf::prolog {
namespace {

class MemberReader {
public:
  MemberReader(ConsultedFile &File, FileFacts &Known, Program &Out)
      : File(File), Known(Known), Out(Out) {
    for (RuleId Id = 0; Id < Out.Rules.size(); ++Id) {
      const Rule &R = Out.Rules[Id];
      Names.emplace(make(R.Label), Id);
      if (R.Loc.File == File.Path)
        Names.emplace(Term::integer(R.Loc.Line), Id);
    }
  }

  void run() {
    // Examples come last, since they are checked against the inputs.
    for (const bool Examples : {false, true}) {
      for (const LocatedTerm &S : File.Members) {
        Error.clear();
        if (is(S.Value, "example", 2) == Examples)
          add(S);
        if (!Error.empty())
          File.reportWithGap(S.Loc, Error);
      }
    }
    for (RuleId Id = 0; Terminating && Id < Out.Rules.size(); ++Id)
      if (Out.Rules[Id].Hint == Part::Inductive)
        Out.Declared.AssumedTerminating.push_back(Id);
  }

private:
  std::vector<RuleId> rules(const Terms &References) {
    std::vector<RuleId> Found;
    for (const Term &Reference : References) {
      auto Named = Names.find(Reference);
      // A name such as `find-max` may also be written as a term, or with spaces.
      if (Named == Names.end() && Reference.isCompound())
        Named = Names.find(make(withTightOperators(nameOf(Reference))));
      if (Named != Names.end())
        Found.push_back(Named->second);
      else if (isInteger(Reference))
        Error = "no rule starts at line " + toString(Reference.intValue());
      else if (isAtom(Reference))
        Error = "no rule is named '" + Reference.name().str() + "'";
      else
        Error = "expected the name of a rule, or the line that it starts at";
    }
    return Found;
  }

  void add(const LocatedTerm &S) {
    const Term &T = S.Value;
    const auto Is = [&T](std::string_view Text) { return T.arity() > 0 && is(T, Text, T.arity()); };
    if (Is("never")) {
      never(S);
    } else if (Is("order")) {
      Out.Declared.Orders.push_back(rules(itemsOf(join(",", T.args()))));
    } else if (Is("inductive") || Is("coinductive")) {
      const Part Hint = Is("inductive") ? Part::Inductive : Part::Coinductive;
      for (const RuleId Id : rules(itemsOf(join(",", T.args())))) {
        if (Out.Rules[Id].Hint != Part::Unspecified && Out.Rules[Id].Hint != Hint)
          Error = "rule '" + Out.Rules[Id].Label + "' is marked both inductive and coinductive";
        Out.Rules[Id].Hint = Hint;
      }
    } else if (is(T, "tactic", 4) || is(T, "allow_conflict", 2)) {
      const std::vector<RuleId> Pair = rules({T.arg(0), T.arg(1)});
      if (Error.empty() && T.arity() == 2)
        Out.Declared.AllowedConflicts.emplace_back(Pair[0], Pair[1]);
      else if (Error.empty())
        Out.Declared.Tactics.push_back(
            {Pair[0], Pair[1], rules(itemsOf(T.arg(2))), rules(itemsOf(T.arg(3)))});
    } else if (is(T, "assume_confluent", 0)) {
      Out.Declared.AssumeConfluent = true;
    } else if (is(T, "assume_terminating", 0)) {
      Terminating = true;
    } else if (is(T, "in_order", 0)) {
      Out.Declared.InOrder = true;
    } else if (Is("facts") || Is("commands")) {
      for (const Term &List : T.args())
        for (const Term &Item : itemsOf(List))
          input(Item, Is("commands"));
    } else if (is(T, "example", 2)) {
      example(S);
    } else if (Is("example")) {
      Error = "expected example(Query, Result); put several goals in parentheses, as in "
              "example((a, b), (c, d))";
    } else {
      Error = "expected never(...), allow_conflict/2, order(...), inductive(...), "
              "coinductive(...), tactic/4, assume_confluent, assume_terminating, in_order, "
              "facts(...), commands(...) or example/2";
    }
  }

  /// Says that \p F is no constraint, and names one that may be meant.
  std::string noConstraint(const Functor &F) const {
    const std::optional<Functor> Meant = likelyMeant(F, File.Code.Constraints);
    return "'" + indicator(F) + "' is no constraint" +
           (Meant ? "; did you mean '" + indicator(*Meant) + "'?" : "");
  }

  void input(const Term &Item, bool IsCommand) {
    const std::optional<Functor> F = indicated(Item);
    if (!Error.empty())
      return;
    if (!F)
      Error = "expected the 'name/arity' of a constraint";
    else if (!File.Code.Constraints.contains(*F))
      Error = noConstraint(*F);
    else if (const auto [Entry, IsNew] = Inputs.try_emplace(*F, IsCommand); IsNew)
      (IsCommand ? Out.Declared.Inputs.Commands : Out.Declared.Inputs.Facts)
          .emplace_back(F->first, F->second);
    else if (Entry->second != IsCommand)
      Error = "'" + indicator(*F) + "' is both a fact and a command; keep one of the two";
  }

  void checkQueryGoal(const Term &Goal) {
    if (!Goal.isCompound()) {
      Error = "a goal of an example cannot be a variable, a number or a string";
      return;
    }
    const Functor F = functorOf(Goal);
    if (File.Code.Constraints.contains(F) && !Inputs.empty() && !Inputs.contains(F))
      Error = "this example tells '" + indicator(F) +
              "', which is no input; add it to facts(...) or commands(...)";
    else if (!File.Code.defines(F) && !isProtected(F) && !isOutput(Goal) &&
             Procedures::standard().find(Goal) == nullptr && likelyMeant(F, File.Code.Constraints))
      Error = noConstraint(F);
  }

  /// The conjuncts of the result \p Written.
  Terms expected(const Term &Written) {
    if (isAnyOf(Written, {"fail", "false"}, 0))
      return {Term::boolean(false)};
    Terms Goals;
    for (const Term &Item : itemsOf(Written)) {
      const Term Goal = File.Code.unqualified(Item);
      if (Known.Declared.find(Goal) != nullptr)
        Goals.push_back(Goal);
      else if (isAnyOf(Goal, {"=", "=="}, 2))
        Goals.push_back(Term::operation(Op::Same, Goal.args()));
      else if (!Goal.isCompound() || (isBasic(functorOf(Goal)) && !is(Goal, "true", 0)))
        Error = "the result of an example must be constraints and equations, or 'true', or 'fail'";
      else if (!is(Goal, "true", 0) && Error.empty())
        Error = noConstraint(functorOf(Goal));
    }
    return Goals;
  }

  void example(const LocatedTerm &S) {
    const Terms Goals = itemsOf(S.Value.arg(0));
    if (S.Value.size() > limits::RuleNodes || Goals.size() > limits::Nesting ||
        hasInexact(S.Value)) {
      Error = "this example is larger than a rule may be, or holds a value that a head may not";
      return;
    }
    const Term Query = join(",", Goals);
    forEachGoal(Query, File.Code, [this](const Term &Goal) {
      if (Error.empty())
        checkQueryGoal(Goal);
    });
    Example Read{S.Loc, queryOf(Query, File.Code), expected(S.Value.arg(1))};
    if (Error.empty())
      Out.Declared.Examples.push_back(std::move(Read));
  }

  /// `never(Atom, ... | Guard, ...)`, where the commas bind less tightly than the bar.
  void never(const LocatedTerm &S) {
    WrittenRule Pattern{.Body = make("true"), .Variables = S.Variables};
    Terms Tests;
    for (const Term &Arg : S.Value.args()) {
      const bool HasBar = Tests.empty() && is(Arg, "|", 2);
      if (Tests.empty())
        for (const Term &Atom : split(",", HasBar ? Arg.arg(0) : Arg))
          Pattern.Parts.Kept.push_back(Atom);
      if (HasBar || !Tests.empty())
        Tests.push_back(HasBar ? Arg.arg(1) : Arg);
    }
    if (Pattern.Parts.Kept.size() > limits::Heads || Tests.size() > limits::Nesting ||
        S.Value.size() > limits::RuleNodes) {
      Error = "this invariant is larger than a rule may be";
      return;
    }
    for (const Term &Atom : Pattern.Parts.Kept) {
      if (Known.Declared.find(Atom) == nullptr || hasInexact(Atom)) {
        Error = (Atom.isCompound() ? "'" + indicator(functorOf(Atom)) + "'" : "this") +
                " is no constraint; write never(Constraints | Guard)";
        return;
      }
    }
    Pattern.Guard = join(",", Tests);
    const Rule Lowered = Lowering::lowerInvariant(Pattern, &S, Known);
    if (anySubterm(Lowered.Guard, [](const Term &T) { return T.is(Op::Foreign); }))
      Error = "the guard of an invariant must stay true when variables are bound; write '\\=' for "
              "'\\==', or declare the arguments '+'";
    else
      Out.Declared.Invariants.push_back({S.Loc, Lowered.Kept, Lowered.Guard});
  }

  ConsultedFile &File;
  FileFacts &Known;
  Program &Out;
  std::map<Term, RuleId> Names;
  std::map<Functor, bool> Inputs; ///< Whether each is a command.
  std::string Error;
  bool Terminating = false;
};

} // namespace

void addMembers(ConsultedFile &File, FileFacts &Known, Program &Out) {
  if (!File.Members.empty())
    MemberReader(File, Known, Out).run();
}

} // namespace chrconf::prolog
