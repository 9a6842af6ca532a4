#include "Generator.h"
#include "RuleWriter.h"

namespace chrconf::property {
namespace {

/// A value goes round a cycle of constraints and mostly rises. Other rules merge, fork and end it.
class GrowingProgramWriter {
public:
  explicit GrowingProgramWriter(RandomSource &Rng) : Rng(Rng) {
    for (size_t I = 0; I < Stations; ++I)
      Out.Constraints.push_back({std::string(1, static_cast<char>('p' + I)), {Place}});
    Out.Constraints.push_back({"start", {Place}});
    Out.Constraints.push_back({"tie", {{}, {}}});
    for (const char *Exit : {"left", "right"})
      Out.Constraints.push_back({Exit});
  }

  Program write() && {
    const bool Merges = Rng.percent(80);
    const bool Exits = Rng.percent(30);
    for (size_t I = 0; I < Stations; ++I) {
      addMove(station(I), station(I + 1));
      if (Merges && Rng.percent(95))
        addMerge(station(I));
      if (Exits && Rng.percent(90))
        add({}, {atom(station(I), X)}, {Term::compound(Rng.percent(70) ? "left" : "right")});
    }
    if (Exits && Merges)
      add({Term::compound("left")}, {Term::compound("left")}, {});
    for (size_t Count = Rng.among<size_t>({0, 0, 1, 1, 2}); Count > 0; --Count)
      addExtra();
    return std::move(Out);
  }

private:
  static Term atom(Name Symbol, const Term &Value) { return Term::compound(Symbol, {Value}); }
  Name station(size_t Index) const { return Out.Constraints[Index % Stations].Symbol; }
  Name anyStation() { return station(Rng.below(Stations)); }

  Rule &add(Terms Kept, Terms Removed, Terms Body) {
    return Out.Rules.emplace_back(Rule{.Label = "r" + std::to_string(Out.Rules.size()),
                                       .Kept = std::move(Kept),
                                       .Removed = std::move(Removed),
                                       .Body = std::move(Body)});
  }

  /// A term cannot be lowered, so it stays as it is for a negative \p Rise.
  Term raised(Term Value, int Rise) const {
    if (Place.Ty.isScalar() && Rise != 0)
      return Term::operation((Rise > 0) == Upwards ? Op::Add : Op::Sub, Place.Ty,
                             {Value, Term::integer(std::abs(Rise), Place.Ty)});
    for (; Rise > 0; --Rise)
      Value = Term::compound("f", {Value});
    return Value;
  }

  void addMove(Name From, Name To) {
    const int Rise = Rng.among<int>({1, 1, 1, 1, 2, 2, 0, 0, -1});
    const Term Old = Place.Ty.isScalar() ? X : raised(X, -Rise);
    Rule &Move = add({}, {atom(From, Old)}, {atom(To, raised(X, Rise))});
    if (Rng.percent(8))
      Move.Body.push_back(atom(anyStation(), raised(X, Rng.among<int>({0, 1, 2}))));
    if (Place.Ty.isScalar() && Rng.percent(15))
      Move.Guard = Term::operation(Rng.among<Op>({Op::Lt, Op::Gt, Op::Ne}), Place.Ty,
                                   {X, smallInteger(Place.Ty, Rng)});
  }

  void addMerge(Name Symbol) {
    if (!Place.Ty.isScalar() || Rng.percent(75)) {
      add({atom(Symbol, X)}, {atom(Symbol, X)}, {});
      return;
    }
    const Term Y = Term::variable(1, "Y", Place.Ty, true);
    add({atom(Symbol, X)}, {atom(Symbol, Y)}, {}).Guard =
        Term::operation(Rng.among<Op>({Op::Le, Op::Ge}), Place.Ty, {X, Y});
  }

  void addExtra() {
    const Name Symbol = anyStation();
    const Term A = Term::variable(1, "A");
    const Term B = Term::variable(2, "B");
    switch (Rng.below(6)) {
    case 0:
      return addMove(Symbol, anyStation());
    case 1:
      addMove("start", Symbol);
      return addMove("start", anyStation());
    case 2:
      add({atom(Symbol, X)}, {}, {Term::compound("right")});
      return;
    case 3:
      add({atom(Symbol, X)}, {Term::compound("tie", {A, B})},
          {Term::operation(Op::Same, {A, Rng.percent(50) ? B : constant(Rng)})});
      return;
    case 4:
      add({}, {atom(Symbol, X)},
          {atom(anyStation(), Place.Ty.isScalar() ? smallInteger(Place.Ty, Rng) : constant(Rng))});
      return;
    default:
      RuleWriter Writer(Out, Place.Ty.isScalar() ? Place.Ty : Type::integer(), Rng);
      Terms Heads = Writer.heads(1 + Rng.below(2));
      add({}, std::move(Heads), Writer.body(Rng.below(2)));
    }
  }

  RandomSource &Rng;
  const Parameter Place = Rng.among<Parameter>({{},
                                                {},
                                                {Type::term(), true},
                                                {Type::integer(32), true},
                                                {Type::integer(32), true},
                                                {Type::integer(32, false), true}});
  const Term X = Term::variable(0, "X", Place.Ty, Place.Ground);
  const size_t Stations = Rng.among<size_t>({1, 1, 2, 2, 3});
  const bool Upwards = Rng.percent(70);
  Program Out{.Label = "growing"};
};

} // namespace

Program randomGrowingProgram(RandomSource &Rng) { return GrowingProgramWriter(Rng).write(); }

} // namespace chrconf::property
