#include "analysis/state/State.h"

#include "theory/Conditions.h"

namespace chrconf {

State State::initial(Terms Atoms, Terms Constraints, VarId FirstLocal) {
  Terms Variables = variablesOf(Atoms);
  for (const Term &Constraint : Constraints)
    collectVariables(Constraint, Variables);
  return {std::move(Atoms), std::move(Variables), std::move(Constraints), false, FirstLocal,
          FirstLocal};
}

void State::update(BuiltinStore &Builtins) {
  if (!Builtins.settle()) {
    *this = {.Failed = true};
    return;
  }
  Constraints = Builtins.constraints();
  if (Builtins.bindings().empty())
    return;
  Atoms = Builtins.resolve(std::move(Atoms));
  Globals = Builtins.resolve(std::move(Globals));
}

/// A hash that does not tell apart the locals that have no number yet.
static uint64_t hashWith(const Term &T, VarId FirstLocal, const std::vector<VarId> &Numbers) {
  if (!T.hasVariables() || (T.isVariable() && T.id() < FirstLocal))
    return T.hash();
  if (T.isVariable())
    return Numbers[T.id() - FirstLocal];
  uint64_t Hash = T.name().hash();
  for (const Term &Arg : T.args())
    Hash = mix(Hash, hashWith(Arg, FirstLocal, Numbers));
  return Hash;
}

void State::normalize() {
  if (NextVariable > FirstLocal) {
    // New numbers start at 1; 0 means none yet.
    std::vector<VarId> Numbers(NextVariable - FirstLocal);
    VarId Count = 0;
    const auto Renumber = [&](Term &T) {
      T = mapVariables(T, [&](const Term &V) {
        if (V.id() < FirstLocal)
          return V;
        VarId &Number = Numbers[V.id() - FirstLocal];
        Number = Number != 0 ? Number : ++Count;
        const VarId Id = FirstLocal + Number - 1;
        return Id == V.id() ? V : Term::variable(Id, V.name(), V.type(), V.isGround());
      });
    };
    std::for_each(Globals.begin(), Globals.end(), Renumber);
    std::vector<std::pair<uint64_t, Term>> Keyed;
    Keyed.reserve(Atoms.size());
    for (Term &Atom : Atoms)
      Keyed.emplace_back(hashWith(Atom, FirstLocal, Numbers), std::move(Atom));
    std::sort(Keyed.begin(), Keyed.end());
    for (size_t I = 0; I < Atoms.size(); ++I)
      Renumber(Atoms[I] = std::move(Keyed[I].second));
    std::for_each(Constraints.begin(), Constraints.end(), Renumber);
    NextVariable = FirstLocal + Count;
  }
  std::sort(Atoms.begin(), Atoms.end(), [](const Term &A, const Term &B) {
    return A.hash() != B.hash() ? A.hash() < B.hash() : A < B;
  });
}

uint64_t State::weight() const {
  uint64_t Weight = 20;
  for (const Terms *Part : {&Atoms, &Globals, &Constraints})
    for (const Term &T : *Part)
      Weight += 2 + T.size() / 2;
  return Weight;
}

uint64_t State::hash() const {
  uint64_t Hash = Failed ? 1 : 0;
  for (const Terms *Part : {&Atoms, &Globals, &Constraints})
    for (const Term &T : *Part)
      Hash = mix(Hash, T.hash());
  return Hash;
}

bool operator==(const State &A, const State &B) {
  const auto Identical = [](const Terms &Left, const Terms &Right) {
    return std::equal(Left.begin(), Left.end(), Right.begin(), Right.end(),
                      [](const Term &X, const Term &Y) {
                        return X.isSameNode(Y) || (X == Y && typeSignature(X) == typeSignature(Y));
                      });
  };
  return A.Failed == B.Failed && Identical(A.Atoms, B.Atoms) && Identical(A.Globals, B.Globals) &&
         Identical(A.Constraints, B.Constraints);
}

Term anonymize(const Term &T, const State &Owner) {
  static const Term Local = Term::opaque(Type::opaque("local"), "_");
  return mapVariables(T, [&](const Term &V) { return V.id() < Owner.FirstLocal ? V : Local; });
}

Namer::Namer(const State &Initial) : Globals(Initial.Globals), FirstLocal(Initial.FirstLocal) {
  // Each source name goes to the first variable that has it, before any name is made up.
  for (const Term &V : Globals)
    if (!V.name().empty() && V.name() != "_" && Taken.insert(V.name()).second)
      Chosen.emplace(V.id(), V.name());
  for (const Term &V : Globals)
    choose(V);
}

void Namer::choose(const Term &Variable) {
  if (Chosen.contains(Variable.id()))
    return;
  std::string Stem =
      Variable.name().empty() || Variable.name() == "_" ? "V" : Variable.name().str();
  if (Variable.id() >= FirstLocal && Stem[0] != '_')
    Stem.insert(0, "_");
  Name Candidate = Stem;
  for (unsigned Suffix = 2; !Taken.insert(Candidate).second; ++Suffix)
    Candidate = Stem + std::to_string(Suffix);
  Chosen.emplace(Variable.id(), Candidate);
}

void Namer::forgetLocals() {
  std::erase_if(Chosen, [this](const auto &Entry) { return Entry.first >= FirstLocal; });
}

Term Namer::name(const Term &T) {
  if (T.isVariable()) {
    choose(T);
    return Term::variable(T.id(), Chosen[T.id()], T.type(), T.isGround());
  }
  if (!T.hasVariables() && !T.hasOperations())
    return T;
  const Term Named = T.withArgs(name(T.args()));
  return T.is(Op::Call) ? withoutUntranslatedMark(Named) : Named;
}

Terms Namer::name(Terms All) {
  for (Term &T : All)
    T = name(T);
  return All;
}

Snapshot Namer::snapshot(const State &S) {
  if (S.Failed)
    return {.Failed = true};
  Terms Builtins;
  for (size_t I = 0; I < Globals.size(); ++I)
    if (S.Globals[I] != Globals[I])
      Builtins.push_back(same(Globals[I], S.Globals[I]));
  Builtins.insert(Builtins.end(), S.Constraints.begin(), S.Constraints.end());
  return {name(S.Atoms), name(Builtins)};
}

} // namespace chrconf
