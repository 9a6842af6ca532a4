#include "prolog/read/Text.h"
#include "prolog/solve/Arithmetic.h"
#include "prolog/solve/Catalog.h"
#include "prolog/solve/GoalInterpreter.h"

#include <algorithm>
#include <unordered_map>

namespace chrconf::prolog {

Term renumber(const Term &T, VarId Fixed, VarId First) {
  std::unordered_map<VarId, Term> Renamed;
  return mapVariables(T, [&](const Term &Variable) {
    if (Variable.id() < Fixed)
      return Variable;
    Term &New = Renamed[Variable.id()];
    if (!New)
      New = Term::variable(First++, Variable.name(), Variable.type(), Variable.isGround());
    return New;
  });
}

Term GoalInterpreter::fresh() {
  static const Name Anonymous = "_";
  Bindings.emplace_back();
  return Term::variable(static_cast<VarId>(Bindings.size() - 1), Anonymous);
}

Term GoalInterpreter::walk(Term T) {
  for (; T.isVariable() && Bindings[T.id()]; ++Spent)
    T = Bindings[T.id()];
  return T;
}

Term GoalInterpreter::resolve(const Term &T, size_t Depth) {
  const Term Top = walk(T);
  if (!spend() || Depth > limits::Nesting) {
    giveUp();
    return make("[]");
  }
  Terms Args;
  bool Changed = false;
  for (const Term &Arg : Top.args()) {
    Args.push_back(resolve(Arg, Depth + 1));
    Changed |= !Args.back().isSameNode(Arg);
  }
  return Changed ? Top.withArgs(std::move(Args)) : Top;
}

Term GoalInterpreter::copy(const Term &T) {
  std::unordered_map<VarId, Term> Renamed;
  return mapVariables(resolve(T), [&](const Term &Variable) {
    // In SWI-Prolog a copy has the constraints and the lock of its original, which is not modelled
    // here.
    if ((Constrained && Variable.id() < Inputs) || isHeadVariable(Variable.id()))
      giveUp();
    Term &New = Renamed[Variable.id()];
    if (!New)
      New = fresh();
    return New;
  });
}

bool GoalInterpreter::bind(const Term &Variable, const Term &Value) {
  for (Terms Open{Value}; !Open.empty() && spend();) {
    const Term Part = walk(Open.back());
    Open.pop_back();
    if (Part.isVariable() && Part.id() == Variable.id())
      return giveUp();
    if (Part.hasVariables())
      Open.insert(Open.end(), Part.args().begin(), Part.args().end());
  }
  if (Constrained && Variable.id() < Inputs)
    FallibleSteps.push_back({{}, Choices.size()});
  Bindings[Variable.id()] = Value;
  Trail.push_back(Variable.id());
  return !Stuck;
}

bool GoalInterpreter::unifyFreely(const Term &A, const Term &B) {
  std::vector<std::pair<Term, Term>> Open{{A, B}};
  while (!Open.empty() && spend()) {
    Term Left = walk(Open.back().first);
    Term Right = walk(Open.back().second);
    Open.pop_back();
    // The younger variable is the one to bind, so that the caller's stay as they are.
    if (Right.isVariable() && (!Left.isVariable() || Left.id() < Right.id()))
      std::swap(Left, Right);
    if (Left.isSameNode(Right) || (Left.arity() == 0 && Left == Right))
      continue;
    if (Left.isVariable()) {
      bind(Left, Right);
      continue;
    }
    if (!Left.isCompound() || !Right.isCompound() || functorOf(Left) != functorOf(Right))
      return false;
    for (size_t I = Left.arity(); I-- > 0;)
      Open.emplace_back(Left.arg(I), Right.arg(I));
  }
  return !Stuck;
}

bool GoalInterpreter::unify(const Term &A, const Term &B) {
  const auto Start = static_cast<ptrdiff_t>(Trail.size());
  if (!unifyFreely(A, B))
    return false;
  if (std::none_of(Trail.begin() + Start, Trail.end(),
                   [this](VarId Id) { return isHeadVariable(Id); }))
    return true;
  return !BindingFails && giveUp();
}

bool GoalInterpreter::isUnifiable(const Term &A, const Term &B) {
  const size_t TrailSize = Trail.size();
  const size_t FallibleCount = FallibleSteps.size();
  const bool Unifies = unifyFreely(A, B);
  for (; Trail.size() > TrailSize; Trail.pop_back())
    Bindings[Trail.back()] = {};
  FallibleSteps.resize(FallibleCount);
  return Unifies;
}

bool GoalInterpreter::unifyList(const Term &T, const Terms &Items) {
  return Items.size() > limits::Nesting ? giveUp() : unify(T, makeList(Items));
}

std::optional<Terms> GoalInterpreter::listItems(const Term &T) {
  Terms Items;
  Term Rest = walk(T);
  for (; isCons(Rest) && spend(); Rest = walk(Rest.arg(1)))
    Items.push_back(walk(Rest.arg(0)));
  return isNil(Rest) ? std::optional(std::move(Items)) : std::nullopt;
}

/// The standard order of two resolved terms.
int GoalInterpreter::order(const Term &A, const Term &B) {
  const auto Rank = [](const Term &T) {
    if (T.isVariable() || isNumber(T))
      return T.isVariable() ? 0 : 1;
    return T.arity() == 0 ? 2 : 3;
  };
  const auto Sign = [](const auto &X, const auto &Y) { return X == Y ? 0 : (X < Y ? -1 : 1); };
  if (!spend() || A == B)
    return 0;
  if (Rank(A) != Rank(B))
    return Sign(Rank(A), Rank(B));
  if (isNumber(A)) {
    const std::optional<int> ByValue = compareNumbers(A, B);
    Stuck |= !ByValue;
    return ByValue.value_or(0) != 0 ? ByValue.value_or(0) : Sign(isInteger(A), isInteger(B));
  }
  // SWI-Prolog orders variables by address, and its order of strings and atoms depends on its
  // version. Neither can be reproduced here.
  if (A.isVariable() || isString(A) != isString(B)) {
    giveUp();
    return 0;
  }
  if (A.arity() != B.arity())
    return Sign(A.arity(), B.arity());
  if (A.name() != B.name())
    return isNil(A) || isNil(B) ? Sign(isNil(B), isNil(A)) : Sign(A.name(), B.name());
  const auto [Left, Right] = std::mismatch(A.args().begin(), A.args().end(), B.args().begin());
  return order(*Left, *Right);
}

std::optional<bool> GoalInterpreter::testType(const Term &Goal) {
  if (!is(Goal, "var", 1) && !isMonotonicTypeTest(Goal))
    return std::nullopt;
  const std::string &Test = Goal.name().str();
  const Term T = walk(Goal.arg(0));
  if (Test == "ground")
    return !resolve(T).hasVariables();
  if (Test == "is_list")
    return listItems(T).has_value();
  if (T.isVariable())
    return Test == "var";
  const bool Atom = isAtom(T) && !isNil(T);
  return Test == "nonvar" || (Test == "atom" && Atom) || (Test == "number" && isNumber(T)) ||
         (Test == "integer" && isInteger(T)) || (Test == "float" && isFloat(T)) ||
         (Test == "string" && isString(T)) || (Test == "atomic" && T.arity() == 0) ||
         (Test == "compound" && T.arity() > 0) || (Test == "callable" && (Atom || T.arity() > 0));
}

std::optional<bool> GoalInterpreter::compareTerms(const Term &Goal) {
  if (is(Goal, "=", 2))
    return unify(Goal.arg(0), Goal.arg(1));
  if (is(Goal, "$unifiable", 2))
    return isUnifiable(Goal.arg(0), Goal.arg(1));
  if (isAnyOf(Goal, {"==", "\\=="}, 2))
    return (resolve(Goal.arg(0)) == resolve(Goal.arg(1))) == is(Goal, "==", 2);
  if (is(Goal, "=@=", 2))
    return renumber(copy(Goal.arg(0)), 0, 0) == renumber(copy(Goal.arg(1)), 0, 0);
  if (isAnyOf(Goal, {"@<", "@>", "@=<", "@>="}, 2)) {
    const int Order = order(resolve(Goal.arg(0)), resolve(Goal.arg(1)));
    return Goal.name().str().find("<=>"[Order + 1]) != std::string::npos;
  }
  if (!is(Goal, "compare", 3))
    return std::nullopt;
  const Term Wanted = walk(Goal.arg(0));
  if (!Wanted.isVariable() && !isAnyOf(Wanted, {"<", "=", ">"}, 0))
    return giveUp();
  const int Order = order(resolve(Goal.arg(1)), resolve(Goal.arg(2)));
  return unify(Wanted, make(std::string(1, "<=>"[Order + 1])));
}

std::optional<bool> GoalInterpreter::calculate(const Term &Goal) {
  const std::optional<Op> Comparison = comparisonOf(Goal);
  if (!Comparison && !is(Goal, "is", 2))
    return std::nullopt;
  const Term Right = evaluate(resolve(Goal.arg(1)));
  if (!Comparison)
    return Right ? unify(Goal.arg(0), Right) : giveUp();
  const Term Left = evaluate(resolve(Goal.arg(0)));
  const std::optional<int> Order = Left && Right ? compareNumbers(Left, Right) : std::nullopt;
  if (!Order)
    return giveUp();
  if (*Order == 0)
    return Comparison == Op::Eq || Comparison == Op::Le || Comparison == Op::Ge;
  if (*Order < 0)
    return Comparison == Op::Ne || Comparison == Op::Le || Comparison == Op::Lt;
  return Comparison == Op::Ne || Comparison == Op::Ge || Comparison == Op::Gt;
}

std::optional<bool> GoalInterpreter::inspect(const Term &Goal) {
  if (is(Goal, "functor", 3))
    return functor(Goal);
  if (is(Goal, "arg", 3))
    return argument(Goal);
  if (is(Goal, "=..", 2))
    return univ(Goal);
  if (is(Goal, "sort", 4))
    return sort(Goal);
  if (is(Goal, "atom_codes", 2))
    return atomCodes(Goal);
  if (is(Goal, "atomic_list_concat", 2) || is(Goal, "atomic_list_concat", 3))
    return concatenate(Goal);
  if (is(Goal, "copy_term", 2))
    return unify(Goal.arg(1), copy(Goal.arg(0)));
  if (!is(Goal, "term_variables", 2))
    return std::nullopt;
  const Term Whole = resolve(Goal.arg(0));
  return Whole.size() > limits::Nesting ? giveUp() : unifyList(Goal.arg(1), variablesOf({Whole}));
}

static Term principalFunctor(const Term &T) { return T.arity() == 0 ? T : make(T.name()); }

bool GoalInterpreter::functor(const Term &Goal) {
  const Term T = walk(Goal.arg(0));
  if (!T.isVariable())
    return unify(Goal.arg(1), principalFunctor(T)) && unify(Goal.arg(2), Term::integer(T.arity()));
  const Term Symbol = walk(Goal.arg(1));
  const Term Arity = walk(Goal.arg(2));
  if (!isAtom(Symbol) || !isInteger(Arity) || !Type::integer(8, false).fits(Arity.intValue()))
    return giveUp();
  Terms Args(static_cast<size_t>(Arity.intValue()));
  for (Term &Arg : Args)
    Arg = fresh();
  return unify(T, make(Symbol.name(), std::move(Args)));
}

bool GoalInterpreter::argument(const Term &Goal) {
  const Term Index = walk(Goal.arg(0));
  const Term T = walk(Goal.arg(1));
  if (T.arity() == 0 || (!Index.isVariable() && (!isInteger(Index) || Index.intValue() < 0)))
    return giveUp();
  if (Index.isVariable()) {
    const Term Each = make("between", {Term::integer(1), Term::integer(T.arity()), Index});
    Current = push(Frame::Kind::LibraryGoal, make(",", {Each, Goal}), Current, Choices.size());
    return true;
  }
  return Index.intValue() >= 1 && Index.intValue() <= Int{T.arity()} &&
         unify(Goal.arg(2), T.arg(static_cast<size_t>(Index.intValue() - 1)));
}

bool GoalInterpreter::univ(const Term &Goal) {
  const Term T = walk(Goal.arg(0));
  if (!T.isVariable()) {
    const Term List = walk(Goal.arg(1));
    Terms Items = T.args();
    Items.insert(Items.begin(), principalFunctor(T));
    return List.isVariable() || isCons(List) ? unifyList(List, Items) : giveUp();
  }
  const std::optional<Terms> Items = listItems(Goal.arg(1));
  if (!Items || Items->empty() || !isAtom(Items->front()))
    return giveUp();
  // `resolve` gives up on a deep term, which bounds what a loop can build.
  return unify(T, resolve(make(Items->front().name(), Terms(Items->begin() + 1, Items->end()))));
}

bool GoalInterpreter::sort(const Term &Goal) {
  const Term Key = walk(Goal.arg(0));
  const Term Relation = walk(Goal.arg(1));
  const std::optional<Terms> Items = listItems(resolve(Goal.arg(2)));
  if (!Items || !isInteger(Key) || Key.intValue() < 0 ||
      !isAnyOf(Relation, {"@<", "@>", "@=<", "@>="}, 0))
    return giveUp();
  const auto Place = static_cast<size_t>(Key.intValue());
  const int Direction = isAnyOf(Relation, {"@<", "@=<"}, 0) ? 1 : -1;
  const auto Before = [&](const Term &A, const Term &B) {
    return Direction * (Place == 0 ? order(A, B) : order(A.arg(Place - 1), B.arg(Place - 1))) < 0;
  };
  // Insertion sort is stable, and is safe with a comparison that may give up half way.
  Terms Sorted;
  for (const Term &Item : *Items) {
    if (Place > Item.arity())
      return giveUp();
    const auto Where = std::upper_bound(Sorted.begin(), Sorted.end(), Item, Before);
    if (Where == Sorted.begin() || isAnyOf(Relation, {"@=<", "@>="}, 0) || Before(Where[-1], Item))
      Sorted.insert(Where, Item);
  }
  return unifyList(Goal.arg(3), Sorted);
}

static std::optional<std::string> textOf(const Term &T) {
  if (isInteger(T))
    return toString(T.intValue());
  return (isAtom(T) && !isNil(T)) || isString(T) ? std::optional(T.name().str()) : std::nullopt;
}

bool GoalInterpreter::atomCodes(const Term &Goal) {
  const Term Subject = walk(Goal.arg(0));
  const Term Given = resolve(Goal.arg(1));
  if (const std::optional<std::string> Text = textOf(Subject)) {
    Terms Codes;
    for (const char32_t C : fromUtf8(*Text))
      Codes.push_back(Term::integer(C));
    // Any other text, such as a string or a list of characters, would be compared as text.
    const bool OnlyCodes = !anySubterm(Given, [](const Term &T) {
      return !T.isVariable() && !isInteger(T) && !isCons(T) && !isNil(T);
    });
    return OnlyCodes && spend(Codes.size()) ? unifyList(Given, Codes) : giveUp();
  }
  const std::optional<Terms> Codes = listItems(Given);
  if (!Subject.isVariable() || !Codes)
    return giveUp();
  std::string Text;
  for (const Term &C : *Codes) {
    if (!isInteger(C) || C.intValue() <= 0 || C.intValue() >= 0xD800)
      return giveUp();
    appendUtf8(Text, static_cast<char32_t>(C.intValue()));
  }
  return Text == "[]" ? giveUp() : unify(Subject, make(Text));
}

bool GoalInterpreter::concatenate(const Term &Goal) {
  const std::optional<Terms> Items = listItems(Goal.arg(0));
  const std::optional<std::string> Separator = Goal.arity() == 3 ? textOf(walk(Goal.arg(1))) : "";
  const Term Result = walk(Goal.args().back());
  if (!Items || !Separator || (!Result.isVariable() && !isAtom(Result)))
    return giveUp();
  std::string Text;
  for (const Term &Item : *Items) {
    const std::optional<std::string> Part = textOf(Item);
    if (!Part || !spend(Part->size() + Separator->size()))
      return giveUp();
    Text += (&Item == Items->data() ? "" : *Separator) + *Part;
  }
  return Text == "[]" ? giveUp() : unify(Result, make(Text));
}

} // namespace chrconf::prolog
