// Guesses the sort of each argument: what the values that flow through it look like. It is type
// inference by unification, in which a clash of types is no error. A wrong guess costs only a query
// that its author would not write.
#pragma once

#include "analysis/order/queries/Definitions.h"
#include "analysis/state/DisjointSets.h"
#include "theory/Budget.h"

#include <unordered_map>

namespace chrconf {

using SortId = size_t;

struct Sort {
  struct Constructor {
    Symbol Functor;
    SortId FirstArgument = 0; ///< The sorts of the other arguments follow it.
    bool IsMatched = false;   ///< A head or a query has it, and not only a body.
  };

  Type Ty;    ///< A scalar type that some of its values have, or else `Term`.
  Name Label; ///< The longest name that a rule has for such a value.
  bool Numeric = false;
  bool TestedUnbound = false;
  Terms Matched;    ///< The constants that heads and guards look for.
  Terms Produced;   ///< Those that bodies write.
  Terms Thresholds; ///< Numbers on each side of the bounds that guards test.
  Terms Authored;   ///< The ground values in the author's own queries.
  size_t AuthoredVariables = 0;
  std::vector<Constructor> Constructors;

  const Constructor *find(const Symbol &Functor) const;
};

bool isNumberLiteral(const Term &T);
bool isNegative(const Term &T);
const Symbol &listCell();

class Sorts {
public:
  /// \p Authored are atoms of the author's own queries.
  Sorts(const Program &Source, const std::vector<Definition> &Definitions, const Terms &Authored,
        Budget &Work);

  /// Equal for the same sort.
  SortId canonical(SortId Id) const { return Representative[Id]; }
  const Sort &operator[](SortId Id) const { return All[canonical(Id)]; }
  SortId ofArgument(const Symbol &Constraint, size_t Index) const;
  SortId ofVariable(RuleId Id, VarId Variable) const { return canonical(FirstOf[Id] + Variable); }
  /// The sort of an argument of a value of the sort \p Parent.
  SortId within(SortId Parent, const Symbol &Functor, size_t Index) const;

private:
  enum class Place : uint8_t { Pattern, Body, Query };

  SortId add(size_t Count = 1);
  Sort &at(SortId Id) { return All[Classes.find(Id)]; }
  SortId position(const Symbol &Callee, size_t Index);
  SortId child(SortId Parent, const Symbol &Functor, size_t Index);
  void merge(SortId A, SortId B);
  void put(SortId Id, const Term &T, Place Where);
  void putArguments(const Term &Atom, Place Where);
  void read(const GoalUse &Use);
  void readLibraryCall(const Term &Goal, std::string_view Signature);
  void readExpression(const Term &Expression);
  void readBound(const Term &Compared, Op Relation, const Term &Bound, bool IsMirrored);
  void noteOperands(SortId Result, const Term &Expression);
  void passBoundsToOperands();

  const Program &Source;
  Budget &Work;
  DisjointSets Classes;
  std::vector<Sort> All;
  std::vector<SortId> Representative;
  std::unordered_map<Symbol, SortId> Positions;
  std::vector<std::pair<SortId, SortId>> Computations; ///< A result, and one of its operands.
  std::vector<SortId> FirstOf; ///< For each definition, the sort of its variable 0.
};

} // namespace chrconf
