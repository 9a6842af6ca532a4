#include "theory/Solver.h"

#include "theory/BitEncoder.h"
#include "theory/Bits.h"
#include "theory/Encoder.h"

#include <cstdlib>

namespace chrconf {

struct Solver::Instance {
  explicit Instance(uint32_t Effort) : Effort(Effort) {
    // On questions this small, the older simplex is about twice as fast.
    z3::params Options(Context);
    Options.set("arith.solver", 2U);
    Shared.set(Options);
  }

  z3::solver makeSolver() {
    z3::solver Z3Solver(Context, z3::solver::simple());
    z3::params Options(Context);
    Options.set("rlimit", Effort);
    // By default Z3 takes over SIGINT, which belongs to the process that runs the checker.
    Options.set("ctrl_c", false);
    Z3Solver.set(Options);
    return Z3Solver;
  }

  /// The resource units that the context has spent since the last call.
  uint64_t takeUsage() {
    const z3::stats Counters = Shared.statistics();
    const uint64_t Before = Used;
    for (unsigned I = 0; I < Counters.size(); ++I)
      if (Counters.key(I) == "rlimit count")
        Used = Counters.is_uint(I) ? Counters.uint_value(I)
                                   : static_cast<uint64_t>(Counters.double_value(I));
    return Used - std::min(Used, Before);
  }

  Answer solve(z3::solver &Z3Solver, const Terms &Conditions, Bindings *Model);
  Answer solveArithmetic(const Terms &Conditions, Bindings *Model);
  Answer solveWithBits(const Terms &Conditions, Bindings *Model, uint64_t &Gates);

  uint32_t Effort;
  z3::context Context;
  z3::solver Shared = makeSolver();
  std::optional<z3::solver> OfBits;
  uint64_t Used = 0;
};

Solver::Solver(uint32_t Effort) : Effort(Effort) {}
Solver::~Solver() = default;

static Term valueOf(const z3::expr &Value, const Type &Ty) {
  if (Ty.is(TypeKind::Bool))
    return Term::boolean(Value.is_true());
  std::string Digits;
  if (!Value.is_numeral(Digits, 20))
    return {};
  const bool Whole = Digits.find_first_not_of("-0123456789") == std::string::npos;
  if ((Ty.is(TypeKind::Integer) || Ty.is(TypeKind::Number)) && Whole && Digits.size() < 36) {
    Int Magnitude = 0;
    for (const char Digit : Digits)
      Magnitude = Digit == '-' ? 0 : Magnitude * 10 + (Digit - '0');
    return Term::integer(Digits[0] == '-' ? -Magnitude : Magnitude,
                         Ty.is(TypeKind::Integer) ? Ty : Type::integer());
  }
  const double Real = std::strtod(Digits.c_str(), nullptr);
  if (Ty.is(TypeKind::Float))
    return Term::floating(Ty.Bits == 32 ? static_cast<float>(Real) : Real, Ty);
  return Ty.is(TypeKind::Number) ? Term::floating(Real) : Term();
}

Solver::Answer Solver::Instance::solve(z3::solver &Z3Solver, const Terms &Conditions,
                                       Bindings *Model) {
  constexpr int MaxRefinements = 8;
  Encoder Translation(Context);
  for (const Term &Condition : Conditions)
    Z3Solver.add(Translation.encode(Condition));
  for (int Round = 0;; ++Round) {
    for (const z3::expr &Lemma : Translation.takeLemmas())
      Z3Solver.add(Lemma);
    const z3::check_result Outcome = Z3Solver.check();
    if (Outcome != z3::sat)
      return Outcome == z3::unsat ? Answer::Unsatisfiable : Answer::GaveUp;
    const z3::model Found = Z3Solver.get_model();
    if (Round < MaxRefinements && Translation.refine(Found))
      continue;
    for (const Term &V : Model != nullptr ? variablesOf(Conditions) : Terms()) {
      Model->resize(std::max<size_t>(Model->size(), V.id() + 1));
      (*Model)[V.id()] = valueOf(Found.eval(Translation.encode(V), true), V.type());
    }
    return Answer::Possible;
  }
}

Solver::Answer Solver::Instance::solveArithmetic(const Terms &Conditions, Bindings *Model) {
  Shared.push();
  const Answer Result = solve(Shared, Conditions, Model);
  Shared.pop();
  if (Result != Answer::GaveUp)
    return Result;
  // A fresh solver with the newer simplex can often answer where the shared one cannot.
  z3::solver Second = makeSolver();
  Second.push();
  return solve(Second, Conditions, Model);
}

/// Asks for a solution in bit-vectors, and then in arithmetic unless that settles the question.
/// Z3's budget does not stop the building of a circuit, so its size is limited here, and \p Gates
/// gets it.
Solver::Answer Solver::Instance::solveWithBits(const Terms &Conditions, Bindings *Model,
                                               uint64_t &Gates) {
  constexpr uint64_t MaxGates = 30000;
  BitEncoder Translation(Context, Conditions);
  if (Translation.size() > MaxGates)
    return solveArithmetic(Conditions, Model);
  Gates = Translation.size();
  if (!OfBits)
    OfBits = makeSolver();
  OfBits->push();
  OfBits->add(Translation.encode());
  const z3::check_result Outcome = OfBits->check();
  const std::optional<z3::model> Found =
      Outcome == z3::sat ? std::optional(OfBits->get_model()) : std::nullopt;
  OfBits->pop();
  if (Outcome == z3::unsat)
    return Answer::Unsatisfiable;
  const Answer Result =
      Found && Translation.isExact() ? Answer::Possible : solveArithmetic(Conditions, Model);
  if (!Found)
    return Result == Answer::Unsatisfiable ? Result : Answer::GaveUp;
  for (const Term &V : Model != nullptr ? variablesOf(Conditions) : Terms()) {
    Model->resize(std::max<size_t>(Model->size(), V.id() + 1));
    if (Term Value = Translation.valueOf(V, *Found))
      (*Model)[V.id()] = std::move(Value);
  }
  return Result;
}

Solver::Answer Solver::check(const Terms &Conditions, Budget &Work, Bindings *Model) {
  constexpr uint64_t CallCost = 3000;
  constexpr uint64_t UnitCost = 6;
  constexpr uint64_t NodeCost = 100;
  constexpr uint64_t GateCost = 10;
  const Term All = Term::compound({}, Conditions);
  Work.spend(CallCost + NodeCost * All.size());
  ++Calls;
  uint64_t Gates = 0;
  Answer Result = Answer::GaveUp;
  try {
    if (!Z3)
      Z3 = std::make_unique<Instance>(Effort);
    Result = anySubterm(All, isBitOperation) ? Z3->solveWithBits(Conditions, Model, Gates)
                                             : Z3->solveArithmetic(Conditions, Model);
  } catch (const z3::exception &) {
    Z3.reset(); // Its stack of scopes is in an unknown state.
    Work.spend(CallCost * 200);
    return Answer::GaveUp;
  }
  Work.spend(UnitCost * Z3->takeUsage() + GateCost * Gates);
  return Result;
}

} // namespace chrconf
