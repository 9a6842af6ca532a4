// Measures that add up a weight for each atom and the sizes of its arguments. They include the
// atom count and, level by level, any precedence between symbols.
#include "analysis/proof/Simplex.h"
#include "analysis/proof/Termination.h"
#include "theory/Conditions.h"

namespace chrconf {

bool growsTerms(const PreparedClause &C) {
  const auto IsLeaf = [](const Term &T) {
    return T.type().isScalar() || (T.isCompound() && T.arity() == 0);
  };
  return std::any_of(C.Goals.begin(), C.Goals.end(), [&](const Term &Goal) {
    return !Goal.isGround() && (Goal.is(Op::Test) || (Goal.is(Op::Same) && !IsLeaf(Goal.arg(0)) &&
                                                      !IsLeaf(Goal.arg(1))));
  });
}

namespace {

class SizeProblem {
public:
  SizeProblem(Context &Ctx, const RuleIds &Members) : Ctx(Ctx), Members(Members) {
    const std::vector<const PreparedClause *> Live = liveClauses(Ctx, Members);
    Grows = std::any_of(Live.begin(), Live.end(),
                        [](const PreparedClause *C) { return growsTerms(*C); });
    for (const PreparedClause *C : Live)
      addClause(*C);
  }

  std::optional<Measure> solve() {
    // Two cheap guesses come before linear programming. The first counts all atoms.
    std::vector<int64_t> Count(Unknowns);
    for (const auto &[Atom, First] : Symbols)
      Count[First] = 1;
    if (std::optional<Measure> Found = check(Count))
      return Found;
    // The second counts only the symbols of which no rule adds more than it removes.
    for (const LinearForm &Form : Decreases)
      for (const auto &[Unknown, Coefficient] : Form)
        Count[Unknown] = Coefficient < 0 ? 0 : Count[Unknown];
    if (std::optional<Measure> Found = check(Count))
      return Found;
    return check(findWeights(Unknowns, PerVariable, Decreases, Ctx.Work));
  }

private:
  using Forms = std::map<VarId, LinearForm>;

  void addSize(const Term &T, size_t Unknown, int64_t Sign, const PreparedClause &C,
               Forms &Variables) {
    if (T.type().isScalar())
      return;
    if (T.isOperation()) { // Its size is not known, so the argument cannot be measured.
      PerVariable.push_back({{Unknown, -1}});
    } else if (T.isVariable()) {
      if (Grows || !contains(C.Locals, T))
        Variables[T.id()][Unknown] += Sign;
    } else if (T.arity() > 0) {
      Decreases.back()[Unknown] += Sign;
      for (const Term &Arg : T.args())
        addSize(Arg, Unknown, Sign, C, Variables);
    }
  }

  void addAtom(const Term &Atom, int64_t Sign, const PreparedClause &C, Forms &Variables) {
    Ctx.Work.spend(4 * Atom.size());
    const auto [Entry, New] = Symbols.try_emplace(Atom, Unknowns);
    Unknowns += New ? 1 + Atom.arity() : 0;
    Decreases.back()[Entry->second] += Sign;
    const Constraint *Declared = Grows ? Ctx.Source.findConstraint(Atom) : nullptr;
    for (size_t I = 0; I < Atom.arity(); ++I)
      if (!Grows || (Declared != nullptr && Declared->Parameters[I].Ground))
        addSize(Atom.arg(I), Entry->second + 1 + I, Sign, C, Variables);
  }

  void addClause(const PreparedClause &C) {
    Decreases.emplace_back();
    RuleOfClause.push_back(C.Rule);
    Forms Variables;
    for (size_t Head = C.KeptCount; Head < C.Heads.size(); ++Head)
      addAtom(C.Heads[Head], 1, C, Variables);
    for (const Term &Atom : C.Added)
      addAtom(Atom, -1, C, Variables);
    for (auto &[Variable, Form] : Variables)
      if (std::any_of(Form.begin(), Form.end(), [](const auto &Part) { return Part.second < 0; }))
        PerVariable.push_back(std::move(Form));
  }

  /// The measure with these \p Weights, if no clause raises it and some rule lowers it. The check
  /// is exact, unlike the search.
  std::optional<Measure> check(const std::vector<int64_t> &Weights) const {
    const auto Negative = [&Weights](const LinearForm &F) { return evaluate(F, Weights) < 0; };
    if (std::any_of(PerVariable.begin(), PerVariable.end(), Negative) ||
        std::any_of(Decreases.begin(), Decreases.end(), Negative))
      return std::nullopt;
    RuleIds Weak;
    for (size_t I = 0; I < Decreases.size(); ++I)
      if (evaluate(Decreases[I], Weights) == 0)
        Weak.push_back(RuleOfClause[I]);
    Measure Found;
    std::set_difference(Members.begin(), Members.end(), Weak.begin(), Weak.end(),
                        std::back_inserter(Found.Strict));
    if (Found.Strict.empty())
      return std::nullopt;
    for (const auto &[Atom, First] : Symbols) {
      const auto Begin = Weights.begin() + static_cast<ptrdiff_t>(First);
      const auto End = Begin + static_cast<ptrdiff_t>(1 + Atom.Arity);
      if (std::any_of(Begin, End, [](int64_t Weight) { return Weight != 0; }))
        Found.Weights.push_back(
            {Atom.Functor, static_cast<uint32_t>(Atom.Arity), *Begin, {Begin + 1, End}});
    }
    return Found;
  }

  Context &Ctx;
  const RuleIds &Members;
  bool Grows = false;
  /// The unknown of each symbol's constant. Those of its arguments follow.
  std::map<Symbol, size_t> Symbols;
  size_t Unknowns = 0;
  std::vector<LinearForm> Decreases; ///< How far each clause lowers the measure, at the least.
  RuleIds RuleOfClause;
  /// How much further a clause lowers it for each unit of a variable's size. None may be negative.
  std::vector<LinearForm> PerVariable;
};

} // namespace

std::optional<Measure> findSizeMeasure(Context &Ctx, const RuleIds &Members) {
  return SizeProblem(Ctx, Members).solve();
}

} // namespace chrconf
