// Writes a whole program for SWI-Prolog: declarations, rules, members, and helper predicates.

#include "ir/Print.h"
#include "prolog/emit/PrologRule.h"
#include "prolog/solve/Catalog.h"

#include <algorithm>

namespace chrconf::prolog {

/// Predicates that a file may define, but that the output or CHR's own code calls.
static constexpr std::string_view Needed =
    " assert/1 attvar/1 b_getval/2 b_setval/2 del_attr/2 dif/2 end_of_file/0 format/2 get_attr/3 "
    "is_list/1 member/2 nb_getval/2 nb_setval/2 never_equal/2 not/1 put_attr/3 setarg/3 "
    "unifiable/3 when/2 ";

Name PrologFile::choose(const Functor &F) {
  std::string Text = F.first.str();
  const Term Sample = make(F.first, Terms(F.second, make("?")));
  if (isProtected(F) || isAmong(indicator(F), Needed) ||
      isAnyOf(Sample, {"|", "\\", "#", "@", ":", ":-", "<=>", "==>", "[|]", "pragma"}, 2))
    Text += "_";
  while (Predicates.isTaken(indicator({Text, F.second})))
    Text += "_";
  Predicates.take(indicator({Text, F.second}));
  return Text;
}

static bool hasCompounds(const Program &Source) {
  const auto IsTree = [](const Term &T) { return T.isCompound() && T.arity() > 0; };
  const auto HoldsTree = [&](const Term &Root) {
    return std::any_of(Root.args().begin(), Root.args().end(),
                       [&](const Term &Arg) { return anySubterm(Arg, IsTree); });
  };
  return std::any_of(Source.Rules.begin(), Source.Rules.end(), [&](const Rule &R) {
    const Terms Heads = R.heads();
    return HoldsTree(R.Guard) || std::any_of(Heads.begin(), Heads.end(), HoldsTree) ||
           std::any_of(R.Body.begin(), R.Body.end(), HoldsTree);
  });
}

static std::string declaration(const Constraint &C, Name Symbol) {
  std::string Modes;
  for (const Parameter &P : C.Parameters) {
    Modes += std::string(Modes.empty() ? "" : ", ") + (P.Ground ? "+" : "?");
    if (P.Ty.is(TypeKind::Integer))
      Modes += "int";
    else if (P.Ty.is(TypeKind::Float) || P.Ty.is(TypeKind::Number))
      Modes += P.Ty.is(TypeKind::Float) ? "float" : "number";
    else
      Modes += P.Ty.is(TypeKind::Bool) ? "bool" : "any";
  }
  const std::string Atom = prologAtom(Symbol.str());
  return Modes.empty() ? "(" + Atom + ")/0" : Atom + "(" + Modes + ")";
}

static std::string declarations(PrologFile &File) {
  std::string Text;
  std::string Renamed;
  bool UsesBool = false;
  for (const Constraint &C : File.Source.Constraints) {
    const Functor F{C.Symbol, C.Parameters.size()};
    const Name Chosen = File.Constraints[F] = File.choose(F);
    if (Chosen != C.Symbol)
      Renamed += "% Prolog has its own " + prologAtom(C.Symbol.str()) + ", so the constraint is " +
                 prologAtom(Chosen.str()) + " here.\n";
    Text += (Text.empty() ? ":- chr_constraint\n    " : ",\n    ") + declaration(C, Chosen);
    for (const Parameter &P : C.Parameters)
      UsesBool |= P.Ty.is(TypeKind::Bool);
  }
  return (UsesBool ? ":- chr_type bool ---> true ; false.\n" : "") + Renamed + Text +
         (Text.empty() ? "" : ".\n");
}

static std::string ruleText(const Rule &R) {
  constexpr size_t Width = 100;
  const Printer Style{Syntax::Prolog};
  std::string Line = Style.rule(R);
  if (Line.size() <= Width || R.Body.empty())
    return Line + "\n";
  Rule Opening = R;
  Opening.Body.clear();
  Line = Style.rule(Opening);
  Line.resize(Line.size() - std::string_view(" true.").size());
  for (const Term &Goal : R.Body)
    Line += "\n    " + Style.goals({Goal}) + (&Goal == &R.Body.back() ? ".\n" : ",");
  return Line;
}

static std::string hints(const Program &Source, const std::vector<std::string> &Labels) {
  std::string Text;
  const auto List = [&](const std::vector<RuleId> &Rules) {
    std::string Items;
    for (const RuleId Id : Rules)
      Items += (Items.empty() ? "" : ", ") + prologAtom(Labels[Id]);
    return Items;
  };
  const auto Add = [&Text](const std::string &Member) { Text += "% chrconf: " + Member + "\n"; };
  for (RuleId Id = 0; Id < Labels.size(); ++Id)
    if (const Part Hint = Source.Rules[Id].Hint; Hint != Part::Unspecified)
      Add((Hint == Part::Inductive ? "inductive(" : "coinductive(") + List({Id}) + ")");
  // The invariants, inputs and examples are written apart. Argument types are not carried over.
  const auto &[Invariants, Orders, Tactics, AllowedConflicts, AssumedTerminating, AssumeConfluent,
               InOrder, Inputs, Examples, ArgumentTypes] = Source.Declared;
  for (const std::vector<RuleId> &Order : Orders)
    if (!Order.empty())
      Add("order(" + List(Order) + ")");
  for (const Tactic &T : Tactics)
    Add("tactic(" + List({T.First, T.Second}) + ", [" + List(T.Left) + "], [" + List(T.Right) +
        "])");
  for (const auto &[A, B] : AllowedConflicts)
    Add("allow_conflict(" + List({A, B}) + ")");
  if (AssumeConfluent)
    Add("assume_confluent");
  // In Prolog, `assume_terminating` covers every inductive rule. So it is left out if only some of
  // them, those of a module, are assumed to terminate.
  const auto Inductive = std::count_if(Source.Rules.begin(), Source.Rules.end(),
                                       [](const Rule &R) { return R.Hint == Part::Inductive; });
  if (Inductive > 0 && static_cast<size_t>(Inductive) == AssumedTerminating.size())
    Add("assume_terminating");
  if (InOrder)
    Add("in_order");
  return Text;
}

static std::string inputs(const PrologFile &File) {
  std::string Text;
  const InputSet &Inputs = File.Source.Declared.Inputs;
  for (const auto &[Member, Listed] :
       {std::pair("facts", &Inputs.Facts), {"commands", &Inputs.Commands}}) {
    std::string Items;
    for (const Symbol &Input : *Listed) {
      const std::string &Chosen = File.Constraints.at({Input.Functor, Input.Arity}).str();
      // A name made of signs would run into the slash.
      const std::string Atom = prologAtom(Chosen);
      Items += (Items.empty() ? "" : ", ") + (wordOf(Chosen).empty() ? "(" + Atom + ")" : Atom) +
               "/" + std::to_string(Input.Arity);
    }
    if (!Items.empty())
      Text += "% chrconf: " + (Member + ("(" + Items)) + ")\n";
  }
  return Text;
}

static std::string exampleText(const Example &Converted) {
  const auto List = [](const Terms &Goals) {
    const std::string Text = Printer{Syntax::Prolog}.goals(Goals);
    return Goals.size() > 1 ? "(" + Text + ")" : Text;
  };
  return "% chrconf: example(" + List(Converted.Query) + ", " + List(Converted.Expected) + ")\n";
}

static std::string helpers(const PrologFile &File) {
  std::string Text;
  if (File.UsesApart)
    Text += "\n% No finite term is both. The copy keeps the test from waking constraints.\n" +
            std::string(ApartPredicate) +
            "(X, Y) :- copy_term_nat(X-Y, A-B), \\+ unify_with_occurs_check(A, B).\n";
  for (const auto &[F, Chosen] : File.Effects) {
    Terms Args;
    for (VarId Id = 0; Id < F.second; ++Id)
      Args.push_back(Term::variable(Id, "X" + std::to_string(Id + 1)));
    const Printer Style{Syntax::Prolog};
    Text += "\n% This stands in for a C++ effect: it only prints the call.\n" +
            Style.term(make(Chosen, Args)) + " :- format(user_error, \"~q~n\", [" +
            Style.term(make(F.first, Args)) + "]).\n";
  }
  return Text;
}

Emitted emitProlog(const Program &Source) {
  Emitted Out = gapsOf(Source);
  PrologFile File{Source, hasCompounds(Source)};
  std::string Text = "% The CHR program " + quote(Source.Label, '\'', Syntax::Prolog) +
                     ", converted by chrconf.\n:- encoding(utf8).\n:- use_module(library(chr)).\n" +
                     declarations(File) + "\n";
  UniqueNames Names;
  std::vector<std::string> Labels;
  for (const Rule &R : Source.Rules) {
    Labels.push_back(Names.take(R.Label));
    attempt(R.Loc, "rule '" + R.Label + "'", Out, [&] {
      Rule Converted = toProlog(R, File);
      Converted.Label = Labels.back();
      Converted.Named = true;
      Text += ruleText(Converted);
    });
  }
  std::string Members = hints(Source, Labels) + inputs(File);
  for (const Invariant &I : Source.Declared.Invariants) {
    attempt(I.Loc, "this invariant", Out, [&] {
      const Rule R = toProlog(Rule{.Kept = I.Atoms, .Guard = I.Guard}, File);
      Members +=
          "% chrconf: never(" + Printer{Syntax::Prolog}.invariant({I.Loc, R.Kept, R.Guard}) + ")\n";
    });
  }
  for (const Example &E : Source.Declared.Examples)
    attempt(E.Loc, "this example", Out, [&] { Members += exampleText(toProlog(E, File)); });
  if (Out.Errors.empty())
    Out.Text = Text + (Members.empty() ? "" : "\n" + Members) + helpers(File);
  return Out;
}

} // namespace chrconf::prolog
