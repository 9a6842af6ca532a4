#include "analysis/Assumptions.h"

#include "theory/Conditions.h"

#include <set>
#include <tuple>

namespace chrconf {

namespace {

using Kind = Assumption::Kind;

class AssumptionSet {
public:
  explicit AssumptionSet(const Program &Source) : Source(Source) {}

  void add(Kind Form, std::string Subject = {}, uint32_t Index = 0) {
    Entries.emplace(Form, std::move(Subject), Index);
  }

  void noteParameters() {
    for (const Constraint &Declared : Source.Constraints) {
      for (const Parameter &P : Declared.Parameters) {
        if (P.Ty.is(TypeKind::Float))
          add(Kind::SignedZero);
        else if (P.Ty.is(TypeKind::Opaque))
          add(Kind::UserEquality, P.Ty.Spelling.str());
      }
    }
  }

  void scan(const Term &Root) {
    forEachSubterm(Root, [this](const Term &T) {
      if (T.is(Op::Effect))
        add(Kind::Effects, T.name().str());
      else if (T.is(Op::Call))
        noteCall(T);
      else if (T.isOperation() && needsScalars(T.op()) && T.domain().is(TypeKind::Integer))
        noteIntegers(T);
    });
  }

  std::vector<Assumption> entries() const {
    std::vector<Assumption> All;
    All.reserve(Entries.size());
    for (const auto &[Form, Subject, Index] : Entries)
      All.push_back({Form, Subject, Index});
    return All;
  }

private:
  void noteCall(const Term &Call) {
    const Function *Known = Source.findFunction(Call.name());
    // Prolog's built-in functions and a user's constants need no assumption of purity.
    if (Known == nullptr || Source.dialect().FunctionsAreBuiltIn ||
        !Scanned.insert(Call.name()).second)
      return;
    const auto IsUntranslated = [this](const Term &T) {
      return T.is(Op::Call) && Source.findFunction(T.name()) != nullptr;
    };
    if (!Known->Body || anySubterm(Known->Body, IsUntranslated))
      add(Kind::PureFunction, Call.name().str());
    if (Known->Body)
      scan(Known->Body);
  }

  void noteIntegers(const Term &T) {
    if (T.has(OpTrait::Overflows) && T.domain().Signed && T.domain().Bits != 0)
      add(Kind::NoSignedOverflow);
    if (Source.dialect().OperandsAreUntyped &&
        std::any_of(T.args().begin(), T.args().end(),
                    [](const Term &Arg) { return !Arg.type().is(TypeKind::Integer); }))
      add(Kind::IntegerNumbers);
  }

  const Program &Source;
  std::set<std::tuple<Kind, std::string, uint32_t>> Entries;
  std::set<Name> Scanned;
};

} // namespace

std::vector<Assumption> assumptionsOf(const Terms &Expressions, const Program &Source) {
  AssumptionSet Assumed(Source);
  for (const Term &Expression : Expressions)
    Assumed.scan(Expression);
  std::vector<Assumption> All = Assumed.entries();
  std::erase_if(All, [](const Assumption &A) {
    return A.Form != Kind::NoSignedOverflow && A.Form != Kind::PureFunction;
  });
  return All;
}

std::vector<Assumption> allAssumptionsOf(const Terms &Expressions, const Program &Source) {
  AssumptionSet Assumed(Source);
  Assumed.noteParameters();
  for (const Term &Expression : Expressions)
    Assumed.scan(Expression);
  return Assumed.entries();
}

std::vector<Assumption> assumptionsOf(const ConfluenceResult &Found, const Context &Ctx) {
  const Program &Source = Ctx.Source;
  AssumptionSet Assumed(Source);
  Assumed.noteParameters();
  for (RuleId Id = 0; Id < Source.Rules.size(); ++Id) {
    Assumed.scan(Ctx.rule(Id).Guard);
    for (const Term &Goal : Ctx.rule(Id).Body)
      Assumed.scan(Goal);
    for (const PreparedClause &C : Ctx.clauses(Id))
      if (C.WaitsForOperands)
        Assumed.add(Kind::BoundOperands);
  }
  for (const std::string &Label : Found.AssumedConfluent)
    Assumed.add(Kind::Confluent, Label);

  if (Found.Proved->assumesTermination())
    Assumed.add(Kind::Terminating);
  // The proof depends on the invariants only if one of them excluded a peak.
  const bool Excludes = excludesAPeak(*Found.Proved);
  for (const PreparedClause &Never : Ctx.Forbidden)
    if (Excludes && Never.WaitsForOperands)
      Assumed.add(Kind::BoundOperands);
  const std::vector<Obstacle> &Unproved = Ctx.UnprovedInvariants;
  for (uint32_t Index = 0; Excludes && Index < Source.Declared.Invariants.size(); ++Index) {
    if (std::any_of(Unproved.begin(), Unproved.end(), [Index](const Obstacle &O) {
          return std::get<Obstacle::UnprovedInvariant>(O.Why).Index == Index;
        }))
      continue;
    Assumed.add(Kind::Invariant, {}, Index);
    Assumed.scan(Source.Declared.Invariants[Index].Guard);
  }
  return Assumed.entries();
}

} // namespace chrconf
