// Substitutes and rewrites terms to a normal form, in which a term without variables is a value.
#pragma once

#include "ir/Program.h"
#include "theory/Budget.h"

#include <unordered_map>

namespace chrconf {

/// Values by `VarId`. A variable that is out of range, or null here, stands for itself.
using Bindings = Terms;

/// Substitutes, without rewriting.
Term substitute(const Term &T, const Bindings &Values);

/// Whether a variable of type \p Ty in a pattern may stand for \p Value in a well-typed state.
bool admits(const Type &Ty, const Term &Value);

/// Whether \p Value is certain to be of type \p Ty: by its own type, or as an integer in range.
bool isWithin(const Type &Ty, const Term &Value);

/// Within a translated function, a call of the function stands for its untranslated paths, and has
/// a mark on its name that stops its expansion. This gives \p Call without the mark.
Term withoutUntranslatedMark(const Term &Call);

/// Terms larger than this, as trees, end a search.
inline constexpr uint32_t MaxTermSize = 2000;

class Simplifier {
public:
  Simplifier(const Program &Source, Budget &Work) : Source(Source), Work(Work) {}

  /// The normal form of \p T after substitution. \p Values must be in normal form.
  Term instantiate(const Term &T, const Bindings &Values = {});
  /// The normal form of `Same(A, B)`, for \p A and \p B in normal form.
  Term equate(const Term &A, const Term &B);

  /// Counts the results that a real run would not give: overflows and divisions by zero.
  uint64_t undefinedResults() const { return Undefined; }

private:
  Term shortCircuit(const Term &T, const Bindings &Values);
  Term rewrite(const Term &T, Terms Args);
  Term arithmetic(Op Code, Type Domain, Terms Args);
  Term comparison(Op Code, const Type &Domain, Terms Args);
  Term ordering(Op Code, const Type &Domain, Terms Args);
  Term bitOperation(const Term &T);
  Term call(const Term &T, Terms Args);

  const Program &Source;
  Budget &Work;
  std::unordered_map<Name, Term> Bodies;
  uint64_t Undefined = 0;
};

} // namespace chrconf
