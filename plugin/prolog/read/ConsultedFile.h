// What a file and the files that it includes declare and define, still as Prolog terms.
#pragma once

#include "ir/prolog/Operators.h"
#include "prolog/Load.h"
#include "prolog/PrologTerms.h"

#include <set>

namespace chrconf::prolog {

/// A term whose variables are numbered from 0 up to `Variables`.
struct LocatedTerm {
  Term Value;
  VarId Variables = 0;
  Location Loc;
};

struct PredicateClause {
  Term Head;
  Term Body;
  VarId Variables = 0;
};

/// The file's own predicates.
struct Database {
  std::map<Functor, std::vector<PredicateClause>> Predicates;
  /// The predicates that may have other clauses than the ones read, such as dynamic ones.
  std::set<Functor> Open;
  /// The open predicates that still have just these clauses once the file is loaded. A proof cannot
  /// rely on that, but a counterexample can, since its query is run straight after loading.
  std::set<Functor> AsLoaded;
  /// The open predicates that only `assert` and its kin can change.
  std::set<Functor> Dynamic;
  /// The predicates that are open only because some of their clauses are grammar rules. The head of
  /// such a clause lacks the last two arguments.
  std::set<Functor> Grammar;
  /// The names of the predicates with a clause that could not be read.
  std::set<Name> PartlyUnread;
  std::set<Functor> Constraints;
  Name Module = "user";

  bool isOpen(const Functor &F) const { return Open.contains(F) || PartlyUnread.contains(F.first); }
  /// Whether a call of \p F means something other than a built-in or library predicate.
  bool defines(const Functor &F) const {
    return Predicates.contains(F) || Constraints.contains(F) || isOpen(F);
  }
  /// \p Goal without a `Module:` that makes no difference.
  Term unqualified(Term Goal) const;
};

struct ConsultedFile {
  std::string Path;
  std::string Label;
  Location End; ///< The end of the text of `Path`, or its `end_of_file`.
  std::vector<LocatedTerm> Rules;
  /// Each is `name(Mode, ...)`. Where a declaration gives no modes, they are `?`.
  std::vector<LocatedTerm> Declarations;
  /// The operands of `chr_type`.
  Terms Types;
  /// The terms of `% chrconf:` comments.
  std::vector<LocatedTerm> Members;
  /// The goals that the file would run while it loads.
  std::vector<LocatedTerm> Directives;
  /// The goals of the queries in comments.
  Terms SampleQueries;
  Database Code;
  std::shared_ptr<const Operators> Syntax; ///< The operators at the end of the file.
  std::set<Functor> Exports;
  std::set<Functor> Multifile;
  /// Whether a clause, a directive or a file that is not in `Code` may call the constraints.
  bool HasUnreadCode = false;
  /// The constraints that only heads mention. `parseRules` adds them to `Declarations` too.
  std::set<Functor> Undeclared;
  bool MayLackDeclarations = false; ///< An error or an expansion may have hidden one.
  bool NamesHandler = false;        ///< It is written for the older CHR of SICStus or ECLiPSe.
  bool LoadsChr = false;            ///< It asks for `library(chr)` itself.
  bool LoadsPlainFiles = false;     ///< It loads a local file that is missing, or is no module.
  bool LocksGuards = true;          ///< `check_guard_bindings` is on, as it is by default.
  bool GuardBindingRaises = false;  ///< It is `error`.
  /// SICStus's `already_in_store` is on: an atom that is identical to a stored one is not added. It
  /// leaves one gap.
  bool HoldsSets = false;
  /// Its `already_in_heads` is on for some rule, which keeps a removed atom that its body adds.
  bool KeepsReaddedHeads = false;
  bool ChecksTypes = true; ///< CHR is compiled for debugging, so an ill-typed call is an error.
  bool Optimizes = false;  ///< An option of the file says that CHR is not compiled for debugging.

  std::vector<Problem> Errors;
  std::vector<Program::Gap> Gaps;
  bool Refused = false; ///< It is past a limit.

  /// Reports an error that leaves the rules complete.
  void report(const Location &Loc, const std::string &Message, bool IsHarmless = false);
  /// Reports an error that leaves the program incomplete.
  void reportWithGap(const Location &Loc, const std::string &Message);
  /// Notes that the program may be incomplete, though the file has no error.
  void addGap(const Location &Loc, const std::string &Reason);
  /// Reports a limit, which ends the reading.
  void reportLimit(const Location &Loc, const std::string &Message);
};

/// Reads a file as SWI-Prolog would load it, obeying the directives that affect reading.
ConsultedFile consult(std::string_view Bytes, const std::string &Path);

} // namespace chrconf::prolog
