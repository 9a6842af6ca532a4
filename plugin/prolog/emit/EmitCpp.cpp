// Writes a whole program in the DSL: its rules, and then its other members.

#include "ir/Print.h"
#include "prolog/emit/CxxRule.h"

namespace chrconf::prolog {

/// The text of \p R. If it is too long for one line, each of its parts gets a line.
static std::string cxxRuleText(const Rule &R) {
  constexpr size_t Width = 95;
  const Printer Style;
  std::string Text = R.Passive ? "    // In Prolog, a head of this rule is passive.\n    " : "    ";
  if (const std::string Line = Style.rule(R); Line.size() <= Width)
    return Text + Line + ",\n";
  const std::string Opening = Style.rule({.Label = R.Label});
  Text += Opening;
  for (Rule Only : {Rule{.Kept = R.Kept},
                    {.Removed = R.Removed},
                    {.Guard = R.Guard},
                    {.Body = R.Body},
                    {.Hint = R.Hint}}) {
    Only.Label = R.Label;
    if (const std::string Part = Style.rule(Only).substr(Opening.size()); !Part.empty())
      Text += "\n        " + Part;
  }
  return Text + ",\n";
}

/// The hints and assumptions of \p Source. \p Labels has, for each of its rules, the labels of the
/// rules that it became.
static std::string cxxHints(const Program &Source,
                            const std::vector<std::vector<std::string>> &Labels) {
  const auto List = [&](const std::vector<RuleId> &Rules) {
    std::string Items;
    for (const RuleId Id : Rules) {
      if (Labels[Id].size() != 1)
        throw Unconvertible{"a hint names rule '" + Source.Rules[Id].Label +
                            "', which becomes one rule for each branch"};
      Items += (Items.empty() ? "" : ", ") + cxxString(Labels[Id][0]);
    }
    return "(" + Items + ")";
  };
  std::string Text;
  const auto Add = [&Text](const std::string &Member) { Text += "    chr::" + Member + ",\n"; };
  // The invariants are written with the rules.
  const auto &[Invariants, Orders, Tactics, AllowedConflicts, AssumedTerminating, AssumeConfluent,
               InOrder, Inputs, Examples] = Source.Declared;
  for (const std::vector<RuleId> &Order : Orders)
    Add("order" + List(Order));
  for (const Tactic &T : Tactics)
    Add("tactic" + List({T.First, T.Second}) + ".left" + List(T.Left) + ".right" + List(T.Right));
  for (const auto &[A, B] : AllowedConflicts)
    for (const std::string &First : Labels[A])
      for (const std::string &Second : Labels[B])
        Add("allow_conflict(" + cxxString(First) + ", " + cxxString(Second) + ")");
  if (AssumeConfluent)
    Add("assume_confluent");
  if (!AssumedTerminating.empty())
    Add("assume_terminating");
  return Text;
}

Emitted emitCpp(const Program &Source) {
  Emitted Out = gapsOf(Source);
  CxxFile File;
  // The constraints are declared first, so that they keep their names. An error here is reported
  // later, by a rule that uses the constraint.
  Emitted Ignored;
  for (const Constraint &C : Source.Constraints)
    attempt({}, "", Ignored, [&] { File.constraint(C); });

  std::string Members;
  UniqueNames Names;
  std::vector<std::vector<std::string>> Labels;
  for (const Rule &R : Source.Rules) {
    Labels.emplace_back();
    attempt(R.Loc, R.Named ? "rule '" + R.Label + "'" : "this rule", Out, [&] {
      for (Path &Branch : pathsOf(R)) {
        Labels.back().push_back(Branch.Unbranched.Label = Names.take(Branch.Unbranched.Label));
        Members += cxxRuleText(toCxx(Branch, Source, File));
      }
    });
  }
  for (const Invariant &I : Source.Declared.Invariants) {
    attempt(I.Loc, "this invariant", Out, [&] {
      const Rule R = toCxx({.Unbranched = {.Kept = I.Atoms, .Guard = I.Guard}}, Source, File);
      Members += "    " + Printer().invariant({I.Loc, R.Kept, R.Guard}) + ",\n";
    });
  }
  if (Out.Errors.empty())
    attempt(Source.Loc, "this program", Out, [&] { Members += cxxHints(Source, Labels); });
  if (Out.Errors.empty())
    Out.Text = File.text(Source.Label, Members);
  return Out;
}

} // namespace chrconf::prolog
