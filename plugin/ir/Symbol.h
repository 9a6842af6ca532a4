// A constraint's or a constructor's name and arity.
#pragma once

#include "ir/Term.h"

namespace chrconf {

struct Symbol {
  Name Functor;
  size_t Arity = 0;

  Symbol() = default;
  Symbol(const Term &Atom) : Functor(Atom.name()), Arity(Atom.arity()) {}
  Symbol(Name Functor, size_t Arity) : Functor(Functor), Arity(Arity) {}
  uint64_t hash() const { return mix(Functor.hash(), Arity); }

  friend bool operator==(const Symbol &, const Symbol &) = default;
  friend bool operator<(const Symbol &A, const Symbol &B) {
    return A.Functor == B.Functor ? A.Arity < B.Arity : A.Functor < B.Functor;
  }
};

using Symbols = std::vector<Symbol>;

inline bool contains(const Symbols &All, const Symbol &Wanted) {
  for (const Symbol &Next : All)
    if (Next == Wanted)
      return true;
  return false;
}

} // namespace chrconf

template <>
struct std::hash<chrconf::Symbol> {
  size_t operator()(const chrconf::Symbol &S) const { return S.hash(); }
};
