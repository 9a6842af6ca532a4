// Reads a file again with a printed repair pasted in, so that the text is what gets checked.
#pragma once

#include "prolog/read/ConsultedFile.h"

#include <functional>

namespace chrconf::prolog {

class Rereader final : public SourceReader {
public:
  /// \p Lower turns a consulted file, such as \p File, into a program.
  Rereader(ConsultedFile File, std::function<Loaded(ConsultedFile)> Lower)
      : File(std::move(File)), Lower(std::move(Lower)) {}

  std::shared_ptr<const Program> withGuard(const Rule &Target, const Term &Guard) const override;
  std::shared_ptr<const Program> withRule(const Rule &Added) const override;
  std::shared_ptr<const Program> withInvariant(const Invariant &Added) const override;
  std::shared_ptr<const Program>
  withContract(const std::vector<Restriction> &Members) const override;
  std::shared_ptr<const Specialization>
  specialized(const std::vector<Constraint> &Wanted) const override;
  uint64_t size() const override;

private:
  /// Null if some part of \p Changed cannot be lowered.
  std::shared_ptr<const Program> lower(ConsultedFile Changed) const;

  ConsultedFile File;
  std::function<Loaded(ConsultedFile)> Lower;
};

} // namespace chrconf::prolog
