// A CHR program as a plain value: what every front end makes and every analysis reads.
#pragma once

#include "ir/Term.h"

#include <map>
#include <optional>

namespace chrconf {

/// What chrconf accepts. Front ends refuse more, so recursion over a rule's terms is safe.
namespace limits {
inline constexpr size_t FileBytes = size_t{16} << 20U;
inline constexpr size_t Nesting = 1000;
inline constexpr size_t Rules = 20000;
inline constexpr size_t Heads = 64;
inline constexpr size_t RuleNodes = 20000;
} // namespace limits

struct Location {
  std::string File;
  unsigned Line = 0; ///< From 1; 0 if unknown.
  unsigned Column = 0;
  uint64_t Handle = 0; ///< The front end's own encoding of the place. It is never stored.
};

/// The language that a program was written in, and that messages about it use.
enum class Syntax : uint8_t { Cxx, Prolog };

/// An index into `Program::Rules`.
using RuleId = uint32_t;

struct Parameter {
  Type Ty;
  bool Ground = false; ///< A value parameter: never unbound.
};

struct Constraint {
  Name Symbol;
  std::vector<Parameter> Parameters;
};

enum class Part : uint8_t { Unspecified, Inductive, Coinductive };

/// A rule's variables are numbered from 0, and every occurrence of one has the same type and
/// groundness: the narrowest that its places in the heads give. Each `_` is a variable of its own.
/// Heads hold no operations. A guard's `Same` may bind variables that are in no head.
struct Rule {
  std::string Label; ///< Unique within its module. An unnamed Prolog rule is "line 12".
  bool Named = true;
  Location Loc;
  std::string Module; ///< The included program that states the rule; empty for a program's own.
  Terms Kept;
  Terms Removed;
  Term Guard = Term::boolean(true);
  Terms Body; ///< Compounds are atoms. `false` is `fail`.
  Part Hint = Part::Unspecified;
  bool Passive = false; ///< A Prolog pragma may keep the engine from trying the rule.

  bool isPropagation() const { return Removed.empty(); }
  /// The kept heads, then the removed ones.
  Terms heads() const;
};

/// A pattern that no state may match. Its variables follow the conventions of a rule's.
struct Invariant {
  Location Loc;
  Terms Atoms;
  Term Guard = Term::boolean(true);
};

/// The peaks of two rules must be joined by these steps, each of which may be skipped.
struct Tactic {
  RuleId First = 0;
  RuleId Second = 0;
  std::vector<RuleId> Left;  ///< After `First`.
  std::vector<RuleId> Right; ///< After `Second`.
};

/// A translated host function. `Body` is an expression over the variables 0 to arity - 1. A call
/// within it stands for the paths that were not translated, and is not expanded.
struct Function {
  Name Callee;
  Term Body;               ///< Null if the function is uninterpreted.
  std::string Fingerprint; ///< Changes whenever the function's behaviour may.
};

/// Runs what only a front end can: C++ functions and Prolog goals, on concrete terms.
class Host {
public:
  enum class Outcome : uint8_t { Holds, Fails, Unknown };
  struct Solution {
    Outcome Result = Outcome::Unknown;
    Terms Equations;   ///< `Same(variable, value)`. New variables are numbered from `FirstFree`.
    Terms Atoms;       ///< The CHR atoms that a body's goal adds.
    uint64_t Work = 0; ///< What it took, whatever the result, in steps of unification.
  };

  virtual ~Host() = default;
  /// The value of a `Call` whose operands are values, or null if it cannot be known.
  virtual Term call(const Term & /*Call*/) const { return {}; }
  /// Runs the operand of a `Foreign` or `Test` within a budget. An error is `Unknown`. A guard
  /// gives its first solution; a body's goal with several different solutions is `Unknown`.
  virtual Solution solve(const Term & /*Goal*/, bool /*InGuard*/, VarId /*FirstFree*/) const {
    return {};
  }
  /// Whether a query may hold \p Atom, by declarations that `Constraint` cannot express.
  virtual bool admits(const Term & /*Atom*/) const { return true; }
  /// Changes whenever an answer of `solve` may.
  virtual std::string fingerprint() const { return {}; }
};

/// Writes changes to one program as text for its source, in the names that are in scope there.
/// A change that cannot be written safely, such as one within a macro, gives no insertions.
class SourceEditor {
public:
  struct Insertion {
    Location Loc; ///< The text goes before this place.
    std::string Text;
  };
  using Insertions = std::vector<Insertion>;

  virtual ~SourceEditor() = default;
  /// Makes \p Guard, over the variables of rule \p Target, a further condition of that rule.
  virtual Insertions addGuard(RuleId Target, const Term &Guard) const = 0;
  virtual Insertions addRule(const Rule &Added) const = 0;
  virtual Insertions addInvariant(const Invariant &Added) const = 0;
  /// \p Added with the names that the source has for its symbols; none if no text means the same.
  /// With a \p Target, \p Added is only a guard for that rule. An invariant's atoms are kept heads.
  virtual std::optional<Rule> spell(const Rule &Added, std::optional<RuleId> Target) const = 0;
};

struct Program;

/// Prints a change, pastes it into the source, and reads that again. It is for a language in which
/// what a goal means depends on the whole file. A result is null if the change does not read back.
class SourceReader {
public:
  virtual ~SourceReader() = default;
  virtual std::shared_ptr<const Program> withGuard(const Rule &Target, const Term &Guard) const = 0;
  virtual std::shared_ptr<const Program> withRule(const Rule &Added) const = 0;
  virtual std::shared_ptr<const Program> withInvariant(const Invariant &Added) const = 0;
  /// How many subterms one reading goes through.
  virtual uint64_t size() const = 0;
};

struct Module {
  std::shared_ptr<const Program> Source;
  std::vector<RuleId> Rules; ///< Where each rule of `Source` is in the including program.
};

struct Program {
  std::string Label;
  Location Loc;
  Syntax Language = Syntax::Cxx;

  /// These hold the members of all modules too, each once. Every atom's symbol is declared.
  std::vector<Constraint> Constraints;
  std::vector<Rule> Rules;
  std::vector<Invariant> Invariants;
  std::vector<Function> Functions;
  std::vector<std::vector<RuleId>> Orders; ///< Each greatest first.
  std::vector<Tactic> Tactics;
  std::vector<std::pair<RuleId, RuleId>> AllowedConflicts;
  /// The rules marked inductive that `assume_terminating` covers.
  std::vector<RuleId> AssumedTerminating;
  /// Values for counterexamples, by `Type::Spelling`: enumerators, and values of users' types.
  /// A key such as "p/2:0" gives those for one argument of a constraint.
  std::map<Name, Terms> Samples;

  std::vector<Module> Modules; ///< Those included directly.
  bool AssumeConfluent = false;

  /// Why the program could not be read whole. If there is any, its verdict is "unknown".
  struct Gap {
    Location Loc;
    std::string Reason;
  };
  std::vector<Gap> Gaps;

  std::shared_ptr<const Host> Evaluator;      ///< May be null.
  std::shared_ptr<const SourceEditor> Editor; ///< May be null.
  std::shared_ptr<const SourceReader> Reader; ///< May be null.

  /// Adds the members of \p Source. Modules are identified by address, so a module that arrives
  /// twice, directly or through others, gives its rules once.
  void include(const std::shared_ptr<const Program> &Source);

  const Constraint *findConstraint(const Term &Atom) const;
  const Function *findFunction(Name Callee) const;
  bool allowsConflict(RuleId A, RuleId B) const;
};

} // namespace chrconf
