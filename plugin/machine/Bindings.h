// The variables of a run: their values, their types, and the atoms that watch them. Every change
// can be undone.
//
// A term of a run is read through its bindings, so it can be far deeper than any `Term`. What
// follows bindings counts its work, and ends the run past `limits::Nesting`.
#pragma once

#include "machine/Language.h"

#include <deque>

namespace chrconf::machine {

class Bindings {
public:
  struct Mark {
    size_t Trail = 0;
    size_t Woken = 0;
    VarId Variables = 0;
  };

  /// While it lives, the variables can be read as they were at an earlier mark, but not changed.
  class Rewind {
  public:
    explicit Rewind(Bindings &Of) : Of(Of), Position(Of.Trail.size()) {}
    ~Rewind() { turnTo({Of.Trail.size()}); }
    Rewind(const Rewind &) = delete;
    Rewind &operator=(const Rewind &) = delete;

    void turnTo(const Mark &Then);

  private:
    Bindings &Of;
    size_t Position;
  };

  Bindings(Language &Goals, const Store &Atoms, Meter &Work)
      : Goals(Goals), Atoms(Atoms), Work(Work) {}

  /// Makes the variables of \p Query the first ones, with their ids, names and types.
  void adopt(const Terms &Query);
  Term fresh(Type Ty = {});
  /// The id of the next variable. Backtracking frees none.
  VarId size() const { return static_cast<VarId>(Cells.size()); }
  /// The variable \p Id, with its present type, whether or not it is bound.
  const Term &variable(VarId Id) const { return Cells[Id].Self; }

  /// Follows \p T to a term that is no bound variable. The result lasts as long as \p T does, and
  /// until the next `undo`.
  const Term &walk(const Term &T) const {
    const Term *Next = &T;
    while (Next->isVariable()) {
      const Cell &Held = Cells[Next->id()];
      if (!Held.Value)
        return Held.Self;
      Work.spend();
      Next = &Held.Value;
    }
    return *Next;
  }
  /// \p T with no bound variable in it. Its depth and its size are within a rule's limits.
  Term resolve(const Term &T) const;
  /// The unbound variables of \p T, in order of occurrence.
  Terms variablesIn(const Term &T) const;
  /// The first of those, or null.
  const Term *firstVariableIn(const Term &T) const;
  bool occursIn(VarId Id, const Term &T) const;
  bool areIdentical(const Term &A, const Term &B) const { return areIdentical(A, B, 0); }

  /// Of two variables it binds the younger. After a failure, some bindings may be left to undo.
  bool unify(const Term &A, const Term &B) { return unify(A, B, 0); }
  /// The bindings that unifying would make, as variables and values, or none if it would fail. It
  /// changes nothing, and does not ask `Language::mayBind`.
  std::optional<std::vector<std::pair<Term, Term>>> unifier(const Term &A, const Term &B);
  /// Gives the unbound \p Variable the type \p Ty, and wakes what watches it.
  void narrow(const Term &Variable, Type Ty);
  /// Overwrites the value of a variable that the language keeps for itself.
  void assign(VarId Id, Term Value) { change(Id).Value = std::move(Value); }

  // A *pattern* is a term of a rule or a clause. `Values` holds the value of each of its variables,
  // or null for one that has none yet.

  /// Whether \p Value is an instance of \p Pattern. It binds no variable of the run.
  bool match(const Term &Pattern, const Term &Value, Terms &Values) const;
  /// Unifies \p Value with an instance of \p Pattern, and builds no more of that than it must.
  bool unifyPattern(const Term &Pattern, const Term &Value, Terms &Values);
  /// Gives each variable without a value a fresh one of its type.
  Term instantiate(const Term &Pattern, Terms &Values);
  /// \p T, or a variable bound to it if it is large. Whatever is put into a new compound goes
  /// through here, so that no `Term` grows too deep for recursion.
  Term operand(Term T);

  /// From now on, a binding of a variable in \p T wakes \p Atom.
  void watch(const Term &T, AtomId Atom);
  /// Appends the living watchers of the unbound \p Variable. They come newest first, but for those
  /// that it had when it was last unified, which come last and oldest first, as in SWI-Prolog.
  void listWatchers(const Term &Variable, std::vector<AtomId> &Out) const;
  /// A number that is greater for a variable that came to be watched later; 0 if it is not watched.
  uint32_t watchedSince(const Term &Variable) const;
  /// What bindings have woken, and the machine has yet to take.
  std::vector<Wakeup> &woken() { return Woken; }

  Mark mark() const { return {Trail.size(), Woken.size(), size()}; }
  void undo(const Mark &To);
  /// Whether a variable that is older than \p Since has changed after it.
  bool hasChangedOlder(const Mark &Since) const;

private:
  struct Cell {
    Term Self;
    Term Value;
    uint32_t Watchers = 0; ///< One more than the index of its first link.
    uint32_t WatchedSince = 0;
  };
  struct Link {
    AtomId Atom = 0;
    uint32_t Next = 0;
  };

  Cell &change(VarId Id);
  Term resolve(const Term &T, size_t Depth) const;
  /// Calls \p Visit on each occurrence of an unbound variable, until it returns true.
  template <typename Fn>
  bool anyVariable(const Term &T, const Fn &Visit, size_t Depth = 0) const;
  bool areIdentical(const Term &A, const Term &B, size_t Depth) const;
  bool unify(const Term &A, const Term &B, size_t Depth);
  bool bind(const Term &Variable, const Term &Value);
  void passOnWatchers(const Term &Variable, const Term &Value);
  /// Adds \p Joining to the watchers of \p Variable, and returns them all.
  std::vector<AtomId> mergeWatchers(const Term &Variable, std::vector<AtomId> Joining);
  void wake(const std::vector<AtomId> &Watchers);

  Language &Goals;
  const Store &Atoms;
  Meter &Work;
  std::deque<Cell> Cells;
  std::vector<Link> Links;
  std::vector<std::pair<VarId, Cell>> Trail;
  std::vector<Wakeup> Woken;
  uint32_t Clock = 0;
  bool IsTrial = false; ///< Within `unifier`.
};

} // namespace chrconf::machine
