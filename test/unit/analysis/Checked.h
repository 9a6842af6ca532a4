// Analyses a program that is written in Prolog syntax, and describes the result in words.
#pragma once

#include "analysis/Analyzer.h"

#include <gmock/gmock.h>

namespace chrconf::test {

using Source = std::shared_ptr<const Program>;
using Strings = std::vector<std::string>;
using testing::Contains;
using testing::ElementsAre;
using testing::IsEmpty;
using testing::Not;
using testing::UnorderedElementsAre;

/// \p Declarations is what follows `:- chr_constraint`.
Source parse(const std::string &Declarations, const std::string &Rules);
Source unite(const std::vector<Source> &Modules);

struct Checked : Result {
  explicit Checked(const Source &Text, const Settings &Config = {});
  Checked(const std::string &Declarations, const std::string &Rules, const Settings &Config = {})
      : Checked(parse(Declarations, Rules), Config) {}

  /// "not confluent", "unknown", or the criterion of the proof.
  std::string verdict() const;
  /// Each as "first/second".
  Strings conflicts() const;
  /// The query of the first conflict.
  std::string query() const;
  const Proof::ByDiagrams &argument() const {
    return std::get<Proof::ByDiagrams>(Proved.value().Argument);
  }
  Strings repairs() const;
  Strings deadRules() const;
  Strings loops() const;
  /// Each as its kind, then any detail.
  Strings obstacles() const;
  bool assumes(Assumption::Kind Form) const;

  Source Subject;
  Analyzer::Statistics Spent;
};

} // namespace chrconf::test
