// An interpreter of the refined semantics that tries every choice, written from the semantics alone
// (Duck, Stuckey, García de la Banda and Holzbaur, 2004). Of the product it uses only the reader of
// Prolog's syntax. It runs the goals that `Idioms.h` writes, on integers, constants and variables.
#pragma once

#include "RandomSource.h"

#include <memory>
#include <set>
#include <string>

namespace chrconf::property {

struct QueryAtom {
  struct Argument {
    enum class Kind : uint8_t { Variable, Integer, Constant } Form = Kind::Integer;
    int Value = 0; ///< Variables and constants are numbered from 0.

    friend auto operator<=>(const Argument &, const Argument &) = default;
  };

  std::string Name;
  std::vector<Argument> Args;
  bool IsFact = false;

  friend bool operator==(const QueryAtom &, const QueryAtom &) = default;
};

struct Outcomes {
  /// Of the runs that end: the answers and the effects, in a form that ignores order and renaming.
  std::set<std::string> Results;
  size_t Runs = 0;
  size_t Ended = 0;
  bool IsExhaustive = false;
};

class RefinedInterpreter {
public:
  explicit RefinedInterpreter(const std::string &Text);
  ~RefinedInterpreter();

  /// Runs each query that is alike to \p Query, under each sequence of choices. Past \p MaxRuns of
  /// those, it adds as many that are drawn at random.
  Outcomes explore(const std::vector<QueryAtom> &Query, size_t MaxRuns, RandomSource &Rng) const;

  struct Rules;

private:
  std::unique_ptr<Rules> Program;
};

} // namespace chrconf::property
