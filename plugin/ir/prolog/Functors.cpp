#include "ir/prolog/Functors.h"

namespace chrconf::prolog {
namespace {

struct Spelled {
  Op Code;
  std::string_view Symbol;
  size_t Arity;
};

constexpr Spelled Spellings[] = {{Op::Add, "+", 2},
                                 {Op::Sub, "-", 2},
                                 {Op::Mul, "*", 2},
                                 {Op::Neg, "-", 1},
                                 {Op::Div, "/", 2},
                                 {Op::Div, "//", 2},
                                 {Op::Rem, "rem", 2},
                                 {Op::FloorDiv, "div", 2},
                                 {Op::Mod, "mod", 2},
                                 {Op::Min, "min", 2},
                                 {Op::Max, "max", 2},
                                 {Op::Abs, "abs", 1},
                                 {Op::Cast, "+", 1},
                                 {Op::Eq, "=:=", 2},
                                 {Op::Ne, "=\\=", 2},
                                 {Op::Lt, "<", 2},
                                 {Op::Le, "=<", 2},
                                 {Op::Gt, ">", 2},
                                 {Op::Ge, ">=", 2},
                                 {Op::Same, "==", 2},
                                 {Op::Apart, "\\=", 2},
                                 {Op::And, ",", 2},
                                 {Op::Or, ";", 2},
                                 {Op::Not, "\\+", 1},
                                 {Op::IsNonvar, "nonvar", 1},
                                 {Op::IsGround, "ground", 1},
                                 {Op::IsInteger, "integer", 1},
                                 {Op::IsNumber, "number", 1},
                                 {Op::IsAtom, "atom", 1}};

} // namespace

std::string_view spellingOf(Op Code) {
  for (const Spelled &Entry : Spellings)
    if (Entry.Code == Code)
      return Entry.Symbol;
  return {};
}

std::optional<Op> operationOf(const Term &T) {
  if (T.isCompound())
    for (const Spelled &Entry : Spellings)
      if (Entry.Arity == T.arity() && Entry.Symbol == T.name().str())
        return Entry.Code;
  return std::nullopt;
}

} // namespace chrconf::prolog
