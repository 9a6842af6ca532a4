// The wording of chr-order: a query, its two results, the cause, and the ways out.

#include "report/checks/RunNotes.h"
#include "report/words/Views.h"

namespace chrconf::report {

/// A phrase that lists what only one of two long results has. It is empty for short ones.
static std::string onlyInOne(const Collector &Out, const OrderWitness &Found) {
  constexpr size_t Short = 5;
  if (Found.First.Answers.size() != 1 || Found.Second.Answers.size() != 1 ||
      goalsOf(Found.First.Answers[0]).size() <= Short)
    return {};
  return Out.difference(
      compared(Found.First.Answers[0], Found.Second.Answers[0], Found.First.Query));
}

static void noteTwoRuns(const Collector &Out, Finding &Found, const OrderWitness &Witness) {
  const Narrator &Say = Out.Say;
  const auto Add = [&Found](std::string Text) {
    Found.Notes.push_back({Found.Loc, std::move(Text)});
  };
  if (Witness.Form == OrderWitness::Kind::QueryOrder) {
    Add("in that order it gives: " + resultText(Say, Witness.First));
    Add("but in this order: " + Say.Code.goals(Witness.Second.Query));
    Add("it gives: " + resultText(Say, Witness.Second));
  } else {
    Add("the engine's choice gives: " + resultText(Say, Witness.First));
    Add("another choice gives: " + resultText(Say, Witness.Second));
  }
  if (const std::string Differing = onlyInOne(Out, Witness); !Differing.empty())
    Add(Differing);
}

/// "rule 'a' of CHR program 'p'", with the rules' modules if they are two.
static std::string culprits(const Collector &Out, const OrderWitness &Witness) {
  const Program &A = Out.Say.owner(Witness.Rules.front());
  const Program &B = Out.Say.owner(Witness.Rules.back());
  const bool Across = &A != &B && &A != &Out.Source && &B != &Out.Source;
  return Out.Say.rules(Witness.Rules) + " of " + Out.Say.program() +
         (Across ? ", where modules " + named(A.Label) + " and " + named(B.Label) + " meet" : "");
}

static Finding &reportWitness(Collector &Out, const OrderWitness &Witness) {
  const Narrator &Say = Out.Say;
  const std::string A = Say.identity(Witness.Rules.front());
  const std::string B = Say.identity(Witness.Rules.back());
  Finding &Found =
      Out.add(Check::Order, Say.place(Witness.Rules.back()),
              std::string(Witness.OnlyListOrder ? "the order of a list in " : "") +
                  "the result of " + quotedQuery(Say, Witness.First.Query) + " depends on " +
                  dependenceText(Witness) + ", at " + culprits(Out, Witness),
              named(Out.Source.Label) + std::min(A, B) + std::max(A, B));
  noteLongQuery(Out, Found, Witness.First.Query);
  noteTwoRuns(Out, Found, Witness);
  Found.Notes.push_back({Say.place(Witness.Rules.front()), causeText(Say, Witness)});
  if (Out.Config.Explain) {
    noteFirings(Out, Found, Witness.First, 0, "the first run: ");
    noteFirings(Out, Found, Witness.Second, 0, "the second run: ");
  }
  addFlow(Out, Found, "the first run", Witness.First);
  addFlow(Out, Found, "the second run", Witness.Second);
  return Found;
}

void reportOrder(Collector &Out) {
  const std::optional<InOrderResult> &Checked = runFindingsOf(Out.Analysis).InOrder;
  if (!Checked)
    return;
  for (const OrderWitness &Witness : Checked->Witnesses) {
    if (isAllowed(Out.Source, Witness) ||
        (Witness.OnlyListOrder && !Out.Config.Remarks && !Out.Config.Explain))
      continue;
    Finding &Found = reportWitness(Out, Witness);
    if (Witness.OnlyListOrder) {
      Found.Level = Severity::Remark;
      continue;
    }
    if (!Witness.AlsoAffected.empty())
      Found.Notes.push_back(
          {Found.Loc, "other queries show the like at " + Out.Say.rules(Witness.AlsoAffected)});
    noteRemedies(Out, Found, Witness.Remedies);
    Found.Notes.push_back(
        {Found.Loc,
         "if either result will do, say so: " +
             Out.Say.member("allow_conflict", {Witness.Rules.front(), Witness.Rules.back()})});
  }
}

} // namespace chrconf::report
