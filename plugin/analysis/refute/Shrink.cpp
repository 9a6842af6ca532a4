#include "analysis/refute/Shrink.h"

#include "theory/Conditions.h"

namespace chrconf {

/// Orders integers as a reader finds them simple: 1, 2, 0, 3, 4, and so on, then the negative ones.
static Int complexity(Int Value) {
  return Value < 0 ? 16 - 4 * Value : (Value == 0 ? 5 : 2 * Value);
}

static Term replace(const Term &T, const Term &From, Int To) {
  if (T == From)
    return Term::integer(To, T.type());
  Terms Args;
  for (const Term &Arg : T.args())
    Args.push_back(replace(Arg, From, To));
  return T.isCompound() ? T.withArgs(std::move(Args)) : T;
}

void shrink(State Query, const std::function<bool(const State &)> &StillFails) {
  Terms Integers;
  for (const Term &Atom : Query.Atoms)
    forEachSubterm(Atom, [&Integers](const Term &T) {
      if (T.isLiteral() && T.type().is(TypeKind::Integer) && T.type().Spelling.empty() &&
          !contains(Integers, T))
        Integers.push_back(T);
    });
  for (Term &Old : Integers) {
    for (const Int Value : {1, 2, 0, 3, 4, 5, -1, -2}) {
      // A value that the query already holds is skipped, since a reader would think that the two
      // must be equal.
      if (complexity(Value) >= complexity(Old.intValue()) ||
          contains(Integers, Term::integer(Value)))
        continue;
      State Simpler = Query;
      for (Term &Atom : Simpler.Atoms)
        Atom = replace(Atom, Old, Value);
      if (StillFails(Simpler)) {
        Query = std::move(Simpler);
        Old = Term::integer(Value);
      }
    }
  }
}

} // namespace chrconf
