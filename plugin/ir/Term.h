// One immutable tree type for data, atoms, expressions, guards and goals.
#pragma once

#include "ir/Op.h"
#include "ir/Type.h"

#include <memory>
#include <vector>

namespace chrconf {

using VarId = uint32_t;

class Term {
public:
  enum class Kind : uint8_t { Variable, Literal, Compound, Operation };

  /// The null term, on which only `operator bool` and `operator==` may be called.
  Term() = default;

  /// \p Ground says that the variable stands for a value that holds no unbound variable.
  /// A variable is identified by \p Id alone.
  static Term variable(VarId Id, Name Spelling, Type Ty = {}, bool Ground = false);
  /// \p Spelling, such as an enumerator's name, is for printing only.
  static Term integer(Int Value, Type Ty = Type::integer(), Name Spelling = {});
  static Term boolean(bool Value);
  static Term floating(double Value, Type Ty = Type::floating());
  static Term string(Name Text);
  /// A value of a user's type. Different spellings *must* be different values: a front end that
  /// cannot promise it uses a `call` without arguments.
  static Term opaque(Type Ty, Name Spelling);
  /// A constructor or a CHR atom. Prolog lists are `'[|]'/2` and `'[]'/0`.
  static Term compound(Name Functor, std::vector<Term> Args = {});
  static Term operation(Op Code, Type Domain, std::vector<Term> Args, Name Callee = {});
  /// An operation that needs no domain: any for which `evaluatesOperands` is false.
  static Term operation(Op Code, std::vector<Term> Args) {
    return operation(Code, Type::term(), std::move(Args));
  }
  static Term call(Name Callee, Type Result, std::vector<Term> Args) {
    return operation(Op::Call, Result, std::move(Args), Callee);
  }

  explicit operator bool() const { return N != nullptr; }
  Kind kind() const;
  bool isVariable() const { return kind() == Kind::Variable; }
  bool isLiteral() const { return kind() == Kind::Literal; }
  bool isCompound() const { return kind() == Kind::Compound; }
  bool isOperation() const { return kind() == Kind::Operation; }
  bool is(Op Code) const { return isOperation() && op() == Code; }
  bool is(OpClass Class) const { return isOperation() && classOf(op()) == Class; }
  bool has(OpTrait Trait) const { return isOperation() && hasTrait(op(), Trait); }
  bool isTrue() const;
  bool isFalse() const;

  /// The type of the term's value: `Bool` for a condition.
  Type type() const;
  /// An operation's domain; for other terms, their type.
  const Type &domain() const;
  Op op() const;
  VarId id() const;
  /// The functor, callee, string, or spelling.
  Name name() const;
  /// The value of an integer or Boolean literal.
  Int intValue() const;
  double floatValue() const;
  const std::vector<Term> &args() const;
  const Term &arg(size_t I) const { return args()[I]; }
  size_t arity() const { return args().size(); }

  bool hasVariables() const;
  bool hasOperations() const;
  /// Whether all its variables are ground ones.
  bool isGround() const;
  /// The number of nodes when written out as a tree. It saturates.
  uint32_t size() const;
  uint64_t hash() const;

  /// The same compound or operation over other operands.
  Term withArgs(std::vector<Term> Args) const;
  bool isSameNode(const Term &Other) const { return N == Other.N; }

  /// Structural. Integers compare by value, every NaN is one value, and so are 0.0 and -0.0.
  friend bool operator==(const Term &A, const Term &B) {
    return A.N == B.N || (A.N && B.N && A.hash() == B.hash() && compare(A, B) == 0);
  }
  friend bool operator<(const Term &A, const Term &B) { return compare(A, B) < 0; }

private:
  struct Node;
  explicit Term(Node &&Fields);
  static int compare(const Term &A, const Term &B);

  std::shared_ptr<const Node> N;
};

using Terms = std::vector<Term>;

struct Term::Node {
  Kind Form = Kind::Literal;
  Op Code = Op::Add;
  bool HasVariables = false;
  bool HasOperations = false;
  bool Ground = true;
  uint32_t Size = 1;
  uint64_t Hash = 0;
  Int Value = 0; ///< An integer, a variable's id, or the bits of a double.
  Type Domain;
  Name Text;
  Terms Args;
};

inline Term::Kind Term::kind() const { return N->Form; }
inline const Type &Term::domain() const { return N->Domain; }
inline Op Term::op() const { return N->Code; }
inline VarId Term::id() const { return static_cast<VarId>(N->Value); }
inline Name Term::name() const { return N->Text; }
inline Int Term::intValue() const { return N->Value; }
inline const Terms &Term::args() const { return N->Args; }
inline bool Term::hasVariables() const { return N->HasVariables; }
inline bool Term::hasOperations() const { return N->HasOperations; }
inline bool Term::isGround() const { return N->Ground; }
inline uint32_t Term::size() const { return N->Size; }
inline uint64_t Term::hash() const { return N->Hash; }
inline Type Term::type() const {
  return isOperation() && !has(OpTrait::YieldsValue) ? Type::boolean() : domain();
}
inline bool Term::isTrue() const {
  return isLiteral() && domain().is(TypeKind::Bool) && intValue() != 0;
}
inline bool Term::isFalse() const {
  return isLiteral() && domain().is(TypeKind::Bool) && intValue() == 0;
}

/// Calls \p Visit on each subterm, parents first.
template <typename Fn>
void forEachSubterm(const Term &T, Fn &&Visit) {
  Visit(T);
  for (const Term &Arg : T.args())
    forEachSubterm(Arg, Visit);
}

/// Whether \p Holds for some subterm.
template <typename Fn>
bool anySubterm(const Term &T, Fn &&Holds) {
  if (Holds(T))
    return true;
  for (const Term &Arg : T.args())
    if (anySubterm(Arg, Holds))
      return true;
  return false;
}

/// Replaces each variable `V` by `Replace(V)`, and shares the subterms that do not change.
template <typename Fn>
Term mapVariables(const Term &T, Fn &&Replace) {
  if (!T.hasVariables())
    return T;
  if (T.isVariable())
    return Replace(T);
  Terms Args;
  for (size_t I = 0; I < T.arity(); ++I) {
    Term Arg = mapVariables(T.arg(I), Replace);
    if (Args.empty() && Arg.isSameNode(T.arg(I)))
      continue;
    if (Args.empty())
      Args = T.args();
    Args[I] = std::move(Arg);
  }
  return Args.empty() ? T : T.withArgs(std::move(Args));
}

bool occurs(VarId Id, const Term &T);
/// Appends the variables of \p T that \p Out lacks, in order of occurrence.
void collectVariables(const Term &T, Terms &Out);
Terms variablesOf(const Terms &Roots);

} // namespace chrconf

template <>
struct std::hash<chrconf::Term> {
  size_t operator()(const chrconf::Term &T) const { return T.hash(); }
};
