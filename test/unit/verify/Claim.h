// A program with what the analysis says of it, to be checked as it is or after some damage.
#pragma once

#include "ir/Settings.h"

#include <gmock/gmock.h>

namespace chrconf::verify {

struct Claim {
  Program Source;
  Result Shown;

  static Claim about(const Program &Source, Criterion Allowed = Criterion::Auto);
  static Claim about(const std::string &PrologText, Criterion Allowed = Criterion::Auto);
  /// Of a program in test/cases.
  static Claim aboutCase(const std::string &Stem, Criterion Allowed = Criterion::Auto);

  Proof &proof() { return Shown.Proved.value(); }
  template <typename Kind = Proof::ByDiagrams>
  Kind &argument() {
    return std::get<Kind>(proof().Argument);
  }
  Conflict &conflict() { return Shown.Conflicts.at(0); }
  /// Adds the first rule of \p PrologText to the program, and leaves the evidence as it is.
  void addRule(const std::string &PrologText);

  std::string file() const;
  /// "verified", or why not, after a journey through a proof file.
  std::string judgement() const;
};

Program parse(const std::string &PrologText);
std::string judge(const std::string &ProofFile);
/// The stems of the files in test/cases.
std::vector<std::string> allCases();

/// The claim must be verified as it is, and rejected for \p Reason after \p Damage.
void expectRejected(Claim Valid, const std::string &Reason,
                    const std::function<void(Claim &)> &Damage);

} // namespace chrconf::verify
