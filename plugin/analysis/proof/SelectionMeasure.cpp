// Measures for rules that only pass values on, as sorting and bounds propagation do. A derivation
// then meets finitely many, so a value may rise or fall without any bound in a guard.
#include "analysis/proof/Termination.h"
#include "theory/Conditions.h"
#include "theory/TermOrder.h"

namespace chrconf {

namespace {

/// One argument in the lexicographic order on atoms.
struct SortKey {
  size_t Argument;
  bool Rises; ///< A greater value ranks lower.
};

bool computesNothing(const PreparedClause &C) {
  const auto Selects = [](const Term &Root) {
    return !anySubterm(Root, [](const Term &T) {
      return T.isOperation() && !T.is(Op::Min) && !T.is(Op::Max) && !T.is(Op::Same);
    });
  };
  return std::all_of(C.Added.begin(), C.Added.end(), Selects) &&
         std::all_of(C.Goals.begin(), C.Goals.end(), Selects) &&
         std::none_of(C.Locals.begin(), C.Locals.end(), std::mem_fn(&Term::isGround));
}

/// Whether the body of \p C builds no term around a variable.
bool buildsNothing(const PreparedClause &C) {
  const auto Builds = [](const Term &T) { return T.isCompound() && T.hasVariables(); };
  for (const Terms *Part : {&C.Added, &C.Goals})
    for (const Term &Goal : *Part)
      for (const Term &Arg : Goal.args())
        if (anySubterm(Arg, Builds))
          return false;
  return true;
}

class SelectionProblem {
public:
  SelectionProblem(Context &Ctx, const RuleIds &Members)
      : Ctx(Ctx), Members(Members), Live(liveClauses(Ctx, Members)) {}

  std::optional<Measure> solve() {
    if (!std::all_of(Live.begin(), Live.end(),
                     [](const PreparedClause *C) { return computesNothing(*C); }))
      return std::nullopt;
    if (std::optional<Measure> Found = search())
      return Found;
    AnyValues = std::all_of(Live.begin(), Live.end(),
                            [](const PreparedClause *C) { return buildsNothing(*C); }) &&
                std::any_of(Live.begin(), Live.end(), ordersOtherValues);
    return AnyValues ? search() : std::nullopt;
  }

private:
  static bool ordersOtherValues(const PreparedClause *C) {
    return anySubterm(Term::compound({}, C->Guard), [](const Term &T) {
      return isTermOrder(T) || (T.isOperation() && isOrdering(T.op()) &&
                                (T.domain().isOrderedOpaque() || T.domain().is(TypeKind::String)));
    });
  }

  bool isKey(const Term &Atom, size_t Place) const {
    return AnyValues ? Ctx.Source.findConstraint(Atom)->Parameters[Place].Ground &&
                           Atom.arg(Place).isGround()
                     : isBoundInteger(Atom.arg(Place));
  }

  std::optional<Measure> search() {
    for (const PreparedClause *C : Live) {
      for (size_t Head = C->KeptCount; Head < C->Heads.size() && !C->Guard.empty(); ++Head) {
        const Term &Atom = C->Heads[Head];
        for (const std::vector<SortKey> &Keys : candidates(Atom))
          if (std::optional<Measure> Found = check(Atom, Keys))
            return Found;
      }
    }
    return std::nullopt;
  }

  std::vector<std::vector<SortKey>> candidates(const Term &Atom) const {
    std::vector<std::vector<SortKey>> All;
    for (size_t I = 0; I < Atom.arity(); ++I)
      if (isKey(Atom, I))
        All.insert(All.end(), {{SortKey{I, false}}, {SortKey{I, true}}});
    const size_t Singles = All.size();
    for (size_t First = 0; First < Singles; ++First)
      for (size_t Second = 0; Second < Singles; ++Second)
        if (All[First][0].Argument != All[Second][0].Argument)
          All.push_back({All[First][0], All[Second][0]});
    return All;
  }

  bool isBelow(const PreparedClause &C, const Term &New, const Term &Old,
               const std::vector<SortKey> &Keys) {
    Term Below = Term::boolean(false);
    for (size_t I = Keys.size(); I-- > 0;) {
      const SortKey &K = Keys[I];
      const Term &Low = (K.Rises ? Old : New).arg(K.Argument);
      const Term &High = (K.Rises ? New : Old).arg(K.Argument);
      if (!isKey(New, K.Argument) || !isKey(Old, K.Argument))
        return false;
      Below = anyOf({comesBefore(Low, High), allOf({same(Low, High), Below})});
    }
    return Ctx.Logic.entails(C.Guard, Ctx.Logic.simplifier().instantiate(Below));
  }

  std::optional<Measure> check(const Term &Like, const std::vector<SortKey> &Keys) {
    const auto IsOther = [&Like](const Term &Atom) { return Symbol(Atom) != Like; };
    RuleIds Weak;
    for (const PreparedClause *C : Live) {
      Ctx.Work.spend(20);
      Terms Old(C->Heads.begin() + static_cast<ptrdiff_t>(C->KeptCount), C->Heads.end());
      Terms New = C->Added;
      std::erase_if(Old, IsOther);
      std::erase_if(New, [&](const Term &Atom) {
        const auto Equal =
            IsOther(Atom) ? Old.end() : std::find_if(Old.begin(), Old.end(), [&](const Term &T) {
              return std::all_of(Keys.begin(), Keys.end(), [&](const SortKey &K) {
                return T.arg(K.Argument) == Atom.arg(K.Argument);
              });
            });
        if (Equal == Old.end())
          return IsOther(Atom);
        Old.erase(Equal);
        return true;
      });
      for (const Term &Atom : New)
        if (std::none_of(Old.begin(), Old.end(),
                         [&](const Term &T) { return isBelow(*C, Atom, T, Keys); }))
          return std::nullopt;
      if (Old.empty())
        Weak.push_back(C->Rule);
    }
    Measure Found{Measure::Kind::Selection,
                  {{Like.name(), static_cast<uint32_t>(Like.arity()), 0,
                    std::vector<int64_t>(Like.arity())}}};
    for (size_t I = 0; I < Keys.size(); ++I)
      Found.Weights[0].Arguments[Keys[I].Argument] =
          static_cast<int64_t>(Keys.size() - I) * (Keys[I].Rises ? -1 : 1);
    std::set_difference(Members.begin(), Members.end(), Weak.begin(), Weak.end(),
                        std::back_inserter(Found.Strict));
    return Found.Strict.empty() ? std::nullopt : std::optional(Found);
  }

  Context &Ctx;
  const RuleIds &Members;
  std::vector<const PreparedClause *> Live;
  bool AnyValues = false; ///< Keys are ground values of any type, and not only integers.
};

} // namespace

std::optional<Measure> findSelectionMeasure(Context &Ctx, const RuleIds &Members) {
  return SelectionProblem(Ctx, Members).solve();
}

} // namespace chrconf
