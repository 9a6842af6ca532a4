#include "prolog/PrologTerms.h"

#include <algorithm>

namespace chrconf::prolog {

bool isAnyOf(const Term &T, std::initializer_list<std::string_view> Texts, size_t Arity) {
  return T.isCompound() && T.arity() == Arity &&
         std::find(Texts.begin(), Texts.end(), T.name().str()) != Texts.end();
}

Term inexact(Name Spelling) { return Term::opaque(Type::opaque("Prolog value"), Spelling); }

bool hasInexact(const Term &T) { return anySubterm(T, isInexact); }

Term makeList(const Terms &Items, Term Tail) {
  static const Name Cons = "[|]";
  for (size_t I = Items.size(); I-- > 0;)
    Tail = make(Cons, {Items[I], Tail});
  return Tail;
}

Term join(Name Text, const Terms &Items) {
  if (Items.empty())
    return make("true");
  Term Joined = Items.back();
  for (size_t I = Items.size() - 1; I-- > 0;)
    Joined = make(Text, {Items[I], Joined});
  return Joined;
}

template <typename Fn>
static void flatten(const Term &T, const Fn &IsBranch, Terms &Out) {
  if (!IsBranch(T)) {
    Out.push_back(T);
    return;
  }
  for (const Term &Arg : T.args())
    flatten(Arg, IsBranch, Out);
}

Terms split(std::string_view Text, const Term &T) {
  const auto IsBranch = [Text](const Term &Sub) { return is(Sub, Text, 2); };
  Terms Out;
  flatten(T, IsBranch, Out);
  return Out;
}

Terms itemsOf(const Term &T) {
  const auto IsBranch = [](const Term &Sub) {
    return is(Sub, ",", 2) || isCons(Sub) || isNil(Sub);
  };
  Terms Out;
  flatten(T, IsBranch, Out);
  return Out;
}

std::optional<Functor> indicated(const Term &Indicator) {
  if (!isAnyOf(Indicator, {"/", "//"}, 2) || !isAtom(Indicator.arg(0)) ||
      !isInteger(Indicator.arg(1)) || !Type::integer(16, false).fits(Indicator.arg(1).intValue()))
    return std::nullopt;
  return Functor(Indicator.arg(0).name(), static_cast<size_t>(Indicator.arg(1).intValue()) +
                                              (is(Indicator, "//", 2) ? 2 : 0));
}

std::string indicator(const Functor &F) { return F.first.str() + "/" + std::to_string(F.second); }

} // namespace chrconf::prolog
