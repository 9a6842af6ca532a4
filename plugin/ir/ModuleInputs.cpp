#include "ir/ModuleInputs.h"

#include <algorithm>
#include <set>

namespace chrconf {

static void collectInputs(const Program &Whole, std::set<const Program *> &Seen, InputSet &Out) {
  for (const Module &Inner : Whole.Modules) {
    if (!Seen.insert(Inner.Source.get()).second)
      continue;
    const InputSet &Declared = Inner.Source->Declared.Inputs;
    if (Declared.empty())
      collectInputs(*Inner.Source, Seen, Out);
    for (const Symbol &Fact : Declared.Facts)
      if (!Out.has(Fact))
        Out.Facts.push_back(Fact);
    for (const Symbol &Command : Declared.Commands) {
      std::erase(Out.Facts, Command);
      if (!Out.has(Command))
        Out.Commands.push_back(Command);
    }
  }
}

InputSet inputsOfModules(const Program &Whole) {
  InputSet All;
  std::set<const Program *> Seen;
  collectInputs(Whole, Seen, All);
  return All;
}

void includeInputs(Program &Whole) {
  InputSet &Own = Whole.Declared.Inputs;
  const auto IsOwn = [](const Rule &R) { return R.Module.empty(); };
  const auto IsOpen = [](const Module &Inner) {
    return !Inner.Rules.empty() && Inner.Source->Declared.Inputs.empty();
  };
  if (Own.empty() && (std::any_of(Whole.Rules.begin(), Whole.Rules.end(), IsOwn) ||
                      std::any_of(Whole.Modules.begin(), Whole.Modules.end(), IsOpen)))
    return;
  const InputSet Inherited = inputsOfModules(Whole);
  for (const Symbol &Fact : Inherited.Facts)
    if (!Own.has(Fact))
      Own.Facts.push_back(Fact);
  for (const Symbol &Command : Inherited.Commands)
    if (!Own.has(Command))
      Own.Commands.push_back(Command);
}

} // namespace chrconf
