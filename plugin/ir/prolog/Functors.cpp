#include "ir/prolog/Functors.h"

namespace chrconf::prolog {

static constexpr std::string_view IntegerDivision = "//";

std::string_view spellingOf(Op Code, const Type &Domain) {
  return Code == Op::Div && Domain.is(TypeKind::Integer) ? IntegerDivision : infoOf(Code).Prolog;
}

std::optional<Op> operationOf(std::string_view Functor, size_t Arity) {
  if (Functor == IntegerDivision && Arity == 2)
    return Op::Div;
  for (const OpInfo &Row : OpInfo::All)
    if (Arity == (Row.Arity == OpInfo::AnyArity ? 2U : Row.Arity) && !Row.Prolog.empty() &&
        Row.Prolog == Functor)
      return Row.Code;
  return std::nullopt;
}

std::optional<Op> operationOf(const Term &T) {
  return T.isCompound() ? operationOf(T.name().str(), T.arity()) : std::nullopt;
}

} // namespace chrconf::prolog
