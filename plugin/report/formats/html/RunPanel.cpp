#include "report/formats/html/RunPanel.h"

#include <algorithm>

namespace chrconf::report::html {

static std::string gap(size_t Count) {
  return Count == 0 ? "" : element("li", "class=\"gap\"", counted(Count, "more step"));
}

static std::string firings(const Narrator &Say, const ShownRun &Shown,
                           const std::optional<RunPanel::Stretch> &Focus) {
  constexpr size_t Whole = 24; // A run of at most so many firings is not cut.
  constexpr size_t Around = 4; // What a longer one shows at its ends and around its focus.
  constexpr size_t MaxFocus = 100;
  const size_t Count = Shown.Firings.size();
  std::string Items;
  size_t Next = 0;
  for (size_t I = 0; I < Count; ++I) {
    const bool NearFocus = Focus && I + Around >= Focus->First &&
                           I <= std::min(Focus->Last, Focus->First + MaxFocus) + Around;
    if (Count > Whole && I >= Around && I + Around < Count && !NearFocus)
      continue;
    const auto &[Rule, Atoms] = Shown.Firings[I];
    std::string Attributes = "value=\"" + std::to_string(I + 1) + "\"";
    std::string Text = element("code", element("b", escape(Say.Source.Rules[Rule].Label)) + " " +
                                           escape(Say.Code.goals(Atoms)));
    if (Focus && I >= Focus->First && I <= Focus->Last) {
      Attributes += " class=\"" + std::string(Focus->Style) + "\"";
      Text += I == Focus->First ? " " + small(Focus->Label) : "";
    }
    Items += gap(I - Next) + element("li", Attributes, Text);
    Next = I + 1;
  }
  Items += gap(std::max<size_t>(Shown.Length, Next) - Next);
  return element("ol", Items.empty() ? element("li", "class=\"gap\"", "no rule fires") : Items);
}

std::string render(const Narrator &Say, const ShownRun &Shown, const RunPanel &Panel) {
  return element("div", "class=\"run\"",
                 small(Panel.Heading) + element("div", Panel.Query) +
                     firings(Say, Shown, Panel.Focus) + element("div", Panel.Result));
}

static std::string goalsMarkup(const Narrator &Say, const MarkedGoals &Goals) {
  return element("code", markup(spansOf(Say, Goals), "mark"));
}

std::string queryMarkup(const Narrator &Say, const ShownRun &Shown, const ShownRun &Other) {
  MarkedGoals Goals;
  for (size_t I = 0; I < Shown.Query.size(); ++I)
    Goals.push_back(
        {Shown.Query[I], I >= Other.Query.size() ||
                             Say.Code.goals({Shown.Query[I]}) != Say.Code.goals({Other.Query[I]})});
  return element("code", markup(spansOf(Say, Goals), "u"));
}

/// The goals of \p Answer, marked where they differ from the closest of \p Others.
static MarkedGoals markedAnswer(const Snapshot &Answer, const std::vector<Snapshot> &Others,
                                const Terms &Query) {
  MarkedGoals Best = compared(Answer, {}, Query).first;
  std::optional<ptrdiff_t> Fewest;
  for (const Snapshot &Other : Others) {
    auto [Own, Theirs] = compared(Answer, Other, Query);
    const auto Differs = std::mem_fn(&MarkedGoal::Differs);
    const ptrdiff_t Differences = std::count_if(Own.begin(), Own.end(), Differs) +
                                  std::count_if(Theirs.begin(), Theirs.end(), Differs);
    if (!Fewest || Differences < *Fewest) {
      Fewest = Differences;
      Best = std::move(Own);
    }
  }
  return Best;
}

std::string resultMarkup(const Narrator &Say, const ShownRun &Shown, const ShownRun &Other) {
  std::string Out;
  for (const Snapshot &Answer : Shown.Answers)
    Out += (Out.empty() ? small("Result") : "<br>" + small("or")) + " " +
           goalsMarkup(Say, markedAnswer(Answer, Other.Answers, Shown.Query));
  if (Shown.Answers.empty())
    Out = small("Result") + " " + (Other.Answers.empty() ? "failure" : element("mark", "failure"));
  if (Shown.Effects.empty() && Other.Effects.empty())
    return Out;
  const MarkedGoals Effects = compared({Shown.Effects}, {Other.Effects}, Shown.Query).first;
  return Out + "<br>" + small(Say.Source.Language == Syntax::Cxx ? "Effects" : "Printed") + " " +
         (Effects.empty() ? "none" : goalsMarkup(Say, Effects));
}

} // namespace chrconf::report::html
