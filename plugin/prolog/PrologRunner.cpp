#include "prolog/PrologRunner.h"

#include "prolog/solve/RuleInterpreter.h"

#include <algorithm>
#include <mutex>

namespace chrconf::prolog {
namespace {

/// The file's predicates and constraints, by name, that may lead to a change of the global state.
std::set<Name> namesThatChangeState(const WrittenProgram &Written) {
  std::map<Name, std::set<Name>> Users;
  const auto NoteUses = [&](Name User, const Term &Goal) {
    forEachSubterm(Goal, [&](const Term &Part) {
      if (Part.isCompound())
        Users[Part.name()].insert(User);
    });
  };
  for (const auto &[F, Read] : Written.Code.Predicates)
    for (const PredicateClause &C : Read)
      NoteUses(F.first, C.Body);
  for (const WrittenRule &R : Written.Rules)
    for (const Term &Head : R.Parts.heads())
      NoteUses(Head.name(), make(",", {R.Guard, R.Body}));

  std::vector<Name> Open{"assert",    "asserta", "assertz", "retract", "retractall", "abolish",
                         "nb_setval", "flag",    "setval",  "incval",  "decval",     "bb_put"};
  std::set<Name> Found(Open.begin(), Open.end());
  while (!Open.empty()) {
    const Name Used = Open.back();
    Open.pop_back();
    for (const Name User : Users[Used])
      if (Found.insert(User).second)
        Open.push_back(User);
  }
  return Found;
}

/// The goals that loading the file runs, and that may change the global state, in their order.
Terms loadingGoals(const WrittenProgram &Written) {
  if (Written.Directives.empty())
    return {};
  const std::set<Name> Changing = namesThatChangeState(Written);
  const auto Changes = [&](const Term &T) { return T.isCompound() && Changing.contains(T.name()); };
  Terms Goals;
  Terms AfterLoading;
  for (const LocatedTerm &Directive : Written.Directives) {
    const Term &Goal = Directive.Value;
    if (!anySubterm(Goal, Changes))
      continue;
    if (is(Goal, "initialization", 1))
      AfterLoading.push_back(Goal.arg(0));
    else if (!is(Goal, "initialization", 2))
      Goals.push_back(Goal);
    else if (!is(Goal.arg(1), "main", 0))
      (is(Goal.arg(1), "now", 0) ? Goals : AfterLoading).push_back(Goal.arg(0));
  }
  Goals.insert(Goals.end(), AfterLoading.begin(), AfterLoading.end());
  return Goals;
}

/// A file, loaded.
class Session {
public:
  explicit Session(const WrittenProgram &Written)
      : Written(Written), Own(Procedures::of(Written)), Rules(Written, Own) {
    uint64_t WorkLeft = 2000000;
    for (const Term &Goal : loadingGoals(Written)) {
      const RunRequest Request{.Query = {make("once", {compileBody(Goal)})},
                               .SeeksChoices = false,
                               .MaxFirings = UINT32_MAX,
                               .MaxWork = WorkLeft};
      RuleInterpreter Prolog(Written, Own, Rules, std::move(Loaded), Request);
      const Run Ran = Prolog.run();
      Loaded = Prolog.takeGlobals();
      WorkLeft -= std::min(WorkLeft, Ran.Work);
      Loaded.IsKnown = Ran.How == Run::Ending::Finished;
      if (!Loaded.IsKnown)
        break;
    }
  }

  Run run(RunRequest Request, const Program &Lowered) const {
    // The proof that a run is endless takes every call of a constraint to add an atom.
    Request.SeeksLoops &= !Written.HoldsSets && !Written.KeepsReaddedHeads;
    for (Term &Goal : Request.Query) {
      if (Goal.is(Op::Same))
        Goal = make("=", Goal.args());
      Goal = Goal.hasOperations() ? make("$inexact", {Goal}) : compileBody(Goal);
    }
    Run Result = RuleInterpreter(Written, Own, Rules, Loaded, Request, &Lowered).run();
    Result.Work += 2 * (Loaded.Predicates.size() + Loaded.Variables.size());
    return Result;
  }

private:
  const WrittenProgram &Written;
  Procedures Own;
  CompiledRules Rules;
  GlobalState Loaded;
};

class PrologRunner final : public Runner {
public:
  PrologRunner(std::shared_ptr<const WrittenProgram> Written, Program Lowered)
      : Written(std::move(Written)), Lowered(std::move(Lowered)) {}

  Run run(const RunRequest &Request) const override {
    std::call_once(Loading, [this] { File = std::make_unique<Session>(*Written); });
    return File->run(Request, Lowered);
  }
  bool allowsForGaps() const override { return Written->AllowsForGaps; }

private:
  std::shared_ptr<const WrittenProgram> Written;
  Program Lowered;
  mutable std::once_flag Loading;
  mutable std::unique_ptr<const Session> File;
};

} // namespace

std::shared_ptr<const Runner> makeRunner(std::shared_ptr<const WrittenProgram> Written,
                                         const Program &Lowered) {
  return std::make_shared<PrologRunner>(
      std::move(Written), Program{.Language = Lowered.Language,
                                  .Rules = Lowered.Rules,
                                  .FrontEnd = {.Evaluator = Lowered.FrontEnd.Evaluator}});
}

} // namespace chrconf::prolog
