#include "Claim.h"

#include "analysis/Analyzer.h"
#include "prolog/Load.h"
#include "verify/ProofFile.h"
#include "verify/Verifier.h"

#include <filesystem>

namespace chrconf::verify {

static Program programOf(const prolog::Loaded &Read) {
  if (!Read.Errors.empty())
    throw std::runtime_error(Read.Errors[0].Message);
  return *Read.Source;
}

Program parse(const std::string &PrologText) { return programOf(prolog::loadText(PrologText)); }

Claim Claim::about(const Program &Source, Criterion Allowed) {
  Analyzer Analysis(
      {.Allowed = Allowed, .Diagrams = true, .Skipped = ~CheckSet(), .Repairs = false});
  return {Source, Analysis.analyze(std::make_shared<const Program>(Source))};
}

Claim Claim::about(const std::string &PrologText, Criterion Allowed) {
  return about(parse(PrologText), Allowed);
}

Claim Claim::aboutCase(const std::string &Stem, Criterion Allowed) {
  return about(programOf(prolog::loadFile(CHRCONF_CASES "/" + Stem + ".chr")), Allowed);
}

void Claim::addRule(const std::string &PrologText) {
  Source.Rules.push_back(parse(PrologText).Rules.at(0));
}

std::string Claim::file() const { return proofFile({proofEntry(Source, Shown)}); }
std::string Claim::judgement() const { return judge(file()); }

std::string judge(const std::string &ProofFile) {
  static Verifier Judge;
  llvm::Expected<std::vector<Entry>> Read = readProofFile(ProofFile);
  if (!Read)
    return "unreadable: " + llvm::toString(Read.takeError());
  const Judgement Found = Judge.check(Read->at(0).Source, Read->at(0).Claimed);
  if (Found.Form == Judgement::Kind::Rejected)
    return "rejected: " + Found.Reason;
  return Found.Form == Judgement::Kind::Verified ? "verified" : "no claim";
}

std::vector<std::string> allCases() {
  std::vector<std::string> Stems;
  for (const auto &File : std::filesystem::directory_iterator(CHRCONF_CASES))
    if (File.path().extension() == ".chr")
      Stems.push_back(File.path().stem());
  std::sort(Stems.begin(), Stems.end());
  return Stems;
}

void expectRejected(Claim Valid, const std::string &Reason,
                    const std::function<void(Claim &)> &Damage) {
  SCOPED_TRACE(Reason);
  ASSERT_EQ(Valid.judgement(), "verified");
  Damage(Valid);
  EXPECT_THAT(Valid.judgement(),
              testing::AllOf(testing::StartsWith("rejected: "), testing::HasSubstr(Reason)));
}

} // namespace chrconf::verify
