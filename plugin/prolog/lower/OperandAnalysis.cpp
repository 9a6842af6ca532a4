#include "prolog/lower/OperandAnalysis.h"

#include "prolog/read/Text.h"
#include "prolog/solve/Arithmetic.h"
#include "prolog/solve/Catalog.h"

#include <algorithm>

namespace chrconf::prolog {

size_t OperandAnalysis::FlowClasses::add(size_t Count) {
  const size_t First = Parents.size();
  for (size_t I = 0; I < Count; ++I)
    Parents.push_back(First + I);
  Marked.resize(Parents.size());
  return First;
}

size_t OperandAnalysis::FlowClasses::place(const Term &Parent, size_t Index) {
  const auto [Entry, IsNew] = Places.try_emplace(functorOf(Parent));
  if (IsNew)
    Entry->second = add(Parent.arity());
  return Entry->second + Index;
}

size_t OperandAnalysis::FlowClasses::find(size_t Node) const {
  while (Parents[Node] != Node)
    Node = Parents[Node] = Parents[Parents[Node]];
  return Node;
}

void OperandAnalysis::FlowClasses::link(size_t A, size_t B) {
  if (isMarked(A))
    mark(B);
  Parents[find(A)] = find(B);
}

static bool isEvaluable(const Term &T) {
  // Prolog evaluates "a" and [X] too.
  if (isString(T))
    return fromUtf8(T.name().str()).size() == 1;
  if (isCons(T))
    return isNil(T.arg(1)) && T.arg(0).arity() == 0;
  return T.isVariable() || isNumber(T) ||
         (classifyFunction(T) && std::all_of(T.args().begin(), T.args().end(), isEvaluable));
}

void OperandAnalysis::spreadFloats(const Term &T, size_t Node, bool Evaluated) {
  if (T.isVariable())
    Floats.link(Current.first + T.id(), Node);
  else if (isFloat(T) || isInexact(T) ||
           (mayGiveFloat(T) && (Evaluated || (classifyFunction(T) && isEvaluable(T)))))
    Floats.mark(Node);
  // The operand of a rounding function is taken to be a float. The result is a float only if the
  // operand is not finite.
  if (Evaluated && classifyFunction(T) == Numeric::Rounding) {
    if (!mayBeNonFinite(T.arg(0)))
      Node = Floats.add(1);
    Floats.mark(Node);
  }
  for (const Term &Arg : T.args())
    spreadFloats(Arg, Node, Evaluated);
}

void OperandAnalysis::spreadExpressions(const Term &T, size_t Node) {
  if (T.isVariable())
    Expressions.link(Current.second + T.id(), Node);
  else if (!isNumber(T) && isEvaluable(T))
    Expressions.mark(Node);
  ImpureData |= classifyFunction(T) == Numeric::Impure;
  for (size_t I = 0; I < T.arity(); ++I)
    spreadExpressions(T.arg(I), Expressions.place(T, I));
}

void OperandAnalysis::call(const Term &Atom) {
  for (size_t I = 0; I < Atom.arity(); ++I) {
    spreadFloats(Atom.arg(I), Floats.place(Atom, I), false);
    spreadExpressions(Atom.arg(I), Expressions.place(Atom, I));
  }
}

void OperandAnalysis::visit(const Term &Written) {
  const Term Goal = Code.unqualified(Written);
  if (!Goal.isCompound())
    return;
  if (Code.defines(functorOf(Goal)))
    return call(Goal);
  if (isOutput(Goal))
    return;
  if (!isControl(Goal)) {
    const size_t Node = Floats.add(1);
    const bool Evaluated = comparisonOf(Goal) || is(Goal, "is", 2);
    for (const Term &Arg : Goal.args())
      spreadFloats(Arg, Node, Evaluated);
    if (isAnyOf(Goal, {"float", "random", "get_time", "rational", "read"}, 1) ||
        isAnyOf(Goal,
                {"atom_number", "number_codes", "number_chars", "number_string", "name",
                 "term_to_atom", "term_string", "read", "read_term"},
                2) ||
        isAnyOf(Goal, {"atom_to_term", "read_term"}, 3))
      Floats.mark(Node);
    if (Evaluated)
      return;
  }
  if (isAnyOf(Goal, {"=", "==", "\\=", "\\==", "dif", "unify_with_occurs_check"}, 2)) {
    const size_t Node = Expressions.add(1);
    for (const Term &Side : Goal.args())
      spreadExpressions(Side, Node);
  } else if (isAnyOf(Goal, {"member", "memberchk"}, 2)) {
    spreadExpressions(Goal.arg(0), Expressions.place(makeList({Goal.arg(0)}), 0));
    spreadExpressions(Goal.arg(1), Expressions.add(1));
  } else {
    if (!isControl(Goal))
      ImpureData |=
          anySubterm(Goal, [](const Term &T) { return classifyFunction(T) == Numeric::Impure; }) &&
          !is(Goal, "random", 1);
    // Any operand may be a goal, as those of `findall` and `time` are.
    for (const Term &Arg : Goal.args())
      if (isControl(Goal) || isControl(Arg) || isAnyOf(Goal, {"when", "freeze"}, 2) ||
          (Arg.isCompound() && Code.defines(functorOf(Arg))))
        visit(Arg);
  }
}

void OperandAnalysis::enter(const void *Owner, VarId Variables) {
  Current = FirstVariable[Owner] = {Floats.add(Variables), Expressions.add(Variables)};
}

OperandAnalysis::OperandAnalysis(const ConsultedFile &File, const std::vector<WrittenRule> &Rules,
                                 const Declarations &Declared)
    : Code(File.Code) {
  for (const Constraint &C : Declared.constraints()) {
    const Term Atom = make(C.Symbol, Terms(C.Parameters.size(), make("?")));
    for (size_t I = 0; I < Atom.arity(); ++I)
      if (C.Parameters[I].Ty.isScalar() && !C.Parameters[I].Ty.is(TypeKind::Integer))
        Floats.mark(Floats.place(Atom, I));
  }
  for (const WrittenRule &R : Rules) {
    enter(&R, R.Variables);
    for (const Term &Head : R.Parts.heads())
      call(Head);
    visit(R.Guard);
    visit(R.Body);
  }
  for (const auto &Entry : Code.Predicates) {
    for (const PredicateClause &C : Entry.second) {
      enter(&C, C.Variables);
      call(C.Head);
      visit(C.Body);
    }
  }
  for (const std::vector<LocatedTerm> *Goals : {&File.Directives, &File.Members}) {
    for (const LocatedTerm &S : *Goals) {
      enter(&S, S.Variables);
      // An example, or a list of inputs, must not change what the rules mean.
      if (Goals != &File.Members || is(S.Value, "never", S.Value.arity()))
        visit(S.Value);
    }
  }
}

OperandKind OperandAnalysis::operand(const void *Owner, VarId Variable) const {
  const auto [InFloats, InExpressions] = FirstVariable.at(Owner);
  if (Expressions.isMarked(InExpressions + Variable))
    return OperandKind::Expression;
  return Floats.isMarked(InFloats + Variable) ? OperandKind::Number : OperandKind::Integer;
}

} // namespace chrconf::prolog
