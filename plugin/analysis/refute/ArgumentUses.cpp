#include "analysis/refute/ArgumentUses.h"

#include "ir/prolog/GuardCall.h"
#include "theory/Clause.h"
#include "theory/Conditions.h"

namespace chrconf {

static void addOnce(Terms &All, const Term &T) {
  constexpr size_t MaxPatterns = 24;
  if (All.size() < MaxPatterns && !contains(All, T))
    All.push_back(T);
}

static bool isNumber(const Term &T) {
  return Type::number().overlaps(T.type()) && T.type().isScalar();
}

/// An integer that \p Other may be, and that the type of \p Variable cannot hold, if there is one.
static Term valueOutside(const Term &Variable, const Term &Other) {
  const Type Narrow = Variable.type();
  const Type Wide = Other.type().isScalar() ? Other.type() : Type::integer(64);
  if (!Variable.isVariable() || !Other.hasVariables() || !Narrow.is(TypeKind::Integer) ||
      !Wide.is(TypeKind::Integer) || Narrow.includes(Wide))
    return {};
  const Int Above = Int{1} << (Narrow.Bits - (Narrow.Signed ? 1 : 0));
  return Term::integer(Wide.fits(Above) ? Above : -1, Wide);
}

ArgumentUses::ArgumentUses(const Program &Source) : Source(Source) {
  for (const Rule &R : Source.Rules) {
    FirstOfRule = Known.size();
    for (VarId Count = variableCount(R); Count > 0; --Count)
      newClass();
    for (const Terms &Part : {R.Kept, R.Removed, Terms{R.Guard}, R.Body})
      for (const Term &T : Part)
        walk(T);
  }
  for (const Constraint &Declared : Source.Constraints)
    if (!Source.FrontEnd.Samples.empty())
      addSamples(Declared);
  if (Source.dialect().HasOpenSignature) { // The tail of a list is a list.
    const size_t Tail = position({"[|]", 2}, 1);
    addOnce(Known[Tail].Patterns, Term::compound("[]"));
    addOnce(Known[Tail].Patterns,
            Term::compound("[|]", {Term::variable(0, {}), Term::compound("[]")}));
  }
  for (size_t Class = 0; Class < Known.size(); ++Class) {
    ArgumentUse &Root = Known[Flows.find(Class)];
    const ArgumentUse Member = Known[Class];
    Root.Numeric |= Member.Numeric;
    Root.Foreign |= Member.Foreign;
    if (Root.Samples.empty())
      Root.Samples = Member.Samples;
    for (const Term &Pattern : Member.Patterns)
      addOnce(Root.Patterns, Pattern);
  }
}

void ArgumentUses::addSamples(const Constraint &Declared) {
  const size_t Arity = Declared.Parameters.size();
  for (size_t I = 0; I < Arity; ++I) {
    const Name Place =
        Declared.Symbol.str() + "/" + std::to_string(Arity) + ":" + std::to_string(I);
    for (const Name Key : {Declared.Parameters[I].Ty.Spelling, Place})
      if (const auto Entry = Source.FrontEnd.Samples.find(Key);
          Entry != Source.FrontEnd.Samples.end())
        for (const Term &Sample : Entry->second)
          addSample(position({Declared.Symbol, Arity}, I), Sample);
  }
}

void ArgumentUses::addSample(size_t Class, const Term &Sample) {
  addOnce(Known[Class].Samples, Sample);
  // The elements of one list say nothing of those of another.
  for (size_t I = 0; I < Sample.arity() && Sample.name() != "[|]"; ++I)
    addSample(position(Sample, I), Sample.arg(I));
}

const ArgumentUse &ArgumentUses::at(const Term &Parent, size_t Index) {
  static const ArgumentUse Anything;
  const auto Entry = Positions.find(Parent);
  return Entry == Positions.end() ? Anything : Known[Flows.find(Entry->second + Index)];
}

size_t ArgumentUses::newClass() {
  Known.emplace_back();
  return Flows.add();
}

size_t ArgumentUses::position(const Symbol &Parent, size_t Index) {
  const auto [Entry, New] = Positions.try_emplace(Parent, Known.size());
  for (size_t I = 0; New && I < Parent.Arity; ++I)
    newClass();
  return Entry->second + Index;
}

/// Records that \p T occurs at a position of \p Class.
void ArgumentUses::put(size_t Class, const Term &T) {
  if (T.isVariable())
    return Flows.unite(Class, classOf(T));
  if (T.isOperation())
    Known[Class].Numeric |= isNumber(T);
  else
    addOnce(Known[Class].Patterns, T);
  walk(T);
}

/// Records that \p A and \p B are compared or unified.
void ArgumentUses::relate(const Term &A, const Term &B) {
  const size_t Class = newClass();
  for (const auto &[Side, Other] : {std::pair(A, B), std::pair(B, A)}) {
    put(Class, Side);
    if (const Term Outside = valueOutside(Side, Other))
      put(Class, Outside);
  }
}

/// Marks the variables of \p Expression as numeric, and suggests its constants as their values,
/// since its result is likely to change near those.
void ArgumentUses::markOperands(const Term &Expression) {
  Terms Constants;
  const auto Note = [&Constants](const Term &T) {
    if (T.isLiteral())
      addOnce(Constants, T);
  };
  forEachSubterm(Expression, [&](const Term &T) {
    Note(T);
    const Function *Callee = T.is(Op::Call) ? Source.findFunction(T.name()) : nullptr;
    if (Callee != nullptr && Callee->Body)
      forEachSubterm(Callee->Body, Note);
  });
  for (const Term &V : variablesOf({Expression})) {
    Known[classOf(V)].Numeric = true;
    for (const Term &Constant : Constants)
      addOnce(Known[classOf(V)].Patterns, Constant);
  }
}

void ArgumentUses::walkProlog(const Term &Goal) {
  const auto IsAmong = [&Goal](std::initializer_list<std::string_view> Functors) {
    return std::find(Functors.begin(), Functors.end(), Goal.name().str()) != Functors.end();
  };
  if (!Goal.isCompound())
    return;
  if (const std::optional<GuardCall> Call = GuardCall::from(Goal)) {
    walkProlog(Call->Goal);
  } else if (IsAmong({",", ";", "->", "\\+", "not"})) {
    for (const Term &Part : Goal.args())
      walkProlog(Part);
  } else if (Goal.arity() == 2 && IsAmong({"<", ">", "=<", ">=", "=:=", "=\\=", "is"})) {
    markOperands(IsAmong({"is"}) ? Goal.arg(1) : Goal);
  } else if (Goal.arity() == 2 && IsAmong({"=", "\\=", "==", "\\=="})) {
    relate(Goal.arg(0), Goal.arg(1));
  } else {
    walk(Goal);
    for (const Term &V : variablesOf({Goal}))
      Known[classOf(V)].Foreign = true;
  }
}

void ArgumentUses::walk(const Term &T) {
  if (T.isCompound()) {
    for (size_t I = 0; I < T.arity(); ++I)
      put(position(T, I), T.arg(I));
  } else if (T.is(Op::Same) || T.is(Op::Apart)) {
    relate(T.arg(0), T.arg(1));
  } else if (T.is(Op::Foreign) || T.is(Op::Test)) {
    walkProlog(T.arg(0));
  } else if (T.isOperation() && (needsScalars(T.op()) || T.is(Op::Call) || T.is(Op::IsInteger) ||
                                 T.is(Op::IsNumber))) {
    markOperands(T);
  } else if (!T.is(Op::Effect)) {
    for (const Term &Arg : T.args())
      walk(Arg);
  }
}

} // namespace chrconf
