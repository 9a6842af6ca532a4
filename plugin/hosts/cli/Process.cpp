#include "hosts/cli/Process.h"

#include "hosts/cli/Arguments.h"

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstring>
#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

namespace chrconf::hosts {
namespace {

using Capture = ProcessOptions::Capture;

std::vector<char *> environmentWithout(const std::vector<std::string> &Unset) {
  std::vector<char *> Kept;
  for (char **Entry = environ; *Entry != nullptr; ++Entry) {
    const std::string_view Name(*Entry, std::strcspn(*Entry, "="));
    if (std::find(Unset.begin(), Unset.end(), Name) == Unset.end())
      Kept.push_back(*Entry);
  }
  Kept.push_back(nullptr);
  return Kept;
}

/// Starts \p Words as the process \p Child. Returns 0, or an `errno` value.
int spawn(pid_t &Child, std::vector<std::string> &Words, const ProcessOptions &Options, int Pipe) {
  std::vector<char *> Argv;
  for (std::string &Word : Words)
    Argv.push_back(Word.data());
  Argv.push_back(nullptr);
  posix_spawn_file_actions_t Actions;
  posix_spawn_file_actions_init(&Actions);
  if (Options.Captured == Capture::Errors) {
    posix_spawn_file_actions_adddup2(&Actions, Pipe, STDERR_FILENO);
  } else if (Options.Captured == Capture::Output) {
    posix_spawn_file_actions_adddup2(&Actions, Pipe, STDOUT_FILENO);
    posix_spawn_file_actions_addopen(&Actions, STDERR_FILENO, "/dev/null", O_WRONLY, 0);
  }
  if (!Options.Directory.empty())
    posix_spawn_file_actions_addchdir_np(&Actions, Options.Directory.c_str());
  const int Error = posix_spawnp(&Child, Argv[0], &Actions, nullptr, Argv.data(),
                                 environmentWithout(Options.Unset).data());
  posix_spawn_file_actions_destroy(&Actions);
  return Error;
}

std::string drain(int Pipe) {
  std::string Text;
  std::array<char, 65536> Block{};
  for (;;) {
    const ssize_t Size = read(Pipe, Block.data(), Block.size());
    if (Size > 0)
      Text.append(Block.data(), Size);
    else if (Size == 0 || errno != EINTR)
      return Text;
  }
}

} // namespace

ProcessResult runProcess(std::vector<std::string> Words, const ProcessOptions &Options) {
  const auto Failure = [&](const std::string &What, int Error) {
    return ProcessResult{BadInput, {}, What + " '" + Words[0] + "': " + std::strerror(Error)};
  };
  std::array<int, 2> Pipe{};
  if (pipe2(Pipe.data(), O_CLOEXEC) != 0)
    return Failure("cannot run", errno);
  pid_t Child = 0;
  const int Error = spawn(Child, Words, Options, Pipe[1]);
  close(Pipe[1]);
  std::string Text = drain(Pipe[0]);
  close(Pipe[0]);
  if (Error != 0)
    return Failure("cannot run", Error);
  int Status = 0;
  while (waitpid(Child, &Status, 0) < 0)
    if (errno != EINTR)
      return Failure("lost track of", errno);
  constexpr int SignalBase = 128;
  return {WIFEXITED(Status) ? WEXITSTATUS(Status) : SignalBase + WTERMSIG(Status), std::move(Text)};
}

} // namespace chrconf::hosts
