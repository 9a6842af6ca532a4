// A rule, and the constraints that it is about.
#pragma once

#include "ir/Term.h"

namespace chrconf {

/// The largest input that chrconf accepts. Front ends refuse anything larger, so recursion over a
/// rule's terms cannot overflow the stack.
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

/// The part of a proof's partition of the rules in which a hint puts a rule.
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
  /// Bit `I` is set if `heads()[I]` is passive: an active atom does not try that head. It is not in
  /// a proof file.
  uint64_t PassiveHeads = 0;

  bool isPropagation() const { return Removed.empty(); }
  /// The kept heads, then the removed ones.
  Terms heads() const;
};

} // namespace chrconf
