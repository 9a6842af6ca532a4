#include "theory/Bits.h"

#include "theory/Conditions.h"
#include "theory/Polynomial.h"

#include <span>

namespace chrconf {

bool isBitwise(const Term &T) {
  return T.is(Op::BitAnd) || T.is(Op::BitOr) || T.is(Op::BitXor) || T.is(Op::BitNot);
}

bool isBitOperation(const Term &T) {
  return isBitwise(T) || T.is(Op::ShiftLeft) || T.is(Op::ShiftRight) || T.is(Op::PopCount);
}

std::optional<unsigned> exponentOf(const Term &T) {
  if (!T.isLiteral() || !T.type().is(TypeKind::Integer) || T.intValue() <= 0)
    return std::nullopt;
  unsigned Exponent = 0;
  Int Rest = T.intValue();
  for (; Rest % 2 == 0; Rest /= 2)
    ++Exponent;
  return Rest == 1 ? std::optional(Exponent) : std::nullopt;
}

namespace {

/// A bitwise expression is fixed by its values where each operand has no bit set, or every bit.
/// Those are its truth table, from which Shannon's expansion gives the normal form.
class TruthTable {
public:
  explicit TruthTable(const Type &Domain) : Domain(Domain), Ones(Domain.wrap(-1)) {}

  Term normalize(const Term &Written, Budget &Work) {
    constexpr size_t MaxOperands = 6;
    const Term Whole = withComplements(Written);
    if (Operands.size() > MaxOperands)
      return Written;
    std::sort(Operands.begin(), Operands.end());
    Work.spend(uint64_t{8} * Written.size() + (Operands.size() << Operands.size()));
    std::vector<Int> Values;
    for (size_t Row = 0; Row < size_t{1} << Operands.size(); ++Row)
      Values.push_back(valueAt(Whole, Row));
    const Term Normal = expand(Values, 0);
    if (Normal.is(Op::BitNot) && contains(Operands, Normal.arg(0)))
      return complement(Normal.arg(0)).toTerm();
    // Some functions have a short expression, and a very long expansion.
    return Normal.size() <= 4 * Written.size() ? Normal : Written;
  }

private:
  using Rows = std::span<const Int>;

  bool computesHere(const Term &T) const {
    const auto IsInteger = [](const Term &Arg) { return Arg.type().is(TypeKind::Integer); };
    return T.domain().is(TypeKind::Integer) && T.domain().Signed == Domain.Signed &&
           (Domain.Signed || T.domain().Bits == Domain.Bits) &&
           std::all_of(T.args().begin(), T.args().end(), IsInteger);
  }

  /// `~T` is `-1 - T`.
  Polynomial complement(const Term &T) const {
    Polynomial Result(Term::integer(Ones, Domain), Domain);
    Result.add({T, Domain}, -1);
    return Result;
  }

  /// Of a sum and its complement, the one whose first coefficient is positive is the operand.
  bool isComplement(const Term &T) const {
    if (!T.isOperation() || !isRingOperator(T.op()) || !computesHere(T))
      return false;
    const Polynomial Sum(T, Domain);
    for (const auto &[Monomial, Coefficient] : Sum.monomials())
      if (!Monomial.empty())
        return Domain.Signed ? Coefficient < 0 : Coefficient - 1 > Ones / 2;
    return false;
  }

  /// \p T with its complements spelled as `BitNot`. Collects its operands.
  Term withComplements(const Term &T) {
    if (T.isLiteral())
      return T;
    if (isBitwise(T) && computesHere(T)) {
      Terms Args;
      for (const Term &Arg : T.args())
        Args.push_back(withComplements(Arg));
      return T.withArgs(std::move(Args));
    }
    if (isComplement(T))
      return make(Op::BitNot, {withComplements(complement(T).toTerm())});
    if (!contains(Operands, T))
      Operands.push_back(T);
    return T;
  }

  /// The highest bit of \p Row is for the first operand.
  Int valueAt(const Term &T, size_t Row) const {
    if (T.isLiteral())
      return T.intValue();
    if (const auto Place = std::find(Operands.rbegin(), Operands.rend(), T);
        Place != Operands.rend())
      return ((Row >> static_cast<size_t>(Place - Operands.rbegin())) & 1U) != 0 ? Ones : 0;
    const Int First = valueAt(T.arg(0), Row);
    return computeIn(Domain, T.op(), First, T.arity() == 2 ? valueAt(T.arg(1), Row) : First);
  }

  Term make(Op Code, Terms Args) const { return Term::operation(Code, Domain, std::move(Args)); }

  Term join(Op Code, const Term &A, const Term &B) const {
    const Int Neutral = Code == Op::BitAnd ? Ones : 0;
    if (B.isLiteral() && B.intValue() == Neutral)
      return A;
    if (Code == Op::BitXor && B.isLiteral() && B.intValue() == Ones)
      return make(Op::BitNot, {A});
    return make(Code, {A, B});
  }

  /// The expression over the operands from \p Next on whose truth table is \p Values.
  Term expand(Rows Values, size_t Next) const {
    if (Values.size() == 1)
      return Term::integer(Values[0], Domain);
    const Rows Clear = Values.first(Values.size() / 2);
    const Rows Set = Values.last(Values.size() / 2);
    const auto Always = [&](auto Holds) {
      return std::equal(Clear.begin(), Clear.end(), Set.begin(), Holds);
    };
    const auto Rest = [&](Rows Half) { return expand(Half, Next + 1); };
    const Term &X = Operands[Next];
    const Term NotX = make(Op::BitNot, {X});
    const auto Both = [this](Int A, Int B) { return computeIn(Domain, Op::BitAnd, A, B); };
    if (Always([](Int C, Int S) { return C == S; }))
      return Rest(Set);
    if (Always([this](Int C, Int S) { return C + S == Ones; }))
      return join(Op::BitXor, X, Rest(Clear));
    if (Always([this](Int, Int S) { return S == Ones; }))
      return join(Op::BitOr, X, Rest(Clear));
    if (Always([this](Int C, Int) { return C == Ones; }))
      return join(Op::BitOr, NotX, Rest(Set));
    if (Always([&](Int C, Int S) { return Both(C, S) == C; }))
      return join(Op::BitOr, join(Op::BitAnd, X, Rest(Set)), Rest(Clear));
    if (Always([&](Int C, Int S) { return Both(C, S) == S; }))
      return join(Op::BitOr, join(Op::BitAnd, NotX, Rest(Clear)), Rest(Set));
    return make(Op::BitOr, {join(Op::BitAnd, X, Rest(Set)), join(Op::BitAnd, NotX, Rest(Clear))});
  }

  Type Domain;
  Int Ones;
  Terms Operands;
};

} // namespace

Term normalizeBitwise(const Term &T, Budget &Work) {
  return TruthTable(T.domain()).normalize(T, Work);
}

} // namespace chrconf
