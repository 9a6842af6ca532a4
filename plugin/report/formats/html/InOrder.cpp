#include "report/formats/html/InOrder.h"

#include "report/formats/Documents.h"
#include "report/formats/html/Overlaps.h"
#include "report/formats/html/RunPanel.h"
#include "report/words/Determinism.h"
#include "report/words/Runs.h"

#include <algorithm>

namespace chrconf::report::html {

static std::string field(const char *Heading, const std::string &Content) {
  return element("tr", element("th", Heading) + element("td", Content));
}

static std::string symbolsMarkup(const Narrator &Say, const Symbols &All, const char *Meaning) {
  std::string Out;
  for (const Symbol &S : All)
    Out += (Out.empty() ? "" : ", ") + code(symbolText(Say, S));
  return Out.empty() ? "none" : Out + " " + small(Meaning);
}

static const char *originPhrase(InOrderResult::Origin From) {
  switch (From) {
  case InOrderResult::Origin::Declared:
    return "declared";
  case InOrderResult::Origin::Exported:
    return "taken from the module's exports";
  case InOrderResult::Origin::Inferred:
    break;
  }
  return "inferred from the rules and their callers";
}

static std::string inputsTable(const Narrator &Say, const InOrderResult &Found) {
  return element("table", "class=\"list\"",
                 field("Facts", symbolsMarkup(Say, Found.Inputs.Facts, "told in any order")) +
                     field("Commands", symbolsMarkup(Say, Found.Inputs.Commands,
                                                     "told in the caller's order"))) +
         element("p", small("These inputs are " + std::string(originPhrase(Found.InputsFrom)) +
                            ". The rules are tried in the order written."));
}

static std::string proof(const Narrator &Say, const Determinism &Argument) {
  std::vector<std::string> Assumed;
  for (const Note &Next : assumptionNotes(Say, Argument))
    Assumed.push_back(escape("Assuming that " + Next.Message));
  std::vector<std::string> Steps;
  for (const Note &Next : argumentNotes(Say, Argument))
    Steps.push_back(sentence(Next.Message));
  return element("p", "The program is deterministic (" + escape(methodPhrase(Argument)) +
                          "). Where it ends, its result depends neither on the order of the facts "
                          "nor on which partner the engine picks.") +
         bullets(Assumed) +
         (Steps.empty()
              ? ""
              : element("details", "open", element("summary", "The argument") + bullets(Steps)));
}

static std::string noProof(const Narrator &Say, const InOrderResult &Found) {
  const std::string Out = element(
      "p", Found.Runs == 0 ? "The program was neither run nor proved deterministic."
                           : "No result depended on order in " + counted(Found.Runs, "run") +
                                 ", but the program was not proved deterministic.");
  const ObstacleText Text = obstacleText(Say, Found.Argument);
  return Out + card(Text.Reason, badge(OverlapStatus::Open), Text.Loc,
                    element("p", sentence(Text.Advice)));
}

std::string inOrderVerdict(const Narrator &Say, const InOrderResult &Found) {
  const std::string Inputs =
      Say.Source.Gaps.empty() || Found.Runs > 0 ? inputsTable(Say, Found) : "";
  switch (Found.Outcome) {
  case OrderVerdict::Deterministic:
    return Inputs + proof(Say, Found.Argument) +
           (Found.Loops.empty() ? "" : element("p", element("b", "Some queries never end.")));
  case OrderVerdict::OrderDependent:
    return Inputs + element("p",
                            "The result depends on the order of the facts, or on which "
                            "partner the engine picks. Each pair of runs below shows a cause.");
  case OrderVerdict::Unknown:
    break;
  }
  return Inputs + noProof(Say, Found);
}

static std::string remedies(const Narrator &Say, const std::vector<Remedy> &Ways) {
  std::vector<std::string> Items;
  for (const Remedy &Way : Ways) {
    const RepairText Text = remedyText(Say, Way);
    Items.push_back(sentence(Text.Effect) + (Text.Code.empty() ? "." : ":<br>" + code(Text.Code)));
  }
  return bullets(Items);
}

static std::string sideBySide(const std::string &Panels) {
  return element("div", "class=\"runs\"", Panels);
}

std::string witnessCard(const Narrator &Say, const OrderWitness &Found) {
  const bool IsChoice = Found.Form == OrderWitness::Kind::Choice;
  const auto Side = [&Say](const char *Heading, const ShownRun &Shown, const ShownRun &Other,
                           std::optional<uint32_t> Cause, bool IsCutOffInOther) {
    RunPanel Panel{Heading, queryMarkup(Say, Shown, Other), {}, resultMarkup(Say, Shown, Other)};
    if (Cause)
      Panel.Focus = {*Cause, *Cause, "cause",
                     IsCutOffInOther ? "missing in the other run" : "the cause"};
    return render(Say, Shown, Panel);
  };
  const std::string Runs =
      Side(IsChoice ? "First run: the engine's choice" : "First run", Found.First, Found.Second,
           Found.InFirst, Found.Why == OrderWitness::Cause::CutoffInSecond) +
      Side(IsChoice ? "Second run: another choice" : "Second run: the facts reordered",
           Found.Second, Found.First, Found.InSecond,
           Found.Why == OrderWitness::Cause::CutoffInFirst);
  const std::string Headline =
      std::string(Found.OnlyListOrder ? "the order of a list" : "a query's result") +
      " depends on " + dependenceText(Found) + ", at " + Say.rules(Found.Rules);
  const std::string Badge =
      Found.OnlyListOrder            ? element("span", "class=\"badge intended\"", "remark")
      : isAllowed(Say.Source, Found) ? badge(OverlapStatus::Intended)
                                     : element("span", "class=\"badge conflict\"", "chr-order");
  const std::string Also =
      Found.AlsoAffected.empty() ? "" : " It also affects " + Say.rules(Found.AlsoAffected) + ".";
  return card(Headline, Badge, Say.place(Found.Rules.back()),
              sideBySide(Runs) + element("p", sentence(causeText(Say, Found) + "." + Also)) +
                  remedies(Say, Found.Remedies));
}

static std::string endlessRun(const Narrator &Say, const EndlessRun &Loop) {
  const RunPanel Panel{
      "Query", code(Say.Code.goals(Loop.Run.Query)),
      RunPanel::Stretch{Loop.CycleStart, Loop.Run.Length, "cycle", "the cycle starts"},
      std::string("The cycle repeats for ever") + (Loop.Grows ? ", and the state grows." : ".")};
  return sideBySide(render(Say, Loop.Run, Panel)) + remedies(Say, Loop.Remedies);
}

static std::string exampleResult(const Narrator &Say, const ExampleFault &Failed) {
  const std::string Culprit = Failed.Culprit ? code(Say.Code.goals({Failed.Culprit})) : "";
  switch (Failed.Form) {
  case ExampleFault::Kind::Endless:
    return "The run never ends.";
  case ExampleFault::Kind::Error:
    return "The run ends in an error" + (Culprit.empty() ? "." : ": " + Culprit);
  case ExampleFault::Kind::NotRun:
    return Culprit.empty() ? "The run was stopped at a limit." : "This cannot be run: " + Culprit;
  case ExampleFault::Kind::OtherResult:
    break;
  }
  // Against a result without the unexpected atoms, just those are marked.
  ShownRun Wanted = Failed.Run;
  for (Snapshot &Answer : Wanted.Answers)
    for (const Term &Atom : Failed.Unexpected)
      if (const auto At = std::find(Answer.Atoms.begin(), Answer.Atoms.end(), Atom);
          At != Answer.Atoms.end())
        Answer.Atoms.erase(At);
  return resultMarkup(Say, Failed.Run, Wanted);
}

static std::string failedExample(const Narrator &Say, const ExampleFault &Failed) {
  const Example &Stated = Say.Source.Declared.Examples[Failed.Example];
  std::string Result = exampleResult(Say, Failed) + "<br>" + small("Expected") + " " +
                       code(Say.Code.goals(Stated.Expected));
  if (!Failed.Missing.empty())
    Result += "<br>" + small("Missing") + " " +
              element("code", element("mark", escape(Say.Code.goals(Failed.Missing))));
  return sideBySide(
      render(Say, Failed.Run, {"Query", code(Say.Code.goals(Stated.Query)), {}, Result}));
}

std::string runBehind(const Narrator &Say, const Finding &Found) {
  const RunFindings &Runs = runFindingsOf(Say.Analysis);
  return Found.Id == Check::Example ? failedExample(Say, Runs.Examples.at(*Found.RunIndex))
                                    : endlessRun(Say, Runs.InOrder->Loops.at(*Found.RunIndex));
}

std::string coverage(const Narrator &Say, const InOrderResult &Found) {
  if (Found.Runs == 0)
    return {};
  const size_t Rules = Say.Source.Rules.size();
  std::string Unfired;
  for (const RuleId Id : unfiredRules(Say.Source, Found))
    Unfired +=
        row("td", {code(Say.Code.rule(Say.Source.Rules[Id])), small(placeText(Say.place(Id)))});
  std::vector<std::string> Unrun;
  for (const auto &[Goal, Rule, Runs] : Found.Unrun)
    Unrun.push_back((Goal ? code(Say.Code.goals({Goal})) : "A goal") +
                    escape((Rule ? " in " + Say.rules({*Rule}) : "") +
                           " could not be run, which ended " + counted(Runs, "run") + "."));
  const std::string Tried = counted(Found.Runs, "run") + " fired ";
  return element("h3", "Runs") +
         (Unfired.empty() ? element("p", Tried + "every rule.")
                          : element("p", Tried + std::to_string(Found.Fired.size()) + " of " +
                                             counted(Rules, "rule") + ". No run fired these:") +
                                element("table", "class=\"list\"", Unfired)) +
         bullets(Unrun);
}

std::string knownLoop(const Narrator &Say) {
  const std::optional<EndlessRun> &Loop = runFindingsOf(Say.Analysis).KnownLoop;
  return Loop ? element("p", "With the rules in the order written, some queries never end.") +
                    endlessRun(Say, *Loop)
              : "";
}

std::string wayIn(const Narrator &Say) {
  const std::optional<InputSet> &Inputs = runFindingsOf(Say.Analysis).ReliesOnOrder;
  if (!Inputs)
    return {};
  std::string Members = "<br>" + code(Say.member("in_order"));
  for (const std::string &Member : inputMembers(Say, *Inputs))
    Members += "<br>" + code(Member);
  return element("p", "If the program is meant to rely on the order of its rules, have it checked "
                      "as it really runs:" +
                          Members);
}

} // namespace chrconf::report::html
