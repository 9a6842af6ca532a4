#include "ir/Program.h"

#include <algorithm>

namespace chrconf {

namespace {

/// For a program and each module below it, where that module's rules are in the program.
using Placement = std::map<const Program *, std::vector<RuleId>>;

std::vector<RuleId> renumber(std::vector<RuleId> Rules, const std::vector<RuleId> &To) {
  for (RuleId &Id : Rules)
    Id = To[Id];
  return Rules;
}

void place(const Program &Source, const std::vector<RuleId> &Rules, Placement &Out) {
  if (!Out.try_emplace(&Source, Rules).second)
    return;
  for (const Module &Inner : Source.Modules)
    place(*Inner.Source, renumber(Inner.Rules, Rules), Out);
}

template <typename T, typename Equal = std::equal_to<>>
void addOnce(std::vector<T> &Items, T Item, Equal Same = {}) {
  if (std::none_of(Items.begin(), Items.end(), [&](const T &Old) { return Same(Old, Item); }))
    Items.push_back(std::move(Item));
}

/// Appends the rules of \p Source that \p Into lacks, and says where each of its rules now is.
std::vector<RuleId> includeRules(Program &Into, const Program &Source) {
  Placement Present;
  for (const Module &Old : Into.Modules)
    place(*Old.Source, Old.Rules, Present);
  std::vector<RuleId> Where(Source.Rules.size());
  for (RuleId Id = 0; Id < Where.size(); ++Id)
    Where[Id] = Id;
  Placement Arriving;
  place(Source, Where, Arriving);

  std::vector<bool> Known(Where.size());
  for (const auto &[Inner, Rules] : Arriving) {
    const auto Old = Present.find(Inner);
    for (size_t I = 0; Old != Present.end() && I < Rules.size(); ++I) {
      Where[Rules[I]] = Old->second[I];
      Known[Rules[I]] = true;
    }
  }
  for (RuleId Id = 0; Id < Where.size(); ++Id) {
    if (Known[Id])
      continue;
    Where[Id] = static_cast<RuleId>(Into.Rules.size());
    Rule &Added = Into.Rules.emplace_back(Source.Rules[Id]);
    if (Added.Module.empty())
      Added.Module = Source.Label;
  }
  return Where;
}

void includeAnnotations(Annotations &Into, const Annotations &Inner,
                        const std::vector<RuleId> &Where) {
  // A module's `assume_confluent` says nothing of a program that includes it, and nor do its
  // examples or its argument types. Its inputs depend on the other members too, so `includeInputs`
  // adds them last.
  const auto &[Invariants, Orders, Tactics, AllowedConflicts, AssumedTerminating, AssumeConfluent,
               InOrder, Inputs, Examples, ArgumentTypes] = Inner;
  Into.InOrder |= InOrder;
  for (const Invariant &I : Invariants)
    addOnce(Into.Invariants, I, [](const Invariant &A, const Invariant &B) {
      return A.Atoms == B.Atoms && A.Guard == B.Guard;
    });
  for (const std::vector<RuleId> &Order : Orders)
    addOnce(Into.Orders, renumber(Order, Where));
  for (const Tactic &T : Tactics)
    Into.Tactics.push_back(
        {Where[T.First], Where[T.Second], renumber(T.Left, Where), renumber(T.Right, Where)});
  for (const auto &[A, B] : AllowedConflicts)
    addOnce(Into.AllowedConflicts, {Where[A], Where[B]});
  for (const RuleId Id : AssumedTerminating)
    addOnce(Into.AssumedTerminating, Where[Id]);
}

void includeServices(FrontEndServices &Into, const FrontEndServices &Inner) {
  // The editor and the reader are not inherited: each works on the source of one program.
  const auto &[Samples, Used, Misuses, Evaluator, Editor, Reader, Machine] = Inner;
  Into.Samples.insert(Samples.begin(), Samples.end());
  if (!Into.Evaluator)
    Into.Evaluator = Evaluator;
}

} // namespace

void Program::include(const std::shared_ptr<const Program> &Source) {
  if (std::any_of(Modules.begin(), Modules.end(),
                  [&](const Module &Old) { return Old.Source == Source; }))
    return;
  const std::vector<RuleId> Where = includeRules(*this, *Source);
  Modules.push_back({Source, Where});

  // This names every field, so that a new one is a compile error until it is handled here.
  const auto &[ItsLabel, ItsLoc, ItsLanguage, ItsConstraints, ItsRules, ItsFunctions,
               ItsAnnotations, ItsServices, ItsModules, ItsGaps] = *Source;
  for (const Constraint &C : ItsConstraints)
    addOnce(Constraints, C, [](const Constraint &A, const Constraint &B) {
      return A.Symbol == B.Symbol && A.Parameters.size() == B.Parameters.size();
    });
  for (const Function &F : ItsFunctions)
    addOnce(Functions, F,
            [](const Function &A, const Function &B) { return A.Callee == B.Callee; });
  includeAnnotations(Declared, ItsAnnotations, Where);
  includeServices(FrontEnd, ItsServices);
  Gaps.insert(Gaps.end(), ItsGaps.begin(), ItsGaps.end());
}

const Constraint *Program::findConstraint(const Term &Atom) const {
  for (const Constraint &C : Constraints)
    if (C.Symbol == Atom.name() && C.Parameters.size() == Atom.arity())
      return &C;
  return nullptr;
}

const Function *Program::findFunction(Name Callee) const {
  for (const Function &F : Functions)
    if (F.Callee == Callee)
      return &F;
  return nullptr;
}

bool Program::hasPropagation() const {
  return std::any_of(Rules.begin(), Rules.end(), std::mem_fn(&Rule::isPropagation));
}

bool Program::allowsConflict(RuleId A, RuleId B) const {
  return std::any_of(
      Declared.AllowedConflicts.begin(), Declared.AllowedConflicts.end(),
      [&](const auto &Pair) { return Pair == std::pair(A, B) || Pair == std::pair(B, A); });
}

} // namespace chrconf
