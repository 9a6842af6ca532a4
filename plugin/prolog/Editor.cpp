#include "prolog/Editor.h"

#include "ir/print/Restrictions.h"

namespace chrconf::prolog {

namespace {

/// A single repair is left to the user, who knows where among the rules it belongs.
class AppendingEditor final : public SourceEditor {
public:
  explicit AppendingEditor(Location End) : End(std::move(End)) {}

  Insertions addGuard(RuleId /*Target*/, const Term & /*Guard*/) const override { return {}; }
  Insertions addRule(const Rule & /*Added*/) const override { return {}; }
  Insertions addInvariant(const Invariant & /*Added*/) const override { return {}; }
  std::optional<Rule> spell(const Rule &Added, std::optional<RuleId> /*Target*/) const override {
    return Added;
  }

  Insertions addContract(const std::vector<Restriction> &Members) const override {
    std::string Text = End.Column == 1 ? "" : "\n";
    for (const std::string &Line : printRestrictions(Members, Syntax::Prolog))
      Text += Line + "\n";
    return {{End, Text}};
  }

private:
  Location End;
};

} // namespace

std::shared_ptr<const SourceEditor> makeEditor(Location End) {
  return std::make_shared<AppendingEditor>(std::move(End));
}

} // namespace chrconf::prolog
