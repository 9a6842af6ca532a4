// What stopped a proof, and what to try.

#include "ir/Overloaded.h"
#include "report/Options.h"
#include "report/words/Narrator.h"
#include "serialization/Schema.h"

namespace chrconf::report {

std::string Narrator::subjects(const Obstacle &O) const {
  if (O.Peak)
    return pair(O.Peak->First, O.Peak->Second);
  return O.Rules.size() == 2 ? pair(O.Rules[0], O.Rules[1]) : rules(O.Rules);
}

ObstacleText Narrator::limit(const Obstacle &O, Limit Which) const {
  const std::string Where = O.Peak || !O.Rules.empty() ? " at " + subjects(O) : "";
  const auto Raise = [](const char *Option, uint32_t Value) {
    return "raise the option " + named(Option) + " above " + std::to_string(Value);
  };
  const auto Reached = [&](const char *What, std::string Advice) {
    return ObstacleText{
        {}, What + (", the limit " + named(limitName(Which))) + "," + Where, std::move(Advice)};
  };
  ObstacleText Out;
  switch (Which) {
  case Limit::MaxStates:
    Out = Reached("a search met too many states", Raise("max-states", Budgets.MaxStates));
    break;
  case Limit::MaxDepth:
    Out = Reached("a search took too many steps", Raise("max-depth", Budgets.MaxDepth));
    break;
  case Limit::MaxPeaks:
    Out = Reached("rules overlap in too many ways",
                  Raise("max-peaks", Budgets.MaxPeaks) +
                      ", or use fewer heads of one constraint in a rule");
    break;
  case Limit::SolverBudget:
    Out = Reached("the arithmetic solver gave up",
                  Raise("solver-budget", Budgets.SolverBudget) +
                      ", or avoid multiplying and dividing by variables");
    break;
  case Limit::Work:
    Out = Reached("the budget for the whole program ran out",
                  Raise("max-states", Budgets.MaxStates) +
                      ", which scales that budget, or split the program into modules");
    break;
  case Limit::TermSize:
    Out = Reached("a term grew too large", "look for a rule that copies a term into a larger one");
    break;
  case Limit::IntegerSize:
    Out = Reached("an integer grew too large",
                  "use smaller constants, or bound the numbers in a guard");
    break;
  case Limit::GuardSize:
    Out = Reached("a rule has too many alternatives",
                  "split the rule, or move a part of its guard into a function");
    break;
  case Limit::NonLinear:
    Out = Reached("a product or a quotient of variables was not decided",
                  "add linear guards that say what matters of it, such as its sign or its range");
    break;
  case Limit::Memory:
    Out =
        Reached("memory ran out", "give the process more memory, or lower the option 'max-states'");
    break;
  }
  if (Where.empty())
    Out.Reason.pop_back();
  return Out;
}

/// The type of an argument in \p Overlap that a query must give a value, and that the front end has
/// no value for; or null.
static const Type *typeWithoutValues(const Diagram &Overlap, const Program &Source) {
  for (const Term &Atom : Overlap.Ancestor.Atoms) {
    const Constraint *Declared = Source.findConstraint(Atom);
    for (size_t I = 0; Declared != nullptr && I < Atom.arity(); ++I) {
      const Parameter &Place = Declared->Parameters[I];
      const auto Known = Source.FrontEnd.Samples.find(Place.Ty.Spelling);
      if (Place.Ground && Place.Ty.is(TypeKind::Opaque) && Atom.arg(I).isVariable() &&
          (Known == Source.FrontEnd.Samples.end() || Known->second.empty()))
        return &Place.Ty;
    }
  }
  return nullptr;
}

static std::string functionAdvice(const Term &Call, const Program &Source) {
  const std::string Callee = named(Call.name().str());
  const auto IsTerm = [](const Term &Arg) { return !Arg.type().isScalar(); };
  if (std::any_of(Call.args().begin(), Call.args().end(), IsTerm))
    return "nothing is known of a function that takes a term; pass " + Callee +
           " values instead, or match the term in the rule's head";
  const Function *Model = Source.findFunction(Call.name());
  if (Model != nullptr && Model->IsConstexpr)
    return "a path through " + Callee +
           " has a loop, recursion, a pointer, or some other step that proofs cannot follow; write "
           "it with arithmetic, comparisons and branches alone, or let the guards test one call of "
           "it and its negation";
  return "only the body of a constexpr function made of arithmetic, comparisons and branches is "
         "understood; write " +
         Callee + " so, or spell it out in the rule";
}

ObstacleText Narrator::noJoin(const Obstacle &O) const {
  const Term &Unknown = O.Unknown;
  const std::string Reason = subjects(O) + " overlap, and no way was found to join their results";
  const bool IsCall = Unknown && Unknown.is(Op::Call) && Source.Language == Syntax::Cxx;
  const std::string OnCall =
      IsCall ? ", which depend on function " + named(Unknown.name().str()) : "";
  if (const Type *Lacking = O.Peak ? typeWithoutValues(*O.Peak, Source) : nullptr) {
    const std::string Spelling = Lacking->Spelling.str();
    const bool IsPointer = Spelling.ends_with('*');
    return {{},
            Reason + OnCall + "; a counterexample would need a value of " +
                (IsPointer ? "the pointer type " : "type ") + named(Spelling) +
                ", and none can be written",
            "if the overlap can arise, treat it as a conflict; to have that confirmed, pass " +
                std::string(IsPointer ? "an index or a key instead of the pointer"
                                      : "a key or the value's fields instead")};
  }
  if (IsCall)
    return {{}, Reason + OnCall, functionAdvice(Unknown, Source)};
  if (Unknown && Unknown.type().is(TypeKind::Opaque))
    return {{},
            Reason + ", which depend on type " + named(Unknown.type().Spelling.str()),
            "only the equality of that type is understood; pass its fields as separate arguments"};
  if (Unknown)
    return {{},
            Reason + ", which depend on " + Code.term(Unknown),
            "express that with equality, comparisons, and the four basic operations of arithmetic"};
  return {{},
          Reason,
          "separate the rules with a guard, add a rule that joins the two results, or, if that "
          "state never arises, declare an invariant: " +
              member("never") + "(...)"};
}

static std::string hintAdvice(Obstacle::FailedHint Kind) {
  switch (Kind) {
  case Obstacle::FailedHint::Order:
    return "remove the order, so that one is searched for, or rank the rule that starts a join "
           "above the rules that the join uses";
  case Obstacle::FailedHint::Tactic:
    return "remove the tactic, so that a join is searched for, or mend its steps";
  case Obstacle::FailedHint::Partition:
    break;
  }
  return "remove the marks 'inductive' and 'coinductive', so that a partition is searched for";
}

/// The goal `unproved_mode(Declaration, Argument)` that the Prolog front end adds, or null.
static Term unprovedMode(const Term &Goal) {
  const Term Marker = Goal.is(Op::Foreign) ? Goal.arg(0) : Goal;
  if (!Marker.isCompound() || Marker.name().str() != "unproved_mode" || Marker.arity() != 2)
    return {};
  const Term &Place = Marker.arg(1);
  const bool Fits = Place.isLiteral() && Place.type().is(TypeKind::Integer) &&
                    Place.intValue() > 0 && Place.intValue() <= Int(Marker.arg(0).arity());
  return Fits && Marker.arg(0).arg(Place.intValue() - 1).isCompound() ? Marker : Term();
}

/// What may be wrong with an argument that is declared as \p Mode, and what to do.
static std::pair<std::string, std::string> modeFault(const Term &Mode) {
  if (Mode.arity() > 0)
    return {"may get a value that its type does not list",
            "without debugging, SWI-Prolog loses such an atom; pass only the type's constants, or "
            "declare the argument '+any'"};
  const std::string Advice =
      "SWI-Prolog trusts the mode, so it may bind the argument to match a head, or miss that it "
      "gets bound; declare the argument '?'";
  if (Mode.name().str() == "-")
    return {"is declared unbound", Advice};
  return {"may not be ground when a rule calls it",
          Advice + ", or make it ground before each call"};
}

static std::string goalAdvice(const Term &Goal, Syntax Language) {
  if (Language == Syntax::Cxx)
    return "use comparisons, arithmetic and functions of value parameters";
  const Term Written = Goal.is(Op::Foreign) ? Goal.arg(0) : Goal;
  if (Written.isCompound() && Written.name().str() == ";")
    return "no proof covers a choice that Prolog makes; write one rule for each case, with guards, "
           "or search outside the rules";
  return "if it is a constraint, declare it; otherwise use equality, arithmetic and type tests "
         "such as nonvar/1, which stay true as variables get bound; declaring an argument '+' "
         "makes '\\==' on it such a test";
}

ObstacleText Narrator::unread(const std::string &Reason) const {
  ObstacleText Out{Source.Loc, printable("it is unchecked (" + Reason + ")"),
                   Source.Language == Syntax::Cxx
                       ? "none of its rules is checked until this is mended"
                       : "there is no verdict while this may lose or change a rule; mend it, or "
                         "take it out of the file if the rules do not depend on it"};
  const auto Gap = std::find_if(Source.Gaps.begin(), Source.Gaps.end(),
                                [&Reason](const Program::Gap &G) { return G.Reason == Reason; });
  if (Gap != Source.Gaps.end())
    Out.Loc = known(Gap->Loc);
  return Out;
}

ObstacleText Narrator::obstacle(const Obstacle &O) const {
  const std::string Instead =
      Budgets.Allowed == Criterion::Auto
          ? ""
          : "remove the option 'criterion=" + std::string(criterionName(Budgets.Allowed)) + "'";
  const auto Otherwise = [&](const std::string &Advice) {
    return Instead.empty() ? Advice : Instead + ", which allows no other proof";
  };
  const auto Say = [](std::string Reason, std::string Advice) {
    return ObstacleText{{}, std::move(Reason), std::move(Advice)};
  };
  const bool HasSubjects = O.Peak || !O.Rules.empty();
  ObstacleText Out = visitCases(
      O.Why, [&](const Obstacle::Unread &Why) { return unread(Why.Reason); },
      [&](Obstacle::NoJoin) { return noJoin(O); }, [&](Limit Which) { return limit(O, Which); },
      [&](Obstacle::NotStrong) {
        return Say(subjects(O) +
                       " overlap, and joining their results takes more than one step on a side",
                   Otherwise("add a rule that does those steps at once"));
      },
      [&](Obstacle::NotDecreasing) {
        return Say(
            "all overlaps join, but the rules may run for ever, and no order of them suits " +
                (HasSubjects ? "the join of " + subjects(O) : "all the joins"),
            Otherwise(
                "add a rule that shortens the join; or, if you know that the rules terminate, "
                "mark them inductive and add " +
                named(member("assume_terminating"))));
      },
      [&](Obstacle::NotTerminating) {
        return Say("the proof needs " + rules(O.Rules) + " to terminate, and that was not shown",
                   "bound a number that falls with a guard; or, if you know that they terminate, "
                   "mark the rules inductive and add " +
                       named(member("assume_terminating")) +
                       (Instead.empty() ? "" : "; or " + Instead));
      },
      [&](const Obstacle::NotModular &Why) {
        std::string Reason = "the program is not made of modules";
        if (O.Peak)
          Reason = "the overlap of " + subjects(O) +
                   " does not close with at most one step of one module";
        else if (!Why.UnprovedModule.empty())
          Reason = "module " + named(Why.UnprovedModule) + " is not proved confluent";
        return Say(
            "the modularity theorem does not apply: " + Reason,
            Otherwise(
                "prove each module first, and give modules constraints of their own to remove"));
      },
      [&](Obstacle::FailedHint Kind) {
        return Say("the " + std::string(serialization::nameOf(Kind)) +
                       " hint makes the proof fail" + (HasSubjects ? ", for " + subjects(O) : ""),
                   hintAdvice(Kind));
      },
      [&](const Obstacle::UnmodelledGoal &Why) {
        if (const Term Mode = unprovedMode(Why.Goal)) {
          const auto [Fault, Advice] = modeFault(Mode.arg(0).arg(Mode.arg(1).intValue() - 1));
          return Say(rules(O.Rules) + " looks at argument " + Code.term(Mode.arg(1)) + " of " +
                         named(Code.term(Mode.arg(0))) + ", which " + Fault,
                     Advice);
        }
        return Say("the goal " + named(Code.goals({Why.Goal})) + " in " + rules(O.Rules) +
                       " is not monotonic, or not understood",
                   goalAdvice(Why.Goal, Source.Language));
      },
      [&](const Obstacle::UnprovedInvariant &Why) {
        return Say(rules(O.Rules) + " could not be shown to keep the invariant " +
                       Code.invariant(Source.Declared.Invariants[Why.Index]),
                   "add a guard that keeps it, or a further invariant that excludes the stores in "
                   "which the rule would break it");
      });
  if (O.Peak)
    Out.Loc = place(std::max(O.Peak->First, O.Peak->Second));
  else if (!O.is<Obstacle::Unread>())
    Out.Loc = O.Rules.empty() ? Source.Loc : place(O.Rules.front());
  return Out;
}

} // namespace chrconf::report
