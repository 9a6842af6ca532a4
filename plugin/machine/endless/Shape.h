// What is known of a term in round n of a loop, for every n from 0.
#pragma once

#include "ir/Term.h"
#include "machine/endless/Trend.h"

#include <functional>

namespace chrconf::machine {

/// The answer to a question about all the terms that some shapes stand for. The answer for a
/// conjunction is the least of those for its parts.
enum class Answer : uint8_t {
  No,
  NotYet, ///< It does not hold, but might after a binding.
  Maybe,
  Yes,
};

/// One node stands for one term, so two uses of it are equal even if little else is known.
class Shape {
public:
  enum class Kind : uint8_t {
    Constant, ///< A literal other than an integer.
    Integer,
    Compound,
    Variable, ///< An unbound variable that is known by its id.
    Stranger, ///< An unbound variable that is none of those.
    Unknown,  ///< Any term of a certain size.
  };

  /// The null shape, on which only `operator bool` may be called.
  Shape() = default;
  /// \p T holds no bound variable and no operation.
  static Shape of(const Term &T);
  /// A guess at the term that is \p First in round 0 and \p Second in round 1. It includes \p
  /// First.
  static Shape through(const Term &First, const Term &Second);
  /// The next three count as made by a rule, and so as likely to change from round to round.
  static Shape integer(const Trend &Value);
  static Shape compound(Name Functor, std::vector<Shape> Args);
  static Shape unknown(bool IsGround, const Trend &Size = Trend({1, Interval::Infinite}));
  static Shape stranger();

  explicit operator bool() const { return N != nullptr; }
  bool is(Kind Form) const { return N->Form == Form; }
  bool isUnbound() const { return is(Kind::Variable) || is(Kind::Stranger); }
  /// The literal or the variable.
  const Term &leaf() const { return N->Leaf; }
  const Trend &value() const { return N->Number; }
  Name functor() const { return N->Functor; }
  const std::vector<Shape> &args() const { return N->Args; }
  bool hasFunctorOf(const Term &T) const {
    return is(Kind::Compound) && functor() == T.name() && args().size() == T.arity();
  }

  bool isGround() const { return N->IsGround; }
  /// Whether it stands for just one term.
  bool isExact() const { return N->IsExact; }
  /// Whether an unknown part may hold variables.
  bool hidesVariables() const { return N->HidesVariables; }
  bool holds(VarId Id) const;
  /// The number of its own nodes, as a tree.
  uint32_t nodes() const { return N->Nodes; }
  bool isSameNode(const Shape &Other) const { return N == Other.N; }

  /// One of its terms, with the least or the greatest integers, and a made-up term for an unknown.
  Term sample(bool Greatest = false) const;

  /// Replaces each `Variable` by what \p Replace gives for it.
  Shape mapped(const std::function<Shape(const Shape &)> &Replace) const;
  /// The same shape, for another of its terms.
  Shape another() const;
  /// The same terms, as round n + 1 sees them.
  Shape seenFromNextRound() const;

  /// Whether the two terms are identical.
  friend Answer identical(const Shape &A, const Shape &B);
  /// Whether, in each round, it has all the terms of \p Other.
  bool includes(const Shape &Other) const;
  /// A shape that includes both. Repeated widening soon changes nothing.
  Shape widenedBy(const Shape &Other) const;
  /// How many places differ that look like keys. It only guides the choice of what to widen.
  unsigned distanceTo(const Shape &Other) const;

private:
  struct Node {
    Kind Form = Kind::Constant;
    bool IsGround = true;
    bool IsExact = true;
    bool HidesVariables = false;
    bool IsMade = false;
    uint32_t Nodes = 1;
    Term Leaf;
    Name Functor;
    std::vector<Shape> Args;
    Trend Number = Trend({1, 1}); ///< An integer's value, and otherwise the term's size.
  };

  explicit Shape(Node &&Fields) : N(std::make_shared<const Node>(std::move(Fields))) {}
  static Shape compound(Name Functor, std::vector<Shape> Args, bool IsMade);
  template <typename Fn>
  Shape withArgs(const Fn &Change) const;
  bool hasFunctorOf(const Shape &Other) const;
  /// The number of nodes of the term, as a tree.
  Trend size() const { return is(Kind::Integer) ? Trend({1, 1}) : N->Number; }

  std::shared_ptr<const Node> N;
};

using Shapes = std::vector<Shape>;

} // namespace chrconf::machine
