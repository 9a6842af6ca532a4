// The parts of the page that rest on running a program with its rules in the order written.
#pragma once

#include "report/formats/html/Markup.h"

namespace chrconf::report::html {

/// The inputs and the verdict, with the proof or with what stopped one.
std::string inOrderVerdict(const Narrator &Say, const InOrderResult &Found);
/// The two runs of \p Found side by side, and the ways out.
std::string witnessCard(const Narrator &Say, const OrderWitness &Found);
/// The endless run or the example that \p Found reports. It must have a `RunIndex`.
std::string runBehind(const Narrator &Say, const Finding &Found);
/// The rules that no run fired, and the goals that could not be run.
std::string coverage(const Narrator &Say, const InOrderResult &Found);

// For a program that is checked for confluence. Each is empty if there is nothing to say.
/// A query that never ends.
std::string knownLoop(const Narrator &Say);
/// The members that would have it checked in order.
std::string wayIn(const Narrator &Say);

} // namespace chrconf::report::html
