// Follows `:- if`, `:- elif`, `:- else` and `:- endif`, as far as that needs no running.
#pragma once

#include "prolog/read/ConsultedFile.h"

namespace chrconf::prolog {

class Conditionals {
public:
  /// Obeys \p Goal if it is one of the four directives, and returns whether it is. Errors go to
  /// \p Out.
  bool follow(const Term &Goal, const Location &Loc, ConsultedFile &Out);
  /// Ends a file, at whose start there were \p Depth open branches.
  void closeDownTo(size_t Depth, ConsultedFile &Out);

  size_t depth() const { return Branches.size(); }
  bool skipping() const { return !Branches.empty() && Branches.back().Skipped; }
  bool doubtful() const { return !Branches.empty() && Branches.back().Doubtful; }

private:
  /// One level of `:- if`.
  struct Branch {
    Location Loc;
    std::optional<bool> Active; ///< None if that depends on a condition that was not decided.
    std::optional<bool> Taken;  ///< Whether this branch or an earlier one is taken.
    bool Skipped = false;       ///< It, or a branch around it, is surely not taken.
    bool Doubtful = false;      ///< It, or a branch around it, may not be taken.
  };

  std::vector<Branch> Branches;
};

} // namespace chrconf::prolog
