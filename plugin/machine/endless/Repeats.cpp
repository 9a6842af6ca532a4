// The part of `LoopWatch` that finds a state that repeats.

#include "machine/Machine.h"

#include <algorithm>
#include <map>

namespace chrconf::machine {

namespace {

/// Maps the variables of one state to those of another.
class VariableMap {
public:
  bool extend(const Term &From, const Term &To) {
    if (!From.hasVariables() || !To.hasVariables())
      return From == To;
    if (From.kind() != To.kind() || From.domain() != To.domain())
      return false;
    if (From.isVariable())
      return Image.try_emplace(From.id(), To.id()).first->second == To.id();
    return From.op() == To.op() && Symbol(From) == Symbol(To) &&
           std::equal(From.args().begin(), From.args().end(), To.args().begin(),
                      [this](const Term &A, const Term &B) { return extend(A, B); });
  }

  /// Whether it is one to one, and keeps the order of age, which a goal can observe.
  bool isMonotonic() const {
    return std::adjacent_find(Image.begin(), Image.end(), [](const auto &A, const auto &B) {
             return A.second >= B.second;
           }) == Image.end();
  }

private:
  std::map<VarId, VarId> Image;
};

} // namespace

std::optional<LoopWatch::Cycle> LoopWatch::findRepeat(const Terms &Actives) {
  constexpr unsigned MaxTries = 12;
  std::vector<uint64_t> Hashes;
  for (const Term &Atom : Actives) {
    M.Work.spend(Atom.hasVariables() ? Atom.size() : 1);
    Hashes.push_back(variantHash(Atom));
  }
  // The middle of the spine is past the way into the loop, and before the calls that will return.
  const size_t Middle = (Hashes.size() - 1) / 2;
  unsigned Tries = 0;
  for (size_t Period = 1; Middle + Period < Hashes.size() && Tries < MaxTries; ++Period) {
    const auto Recurs = [&](size_t Place) {
      return Place + Period >= Hashes.size() || Hashes[Place] == Hashes[Place + Period];
    };
    if (!Recurs(Middle) || !Recurs(Middle + 1))
      continue;
    ++Tries;
    if (!repeats({Middle, Period}))
      continue;
    // Once a state repeats, so do the later ones.
    size_t Low = Middle;
    while (Low > 0 && Recurs(Low - 1))
      --Low;
    size_t High = Middle;
    for (size_t Next = Low; Low < High; Next = (Low + High) / 2) {
      if (repeats({Next, Period}))
        High = Next;
      else
        Low = Next + 1;
    }
    return Cycle{High, Period};
  }
  return std::nullopt;
}

/// The history needs no comparing: no atom of either state is woken, so each match that is tried
/// has an atom that is new in its round.
bool LoopWatch::repeats(const Cycle &Candidate) {
  const Link &From = Spine[Candidate.Start];
  const Link &To = Spine[Candidate.Start + Candidate.Period];
  if (From.OutsideAccesses != To.OutsideAccesses ||
      (!takesFirstChoices(Candidate.Start) && From.Choices != To.Choices))
    return false;
  PastState Before = stateAt(Candidate.Start);
  PastState After = stateAt(Candidate.Start + Candidate.Period);

  const auto IsUnseen = [&](const PastAtom &Atom) {
    return !Atom.Value.hasVariables() && Atom.Constraint != M.Atoms.waiting() &&
           LastSought[Atom.Constraint] < From.Activations;
  };
  for (PastState *State : {&Before, &After}) {
    State->erase(std::remove_if(State->begin(), State->end() - 1, IsUnseen), State->end() - 1);
    // A search sees only the order within a constraint.
    std::stable_sort(State->begin(), State->end() - 1, [](const PastAtom &A, const PastAtom &B) {
      return A.Constraint < B.Constraint;
    });
  }
  VariableMap Names;
  return std::equal(Before.begin(), Before.end(), After.begin(), After.end(),
                    [&](const PastAtom &A, const PastAtom &B) {
                      M.Work.spend(A.Value.size());
                      return Names.extend(A.Value, B.Value);
                    }) &&
         Names.isMonotonic() && !isOrderDisturbed(Before, After);
}

/// A binding moves the atoms that it wakes, and those that share a variable with them, in the
/// order of partners. That is harmless if it came before all the atoms that the round replaces, or
/// if it can have touched no atom of either state.
bool LoopWatch::isOrderDisturbed(const PastState &Before, const PastState &After) const {
  AtomId Oldest = Before.back().Id;
  bool SharesVariables = false;
  for (size_t I = 0; I + 1 < Before.size(); ++I) {
    Oldest = Before[I].Id != After[I].Id ? std::min(Oldest, Before[I].Id) : Oldest;
    SharesVariables |= Before[I].Value.hasVariables();
  }
  return std::any_of(Wakes.begin(), Wakes.end(), [&](const Wake &Next) {
    M.Work.spend(1 + Before.size() / 8);
    const auto IsWoken = [&Next](const PastAtom &Atom) { return Atom.Id == Next.Woken; };
    return Next.Atoms > Oldest &&
           (SharesVariables || std::any_of(Before.begin(), Before.end() - 1, IsWoken) ||
            std::any_of(After.begin(), After.end() - 1, IsWoken));
  });
}

} // namespace chrconf::machine
