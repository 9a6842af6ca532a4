// chrconf: the command that users run. It loads none of Clang's libraries.

#include "hosts/cli/Command.h"
#include "hosts/cli/InstallPaths.h"
#include "hosts/cli/Launcher.h"
#include "hosts/cli/Output.h"

#include <cerrno>
#include <cstring>
#include <unistd.h>

using namespace chrconf::hosts;

int main(int Argc, char **Argv) {
  const std::vector<std::string> Words(Argv, Argv + Argc);
  const std::optional<Arguments> Args = readArguments(Words);
  if (!Args)
    return BadInput;
  if (Args->Requested == Arguments::Action::Compile)
    return checkAndCompile(*Args, Words);
  if (!Args->needsClang())
    return runCommand(*Args, nullptr);
  const std::string Other = clangExecutable();
  execv(Other.c_str(), Argv);
  return fail("cannot run '" + Other + "', which reads C++: " + std::strerror(errno));
}
