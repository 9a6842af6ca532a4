// The parts that every search of one program's runs works with.
#pragma once

#include "analysis/order/Prober.h"
#include "analysis/order/queries/Generator.h"

namespace chrconf {

/// Its members refer to each other, so it must not be copied or moved.
struct Explorer {
  Explorer(Trials &Runs, RuleApplier &Applier, const InputSet &Inputs)
      : Ctx(Runs.context()), Runs(Runs), Given{Inputs}, Words(Runs),
        Queries(Ctx, Words, Given.Inputs), Probe(Runs, Applier) {}

  Context &Ctx;
  Trials &Runs;
  Premises Given; ///< It gains each key that a warning offers.
  const Vocabulary Words;
  QueryGenerator Queries;
  Prober Probe;
};

} // namespace chrconf
