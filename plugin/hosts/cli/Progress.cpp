#include "hosts/cli/Progress.h"

#include "hosts/cli/Output.h"

#include <algorithm>
#include <sys/ioctl.h>
#include <unistd.h>

namespace chrconf::hosts {
namespace {

size_t columns() {
  winsize Size{};
  return ioctl(STDERR_FILENO, TIOCGWINSZ, &Size) == 0 && Size.ws_col > 0 ? Size.ws_col : 80;
}

} // namespace

Progress::Progress(size_t Total, bool Wanted)
    : Total(Total), Enabled(Wanted && isSmartTerminal(stderr)) {}

void Progress::show(size_t Done, std::string_view File) {
  if (!Enabled)
    return;
  clear();
  const std::string Count = "[" + std::to_string(Done) + "/" + std::to_string(Total) + "] ";
  // The name is cut to the terminal's width, because a line that wraps could not be erased.
  const size_t Room = std::max(columns(), Count.size() + 1) - Count.size() - 1;
  File.remove_prefix(File.size() - std::min(File.size(), Room));
  print(stderr, Count + std::string(File));
  Showing = true;
}

void Progress::clear() {
  if (Showing)
    print(stderr, "\r\x1b[K");
  Showing = false;
}

} // namespace chrconf::hosts
