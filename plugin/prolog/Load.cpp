#include "prolog/Load.h"

#include "prolog/Editor.h"
#include "prolog/Evaluator.h"
#include "prolog/PrologRunner.h"
#include "prolog/Rereader.h"
#include "prolog/lower/Members.h"
#include "prolog/lower/Modes.h"
#include "prolog/read/Text.h"
#include "prolog/usage/Misuses.h"
#include "prolog/usage/Usage.h"

#include <algorithm>

namespace chrconf::prolog {

Loaded loadFile(const std::string &Path, Purpose Use) {
  std::string Error;
  const std::optional<std::string> Bytes = readBytes(Path, Error);
  return Bytes ? loadText(*Bytes, Path, Use)
               : Loaded{nullptr, {{{Path}, "cannot read the file: " + Error}}};
}

/// All that \p File says beside its clauses and the comments that are no members.
static Terms sentencesOf(const ConsultedFile &File) {
  Terms All{make("types", File.Types)};
  for (const bool Option :
       {File.LocksGuards, File.GuardBindingRaises, File.ChecksTypes, File.Optimizes, File.HoldsSets,
        File.KeepsReaddedHeads, File.NamesHandler, File.Undeclared.empty()})
    All.push_back(Term::boolean(Option));
  for (const std::vector<LocatedTerm> *Part :
       {&File.Rules, &File.Declarations, &File.Members, &File.Directives}) {
    All.push_back(Term::integer(Part->size()));
    for (const LocatedTerm &S : *Part)
      All.push_back(S.Value);
  }
  return All;
}

static Loaded lower(ConsultedFile File, Purpose Use) {
  const std::string &Path = File.Path;
  const auto Again = std::make_shared<Rereader>(
      File, [Use](ConsultedFile Changed) { return lower(std::move(Changed), Use); });
  std::vector<WrittenRule> Rules = File.Refused ? std::vector<WrittenRule>() : parseRules(File);
  if (File.Refused)
    return {nullptr, std::move(File.Errors)};
  if (Rules.empty() && File.Errors.empty())
    return {nullptr, {{{Path}, "the file has no CHR rules"}}};
  if (Rules.empty()) {
    File.Errors.push_back({{Path}, "no CHR rule could be read"});
    return {nullptr, std::move(File.Errors)};
  }

  Declarations Declared(File, Rules);
  if (Use == Purpose::Checking)
    Declared.widenFloats();
  FileFacts Known{File.Code, Declared,         OperandAnalysis(File, Rules, Declared),
                  Use,       File.LocksGuards, mayAnyFail(Rules, File.Code)};
  inferModes(Declared, Rules, File.Code, Known.Operands);
  const auto Out = std::make_shared<Program>();
  Out->Label = File.Label;
  Out->Loc = Rules.front().Parts.Loc;
  Out->Language = Syntax::Prolog;
  Out->Constraints = Declared.constraints();
  Out->Declared.ArgumentTypes = Declared.argumentTypes();
  Out->FrontEnd.Samples = Declared.samples();
  for (const WrittenRule &R : Rules)
    Out->Rules.push_back(Lowering::lowerRule(R, Known));
  addMembers(File, Known, *Out);
  const CallGraph Graph(File);
  Out->FrontEnd.Used = usageOf(File, Graph, Rules, *Out);
  Out->FrontEnd.Misuses = misusesIn(File, Graph, Rules);
  Out->FrontEnd.Reader = Again;
  Out->FrontEnd.Editor = makeEditor(File.End);
  Out->Gaps = std::move(File.Gaps);
  Terms Sentences = sentencesOf(File);
  const auto Written = std::make_shared<const WrittenProgram>(WrittenProgram{
      std::move(File.Code), std::move(Declared), std::move(Rules), std::move(File.Directives),
      std::move(File.Declarations), File.Syntax, File.LocksGuards, File.GuardBindingRaises,
      File.Optimizes, File.HoldsSets, File.KeepsReaddedHeads, Out->holdsSets()});
  // The short search under `assume_confluent` keeps to the pure library.
  const Evaluator::Setting Allows{Known.Constrains, !Out->Declared.AssumeConfluent};
  Out->FrontEnd.Evaluator = std::make_shared<Evaluator>(Written, Allows, std::move(Sentences));
  Out->FrontEnd.Machine = makeRunner(Written, *Out);
  std::stable_sort(File.Errors.begin(), File.Errors.end(), [](const Problem &A, const Problem &B) {
    return std::tie(A.Loc.File, A.Loc.Line) < std::tie(B.Loc.File, B.Loc.Line);
  });
  return {Out, std::move(File.Errors)};
}

Loaded loadText(std::string_view Bytes, const std::string &Path, Purpose Use) {
  return lower(consult(Bytes, Path), Use);
}

} // namespace chrconf::prolog
