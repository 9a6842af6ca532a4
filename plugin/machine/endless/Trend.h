// What is known of an integer in round n of a loop, for every n from 0: bounds on the integer, and
// bounds on its distance from a line. A counter lies on its line. The counts of earlier rounds lie
// below that line, which tells them from the present one.
//
// The integers are the mathematical ones.
#pragma once

#include "ir/Op.h"
#include "ir/Type.h"

#include <optional>

namespace chrconf::machine {

struct Interval {
  /// A bound of this size stands for none.
  static constexpr Int Infinite = Int{1} << 100U;

  Int Low = -Infinite;
  Int High = Infinite;

  /// The values of an integer type.
  static Interval of(const Type &Ty);
  bool contains(Int Value) const { return Low <= Value && Value <= High; }
  bool includes(const Interval &Other) const { return Low <= Other.Low && Other.High <= High; }
};

class Trend {
public:
  /// Any integer.
  Trend() = default;
  explicit Trend(Interval Range) : Range(Range), Offset(Range) {}
  /// `Start + Slope * n`.
  static Trend line(Int Start, Int Slope = 0);

  const Interval &range() const { return Range; }
  std::optional<Int> constant() const {
    return Range.Low == Range.High ? std::optional(Range.Low) : std::nullopt;
  }
  bool mayBeZero() const;
  /// Whether it compares with 0 by \p Code, if that is the same for all its values.
  std::optional<bool> comparesWithZero(Op Code) const;

  friend Trend operator+(const Trend &A, const Trend &B);
  friend Trend operator-(const Trend &A, const Trend &B) { return A + B.times(-1); }
  /// The arithmetic operator \p Code, wherever it is defined. A unary one ignores \p B.
  static Trend compute(Op Code, const Trend &A, const Trend &B);
  /// The values that compare with some value of \p Other by \p Code.
  Trend suchThat(Op Code, const Trend &Other) const;

  /// The same values, as round n + 1 sees them.
  Trend seenFromNextRound() const;
  /// Whether, in each round, it has all the values of \p Other.
  bool includes(const Trend &Other) const;
  /// A trend that includes both. Repeated widening soon changes nothing.
  Trend widenedBy(const Trend &Other) const;

private:
  Trend(Interval Range, Int Slope, Interval Offset);
  /// Bounds on the value minus `OtherSlope * n`.
  Interval offsetFrom(Int OtherSlope) const;
  bool isLine() const { return Offset.Low == Offset.High; }
  Trend times(Int Factor) const;
  static Trend ofBits(Op Code, const Trend &A, const Trend &B);
  static Trend divide(Op Code, const Trend &A, const Trend &B);

  Interval Range;
  Int Slope = 0;
  Interval Offset; ///< Of the value minus `Slope * n`.
};

} // namespace chrconf::machine
