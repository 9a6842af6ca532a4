// What a proof says, and what it does not.

#include "report/words/Narrator.h"

#include <algorithm>

namespace chrconf::report {

const char *criterionPhrase(Criterion By) {
  switch (By) {
  case Criterion::Local:
    return "terminating and locally confluent";
  case Criterion::Strong:
    return "strongly confluent";
  case Criterion::Decreasing:
    return "rule-decreasing";
  case Criterion::StronglyDecreasing:
    return "strongly rule-decreasing";
  case Criterion::Modular:
    return "by the modularity theorem";
  case Criterion::BoundedAscent:
    return "by bounded ascent";
  case Criterion::Auto:
  case Criterion::Assumed:
    break;
  }
  return "assumed";
}

std::string Narrator::conclusion() const {
  const auto Invariants = static_cast<size_t>(
      std::count_if(Analysis.Assumptions.begin(), Analysis.Assumptions.end(),
                    [](const Assumption &A) { return A.Form == Assumption::Kind::Invariant; }));
  std::vector<std::string> Conditions;
  if (Invariants != 0)
    Conditions.emplace_back(Invariants == 1 ? "its invariant" : "its invariants");
  if (Analysis.Assumptions.size() > Invariants)
    Conditions.push_back(counted(Analysis.Assumptions.size() - Invariants, "assumption"));
  std::string Under = Conditions.empty() ? "" : " under " + listed(Conditions);

  // Confluence assumes that a propagation rule may fire again on the same atoms. An engine does not
  // allow that, so the verdict with a history is stated too.
  switch (history().value_or(Verdict::Confluent)) {
  case Verdict::Confluent:
    return Under;
  case Verdict::NotConfluent:
    return Under +
           ", but its final store depends on rule order once each propagation fires only once";
  default:
    return Under + ", but its final store may still depend on rule order, since each propagation "
                   "fires only once";
  }
}

static std::string weightText(const Measure::Weight &W, bool OfSizes,
                              const char *Verb = " weighs ") {
  std::string Sum;
  const auto Add = [&](int64_t Factor, const std::string &What) {
    const Int Size = Factor < 0 ? -Int{Factor} : Int{Factor};
    if (Size == 0)
      return;
    Sum += Sum.empty() ? (Factor < 0 ? "-" : "") : (Factor < 0 ? " - " : " + ");
    Sum += What.empty() ? toString(Size) : (Size == 1 ? What : toString(Size) + " * " + What);
  };
  std::string Atom = W.Symbol.str();
  for (size_t I = 0; I < W.Arguments.size(); ++I) {
    const std::string Argument = "A" + std::to_string(I + 1);
    Atom += (I == 0 ? "(" : ", ") + (W.Arguments[I] != 0 ? Argument : "_");
    Add(W.Arguments[I], OfSizes ? "size(" + Argument + ")" : Argument);
  }
  Add(W.Constant, "");
  return Atom + (W.Arguments.empty() ? "" : ")") + Verb + (Sum.empty() ? "0" : Sum);
}

std::string Narrator::measure(const Measure &M) const {
  if (M.Form == Measure::Kind::Selection)
    return "no new value is computed, and " + rules(M.Strict) + " can move the arguments of '" +
           M.Weights.front().Symbol.str() + "' only one way";
  if (M.Form == Measure::Kind::Ascent) {
    std::vector<std::string> Symbols;
    for (const Measure::Weight &W : M.Weights)
      Symbols.push_back(
          named(W.Symbol.str()) +
          (W.Constant == 0 ? "" : " (taken as " + toString(Int{W.Constant}) + " higher)"));
    return "the distance that " + listed(Symbols) + " can still rise below the bound falls with " +
           rules(M.Strict);
  }
  const bool OfSizes = M.Form == Measure::Kind::Size;
  std::vector<std::string> Weights;
  for (const Measure::Weight &W : M.Weights)
    if (std::string Text = weightText(W, OfSizes); !OfSizes || !Text.ends_with(" weighs 0"))
      Weights.push_back(std::move(Text));
  return (OfSizes ? "the total weight of the store falls with " : "a bounded weight falls with ") +
         rules(M.Strict) + ", where " + listed(Weights) +
         (M.Anchor ? ", each added to what " + weightText(*M.Anchor, false) : "");
}

void Narrator::levels(const Levelling &Ascent, std::vector<std::string> &Out) const {
  std::map<int64_t, std::vector<RuleId>> ByOffset;
  for (const auto &[Id, Offset] : Ascent.Rules)
    ByOffset[Offset].push_back(Id);
  std::vector<std::string> Heights;
  for (const auto &[Sum, OfSizes] : Ascent.Heights)
    Heights.push_back(weightText(Sum, OfSizes, " has the height "));
  std::string Text;
  for (const auto &[Offset, Ids] : ByOffset) {
    const std::string Shift = Offset == 0 ? ""
                                          : (Offset < 0 ? ", less " + toString(-Int{Offset})
                                                        : ", plus " + toString(Int{Offset}));
    Text += Text.empty() ? "the level of a step of " + rules(Ids) +
                               " is the height of its highest head" + Shift
                         : "; for " + rules(Ids) + " it is that height" + Shift;
  }
  Out.push_back(Text + (ByOffset.size() > 1 ? "; " : ", where ") + listed(Heights));
  Out.emplace_back("no join climbs above the level of its overlap, so the rules are confluent "
                   "below any bound on levels, and any two runs stay below some bound");
}

void Narrator::argument(const Proof &Whole, bool WithMeasures,
                        std::vector<std::string> &Out) const {
  if (const auto *Union = std::get_if<Proof::ByModules>(&Whole.Argument);
      Union != nullptr && Union->Modules.size() == 2) {
    const auto Part = [&](const Proof &Half) {
      return rules(Half.Rules) + " (" + criterionPhrase(Half.By) + ")";
    };
    Out.push_back("two confluent parts overlap harmlessly: " + Part(Union->Modules[0]) + ", and " +
                  Part(Union->Modules[1]));
  }
  for (const Proof &Inner : Whole.subproofs())
    argument(Inner, WithMeasures, Out);
  if (!std::holds_alternative<Proof::ByDiagrams>(Whole.Argument) || Whole.By == Criterion::Strong)
    return;

  const auto &P = std::get<Proof::ByDiagrams>(Whole.Argument);
  std::map<uint32_t, std::vector<RuleId>, std::greater<>> ByRank;
  for (size_t I = 0; I < P.Ranks.size(); ++I)
    ByRank[P.Ranks[I]].push_back(Whole.Rules[I]);
  if (P.Ascent)
    levels(*P.Ascent, Out);
  if (const auto Inductive = ByRank.extract(0))
    Out.push_back(std::string(P.TerminationAssumed ? "assumed" : "proved") + " to terminate" +
                  (P.Ascent ? " below any bound" : "") +
                  " (inductive): " + rules(Inductive.mapped()));
  std::string Order;
  size_t Shown = 0;
  for (const auto &[Rank, Ids] : ByRank)
    for (size_t I = 0; I < Ids.size() && Shown <= 16; ++I, ++Shown)
      Order += (Shown == 0 ? "" : (I == 0 ? " > " : " = ")) + (Shown < 16 ? rule(Ids[I]) : "...");
  if (!Order.empty())
    Out.push_back("allowed to run for ever (coinductive)" +
                  std::string(Shown > 1 ? ", in this order: " : ": ") + Order);
  if (P.ValueLabelling)
    Out.push_back("each propagation ranks by the atom that it adds, where " +
                  weightText(*P.ValueLabelling, false));
  for (size_t I = 0; WithMeasures && I < P.Termination.size(); ++I)
    Out.push_back((I == 0 ? "" : "failing that, ") + measure(P.Termination[I]));
}

std::vector<std::string> Narrator::argument(bool WithMeasures) const {
  std::vector<std::string> Out;
  if (Analysis.Proved)
    argument(*Analysis.Proved, WithMeasures, Out);
  return Out;
}

} // namespace chrconf::report
