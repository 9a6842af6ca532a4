#include "analysis/proof/Levellings.h"

#include "analysis/proof/Heights.h"
#include "analysis/proof/Termination.h"
#include "theory/Conditions.h"

#include <set>

namespace chrconf {

bool canHaveLevel(Context &Ctx, const Levelling &Levels, RuleId Id) {
  const PreparedClauses &Clauses = Ctx.clauses(Id);
  return std::all_of(Clauses.begin(), Clauses.end(), [&](const PreparedClause &C) {
    const std::optional<Rewrite> Step = rewriteOf(C, Ctx.Logic);
    return !Step || !levelOf(Levels, 0, Step->Heads).empty();
  });
}

namespace {

class LevellingGuesser {
  using Height = Levelling::Height;

public:
  LevellingGuesser(Context &Ctx, const RuleIds &Members, const RuleIds &Endless)
      : Ctx(Ctx), Endless(Endless) {
    for (const PreparedClause *C : liveClauses(Ctx, Members)) {
      TermsGrow |= growsTerms(*C);
      if (std::optional<Rewrite> Step = rewriteOf(*C, Ctx.Logic))
        Steps.emplace(C->Rule, std::move(*Step));
    }
  }

  std::vector<Levelling> run() {
    std::set<Symbol> Seen;
    for (const auto &[Id, Step] : Steps)
      for (const Term &Head : Step.Removed)
        if (std::binary_search(Endless.begin(), Endless.end(), Id) && Seen.insert(Head).second)
          for (const bool OfSizes : {true, false})
            findSeeds(Head, OfSizes);

    // Several things may grow at once, so each seed is completed by those of other symbols.
    constexpr size_t MaxGuesses = 8;
    std::vector<Levelling> Guesses;
    for (size_t First = 0; First < Seeds.size() && Guesses.size() < MaxGuesses; ++First) {
      Levelling Guess;
      plant(Guess, Seeds[First]);
      for (const Height &Other : Seeds)
        plant(Guess, Other);
      Guess.Rules = risingRules(Guess);
      if (!Guess.Rules.empty() &&
          std::none_of(Guesses.begin(), Guesses.end(),
                       [&Guess](const Levelling &Old) { return haveSameHeights(Old, Guess); }))
        Guesses.push_back(std::move(Guess));
    }
    return Guesses;
  }

private:
  static auto keyOf(const Height &H) { return std::tie(H.Sum.Symbol, H.Sum.Arguments, H.OfSizes); }

  static bool haveSameHeights(const Levelling &A, const Levelling &B) {
    return std::is_permutation(
        A.Heights.begin(), A.Heights.end(), B.Heights.begin(), B.Heights.end(),
        [](const Height &X, const Height &Y) { return keyOf(X) == keyOf(Y); });
  }

  static Height flat(const Term &Atom, bool OfSizes) {
    return {
        {Atom.name(), static_cast<uint32_t>(Atom.arity()), 0, std::vector<int64_t>(Atom.arity())},
        OfSizes};
  }

  static size_t countFactors(const Height &H) {
    return H.Sum.Arity - std::count(H.Sum.Arguments.begin(), H.Sum.Arguments.end(), 0);
  }

  /// Whether a height may read the argument \p I of \p Atom. A binding must not change a size.
  bool isMeasurable(const Term &Atom, size_t I, bool OfSizes) const {
    const Constraint *Declared = Ctx.Source.findConstraint(Atom);
    if (Declared == nullptr)
      return false;
    const Parameter &Place = Declared->Parameters[I];
    if (OfSizes)
      return !Place.Ty.isScalar() && (Place.Ground || !TermsGrow);
    return !Atom.arg(I).isCompound() && (Place.Ty.is(TypeKind::Integer) || !Place.Ty.isScalar());
  }

  /// Adds the heights for the symbol of \p Head under which some rule rises: that of all the
  /// arguments that rise alone, that of each of them, and the sum of all arguments.
  void findSeeds(const Term &Head, bool OfSizes) {
    const auto Rises = [this](const Height &Seed) {
      Levelling Alone;
      plant(Alone, Seed);
      return !risingRules(Alone).empty();
    };
    const auto First = static_cast<ptrdiff_t>(Seeds.size());
    Height Rising = flat(Head, OfSizes);
    Height All = Rising;
    for (size_t I = 0; I < Head.arity(); ++I) {
      if (!isMeasurable(Head, I, OfSizes))
        continue;
      All.Sum.Arguments[I] = 1;
      for (const int64_t Sign : {-1, 1}) {
        Height Single = flat(Head, OfSizes);
        Single.Sum.Arguments[I] = Sign;
        if ((Sign > 0 || !OfSizes) && Rises(Single)) {
          Rising.Sum.Arguments[I] = Sign;
          Seeds.push_back(std::move(Single));
        }
      }
    }
    if (countFactors(Rising) > 1)
      Seeds.insert(Seeds.begin() + First, Rising);
    if (countFactors(All) > 1 && Rises(All))
      Seeds.push_back(std::move(All));
  }

  /// Adds \p Seed, unless its symbol has a height, and follows its arguments back through the rules
  /// to give heights to the atoms that they come from.
  void plant(Levelling &Levels, const Height &Seed) const {
    if (std::any_of(Levels.Heights.begin(), Levels.Heights.end(), [&Seed](const Height &H) {
          return H.Sum.Symbol == Seed.Sum.Symbol && H.Sum.Arity == Seed.Sum.Arity;
        }))
      return;
    Levels.Heights.push_back(Seed);
    for (size_t Next = Levels.Heights.size() - 1; Next < Levels.Heights.size(); ++Next) {
      for (const auto &[Id, Step] : Steps) {
        Ctx.Work.spend(2 + Step.Added.size() * (1 + Levels.Heights.size() / 4));
        for (const Term &Atom : Step.Added)
          if (findHeight(Levels, Atom) == &Levels.Heights[Next])
            for (const Term &Head : Step.Heads)
              passBack(Levels, Next, Atom, Head);
      }
    }
  }

  /// Whether \p Result is a sum in which \p Operand counts negatively.
  static bool negates(const Term &Result, const Term &Operand) {
    if (!isBoundInteger(Result))
      return false;
    const Polynomial Sum(Result, Type::integer());
    const auto Part = Sum.monomials().find({Operand});
    return Part != Sum.monomials().end() && Part->second < 0;
  }

  /// Measures the arguments of \p Head that go into the height \p Index of the added \p Atom.
  void passBack(Levelling &Levels, size_t Index, const Term &Atom, const Term &Head) const {
    if (findHeight(Levels, Head) != nullptr)
      return;
    const Height &Known = Levels.Heights[Index];
    Height Source = flat(Head, Known.OfSizes);
    for (size_t To = 0; To < Atom.arity(); ++To) {
      const auto IsPassed = [&](const Term &T) {
        return T.isVariable() && occurs(T.id(), Atom.arg(To));
      };
      Ctx.Work.spend(Head.size());
      for (size_t From = 0; From < Head.arity() && Known.Sum.Arguments[To] != 0; ++From)
        if (anySubterm(Head.arg(From), IsPassed) && isMeasurable(Head, From, Known.OfSizes))
          Source.Sum.Arguments[From] =
              (!Known.OfSizes && negates(Atom.arg(To), Head.arg(From)) ? -1 : 1) *
              Known.Sum.Arguments[To];
    }
    if (countFactors(Source) > 0)
      Levels.Heights.push_back(std::move(Source));
  }

  bool rises(const Levelling &Levels, const Rewrite &Step) const {
    const auto HeightOf = [&](const Term &Atom) {
      Ctx.Work.spend(8 + Atom.size());
      const Height *Found = findHeight(Levels, Atom);
      return Found != nullptr ? heightOf(*Found, Atom) : std::nullopt;
    };
    for (const Term &Head : Step.Removed)
      if (const std::optional<Altitude> Old = HeightOf(Head))
        for (const Term &Atom : Step.Added)
          if (const std::optional<Altitude> New = HeightOf(Atom);
              New && isAlwaysAtMost(Old->raisedBy(1), *New, Step, Ctx.Logic))
            return true;
    return false;
  }

  std::vector<Levelling::RuleLevel> risingRules(const Levelling &Levels) const {
    std::vector<Levelling::RuleLevel> Rising;
    for (const RuleId Id : Endless) {
      const auto [Begin, End] = Steps.equal_range(Id);
      if (std::any_of(Begin, End, [&](const auto &Entry) { return rises(Levels, Entry.second); }) &&
          canHaveLevel(Ctx, Levels, Id))
        Rising.push_back({Id});
    }
    return Rising;
  }

  Context &Ctx;
  const RuleIds &Endless;
  bool TermsGrow = false;
  std::multimap<RuleId, Rewrite> Steps;
  std::vector<Height> Seeds;
};

} // namespace

std::vector<Levelling> guessLevellings(Context &Ctx, const RuleIds &Members,
                                       const RuleIds &Endless) {
  return LevellingGuesser(Ctx, Members, Endless).run();
}

} // namespace chrconf
