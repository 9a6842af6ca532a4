// Draws the values of one query: small and all different at first, then ever more varied.
#pragma once

#include "analysis/refute/ArgumentUses.h"
#include "analysis/refute/Random.h"

namespace chrconf {

class Sampler {
public:
  enum class Style : uint8_t {
    General, ///< A variable stays unbound unless it must have a value.
    Numbers, ///< Operands of arithmetic have values too.
    Ground,  ///< Every variable has a value.
    Small,   ///< Random, with small values that are often equal.
    Wide,    ///< Random, with the edges of each type.
  };

  /// New variables are numbered from \p NextVariable.
  Sampler(const Program &Source, ArgumentUses &Uses, Random &Rng, Style How, VarId NextVariable)
      : NextVariable(NextVariable), Source(Source), Uses(Uses), Rng(Rng), How(How) {}

  /// A term for \p Variable. Unless \p Bound, it may be the variable itself. Null if its type has
  /// no known value.
  Term draw(const Term &Variable, const ArgumentUse &Use, bool Bound);

  VarId NextVariable;

private:
  bool isRandom() const { return How >= Style::Small; }
  Term nextInSequence(const Type &Ty, const ArgumentUse &Use);
  Term randomTerm(const Type &Ty, const ArgumentUse &Use, bool Ground, unsigned Depth);
  Term integer(const Type &Ty, const ArgumentUse &Use);
  Term floating(const Type &Ty, const ArgumentUse &Use);
  Term list();
  Term constant(size_t Number) const;
  Term fill(const Term &Pattern, bool Ground, unsigned Depth);
  const Terms &samples(const Type &Ty, const ArgumentUse &Use) const;

  const Program &Source;
  ArgumentUses &Uses;
  Random &Rng;
  Style How;
  std::map<TypeKind, size_t> Counts;
  std::vector<std::pair<const ArgumentUse *, Term>> Drawn;
};

} // namespace chrconf
