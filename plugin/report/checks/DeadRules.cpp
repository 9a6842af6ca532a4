// The wording of chr-dead-rule.

#include "ir/DeadRule.h"
#include "ir/Slips.h"
#include "report/checks/Collector.h"
#include "report/words/Runs.h"

#include <algorithm>

namespace chrconf::report {

static Finding &reportUnsatisfiable(Collector &Out, const Fault &Dead) {
  Finding &Found = Out.add(Dead, "can never fire: its guard is unsatisfiable");
  const Term &Guard = Out.Source.Rules[Dead.Rule].Guard;
  Found.Notes.push_back(
      {Found.Loc,
       Guard.isFalse()
           ? "whatever the atoms are, the guard fails, or something that it calls does"
           : "no atoms that match its heads make this true: " + Out.Say.Code.guard(Guard)});
  return Found;
}

static Note removesOnArrival(const Narrator &Say, const std::vector<RuleId> &Removers) {
  return {Say.place(Removers[0]), Say.rules(Removers) +
                                      (Removers.size() == 1 ? " removes" : " remove") +
                                      " such atoms as soon as they arrive"};
}

static Finding &reportShadowed(Collector &Out, const Fault &Dead) {
  const Narrator &Say = Out.Say;
  const auto FirstLater = std::upper_bound(Dead.Causes.begin(), Dead.Causes.end(), Dead.Rule);
  const std::vector<RuleId> Earlier(Dead.Causes.begin(), FirstLater);
  const std::vector<RuleId> Later(FirstLater, Dead.Causes.end());
  const bool Alone = Earlier.size() == 1;
  Finding &Found = Out.add(Dead, "can never fire: an earlier rule always takes its atoms");
  Found.Notes.push_back(
      {Say.place(Dead.Causes[0]),
       Say.rules(Earlier) +
           (Alone ? " is tried first, and applies" : " are tried first, and one of them applies") +
           " wherever " + Say.rule(Dead.Rule) + " would" +
           (Later.empty() ? "" : " find its partners in the store")});
  if (!Later.empty())
    Found.Notes.push_back(removesOnArrival(Say, Later));
  Found.Notes.push_back(
      {Found.Loc, "move this rule before " + Say.rule(Dead.Causes[0]) + ", narrow the guard of " +
                      (Alone ? "that rule" : "one of those") + ", or delete this one"});
  return Found;
}

static Finding &reportPartnersNeverStay(Collector &Out, const Fault &Dead) {
  Finding &Found = Out.add(Dead, "can never fire: the partners that it needs never stay in the "
                                 "store");
  Found.Notes.push_back(removesOnArrival(Out.Say, Dead.Causes));
  Found.Notes.push_back(
      {Found.Loc, Out.Source.Rules[Dead.Rule].PassiveHeads != 0
                      ? "a passive head only matches an atom that is already in the store; make "
                        "it active, or delete this rule"
                      : "let one of its atoms stay until the others arrive, or delete this rule"});
  return Found;
}

static Finding &reportNeverTried(Collector &Out, const Fault &Dead) {
  Finding &Found = Out.add(Dead, "can never fire: all its heads are passive");
  Found.Notes.push_back(
      {Found.Loc, "only an active head tries a rule; make one active, or delete this rule"});
  return Found;
}

/// Of \p Candidates, the one whose \p Spelling is most like that of \p Wanted. Null if none is
/// close.
template <typename Fn>
static Term mostSimilar(const Term &Wanted, std::span<const Term> Candidates, Fn Spelling) {
  const std::string Text = Spelling(Wanted);
  for (size_t Slips = 1; Slips <= plausibleSlips(Wanted.name().str()); ++Slips)
    for (const Term &Next : Candidates)
      if (isWithinSlips(Text, Spelling(Next), Slips))
        return Next;
  return {};
}

static Finding &reportUnboundInGuard(Collector &Out, const Fault &Dead) {
  const Printer &Code = Out.Say.Code;
  const Term &Variable = Dead.Subjects.at(0);
  Finding &Found = Out.add(Dead, "can never fire: its guard tests " + named(Code.term(Variable)) +
                                     ", which is in no head");
  Found.Notes.push_back({Found.Loc, "the variable is still unbound here, so this never holds: " +
                                        Code.goals({Dead.Subjects.at(1)})});
  const Term Meant = mostSimilar(Variable, variablesOf(Out.Source.Rules[Dead.Rule].heads()),
                                 [](const Term &V) { return V.name().str(); });
  Found.Notes.push_back({Found.Loc, Meant ? "did you mean " + named(Code.term(Meant)) + "?"
                                          : "put it in a head, or bind it earlier in the guard"});
  return Found;
}

static Finding &reportUnreached(Collector &Out, const Fault &Dead) {
  const Narrator &Say = Out.Say;
  const Term &Missing = Dead.Subjects.at(0);
  const std::span<const Term> Added = std::span(Dead.Subjects).subspan(1);
  const bool ByArguments = !Added.empty() && Symbol(Added[0]) == Missing;
  const auto Spelling = [&](const Term &Atom) {
    return ByArguments ? Say.Code.term(Atom) : symbolText(Say, Atom);
  };
  Finding &Found = Out.add(Dead, reasonOf(Dead) == DeadReason::NeverAdded
                                     ? "can never fire: nothing adds " + named(Spelling(Missing))
                                     : "can never fire: " + named(Spelling(Missing)) +
                                           " is only added by rules that cannot fire without it");
  if (ByArguments) {
    std::vector<std::string> Texts;
    std::transform(Added.begin(), Added.end(), std::back_inserter(Texts), Spelling);
    Found.Notes.push_back({Found.Loc, "the rules that can fire add only " + listed(Texts)});
  }
  if (const Term Meant = mostSimilar(Missing, Added, Spelling);
      Meant && reasonOf(Dead) == DeadReason::NeverAdded)
    Found.Notes.push_back({Found.Loc, "did you mean " + named(Spelling(Meant)) + "?"});
  if (!Dead.Causes.empty())
    Found.Notes.push_back(
        {Say.place(Dead.Causes[0]), "this also cuts off " + Say.rules(Dead.Causes)});
  const std::optional<InOrderResult> &InOrder = runFindingsOf(Out.Analysis).InOrder;
  const bool IsExported = InOrder && InOrder->InputsFrom == InOrderResult::Origin::Exported;
  const std::string Constraint = named(symbolText(Say, Missing));
  Found.Notes.push_back(
      {Found.Loc, "add it in a rule, " +
                      (IsExported ? "export " + Constraint
                                  : "declare " + Constraint + " as a fact or a command") +
                      ", or delete " + (Dead.Causes.empty() ? "this rule" : "these rules")});
  return Found;
}

static bool isTaken(const Fault &Dead) {
  return !Dead.Causes.empty() && (reasonOf(Dead) == DeadReason::Preempted ||
                                  reasonOf(Dead) == DeadReason::PartnersNeverStay);
}

static Finding &reportDeadRule(Collector &Out, const Fault &Dead) {
  switch (reasonOf(Dead)) {
  case DeadReason::Preempted:
  case DeadReason::PartnersNeverStay:
    break;
  case DeadReason::NeverTried:
    return reportNeverTried(Out, Dead);
  case DeadReason::UnboundInGuard:
    return reportUnboundInGuard(Out, Dead);
  case DeadReason::NeverAdded:
  case DeadReason::OnlyAddedByDeadRules:
    return reportUnreached(Out, Dead);
  }
  if (!isTaken(Dead))
    return reportUnsatisfiable(Out, Dead);
  Finding &Found = reasonOf(Dead) == DeadReason::Preempted ? reportShadowed(Out, Dead)
                                                           : reportPartnersNeverStay(Out, Dead);
  if (!Dead.Subjects.empty())
    Found.Notes.push_back(
        {Found.Loc, "assuming that no caller binds a variable of an atom such as " +
                        Out.Say.Code.term(Dead.Subjects[0]) + " after adding it"});
  return Found;
}

/// The rule itself, the constraint that it lacks, or the rules that take its atoms and how.
using DeadCause = std::variant<RuleId, Symbol, std::pair<DeadReason, std::vector<RuleId>>>;

static DeadCause causeOf(const Fault &Dead) {
  if (isUnreached(Dead))
    return Symbol(Dead.Subjects.at(0));
  if (isTaken(Dead))
    return std::pair(reasonOf(Dead), Dead.Causes);
  return Dead.Rule;
}

void reportDeadRules(Collector &Out) {
  std::vector<Fault> All = Out.Analysis.faultsOf(Check::DeadRule);
  // An intended conflict means that the order of the two rules is not meant to decide.
  std::erase_if(All, [&Out](const Fault &Dead) {
    return isTaken(Dead) && std::any_of(Dead.Causes.begin(), Dead.Causes.end(), [&](RuleId Other) {
             return Out.Source.allowsConflict(Other, Dead.Rule);
           });
  });

  // In order, the faults that have one cause get one warning, at the first of their rules.
  const auto CauseOf = [&Out](const Fault &Dead) {
    return runFindingsOf(Out.Analysis).InOrder ? causeOf(Dead) : DeadCause(Dead.Rule);
  };
  std::map<DeadCause, std::map<RuleId, const Fault *>> Groups;
  for (const Fault &Dead : All)
    Groups[CauseOf(Dead)].emplace(Dead.Rule, &Dead);
  for (const Fault &Dead : All) {
    const auto &Group = Groups[CauseOf(Dead)];
    if (Group.begin()->second != &Dead)
      continue;
    Finding &Found = reportDeadRule(Out, Dead);
    std::vector<RuleId> Others;
    for (auto Next = std::next(Group.begin()); Next != Group.end(); ++Next) {
      Others.push_back(Next->first);
      if (isUnreached(Dead))
        Others.insert(Others.end(), Next->second->Causes.begin(), Next->second->Causes.end());
    }
    if (!Others.empty())
      Found.Notes.push_back({Out.Say.place(Others[0]),
                             isUnreached(Dead) ? "nothing adds the other atoms of " +
                                                     named(symbolText(Out.Say, Dead.Subjects[0])) +
                                                     " that would lead to " + Out.Say.rules(Others)
                                               : "the same goes for " + Out.Say.rules(Others)});
    Out.assumptions(Found, Dead);
  }
}

} // namespace chrconf::report
