// chrconf-clang: the command with Clang's libraries. `chrconf` runs it when there is C++ to read.

#include "hosts/clang/Database.h"
#include "hosts/clang/Tool.h"
#include "hosts/cli/Command.h"

namespace chrconf::hosts {
namespace {

class ClangFrontEnd : public CxxFrontEnd {
public:
  explicit ClangFrontEnd(const Arguments &Args) : Args(Args), Known(Args) { initializeClang(); }

  std::vector<Job> jobsFor(const std::string &File) override {
    return jobs(File, Known.commandsFor(File));
  }
  std::vector<Job> allJobs() override { return jobs(Args.Database, Known.allCommands()); }

private:
  std::vector<Job> jobs(const std::string &Input, Commands Found) const {
    if (!Found.Error.empty())
      return {failingJob(Input, Found.Error)};
    std::vector<Job> Jobs;
    for (CompileCommand &Command : Found.List)
      Jobs.push_back(cxxJob(std::move(Command), Args));
    return Jobs;
  }

  const Arguments &Args;
  Database Known;
};

} // namespace
} // namespace chrconf::hosts

int main(int Argc, char **Argv) {
  using namespace chrconf::hosts;
  const std::optional<Arguments> Args = readArguments({Argv, Argv + Argc});
  if (!Args)
    return BadInput;
  ClangFrontEnd Cxx(*Args);
  return runCommand(*Args, &Cxx);
}
