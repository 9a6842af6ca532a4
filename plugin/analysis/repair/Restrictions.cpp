#include "analysis/repair/Restrictions.h"

#include <unordered_set>

namespace chrconf {

std::vector<Name> variableNames(Context &Ctx) {
  std::vector<Name> Names;
  for (const Rule &R : Ctx.Source.Rules) {
    Ctx.Work.spend(20 + sizeOf(R) + Names.size());
    Terms All = R.heads();
    All.insert(All.end(), R.Body.begin(), R.Body.end());
    for (const Term &V : variablesOf(All))
      if (!V.name().empty() && V.name().str()[0] != '_' &&
          std::find(Names.begin(), Names.end(), V.name()) == Names.end())
        Names.push_back(V.name());
  }
  return Names;
}

/// An atom whose arguments are anonymous variables, numbered from \p Next on.
static Term anonymousAtom(const Constraint &Subject, VarId &Next) {
  Terms Args;
  for (const Parameter &P : Subject.Parameters)
    Args.push_back(Term::variable(Next++, "_", P.Ty, P.Ground));
  return Term::compound(Subject.Symbol, std::move(Args));
}

static Term withName(const Term &Variable, Name Spelling) {
  return Term::variable(Variable.id(), Spelling, Variable.type(), Variable.isGround());
}

std::optional<std::vector<Name>>
RestrictionBuilder::namesFor(const Constraint &Subject,
                             const std::vector<uint32_t> &Arguments) const {
  const Symbol Wanted(Subject.Symbol, Subject.Parameters.size());
  std::vector<Name> Chosen;
  for (const uint32_t Index : Arguments) {
    Ctx.Work.spend(Ctx.Source.Rules.size() + Names.size());
    std::vector<Name> Offered;
    for (const Rule &R : Ctx.Source.Rules)
      for (const Term &Head : R.heads())
        if (Symbol(Head) == Wanted && Head.arg(Index).isVariable())
          Offered.push_back(Head.arg(Index).name());
    Offered.insert(Offered.end(), Names.begin(), Names.end());
    if (Ctx.Source.FrontEnd.Reader) // Prolog's variables need no declaration.
      Offered.emplace_back("K" + std::to_string(Index + 1));
    const auto Free = std::find_if(Offered.begin(), Offered.end(), [&Chosen](Name Next) {
      return !Next.empty() && Next.str()[0] != '_' &&
             std::find(Chosen.begin(), Chosen.end(), Next) == Chosen.end();
    });
    if (Free == Offered.end())
      return std::nullopt;
    Chosen.push_back(*Free);
  }
  return Chosen;
}

std::optional<Restriction> RestrictionBuilder::key(const Constraint &Subject,
                                                   std::vector<uint32_t> Arguments) const {
  const std::optional<std::vector<Name>> Chosen = namesFor(Subject, Arguments);
  if (!Chosen)
    return std::nullopt;
  VarId Next = 0;
  Terms One = anonymousAtom(Subject, Next).args();
  Terms Other = anonymousAtom(Subject, Next).args();
  for (size_t I = 0; I < Arguments.size(); ++I)
    Other[Arguments[I]] = One[Arguments[I]] = withName(One[Arguments[I]], (*Chosen)[I]);
  const Restriction::Kind Form =
      Arguments.empty() ? Restriction::Kind::Single : Restriction::Kind::Key;
  return Restriction{
      Form,
      std::move(Arguments),
      {.Atoms = {Term::compound(Subject.Symbol, One), Term::compound(Subject.Symbol, Other)}}};
}

std::optional<Restriction> RestrictionBuilder::bound(const Constraint &Subject, uint32_t Argument,
                                                     Int Least) const {
  const std::optional<std::vector<Name>> Chosen = namesFor(Subject, {Argument});
  if (!Chosen)
    return std::nullopt;
  VarId Next = 0;
  Terms Args = anonymousAtom(Subject, Next).args();
  const Term Value = Args[Argument] = withName(Args[Argument], Chosen->front());
  const Type Domain = Value.type().is(TypeKind::Integer) ? Value.type() : Type::integer();
  return Restriction{
      Restriction::Kind::Bound,
      {Argument},
      {.Atoms = {Term::compound(Subject.Symbol, Args)},
       .Guard = Term::operation(Op::Lt, Domain, {Value, Term::integer(Least, Domain)})}};
}

Restriction RestrictionBuilder::mode(const Constraint &Subject, std::vector<uint32_t> Arguments) {
  VarId Next = 0;
  return {Restriction::Kind::Mode, std::move(Arguments), {.Atoms = {anonymousAtom(Subject, Next)}}};
}

static Int leastOf(const Restriction &Bound) { return Bound.Never.Guard.arg(1).intValue(); }

static bool isBelow(const Term &Value, Int Least) {
  if (!Value.isLiteral())
    return false;
  return Value.type().is(TypeKind::Float)
             ? Value.floatValue() < static_cast<double>(Least)
             : Value.type().is(TypeKind::Integer) && Value.intValue() < Least;
}

bool violates(const Terms &Atoms, const Restriction &R) {
  std::unordered_set<Term> Keys;
  for (const Term &Atom : Atoms) {
    if (Symbol(Atom) != R.subject())
      continue;
    Terms Picked;
    for (const uint32_t Index : R.Arguments)
      Picked.push_back(Atom.arg(Index));
    const Term Key = Term::compound({}, std::move(Picked));
    if (R.Form == Restriction::Kind::Bound  ? isBelow(Key.arg(0), leastOf(R))
        : R.Form == Restriction::Kind::Mode ? !Key.isGround()
                                            : !Keys.insert(Key).second)
      return true;
  }
  return false;
}

size_t severity(const Restriction &R) {
  switch (R.Form) {
  case Restriction::Kind::Single:
  case Restriction::Kind::Key:
    return 2 * (R.subject().Arity - R.Arguments.size()) + (R.Arguments.empty() ? 1 : 0);
  case Restriction::Kind::Bound:
    return 1 + 2 * static_cast<size_t>(leastOf(R));
  case Restriction::Kind::Mode:
    break;
  }
  return R.Arguments.size();
}

} // namespace chrconf
