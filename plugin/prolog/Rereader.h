// Reads a file again with a printed repair pasted in, so that the text is what gets checked.
#pragma once

#include "prolog/read/Unit.h"

#include <functional>

namespace chrconf::prolog {

class Rereader final : public SourceReader {
public:
  /// \p Lower is how \p File, as it was consulted, becomes a program.
  Rereader(Unit File, std::function<Loaded(Unit)> Lower)
      : File(std::move(File)), Lower(std::move(Lower)) {}

  std::shared_ptr<const Program> withGuard(const Rule &Target, const Term &Guard) const override;
  std::shared_ptr<const Program> withRule(const Rule &Added) const override;
  std::shared_ptr<const Program> withInvariant(const Invariant &Added) const override;
  uint64_t size() const override;

private:
  /// Null if a part of \p Changed is lost.
  std::shared_ptr<const Program> lower(Unit Changed) const;

  Unit File;
  std::function<Loaded(Unit)> Lower;
};

} // namespace chrconf::prolog
