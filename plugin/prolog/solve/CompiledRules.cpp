#include "prolog/solve/CompiledRules.h"

#include "prolog/solve/JoinOrder.h"

#include <algorithm>

namespace chrconf::prolog {

/// SWI-Prolog watches an argument that may be bound later only if some head could tell: it has a
/// pattern there, or a variable that is elsewhere in the heads or in a guard other than `var`.
static void markWatched(const WrittenRule &R, const Procedures &Own,
                        std::vector<DeclaredArguments> &All) {
  const Terms Heads = R.Parts.heads();
  std::vector<uint32_t> Uses(R.Variables);
  const auto Count = [&](const Term &Part) {
    if (Part.isVariable())
      ++Uses[Part.id()];
  };
  for (const Term &Head : Heads)
    forEachSubterm(Head, Count);
  for (const Term &Goal : split(",", R.Guard))
    if (!is(Goal, "var", 1) || !Goal.arg(0).isVariable())
      forEachSubterm(Goal, Count);
  for (const Term &Head : Heads) {
    for (size_t I = 0; I < Head.arity(); ++I) {
      DeclaredArgument &Argument = All[Own.find(Head)->Constraint][I];
      Argument.IsWatched |= !Argument.IsGround && !Argument.IsUnbound &&
                            (!Head.arg(I).isVariable() || Uses[Head.arg(I).id()] > 1);
    }
  }
}

static std::vector<DeclaredArguments> declaredArguments(const WrittenProgram &Written,
                                                        const Procedures &Own) {
  const Terms AsWritten = Written.Declared.written();
  std::vector<DeclaredArguments> All(Written.Declared.constraints().size());
  for (size_t Id = 0; Id < All.size(); ++Id) {
    for (const Term &Place : AsWritten[Id].args()) {
      // Code that is compiled for debugging checks even a type that the rules contradict.
      const Term &Mode = Written.Modes[Id].Value.arg(All[Id].size());
      const bool IsChecked = !Written.Optimizes && isAnyOf(Mode, {"+", "-", "?"}, 1);
      const Term &TypeName = IsChecked ? Mode.arg(0) : Place.arg(1);
      const Term Expanded = Written.Declared.expand(TypeName);
      All[Id].push_back({is(Place.arg(0), "+", 0), is(Place, "-", 2),
                         is(Expanded, "any", 0) ? Term() : TypeName, is(Expanded, "int", 0)});
    }
  }
  for (const WrittenRule &R : Written.Rules)
    markWatched(R, Own, All);
  return All;
}

static Term markCuts(const Term &Goal) {
  if (isAnyOf(Goal, {",", ";", "|"}, 2))
    return Goal.withArgs({markCuts(Goal.arg(0)), markCuts(Goal.arg(1))});
  if (isAnyOf(Goal, {"->", "*->"}, 2))
    return Goal.withArgs({Goal.arg(0), markCuts(Goal.arg(1))});
  return is(Goal, "!", 0) ? make("$guard_cut") : Goal;
}

/// Whether SWI-Prolog's compiler fears that \p Goal binds a variable of the heads.
static bool mayBindHeads(const Term &Goal, const std::vector<bool> &IsInHead) {
  if (isAnyOf(Goal, {",", ";", "->"}, 2) || is(Goal, "\\+", 1))
    return std::any_of(Goal.args().begin(), Goal.args().end(),
                       [&](const Term &Part) { return mayBindHeads(Part, IsInHead); });
  if (isAnyOf(Goal, {"<", ">", "=<", ">=", "=:=", "=\\=", "==", "\\==", "format"}, 2) ||
      isAnyOf(Goal,
              {"var", "nonvar", "ground", "compound", "number", "atom", "atomic", "integer",
               "float", "write", "writeln"},
              1))
    return false;
  return anySubterm(is(Goal, "is", 2) ? Goal.arg(0) : Goal,
                    [&](const Term &Part) { return Part.isVariable() && IsInHead[Part.id()]; });
}

static CompiledGuard compileGuard(const WrittenRule &R, const Procedures &Own) {
  std::vector<bool> IsInHead(R.Variables);
  forEachSubterm(make("heads", R.Parts.heads()), [&](const Term &Part) {
    if (Part.isVariable())
      IsInHead[Part.id()] = true;
  });
  CompiledGuard Guard;
  Terms Unlocked;
  Terms Locked;
  bool HasLocked = false;
  for (const Term &Goal : split(",", compileBody(R.Guard))) {
    HasLocked = HasLocked || mayBindHeads(Goal, IsInHead);
    const bool IsFirst = Unlocked.empty() && Locked.empty();
    const Procedure *Called = IsFirst && Goal.isCompound() && Own.find(Goal) == nullptr
                                  ? Procedures::standard().find(Goal)
                                  : nullptr;
    if (Called != nullptr && Called->Form == Procedure::Kind::Test)
      Guard.Tests.emplace_back(Goal, Called->Run);
    else
      (HasLocked ? Locked : Unlocked).push_back(markCuts(Goal));
  }
  if (!Unlocked.empty())
    Guard.Unlocked = join(",", Unlocked);
  if (Locked.empty())
    return Guard;
  Guard.Locked = join(",", Locked);
  forEachSubterm(Guard.Locked, [&](const Term &Part) {
    if (Part.isVariable() && IsInHead[Part.id()]) {
      Guard.LockedVariables.push_back(Part.id());
      IsInHead[Part.id()] = false;
    }
  });
  return Guard;
}

static machine::RuleTable ruleTable(const WrittenProgram &Written, const Procedures &Own,
                                    const std::vector<DeclaredArguments> &Declared) {
  std::vector<Rule> Rules;
  for (const WrittenRule &R : Written.Rules) {
    Rule &Compiled = Rules.emplace_back(R.Parts);
    if (!is(R.Guard, "true", 0))
      Compiled.Guard = R.Guard;
    if (!is(R.Body, "true", 0))
      Compiled.Body = split(",", compileBody(R.Body));
  }
  machine::Conventions System{.FindsPartnersByVariable = true};
  System.Watches = [&](const Symbol &Signature, size_t Place) {
    return Declared[Own.find(Signature)->Constraint][Place].IsWatched;
  };
  uint64_t Fuel = 100000000;
  if (Written.Optimizes)
    System.OrderJoin = [&](RuleId Id, uint32_t Active, std::vector<uint32_t> &Partners) {
      const Terms Heads = Rules[Id].heads();
      std::vector<const DeclaredArguments *> OfHeads;
      for (const Term &Head : Heads)
        OfHeads.push_back(&Declared[Own.find(Head)->Constraint]);
      optimizeJoin(Heads, OfHeads, Active, Partners, Fuel);
    };
  return {constraintsOf(Written), Rules, System};
}

CompiledRules::CompiledRules(const WrittenProgram &Written, const Procedures &Own)
    : Arguments(declaredArguments(Written, Own)), Table(ruleTable(Written, Own, Arguments)) {
  for (const WrittenRule &R : Written.Rules)
    Guards.push_back(compileGuard(R, Own));
}

} // namespace chrconf::prolog
