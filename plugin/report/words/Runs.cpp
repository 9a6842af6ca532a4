#include "report/words/Runs.h"

#include "ir/Overloaded.h"

namespace chrconf::report {

static bool speaksCxx(const Narrator &Say) { return Say.Source.Language == Syntax::Cxx; }

static std::string separated(const std::vector<std::string> &Items, std::string_view Separator) {
  std::string Out;
  for (const std::string &Item : Items)
    Out.append(Out.empty() ? "" : Separator).append(Item);
  return Out;
}

std::string symbolText(const Narrator &Say, const Symbol &S) {
  if (speaksCxx(Say))
    return S.Functor.str();
  // A name made of signs would run into the slash.
  const std::string Atom = prologAtom(S.Functor.str());
  const bool IsSigns =
      std::string_view("+-*/\\^<>=~:.?@#&$;").find(Atom.back()) != std::string::npos;
  return (IsSigns ? "(" + Atom + ")" : Atom) + "/" + std::to_string(S.Arity);
}

static std::string symbolsText(const Narrator &Say, const Symbols &All) {
  std::vector<std::string> Names;
  for (const Symbol &S : All)
    Names.push_back(named(symbolText(Say, S)));
  return listed(Names);
}

std::string inputsText(const Narrator &Say, const InputSet &Inputs) {
  std::vector<std::string> Kinds;
  for (const auto &[Noun, All] : {std::pair("fact", &Inputs.Facts), {"command", &Inputs.Commands}})
    if (!All->empty())
      Kinds.push_back(Noun + std::string(All->size() == 1 ? " " : "s ") + symbolsText(Say, *All));
  return Kinds.empty() ? "no inputs" : separated(Kinds, ", and ");
}

std::vector<std::string> inputMembers(const Narrator &Say, const InputSet &Inputs,
                                      const SourceEditor *Editor) {
  if (Editor != nullptr)
    if (auto Spelled = Editor->spellInputs(Inputs); !Spelled.empty())
      return Spelled;
  std::vector<std::string> Members;
  for (const auto &[Kind, All] :
       {std::pair("facts", &Inputs.Facts), {"commands", &Inputs.Commands}}) {
    std::vector<std::string> Names;
    for (const Symbol &S : *All)
      Names.push_back(symbolText(Say, S));
    if (!Names.empty())
      Members.push_back(Say.member(Kind) + "(" + separated(Names, ", ") + ")");
  }
  return Members;
}

std::string invariantMember(const Narrator &Say, const Invariant &Never) {
  const std::string Text = Printer{Say.Source.Language}.invariant(Never);
  return speaksCxx(Say) ? Text : Say.member("never") + "(" + Text + ")";
}

std::string membersText(const Narrator &Say, const std::vector<std::string> &Members) {
  if (speaksCxx(Say))
    return separated(Members, ", ");
  // One comment may hold several members, with full stops between them.
  const std::string Marker = Say.member("");
  std::vector<std::string> Bare;
  for (const std::string &Member : Members)
    Bare.push_back(Member.substr(Marker.size()));
  return Marker + separated(Bare, ". ");
}

std::string answersCode(const Narrator &Say, const ShownRun &Shown) {
  std::vector<std::string> Answers;
  for (const Snapshot &Answer : Shown.Answers)
    Answers.push_back(Say.Code.snapshot(Answer));
  return Answers.empty() ? Say.Code.snapshot({.Failed = true}) : separated(Answers, " ; ");
}

std::string effectsText(const Narrator &Say, const Terms &Effects) {
  return Effects.empty() ? "" : Say.Code.goals(Effects);
}

std::string resultText(const Narrator &Say, const ShownRun &Shown) {
  if (Shown.Answers.empty())
    return "failure";
  std::string Text =
      Shown.Answers.size() == 1 ? Say.state(Shown.Answers[0]) : answersCode(Say, Shown);
  if (!Shown.Effects.empty())
    Text += (speaksCxx(Say) ? "; effects: " : "; printed: ") + effectsText(Say, Shown.Effects);
  return Text;
}

std::string firingText(const Narrator &Say, const ShownRun::Firing &Step) {
  return Say.rule(Step.Rule) + " on " + Say.Code.goals(Step.Atoms);
}

std::string causeText(const Narrator &Say, const OrderWitness &Found) {
  using Cause = OrderWitness::Cause;
  const auto FiringOf = [](const ShownRun &Shown, std::optional<uint32_t> Index) {
    return Index && *Index < Shown.Firings.size() ? &Shown.Firings[*Index] : nullptr;
  };
  const ShownRun::Firing *const A = FiringOf(Found.First, Found.InFirst);
  const ShownRun::Firing *const B = FiringOf(Found.Second, Found.InSecond);
  const auto Fires = [&Say](const ShownRun::Firing &Step) {
    return "rule " + Say.rule(Step.Rule) + " fires on " + Say.Code.goals(Step.Atoms);
  };
  const std::string Lead = Found.ByWaking ? "a binding wakes several atoms: " : "";
  if (A == nullptr && B == nullptr)
    return Lead + Say.rules(Found.Rules) + " can see the store at different moments";
  if (A == nullptr || B == nullptr)
    return Lead + Fires(A != nullptr ? *A : *B) + " only in the " +
           (A != nullptr ? "first" : "second") + " run";
  const bool FirstIsCut = Found.Why == Cause::CutoffInFirst;
  if ((FirstIsCut || Found.Why == Cause::CutoffInSecond) && Found.Contested) {
    const ShownRun::Firing &Remover = FirstIsCut ? *A : *B;
    const ShownRun::Firing &Missed = FirstIsCut ? *B : *A;
    return std::string("in the ") + (FirstIsCut ? "first" : "second") + " run, rule " +
           Say.rule(Remover.Rule) + " removes " + Say.Code.term(Found.Contested) + " before " +
           Fires(Missed);
  }
  if (A->Rule != B->Rule)
    return Lead + Fires(*A) + " in the first run, but " + Fires(*B) + " in the second";
  if (A->Atoms == B->Atoms)
    return Lead + Fires(*A) + " in both runs, but at different moments";
  return Lead + Fires(*A) + " in the first run, but on " + Say.Code.goals(B->Atoms) +
         " in the second";
}

std::string dependenceText(const OrderWitness &Found) {
  if (Found.Form == OrderWitness::Kind::QueryOrder)
    return "the order of its facts";
  return Found.ByWaking ? "which atom wakes first" : "which partner the engine picks";
}

bool isAllowed(const Program &Source, const OrderWitness &Found) {
  return Source.allowsConflict(Found.Rules.front(), Found.Rules.back());
}

static Invariant spelled(const Invariant &Never, const SourceEditor *Editor) {
  const std::optional<Rule> Named =
      Editor != nullptr ? Editor->spell({.Kept = Never.Atoms}, {}) : std::nullopt;
  return Named ? Invariant{.Atoms = Named->Kept} : Never;
}

RepairText remedyText(const Narrator &Say, const Remedy &Way, const SourceEditor *Editor) {
  const std::string Proves = Way.ProvesProgram ? ", which proves the program deterministic" : "";
  RepairText Text;
  visitCases(
      Way.Change,
      [&](const Remedy::AddInvariants &Keys) {
        std::vector<std::string> Members;
        for (const Invariant &Never : Keys.Added)
          Members.push_back(invariantMember(Say, spelled(Never, Editor)));
        Text = {"if no real query holds two such atoms, say so" + Proves,
                membersText(Say, Members)};
      },
      [&](const Remedy::DeclareInputs &Declared) {
        Text = {"if the caller means the order of " + symbolsText(Say, Declared.Changed) +
                    ", say so" + Proves,
                membersText(Say, inputMembers(Say, Declared.Inputs, Editor))};
      },
      [&](const Remedy::MoveRule &Move) {
        Text = {"moving rule " + Say.rule(Move.Moved) + " above " + Say.rule(Move.Before) +
                " ends this"};
      });
  return Text;
}

} // namespace chrconf::report
