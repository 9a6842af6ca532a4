// Gathers the findings for one result. The wording of each check is a function in this folder.
#pragma once

#include "report/Options.h"
#include "report/words/Narrator.h"
#include "report/words/Views.h"

namespace chrconf::report {

class Collector {
public:
  Collector(const Program &Source, const Result &Analysis, const Options &Config);

  const Program &Source;
  const Result &Analysis;
  const Options &Config;
  const Narrator Say;

  /// Adds a finding. \p About distinguishes it from others of its check. The reference is valid
  /// until the next finding is added.
  Finding &add(Check Id, const Location &Loc, std::string Message, const std::string &About);
  /// A finding at the rule of \p At, which reads "rule 'r' of CHR program 'p' <Predicate>".
  Finding &add(const Fault &At, const std::string &Predicate);

  /// Adds a note at \p Loc for each of \p Steps. The first starts with \p Lead, and the middle of a
  /// long derivation is summarised. \p Ends says that the last state is a result.
  void steps(Finding &Found, const Location &Loc, std::span<const Step> Steps,
             const std::string &Lead, bool Ends) const;
  /// Adds \p Steps as a code flow, for the formats that can step through one.
  void flow(Finding &Found, std::string Title, const Terms &Query, const Derivation &Steps) const;
  /// Adds notes that show a critical peak and its two sides.
  void peak(Finding &Found, const Diagram &D, const std::string &Lead) const;
  /// Adds a note for each assumption of \p At.
  void assumptions(Finding &Found, const Fault &At) const;

  /// A phrase that lists what only one of two results has. It is empty if they share nothing, since
  /// the difference is then plain.
  std::string difference(const std::pair<MarkedGoals, MarkedGoals> &Results) const;

  /// The findings of the enabled checks, sorted by place.
  std::vector<Finding> finish() &&;

private:
  std::vector<Finding> Findings;
};

// NOLINTBEGIN(readability-redundant-declaration): checks may share their wording.
#define CHECK(Id, Label, About, Analysis, Share, Wording, ...) void Wording(Collector &Out);
#include "ir/Checks.def"
// NOLINTEND(readability-redundant-declaration)

/// The remark of the options `remarks` and `explain`.
void reportVerdict(Collector &Out);
/// The remark of the option `trace`.
void reportTrace(Collector &Out);

} // namespace chrconf::report
