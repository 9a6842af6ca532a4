// What a sentence with a syntax error may have been, and whether the rules need it.
#pragma once

#include "prolog/read/ConsultedFile.h"
#include "prolog/read/Reader.h"

namespace chrconf::prolog {

class LostClauses {
public:
  /// Reports the error in \p Read, which is at \p Loc. It leaves a gap unless the sentence is
  /// certainly an ordinary clause or directive, whose loss cannot change the rules.
  void report(const Sentence &Read, const Location &Loc, ConsultedFile &File);
  /// Once the whole file is read, takes back that an error is harmless if a rule or a `chrconf:`
  /// comment may call the predicate that it cost.
  void markNeeded(ConsultedFile &File) const;

private:
  /// The names in the head of each lost clause, with the index of its error.
  std::vector<std::pair<Name, size_t>> Heads;
};

} // namespace chrconf::prolog
