// Feeds any bytes to the Prolog reader, and what it reads to the evaluator and both converters.
// Besides not crashing, the Prolog that is written must read back with as many rules.

#include "prolog/Emit.h"

#include <cstdio>
#include <cstdlib>

using namespace chrconf;

static void evaluateGoals(const Program &Source, const Term &Root) {
  forEachSubterm(Root, [&](const Term &Goal) {
    constexpr VarId FirstFree = 1U << 20U;
    if (Goal.is(Op::Test) || Goal.is(Op::Foreign))
      Source.FrontEnd.Evaluator->solve(Goal, Goal.size() % 2 == 0, FirstFree);
    else if (Goal.isCompound())
      Source.FrontEnd.Evaluator->admits(Goal);
  });
}

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer calls it by this name.
extern "C" int LLVMFuzzerTestOneInput(const uint8_t *Data, size_t Size) {
  const prolog::Loaded Read = prolog::loadText({reinterpret_cast<const char *>(Data), Size});
  if (!Read.Source) {
    if (Read.Errors.empty())
      std::abort();
    return 0;
  }
  for (const Rule &R : Read.Source->Rules) {
    evaluateGoals(*Read.Source, R.Guard);
    for (const Term &Goal : R.Body)
      evaluateGoals(*Read.Source, Goal);
  }
  Read.Source->FrontEnd.Evaluator->fingerprint();
  prolog::emitCpp(*Read.Source);

  const prolog::Emitted Written = prolog::emitProlog(*Read.Source);
  if (Written.Errors.empty()) {
    const prolog::Loaded Again = prolog::loadText(Written.Text);
    if (!Again.Source || Again.Source->Rules.size() != Read.Source->Rules.size()) {
      std::fputs(Written.Text.c_str(), stderr);
      std::abort();
    }
  }
  return 0;
}
