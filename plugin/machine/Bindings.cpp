#include "machine/Bindings.h"

#include "machine/Scoped.h"

#include <algorithm>
#include <unordered_set>

namespace chrconf::machine {

static constexpr uint32_t MaxOperandSize = 256;
static constexpr size_t MaxVariables = size_t{1} << 20U;

static bool haveOneFunctor(const Term &A, const Term &B) {
  return A.isCompound() && B.isCompound() && A.name() == B.name() && A.arity() == B.arity();
}

void Bindings::adopt(const Terms &Query) {
  for (const Term &Variable : variablesOf(Query)) {
    while (size() <= Variable.id())
      fresh();
    Cells[Variable.id()].Self = Variable;
  }
}

Term Bindings::fresh(Type Ty) {
  Work.spend(cost::NewTerm);
  Meter::require(Cells.size() < MaxVariables);
  return Cells.emplace_back(Cell{Term::variable(size(), {}, Ty)}).Self;
}

Bindings::Cell &Bindings::change(VarId Id) {
  Work.spend(2);
  Trail.emplace_back(Id, Cells[Id]);
  return Cells[Id];
}

void Bindings::undo(const Mark &To) {
  for (; Trail.size() > To.Trail; Trail.pop_back())
    Cells[Trail.back().first] = std::move(Trail.back().second);
  Woken.resize(std::min(Woken.size(), To.Woken));
}

void Bindings::Rewind::turnTo(const Mark &Then) {
  while (Position != Then.Trail) {
    auto &[Id, Other] = Of.Trail[Position < Then.Trail ? Position++ : --Position];
    std::swap(Of.Cells[Id], Other);
  }
}

bool Bindings::hasChangedOlder(const Mark &Since) const {
  return std::any_of(Trail.begin() + static_cast<ptrdiff_t>(Since.Trail), Trail.end(),
                     [&](const auto &Entry) { return Entry.first < Since.Variables; });
}

Term Bindings::resolve(const Term &T) const { return resolve(T, 0); }

Term Bindings::resolve(const Term &T, size_t Depth) const {
  Work.spend();
  Meter::require(Depth <= limits::Nesting);
  const Term &Top = walk(T);
  if (Top.arity() == 0 || (!Top.hasVariables() && Depth + Top.size() <= limits::Nesting))
    return Top;
  Terms Args;
  for (size_t I = 0; I < Top.arity(); ++I) {
    Term Arg = resolve(Top.arg(I), Depth + 1);
    if (Args.empty() && Arg.isSameNode(Top.arg(I)))
      continue;
    if (Args.empty())
      Args = Top.args();
    Args[I] = std::move(Arg);
  }
  Work.spend(Args.empty() ? 0 : cost::NewTerm);
  Term Result = Args.empty() ? Top : Top.withArgs(std::move(Args));
  Meter::require(Result.size() <= limits::RuleNodes);
  return Result;
}

template <typename Fn>
bool Bindings::anyVariable(const Term &T, const Fn &Visit, size_t Depth) const {
  Meter::require(Depth <= limits::Nesting);
  for (const Term *Next = &walk(T); Next->hasVariables(); Next = &walk(Next->args().back())) {
    Work.spend();
    if (Next->isVariable())
      return Visit(*Next);
    for (size_t I = 0; I + 1 < Next->arity(); ++I)
      if (anyVariable(Next->arg(I), Visit, Depth + 1))
        return true;
  }
  return false;
}

Terms Bindings::variablesIn(const Term &T) const {
  Terms Found;
  std::unordered_set<VarId> Seen;
  anyVariable(T, [&](const Term &Variable) {
    Work.spend(2);
    if (Seen.insert(Variable.id()).second)
      Found.push_back(Variable);
    return false;
  });
  return Found;
}

const Term *Bindings::firstVariableIn(const Term &T) const {
  const Term *Found = nullptr;
  anyVariable(T, [&](const Term &Variable) {
    Found = &Variable;
    return true;
  });
  return Found;
}

bool Bindings::occursIn(VarId Id, const Term &T) const {
  return anyVariable(T, [Id](const Term &Variable) { return Variable.id() == Id; });
}

bool Bindings::areIdentical(const Term &A, const Term &B, size_t Depth) const {
  Meter::require(Depth <= limits::Nesting);
  for (const Term *Left = &walk(A), *Right = &walk(B); !Left->isSameNode(*Right);
       Left = &walk(Left->args().back()), Right = &walk(Right->args().back())) {
    Work.spend();
    if (Left->isVariable() || Right->isVariable())
      return false;
    if (!Left->isCompound() && !Right->isCompound())
      return Goals.areEqual(*Left, *Right);
    if (!haveOneFunctor(*Left, *Right))
      return false;
    if (Left->arity() == 0)
      break;
    for (size_t I = 0; I + 1 < Left->arity(); ++I)
      if (!areIdentical(Left->arg(I), Right->arg(I), Depth + 1))
        return false;
  }
  return true;
}

bool Bindings::unify(const Term &A, const Term &B, size_t Depth) {
  Meter::require(Depth <= limits::Nesting);
  for (const Term *Left = &walk(A), *Right = &walk(B); !Left->isSameNode(*Right);
       Left = &walk(Left->args().back()), Right = &walk(Right->args().back())) {
    Work.spend();
    if (Right->isVariable() && (!Left->isVariable() || Left->id() < Right->id()))
      return bind(*Right, *Left);
    if (Left->isVariable())
      return bind(*Left, *Right);
    if (!Left->isCompound() && !Right->isCompound())
      return Goals.areEqual(*Left, *Right);
    if (!haveOneFunctor(*Left, *Right))
      return false;
    if (Left->arity() == 0)
      break;
    for (size_t I = 0; I + 1 < Left->arity(); ++I)
      if (!unify(Left->arg(I), Right->arg(I), Depth + 1))
        return false;
  }
  return true;
}

std::optional<std::vector<std::pair<Term, Term>>> Bindings::unifier(const Term &A, const Term &B) {
  const Scoped Trying(IsTrial, true);
  const Mark Before = mark();
  std::optional<std::vector<std::pair<Term, Term>>> Result;
  if (unify(A, B)) {
    Result.emplace();
    for (size_t I = Before.Trail; I < Trail.size(); ++I)
      Result->emplace_back(Cells[Trail[I].first].Self, Cells[Trail[I].first].Value);
  }
  undo(Before);
  return Result;
}

bool Bindings::bind(const Term &Variable, const Term &Value) {
  if (!Value.isVariable() && occursIn(Variable.id(), Value)) {
    Goals.noteCycle();
    return false;
  }
  if (!IsTrial && !Goals.mayBind(Variable, Value))
    return false;
  if (!IsTrial && Cells[Variable.id()].Watchers != 0)
    passOnWatchers(Variable, Value);
  change(Variable.id()).Value = Value;
  return true;
}

void Bindings::narrow(const Term &Variable, Type Ty) {
  std::vector<AtomId> Watchers;
  listWatchers(Variable, Watchers);
  wake(Watchers);
  Term Narrowed = Term::variable(Variable.id(), Variable.name(), Ty);
  change(Variable.id()).Self = std::move(Narrowed);
}

bool Bindings::match(const Term &Pattern, const Term &Value, Terms &Values) const {
  Work.spend();
  if (Pattern.isVariable()) {
    Term &Known = Values[Pattern.id()];
    if (Known)
      return areIdentical(Known, Value);
    Known = walk(Value);
    return !Pattern.domain().isScalar() || Goals.fits(Pattern, Known);
  }
  const Term &Top = walk(Value);
  if (!Pattern.isCompound())
    return !Top.isVariable() && !Top.isCompound() && Goals.areEqual(Pattern, Top);
  if (!haveOneFunctor(Pattern, Top))
    return false;
  for (size_t I = 0; I < Pattern.arity(); ++I)
    if (!match(Pattern.arg(I), Top.arg(I), Values))
      return false;
  return true;
}

bool Bindings::unifyPattern(const Term &Pattern, const Term &Value, Terms &Values) {
  Work.spend();
  const Term &Top = walk(Value);
  if (Pattern.isVariable() && !Values[Pattern.id()]) {
    Values[Pattern.id()] = Top;
    return true;
  }
  if (Pattern.isVariable())
    return unify(Values[Pattern.id()], Top);
  if (Top.isVariable() || !Pattern.hasVariables())
    return unify(instantiate(Pattern, Values), Top);
  if (!haveOneFunctor(Pattern, Top))
    return false;
  for (size_t I = 0; I < Pattern.arity(); ++I)
    if (!unifyPattern(Pattern.arg(I), Top.arg(I), Values))
      return false;
  return true;
}

Term Bindings::instantiate(const Term &Pattern, Terms &Values) {
  if (!Pattern.hasVariables())
    return Pattern;
  if (Pattern.isVariable()) {
    Term &Known = Values[Pattern.id()];
    Known = Known ? operand(walk(Known)) : fresh(Pattern.type());
    return Known;
  }
  Work.spend(cost::NewTerm + Pattern.arity());
  Terms Args;
  Args.reserve(Pattern.arity());
  for (const Term &Arg : Pattern.args())
    Args.push_back(instantiate(Arg, Values));
  return Pattern.withArgs(std::move(Args));
}

Term Bindings::operand(Term T) {
  if (T.size() <= MaxOperandSize)
    return T;
  // No older state knows the variable, so its binding needs no undoing.
  Term Handle = fresh();
  Cells.back().Value = std::move(T);
  return Handle;
}

void Bindings::watch(const Term &T, AtomId Atom) {
  anyVariable(T, [&](const Term &Variable) {
    uint32_t First = Cells[Variable.id()].Watchers;
    while (First != 0 && !Atoms[Links[First - 1].Atom].IsAlive)
      First = Links[First - 1].Next;
    if (First != 0 && Links[First - 1].Atom == Atom)
      return false;
    Cell &Watched = change(Variable.id());
    Links.push_back({Atom, First});
    Watched.Watchers = static_cast<uint32_t>(Links.size());
    if (First == 0)
      Watched.WatchedSince = ++Clock;
    return false;
  });
}

void Bindings::listWatchers(const Term &Variable, std::vector<AtomId> &Out) const {
  for (uint32_t Next = Cells[Variable.id()].Watchers; Next != 0; Next = Links[Next - 1].Next) {
    Work.spend();
    if (Atoms[Links[Next - 1].Atom].IsAlive)
      Out.push_back(Links[Next - 1].Atom);
  }
}

uint32_t Bindings::watchedSince(const Term &Variable) const {
  const Cell &Held = Cells[Variable.id()];
  for (uint32_t Next = Held.Watchers; Next != 0; Next = Links[Next - 1].Next) {
    Work.spend();
    if (Atoms[Links[Next - 1].Atom].IsAlive)
      return Held.WatchedSince;
  }
  return 0;
}

void Bindings::passOnWatchers(const Term &Variable, const Term &Value) {
  std::vector<AtomId> Watchers;
  listWatchers(Variable, Watchers);
  if (Watchers.empty())
    return;
  if (!Value.isVariable()) {
    for (const Term &Inner : variablesIn(Value))
      mergeWatchers(Inner, Watchers);
    return wake(Watchers);
  }
  const Cell &From = Cells[Variable.id()];
  const uint32_t Since = watchedSince(Value);
  if (Since == 0) {
    // To its watchers the variable has only changed its name.
    Cell &To = change(Value.id());
    To.Watchers = From.Watchers;
    To.WatchedSince = From.WatchedSince;
    return;
  }
  std::vector<AtomId> OfLater;
  listWatchers(Since < From.WatchedSince ? Variable : Value, OfLater);
  std::sort(OfLater.begin(), OfLater.end());
  const size_t Before = Woken.size();
  wake(mergeWatchers(Value, std::move(Watchers)));
  for (Wakeup &Next : std::span(Woken).subspan(Before))
    Next.OnlyOfElder = !std::binary_search(OfLater.begin(), OfLater.end(), Next.Atom);
  Cells[Value.id()].WatchedSince = std::min(Since, From.WatchedSince);
}

std::vector<AtomId> Bindings::mergeWatchers(const Term &Variable, std::vector<AtomId> Joining) {
  const size_t Count = Joining.size();
  listWatchers(Variable, Joining);
  Cell &Watched = change(Variable.id());
  if (Joining.size() == Count)
    Watched.WatchedSince = ++Clock;
  Work.spend(cost::NewTerm + Joining.size());
  std::sort(Joining.begin(), Joining.end());
  Joining.erase(std::unique(Joining.begin(), Joining.end()), Joining.end());
  Watched.Watchers = 0;
  for (size_t I = Joining.size(); I-- > 0;) {
    Links.push_back({Joining[I], Watched.Watchers});
    Watched.Watchers = static_cast<uint32_t>(Links.size());
  }
  return Joining;
}

void Bindings::wake(const std::vector<AtomId> &Watchers) {
  ++Clock;
  for (const AtomId Atom : Watchers)
    Woken.push_back({Atom, Clock});
}

} // namespace chrconf::machine
