// chrconf-clang: the command with Clang's libraries. `chrconf` runs it when there is C++ to read.

#include "hosts/clang/CommandFinder.h"
#include "hosts/clang/CxxJob.h"
#include "hosts/cli/Command.h"

namespace chrconf::hosts {
namespace {

class ClangFrontEnd : public CxxFrontEnd {
public:
  explicit ClangFrontEnd(const Arguments &Args) : Args(Args), Finder(Args) { initializeClang(); }

  std::vector<Job> jobsFor(const std::string &File) override {
    return jobs(Finder.commandsFor(File));
  }
  std::vector<Job> allJobs() override { return jobs(Finder.allCommands()); }
  std::vector<std::string> inputs() const override { return Finder.inputs(); }
  std::vector<std::string> leftOut() const override { return LeftOut; }

private:
  std::vector<Job> jobs(CommandList Found) {
    LeftOut.insert(LeftOut.end(), Found.LeftOut.begin(), Found.LeftOut.end());
    std::vector<Job> Jobs;
    for (const report::Note &Error : Found.Errors)
      Jobs.push_back(failingJob(Error.Loc.File, Error.Message));
    for (CompileCommand &Command : Found.List)
      Jobs.push_back(cxxJob(std::move(Command), Args));
    return Jobs;
  }

  const Arguments &Args;
  CommandFinder Finder;
  std::vector<std::string> LeftOut;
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
