// The words for what the analysis found in one program. Notes, JSON and HTML all take them from
// here. They say "overlap" for the paper's critical peak wherever a newcomer will read them.
#pragma once

#include "ir/Print.h"
#include "report/Finding.h"
#include "report/words/Text.h"

namespace chrconf::report {

struct ObstacleText {
  Location Loc;
  std::string Reason;
  std::string Advice;
};

struct RepairText {
  std::string Effect; ///< A sentence that `Code` follows, after a colon.
  std::string Code;
};

class Narrator {
public:
  /// A state or a query is cut short after \p Limit bytes.
  Narrator(const Program &Source, const Result &Analysis, const Settings &Budgets, size_t Limit);

  const Program &Source;
  const Result &Analysis;
  const Printer Code;

  /// "CHR program 'coin'".
  std::string program() const { return "CHR program " + named(Source.Label); }
  /// "'heads'", with its module if another rule has the same name.
  std::string rule(RuleId Id) const;
  /// "rule 'a'", or "rules 'a', 'b' and 'c'".
  std::string rules(const std::vector<RuleId> &Ids) const;
  /// "rules 'a' and 'b'", or "two applications of rule 'a'".
  std::string pair(RuleId A, RuleId B) const;
  /// A state in the source's syntax, or "an empty store", or "failure".
  std::string state(const Snapshot &State) const;
  /// A member such as `allow_conflict`, as the user would write it.
  std::string member(std::string_view Kind, const std::vector<RuleId> &Ids = {}) const;

  /// The place of a rule, or \p Loc. Both give the program's place if that one is unknown.
  Location place(RuleId Id) const { return known(Source.Rules[Id].Loc); }
  Location known(const Location &Loc) const { return Loc.Line != 0 ? Loc : Source.Loc; }
  /// The program or module that states the rule.
  const Program &owner(RuleId Id) const;
  /// A text that identifies the rule, and stays the same when lines move.
  std::string identity(RuleId Id) const;

  /// The verdict with a propagation history; none if the program has no propagation rule.
  std::optional<Verdict> history() const;
  /// What the verdict means for the final store, to follow "is confluent (...)".
  std::string conclusion() const;
  /// The partition, the order, the termination argument and the modules of the proof.
  std::vector<std::string> argument(bool WithMeasures) const;

  Note assumption(const Assumption &A) const;
  /// The rules that \p O is about, as `pair` or `rules` names them.
  std::string subjects(const Obstacle &O) const;
  ObstacleText obstacle(const Obstacle &O) const;
  RepairText repair(const Conflict::Repair &R) const;

private:
  void argument(const Proof &Whole, bool WithMeasures, std::vector<std::string> &Out) const;
  std::string measure(const Measure &M) const;
  void levels(const Levelling &Ascent, std::vector<std::string> &Out) const;
  ObstacleText limit(const Obstacle &O, Limit Which) const;
  ObstacleText unread(const std::string &Reason) const;
  ObstacleText noJoin(const Obstacle &O) const;

  const Settings &Budgets;
  std::map<std::string_view, size_t> LabelUses;
};

/// "rule-decreasing", and so on.
const char *criterionPhrase(Criterion By);
/// Why the two results of a conflict never meet again.
const char *evidencePhrase(Conflict::Evidence Why);

} // namespace chrconf::report
