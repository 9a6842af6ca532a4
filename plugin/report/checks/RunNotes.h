// Notes about runs in the written order, which several wordings share.
#pragma once

#include "report/checks/Collector.h"
#include "report/words/Runs.h"

namespace chrconf::report {

/// \p Query in quotes, for a finding's first line; or \p Otherwise, if it is too long for that.
std::string quotedQuery(const Narrator &Say, const Terms &Query, const char *Otherwise = "a query");
/// Adds a note with \p Query, if `quotedQuery` leaves it out.
void noteLongQuery(const Collector &Out, Finding &Found, const Terms &Query);

/// Adds a note for each firing from the index \p From on, but for the middle of a long run.
void noteFirings(const Collector &Out, Finding &Found, const ShownRun &Shown, size_t From,
                 const std::string &Lead);
void addFlow(const Collector &Out, Finding &Found, std::string Title, const ShownRun &Shown);
void noteRemedies(const Collector &Out, Finding &Found, const std::vector<Remedy> &Ways);

/// The verdict of a program that is checked in order: a remark, or chr-unproven.
void reportOrderVerdict(Collector &Out, const InOrderResult &Checked);
/// Adds the note that leads to `in_order`, if the program's conflicts call for it.
void noteWayIn(const Collector &Out, std::vector<Note> &Notes);

} // namespace chrconf::report
