// What stopped a proof, and what to try.

#include "report/Options.h"
#include "report/words/Narrator.h"

namespace chrconf::report {

std::string Narrator::subjects(const Obstacle &O) const {
  if (O.Peak)
    return pair(O.Peak->First, O.Peak->Second);
  return O.Rules.size() == 2 ? pair(O.Rules[0], O.Rules[1]) : rules(O.Rules);
}

ObstacleText Narrator::limit(const Obstacle &O) const {
  const std::string Where = O.Peak || !O.Rules.empty() ? " at " + subjects(O) : "";
  const auto Raise = [](const char *Option, uint32_t Value) {
    return "raise the option " + named(Option) + " above " + std::to_string(Value);
  };
  const auto Reached = [&](const char *What, std::string Advice) {
    return ObstacleText{
        {}, What + (", the limit " + named(O.Detail)) + "," + Where, std::move(Advice)};
  };
  ObstacleText Out;
  if (O.Detail == "max-states")
    Out = Reached("a search met too many states", Raise("max-states", Budgets.MaxStates));
  else if (O.Detail == "max-depth")
    Out = Reached("a search took too many steps", Raise("max-depth", Budgets.MaxDepth));
  else if (O.Detail == "max-peaks")
    Out = Reached("rules overlap in too many ways",
                  Raise("max-peaks", Budgets.MaxPeaks) +
                      ", or use fewer heads of one constraint in a rule");
  else if (O.Detail == "solver-budget")
    Out = Reached("the arithmetic solver gave up",
                  Raise("solver-budget", Budgets.SolverBudget) +
                      ", or avoid multiplying and dividing by variables");
  else if (O.Detail == "work")
    Out = Reached("the budget for the whole program ran out",
                  Raise("max-states", Budgets.MaxStates) +
                      ", which scales that budget, or split the program into modules");
  else if (O.Detail == "term-size")
    Out = Reached("a term grew too large", "look for a rule that copies a term into a larger one");
  else if (O.Detail == "integer-size")
    Out = Reached("an integer grew too large",
                  "use smaller constants, or bound the numbers in a guard");
  else if (O.Detail == "guard-size")
    Out = Reached("a rule has too many alternatives",
                  "split the rule, or move a part of its guard into a function");
  else if (O.Detail == "non-linear")
    Out = Reached("a product or a quotient of variables was not decided",
                  "add linear guards that say what matters of it, such as its sign or its range");
  else if (O.Detail == "memory")
    Out =
        Reached("memory ran out", "give the process more memory, or lower the option 'max-states'");
  else
    Out = Reached("the analysis stopped", "split the program into smaller modules");
  if (Where.empty())
    Out.Reason.pop_back();
  return Out;
}

ObstacleText Narrator::noJoin(const Obstacle &O) const {
  const std::string Reason = subjects(O) + " overlap, and no way was found to join their results";
  if (O.Subject && O.Subject.is(Op::Call) && Source.Language == Syntax::Cxx)
    return {{},
            Reason + ", which depend on function " + named(O.Subject.name().str()),
            "only the body of a constexpr function made of arithmetic, comparisons and branches "
            "is understood; write " +
                named(O.Subject.name().str()) + " so, or spell it out in the rule"};
  if (O.Subject && O.Subject.type().is(TypeKind::Opaque))
    return {{},
            Reason + ", which depend on type " + named(O.Subject.type().Spelling.str()),
            "only the equality of that type is understood; pass its fields as separate arguments"};
  if (O.Subject)
    return {{},
            Reason + ", which depend on " + Code.term(O.Subject),
            "express that with equality, comparisons, and the four basic operations of arithmetic"};
  return {{},
          Reason,
          "separate the rules with a guard, add a rule that joins the two results, or, if that "
          "state never arises, declare an invariant: " +
              member("never") + "(...)"};
}

static std::string hintAdvice(const std::string &Kind) {
  if (Kind == "order")
    return "remove the order, so that one is searched for, or rank the rule that starts a join "
           "above the rules that the join uses";
  if (Kind == "tactic")
    return "remove the tactic, so that a join is searched for, or mend its steps";
  return "remove the marks 'inductive' and 'coinductive', so that a partition is searched for";
}

static std::string goalAdvice(const Term &Goal, Syntax Language) {
  if (Language == Syntax::Cxx)
    return "use comparisons, arithmetic and functions of value parameters";
  const Term Written = Goal && Goal.is(Op::Foreign) ? Goal.arg(0) : Goal;
  if (Written && Written.isCompound() && Written.name().str() == ";")
    return "no proof covers a choice that Prolog makes; write one rule for each case, with guards, "
           "or search outside the rules";
  return "if it is a constraint, declare it; otherwise use equality, arithmetic and type tests "
         "such as nonvar/1, which stay true as variables get bound; declaring an argument '+' "
         "makes '\\==' on it such a test";
}

ObstacleText Narrator::obstacle(const Obstacle &O) const {
  const std::string Instead =
      Budgets.Allowed == Criterion::Auto
          ? ""
          : "remove the option 'criterion=" + std::string(criterionName(Budgets.Allowed)) + "'";
  const auto Otherwise = [&](const std::string &Advice) {
    return Instead.empty() ? Advice : Instead + ", which allows no other proof";
  };
  const bool HasSubjects = O.Peak || !O.Rules.empty();
  ObstacleText Out;
  switch (O.Form) {
  case Obstacle::Kind::Unread:
    Out = {Source.Loc, "it is unchecked (" + O.Detail + ")",
           Source.Language == Syntax::Cxx
               ? "none of its rules is checked until this is mended"
               : "only a program whose rules were all read gets a verdict; mend this place first"};
    for (const Program::Gap &Gap : Source.Gaps)
      if (Gap.Reason == O.Detail)
        return {known(Gap.Loc), printable(Out.Reason), Out.Advice};
    break;
  case Obstacle::Kind::NoJoin:
    Out = noJoin(O);
    break;
  case Obstacle::Kind::NotStrong:
    Out = {{},
           subjects(O) + " overlap, and joining their results takes more than one step on a side",
           Otherwise("add a rule that does those steps at once")};
    break;
  case Obstacle::Kind::NotDecreasing:
    Out = {{},
           "all overlaps join, but the rules may run for ever, and no order of them suits " +
               (HasSubjects ? "the join of " + subjects(O) : "all the joins"),
           Otherwise("add a rule that shortens the join; or, if you know that the rules terminate, "
                     "mark them inductive and add " +
                     named(member("assume_terminating")))};
    break;
  case Obstacle::Kind::NotTerminating:
    Out = {{},
           "the proof needs " + rules(O.Rules) + " to terminate, and that was not shown",
           "bound a number that falls with a guard; or, if you know that they terminate, mark the "
           "rules inductive and add " +
               named(member("assume_terminating")) + (Instead.empty() ? "" : "; or " + Instead)};
    break;
  case Obstacle::Kind::NotModular:
    Out = {
        {},
        "the modularity theorem does not apply: " +
            (O.Peak
                 ? "the overlap of " + subjects(O) +
                       " does not close with at most one step of one module"
                 : (O.Detail.empty() ? "the program is not made of modules"
                                     : "module " + named(O.Detail) + " is not proved confluent")),
        Otherwise("prove each module first, and give modules constraints of their own to remove")};
    break;
  case Obstacle::Kind::Hint:
    Out = {{},
           "the " + O.Detail + " hint makes the proof fail" +
               (HasSubjects ? ", for " + subjects(O) : ""),
           hintAdvice(O.Detail)};
    break;
  case Obstacle::Kind::Limit:
    Out = limit(O);
    break;
  case Obstacle::Kind::Goal:
    Out = {{},
           "the goal " + (O.Subject ? named(Code.goals({O.Subject})) + " " : "") + "in " +
               rules(O.Rules) + " is not monotonic, or not understood",
           goalAdvice(O.Subject, Source.Language)};
    break;
  case Obstacle::Kind::Invariant:
    Out = {{},
           rules(O.Rules) + " could not be shown to keep the invariant " +
               Code.invariant(Source.Invariants[O.Index]),
           "add a guard that keeps it, or a further invariant that excludes the stores in which "
           "the rule would break it"};
    break;
  }
  if (O.Peak)
    Out.Loc = place(std::max(O.Peak->First, O.Peak->Second));
  else
    Out.Loc = O.Rules.empty() ? Source.Loc : place(O.Rules.front());
  return Out;
}

} // namespace chrconf::report
