#include "Refined.h"

#include "prolog/lower/WrittenRule.h"

#include <algorithm>
#include <array>
#include <stdexcept>

namespace chrconf::property {
namespace refined {

using Value = QueryAtom::Argument;
using Kind = Value::Kind;

// clang-format off
enum class Builtin : uint8_t {
  Constraint, Leaf, True, Fail, And, Or, If, Unify, Is, Same, Differs, Before, Var, Nonvar, Print,
  Less, AtMost, Greater, AtLeast, Equal, Plus, Minus, Times, Mod
};
// clang-format on

struct Node {
  Builtin Form = Builtin::Leaf;
  Value Leaf; ///< A variable of the rule, or an integer.
  Name Functor;
  std::vector<Node> Args;
};

struct CompiledRule {
  std::vector<Node> Heads;
  size_t Kept = 0;
  uint64_t Passive = 0;
  Node Guard;
  Node Body;
  int Variables = 0;
};

} // namespace refined

namespace {

using refined::Builtin, refined::CompiledRule, refined::Kind, refined::Node, refined::Value;

// clang-format off
const std::map<std::string, Builtin> Builtins = {
    {"true", Builtin::True}, {"fail", Builtin::Fail}, {",", Builtin::And}, {";", Builtin::Or},
    {"->", Builtin::If}, {"=", Builtin::Unify}, {"is", Builtin::Is}, {"==", Builtin::Same},
    {"\\==", Builtin::Differs}, {"@<", Builtin::Before}, {"var", Builtin::Var},
    {"nonvar", Builtin::Nonvar}, {"writeln", Builtin::Print}, {"<", Builtin::Less},
    {"=<", Builtin::AtMost}, {">", Builtin::Greater}, {">=", Builtin::AtLeast},
    {"=:=", Builtin::Equal}, {"+", Builtin::Plus}, {"-", Builtin::Minus}, {"*", Builtin::Times},
    {"mod", Builtin::Mod}};
// clang-format on

Node compile(const Term &T) {
  if (!T.isCompound())
    return {
        .Leaf = {T.isVariable() ? Kind::Variable : Kind::Integer, static_cast<int>(T.intValue())}};
  const auto Found = Builtins.find(T.name().str());
  Node Out{Found == Builtins.end() ? Builtin::Constraint : Found->second, {}, T.name()};
  for (const Term &Arg : T.args())
    Out.Args.push_back(compile(Arg));
  return Out;
}

} // namespace

struct RefinedInterpreter::Rules {
  std::vector<CompiledRule> All;
  /// For each constraint, its heads as (rule, head), in the order in which they are tried.
  std::map<Name, std::vector<std::pair<size_t, size_t>>> Occurrences;
};

namespace {

constexpr size_t MaxHeads = 6;
using Tuple = std::array<int, MaxHeads + 1>; ///< An atom for each head, and then the rule.

/// Supplies the choices of one run after another.
class Chooser {
public:
  size_t choose(size_t Count) {
    if (Count < 2 || Rng != nullptr)
      return Count < 2 ? 0 : Rng->below(Count);
    if (Next == Path.size())
      Path.emplace_back(0, Count);
    return Path[Next++].first;
  }

  /// Moves on to the next sequence, if there is one.
  bool advance() {
    Next = 0;
    while (!Path.empty() && ++Path.back().first == Path.back().second)
      Path.pop_back();
    return !Path.empty();
  }

  RandomSource *Rng = nullptr; ///< If set, it makes the choices.

private:
  std::vector<std::pair<size_t, size_t>> Path;
  size_t Next = 0;
};

struct Atom {
  Name Functor;
  std::array<Value, 2> Args;
  size_t Arity = 0;
  bool IsAlive = true;
};

/// A goal with the first of its rule's variables, or else an active atom at an occurrence.
struct Task {
  const Node *Goal = nullptr;
  int Index = 0;
  size_t Occurrence = 0;
};

struct Machine {
  std::vector<Value> Cells; ///< An unbound variable holds itself.
  std::vector<Atom> Store;
  std::vector<Tuple> History;
  std::vector<Task> Stack;
  size_t Told = 0;

  int allocate(int Count) {
    const int First = static_cast<int>(Cells.size());
    for (int Id = First; Id < First + Count; ++Id)
      Cells.push_back({Kind::Variable, Id});
    return First;
  }
  Value resolve(Value V) const {
    while (V.Form == Kind::Variable && Cells[V.Value] != V)
      V = Cells[V.Value];
    return V;
  }
  Value valueOf(const Node &Leaf, int Base) const {
    return Leaf.Leaf.Form == Kind::Variable ? resolve({Kind::Variable, Base + Leaf.Leaf.Value})
                                            : Leaf.Leaf;
  }
};

std::string textOf(Value V) { return "_ic"[static_cast<size_t>(V.Form)] + std::to_string(V.Value); }

/// One run, with all the branches that Prolog's disjunctions give it.
class Run {
public:
  Run(const RefinedInterpreter::Rules &Program, std::vector<QueryAtom> Query, Chooser &Choices)
      : Program(Program), Query(std::move(Query)), Choices(Choices) {}

  /// None if it raises an error or goes on for too long.
  std::optional<std::string> result() {
    Machine Start;
    for (size_t First = 0; First < Query.size(); ++First) {
      size_t End = First + 1;
      while (Query[First].IsFact && End < Query.size() && Query[End].IsFact)
        ++End;
      std::swap(Query[First], Query[First + Choices.choose(End - First)]);
      for (const Value &Arg : Query[First].Args)
        if (Arg.Form == Kind::Variable)
          Globals = std::max(Globals, Arg.Value + 1);
    }
    Start.allocate(Globals);
    solve(std::move(Start));
    if (IsAborted)
      return std::nullopt;
    std::string Text;
    std::sort(Effects.begin(), Effects.end());
    for (const std::string &Answer : Answers)
      Text += Answer + "; ";
    for (const std::string &Line : Effects)
      Text += " prints " + Line;
    return Answers.empty() ? "failure" : Text;
  }

private:
  void solve(Machine M) {
    while (!IsAborted && (!M.Stack.empty() || M.Told < Query.size())) {
      if (M.Stack.empty()) {
        const QueryAtom &Next = Query[M.Told++];
        Atom Added{Next.Name, {}, Next.Args.size()};
        std::copy(Next.Args.begin(), Next.Args.end(), Added.Args.begin());
        add(M, Added);
      }
      const Task Top = M.Stack.back();
      M.Stack.pop_back();
      if (Top.Goal == nullptr)
        activate(M, Top);
      else if (!execute(M, *Top.Goal, Top.Index))
        return;
    }
    if (!IsAborted)
      Answers.insert(answer(M));
  }

  static void add(Machine &M, const Atom &Added) {
    M.Stack.push_back({nullptr, static_cast<int>(M.Store.size())});
    M.Store.push_back(Added);
  }

  void activate(Machine &M, Task Active) {
    const auto Own = Program.Occurrences.find(M.Store[Active.Index].Functor);
    for (; Own != Program.Occurrences.end() && M.Store[Active.Index].IsAlive &&
           Active.Occurrence < Own->second.size();
         ++Active.Occurrence) {
      const auto [Id, Head] = Own->second[Active.Occurrence];
      const CompiledRule &R = Program.All[Id];
      Tuple Partial{};
      Partial[Head] = Active.Index;
      Partial.back() = static_cast<int>(Id);
      Matches.clear();
      search(M, R, Head, 0, Partial);
      if (Matches.empty())
        continue;
      const Tuple Taken = Matches[Choices.choose(Matches.size())];
      const int Base = *bind(M, R, Taken);
      for (size_t I = R.Kept; I < R.Heads.size(); ++I)
        M.Store[Taken[I]].IsAlive = false;
      if (R.Kept == R.Heads.size())
        M.History.push_back(Taken);
      M.Stack.push_back(Active);
      M.Stack.push_back({&R.Body, Base});
      constexpr size_t MaxFirings = 40;
      IsAborted |= ++Firings > MaxFirings;
      return;
    }
  }

  void search(Machine &M, const CompiledRule &R, size_t Fixed, size_t Head, Tuple &Partial) {
    if (Head == R.Heads.size()) {
      const size_t Size = M.Cells.size();
      if (std::find(M.History.begin(), M.History.end(), Partial) == M.History.end())
        if (const std::optional<int> Base = bind(M, R, Partial); Base && holds(M, R.Guard, *Base))
          Matches.push_back(Partial);
      M.Cells.resize(Size);
      return;
    }
    if (Head == Fixed)
      return search(M, R, Fixed, Head + 1, Partial);
    for (int Id = 0; Id < static_cast<int>(M.Store.size()); ++Id) {
      if (M.Store[Id].IsAlive && M.Store[Id].Functor == R.Heads[Head].Functor &&
          Id != Partial[Fixed] && std::count(Partial.begin(), Partial.begin() + Head, Id) == 0) {
        Partial[Head] = Id;
        search(M, R, Fixed, Head + 1, Partial);
      }
    }
  }

  /// Makes the rule's variables, and matches its heads. It gives the first variable.
  static std::optional<int> bind(Machine &M, const CompiledRule &R, const Tuple &Atoms) {
    const int Base = M.allocate(R.Variables);
    for (size_t Head = 0; Head < R.Heads.size(); ++Head) {
      for (size_t I = 0; I < R.Heads[Head].Args.size(); ++I) {
        const Value Pattern = M.valueOf(R.Heads[Head].Args[I], Base);
        const Value Given = M.resolve(M.Store[Atoms[Head]].Args[I]);
        if (Pattern.Form == Kind::Variable && Pattern.Value >= Base)
          M.Cells[Pattern.Value] = Given;
        else if (Pattern != Given)
          return std::nullopt;
      }
    }
    return Base;
  }

  int evaluate(const Machine &M, const Node &E, int Base) {
    if (E.Form == Builtin::Leaf) {
      const Value V = M.valueOf(E, Base);
      IsAborted |= V.Form != Kind::Integer || std::abs(V.Value) > 10000;
      return IsAborted ? 1 : V.Value;
    }
    const int A = evaluate(M, E.Args[0], Base);
    const int B = evaluate(M, E.Args[1], Base);
    if (E.Form != Builtin::Mod)
      return E.Form == Builtin::Plus ? A + B : E.Form == Builtin::Minus ? A - B : A * B;
    IsAborted |= B == 0;
    return B == 0 ? 0 : ((A % B) + B) % B;
  }

  bool holds(const Machine &M, const Node &Test, int Base) {
    const auto Arg = [&](size_t I) { return M.valueOf(Test.Args[I], Base); };
    const auto Number = [&](size_t I) { return evaluate(M, Test.Args[I], Base); };
    // clang-format off
    switch (Test.Form) {
    case Builtin::True: return true;
    case Builtin::Fail: return false;
    case Builtin::And: return holds(M, Test.Args[0], Base) && holds(M, Test.Args[1], Base);
    case Builtin::Or: return holds(M, Test.Args[0], Base) || holds(M, Test.Args[1], Base);
    case Builtin::Same: return Arg(0) == Arg(1);
    case Builtin::Differs: return Arg(0) != Arg(1);
    case Builtin::Before: return Arg(0) < Arg(1);
    case Builtin::Var: return Arg(0).Form == Kind::Variable;
    case Builtin::Nonvar: return Arg(0).Form != Kind::Variable;
    case Builtin::Less: return Number(0) < Number(1);
    case Builtin::AtMost: return Number(0) <= Number(1);
    case Builtin::Greater: return Number(0) > Number(1);
    case Builtin::AtLeast: return Number(0) >= Number(1);
    case Builtin::Equal: return Number(0) == Number(1);
    case Builtin::Print:
      Effects.push_back(Arg(0).Form == Kind::Variable ? "_" : textOf(Arg(0)));
      return true;
    default: throw std::logic_error("no test: " + Test.Functor.str());
    }
    // clang-format on
  }

  bool execute(Machine &M, const Node &Goal, int Base) {
    const auto Then = [Base](Machine &Next, const Node &First) {
      Next.Stack.push_back({&First, Base});
    };
    switch (Goal.Form) {
    case Builtin::Constraint: {
      Atom Added{Goal.Functor, {}, Goal.Args.size()};
      for (size_t I = 0; I < Added.Arity; ++I)
        Added.Args[I] = M.valueOf(Goal.Args[I], Base);
      add(M, Added);
      return true;
    }
    case Builtin::And:
      Then(M, Goal.Args[1]);
      Then(M, Goal.Args[0]);
      return true;
    case Builtin::Or:
      if (const Node &Left = Goal.Args[0]; Left.Form == Builtin::If) {
        Then(M, holds(M, Left.Args[0], Base) ? Left.Args[1] : Goal.Args[1]);
      } else {
        Machine First = M;
        Then(First, Left);
        solve(std::move(First));
        Then(M, Goal.Args[1]);
      }
      return true;
    case Builtin::Unify:
      return unify(M, M.valueOf(Goal.Args[0], Base), M.valueOf(Goal.Args[1], Base));
    case Builtin::Is:
      return unify(M, M.valueOf(Goal.Args[0], Base),
                   {Kind::Integer, evaluate(M, Goal.Args[1], Base)});
    default:
      return holds(M, Goal, Base);
    }
  }

  /// A binding wakes the atoms that hold either variable, in any order.
  bool unify(Machine &M, Value A, Value B) {
    if (A == B || (A.Form != Kind::Variable && B.Form != Kind::Variable))
      return A == B;
    std::vector<int> Woken;
    for (int Id = 0; Id < static_cast<int>(M.Store.size()); ++Id) {
      const Atom &Old = M.Store[Id];
      if (Old.IsAlive &&
          std::any_of(Old.Args.begin(), Old.Args.begin() + Old.Arity, [&](Value Arg) {
            Arg = M.resolve(Arg);
            return Arg.Form == Kind::Variable && (Arg == A || Arg == B);
          }))
        Woken.push_back(Id);
    }
    if (A.Form != Kind::Variable || (B.Form == Kind::Variable && A < B))
      std::swap(A, B);
    // A variable that no atom holds yet just becomes another name for the other.
    const bool IsHeld = std::any_of(M.Store.begin(), M.Store.end(), [&](const Atom &Old) {
      return std::any_of(Old.Args.begin(), Old.Args.begin() + Old.Arity,
                         [&](Value Arg) { return M.resolve(Arg) == A; });
    });
    M.Cells[A.Value] = B;
    while (IsHeld && !Woken.empty()) {
      std::swap(Woken.back(), Woken[Choices.choose(Woken.size())]);
      M.Stack.push_back({nullptr, Woken.back()});
      Woken.pop_back();
    }
    return true;
  }

  /// The store and the bindings. A variable that is not the query's is named by where it occurs, so
  /// answers that differ only in such names are equal.
  std::string answer(const Machine &M) const {
    std::map<int, size_t> Colours;
    const auto Spell = [&](Value V) {
      V = M.resolve(V);
      return V.Form == Kind::Variable && V.Value >= Globals
                 ? "_" + std::to_string(Colours[V.Value] % 9973) + "'"
                 : textOf(V);
    };
    std::vector<std::string> Atoms;
    for (int Round = 0; Round < 3 && (Round == 0 || !Colours.empty()); ++Round) {
      Atoms.clear();
      std::map<int, size_t> Next;
      for (const Atom &Old : M.Store) {
        if (!Old.IsAlive)
          continue;
        std::string &Text = Atoms.emplace_back(Old.Functor.str());
        for (size_t I = 0; I < Old.Arity; ++I)
          Text += " " + Spell(Old.Args[I]);
        for (size_t I = 0; I < Old.Arity; ++I)
          if (const Value V = M.resolve(Old.Args[I]);
              V.Form == Kind::Variable && V.Value >= Globals)
            Next[V.Value] += std::hash<std::string>()(Text + std::to_string(I));
      }
      Colours = std::move(Next);
    }
    std::sort(Atoms.begin(), Atoms.end());
    std::string Text;
    for (const std::string &Next : Atoms)
      Text += Next + ", ";
    for (int Id = 0; Id < Globals; ++Id)
      Text += Spell({Kind::Variable, Id}) + " ";
    return Text;
  }

  const RefinedInterpreter::Rules &Program;
  std::vector<QueryAtom> Query;
  Chooser &Choices;
  int Globals = 0;
  size_t Firings = 0;
  bool IsAborted = false;
  std::vector<Tuple> Matches;
  std::set<std::string> Answers;
  std::vector<std::string> Effects;
};

} // namespace

RefinedInterpreter::RefinedInterpreter(const std::string &Text) : Program(new Rules) {
  prolog::ConsultedFile File = prolog::consult(Text, "program.chr");
  for (const prolog::WrittenRule &Written : prolog::parseRules(File)) {
    CompiledRule R{{},
                   Written.Parts.Kept.size(),
                   Written.Parts.PassiveHeads,
                   compile(Written.Guard),
                   compile(Written.Body),
                   static_cast<int>(Written.Variables)};
    for (const Term &Head : Written.Parts.heads())
      R.Heads.push_back(compile(Head));
    for (size_t Turn = 0; Turn < R.Heads.size(); ++Turn)
      if (const size_t Head = (Turn + R.Kept) % R.Heads.size(); ((R.Passive >> Head) & 1U) == 0)
        Program->Occurrences[R.Heads[Head].Functor].emplace_back(Program->All.size(), Head);
    Program->All.push_back(std::move(R));
  }
}

RefinedInterpreter::~RefinedInterpreter() = default;

Outcomes RefinedInterpreter::explore(const std::vector<QueryAtom> &Query, size_t MaxRuns,
                                     RandomSource &Rng) const {
  Outcomes Found;
  Chooser Choices;
  // A query whose first runs never end is unlikely to have any that do.
  constexpr size_t Patience = 6;
  while (!Found.IsExhaustive && Found.Runs < 2 * MaxRuns &&
         (Found.Ended != 0 || Found.Runs < Patience)) {
    if (Found.Runs == MaxRuns || (Found.Runs == Patience / 2 && Found.Ended == 0))
      Choices.Rng = &Rng;
    ++Found.Runs;
    if (std::optional<std::string> Result = Run(*Program, Query, Choices).result()) {
      ++Found.Ended;
      Found.Results.insert(std::move(*Result));
    }
    Found.IsExhaustive = Choices.Rng == nullptr && !Choices.advance();
  }
  return Found;
}

} // namespace chrconf::property
