// What a cached result depends on.

#include "SourceDigest.h"
#include "driver/Cache.h"
#include "serialization/Hash.h"
#include "serialization/Json.h"

#include <set>

namespace chrconf::driver {

static void writeEvaluators(llvm::json::OStream &Out, const Program &Source,
                            std::set<const Program *> &Seen) {
  if (!Seen.insert(&Source).second)
    return;
  Out.value(Source.FrontEnd.Evaluator
                ? serialization::digest(Source.FrontEnd.Evaluator->fingerprint())
                : "");
  for (const Module &Included : Source.Modules)
    writeEvaluators(Out, *Included.Source, Seen);
}

std::string cacheKey(const Program &Source, const Settings &Config) {
  // The settings are unpacked whole, so that a new one does not compile until it is part of the
  // key.
  const auto &[Allowed, Depth, States, Peaks, Solver, Diagrams, Trace, Skipped, Repairs, InOrder,
               AlwaysConfluence, KnownLoops] = Config;
  const llvm::json::Value Options{static_cast<int>(Allowed),
                                  Depth,
                                  States,
                                  Peaks,
                                  Solver,
                                  Diagrams,
                                  Trace,
                                  Skipped.to_string(),
                                  Repairs,
                                  InOrder,
                                  AlwaysConfluence,
                                  KnownLoops};
  std::string Text;
  llvm::raw_string_ostream Stream(Text);
  llvm::json::OStream Out(Stream);
  Out.array([&] {
    Out.value(CHRCONF_VERSION " " CHRCONF_SOURCE_DIGEST);
    Out.value(Options);
    serialization::writeProgram(Out, Source, serialization::Places::Omit);
    std::set<const Program *> Seen;
    writeEvaluators(Out, Source, Seen);
  });
  return serialization::digest(Stream.str());
}

} // namespace chrconf::driver
