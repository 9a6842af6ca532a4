// What a front end can do for the analysis of a program that it has read.
#pragma once

#include "ir/Contract.h"
#include "ir/Usage.h"

#include <map>
#include <optional>

namespace chrconf {

struct Program;
struct Specialization;
class Runner;

/// Runs what only a front end can: C++ functions and Prolog goals, on concrete terms.
class SourceEvaluator {
public:
  enum class Outcome : uint8_t { Holds, Fails, Unknown };
  struct Solution {
    Outcome Result = Outcome::Unknown;
    Terms Equations;   ///< `Same(variable, value)`. New variables are numbered from `FirstFree`.
    Terms Atoms;       ///< The CHR atoms that a body's goal adds.
    uint64_t Work = 0; ///< The steps of unification spent, whatever the result.
    /// The different solutions of a body's goal that has several. `Result` is then `Unknown`.
    std::vector<Solution> Several;
  };

  /// The callee that says whether one value of an ordered opaque type is less than another.
  static constexpr const char *Less = "operator<";

  virtual ~SourceEvaluator() = default;
  /// The value of a `Call` whose operands are values, or null if it cannot be known.
  virtual Term call(const Term & /*Call*/) const { return {}; }
  /// Runs the operand of a `Foreign` or `Test` within a budget. An error is `Unknown`. A guard
  /// gives its first solution; a body's goal with several different solutions is `Unknown`.
  virtual Solution solve(const Term & /*Goal*/, bool /*InGuard*/, VarId /*FirstFree*/) const {
    return {};
  }
  /// Whether a query may hold \p Atom, by declarations that `Constraint` cannot express.
  virtual bool admits(const Term & /*Atom*/) const { return true; }
  /// The parameters of the C++ effect \p Effect, or null if they are not known.
  virtual const std::vector<Parameter> *parametersOf(const Symbol & /*Effect*/) const {
    return nullptr;
  }
  /// A key for the cache, which changes whenever an answer of `solve` may change.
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

  /// The members `facts` and `commands` for \p Inputs, as the source would have them. There are
  /// none if a constraint has no name there.
  virtual std::vector<std::string> spellInputs(const InputSet & /*Inputs*/) const { return {}; }
  /// Adds \p Members, which are source text, to the program.
  virtual Insertions addMembers(const std::vector<std::string> & /*Members*/) const { return {}; }
  /// Adds all of \p Members, or none.
  virtual Insertions addContract(const std::vector<Restriction> & /*Members*/) const { return {}; }
};

/// Gives the program that results from a change: it prints the change, pastes it into the source,
/// and reads the source again. Prolog needs this, since what a goal means depends on the whole
/// file. A result is null if the changed source cannot be read.
class SourceReader {
public:
  virtual ~SourceReader() = default;
  virtual std::shared_ptr<const Program> withGuard(const Rule &Target, const Term &Guard) const = 0;
  virtual std::shared_ptr<const Program> withRule(const Rule &Added) const = 0;
  virtual std::shared_ptr<const Program> withInvariant(const Invariant &Added) const = 0;
  /// Null, too, if a mode is for a constraint whose modes the source declares.
  virtual std::shared_ptr<const Program>
  withContract(const std::vector<Restriction> &Members) const = 0;
  /// The program for the queries whose atoms fit \p Wanted, which is parallel to its constraints.
  /// A parameter that the rules may not keep to is widened again.
  virtual std::shared_ptr<const Specialization>
  specialized(const std::vector<Constraint> &Wanted) const = 0;
  /// The number of subterms in the source, which measures the cost of reading it again.
  virtual uint64_t size() const = 0;
};

struct FrontEndServices {
  /// Values for counterexamples, by `Type::Spelling`: enumerators, and values of users' types.
  /// A key such as "p/2:0" gives those for one argument of a constraint.
  std::map<Name, Terms> Samples;
  // These two are not in a proof file.
  Usage Used;
  std::vector<Misuse> Misuses;
  // Each of these may be null, and none is stored.
  std::shared_ptr<const SourceEvaluator> Evaluator;
  std::shared_ptr<const SourceEditor> Editor;
  std::shared_ptr<const SourceReader> Reader;
  /// Runs the program as its source has it, where its rules say less than that.
  std::shared_ptr<const Runner> Machine;
};

} // namespace chrconf
