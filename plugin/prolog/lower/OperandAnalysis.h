// Finds the variables that may hold something other than an integer where arithmetic uses them.
#pragma once

#include "prolog/lower/Declarations.h"

namespace chrconf::prolog {

/// What a variable may stand for where it is an operand of arithmetic.
enum class OperandKind : uint8_t {
  Integer,
  Number,     ///< A float, a `/`, or a declared `float` or `number` may reach it.
  Expression, ///< A term such as `N + 1` may reach it, which Prolog would then evaluate.
};

class OperandAnalysis {
public:
  /// The arguments must outlive it: rules and clauses are known by their address.
  OperandAnalysis(const ConsultedFile &File, const std::vector<WrittenRule> &Rules,
                  const Declarations &Declared);

  /// For a variable of the `WrittenRule`, `PredicateClause` or `LocatedTerm` member \p Owner.
  OperandKind operand(const void *Owner, VarId Variable) const;
  /// Whether a term such as `random(6)` is passed around, so that any operand may be one.
  bool passesImpureData() const { return ImpureData; }

private:
  /// A union-find of the variables and argument places between which values flow. A class is marked
  /// if a value of the kind in question may reach it.
  class FlowClasses {
  public:
    size_t add(size_t Count);
    size_t place(const Term &Parent, size_t Index);
    void link(size_t A, size_t B);
    void mark(size_t Node) { Marked[find(Node)] = true; }
    bool isMarked(size_t Node) const { return Marked[find(Node)]; }

  private:
    size_t find(size_t Node) const;

    mutable std::vector<size_t> Parents;
    std::vector<bool> Marked;
    std::map<Functor, size_t> Places;
  };

  void enter(const void *Owner, VarId Variables);
  void visit(const Term &Written);
  void call(const Term &Atom);
  void spreadFloats(const Term &T, size_t Node, bool Evaluated);
  void spreadExpressions(const Term &T, size_t Node);

  const Database &Code;
  FlowClasses Floats;      ///< A term shares a class with all its parts.
  FlowClasses Expressions; ///< A constructor's arguments have classes of their own.
  std::map<const void *, std::pair<size_t, size_t>> FirstVariable;
  std::pair<size_t, size_t> Current;
  bool ImpureData = false;
};

} // namespace chrconf::prolog
