#include "report/checks/RunNotes.h"

namespace chrconf::report {

static bool fitsAHeadline(const std::string &Query) {
  constexpr size_t MaxBytes = 120;
  return Query.size() <= MaxBytes;
}

std::string quotedQuery(const Narrator &Say, const Terms &Query, const char *Otherwise) {
  const std::string Text = Say.Code.goals(Query);
  return fitsAHeadline(Text) ? "'" + Text + "'" : Otherwise;
}

void noteLongQuery(const Collector &Out, Finding &Found, const Terms &Query) {
  if (const std::string Text = Out.Say.Code.goals(Query); !fitsAHeadline(Text))
    Found.Notes.push_back({Found.Loc, "query: " + Text});
}

void noteFirings(const Collector &Out, Finding &Found, const ShownRun &Shown, size_t From,
                 const std::string &Lead) {
  const size_t Most = Out.Config.Explain ? 64 : 6;
  const size_t End = std::min(Shown.Firings.size(), From + Most - (Shown.Length > From + Most));
  for (size_t I = From; I < End; ++I)
    Found.Notes.push_back({Found.Loc, (I == From ? Lead : "  then ") + "rule " +
                                          firingText(Out.Say, Shown.Firings[I])});
  if (Shown.Length > End && End > From)
    Found.Notes.push_back({Found.Loc, "  then " + counted(Shown.Length - End, "more step")});
}

void addFlow(const Collector &Out, Finding &Found, std::string Title, const ShownRun &Shown) {
  CodeFlow &Path = Found.Flows.emplace_back(CodeFlow{std::move(Title)});
  Path.Steps.push_back({Out.Source.Loc, "query: " + Out.Say.Code.goals(Shown.Query)});
  for (const ShownRun::Firing &Step : Shown.Firings)
    Path.Steps.push_back({Out.Say.place(Step.Rule), "rule " + firingText(Out.Say, Step)});
  if (!Shown.Answers.empty())
    Path.Steps.push_back({Out.Source.Loc, "result: " + resultText(Out.Say, Shown)});
}

static SourceEditor::Insertions fixFor(const Program &Source, const Remedy &Way) {
  const SourceEditor *Editor = Source.FrontEnd.Editor.get();
  SourceEditor::Insertions Fix;
  if (Editor == nullptr)
    return Fix;
  if (const auto *Keys = std::get_if<Remedy::AddInvariants>(&Way.Change)) {
    for (const Invariant &Never : Keys->Added) {
      const SourceEditor::Insertions One = Editor->addInvariant(Never);
      if (One.empty())
        return {};
      Fix.insert(Fix.end(), One.begin(), One.end());
    }
  }
  // Declarations that are there already would have to be replaced.
  if (const auto *Declared = std::get_if<Remedy::DeclareInputs>(&Way.Change);
      Declared != nullptr && Source.Declared.Inputs.empty())
    if (const auto Members = Editor->spellInputs(Declared->Inputs); !Members.empty())
      Fix = Editor->addMembers(Members);
  return Fix;
}

void noteRemedies(const Collector &Out, Finding &Found, const std::vector<Remedy> &Ways) {
  for (const Remedy &Way : Ways) {
    const auto [Effect, Code] = remedyText(Out.Say, Way, Out.Source.FrontEnd.Editor.get());
    const auto *Move = std::get_if<Remedy::MoveRule>(&Way.Change);
    Found.Notes.push_back({Move != nullptr ? Out.Say.place(Move->Moved) : Found.Loc,
                           Code.empty() ? Effect : Effect + ": " + Code, fixFor(Out.Source, Way)});
  }
}

void noteWayIn(const Collector &Out, std::vector<Note> &Notes) {
  const std::optional<InputSet> &Inputs = runFindingsOf(Out.Analysis).ReliesOnOrder;
  if (!Inputs)
    return;
  const SourceEditor *Editor = Out.Source.FrontEnd.Editor.get();
  std::vector<std::string> Members = {Out.Say.member("in_order")};
  // A fix-it must not break the build, as declared inputs do where some other file tells more.
  const SourceEditor::Insertions Fix =
      Editor != nullptr ? Editor->addMembers(Members) : SourceEditor::Insertions();
  if (Out.Source.Declared.Inputs.empty())
    for (std::string &Member : inputMembers(Out.Say, *Inputs, Editor))
      Members.push_back(std::move(Member));
  Notes.push_back({Out.Source.Loc,
                   "this program seems to rely on the order of its rules; to check it as it "
                   "really runs, add: " +
                       membersText(Out.Say, Members),
                   Fix});
}

} // namespace chrconf::report
