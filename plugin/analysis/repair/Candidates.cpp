#include "analysis/repair/Candidates.h"

#include "analysis/order/queries/Modes.h"
#include "analysis/repair/Changes.h"

#include <set>

namespace chrconf {

std::vector<Restriction> Candidates::membersOf(const Selection &Chosen) const {
  std::vector<Restriction> Members;
  for (const uint32_t Index : Chosen)
    Members.push_back(All[Index]);
  return Members;
}

std::optional<uint32_t> Candidates::offer(std::optional<Restriction> R) {
  if (!R || !Author.allows(*R))
    return std::nullopt;
  All.push_back(std::move(*R));
  return All.size() - 1;
}

std::optional<uint32_t> Candidates::key(const Term &Atom, const std::vector<uint32_t> &Arguments) {
  const std::pair Wanted(Symbol(Atom), Arguments);
  if (const auto Known = Keys.find(Wanted); Known != Keys.end())
    return Known->second;
  const auto Index = offer(Build.key(*Ctx.Source.findConstraint(Atom), Arguments));
  return Keys[Wanted] = Index;
}

Selection Candidates::keysAgainst(const Terms &Atoms) {
  std::set<uint32_t> Found;
  for (size_t A = 0; A < Atoms.size(); ++A) {
    for (size_t B = 0; B < A; ++B) {
      // A query may also hold goals that are no atoms.
      if (Symbol(Atoms[A]) != Atoms[B] || Ctx.Source.findConstraint(Atoms[A]) == nullptr)
        continue;
      Ctx.Work.spend(10 + 4 * Atoms[A].arity());
      std::vector<std::vector<uint32_t>> Choices = {{}, {}};
      for (uint32_t I = 0; I < Atoms[A].arity(); ++I) {
        if (Atoms[A].arg(I) == Atoms[B].arg(I)) {
          Choices.front().push_back(I);
          Choices.push_back({I});
        }
      }
      for (const std::vector<uint32_t> &Arguments : Choices)
        if (const std::optional<uint32_t> Index = key(Atoms[A], Arguments))
          Found.insert(*Index);
    }
  }
  return {Found.begin(), Found.end()};
}

/// The arguments of heads that are variables of a guard's comparison, or of a body's arithmetic.
static std::set<std::pair<Symbol, uint32_t>> operandPlaces(Context &Ctx) {
  std::set<std::pair<Symbol, uint32_t>> Places;
  for (const Rule &R : Ctx.Source.Rules) {
    Ctx.Work.spend(4 * sizeOf(R));
    Terms Operands;
    forEachSubterm(Term::compound({}, {R.Guard, Term::compound({}, R.Body)}), [&](const Term &T) {
      if (T.isOperation() && T.domain().is(TypeKind::Integer))
        collectVariables(T, Operands);
    });
    for (const Term &Head : R.heads())
      for (uint32_t I = 0; I < Head.arity(); ++I)
        if (std::find(Operands.begin(), Operands.end(), Head.arg(I)) != Operands.end())
          Places.emplace(Head, I);
  }
  return Places;
}

const Selection &Candidates::bounds() {
  if (Bounds)
    return *Bounds;
  Bounds.emplace();
  const std::set<std::pair<Symbol, uint32_t>> Places = operandPlaces(Ctx);
  for (const Constraint &Declared : Ctx.Source.Constraints) {
    for (uint32_t I = 0; I < Declared.Parameters.size(); ++I) {
      const Type &Ty = Declared.Parameters[I].Ty;
      const bool IsNumber = Ty.is(TypeKind::Integer)
                                ? Ty.Spelling.empty()
                                : !Ty.isScalar() && Ctx.Source.dialect().OperandsAreUntyped;
      if (!IsNumber || !Places.contains({{Declared.Symbol, Declared.Parameters.size()}, I}))
        continue;
      for (Int Least = Ty.isUnsigned() ? 1 : 0; Least <= MaxLeastValue; ++Least) {
        const std::optional<uint32_t> Index = offer(Build.bound(Declared, I, Least));
        if (!Index)
          break;
        Bounds->push_back(*Index);
      }
    }
  }
  return *Bounds;
}

uint32_t Candidates::narrowed(uint32_t Index, std::vector<uint32_t> Arguments) {
  All.push_back({Restriction::Kind::Mode, std::move(Arguments), All[Index].Never});
  return All.size() - 1;
}

/// Removes from each of \p Wanted the arguments that \p Changed does not have ground, and then
/// those that are left without any. Returns whether it removed an argument.
static bool withdrawBrokenModes(std::vector<Restriction> &Wanted, const Program &Changed) {
  size_t Removed = 0;
  for (Restriction &Mode : Wanted) {
    const Constraint &Declared = *Changed.findConstraint(Mode.Never.Atoms.front());
    Removed +=
        std::erase_if(Mode.Arguments, [&](uint32_t I) { return !Declared.Parameters[I].Ground; });
  }
  std::erase_if(Wanted, [](const Restriction &Mode) { return Mode.Arguments.empty(); });
  return Removed != 0;
}

const Selection &Candidates::modes() {
  if (GroundModes)
    return *GroundModes;
  GroundModes.emplace();
  // In C++ a mode is the type of a parameter, which the code around the rules depends on.
  if (!Ctx.Source.FrontEnd.Reader)
    return *GroundModes;
  const Modes Guessed(Ctx.Source, definitionsOf(Ctx.Source), Author.queries(), Ctx.Work);
  std::vector<Restriction> Wanted;
  for (const Constraint &Declared : Ctx.Source.Constraints) {
    const std::vector<Parameter> &Places = Declared.Parameters;
    if (std::any_of(Places.begin(), Places.end(), std::mem_fn(&Parameter::Ground)))
      continue;
    std::vector<uint32_t> Arguments;
    for (uint32_t I = 0; I < Places.size(); ++I)
      if (Guessed.of({Declared.Symbol, Places.size()}, I) == ArgumentMode::Value &&
          Author.allows(RestrictionBuilder::mode(Declared, {I})))
        Arguments.push_back(I);
    if (!Arguments.empty())
      Wanted.push_back(RestrictionBuilder::mode(Declared, std::move(Arguments)));
  }
  for (bool Settled = false; !Wanted.empty() && !Settled;) {
    if (const std::optional<Program> Changed = changedBy(Wanted, Ctx))
      Settled = !withdrawBrokenModes(Wanted, *Changed);
    else if (std::erase_if(Wanted, [this](const Restriction &Mode) {
               return !changedBy(std::vector{Mode}, Ctx);
             }) == 0)
      Wanted.clear();
  }
  for (Restriction &Mode : Wanted) {
    GroundModes->push_back(All.size());
    All.push_back(std::move(Mode));
  }
  return *GroundModes;
}

} // namespace chrconf
