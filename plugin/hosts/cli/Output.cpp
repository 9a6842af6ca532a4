#include "hosts/cli/Output.h"

#include <cerrno>
#include <cstdlib>
#include <cstring>
#include <unistd.h>

namespace chrconf::hosts {

bool print(std::FILE *Stream, std::string_view Text) {
  return std::fwrite(Text.data(), 1, Text.size(), Stream) == Text.size() &&
         std::fflush(Stream) == 0;
}

ExitStatus fail(const std::string &Message) {
  print(stderr, "chrconf: error: " + Message + "\n");
  return BadInput;
}

ExitStatus writeOutput(const std::string &Path, std::string_view Text) {
  if (Path.empty() || Path == "-") {
    if (print(stdout, Text) && std::ferror(stdout) == 0)
      return NoFindings;
    return fail("cannot write to standard output");
  }
  std::FILE *File = std::fopen(Path.c_str(), "wb");
  bool Written = File != nullptr && print(File, Text);
  if (File != nullptr)
    Written &= std::fclose(File) == 0;
  return Written ? NoFindings : fail("cannot write '" + Path + "': " + std::strerror(errno));
}

bool namesOpenStream(std::string_view Path) {
  return Path.starts_with("/dev/std") || Path.starts_with("/dev/fd/") || Path.starts_with("/proc/");
}

bool isSmartTerminal(std::FILE *Stream) {
  const char *Terminal = std::getenv("TERM");
  return isatty(fileno(Stream)) != 0 &&
         (Terminal == nullptr || std::string_view(Terminal) != "dumb");
}

bool usesColors(const Arguments &Args, std::FILE *Stream) {
  const char *Refusal = std::getenv("NO_COLOR");
  return Args.Colors.value_or(isSmartTerminal(Stream) && (Refusal == nullptr || *Refusal == '\0'));
}

} // namespace chrconf::hosts
