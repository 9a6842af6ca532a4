// Runs queries of programs that are written in Prolog, with the goals of either language.
#pragma once

#include "analysis/run/engine/EngineRunner.h"
#include "prolog/Load.h"

#include <cstdlib>
#include <gmock/gmock.h>

namespace chrconf::test {

using Texts = std::vector<std::string>;

inline std::string joined(const Texts &Parts) {
  std::string All;
  for (const std::string &Part : Parts)
    All += (All.empty() ? "" : ", ") + Part;
  return All;
}

inline uint64_t setting(const char *Variable, uint64_t Default) {
  const char *Given = std::getenv(Variable); // NOLINT(concurrency-mt-unsafe)
  return Given != nullptr ? std::strtoull(Given, nullptr, 10) : Default;
}

class Runs {
public:
  /// \p Declarations is what follows `:- chr_constraint`. With `Syntax::Cxx`, the lowered rules run
  /// as those of a C++ program would.
  Runs(const std::string &Declarations, const std::string &Rules,
       const std::vector<std::string> &Queries, Syntax Language = Syntax::Prolog) {
    Text = ":- chr_constraint " + Declarations + ".\n" + Rules + "\n";
    for (const std::string &Query : Queries)
      Text += "% chrconf: example((" + Query + "), true)\n";
    const prolog::Loaded Read = prolog::loadText(Text);
    if (!Read.Source || !Read.Errors.empty())
      throw std::invalid_argument("cannot read:\n" + Text);
    Source = *Read.Source;
    Source.Language = Language;
    Machine = Language == Syntax::Prolog ? Source.FrontEnd.Machine
                                         : std::make_shared<engine::EngineRunner>(Source);
  }
  Runs(const Runs &) = delete;

  Run run(size_t Query, RunRequest Request = {}) const {
    Request.Query = Source.Declared.Examples.at(Query).Query;
    return Machine->run(Request);
  }

  std::string Text;
  Program Source;

private:
  std::shared_ptr<const Runner> Machine;
};

/// Checks certificates against long runs without them, and counts how many of those get one.
struct Tally {
  uint64_t Long = 0;      ///< The runs that reach the large limit.
  uint64_t Certified = 0; ///< Those of them that get a certificate within the usual limits.

  /// Returns whether the run is long and has no certificate.
  bool add(const Runs &Program, size_t Query, const RunRequest &Usual = {}) {
    RunRequest Request = Usual;
    Request.SeeksLoops = false;
    Request.MaxFirings = 4000;
    Request.MaxWork = 500000;
    const Run Unwatched = Program.run(Query, Request);
    const bool GoesOn = Unwatched.Answers.empty() &&
                        (Unwatched.How == Run::Ending::Limit || outgrewIntegers(Unwatched));
    const Run Watched = Program.run(Query, Usual);
    const bool IsCertified = Watched.How == Run::Ending::Endless;
    EXPECT_TRUE(!IsCertified || (GoesOn && Watched.CycleStart < Watched.Firings.size()))
        << "query " << Query << ":\n"
        << Program.Text;
    Long += GoesOn ? 1 : 0;
    Certified += IsCertified ? 1 : 0;
    return GoesOn && !IsCertified;
  }

  /// Whether \p Ran stopped only because an integer was too large for the machine.
  static bool outgrewIntegers(const Run &Ran) {
    return Ran.How == Run::Ending::Stuck && anySubterm(Ran.Culprit, [](const Term &T) {
             return T.isLiteral() && (T.intValue() >> 60U) != 0 && (T.intValue() >> 60U) != -1;
           });
  }

  friend std::ostream &operator<<(std::ostream &Out, const Tally &Counts) {
    return Out << Counts.Certified << " of " << Counts.Long
               << " runs that reach the large limit are certified\n";
  }
};

} // namespace chrconf::test
