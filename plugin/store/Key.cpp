// What a cached result depends on.

#include "SourceDigest.h"
#include "store/Cache.h"
#include "store/Hash.h"
#include "store/Json.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/SHA256.h"

#include <set>

namespace chrconf::store {

std::string digest(std::string_view Bytes) {
  const llvm::ArrayRef<uint8_t> Data(reinterpret_cast<const uint8_t *>(Bytes.data()), Bytes.size());
  return llvm::toHex(llvm::SHA256::hash(Data), /*LowerCase=*/true);
}

static void writeEvaluators(llvm::json::OStream &Out, const Program &Source,
                            std::set<const Program *> &Seen) {
  if (!Seen.insert(&Source).second)
    return;
  Out.value(Source.Evaluator ? digest(Source.Evaluator->fingerprint()) : "");
  for (const Module &Included : Source.Modules)
    writeEvaluators(Out, *Included.Source, Seen);
}

std::string cacheKey(const Program &Source, const Settings &Config) {
  // A new setting does not compile until it is part of the key.
  const auto &[Allowed, Depth, States, Peaks, Solver, Diagrams, History, Dead, Loops, Repairs] =
      Config;
  const llvm::json::Value Options{static_cast<int>(Allowed),
                                  Depth,
                                  States,
                                  Peaks,
                                  Solver,
                                  Diagrams,
                                  History,
                                  Dead,
                                  Loops,
                                  Repairs};
  std::string Text;
  llvm::raw_string_ostream Stream(Text);
  llvm::json::OStream Out(Stream);
  Out.array([&] {
    Out.value(CHRCONF_VERSION " " CHRCONF_SOURCE_DIGEST);
    Out.value(Options);
    writeProgram(Out, Source, Places::Omit);
    std::set<const Program *> Seen;
    writeEvaluators(Out, Source, Seen);
  });
  return digest(Stream.str());
}

} // namespace chrconf::store
