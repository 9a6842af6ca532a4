// Finds the variables whose numbers the file gives reason not to take for integers.
#pragma once

#include "prolog/lower/Declarations.h"

namespace chrconf::prolog {

/// What a variable may stand for where it is an operand of arithmetic.
enum class Operand : uint8_t {
  Integer,
  Number,     ///< A float, a `/`, or a declared `float` or `number` may reach it.
  Expression, ///< A term such as `N + 1` may reach it, which Prolog would then evaluate.
};

class Numbers {
public:
  /// The arguments must outlive it: rules and clauses are known by their address.
  Numbers(const Unit &File, const std::vector<WrittenRule> &Rules, const Declarations &Declared);

  /// For a variable of the `WrittenRule`, `Clause` or `Stated` member \p Owner.
  Operand operand(const void *Owner, VarId Variable) const;
  /// Whether a term such as `random(6)` is passed around, so that any operand may be one.
  bool passesImpureData() const { return ImpureData; }

private:
  /// Classes of variables and argument places that share values, some of them marked.
  class Flow {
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
  Flow Floats;      ///< A term shares a class with all its parts.
  Flow Expressions; ///< A constructor's arguments have classes of their own.
  std::map<const void *, std::pair<size_t, size_t>> FirstVariable;
  std::pair<size_t, size_t> Current;
  bool ImpureData = false;
};

} // namespace chrconf::prolog
