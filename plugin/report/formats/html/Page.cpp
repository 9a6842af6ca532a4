// The HTML report: one page that loads nothing and runs no script.

#include "report/formats/Documents.h"
#include "report/formats/html/Causes.h"
#include "report/formats/html/Figure.h"
#include "report/formats/html/InOrder.h"
#include "report/formats/html/Overlaps.h"
#include "report/words/Determinism.h"
#include "report/words/Views.h"
#include "serialization/Names.h"

#include <utility>

namespace chrconf::report {

namespace {

using namespace html;

constexpr size_t MaxPeaks = 2000; ///< The most peaks that are drawn for one program.
constexpr size_t MaxObstacles = 100;
constexpr size_t TextLimit = 2000;

std::string verdictBadge(const Report &R) {
  const InOrderResult *InOrder = inOrderResultOf(R);
  const std::string Label = InOrder != nullptr ? serialization::nameOf(InOrder->Outcome)
                                               : serialization::nameOf(R.Analysis.Outcome);
  return element("span", "class=\"badge " + Label + "\"",
                 Label == "not-confluent" ? "not confluent" : Label);
}

std::string proofPhrase(const Report &R) {
  if (const InOrderResult *InOrder = inOrderResultOf(R))
    return InOrder->Outcome == OrderVerdict::Deterministic ? methodPhrase(InOrder->Argument) : "";
  return R.Analysis.Proved ? criterionPhrase(R.Analysis.Proved->By) : "";
}

class Page {
public:
  std::string write(const RunReport &Checked) {
    const std::string Title =
        std::any_of(Checked.Reports.begin(), Checked.Reports.end(), inOrderResultOf)
            ? "CHR report"
            : "Confluence report";
    put("<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\n"
        R"(<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">)"
        "\n"
        R"(<meta name="viewport" content="width=device-width, initial-scale=1">)"
        "\n" +
        element("title", Title) + element("style", StyleSheet) + "</head><body>\n" +
        SharedSvgDefinitions + element("h1", Title + " " + small("chrconf " CHRCONF_VERSION)));
    overview(Checked);
    std::string Out = std::exchange(Parts.back(), "");
    for (size_t I = 0; I < Checked.Reports.size(); ++I)
      program(Checked.Reports[I], "p" + std::to_string(I + 1));
    put("</body></html>\n");

    if (!layOut(Figures))
      Out += element(
          "p",
          small("Diagrams are listed as steps, because Graphviz's 'dot' is missing or failed."));
    for (size_t I = 0; I < Figures.size(); ++I)
      Out += Parts[I] + render(Figures[I]);
    return Out + Parts.back();
  }

private:
  void put(const std::string &Markup) { Parts.back() += Markup; }

  void figure(Figure Drawn, const std::string &Caption = "") {
    put("<figure>");
    Figures.push_back(std::move(Drawn));
    Parts.push_back((Caption.empty() ? "" : element("figcaption", escape(Caption))) +
                    "</figure>\n");
  }

  void overview(const RunReport &Checked) {
    std::string Rows = row("th", {"Program", "Verdict", "Proof", "Rules", "Findings", "Place"});
    for (size_t I = 0; I < Checked.Reports.size(); ++I) {
      const Report &R = Checked.Reports[I];
      size_t Findings = 0;
      for (const Finding &Found : R.Findings)
        Findings += Found.Level != Severity::Remark ? 1 : 0;
      Rows += row("td",
                  {element("a", "href=\"#p" + std::to_string(I + 1) + "\"", code(R.Source->Label)),
                   verdictBadge(R), proofPhrase(R), std::to_string(R.Source->Rules.size()),
                   std::to_string(Findings), small(placeText(R.Source->Loc))});
    }
    put(Checked.Reports.empty() ? element("p", "No CHR program was found.")
                                : element("table", "class=\"list overview\"", Rows));
    std::string Errors;
    for (const Note &Problem : Checked.Errors)
      Errors += element("li", code(placeText(Problem.Loc)) + ": " + escape(Problem.Message));
    if (!Errors.empty())
      put(element("h3", "Errors") + element("ul", Errors));
  }

  void program(const Report &R, const std::string &Id) {
    const Narrator Say(*R.Source, R.Analysis, R.Budgets, TextLimit);
    put(element("h2", "id=\"" + Id + "\"",
                escape(R.Source->Label) + " " + verdictBadge(R) + " " +
                    small(placeText(R.Source->Loc))));
    if (const InOrderResult *InOrder = inOrderResultOf(R)) {
      put(inOrderVerdict(Say, *InOrder));
      for (const OrderWitness &Found : InOrder->Witnesses)
        put(witnessCard(Say, Found));
      findings(Say, R);
      put(coverage(Say, *InOrder));
    } else {
      confluence(Say, R, Id);
    }
    std::string Rules;
    for (const Rule &Listed : R.Source->Rules)
      Rules += row("td", {code(Say.Code.rule(Listed)), small(placeText(Listed.Loc))});
    if (!Rules.empty())
      put(element("h3", "Rules") +
          element("details", element("summary", counted(R.Source->Rules.size(), "rule")) +
                                 element("table", "class=\"list\"", Rules)));
  }

  void confluence(const Narrator &Say, const Report &R, const std::string &Id) {
    verdict(Say);
    const ConflictCauses Causes(Say);
    const Overlaps Pairs = overlapsOf(Say, Id);
    foldedFindings(Say, R);
    put(causeTable(Say, Causes, Pairs, Id) + wayIn(Say));
    if (!Pairs.empty())
      put(element("h3", "Overlaps") + matrix(Say, Pairs));
    counterexamples(Say, Causes, Pairs, Id);
    obstacles(Say);
    put(knownLoop(Say));
    if (!Pairs.empty())
      peaks(Say, Pairs, Id);
  }

  /// Each cause is folded, and so is each of its conflicts but the first.
  void counterexamples(const Narrator &Say, const ConflictCauses &Causes, const Overlaps &Pairs,
                       const std::string &Id) {
    std::map<RulePair, std::pair<Conflict, OverlapStatus>> Witnesses;
    for (const Conflict &C : ordered(Say.Analysis.Conflicts))
      Witnesses.try_emplace({C.First, C.Second}, C, OverlapStatus::Conflict);
    for (const Conflict &C : ordered(Say.Analysis.HistoryConflicts))
      Witnesses.try_emplace({C.First, C.Second}, C, OverlapStatus::History);
    if (!Witnesses.empty())
      put(element("h3", "Counterexamples"));
    for (size_t I = 0; I < Causes.all().size(); ++I) {
      const ConflictCause &Cause = Causes.all()[I];
      put((Witnesses.size() == 1 ? "<details open>" : "<details>") +
          element("summary", sentence(Cause.Text) + ": " + counted(Cause.Pairs.size(), "pair") +
                                 " " + badge(Pairs.at(Cause.Pairs.front()).State)) +
          "<div id=\"" + causeAnchor(Id, I) + "\">");
      for (const RulePair &Rules : Cause.Pairs) {
        const auto &[Witness, Kind] = Witnesses.at(Rules);
        const bool Folds = Rules != Cause.Pairs.front();
        if (Folds)
          put("<details class=\"inner\">" +
              element("summary", sentence(Say.pair(Rules.first, Rules.second)) + ": " +
                                     code(Say.Code.goals(Witness.Query))));
        conflict(Say, Witness, Id, Kind);
        put(Folds ? "</details>\n" : "");
      }
      put("</div></details>\n");
    }
  }

  void verdict(const Narrator &Say) {
    if (!Say.Analysis.Proved)
      return put(
          element("p", Say.Analysis.Outcome == Verdict::NotConfluent
                           ? "For some queries, the result depends on which rule fires first."
                           : "Neither a proof nor a counterexample was found."));
    put(element("p", escape("The program is confluent (" +
                            std::string(criterionPhrase(Say.Analysis.Proved->By)) + ")" +
                            Say.conclusion() + ".")));
    std::string Assumed;
    for (const Assumption &A : Say.Analysis.Assumptions)
      Assumed += element("li", escape("Assuming that " + Say.assumption(A).Message));
    std::string Argument;
    for (const std::string &Part : Say.argument(true))
      Argument += element("li", sentence(Part));
    put(Assumed.empty() ? "" : element("ul", Assumed));
    put(Argument.empty()
            ? ""
            : element("details", element("summary", "The argument") + element("ul", Argument)));
  }

  void conflict(const Narrator &Say, const Conflict &C, const std::string &Id, OverlapStatus Kind) {
    const bool Intended = Say.Source.allowsConflict(C.First, C.Second);
    put("<div class=\"card\" id=\"" + anchorOf(Id, Kind, C.First, C.Second) + "\">" +
        element("h4", sentence(Say.pair(C.First, C.Second)) + " can give different results " +
                          badge(Intended ? OverlapStatus::Intended : Kind) + " " +
                          small(placeText(Say.place(C.Second)))) +
        "<div class=\"row\">");
    figure(figureOf(Say, C));
    const auto [Left, Right] = resultsOf(C);
    const auto Side = [&](const char *Heading, const MarkedGoals &State) {
      return element("tr", element("th", Heading) +
                               element("td", element("code", markup(spansOf(Say, State), "mark"))));
    };
    std::string Repairs;
    for (const Conflict::Repair &R : C.Repairs)
      Repairs += element("li", sentence(Say.repair(R).Effect) + ":<br>" + code(Say.repair(R).Code));
    put(element("div", element("table", "class=\"list\"",
                               element("tr", element("th", "Query") +
                                                 element("td", code(Say.Code.goals(C.Query)))) +
                                   Side("One way", Left) + Side("The other way", Right)) +
                           element("p", sentence(evidencePhrase(C.Why)) +
                                            (Kind == OverlapStatus::History
                                                 ? ", since each propagation fires only once."
                                                 : ".")) +
                           (Repairs.empty() ? "" : element("ul", Repairs))) +
        "</div></div>\n");
  }

  void obstacles(const Narrator &Say) {
    const std::vector<Obstacle> &All = Say.Analysis.Obstacles;
    if (All.empty())
      return;
    const bool IsTheVerdict = Say.Analysis.Outcome == Verdict::Unknown && All.size() <= 3;
    put(element("h3", "Not decided") + (IsTheVerdict ? "<details open>" : "<details>") +
        element("summary", counted(All.size(), "obstacle") + " to a proof"));
    for (size_t I = 0; I < std::min(All.size(), MaxObstacles); ++I) {
      const ObstacleText Text = Say.obstacle(All[I]);
      put("<div class=\"card\">" +
          element("h4", sentence(Text.Reason) + " " + badge(OverlapStatus::Open) + " " +
                            small(placeText(Text.Loc))));
      if (All[I].Peak)
        figure(figureOf(Say, *All[I].Peak));
      put(element("p", sentence(Text.Advice)) + "</div>\n");
    }
    if (All.size() > MaxObstacles)
      put(element("p", small(counted(All.size() - MaxObstacles, "more obstacle") + " not shown.")));
    put("</details>\n");
  }

  /// Those that the verdict's own section does not show.
  void findings(const Narrator &Say, const Report &R) {
    for (const Finding &Found : R.Findings) {
      if (describe(Found.Id).About == Topic::Verdict)
        continue;
      put(card(Found, detailsOf(Say, Found)));
    }
  }

  /// Likewise, each as one line that unfolds.
  void foldedFindings(const Narrator &Say, const Report &R) {
    for (const Finding &Found : R.Findings)
      if (describe(Found.Id).About != Topic::Verdict)
        put(element("details", element("summary", headline(Found)) + detailsOf(Say, Found)) + "\n");
  }

  static std::string detailsOf(const Narrator &Say, const Finding &Found) {
    std::vector<std::string> Notes;
    for (const Note &N : Found.Notes)
      Notes.push_back(escape(N.Message));
    return Found.RunIndex ? runBehind(Say, Found) : bullets(Notes);
  }

  /// The most peaks to draw for one pair of rules, so that the total stays within `MaxPeaks`.
  static size_t peaksPerPair(const Overlaps &Pairs) {
    for (size_t PerPair = MaxPeaks;; PerPair /= 2) {
      size_t Total = 0;
      for (const auto &[Ids, Pair] : Pairs)
        Total += std::min(Pair.Peaks.size(), PerPair);
      if (Total <= MaxPeaks)
        return PerPair;
    }
  }

  void peaks(const Narrator &Say, const Overlaps &Pairs, const std::string &Id) {
    const size_t PerPair = peaksPerPair(Pairs);
    put(element("h3", "Critical peaks") +
        element(
            "p",
            small("Two rules compete for the state on top (solid arrows). The peak is joined if "
                  "further steps (dashed arrows) lead both sides to one state.")));
    const bool IsShort = Pairs.size() <= 3;
    if (!IsShort)
      put("<details>" + element("summary", counted(Pairs.size(), "pair") + " of rules") +
          "<div class=\"inner\">");
    for (const auto &[Ids, Pair] : Pairs) {
      const size_t Count = Pair.Peaks.size();
      if (Count == 0)
        continue;
      put(std::string(IsShort && Count <= 8 ? "<details open>" : "<details>") +
          element("summary", sentence(Say.pair(Ids.first, Ids.second)) + ": " +
                                 counted(Count, "peak") + " " + badge(Pair.State)) +
          "<div class=\"row\" id=\"" + anchorOf(Id, OverlapStatus::Joined, Ids.first, Ids.second) +
          "\">");
      for (size_t I = 0; I < std::min(Count, PerPair); ++I) {
        const Diagram::Closure How = Pair.Peaks[I]->How;
        figure(figureOf(Say, *Pair.Peaks[I]), How == Diagram::Closure::Joined ? ""
                                              : How == Diagram::Closure::Open
                                                  ? "Not joined"
                                                  : "Excluded by an invariant");
      }
      put((Count > PerPair ? small(counted(Count - PerPair, "peak") + " not drawn.") : "") +
          "</div></details>\n");
    }
    if (!IsShort)
      put("</div></details>\n");
  }

  /// The markup before, between and after the figures, which are all laid out at the end.
  std::vector<std::string> Parts{""};
  std::vector<Figure> Figures;
};

} // namespace

std::string toHtml(const RunReport &Checked) { return Page().write(Checked); }

} // namespace chrconf::report
