// Threads with room for the recursion of Clang's parser and of the analysis.
#pragma once

#include <functional>

namespace chrconf::hosts {

/// Runs \p Work on each of \p Threads threads with a large stack, and waits for them. If the system
/// grants fewer threads, only those run it. Call it from the main thread, which does the work if
/// one is enough. \p Work must not throw.
void runOnLargeStacks(unsigned Threads, std::function<void()> Work);

} // namespace chrconf::hosts
