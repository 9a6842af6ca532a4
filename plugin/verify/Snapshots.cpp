#include "verify/Snapshots.h"

#include "theory/Conditions.h"
#include "theory/Simplifier.h"

namespace chrconf::verify {

/// \p T as users see it: without the marks on calls of untranslated code.
static Term shown(const Term &T) {
  if (!T.hasOperations())
    return T;
  Terms Args;
  for (const Term &Arg : T.args())
    Args.push_back(shown(Arg));
  const Term Rebuilt = T.withArgs(std::move(Args));
  return T.is(Op::Call) ? withoutUntranslatedMark(Rebuilt) : Rebuilt;
}

Snapshot snapshotOf(const Terms &Atoms, const Terms &Globals, const Terms &Values,
                    const Terms &Conditions) {
  Snapshot Out;
  for (const Term &Atom : Atoms)
    Out.Atoms.push_back(shown(Atom));
  for (size_t I = 0; I < Globals.size(); ++I)
    if (Values[I] != Globals[I])
      Out.Builtins.push_back(same(Globals[I], shown(Values[I])));
  for (const Term &Condition : Conditions)
    Out.Builtins.push_back(shown(Condition));
  return Out;
}

} // namespace chrconf::verify
