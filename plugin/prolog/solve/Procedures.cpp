#include "prolog/solve/Procedures.h"

#include "prolog/solve/Grammar.h"
#include "prolog/solve/Library.h"

namespace chrconf::prolog {

Term compileBody(const Term &Body) {
  if (Body.isVariable())
    return make("call", {Body});
  if (!isControl(Body))
    return hasInexact(Body) ? make("$inexact", {Body}) : Body;
  Terms Parts;
  for (const Term &Part : Body.args())
    Parts.push_back(compileBody(Part));
  return Body.withArgs(std::move(Parts));
}

Symbols constraintsOf(const WrittenProgram &Written) {
  Symbols All;
  for (const Constraint &Declared : Written.Declared.constraints())
    All.emplace_back(Declared.Symbol, Declared.Parameters.size());
  return All;
}

Procedures Procedures::of(const WrittenProgram &Written) {
  using enum Procedure::Kind;
  const Database &Code = Written.Code;
  Procedures Own;
  for (const Functor &F : Code.Open)
    Own.All[{F.first, F.second}].Form = Code.Dynamic.contains(F) ? Dynamic : Unknown;
  for (const auto &[F, Read] : Code.Predicates) {
    Procedure &Defined = Own.All[{F.first, F.second}];
    if (!Code.isOpen(F) || Code.Grammar.contains(F))
      Defined.Form = Static;
    for (size_t I = 0; Defined.Form != Unknown && I < Read.size(); ++I) {
      Defined.Code.push_back(Read[I].Head.arity() == F.second ? Read[I] : grammarClause(Read[I]));
      Defined.Code.back().Body = compileBody(Defined.Code.back().Body);
    }
  }
  machine::ConstraintId Next = 0;
  for (const Symbol &Declared : constraintsOf(Written))
    Own.All[Declared] = {.Form = Constraint, .Constraint = Next++};
  return Own;
}

const Procedures &Procedures::standard() {
  static const Procedures Standard = [] {
    Procedures Table;
    for (const Database *Library : {&pureLibrary(), &otherLibrary()})
      for (const auto &[F, Read] : Library->Predicates)
        Table.All[{F.first, F.second}] = {
            .Form = Procedure::Kind::Library, .Code = Read, .IsOnlyRun = Library != &pureLibrary()};
    for (const auto Add : {addControl, addTermInspection, addTermOrder, addNumbers, addText,
                           addOutput, addDatabase, addCoroutines})
      Add(Table);
    return Table;
  }();
  return Standard;
}

const Procedure *Procedures::find(const Symbol &Called) const {
  const auto Found = All.find(Called);
  return Found == All.end() ? nullptr : &Found->second;
}

void Procedures::add(Name Functor, size_t Arity, Builtin Run) {
  All[{Functor, Arity}] = {Procedure::Kind::Builtin, Run};
}

void Procedures::addTest(Name Functor, size_t Arity, Builtin Run) {
  All[{Functor, Arity}] = {Procedure::Kind::Test, Run};
}

} // namespace chrconf::prolog
