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
  // The invariants, inputs and examples are written apart. Argument types are not carried over.
  const auto &[Invariants, Orders, Tactics, AllowedConflicts, AssumedTerminating, AssumeConfluent,
               InOrder, Inputs, Examples, ArgumentTypes] = Source.Declared;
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
  if (InOrder)
    Add("in_order");
  return Text;
}

/// Adds to \p Used the identifiers of the constraints that \p Converted mentions.
static void noteConstraints(const Rule &Converted, std::set<Name> &Used) {
  for (const Terms &Part : {Converted.heads(), Converted.Body})
    for (const Term &Goal : Part)
      if (Goal.isCompound())
        Used.insert(Goal.name());
}

/// The DSL refuses an input that no rule uses, so only those among \p Used are listed.
static std::string cxxInputs(const Program &Source, const std::set<Name> &Used, CxxFile &File) {
  std::string Text;
  const InputSet &Inputs = Source.Declared.Inputs;
  for (const auto &[Member, Listed] :
       {std::pair("facts", &Inputs.Facts), {"commands", &Inputs.Commands}}) {
    std::string Items;
    for (const Symbol &Input : *Listed)
      if (const Name Identifier = File.identifierOf({Input.Functor, Input.Arity});
          Used.contains(Identifier))
        Items += (Items.empty() ? "" : ", ") + Identifier.str();
    if (!Items.empty())
      Text += "    chr::" + (Member + ("(" + Items)) + "),\n";
  }
  return Text;
}

static std::string cxxExampleText(const Example &Converted, const std::set<Name> &Used) {
  const auto List = [&Used](const Terms &Goals) {
    for (const Term &Goal : Goals)
      if (Goal.isCompound() && !Used.contains(Goal.name()))
        throw Unconvertible{"no rule uses the constraint '" + Goal.name().str() + "'"};
    return "(" + (Goals.empty() ? "" : Printer().goals(Goals)) + ")";
  };
  return "    chr::example" + List(Converted.Query) + ".gives" + List(Converted.Expected) + ",\n";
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
  std::set<Name> Used;
  std::vector<std::vector<std::string>> Labels;
  for (const Rule &R : Source.Rules) {
    Labels.emplace_back();
    attempt(R.Loc, R.Named ? "rule '" + R.Label + "'" : "this rule", Out, [&] {
      for (Path &Branch : pathsOf(R)) {
        Labels.back().push_back(Branch.Unbranched.Label = Names.take(Branch.Unbranched.Label));
        const Rule Converted = toCxx(Branch, Source, File);
        noteConstraints(Converted, Used);
        Members += cxxRuleText(Converted);
      }
    });
  }
  for (const Invariant &I : Source.Declared.Invariants) {
    attempt(I.Loc, "this invariant", Out, [&] {
      const Rule R = toCxx(Path{.Unbranched = {.Kept = I.Atoms, .Guard = I.Guard}}, Source, File);
      noteConstraints(R, Used);
      Members += "    " + Printer().invariant({I.Loc, R.Kept, R.Guard}) + ",\n";
    });
  }
  if (!Out.Errors.empty())
    return Out;
  attempt(Source.Loc, "this program", Out, [&] { Members += cxxHints(Source, Labels); });
  Members += cxxInputs(Source, Used, File);
  for (const Example &E : Source.Declared.Examples)
    attempt(E.Loc, "this example", Out,
            [&] { Members += cxxExampleText(toCxx(E, Source, File), Used); });
  if (Out.Errors.empty())
    Out.Text = File.text(Source.Label, Members);
  return Out;
}

} // namespace chrconf::prolog
