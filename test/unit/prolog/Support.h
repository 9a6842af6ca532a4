// Reads test programs, and shows what they became.
#pragma once

#include "ir/Print.h"
#include "prolog/Load.h"

#include <gmock/gmock.h>

namespace chrconf::prolog {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

/// Makes visible what the printer leaves out: `test(G)`, `foreign(G)`, `effect(G)`, and
/// `real(E)` for arithmetic that is not taken to be on integers.
inline Term marked(const Term &T) {
  if (T.is(Op::Test) || T.is(Op::Foreign))
    return Term::compound(T.is(Op::Test) ? "test" : "foreign", T.args());
  if (T.is(Op::Effect))
    return Term::compound("effect", {Term::compound(T.name(), T.args())});
  if (T.isOperation() && T.domain().is(TypeKind::Number))
    return Term::call("real", T.type(), {T}); // The printer moves an operation out of a compound.
  Terms Args;
  for (const Term &Arg : T.args())
    Args.push_back(marked(Arg));
  return Args.empty() ? T : T.withArgs(Args);
}

/// Each is `line:column: message`.
inline std::vector<std::string> messagesOf(const std::vector<Problem> &Errors) {
  std::vector<std::string> Lines;
  for (const Problem &P : Errors)
    Lines.push_back(std::to_string(P.Loc.Line) + ":" + std::to_string(P.Loc.Column) + ": " +
                    P.Message);
  return Lines;
}

/// \p Text must have no errors.
inline std::shared_ptr<const Program> load(const std::string &Text) {
  const Loaded Read = loadText(Text);
  EXPECT_THAT(messagesOf(Read.Errors), IsEmpty()) << Text;
  return Read.Source ? Read.Source : std::make_shared<Program>();
}

/// The first rule of \p Text, as it was lowered.
inline std::string lowered(const std::string &Text) {
  const auto Source = load(Text);
  if (Source->Rules.empty())
    return "no rule";
  Rule R = Source->Rules[0];
  R.Guard = marked(R.Guard);
  for (Term &Goal : R.Body)
    Goal = marked(Goal);
  return Printer{Syntax::Prolog}.rule(R);
}

} // namespace chrconf::prolog
