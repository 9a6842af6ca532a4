#include "report/formats/html/Overlaps.h"

#include "report/formats/SourceFiles.h"
#include "report/words/Views.h"

#include <algorithm>
#include <set>

namespace chrconf::report::html {

namespace {

constexpr size_t MaxRules = 150;
constexpr size_t MaxRulesWithLargeCells = 40;

struct Appearance {
  const char *Style;
  /// The symbol in a cell, so that colour is never the only cue. A joined pair shows its number of
  /// peaks.
  const char *Sign;
  const char *Meaning;
};

const Appearance &appearanceOf(OverlapStatus State) {
  static constexpr Appearance Looks[] = {{"excluded", "&ndash;", "excluded by an invariant"},
                                         {"joined", "&bull;", "joined"},
                                         {"intended", "~", "intended conflict"},
                                         {"open", "?", "undecided"},
                                         {"history", "h", "depends on the propagation history"},
                                         {"conflict", "&times;", "conflict"}};
  return Looks[static_cast<size_t>(State)];
}

std::set<RuleId> overlappingRules(const Overlaps &Pairs) {
  std::set<RuleId> Rules;
  for (const auto &[Ids, Pair] : Pairs)
    Rules.insert({Ids.first, Ids.second});
  return Rules;
}

/// The rules that the matrix shows: those that overlap, or, if there are too many, those with the
/// worst overlaps.
std::set<RuleId> chooseRules(const Overlaps &Pairs) {
  std::set<RuleId> Chosen = overlappingRules(Pairs);
  if (Chosen.size() <= MaxRules)
    return Chosen;
  Chosen.clear();
  for (int State = static_cast<int>(OverlapStatus::Conflict); State >= 0; --State)
    for (const auto &[Ids, Pair] : Pairs)
      if (static_cast<int>(Pair.State) == State && Chosen.size() + 2 <= MaxRules)
        Chosen.insert({Ids.first, Ids.second});
  return Chosen;
}

std::string heading(const Narrator &Say, RuleId Id) {
  const std::string Label = printable(Say.Source.Rules[Id].Label);
  const std::string_view Short = takeCharacters(Label, 24);
  return element("span", "title=\"" + escape(Say.rule(Id)) + "\"",
                 escape(Short) + (Short.size() < Label.size() ? "&hellip;" : ""));
}

std::string cell(const Narrator &Say, RuleId A, RuleId B, const Overlap &Pair, bool Dense) {
  const Appearance &Shown = appearanceOf(Pair.State);
  const size_t Peaks = Pair.Peaks.size();
  const bool Counts = Pair.State == OverlapStatus::Joined && Peaks < (Dense ? 10 : 1000);
  const std::string Title =
      Say.pair(A, B) + ": " + Shown.Meaning + (Peaks != 0 ? ", " + counted(Peaks, "peak") : "");
  return element("td", "class=\"" + std::string(Shown.Style) + "\"",
                 element("a", "href=\"#" + Pair.Anchor + "\" title=\"" + escape(Title) + "\"",
                         Counts ? std::to_string(Peaks) : Shown.Sign));
}

} // namespace

std::string anchorOf(const std::string &Prefix, OverlapStatus State, RuleId A, RuleId B) {
  return Prefix + "-" + (State <= OverlapStatus::Joined ? "peaks" : appearanceOf(State).Style) +
         "-" + std::to_string(std::min(A, B)) + "-" + std::to_string(std::max(A, B));
}

Overlaps overlapsOf(const Narrator &Say, const std::string &Prefix) {
  Overlaps Pairs;
  const auto Raise = [&](RuleId A, RuleId B, OverlapStatus State,
                         OverlapStatus Target) -> Overlap & {
    Overlap &Pair = Pairs[std::minmax(A, B)];
    if (Pair.Anchor.empty() || State > Pair.State || State == OverlapStatus::Intended) {
      Pair.State = State;
      Pair.Anchor = anchorOf(Prefix, Target, A, B);
    }
    return Pair;
  };
  const auto AddPeak = [&](const Diagram &D) {
    const OverlapStatus State = D.How == Diagram::Closure::Excluded ? OverlapStatus::Excluded
                                : D.How == Diagram::Closure::Joined ? OverlapStatus::Joined
                                                                    : OverlapStatus::Open;
    Raise(D.First, D.Second, State, OverlapStatus::Joined).Peaks.push_back(&D);
  };
  for (const Diagram *D : diagramsOf(Say.Analysis))
    AddPeak(*D);
  for (const Obstacle &O : Say.Analysis.Obstacles) {
    if (O.Peak && !Pairs.contains(std::minmax(O.Peak->First, O.Peak->Second)))
      AddPeak(*O.Peak);
    if (O.Peak)
      Raise(O.Peak->First, O.Peak->Second, OverlapStatus::Open, OverlapStatus::Joined);
  }
  for (const OverlapStatus Kind : {OverlapStatus::History, OverlapStatus::Conflict})
    for (const Conflict &C :
         Kind == OverlapStatus::History ? Say.Analysis.HistoryConflicts : Say.Analysis.Conflicts)
      Raise(C.First, C.Second,
            Say.Source.allowsConflict(C.First, C.Second) ? OverlapStatus::Intended : Kind, Kind);
  return Pairs;
}

std::string badge(OverlapStatus State) {
  return element("span", "class=\"badge " + std::string(appearanceOf(State).Style) + "\"",
                 appearanceOf(State).Meaning);
}

std::string matrix(const Narrator &Say, const Overlaps &Pairs) {
  const std::set<RuleId> Shown = chooseRules(Pairs);
  const bool Dense = Shown.size() > MaxRulesWithLargeCells;
  std::string Head = "<th></th>";
  std::string Rows;
  for (const RuleId A : Shown) {
    Head += element("th", heading(Say, A));
    std::string Cells = element("th", heading(Say, A));
    for (const RuleId B : Shown) {
      const auto Found = Pairs.find(std::minmax(A, B));
      Cells += Found != Pairs.end() ? cell(Say, A, B, Found->second, Dense) : "<td></td>";
    }
    Rows += element("tr", Cells) + "\n";
  }

  std::set<OverlapStatus> Used;
  for (const auto &[Ids, Pair] : Pairs)
    Used.insert(Pair.State);
  std::string Legend;
  for (const OverlapStatus State : Used)
    Legend += element("span", "class=\"badge " + std::string(appearanceOf(State).Style) + "\"",
                      (State == OverlapStatus::Joined ? "n" : appearanceOf(State).Sign) +
                          std::string(": ") + appearanceOf(State).Meaning) +
              " ";
  std::string Remark =
      "A number counts peaks, and each cell leads to its own. An empty cell has none on record.";
  if (Shown.size() < overlappingRules(Pairs).size())
    Remark += " Of " + counted(Say.Source.Rules.size(), "rule") + ", the " +
              std::to_string(Shown.size()) + " with the worst overlaps are shown.";
  else if (Shown.size() < Say.Source.Rules.size())
    Remark += " Left out: " + counted(Say.Source.Rules.size() - Shown.size(), "rule") +
              " with an empty row.";
  return element("p", Legend + element("small", Remark)) +
         element("div", "class=\"scroll\"",
                 element("table", Dense ? "class=\"matrix dense\"" : "class=\"matrix\"",
                         element("thead", element("tr", Head)) + element("tbody", Rows)));
}

} // namespace chrconf::report::html
