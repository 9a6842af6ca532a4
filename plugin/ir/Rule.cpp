#include "ir/Rule.h"

namespace chrconf {

Terms Rule::heads() const {
  Terms Heads = Kept;
  Heads.insert(Heads.end(), Removed.begin(), Removed.end());
  return Heads;
}

} // namespace chrconf
