#include "prolog/lower/Members.h"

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
    for (const LocatedTerm &S : File.Members) {
      Error.clear();
      add(S);
      if (!Error.empty())
        File.reportWithGap(S.Loc, Error);
    }
    for (RuleId Id = 0; Terminating && Id < Out.Rules.size(); ++Id)
      if (Out.Rules[Id].Hint == Part::Inductive)
        Out.Declared.AssumedTerminating.push_back(Id);
  }

private:
  std::vector<RuleId> rules(const Terms &References) {
    std::vector<RuleId> Found;
    for (const Term &Reference : References) {
      if (const auto Named = Names.find(Reference); Named != Names.end())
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
    } else {
      Error = "expected never(...), allow_conflict/2, order(...), inductive(...), "
              "coinductive(...), tactic/4, assume_confluent or assume_terminating";
    }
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
  std::string Error;
  bool Terminating = false;
};

} // namespace

void addMembers(ConsultedFile &File, FileFacts &Known, Program &Out) {
  if (!File.Members.empty())
    MemberReader(File, Known, Out).run();
}

} // namespace chrconf::prolog
