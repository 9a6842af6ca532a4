// Tests, unifies, takes apart and builds terms.

#include "prolog/solve/Interpreter.h"

namespace chrconf::prolog {

template <bool (*Holds)(const Term &)>
static bool typeTest(Interpreter &P, Arguments A) {
  return Holds(P.walk(A[0]));
}

static bool isUnbound(const Term &T) { return T.isVariable(); }
static bool isBound(const Term &T) { return !T.isVariable(); }
static bool isNamedAtom(const Term &T) { return isAtom(T) && !isNil(T); }
static bool isAtomic(const Term &T) { return !T.isVariable() && T.arity() == 0; }
static bool hasArguments(const Term &T) { return T.arity() > 0; }
static bool isCallable(const Term &T) { return T.isCompound() && !isNil(T); }

static Term principalFunctor(const Term &T) { return T.arity() == 0 ? T : make(T.name()); }

static bool functor(Interpreter &P, Arguments A) {
  if (const Term &T = P.walk(A[0]); !T.isVariable())
    return P.unify(A[1], principalFunctor(T)) && P.unify(A[2], Term::integer(T.arity()));
  const Term &Principal = P.walk(A[1]);
  const Int Arity = P.integerOf(A[2]);
  if (!isAtomic(Principal))
    P.raiseExpected("atomic", Principal);
  if (Arity == 0)
    return P.unify(A[0], Principal);
  if (!isAtom(Principal) || Arity < 0)
    P.raise();
  machine::Meter::require(Arity < Int{limits::RuleNodes});
  Terms Args(static_cast<size_t>(Arity));
  for (Term &Arg : Args)
    Arg = P.bindings().fresh();
  return P.unify(A[0], P.build(Principal.name(), std::move(Args)));
}

static bool argument(Interpreter &P, Arguments A) {
  const Term &T = P.walk(A[1]);
  if (T.arity() == 0)
    P.raiseExpected("compound", T);
  if (P.walk(A[0]).isVariable()) {
    const Term Each = P.build("between", {Term::integer(1), Term::integer(T.arity()), A[0]});
    return P.thenLibrary(P.build(",", {Each, P.build("arg", A)}));
  }
  const Int Index = P.integerOf(A[0]);
  if (Index < 0)
    P.giveUp();
  return Index >= 1 && Index <= Int{T.arity()} &&
         P.unify(A[2], T.arg(static_cast<size_t>(Index - 1)));
}

static bool univ(Interpreter &P, Arguments A) {
  if (const Term &T = P.walk(A[0]); !T.isVariable()) {
    if (const Term &List = P.walk(A[1]); !List.isVariable() && !isCons(List))
      P.giveUp();
    Terms Items = T.args();
    Items.insert(Items.begin(), principalFunctor(T));
    return P.unify(A[1], P.list(Items));
  }
  const Terms Items = P.listOf(A[1]);
  if (Items.size() == 1 && isAtomic(Items[0]))
    return P.unify(A[0], Items[0]);
  if (Items.empty() || !isAtom(Items[0]))
    P.raise();
  return P.unify(A[0], P.build(Items[0].name(), Terms(Items.begin() + 1, Items.end())));
}

static bool length(Interpreter &P, Arguments A) {
  Terms Items;
  const Term End = P.skipList(A[0], Items);
  const Term Known = Term::integer(Items.size());
  if (!isNil(End) && !End.isVariable())
    P.raiseExpected("list", A[0]);
  if (P.walk(A[1]).isVariable()) {
    if (P.bindings().areIdentical(End, A[1]))
      P.giveUp();
    return isNil(End) ? P.unify(A[1], Known)
                      : P.thenLibrary(P.build("$length", {End, Known, A[1]}));
  }
  const Int Wanted = P.integerOf(A[1]);
  if (Wanted < 0)
    P.raise();
  if (isNil(End) || Wanted < Known.intValue())
    return Wanted == Known.intValue();
  Terms Added;
  for (Int Count = Known.intValue(); Count < Wanted; ++Count)
    Added.push_back(P.bindings().fresh());
  return P.unify(End, P.list(Added));
}

static bool areVariants(Interpreter &P, Arguments A) {
  const Term Left = P.resolve(A[0]);
  const Term Right = P.resolve(A[1]);
  // Attributes count, and whether two of them are variants is not known.
  for (const Term &Variable : P.bindings().variablesIn(make("both", {Left, Right})))
    if (Left != Right && P.bindings().watchedSince(Variable) != 0)
      P.giveUp();
  return renumber(P.copy(Left, true), 0, 0) == renumber(P.copy(Right, true), 0, 0);
}

void addTermInspection(Procedures &Table) {
  Table.addTest("var", 1, typeTest<isUnbound>);
  Table.addTest("nonvar", 1, typeTest<isBound>);
  Table.addTest("atom", 1, typeTest<isNamedAtom>);
  Table.addTest("number", 1, typeTest<isNumber>);
  Table.addTest("integer", 1, typeTest<isInteger>);
  Table.addTest("rational", 1, typeTest<isInteger>);
  Table.addTest("float", 1, typeTest<isFloat>);
  Table.addTest("string", 1, typeTest<isString>);
  Table.addTest("atomic", 1, typeTest<isAtomic>);
  Table.addTest("compound", 1, typeTest<hasArguments>);
  Table.addTest("callable", 1, typeTest<isCallable>);
  Table.addTest("ground", 1, [](Interpreter &P, Arguments A) {
    return P.bindings().firstVariableIn(A[0]) == nullptr;
  });
  Table.addTest("is_list", 1, [](Interpreter &P, Arguments A) {
    Terms Items;
    return isNil(P.skipList(A[0], Items));
  });
  Table.addTest("$partial", 1, [](Interpreter &P, Arguments A) {
    Terms Items;
    const Term &End = P.skipList(A[0], Items);
    return End.isVariable() || isNil(End);
  });

  Table.add("=", 2, [](Interpreter &P, Arguments A) { return P.unify(A[0], A[1]); });
  Table.addTest("$unifiable", 2, [](Interpreter &P, Arguments A) {
    return P.bindings().unifier(A[0], A[1]).has_value();
  });
  Table.addTest("==", 2,
                [](Interpreter &P, Arguments A) { return P.bindings().areIdentical(A[0], A[1]); });
  Table.addTest("\\==", 2,
                [](Interpreter &P, Arguments A) { return !P.bindings().areIdentical(A[0], A[1]); });
  Table.add("=@=", 2, areVariants);

  Table.add("functor", 3, functor);
  Table.add("arg", 3, argument);
  Table.add("=..", 2, univ);
  Table.add("length", 2, length);
  Table.add("copy_term", 2,
            [](Interpreter &P, Arguments A) { return P.unify(A[1], P.copy(A[0], true)); });
  Table.add("copy_term_nat", 2,
            [](Interpreter &P, Arguments A) { return P.unify(A[1], P.copy(A[0], false)); });
  Table.add("term_variables", 2, [](Interpreter &P, Arguments A) {
    return P.unify(A[1], P.list(P.bindings().variablesIn(A[0])));
  });
}

} // namespace chrconf::prolog
