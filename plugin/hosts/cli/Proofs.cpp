#include "hosts/cli/Proofs.h"

#include "hosts/cli/Output.h"
#include "verify/ProofFile.h"

namespace chrconf::hosts {

void addProofs(JobResult &Done, const Arguments &Args) {
  if (!Args.ProofFile.empty())
    for (const report::Report &Checked : Done.Reports)
      Done.Proofs.push_back(verify::proofEntry(*Checked.Source, Checked.Analysis));
}

ExitStatus writeProofs(const std::string &Path, const std::vector<std::string> &Entries) {
  return writeOutput(Path, verify::proofFile(Entries));
}

int verifyProofs(const std::vector<std::string> &Paths) {
  std::string Text;
  llvm::raw_string_ostream Out(Text);
  const int Status = verify::verifyFiles(Paths, Out, llvm::errs());
  return std::max<int>(Status, writeOutput({}, Out.str()));
}

} // namespace chrconf::hosts
