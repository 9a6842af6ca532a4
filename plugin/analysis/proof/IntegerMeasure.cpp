// Measures that rank atoms by a bounded integer, such as `N` or `Limit - N`. The candidates come
// from the guards, since it is a guard that gives the bound.
#include "analysis/proof/Termination.h"
#include "theory/Conditions.h"
#include "theory/Polynomial.h"

namespace chrconf {

namespace {

using Weight = Measure::Weight;

bool measures(const Weight &W, const Term &Atom) {
  return W.Symbol == Atom.name() && W.Arity == Atom.arity();
}

const Weight *weightOf(const Measure &M, const Term &Atom) {
  const auto Found = std::find_if(M.Weights.begin(), M.Weights.end(),
                                  [&Atom](const Weight &W) { return measures(W, Atom); });
  return Found == M.Weights.end() ? nullptr : &*Found;
}

Term compare(Op Code, const Term &A, const Term &B) {
  return Term::operation(Code, Type::integer(), {A, B});
}

/// The weight's value for \p Atom; none if an argument that it reads may not be an integer.
std::optional<Polynomial> rankOf(const Weight &W, const Term &Atom) {
  Polynomial Rank(Term::integer(W.Constant), Type::integer());
  for (size_t I = 0; I < W.Arity; ++I) {
    if (W.Arguments[I] == 0)
      continue;
    if (!Atom.arg(I).type().is(TypeKind::Integer) || !Atom.arg(I).isGround())
      return std::nullopt;
    Rank.add({Atom.arg(I), Type::integer()}, W.Arguments[I]);
  }
  return Rank;
}

/// Moves those indeterminates of \p Rank that are arguments of \p Atom, give or take a constant,
/// into a weight for its symbol.
Weight takeArguments(Polynomial &Rank, const Term &Atom) {
  constexpr Int MaxFactor = 1 << 20;
  Weight W{Atom.name(), static_cast<uint32_t>(Atom.arity()), 0, std::vector<int64_t>(Atom.arity())};
  for (size_t I = 0; I < Atom.arity(); ++I) {
    if (!Atom.arg(I).type().is(TypeKind::Integer))
      continue;
    const Polynomial Argument(Atom.arg(I), Type::integer());
    for (const auto &[Monomial, Factor] : Argument.monomials()) {
      const auto Part = Rank.monomials().find(Monomial);
      if (Monomial.empty() || Factor != 1 || Part == Rank.monomials().end() ||
          Part->second > MaxFactor || Part->second < -MaxFactor)
        continue;
      W.Arguments[I] = static_cast<int64_t>(Part->second);
      Rank.add(Argument, -W.Arguments[I]);
      break;
    }
  }
  return W;
}

bool readsArguments(const Weight &W) {
  return std::any_of(W.Arguments.begin(), W.Arguments.end(), [](int64_t F) { return F != 0; });
}

class IntegerProblem {
public:
  IntegerProblem(Context &Ctx, const RuleIds &Members)
      : Ctx(Ctx), Members(Members), Live(liveClauses(Ctx, Members)) {}

  std::optional<Measure> solve() {
    for (const PreparedClause *C : Live)
      for (const Polynomial &Bound : bounds(*C))
        for (size_t Head = C->KeptCount; Head < C->Heads.size(); ++Head)
          if (std::optional<Measure> Candidate = candidate(*C, Head, Bound))
            if (check(*Candidate) || (extendToOtherSymbols(*Candidate) && check(*Candidate)))
              return Candidate;
    return std::nullopt;
  }

private:
  /// Expressions that the guard of \p C may keep from being negative.
  static std::vector<Polynomial> bounds(const PreparedClause &C) {
    std::vector<Polynomial> Found;
    for (const Term &Test : C.Guard) {
      forEachSubterm(Test, [&Found](const Term &T) {
        if (!T.isOperation() || !isOrdering(T.op()) || !T.domain().is(TypeKind::Integer))
          return;
        const size_t Greater = isLess(T.op()) ? 1 : 0;
        Found.emplace_back(T.arg(Greater), Type::integer())
            .add({T.arg(1 - Greater), Type::integer()}, -1);
      });
    }
    // Two comparisons may form a chain, as in `A < B, B < C`, so their sums are candidates too.
    constexpr size_t MaxChained = 6;
    const size_t Count = std::min(Found.size(), MaxChained);
    for (size_t I = 0; I < Count; ++I) {
      for (size_t J = 0; J < I; ++J) {
        Polynomial Sum = Found[I];
        Sum.add(Found[J], 1);
        Found.push_back(std::move(Sum));
      }
    }
    for (const Term &V : variablesOf(C.Guard))
      if (V.type().is(TypeKind::Integer))
        Found.emplace_back(V, Type::integer());
    return Found;
  }

  /// The measure that ranks the head \p Head by the bound \p Rest. What that head's arguments do
  /// not supply must come from one other head, the anchor.
  static std::optional<Measure> candidate(const PreparedClause &C, size_t Head, Polynomial Rest) {
    Measure M{Measure::Kind::Integer, {takeArguments(Rest, C.Heads[Head])}};
    for (size_t Other = 0; Other < C.Heads.size() && !Rest.isConstant(); ++Other) {
      if (Symbol(C.Heads[Other]) == C.Heads[Head])
        continue;
      if (Weight Anchor = takeArguments(Rest, C.Heads[Other]); readsArguments(Anchor)) {
        M.Anchor = std::move(Anchor);
        break;
      }
    }
    if (!Rest.isConstant() || !readsArguments(M.Weights[0]) ||
        !Type::integer(64).fits(Rest.constant()))
      return std::nullopt;
    M.Weights[0].Constant = static_cast<int64_t>(Rest.constant());
    return M;
  }

  /// Extends \p M to the other symbols of a cycle of rules, so that passing a value on does not
  /// change its rank. Returns whether it added any.
  bool extendToOtherSymbols(Measure &M) const {
    const size_t Before = M.Weights.size();
    for (size_t Next = 0; Next < M.Weights.size(); ++Next) {
      for (const PreparedClause *C : Live) {
        Ctx.Work.spend(4);
        const Terms Removed(C->Heads.begin() + static_cast<ptrdiff_t>(C->KeptCount),
                            C->Heads.end());
        for (const auto &[From, To] : {std::pair(&Removed, &C->Added), {&C->Added, &Removed}})
          for (const Term &Known : *From)
            for (const Term &Atom : *To)
              if (measures(M.Weights[Next], Known) && weightOf(M, Atom) == nullptr)
                passOn(M, Next, Known, Atom);
      }
    }
    return M.Weights.size() > Before;
  }

  static void passOn(Measure &M, size_t From, const Term &Known, const Term &Atom) {
    std::optional<Polynomial> Rank = rankOf(M.Weights[From], Known);
    if (!Rank || (M.Anchor && measures(*M.Anchor, Atom)))
      return;
    Weight W = takeArguments(*Rank, Atom);
    if (!Rank->isConstant() || !readsArguments(W) || !Type::integer(64).fits(Rank->constant()))
      return;
    W.Constant = static_cast<int64_t>(Rank->constant());
    M.Weights.push_back(std::move(W));
  }

  enum class RankChange : uint8_t { MayRise, DoesNotRise, Falls };

  bool entails(const PreparedClause &C, const Term &Condition) const {
    return Ctx.Logic.entails(C.Guard, Ctx.Logic.simplifier().instantiate(Condition));
  }

  /// Whether \p New, raised by \p Offset, is below \p Old, which is not yet at the bound.
  bool isBelow(const PreparedClause &C, const Polynomial &New, Polynomial Old,
               const Polynomial &Offset) const {
    if (!entails(C, compare(Op::Lt, New.toTerm(), Old.toTerm())))
      return false;
    Old.add(Offset, 1);
    return entails(C, compare(Op::Ge, Old.toTerm(), Term::integer(0)));
  }

  /// How \p C changes \p M in the multiset ordering. Each added atom must replace a removed one
  /// that is no smaller, or be smaller than a removed one that is not replaced.
  RankChange change(const PreparedClause &C, const Measure &M) const {
    std::optional<Polynomial> Offset = Polynomial(Term::integer(0), Type::integer());
    if (M.Anchor) {
      // Ranks are relative to an anchor atom. They must not rise for any anchor, so the rule may
      // add one only by putting back the one that it removed. They must fall for the anchor in the
      // head.
      if (std::any_of(C.Added.begin(), C.Added.end(), [&](const Term &Atom) {
            return measures(*M.Anchor, Atom) &&
                   (countOf(Atom, C.Added) > 1 ||
                    std::find(C.Heads.begin() + static_cast<ptrdiff_t>(C.KeptCount), C.Heads.end(),
                              Atom) == C.Heads.end());
          }))
        return RankChange::MayRise;
      Offset.reset();
      for (const Term &Head : C.Heads)
        if (!Offset && measures(*M.Anchor, Head))
          Offset = rankOf(*M.Anchor, Head);
    }
    Terms Old;
    std::copy_if(C.Heads.begin() + static_cast<ptrdiff_t>(C.KeptCount), C.Heads.end(),
                 std::back_inserter(Old), [&M](const Term &T) { return weightOf(M, T); });
    std::vector<bool> Replaced(Old.size());
    std::vector<bool> Dominates(Old.size());
    for (const Term &Atom : C.Added) {
      const Weight *W = weightOf(M, Atom);
      bool Placed = W == nullptr;
      for (size_t I = 0; I < Old.size() && !Placed; ++I) {
        const std::optional<Polynomial> New = rankOf(*W, Atom);
        const std::optional<Polynomial> Before = rankOf(*weightOf(M, Old[I]), Old[I]);
        if (Replaced[I] || (M.Anchor && Dominates[I]))
          continue;
        if (New && Before && Offset && isBelow(C, *New, *Before, *Offset))
          Placed = Dominates[I] = true;
        else if (!Dominates[I] && isAtMost(C, M, Atom, Old[I]))
          Placed = Replaced[I] = true;
      }
      if (!Placed)
        return RankChange::MayRise;
    }
    // With an anchor, the measure falls if an atom was replaced by a smaller one. Without one, it
    // falls if some removed atom was not replaced by one of possibly equal rank.
    const std::vector<bool> &Witnesses = M.Anchor ? Dominates : Replaced;
    return std::count(Witnesses.begin(), Witnesses.end(), M.Anchor.has_value()) > 0
               ? RankChange::Falls
               : RankChange::DoesNotRise;
  }

  bool isAtMost(const PreparedClause &C, const Measure &M, const Term &New, const Term &Old) const {
    // An argument that is not an integer ranks above all integers, whatever is added to it. So
    // where both atoms read the same untyped variables, those can be treated as integers.
    const auto Read = [&M](const Term &Atom, Terms &Untyped) {
      const Weight &W = *weightOf(M, Atom);
      Terms Args = Atom.args();
      for (size_t I = 0; I < Args.size(); ++I) {
        if (W.Arguments[I] == 0 || !Args[I].isVariable() || Args[I].type().isScalar())
          continue;
        Untyped.push_back(Args[I]);
        Args[I] = Term::variable(Args[I].id(), {}, Type::integer(), true);
      }
      std::sort(Untyped.begin(), Untyped.end());
      return rankOf(W, Atom.withArgs(std::move(Args)));
    };
    Terms NewUntyped;
    Terms OldUntyped;
    const std::optional<Polynomial> After = Read(New, NewUntyped);
    const std::optional<Polynomial> Before = Read(Old, OldUntyped);
    return New == Old || (After && Before && NewUntyped == OldUntyped &&
                          entails(C, compare(Op::Le, After->toTerm(), Before->toTerm())));
  }

  /// Whether no rule raises \p M and some rule lowers it. Fills in `M.Strict`.
  bool check(Measure &M) const {
    RuleIds Weak;
    for (const PreparedClause *C : Live) {
      Ctx.Work.spend(20);
      const RankChange Effect = change(*C, M);
      if (Effect == RankChange::MayRise)
        return false;
      if (Effect == RankChange::DoesNotRise)
        Weak.push_back(C->Rule);
    }
    std::set_difference(Members.begin(), Members.end(), Weak.begin(), Weak.end(),
                        std::back_inserter(M.Strict));
    return !M.Strict.empty();
  }

  Context &Ctx;
  const RuleIds &Members;
  std::vector<const PreparedClause *> Live;
};

} // namespace

std::optional<Measure> findIntegerMeasure(Context &Ctx, const RuleIds &Members) {
  return IntegerProblem(Ctx, Members).solve();
}

} // namespace chrconf
