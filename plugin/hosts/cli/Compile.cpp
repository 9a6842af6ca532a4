#include "hosts/cli/Compile.h"

#include "hosts/cli/Layout.h"
#include "hosts/cli/Output.h"

#include <cerrno>
#include <cstring>
#include <filesystem>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

namespace chrconf::hosts {
namespace {

/// Its exit status, as a shell would give it.
int runProgram(std::vector<std::string> Words) {
  std::vector<char *> Argv;
  for (std::string &Word : Words)
    Argv.push_back(Word.data());
  Argv.push_back(nullptr);
  pid_t Child = 0;
  if (const int Error = posix_spawnp(&Child, Argv[0], nullptr, nullptr, Argv.data(), environ))
    return fail("cannot run '" + Words[0] + "': " + std::strerror(Error));
  int Status = 0;
  while (waitpid(Child, &Status, 0) < 0)
    if (errno != EINTR)
      return fail("lost track of '" + Words[0] + "': " + std::strerror(errno));
  constexpr int SignalBase = 128;
  return WIFEXITED(Status) ? WEXITSTATUS(Status) : SignalBase + WTERMSIG(Status);
}

void removeObject(const std::vector<std::string> &Command) {
  std::string Object;
  for (size_t I = 1; I < Command.size(); ++I)
    if (Command[I].starts_with("-o"))
      Object = Command[I] == "-o" && I + 1 < Command.size() ? Command[++I] : Command[I].substr(2);
  std::error_code Missing;
  if (std::filesystem::is_regular_file(Object, Missing))
    std::filesystem::remove(Object, Missing);
}

} // namespace

int compileAndCheck(const Arguments &Args, std::vector<std::string> Argv) {
  std::vector<std::string> Command = Args.Launcher;
  Command.insert(Command.end(), Args.Flags->begin(), Args.Flags->end());
  // The compiler goes first, so that errors in the code come in the words that the user knows.
  if (const int Status = runProgram(std::move(Command)))
    return Status;
  Argv.front() = clangProgram();
  const int Status = runProgram(std::move(Argv));
  if (Status != NoFindings)
    removeObject(*Args.Flags);
  return Status;
}

} // namespace chrconf::hosts
