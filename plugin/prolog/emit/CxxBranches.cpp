#include "prolog/emit/CxxBranches.h"

#include <algorithm>

namespace chrconf::prolog {

/// Describes the if-then-else on \p Condition that follows the body of \p R.
static BranchPoint branchPointAfter(const Rule &R, const Term &Condition) {
  BranchPoint Next{.Written = Condition, .Hoisted = Condition, .Position = R.Body.size()};
  Terms Known = variablesOf(R.heads());
  collectVariables(R.Guard, Known);
  std::vector<std::pair<Term, Term>> Definitions;
  for (const Term &Goal : R.Body) {
    const size_t Earlier = Definitions.size();
    for (size_t Side = 0; Side < 2 && Goal.is(Op::Same); ++Side)
      if (const Term &Local = Goal.arg(Side);
          Local.isVariable() && !occurs(Local.id(), Goal.arg(1 - Side)) &&
          std::find(Known.begin(), Known.end(), Local) == Known.end())
        Definitions.emplace_back(Local, Goal.arg(1 - Side));
    Next.MayBeSkipped |= Definitions.size() == Earlier && !Goal.is(Op::Effect);
    collectVariables(Goal, Known);
  }
  for (size_t I = Definitions.size(); I-- > 0;) {
    Next.Hoisted = mapVariables(Next.Hoisted, [&](const Term &V) {
      return V == Definitions[I].first ? Definitions[I].second : V;
    });
    if (Next.Hoisted.size() > limits::Nesting)
      throw Unconvertible{"the condition of its if-then-else is too large for a guard"};
  }
  return Next;
}

Term opposite(const Term &Condition) {
  if (Condition.is(Op::Not))
    return Condition.arg(0);
  for (const auto &[A, B] :
       {std::pair(Op::Eq, Op::Ne), {Op::Lt, Op::Ge}, {Op::Le, Op::Gt}, {Op::Same, Op::Apart}})
    if ((Condition.is(A) || Condition.is(B)) && !Condition.domain().is(TypeKind::Number))
      return Term::operation(Condition.is(A) ? B : A, Condition.domain(), Condition.args());
  return Term::operation(Op::Not, {Condition});
}

/// Appends to \p Out each path that continues \p Done. \p Left holds the goals still to come, last
/// first.
static void follow(Path Done, Terms Left, std::vector<Path> &Out) {
  constexpr size_t MaxRules = 64;
  while (!Left.empty() && !Left.back().is(Op::If)) {
    Done.Unbranched.Body.push_back(Left.back());
    Left.pop_back();
  }
  if (Out.size() >= MaxRules || Done.BranchPoints.size() >= MaxRules)
    throw Unconvertible{"its body has more than " + std::to_string(MaxRules) + " branches"};
  if (Left.empty()) {
    Out.push_back(std::move(Done));
    return;
  }
  const Term Choice = Left.back();
  Left.pop_back();
  Done.BranchPoints.push_back(branchPointAfter(Done.Unbranched, Choice.arg(0)));
  for (const bool Holds : {true, false}) {
    Path Branch = Done;
    Branch.Unbranched.Label += Holds ? ", then" : ", else";
    Branch.BranchPoints.back().Holds = Holds;
    Terms Next = Left;
    const Terms Taken = conjunctsOf(Choice.arg(Holds ? 1 : 2));
    Next.insert(Next.end(), Taken.rbegin(), Taken.rend());
    follow(std::move(Branch), std::move(Next), Out);
  }
}

std::vector<Path> pathsOf(const Rule &Source) {
  Path Start{.Unbranched = Source};
  Start.Unbranched.Body.clear();
  const Terms Goals = conjunctsOf(Term::operation(Op::And, Source.Body));
  std::vector<Path> Out;
  follow(std::move(Start), Terms(Goals.rbegin(), Goals.rend()), Out);
  return Out;
}

} // namespace chrconf::prolog
