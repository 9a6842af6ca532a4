// A proof of confluence, as data that `verify/` can check without any search.
#pragma once

#include "ir/Derivation.h"

#include <span>
#include <variant>

namespace chrconf {

enum class Criterion : uint8_t {
  Auto,   ///< Only as a setting.
  Local,  ///< Terminating and locally confluent.
  Strong, ///< Also what proves a program that has no peak.
  Decreasing,
  StronglyDecreasing,
  Modular,
  Assumed, ///< Only in a result: `assume_confluent`.
  BoundedAscent,
};

/// One case of a critical peak, and how it closes.
struct Diagram {
  enum class Closure : uint8_t { Joined, Excluded, Open };

  RuleId First = 0;
  RuleId Second = 0;
  /// Which alternative of each rule's `Clause`s: a guard's disjunct, or a branch of an `If`.
  std::pair<uint32_t, uint32_t> Alternatives;
  /// The overlapping heads, as indexes into `heads()` of `First` and of `Second`.
  std::vector<std::pair<uint32_t, uint32_t>> Pairing;
  /// The conditions that select this case of the peak, in the order in which the peak was split on
  /// them or on their `Not`. They are over the variables of `First`'s clause, and those of
  /// `Second`'s, which are numbered after them.
  Terms Case;
  Closure How = Closure::Open; ///< `Excluded` is by an invariant.
  Snapshot Ancestor;
  Derivation Left; ///< The first step of each side is the peak's own.
  Derivation Right;
};

/// One level of a lexicographic termination argument. The rules in `Strict` decrease it, and the
/// rules that no earlier level decreased do not increase it.
struct Measure {
  struct Weight {
    Name Symbol;
    uint32_t Arity = 0;
    int64_t Constant = 0;
    std::vector<int64_t> Arguments; ///< One factor for each argument.
  };
  enum class Kind : uint8_t {
    /// The sum over all atoms of `Constant` plus each factor times its argument's size: the number
    /// of its compounds that have arguments. An argument that may be unbound has a factor only if
    /// none of the remaining rules binds a variable.
    Size,
    /// The multiset of the ranks of the atoms that have a `Weight`. A rank is `Constant` plus each
    /// factor times its integer argument, but at least -1. It is infinite if such an argument is no
    /// integer. With an `Anchor`, there is one rank for each pair of such an atom and an anchor
    /// atom, whose weight is added in. The remaining rules may add an anchor atom only by putting
    /// back one that they removed.
    Integer,
    /// The multiset of one tuple for each atom of the only `Weight`: its integer arguments that
    /// have a factor. Tuples are compared lexicographically, starting at the factor of greatest
    /// magnitude, and a negative factor reverses the order. A tuple is infinite if such an argument
    /// is no integer. The order is well-founded because a derivation meets finitely many integers:
    /// the bodies of the remaining rules use no operation but `Min`, `Max` and `Same`, and no
    /// ground local.
    ///
    /// If those arguments are ground parameters, and those bodies build no term around a variable,
    /// a derivation meets finitely many values of any type. They then need not be integers, and
    /// are compared in the total order of their type.
    Selection,
    /// Only for the steps up to some level of a `Levelling`. The multiset of the distances of the
    /// atoms that have a `Weight`, whose factors are all 0. A distance is how far the atom's height
    /// plus `Constant` lies below a ceiling, but at least 0, and infinite if the atom has no
    /// height. The ceiling is above every atom that a step with a level removes.
    Ascent,
  };

  Kind Form = Kind::Size;
  std::vector<Weight> Weights;
  std::optional<Weight> Anchor;
  std::vector<RuleId> Strict;
};

/// The levels of steps, for a proof by bounded ascent. For each N, the proof shows that the rules
/// are confluent without their steps above level N. Any two derivations lie below some N.
///
/// So no join may climb above its peak: a step of it that has a level is no higher than one of the
/// peak's own two steps, or has a constant level.
struct Levelling {
  /// The height of the atoms of one symbol. No step changes the height of an atom that has one.
  struct Height {
    /// The sum of each factor times its argument's size, as in `Measure::Kind::Size`, or else times
    /// its value. An atom has no height while such a value is no bound integer.
    Measure::Weight Sum;
    bool OfSizes = false;
  };
  /// A step of `Rule` has as its level `Offset` plus the greatest height of the atoms that it
  /// matches. Each head whose symbol has a `Height` must be certain to have one.
  struct RuleLevel {
    RuleId Rule = 0;
    int64_t Offset = 0;
  };

  std::vector<Height> Heights;
  std::vector<RuleLevel> Rules; ///< The steps of other rules have no level.
};

/// Why a set of rules is confluent.
struct Proof {
  /// Every critical peak has a decreasing diagram. Local and strong confluence are special cases.
  struct ByDiagrams {
    /// For each of `Rules`: 0 if it is inductive, and otherwise its rank from 1.
    std::vector<uint32_t> Ranks;
    std::vector<Measure> Termination; ///< Of the inductive rules.
    bool TerminationAssumed = false;
    std::vector<Diagram> Diagrams;
    /// If set, the propagation rules are the coinductive ones, and their steps are labelled by a
    /// value in place of a rank. The weight has one factor, 1 or -1. A step may add at most one
    /// atom of the weight's symbol, and its label is then the factor times that atom's argument. A
    /// step that adds none has the greatest label.
    ///
    /// The labels that one query reaches have a least one, for two reasons. No rule binds or
    /// constrains a variable of the state. And each label in a body is a literal, or no lower than
    /// a value in a head: a label, or any argument of a symbol that no rule adds.
    std::optional<Measure::Weight> ValueLabelling;
    /// If set, the inductive rules need terminate only up to each level.
    std::optional<Levelling> Ascent;
  };
  /// The modularity theorem.
  struct ByModules {
    std::vector<Proof> Modules;    ///< P and Q.
    std::vector<Diagram> Diagrams; ///< The peaks between them: `First` is in P, and `Second` in Q.
  };
  /// The rules fall into confluent groups that share no constraint.
  struct ByGroups {
    std::vector<Proof> Groups;
  };
  /// `assume_confluent`.
  struct ByAssumption {};

  Criterion By = Criterion::Strong; ///< What the user is told.
  std::vector<RuleId> Rules;
  std::variant<ByDiagrams, ByModules, ByGroups, ByAssumption> Argument = ByDiagrams{};

  /// The proofs that this one combines, if any.
  std::span<const Proof> subproofs() const;
  /// Its own diagrams, without those of its subproofs.
  std::span<const Diagram> diagrams() const;
  /// Whether it, or a subproof, rests on `assume_terminating`.
  bool assumesTermination() const;
};

/// Calls \p Visit on \p Root and on each of its subproofs, at any depth.
template <typename Fn>
void forEachSubproof(const Proof &Root, Fn &&Visit) {
  for (const Proof &Inner : Root.subproofs())
    forEachSubproof(Inner, Visit);
  Visit(Root);
}

/// Calls \p Visit on each diagram of \p Root and of its subproofs.
template <typename Fn>
void forEachDiagram(const Proof &Root, Fn &&Visit) {
  forEachSubproof(Root, [&Visit](const Proof &Inner) {
    for (const Diagram &D : Inner.diagrams())
      Visit(D);
  });
}

/// Whether an invariant closes some peak of \p Root or of its subproofs.
bool excludesAPeak(const Proof &Root);

} // namespace chrconf
