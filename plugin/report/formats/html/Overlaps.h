// What is known of each pair of rules that overlap, and the matrix that shows it.
#pragma once

#include "report/formats/html/Markup.h"

namespace chrconf::report::html {

/// From the most harmless to the worst. A pair has the worst that applies.
enum class OverlapStatus : uint8_t { Excluded, Joined, Intended, Open, History, Conflict };

struct Overlap {
  OverlapStatus State = OverlapStatus::Excluded;
  std::vector<const Diagram *> Peaks;
  std::string Anchor; ///< The element that the pair's cell leads to.
};

/// The key is the earlier rule and the later one.
using Overlaps = std::map<std::pair<RuleId, RuleId>, Overlap>;

/// Every anchor of the page's section for this program starts with \p Prefix.
Overlaps overlapsOf(const Narrator &Say, const std::string &Prefix);
std::string anchorOf(const std::string &Prefix, OverlapStatus State, RuleId A, RuleId B);

std::string badge(OverlapStatus State);
std::string matrix(const Narrator &Say, const Overlaps &Pairs);

} // namespace chrconf::report::html
