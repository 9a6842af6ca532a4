// The keys, single atoms, bounds and modes that a contract may be made of.
#pragma once

#include "analysis/proof/Peak.h"
#include "analysis/repair/Intent.h"
#include "analysis/repair/Restrictions.h"

namespace chrconf {

/// Indices into a list of restrictions.
using Selection = std::vector<uint32_t>;

/// It holds only restrictions that the author might want.
class Candidates {
public:
  Candidates(Context &Ctx, const Intent &Author) : Ctx(Ctx), Author(Author), Build(Ctx) {}

  const Restriction &operator[](uint32_t Index) const { return All[Index]; }
  std::vector<Restriction> membersOf(const Selection &Chosen) const;

  /// The keys and single atoms that \p Atoms violate. Of the keys on two atoms, it gives only that
  /// of all the arguments in which they agree, and those of one such argument.
  Selection keysAgainst(const Terms &Atoms);
  /// The bounds on the arguments that the rules compute with.
  const Selection &bounds();
  /// For each constraint, the mode that grounds every argument that no rule binds.
  const Selection &modes();
  /// The mode \p Index for only \p Arguments.
  uint32_t narrowed(uint32_t Index, std::vector<uint32_t> Arguments);

private:
  /// None if there is no \p R, or the author would not want it.
  std::optional<uint32_t> offer(std::optional<Restriction> R);
  std::optional<uint32_t> key(const Term &Atom, const std::vector<uint32_t> &Arguments);

  Context &Ctx;
  const Intent &Author;
  RestrictionBuilder Build;
  std::vector<Restriction> All;
  std::map<std::pair<Symbol, std::vector<uint32_t>>, std::optional<uint32_t>> Keys;
  std::optional<Selection> Bounds;
  std::optional<Selection> GroundModes;
};

} // namespace chrconf
