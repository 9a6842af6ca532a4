#include "prolog/lower/MisleadingMode.h"

#include "prolog/solve/Arithmetic.h"

namespace chrconf::prolog {

/// Whether \p Guard looks at \p Variable other than by arithmetic, which needs it bound.
static bool tests(const Term &Guard, const Term &Variable) {
  for (const Term &Goal : split(",", Guard))
    if (occurs(Variable.id(), Goal))
      return !comparisonOf(Goal) && !(is(Goal, "is", 2) && occurs(Variable.id(), Goal.arg(1)));
  return false;
}

Term misleadingMode(const WrittenRule &R, const Declarations &Declared) {
  const Terms Heads = R.Parts.heads();
  std::vector<size_t> Occurrences(R.Variables);
  forEachSubterm(make("heads", Heads), [&](const Term &V) {
    if (V.isVariable())
      ++Occurrences[V.id()];
  });
  for (const Term &Head : Heads)
    for (size_t I = 0; I < Head.arity(); ++I)
      if (const Term &Arg = Head.arg(I);
          Declared.misleadsCompiler(Head, I) &&
          (!Arg.isVariable() || tests(R.Guard, Arg) ||
           (Occurrences[Arg.id()] > 1 && !(Heads.size() == 2 && Declared.isHashKey(Head, I)))))
        return make("unproved_mode", {Declared.modesOf(Head), Term::integer(I + 1)});
  return {};
}

} // namespace chrconf::prolog
