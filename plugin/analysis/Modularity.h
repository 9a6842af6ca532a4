// The modularity theorem: the union of confluent programs P and Q is confluent if each critical
// peak between them closes with any steps of Q after P's step, and at most one step of P after Q's.
#pragma once

#include "analysis/ConfluenceResult.h"
#include "analysis/Context.h"

#include <functional>

namespace chrconf {

/// The result for a module by itself. It is worked out once.
using ModuleResults =
    std::function<const ConfluenceResult &(const std::shared_ptr<const Program> &)>;

/// Proves \p Members confluent from the proofs of \p Modules, whose rules are all among them.
/// Otherwise its obstacles say why the theorem does not apply, which refutes nothing.
ConfluenceResult checkModules(Context &Ctx, const RuleIds &Members,
                              const std::vector<const Module *> &Modules,
                              const ModuleResults &ResultOf);

/// The proof for the union of \p P and \p Q, between which the peaks are \p Diagrams.
Proof unite(Proof P, Proof Q, std::vector<Diagram> Diagrams = {});

/// Whether the program itself gives a hint on the rules of \p Inner.
bool hasHintsOn(const Program &Source, const Module &Inner);

} // namespace chrconf
