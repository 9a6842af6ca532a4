#include "Idioms.h"

#include <algorithm>
#include <functional>
#include <map>

namespace chrconf::property {
namespace {

using Texts = std::vector<std::string>;

/// For each argument, 'v' if it is a value and 'r' if it is a result.
const std::map<std::string, std::string> Vocabulary = {
    {"item", "v"},   {"part", "v"},  {"acc", "v"},    {"seen", "v"},  {"out", "v"},  {"drop", "v"},
    {"price", "vv"}, {"edge", "vv"}, {"entry", "vv"}, {"path", "vv"}, {"set", "vv"}, {"go", ""},
    {"stop", ""},    {"total", "r"}, {"finish", "r"}, {"open", "r"},  {"get", "vr"}, {"fold", "vr"},
    {"fib", "vr"},   {"memo", "vr"}, {"leq", "rr"}};

struct Idiom {
  std::string Facts;
  std::string Commands;
  Texts Rules;       ///< Each is "kept \ removed | guard | body".
  std::string Keyed; ///< A constraint whose first argument is a key.
};

// clang-format off
const std::vector<Idiom> Idioms = {
  {"item", "", {"\\ item(X) | X >= 2 | out(2)", "\\ item(X) | X >= 1 | out(1)", "\\ item(X) | | out(0)"}},
  {"set, price", "", {"price(K,Y) \\ set(K,X) | X =< Y | out(X)", "price(K,Y) \\ set(K,X) | | out(Y)"}, "price"},
  {"price", "get", {"price(K,X) \\ get(K,R) | | R = X", "\\ get(K,R) | | R = 0"}, "price"},
  {"price", "get", {"price(K,X) \\ get(K,R) | | R = 1", "\\ get(K,R) | | R = 0"}},
  {"", "set, get", {"\\ set(K,X), entry(K,Y) | | entry(K,X)", "\\ set(K,X) | | entry(K,X)",
                    "entry(K,X) \\ get(K,R) | | R = X", "\\ get(K,R) | | R = 0"}},
  {"set", "", {"\\ set(K,X), entry(K,Y) | | Z is X + Y, entry(K,Z)", "\\ set(K,X) | | entry(K,X)"}},
  {"set", "", {"\\ set(K,X), entry(K,Y) | X > Y | entry(K,X)", "entry(K,Y) \\ set(K,X) | |", "\\ set(K,X) | | entry(K,X)"}},
  {"item", "total", {"total(R), item(X) \\ | | part(X)", "\\ part(X), part(Y) | | Z is X + Y, part(Z)",
                     "\\ total(R) | | finish(R)", "\\ finish(R), part(X) | | R = X", "\\ finish(R) | | R = 0"}},
  {"item", "total", {"total(R), item(X) \\ | | part(X)", "part(X) \\ part(Y) | X =< Y |",
                     "\\ total(R) | | finish(R)", "\\ finish(R), part(X) | | R = X", "\\ finish(R) | | R = 0"}},
  {"item", "total", {"\\ total(R) | | acc(0), go, finish(R)", "go, item(X) \\ | | part(X)", "\\ go | |",
                     "\\ part(X), acc(Y) | | Z is X + Y, acc(Z)", "\\ finish(R), acc(X) | | R = X"}},
  {"item", "total", {"\\ total(R) | | fold(0,R)", "\\ fold(Y,R), item(X) | | Z is X + Y, fold(Z,R)", "\\ fold(Y,R) | | R = Y"}},
  {"item", "total", {"\\ total(R) | | fold(0,R)", "\\ fold(Y,R), item(X) | X > Y | fold(X,R)",
                     "fold(Y,R) \\ item(X) | |", "\\ fold(Y,R) | | R = Y"}},
  {"item", "total", {"\\ total(R), item(X) | | total(S), R is S + X", "\\ total(R) | | R = 0"}},
  {"item", "total", {"total(R) \\ item(X), acc(Y) | | Z is X + Y, acc(Z)", "\\ total(R), acc(Y) | | R = Y", "total(R) \\ | | acc(0)"}},
  {"item, acc", "total", {"total(R) \\ item(X), acc(Y) | | Z is X + Y, acc(Z)", "acc(Y) \\ total(R) | | R = Y", "\\ total(R) | |"}, "acc"},
  {"item, price", "stop", {"stop, item(K) \\ | | drop(K)", "price(K,X) \\ drop(K) | | part(X)", "\\ drop(K) | | part(1)",
                           "\\ part(X), part(Y) | | Z is X + Y, part(Z)", "\\ stop | |"}, "price"},
  {"item, price", "fold", {"price(K,X) \\ fold(Y,R), item(K) | | Z is X + Y, fold(Z,R)", "\\ fold(Y,R), item(K) | | Z is Y + 1, fold(Z,R)",
                           "\\ fold(Y,R) | | R = Y"}, "price"},
  {"price", "drop", {"drop(K) \\ price(K,X) | |", "\\ drop(K) | |"}},
  {"item", "stop", {"stop \\ item(X) | | writeln(X)", "\\ stop | |"}},
  {"price", "drop", {"drop(K), price(K,X) \\ | | writeln(X)", "\\ drop(K) | |"}},
  {"edge, seen", "", {"seen(X) \\ seen(X) | |", "edge(X,Y), seen(X) \\ | | seen(Y)", "seen(X) \\ | | writeln(X)"}},
  {"edge", "", {"path(X,Y) \\ path(X,Y) | |", "edge(X,Y) \\ | | path(X,Y)", "edge(X,Y), path(Y,Z) \\ | | path(X,Z)"}},
  {"edge, item", "", {"seen(X) \\ item(X) | |", "\\ item(X) | | seen(X)", "seen(X), edge(X,Y) \\ | | item(Y)"}},
  {"edge, path", "", {"path(K,X) \\ path(K,Y) | X =< Y |", "path(X,Y), edge(X,K) \\ | | Z is Y + 1, path(K,Z)"}},
  {"edge", "drop", {"seen(X) \\ seen(X) | |", "drop(X) \\ | | seen(X)", "seen(X), edge(X,Y) \\ | | seen(Y)",
                    "\\ drop(X) | | stop", "stop \\ seen(X) | | out(X)", "\\ stop | |"}},
  {"leq", "", {"\\ leq(R,R) | |", "\\ leq(R,S), leq(S,R) | | R = S", "leq(R,S) \\ leq(R,S) | |", "leq(R,S), leq(S,T) \\ | | leq(R,T)"}},
  {"fib", "", {"fib(X,R) \\ fib(X,S) | | R = S", "fib(X,R) \\ | X =< 0 | R = 1", "fib(X,R) \\ | X > 0 | Y is X - 1, fib(Y,S), R is S + X"}},
  {"", "fib", {"memo(X,S) \\ fib(X,R) | | R = S", "\\ fib(X,R) | X =< 0 | R = 1",
               "\\ fib(X,R) | | Y is X - 1, fib(Y,S), fib(Y,T), R is S + T, memo(X,R)"}},
  {"fib", "", {"\\ fib(0,R) | | R = 1", "\\ fib(X,R) | X > 0 | Y is X - 1, fib(Y,S), R is S * 2"}},
  {"", "drop", {"\\ drop(X) | X > 1 | Y is X - 1, part(X), drop(Y)", "\\ drop(X) | |", "part(X) \\ part(Y) | Y mod X =:= 0 |"}},
  {"open", "get", {"\\ open(R) | nonvar(R) | out(1)", "\\ get(X,R) | | R = X"}},
  {"acc", "go, stop", {"\\ go, acc(0) | | acc(1)", "\\ stop, acc(1) | | acc(0), out(1)", "acc(0) \\ stop | |"}, "acc"},
};

const Texts GuardTexts = {"X > 0", "X =< Y", "X < Y", "X =:= Y", "X >= 1", "X \\== Y", "X == Y", "K == X", "var(R)",
                      "nonvar(R)", "R == S", "R \\== S", "R == 0", "(X =:= 0 ; Y > 1)", "X @< Y", "writeln(X)"};
const Texts GoalTexts = {"fail", "R = X", "R = 0", "R = S", "writeln(X)", "writeln(R)", "X > 0", "X < Y", "Z is X + 1",
                     "Z is X - Y", "(X > 0 -> go ; out(X))", "(var(R) -> stop ; true)", "(R = 0 ; R = 1)",
                     "(out(X) ; go)", "(true ; true)", "(R == 0 -> out(1) ; true)"};
// clang-format on

/// The parts of \p Text between the separators that are outside brackets, without spaces around.
Texts split(const std::string &Text, char Separator) {
  Texts Parts(1);
  int Depth = 0;
  for (const char C : Text) {
    Depth += (C == '(') - (C == ')');
    if (C == Separator && Depth == 0)
      Parts.emplace_back();
    else if (C != ' ' || !Parts.back().empty())
      Parts.back() += C;
  }
  for (std::string &Part : Parts)
    Part.erase(Part.find_last_not_of(' ') + 1);
  return Parts;
}

Texts itemsOf(const std::string &Text) { return Text.empty() ? Texts() : split(Text, ','); }

std::string joined(const Texts &Items) {
  std::string Text;
  for (const std::string &Item : Items)
    Text += (Text.empty() ? "" : ", ") + Item;
  return Text.empty() ? "true" : Text;
}

std::string nameOf(const std::string &Atom) { return Atom.substr(0, Atom.find_first_of("( ")); }

struct RuleText {
  Texts Kept;
  Texts Removed;
  Texts Guard;
  Texts Body;

  static RuleText parse(const std::string &Text) {
    const Texts Parts = split(Text, '|');
    const Texts Heads = split(Parts[0], '\\');
    return {itemsOf(Heads[0]), itemsOf(Heads[1]), itemsOf(Parts[1]), itemsOf(Parts[2])};
  }

  std::string str() const {
    const std::string Heads = Removed.empty() ? joined(Kept) + " ==> "
                              : Kept.empty()  ? joined(Removed) + " <=> "
                                              : joined(Kept) + " \\ " + joined(Removed) + " <=> ";
    return Heads + joined(Guard) + " | " + joined(Body) + ".\n";
  }
};

class ProgramWriter {
  using Mode = OrderedProgram::Mode;
  using Role = OrderedProgram::Role;

public:
  explicit ProgramWriter(RandomSource &Rng) : Rng(Rng) {}

  OrderedProgram write() {
    OrderedProgram Out;
    Out.UsesIdioms = Rng.percent(75);
    for (size_t Left = Out.UsesIdioms ? Rng.among<size_t>({1, 1, 1, 2, 2, 3}) : 0; Left > 0; --Left)
      add(Rng.among(Idioms));
    while (!Out.UsesIdioms && (Names.size() < 2 || Rng.percent(55)))
      use(std::next(Vocabulary.begin(), Rng.below(Vocabulary.size()))->first, anyRole());
    for (size_t Left = Out.UsesIdioms ? 0 : 1 + Rng.below(4); Left > 0; --Left)
      Rules.push_back(randomRule());
    for (size_t Left = Out.UsesIdioms ? Rng.among<size_t>({0, 1, 1, 1, 2, 3}) : 0; Left > 0;
         --Left) {
      mutate();
      Out.IsMutated = true;
    }
    declare(Out);
    for (const RuleText &R : Rules)
      Out.Text += R.str();
    return Out;
  }

private:
  Role anyRole() { return Rng.among<Role>({Role::Internal, Role::Fact, Role::Command}); }

  void use(const std::string &Name, Role Input) {
    if (Roles.try_emplace(Name, Input).second)
      Names.push_back(Name);
  }

  void add(const Idiom &Next) {
    for (const std::string &Name : itemsOf(Next.Facts))
      use(Name, Role::Fact);
    for (const std::string &Name : itemsOf(Next.Commands))
      use(Name, Role::Command);
    Keyed.push_back(Next.Keyed);
    for (const std::string &Text : Next.Rules)
      Rules.push_back(RuleText::parse(Text));
    for (const RuleText &R : Rules)
      for (const Texts *Part : {&R.Kept, &R.Removed, &R.Body})
        for (const std::string &Goal : *Part)
          if (Vocabulary.contains(nameOf(Goal)))
            use(nameOf(Goal), Role::Internal);
  }

  /// Takes one of \p Choices, if it can, whose variables all occur in the heads of \p R.
  std::string fitting(const RuleText &R, const std::function<std::string()> &Choose) {
    const std::string Heads = joined(R.Kept) + joined(R.Removed);
    std::string Text = Choose();
    for (int Tries = 0; Tries < 12 && std::any_of(Text.begin(), Text.end(),
                                                  [&](char C) {
                                                    return std::isupper(C) != 0 && C != 'Z' &&
                                                           Heads.find(C) == std::string::npos;
                                                  });
         ++Tries)
      Text = Choose();
    return Text;
  }

  std::string atom() {
    const std::string Name = Rng.among(Names);
    Texts Args;
    for (const char Kind : Vocabulary.at(Name))
      Args.push_back(Kind == 'r' ? Rng.among(Texts{"R", "R", "R", "S", "S", "X", "0"})
                                 : Rng.among(Texts{"X", "X", "X", "Y", "Y", "K", "0", "1"}));
    return Args.empty() ? Name : Name + "(" + joined(Args) + ")";
  }

  std::string goal(const RuleText &R) {
    const bool IsAtom = Rng.percent(60);
    std::string Text = fitting(R, [&] { return IsAtom ? atom() : Rng.among(GoalTexts); });
    for (const auto &[Name, Kinds] : Vocabulary)
      if (Text[0] == '(' && Text.find(Name) != std::string::npos)
        use(Name, Role::Internal);
    return Text;
  }

  std::string guard(const RuleText &R) {
    return fitting(R, [&] { return Rng.among(GuardTexts); });
  }

  RuleText randomRule() {
    RuleText R;
    for (size_t Left = Rng.among<size_t>({1, 1, 2, 2, 2, 3}); Left > 0; --Left)
      (Rng.percent(45) ? R.Kept : R.Removed).push_back(atom());
    if (Rng.percent(35))
      R.Guard.push_back(guard(R));
    for (size_t Left = Rng.among<size_t>({0, 1, 1, 1, 2, 2, 3}); Left > 0; --Left)
      R.Body.push_back(goal(R));
    return R;
  }

  template <typename T>
  T take(std::vector<T> &Items) {
    const auto Place = Items.begin() + Rng.below(Items.size());
    T Item = std::move(*Place);
    Items.erase(Place);
    return Item;
  }

  template <typename T>
  void put(std::vector<T> &Items, T Item) {
    Items.insert(Items.begin() + Rng.below(Items.size() + 1), std::move(Item));
  }

  /// Replaces one variable or operator in one of \p Items.
  void misspell(Texts &Items) {
    if (Items.empty())
      return;
    std::string &Text = Items[Rng.below(Items.size())];
    for (size_t Tries = 0; Tries < 20; ++Tries) {
      char &C = Text[Rng.below(Text.size())];
      for (const std::string Class : {"XYK", "RST", "+-*", "012"}) {
        if (Class.find(C) != std::string::npos && Text.find("->") == std::string::npos) {
          C = Class[Rng.below(Class.size())];
          return;
        }
      }
    }
  }

  void mutate() {
    RuleText &R = Rules[Rng.below(Rules.size())];
    Texts &Heads = R.Removed.empty() || (!R.Kept.empty() && Rng.percent(50)) ? R.Kept : R.Removed;
    switch (Rng.below(14)) {
    case 0:
    case 1:
      return put(Rules, take(Rules));
    case 2:
      if (Rules.size() > 1)
        take(Rules);
      return;
    case 3:
      return put(&Heads == &R.Kept ? R.Removed : R.Kept, take(Heads));
    case 4:
      R.Guard = R.Guard.empty() || Rng.percent(50) ? Texts{guard(R)} : Texts();
      return;
    case 5:
      if (!R.Body.empty() && Rng.percent(50))
        take(R.Body);
      else if (!R.Body.empty())
        put(R.Body, take(R.Body));
      return;
    case 6:
    case 7:
      return put(R.Body, goal(R));
    case 8:
      return misspell(Rng.percent(50) ? Heads : R.Body);
    case 9:
      if (Heads.back().find('#') == std::string::npos)
        Heads.back() += " # passive";
      return;
    case 10:
      return put(Heads, atom());
    case 11:
      Roles[Rng.among(Names)] = anyRole();
      return;
    default:
      return put(Rules, randomRule());
    }
  }

  void declare(OrderedProgram &Out) {
    const size_t Typed = Rng.among<size_t>({0, 60, 100, 100});
    Texts Declarations;
    std::string Invariants;
    for (const std::string &Name : Names) {
      OrderedProgram::Constraint Next{.Name = Name, .Input = Roles.at(Name)};
      Texts Modes;
      for (const char Kind : Vocabulary.at(Name)) {
        Next.IsResult.push_back(Kind == 'r');
        Next.Modes.push_back(Kind == 'r' || !Rng.percent(Typed) ? Mode::Any
                             : Rng.percent(90)                  ? Mode::Integer
                                                                : Mode::Ground);
        Modes.push_back(Texts{"+int", "+any", "?any"}[static_cast<size_t>(Next.Modes.back())]);
      }
      Declarations.push_back(Modes.empty() ? Name + "/0" : Name + "(" + joined(Modes) + ")");
      if (Rng.percent(std::count(Keyed.begin(), Keyed.end(), Name) != 0 ? 85 : 8)) {
        Next.KeyLength = Modes.size() == 2 && Rng.percent(90) ? 1 : 0;
        Texts Args(Modes.size(), "_");
        std::fill_n(Args.begin(), Next.KeyLength, "K");
        const std::string Atom = Args.empty() ? Name : Name + "(" + joined(Args) + ")";
        Invariants += "% chrconf: never(" + joined({Atom, Atom}) + ")\n";
      }
      Out.Constraints.push_back(std::move(Next));
    }
    Out.Text = ":- chr_constraint " + joined(Declarations) + ".\n" + Invariants;
  }

  RandomSource &Rng;
  Texts Names;
  Texts Keyed;
  std::map<std::string, Role> Roles;
  std::vector<RuleText> Rules;
};

} // namespace

OrderedProgram randomOrderedProgram(RandomSource &Rng) { return ProgramWriter(Rng).write(); }

} // namespace chrconf::property
