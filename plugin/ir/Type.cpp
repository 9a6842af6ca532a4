#include "ir/Type.h"

#include <algorithm>

namespace chrconf {

std::string toString(Int Value) {
  std::string Digits;
  Int Rest = Value;
  do {
    const int Digit = static_cast<int>(Rest % 10);
    Digits += static_cast<char>('0' + (Digit < 0 ? -Digit : Digit));
    Rest /= 10;
  } while (Rest != 0);
  if (Value < 0)
    Digits += '-';
  std::reverse(Digits.begin(), Digits.end());
  return Digits;
}

bool Type::fits(Int Value) const { return wrap(Value) == Value; }

Int Type::wrap(Int Value) const {
  if (Bits == 0)
    return Value;
  const Int Modulus = Int{1} << Bits;
  const Int Residue = Value & (Modulus - 1);
  return Signed && Residue >= Modulus / 2 ? Residue - Modulus : Residue;
}

bool Type::includes(const Type &Other) const {
  switch (Kind) {
  case TypeKind::Term:
    return true;
  case TypeKind::Number:
    return Other.is(TypeKind::Number) || Other.is(TypeKind::Integer) || Other.is(TypeKind::Float);
  case TypeKind::Integer:
    if (!Other.is(Kind) || Bits == 0)
      return Other.is(Kind);
    return Other.Bits != 0 &&
           (Signed == Other.Signed ? Other.Bits <= Bits : Signed && Other.Bits < Bits);
  case TypeKind::Float:
    return Other.is(Kind) && Other.Bits <= Bits;
  case TypeKind::Opaque:
    return Other.is(Kind) && Other.Spelling == Spelling;
  case TypeKind::Bool:
  case TypeKind::String:
    return Other.is(Kind);
  }
  return false;
}

bool Type::overlaps(const Type &Other) const {
  return (is(TypeKind::Integer) && Other.is(Kind)) || includes(Other) || Other.includes(*this);
}

} // namespace chrconf
