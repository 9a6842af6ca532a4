#include "analysis/order/Outcome.h"

#include <algorithm>
#include <cmath>
#include <unordered_map>
#include <utility>

namespace chrconf {

namespace {

/// A digest that can be summed over the members of a multiset.
uint64_t summand(uint64_t Digest) { return mix(Digest, 0x5EED); }

uint64_t numberDigest(const Term &T) {
  if (!T.type().is(TypeKind::Float))
    return T.hash();
  constexpr double Large = 1e15;
  const double Value = T.floatValue();
  if (!std::isfinite(Value))
    return T.hash();
  const double Whole = std::round(Value);
  if (std::abs(Value) < Large && std::abs(Value - Whole) <= 1e-9 * std::max(1.0, std::abs(Value)))
    return Term::integer(static_cast<Int>(Whole)).hash();
  int Exponent = 0;
  const double Fraction = std::frexp(Value, &Exponent);
  constexpr double Precision = 1 << 18;
  return mix(static_cast<uint64_t>(std::llround(Fraction * Precision)), Exponent);
}

/// Digests one answer by colour refinement: a variable's colour sums up the places where it occurs.
class AnswerDigest {
public:
  AnswerDigest(bool ListsAreSets, const Dialect &Language)
      : ListsAreSets(ListsAreSets), AnyPairIsCell(!Language.HasOpenSignature) {}

  uint64_t of(const Run::Answer &Found) {
    constexpr int Rounds = 3;
    uint64_t Sum = 0;
    for (int Round = 0; Round < Rounds && (Round == 0 || !Colours.empty()); ++Round) {
      Sum = 0;
      for (size_t I = 0; I < Found.Values.size(); ++I)
        Sum += root(Found.Values[I], I + 1);
      for (const Term &Atom : Found.Store)
        Sum += root(Atom, 0);
      Colours = std::exchange(Refined, {});
    }
    return Sum;
  }

  uint64_t digest(const Term &T) const {
    if (T.isVariable()) {
      const auto Found = Colours.find(T.id());
      return Found == Colours.end() ? 0 : Found->second;
    }
    if (T.isLiteral())
      return numberDigest(T);
    uint64_t Digest = mix(T.name().hash(), T.arity());
    if (isSet(T)) {
      const Term *Rest = &T;
      for (; continues(*Rest, T); Rest = &Rest->arg(1))
        Digest += summand(digest(Rest->arg(0)));
      return mix(Digest, digest(*Rest));
    }
    for (const Term &Arg : T.args())
      Digest = mix(Digest, digest(Arg));
    return Digest;
  }

private:
  static bool continues(const Term &Rest, const Term &List) {
    return Rest.isCompound() && Symbol(Rest) == List;
  }
  /// In C++, a list is a chain of any one constructor of pairs.
  bool isSet(const Term &T) const {
    if (!ListsAreSets || !T.isCompound() || T.arity() != 2)
      return false;
    return AnyPairIsCell ? continues(T.arg(1), T) : T.name() == listCell();
  }
  static Name listCell() {
    static const Name Cell = "[|]";
    return Cell;
  }

  uint64_t root(const Term &T, uint64_t Place) {
    const uint64_t Digest = mix(Place, digest(T));
    refine(T, Digest);
    return summand(Digest);
  }

  void refine(const Term &T, uint64_t Path) {
    if (T.isVariable())
      Refined[T.id()] += summand(Path);
    if (!T.hasVariables() || T.isVariable())
      return;
    if (isSet(T)) {
      const Term *Rest = &T;
      for (; continues(*Rest, T); Rest = &Rest->arg(1))
        refine(Rest->arg(0), mix(Path, digest(Rest->arg(0))));
      return refine(*Rest, Path);
    }
    for (size_t I = 0; I < T.arity(); ++I)
      refine(T.arg(I), mix(Path, I));
  }

  bool ListsAreSets;
  bool AnyPairIsCell;
  std::unordered_map<VarId, uint64_t> Colours;
  std::unordered_map<VarId, uint64_t> Refined;
};

/// Printed text has no structure, so the order within a list is left out by sorting its bytes.
uint64_t textDigest(std::string Text, bool ListsAreSets) {
  if (const size_t Open = Text.find('['); ListsAreSets && Open != std::string::npos)
    std::sort(Text.begin() + static_cast<ptrdiff_t>(Open), Text.end());
  uint64_t Digest = 0;
  for (const char Byte : Text)
    Digest = mix(Digest, static_cast<unsigned char>(Byte));
  return summand(Digest);
}

} // namespace

std::vector<std::string> printedLines(const Terms &Pieces) {
  std::vector<std::string> Lines(1);
  for (const Term &Piece : Pieces)
    for (const char Byte : Piece.name().str())
      if (Byte == '\n')
        Lines.emplace_back();
      else
        Lines.back() += Byte;
  std::erase(Lines, "");
  return Lines;
}

Outcome::Outcome(const Run &Finished, const Dialect &Language) {
  // All failures are one result, whatever was printed on the way.
  if (Finished.Answers.empty())
    return;
  const bool Prints = !Finished.Effects.empty() && Finished.Effects.front().isLiteral();
  for (const bool ListsAreSets : {false, true}) {
    Digests &Out = ListsAreSets ? AsSets : Exact;
    std::vector<uint64_t> Answers;
    for (const Run::Answer &Found : Finished.Answers)
      Answers.push_back(AnswerDigest(ListsAreSets, Language).of(Found));
    std::sort(Answers.begin(), Answers.end());
    Answers.erase(std::unique(Answers.begin(), Answers.end()), Answers.end());
    Out.Answers = 1;
    for (const uint64_t Digest : Answers)
      Out.Answers = mix(Out.Answers, Digest);

    for (const Term &Effect : Finished.Effects)
      Out.Effects += Prints ? textDigest(Effect.name().str(), ListsAreSets)
                            : summand(AnswerDigest(ListsAreSets, Language).digest(Effect));
    Out.Lines = Prints ? 0 : Out.Effects;
    if (Prints)
      for (const std::string &Line : printedLines(Finished.Effects))
        Out.Lines += textDigest(Line, ListsAreSets);
  }
}

Outcome::Difference Outcome::from(const Outcome &Other) const {
  if (Exact.agreeWith(Other.Exact))
    return Difference::None;
  return AsSets.agreeWith(Other.AsSets) ? Difference::ListOrder : Difference::Real;
}

} // namespace chrconf
