#include "analysis/refute/Sampler.h"

#include "theory/Simplifier.h"

#include <array>
#include <cmath>
#include <limits>

namespace chrconf {

static std::string letters(size_t Number) {
  constexpr size_t Alphabet = 26;
  const std::string First(1, static_cast<char>('a' + Number % Alphabet));
  return Number < Alphabet ? First : First + std::to_string(Number / Alphabet);
}

static Term real(double Value, const Type &Ty) {
  return Term::floating(Ty.Bits == 32 ? static_cast<float>(Value) : Value, Ty);
}

/// \p Ty if it is an integer type, and otherwise the type of the integers that a term or a Prolog
/// number holds.
static Type integerIn(const Type &Ty, const Dialect &Language) {
  return Ty.is(TypeKind::Integer) ? Ty : Type::integer(Language.TermIntegerBits);
}

const Terms &Sampler::samples(const Type &Ty, const ArgumentUse &Use) const {
  static const Terms None;
  if (const auto Entry = Source.FrontEnd.Samples.find(Ty.Spelling);
      Entry != Source.FrontEnd.Samples.end())
    return Entry->second;
  return Ty.isScalar() && !Ty.is(TypeKind::Number) ? None : Use.Samples;
}

/// A distinct constant for each \p Number: an atom in Prolog, and an integer in C++, where a query
/// can name only the constructors that the program declares.
Term Sampler::constant(size_t Number) const {
  return Source.dialect().HasOpenSignature
             ? Term::compound(letters(Number))
             : Term::integer(static_cast<Int>(Number) + 1, Type::integer(64));
}

/// The next value of a fixed sequence, such as 1, 2, 3 or a, b, c.
Term Sampler::nextInSequence(const Type &Ty, const ArgumentUse &Use) {
  const bool Counting = !Source.dialect().HasOpenSignature || Use.Numeric;
  const bool Whole = Ty.is(TypeKind::Number) || (Ty.is(TypeKind::Term) && Counting);
  if (const Terms &Known = samples(Ty, Use); !Known.empty())
    return Known[Counts[TypeKind::Opaque]++ % Known.size()];
  const size_t Number = Counts[Whole ? TypeKind::Integer : Ty.Kind]++;
  if (Whole || Ty.is(TypeKind::Integer)) {
    const Type Range = integerIn(Ty, Source.dialect());
    return Term::integer(Range.wrap(static_cast<Int>(Number) + 1), Range);
  }
  switch (Ty.Kind) {
  case TypeKind::Bool:
    return Term::boolean(Number % 2 == 0);
  case TypeKind::Float:
    return real(static_cast<double>(Number + 1) / 10, Ty);
  case TypeKind::String:
    return Term::string(letters(Number));
  case TypeKind::Term:
    return constant(Number);
  default:
    return {};
  }
}

Term Sampler::integer(const Type &Ty, const ArgumentUse &Use) {
  const Type Range = integerIn(Ty, Source.dialect());
  const auto Between = [this](int Low, int High) {
    return Int{Low} + static_cast<Int>(Rng.below(High - Low + 1));
  };
  Int Value = How == Style::Wide ? Between(-4, 8) : Between(0, Rng.oneIn(2) ? 3 : 9);
  if (!Use.Patterns.empty() && Rng.oneIn(2)) {
    const Term &Known = Rng.among(Use.Patterns);
    if (Known.isLiteral() && Known.type().is(TypeKind::Integer))
      Value = Known.intValue() + (Rng.oneIn(2) ? 0 : Between(-1, 1));
  } else if (How == Style::Wide && Rng.oneIn(5)) {
    constexpr std::array Round = {10, 12, 15, 16, 30, 100, 128, 200, 256, 400, 1000, 1900, 2000};
    Value = Rng.among(Round);
  }
  return Term::integer(Range.wrap(Value), Range);
}

Term Sampler::floating(const Type &Ty, const ArgumentUse &Use) {
  constexpr std::array Ordinary = {0.1, 0.2, 0.3, 0.7, 0.0, 1.0, 2.0, 0.5, -1.0, 3.0, 1e16, -1e16};
  constexpr std::array Special = {std::numeric_limits<double>::quiet_NaN(),
                                  std::numeric_limits<double>::infinity()};
  if (How == Style::Wide && Source.dialect().HasNonFiniteLiterals && Rng.oneIn(5))
    return real(Rng.among(Special), Ty);
  if (!Use.Patterns.empty() && Rng.oneIn(2)) {
    const Term &Known = Rng.among(Use.Patterns);
    const double Offset = (static_cast<double>(Rng.below(3)) - 1) / 2;
    if (Known.isLiteral() && Known.type().is(TypeKind::Float))
      return real(Known.floatValue() + Offset, Ty);
    if (Known.isLiteral() && Known.type().is(TypeKind::Integer))
      return real(static_cast<double>(Known.intValue()) + Offset, Ty);
  }
  return real(Rng.among(Ordinary), Ty);
}

/// \p Pattern with random terms in place of its variables and operations.
Term Sampler::fill(const Term &Pattern, bool Ground, unsigned Depth) {
  if (!Pattern.hasVariables() && !Pattern.hasOperations())
    return Pattern;
  Terms Args;
  for (size_t I = 0; I < Pattern.arity(); ++I) {
    const Term &Arg = Pattern.arg(I);
    if (Arg.isCompound() || Arg.isLiteral())
      Args.push_back(fill(Arg, Ground, Depth));
    else if (!Ground && Rng.oneIn(4))
      Args.push_back(Term::variable(NextVariable++, Arg.isVariable() ? Arg.name() : Name()));
    else
      Args.push_back(randomTerm(Type::term(), Uses.at(Pattern, I), Ground, Depth + 1));
  }
  return Pattern.withArgs(std::move(Args));
}

Term Sampler::randomTerm(const Type &Ty, const ArgumentUse &Use, bool Ground, unsigned Depth) {
  constexpr unsigned MaxDepth = 2;
  if (const Terms &Known = samples(Ty, Use);
      !Known.empty() && (Ty.is(TypeKind::Opaque) || How == Style::Small || !Rng.oneIn(3)))
    return Rng.among(Known);
  if (Ty.is(TypeKind::Float) || (Ty.is(TypeKind::Number) && Rng.oneIn(3)))
    return floating(Ty.is(TypeKind::Float) ? Ty : Type::floating(), Use);
  if (Ty.is(TypeKind::Integer) || Ty.is(TypeKind::Number) ||
      (Ty.is(TypeKind::Term) && Use.Numeric && !Rng.oneIn(8)))
    return integer(Ty, Use);
  if (Ty.is(TypeKind::Bool))
    return Term::boolean(Rng.oneIn(2));

  const auto IsList = [](const Term &T) { return T.name() == "[]" || T.name() == "[|]"; };
  if (Use.Foreign && std::any_of(Use.Patterns.begin(), Use.Patterns.end(), IsList) && !Rng.oneIn(3))
    return list();
  Terms Patterns;
  std::copy_if(
      Use.Patterns.begin(), Use.Patterns.end(), std::back_inserter(Patterns),
      [&](const Term &T) { return admits(Ty, T) && (Depth < MaxDepth || T.arity() == 0); });
  if (Ty.is(TypeKind::String) && !Patterns.empty() && Rng.oneIn(4))
    return Term::string(Rng.among(Patterns).name().str() + "a");
  if (!Patterns.empty() && !Rng.oneIn(4))
    return fill(Rng.among(Patterns), Ground, Depth);
  if (Ty.is(TypeKind::String) && How == Style::Wide && Rng.oneIn(3))
    return Term::string(std::string(size_t{2} << Rng.below(6), 'a'));
  if (Ty.is(TypeKind::String))
    return Term::string(Rng.oneIn(6) ? "" : letters(Rng.below(3)));
  if (Ty.is(TypeKind::Opaque))
    return {};
  if (!Use.Foreign || Rng.oneIn(3))
    return constant(Rng.below(3));
  return Rng.oneIn(2) ? integer(Ty, Use) : list();
}

Term Sampler::list() {
  Term List = Term::compound("[]");
  const bool Numbers = !Rng.oneIn(3);
  for (size_t Length = Rng.oneIn(6) ? 0 : 1 + Rng.below(3); Length > 0; --Length) {
    const size_t Number = Rng.below(3);
    List = Term::compound("[|]", {Numbers ? Term::integer(Number + 1) : constant(Number), List});
  }
  return List;
}

Term Sampler::draw(const Term &Variable, const ArgumentUse &Use, bool Bound) {
  const Type &Ty = Variable.domain();
  if (!isRandom()) {
    const bool Wanted = Bound || How == Style::Ground || (How == Style::Numbers && Use.Numeric);
    return Wanted ? nextInSequence(Ty, Use) : Variable;
  }
  Term Value = Variable;
  // An earlier value is sometimes repeated, since many conflicts need two equal arguments.
  if (!Drawn.empty() && Rng.oneIn(5)) {
    const auto &[Where, Earlier] = Rng.among(Drawn);
    const bool Suits = Earlier.isVariable() ? Ty.includes(Earlier.type()) : admits(Ty, Earlier);
    if (Where == &Use && (!Bound || !Earlier.hasVariables()) && Suits)
      return Earlier;
  }
  if (Bound || !Rng.oneIn(Use.Numeric ? 5 : 2))
    Value = randomTerm(Ty, Use, Variable.isGround(), 0);
  if (Value)
    Drawn.emplace_back(&Use, Value);
  return Value;
}

} // namespace chrconf
