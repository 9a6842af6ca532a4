#include "analysis/determinism/Arguments.h"

#include "analysis/determinism/Groundness.h"
#include "analysis/order/queries/Modes.h"

#include "theory/Conditions.h"

#include <set>

namespace chrconf::determinism {

namespace {

using Places = std::set<std::pair<Symbol, size_t>>;

/// The arguments whose values reach a variable that \p Marks, in a head or through calls. With
/// \p InParts, so do those that have such a value within them.
template <typename Fn>
Places placesThatReach(const std::vector<Definition> &Definitions, bool InParts, Budget &Work,
                       Fn Marks) {
  Places Found;
  for (size_t Before = SIZE_MAX; Found.size() != Before;) {
    Before = Found.size();
    for (size_t Index = Definitions.size(); Index-- > 0;) {
      const Definition &Next = Definitions[Index];
      Work.spend(8 * (1 + Next.Uses.size()));
      Terms Marked;
      Marks(Index, Marked);
      for (const GoalUse &Use : Next.Uses)
        for (size_t I = 0; Use.Form == GoalUse::Kind::Call && I < Use.Left.arity(); ++I)
          if (Found.contains({Use.Left, I}))
            Marked.push_back(Use.Left.arg(I));
      const auto IsMarked = [&Marked](const Term &T) {
        return T.isVariable() && std::find(Marked.begin(), Marked.end(), T) != Marked.end();
      };
      for (const Term &Head : Next.Heads)
        for (size_t I = 0; I < Head.arity(); ++I)
          if (InParts ? anySubterm(Head.arg(I), IsMarked) : IsMarked(Head.arg(I)))
            Found.emplace(Head, I);
    }
  }
  return Found;
}

void collectIntegerOperands(const Rule &R, Terms &Out) {
  forEachSubterm(Term::compound({}, {R.Guard, Term::compound({}, R.Body)}), [&Out](const Term &T) {
    if (T.isOperation() && needsScalars(T.op()) && T.domain() == Type::integer())
      Out.insert(Out.end(), T.args().begin(), T.args().end());
  });
}

/// Adds the variables of \p Next that it may expect to be something other than an integer.
void collectNonIntegers(const Definition &Next, Terms &Out) {
  for (const GoalUse &Use : Next.Uses) {
    if (Use.Form == GoalUse::Kind::TestNumber)
      Out.push_back(Use.Left);
    if (Use.Form == GoalUse::Kind::TestEqual && (Use.Left.isCompound() || Use.Right.isCompound()))
      Out.insert(Out.end(), {Use.Left, Use.Right});
  }
}

/// Adds the variables of \p Next that it may expect to be unbound. `Modes` knows those that are
/// whole arguments, and not those within one.
void collectUnbound(const Definition &Next, const Modes &Guessed, const Program &Source,
                    Terms &Out) {
  const auto IsWritten = [&](const Term &Atom, size_t I) {
    return Source.findConstraint(Atom) != nullptr && Guessed.of(Atom, I) != ArgumentMode::Value;
  };
  const Terms InHeads = variablesOf(Next.Heads);
  const auto TakesResult = [&](const Term &Side) {
    for (const Term &Head : Next.Heads)
      for (size_t I = 0; I < Head.arity(); ++I)
        if (Head.arg(I) == Side && Side.isVariable() && IsWritten(Head, I))
          return true;
    return anySubterm(Side, [&](const Term &T) { return T.isVariable() && !contains(InHeads, T); });
  };
  for (const GoalUse &Use : Next.Uses) {
    if (Use.Form == GoalUse::Kind::TestUnbound)
      collectVariables(Use.Left, Out);
    if (Use.Form == GoalUse::Kind::Unify && Next.IsRule && !TakesResult(Use.Left) &&
        !TakesResult(Use.Right))
      for (const Term &Side : {Use.Left, Use.Right})
        if (Side.isVariable() &&
            !std::any_of(Next.Heads.begin(), Next.Heads.end(),
                         [&](const Term &Head) { return contains(Head.args(), Side); }))
          Out.push_back(Side);
    for (size_t I = 0; Use.Form == GoalUse::Kind::Call && I < Use.Left.arity(); ++I)
      if (const Term &Arg = Use.Left.arg(I);
          Arg.isVariable() && IsWritten(Use.Left, I) &&
          std::none_of(Next.Heads.begin(), Next.Heads.end(),
                       [&](const Term &Head) { return contains(Head.args(), Arg); }))
        Out.push_back(Arg);
  }
}

} // namespace

IntendedArguments intendedArguments(const InputSet &Inputs, Context &Ctx) {
  const Program &Source = Ctx.Source;
  const std::vector<Definition> Definitions = definitionsOf(Source);
  const Modes Guessed(Source, Definitions, Source.FrontEnd.Used.Queries, Ctx.Work);
  Places Open = placesThatReach(Definitions, true, Ctx.Work, [&](size_t Index, Terms &Out) {
    Ctx.Work.spend(Definitions[Index].Uses.size() * (Source.Constraints.size() / 8));
    collectUnbound(Definitions[Index], Guessed, Source, Out);
  });
  for (const Terms &Query : Source.FrontEnd.Used.Queries)
    for (const Term &Atom : Query)
      for (size_t I = 0; I < Atom.arity(); ++I)
        if (Atom.arg(I).isCompound() && !Atom.arg(I).isGround())
          Open.emplace(Atom, I);
  const Places Operands =
      placesThatReach(Definitions, false, Ctx.Work, [&](size_t Index, Terms &Out) {
        if (Index < Source.Rules.size())
          collectIntegerOperands(Source.Rules[Index], Out);
      });
  Places Mixed = placesThatReach(Definitions, false, Ctx.Work, [&](size_t Index, Terms &Out) {
    collectNonIntegers(Definitions[Index], Out);
  });
  for (const Rule &R : Source.Rules)
    for (const Term &Head : R.heads())
      for (size_t I = 0; I < Head.arity(); ++I)
        if (!Head.arg(I).isVariable() && !Head.arg(I).type().is(TypeKind::Integer))
          Mixed.emplace(Head, I);

  using enum ArgumentAssumption::Kind;
  IntendedArguments Out;
  for (const Constraint &Declared : Source.Constraints) {
    const Symbol Input(Declared.Symbol, Declared.Parameters.size());
    for (uint32_t I = 0; Inputs.has(Input) && I < Input.Arity; ++I) {
      const Parameter &P = Declared.Parameters[I];
      const ArgumentMode Mode = Guessed.of(Input, I);
      if (Mode == ArgumentMode::Result)
        Out.Results.push_back({Fresh, Input, I});
      // An author who gives an argument a type and no mode means it to be unbound at times.
      if (Mode != ArgumentMode::Value || P.Ty.isScalar() ||
          (!P.Ground && Open.contains({Input, I})))
        continue;
      if (Operands.contains({Input, I}) && !Mixed.contains({Input, I}))
        Out.Values.push_back({Integer, Input, I});
      else if (!P.Ground)
        Out.Values.push_back({Ground, Input, I});
    }
  }
  return Out;
}

Specialization specialize(const InputSet &Inputs, ArgumentAssumptions &Assumed, Context &Ctx) {
  const Program &Source = Ctx.Source;
  const SourceReader *Reader = Source.FrontEnd.Reader.get();
  std::vector<Constraint> Wanted = Source.Constraints;
  std::unordered_map<Symbol, size_t> Index;
  for (Constraint &Next : Wanted) {
    const Symbol S(Next.Symbol, Next.Parameters.size());
    Index.emplace(S, Index.size());
    Ctx.Work.spend(4 + Inputs.Facts.size() + Inputs.Commands.size());
    for (Parameter &P : Next.Parameters)
      if (!Inputs.has(S))
        P = {Reader != nullptr ? Type::integer() : P.Ty, true};
  }
  for (const auto &[Form, Input, I] : Assumed) {
    Parameter &P = Wanted[Index.at(Input)].Parameters[I];
    P = {Form == ArgumentAssumption::Kind::Integer ? Type::integer() : P.Ty, true};
  }

  Specialization Out;
  if (Reader != nullptr) {
    Ctx.Work.spend(20 * Reader->size());
    Out = *Reader->specialized(Wanted);
  } else {
    Out.Narrowed = withGroundParameters(Source, std::move(Wanted), Ctx.Work);
  }
  Out.Narrowed.Functions = Source.Functions;
  Out.Narrowed.FrontEnd.Evaluator = Source.FrontEnd.Evaluator;

  const auto Held = [&](const ArgumentAssumption &A) -> const Parameter & {
    return Out.Narrowed.Constraints[Index.at(A.Input)].Parameters[A.Index];
  };
  for (ArgumentAssumption &Next : Assumed)
    if (!Held(Next).Ty.isScalar())
      Next.Form = ArgumentAssumption::Kind::Ground;
  std::erase_if(Assumed, [&](const ArgumentAssumption &A) {
    const bool IsDeclared = Source.Constraints[Index.at(A.Input)].Parameters[A.Index].Ground;
    return !Held(A).Ground || (IsDeclared && A.Form == ArgumentAssumption::Kind::Ground);
  });
  return Out;
}

} // namespace chrconf::determinism
