#include "theory/TermOrder.h"

#include "theory/Conditions.h"

#include <bitset>
#include <optional>

namespace chrconf {

static Term termOrder(const Term &A, const Term &B) {
  return Term::operation(Op::Test, {Term::compound("@<", {A, B})});
}

bool isTermOrder(const Term &Condition) {
  const Term &Test = Condition.is(Op::Not) ? Condition.arg(0) : Condition;
  if (!Test.is(Op::Test) || !Test.isGround())
    return false;
  const Term &Goal = Test.arg(0);
  // In the test of a clause, `$VAR` stands for an unbound local.
  const auto IsLocal = [](const Term &T) { return T.isCompound() && T.name() == "$VAR"; };
  return Goal.isCompound() && Goal.arity() == 2 && Goal.name() == "@<" &&
         !anySubterm(Goal, IsLocal);
}

/// Whether the order of the name of \p T among others is that of its bytes.
static bool hasPlainName(const Term &T) {
  const std::string &Text = T.name().str();
  return Text != "[]" && std::all_of(Text.begin(), Text.end(),
                                     [](char C) { return static_cast<unsigned char>(C) < 0x80; });
}

/// Whether \p A is before \p B, if their shapes show that one is before the other.
static std::optional<bool> isBeforeByShape(const Term &A, const Term &B) {
  const auto IsNumber = [](const Term &T) { return Type::number().includes(T.type()); };
  if (A == B)
    return std::nullopt;
  if (A.isLiteral() && B.isLiteral() && isBoundInteger(A) && isBoundInteger(B))
    return A.intValue() < B.intValue();
  if (!A.isCompound() || !B.isCompound()) {
    const bool Differ = (IsNumber(A) && B.isCompound()) || (A.isCompound() && IsNumber(B));
    return Differ ? std::optional(B.isCompound()) : std::nullopt;
  }
  if (A.arity() != B.arity())
    return A.arity() < B.arity();
  if (A.name() != B.name())
    return hasPlainName(A) && hasPlainName(B) ? std::optional(A.name().str() < B.name().str())
                                              : std::nullopt;
  const auto [Left, Right] = std::mismatch(A.args().begin(), A.args().end(), B.args().begin());
  return isBeforeByShape(*Left, *Right);
}

static Term normalOrder(const Term &A, const Term &B) {
  if (const std::optional<bool> Known = isBeforeByShape(A, B); Known || A == B)
    return Term::boolean(Known.value_or(false));
  if (isBoundInteger(A) && isBoundInteger(B))
    return Term::operation(Op::Lt, Type::integer(), {A, B});
  if (A.isCompound() && B.isCompound() && A.name() == B.name()) {
    const auto [Left, Right] = std::mismatch(A.args().begin(), A.args().end(), B.args().begin());
    if (std::equal(Left + 1, A.args().end(), Right + 1))
      return normalOrder(*Left, *Right);
  }
  return termOrder(A, B);
}

Term normalizeTermOrder(const Term &Test) {
  return normalOrder(Test.arg(0).arg(0), Test.arg(0).arg(1));
}

namespace {

/// Terms, with an edge from each to those that are known to be no smaller.
class OrderGraph {
public:
  void add(const Term &Lesser, const Term &Greater, bool IsStrict) {
    if (Nodes.size() + 2 > MaxNodes)
      return;
    const size_t From = node(Lesser);
    link(From, node(Greater), IsStrict);
  }

  /// Adds \p Condition if it compares two integers that are nodes.
  void addIntegers(const Term &Condition) {
    const Terms &Sides = Condition.args();
    const auto IsNode = [this](const Term &T) { return isBoundInteger(T) && contains(Nodes, T); };
    if (!Condition.isOperation() || !isOrdering(Condition.op()) ||
        !Condition.domain().is(TypeKind::Integer) || !IsNode(Sides[0]) || !IsNode(Sides[1]))
      return;
    const size_t Lesser = isLess(Condition.op()) ? 0 : 1;
    add(Sides[Lesser], Sides[1 - Lesser], Condition.is(Op::Lt) || Condition.is(Op::Gt));
  }

  Terms consequences(Budget &Work) {
    const size_t Count = Nodes.size();
    Work.spend(Count * Count);
    for (size_t A = 0; A < Count; ++A)
      for (size_t B = 0; B < A; ++B)
        if (const std::optional<bool> Before = isBeforeByShape(Nodes[A], Nodes[B]))
          link(*Before ? A : B, *Before ? B : A, true);
    for (size_t Via = 0; Via < Count; ++Via)
      for (std::bitset<MaxNodes> &Row : Reaches)
        if (Row[Via])
          Row |= Reaches[Via];
    for (const auto &[Lesser, Greater] : Strict)
      if (Reaches[Greater][Lesser])
        return {Term::boolean(false)};
    Terms Equations;
    for (size_t A = 0; A < Count; ++A)
      for (size_t B = 0; B < A; ++B)
        if (Reaches[A][B] && Reaches[B][A])
          Equations.push_back(same(Nodes[A], Nodes[B]));
    return Equations;
  }

  bool empty() const { return Nodes.empty(); }

private:
  static constexpr size_t MaxNodes = 64;

  size_t node(const Term &T) {
    const auto Place =
        static_cast<size_t>(std::find(Nodes.begin(), Nodes.end(), T) - Nodes.begin());
    if (Place == Nodes.size()) {
      Nodes.push_back(T);
      Reaches.emplace_back();
    }
    return Place;
  }

  void link(size_t Lesser, size_t Greater, bool IsStrict) {
    Reaches[Lesser].set(Greater);
    if (IsStrict)
      Strict.emplace_back(Lesser, Greater);
  }

  Terms Nodes;
  std::vector<std::bitset<MaxNodes>> Reaches;
  std::vector<std::pair<size_t, size_t>> Strict;
};

} // namespace

Terms consequencesOfTermOrder(const Terms &Constraints, Budget &Work) {
  OrderGraph Graph;
  for (const Term &Condition : Constraints) {
    if (!isTermOrder(Condition))
      continue;
    const bool IsStrict = !Condition.is(Op::Not);
    const Terms &Sides = (IsStrict ? Condition : Condition.arg(0)).arg(0).args();
    Graph.add(Sides[IsStrict ? 0 : 1], Sides[IsStrict ? 1 : 0], IsStrict);
  }
  if (Graph.empty())
    return {};
  for (const Term &Condition : Constraints)
    Graph.addIntegers(Condition);
  return Graph.consequences(Work);
}

Term comesBefore(const Term &A, const Term &B) {
  const Type Ty = A.type();
  if (isBoundInteger(A) && isBoundInteger(B))
    return Term::operation(Op::Lt, Type::integer(), {A, B});
  if (Ty.is(TypeKind::Opaque) && Ty.includes(B.type()))
    return Term::operation(Op::Lt, Type::ordered(Ty.Spelling), {A, B});
  if (Ty.is(TypeKind::String) && Ty.includes(B.type()))
    return Term::operation(Op::Lt, Ty, {A, B});
  return termOrder(A, B);
}

} // namespace chrconf
