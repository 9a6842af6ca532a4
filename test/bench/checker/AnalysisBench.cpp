// Measures the analysis alone, and prints JSON: analysis_bench FILE.chr [CACHE_DIR]

#include "driver/Cache.h"
#include "prolog/Load.h"

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <ctime>
#include <malloc.h>

namespace {

// One thread allocates.
size_t LiveBytes = 0;
size_t PeakBytes = 0;

} // namespace

void *operator new(size_t Size) {
  void *Block = std::malloc(std::max<size_t>(Size, 1));
  if (Block == nullptr)
    throw std::bad_alloc();
  LiveBytes += malloc_usable_size(Block);
  PeakBytes = std::max(PeakBytes, LiveBytes);
  return Block;
}

// Out of line, or GCC takes the pair for a mismatch of new and free.
[[gnu::noinline]] void operator delete(void *Block) noexcept {
  LiveBytes -= malloc_usable_size(Block);
  std::free(Block);
}

void operator delete(void *Block, size_t /*Size*/) noexcept { operator delete(Block); }

int main(int Argc, char **Argv) {
  const auto Source = Argc > 1 ? chrconf::prolog::loadFile(Argv[1]).Source : nullptr;
  if (!Source) {
    std::fputs("usage: analysis_bench FILE.chr [CACHE_DIR]\n", stderr);
    return 2;
  }
  const size_t Before = PeakBytes = LiveBytes;
  const std::clock_t Start = std::clock();
  chrconf::driver::CachedAnalyzer Analysis({}, Argc > 2 ? Argv[2] : "");
  const bool Confluent = Analysis.analyze(Source).Outcome == chrconf::Verdict::Confluent;
  std::printf("{\"seconds\": %.6f, \"bytes\": %zu, \"confluent\": %s}\n",
              static_cast<double>(std::clock() - Start) / CLOCKS_PER_SEC, PeakBytes - Before,
              Confluent ? "true" : "false");
}
