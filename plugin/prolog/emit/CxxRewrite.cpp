// Rewrites the Prolog constructs that the DSL lacks into those that it has.

#include "ir/Print.h"
#include "prolog/emit/CxxRule.h"

#include <algorithm>

namespace chrconf::prolog {

void refuse(const Term &T, const std::string &Reason) {
  throw Unconvertible{"'" + Printer{Syntax::Prolog, 60}.goals({T}) + "' " + Reason};
}

/// \p Condition with the locals that \p Goals define replaced by their definitions.
static Term beforeBody(Term Condition, const Rule &R) {
  Terms Known = variablesOf(R.heads());
  collectVariables(R.Guard, Known);
  std::vector<std::pair<Term, Term>> Definitions;
  for (const Term &Goal : R.Body) {
    for (size_t Side = 0; Side < 2 && Goal.is(Op::Same); ++Side)
      if (const Term &Local = Goal.arg(Side);
          Local.isVariable() && std::find(Known.begin(), Known.end(), Local) == Known.end())
        Definitions.emplace_back(Local, Goal.arg(1 - Side));
    collectVariables(Goal, Known);
  }
  for (size_t I = Definitions.size(); I-- > 0;) {
    Condition = mapVariables(Condition, [&](const Term &V) {
      return V == Definitions[I].first ? Definitions[I].second : V;
    });
    if (Condition.size() > limits::Nesting)
      throw Unconvertible{"the condition of its if-then-else is too large for a guard"};
  }
  return Condition;
}

static Term opposite(const Term &Condition) {
  if (Condition.is(Op::Not))
    return Condition.arg(0);
  for (const auto &[A, B] :
       {std::pair(Op::Eq, Op::Ne), {Op::Lt, Op::Ge}, {Op::Le, Op::Gt}, {Op::Same, Op::Apart}})
    if ((Condition.is(A) || Condition.is(B)) && !Condition.domain().is(TypeKind::Number))
      return Term::operation(Condition.is(A) ? B : A, Condition.domain(), Condition.args());
  return Term::operation(Op::Not, {Condition});
}

/// \p Done has the goals so far. \p Left holds those still to come, last first.
static void follow(Rule Done, Terms Left, size_t Forks, std::vector<Rule> &Out) {
  constexpr size_t MaxRules = 64;
  while (!Left.empty() && !Left.back().is(Op::If)) {
    Done.Body.push_back(Left.back());
    Left.pop_back();
  }
  if (Out.size() >= MaxRules || Forks >= MaxRules)
    throw Unconvertible{"its body has more than " + std::to_string(MaxRules) + " branches"};
  if (Left.empty()) {
    Out.push_back(std::move(Done));
    return;
  }
  const Term Fork = Left.back();
  Left.pop_back();
  const Term Condition = beforeBody(Fork.arg(0), Done);
  for (const bool Holds : {true, false}) {
    Rule Branch = Done;
    Branch.Label += Holds ? ", then" : ", else";
    Branch.Guard = Term::operation(Op::And, {Done.Guard, Holds ? Condition : opposite(Condition)});
    Terms Next = Left;
    const Terms Taken = conjunctsOf(Fork.arg(Holds ? 1 : 2));
    Next.insert(Next.end(), Taken.rbegin(), Taken.rend());
    follow(std::move(Branch), std::move(Next), Forks + 1, Out);
  }
}

std::vector<Rule> splitBranches(const Rule &Source) {
  Rule Start = Source;
  Start.Body.clear();
  const Terms Goals = conjunctsOf(Term::operation(Op::And, Source.Body));
  std::vector<Rule> Out;
  follow(std::move(Start), Terms(Goals.rbegin(), Goals.rend()), 0, Out);
  return Out;
}

static Term printed(const Term &T) {
  if (T.hasVariables())
    return T;
  return Term::string(isAtom(T) || isString(T) ? T.name().str() : Printer{Syntax::Prolog}.term(T));
}

static Terms formatted(const Term &Effect) {
  const Term &Format = Effect.arg(0);
  if (!isAtom(Format) && !isString(Format))
    refuse(Effect, "has a format that is no fixed text");
  Term Rest = Effect.arity() == 2 ? Effect.arg(1) : make("[]");
  if (!isCons(Rest) && !isNil(Rest) && Rest.type().isScalar())
    Rest = makeList({Rest});
  Terms Pieces;
  const std::string &Text = Format.name().str();
  for (size_t I = 0; I < Text.size(); ++I) {
    const char Code = Text[I] == '~' && I + 1 < Text.size() ? Text[++I] : '\0';
    if (Code == '\0' || Code == '~' || Code == 'n') {
      Pieces.push_back(Term::string(std::string(1, Code == 'n' ? '\n' : Text[I])));
    } else if (std::string_view("wpqad").find(Code) != std::string_view::npos && isCons(Rest)) {
      Pieces.push_back(printed(Rest.arg(0)));
      Rest = Term(Rest.arg(1));
    } else {
      refuse(Effect, "needs a list of arguments, and only ~w, ~p, ~q, ~a, ~d and ~n");
    }
  }
  return Pieces;
}

Terms printedBy(const Term &Effect) {
  const Term Goal = make(Effect.name(), Effect.args());
  if (is(Goal, "nl", 0))
    return {Term::string("\n")};
  if (isAnyOf(Goal, {"write", "print", "writeq"}, 1))
    return {printed(Goal.arg(0))};
  if (is(Goal, "writeln", 1))
    return {printed(Goal.arg(0)), Term::string("\n")};
  if (!is(Goal, "format", 1) && !is(Goal, "format", 2))
    refuse(Effect, "is output that only Prolog has; use write, writeln, nl or format");
  return formatted(Effect);
}

} // namespace chrconf::prolog
