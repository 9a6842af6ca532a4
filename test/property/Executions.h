// Compares what the analysis says of a program with what the naive interpreter does with it.
#pragma once

#include "RandomSource.h"
#include "ir/Result.h"

namespace chrconf::property {

/// How often each thing happened, by its description.
using Counts = std::map<std::string, size_t>;

/// Thrown when a property does not hold.
struct Violation {
  std::string What;
};

/// Runs random queries in every order. They must agree with each claim that is about all queries.
void compareWithRandomQueries(const Program &Source, const Result &Claimed, RandomSource &Rng,
                              Counts &Seen);

/// Runs the queries that \p Claimed gives as witnesses.
void replayWitnesses(const Program &Source, const Result &Claimed, Counts &Seen);

} // namespace chrconf::property
