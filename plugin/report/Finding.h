// What a host shows: a warning or a remark with its notes, as data.
//
// Every message is one line of valid UTF-8. It may hold '%', so never use it as a format.
#pragma once

#include "ir/Settings.h"
#include "report/Checks.h"

namespace chrconf::report {

struct Note {
  Location Loc;
  std::string Message;
  /// The insertions of one repair. They change the program's meaning, so they belong to a note,
  /// where a compiler does not apply them by default.
  SourceEditor::Insertions Fix;
  bool IsContract = false;  ///< Whether it offers the inferred contract, which `--fix` applies.
  bool QuotesLine = true;   ///< If false, a host leaves the source line out where it can.
  bool IsCommented = false; ///< Whether a suppression comment covers its line.
};

/// A sequence of rule steps, for the formats that can step through one, such as SARIF.
struct CodeFlow {
  std::string Title;
  std::vector<Note> Steps;
};

/// A host raises warnings to errors, for `werror` and the like.
enum class Severity : uint8_t { Remark, Warning, Error };

/// What `arrange` needs to know about the finding for one conflict.
struct ConflictingRules {
  RuleId First = 0;
  RuleId Second = 0; ///< The later rule, at which the finding is.
  std::string Query;
  size_t FirstRepair = 0; ///< The index of the note before which `IfFirst` belongs.
  /// Notes about the whole program. They are added if this is the first of its conflicts to be
  /// shown, or the last.
  std::vector<Note> IfFirst;
  std::vector<Note> IfLast;
};

struct Finding {
  Check Id = Check::Confluence;
  Severity Level = Severity::Warning;
  Location Loc;
  std::string Message; ///< Without the check's name, which the host adds in brackets.
  std::vector<Note> Notes;
  std::vector<CodeFlow> Flows; ///< The same steps also appear in `Notes`.
  /// What the finding is about, without places: it stays the same when lines move.
  std::string Identity;
  /// For the formats that draw the run which it rests on: an index into `InOrderResult::Loops` for
  /// chr-loop, and into `RunFindings::Examples` for chr-example.
  std::optional<size_t> RunIndex;
  std::optional<ConflictingRules> Conflicting;
  /// Whether the host will hide it by its own means, as clang-tidy does. It then joins no group.
  bool IsHidden = false;
  bool QuotesLine = true; ///< As for a note.
};

/// One program, checked. Only the driver and `findingsOf` use the program's `Evaluator` and
/// `Editor`, so a report can be formatted after its AST is gone.
struct Report {
  std::shared_ptr<const Program> Source;
  Result Analysis;
  /// A host drops those that `NOLINT` and the like silence, and then calls `arrange`.
  std::vector<Finding> Findings;
  Settings Budgets; ///< What it was analysed with, for advice about limits.
};

struct Options;

/// The findings of the enabled checks, sorted by place, with one for each pair of rules that
/// conflict. With `werror`, warnings are errors.
std::vector<Finding> findingsOf(const Program &Source, const Result &Analysis,
                                const Options &Config);

} // namespace chrconf::report
