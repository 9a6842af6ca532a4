// The standard order of terms, and sorting.

#include "ir/prolog/Floats.h"
#include "prolog/solve/Interpreter.h"

#include <algorithm>

namespace chrconf::prolog {

template <typename T>
static int signOf(const T &A, const T &B) {
  return A == B ? 0 : (A < B ? -1 : 1);
}

/// Compares two resolved terms.
static int standardOrder(Interpreter &P, const Term &A, const Term &B) {
  const auto Rank = [](const Term &T) {
    if (T.isVariable() || isNumber(T))
      return T.isVariable() ? 0 : 1;
    return T.arity() == 0 ? 2 : 3;
  };
  P.spend(2);
  if (A == B)
    return 0;
  if (Rank(A) != Rank(B))
    return signOf(Rank(A), Rank(B));
  if (A.isVariable())
    return P.compareVariables(A, B);
  if (isNumber(A)) {
    const std::optional<int> ByValue = compareNumbers(A, B);
    if (!ByValue)
      P.giveUp();
    return *ByValue != 0 ? *ByValue : signOf(isInteger(A), isInteger(B));
  }
  // The order of strings and atoms depends on SWI-Prolog's version.
  if (isString(A) != isString(B))
    P.giveUp();
  if (A.arity() != B.arity())
    return signOf(A.arity(), B.arity());
  if (A.name() != B.name())
    return isNil(A) || isNil(B) ? signOf(isNil(B), isNil(A)) : signOf(A.name(), B.name());
  P.spend(A.arity());
  const auto [Left, Right] = std::mismatch(A.args().begin(), A.args().end(), B.args().begin());
  return standardOrder(P, *Left, *Right);
}

static int compareTerms(Interpreter &P, const Term &A, const Term &B) {
  return standardOrder(P, P.resolve(A), P.resolve(B));
}

static bool compareAndTell(Interpreter &P, Arguments A) {
  static const Term Signs[] = {make("<"), make("="), make(">")};
  if (const Term &Wanted = P.walk(A[0]);
      !Wanted.isVariable() && !isAnyOf(Wanted, {"<", "=", ">"}, 0))
    P.raise();
  return P.unify(A[0], Signs[compareTerms(P, A[1], A[2]) + 1]);
}

static bool sortByKey(Interpreter &P, Arguments A) {
  const Term &Key = P.walk(A[0]);
  const Term &Relation = P.walk(A[1]);
  if (!isInteger(Key) || Key.intValue() < 0 || !isAnyOf(Relation, {"@<", "@>", "@=<", "@>="}, 0))
    P.giveUp();
  const auto Place = static_cast<size_t>(Key.intValue());
  Terms Items = P.listOf(A[2]);
  for (Term &Item : Items) {
    Item = P.resolve(Item);
    if (Place > Item.arity())
      P.giveUp();
  }
  const auto Order = [&](const Term &X, const Term &Y) {
    return Place == 0 ? standardOrder(P, X, Y)
                      : standardOrder(P, X.arg(Place - 1), Y.arg(Place - 1));
  };
  // Insertion is stable, and makes the same comparisons with every standard library.
  const int Direction = isAnyOf(Relation, {"@<", "@=<"}, 0) ? 1 : -1;
  const bool KeepsEqual = isAnyOf(Relation, {"@=<", "@>="}, 0);
  const auto Before = [&](const Term &X, const Term &Y) { return Direction * Order(X, Y) < 0; };
  Terms Sorted;
  for (const Term &Item : Items) {
    P.spend(Sorted.size() / 16);
    const auto Where = std::upper_bound(Sorted.begin(), Sorted.end(), Item, Before);
    if (Where == Sorted.begin() || KeepsEqual || Before(Where[-1], Item))
      Sorted.insert(Where, Item);
  }
  return P.unify(A[3], P.list(Sorted));
}

void addTermOrder(Procedures &Table) {
  Table.addTest("@<", 2,
                [](Interpreter &P, Arguments A) { return compareTerms(P, A[0], A[1]) < 0; });
  Table.addTest("@>", 2,
                [](Interpreter &P, Arguments A) { return compareTerms(P, A[0], A[1]) > 0; });
  Table.addTest("@=<", 2,
                [](Interpreter &P, Arguments A) { return compareTerms(P, A[0], A[1]) <= 0; });
  Table.addTest("@>=", 2,
                [](Interpreter &P, Arguments A) { return compareTerms(P, A[0], A[1]) >= 0; });
  Table.add("compare", 3, compareAndTell);
  Table.add("sort", 4, sortByKey);
}

} // namespace chrconf::prolog
