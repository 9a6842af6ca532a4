// The modes and types of a file's constraints.
#pragma once

#include "prolog/lower/Written.h"

namespace chrconf::prolog {

class Declarations {
public:
  /// SWI-Prolog hardly checks declarations, so one that \p Rules plainly break is not believed.
  Declarations(const Unit &File, const std::vector<WrittenRule> &Rules);

  const std::vector<Constraint> &constraints() const { return Constraints; }
  /// Null if \p Atom is no constraint.
  const Constraint *find(const Term &Atom) const;
  /// Whether the arguments of \p Atom have the declared modes and types.
  bool admits(const Term &Atom) const;
  /// Small values of each argument that has a `--->` type, under the key `name/arity:index`.
  std::map<Name, Terms> samples() const;
  /// The declarations and the types, as written.
  Terms written() const;

private:
  struct Argument {
    bool Unbound = false; ///< Its mode is `-`.
    Term TypeName;
  };

  void declare(const Term &Item);
  void relax(const WrittenRule &R, const Database &Code);
  /// Follows aliases, up to a built-in type or to the alternatives of a `--->`.
  Term expand(Term TypeName) const;
  bool hasType(const Term &Value, const Term &TypeName, size_t &Fuel) const;

  Terms valuesOf(const Term &TypeName, size_t Depth, size_t &Fuel) const;

  std::vector<Constraint> Constraints;
  std::vector<std::vector<Argument>> Arguments;
  std::map<Functor, size_t> Index;
  std::map<Functor, Term> Types;
};

} // namespace chrconf::prolog
