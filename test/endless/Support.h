// Runs queries of programs that are written in Prolog, with the goals of either language.
#pragma once

#include "analysis/run/engine/EngineRunner.h"
#include "prolog/Load.h"

#include <gmock/gmock.h>

namespace chrconf::test {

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

} // namespace chrconf::test
