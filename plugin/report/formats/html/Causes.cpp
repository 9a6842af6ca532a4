#include "report/formats/html/Causes.h"

#include "report/words/Contract.h"

namespace chrconf::report::html {

std::string causeAnchor(const std::string &Prefix, size_t Index) {
  return Prefix + "-cause-" + std::to_string(Index);
}

std::string causeTable(const Narrator &Say, const ConflictCauses &Causes, const Overlaps &Pairs,
                       const std::string &Prefix) {
  if (Causes.all().empty())
    return {};
  std::map<RulePair, const Terms *> Queries;
  for (const auto *List : {&Say.Analysis.Conflicts, &Say.Analysis.HistoryConflicts})
    for (const Conflict &C : *List)
      Queries.try_emplace(std::minmax(C.First, C.Second), &C.Query);

  constexpr size_t MaxQueryBytes = 100;
  const Printer Brief{Say.Source.Language, MaxQueryBytes};
  std::string Rows = row("th", {"Cause", "Pairs of rules", "A query that shows it"});
  for (size_t I = 0; I < Causes.all().size(); ++I) {
    const ConflictCause &Cause = Causes.all()[I];
    const RulePair &First = Cause.Pairs.front();
    Rows +=
        row("td", {element("a", "href=\"#" + causeAnchor(Prefix, I) + "\"", sentence(Cause.Text)),
                   std::to_string(Cause.Pairs.size()) + " " + badge(Pairs.at(First).State),
                   code(Brief.goals(*Queries.at(First)))});
  }
  const std::optional<RepairText> Offer = contractText(Say);
  return element("h3", "Causes") + element("table", "class=\"list causes\"", Rows) +
         (Offer ? element("p", sentence(Offer->Effect) + ":<br>" + code(Offer->Code)) : "");
}

} // namespace chrconf::report::html
