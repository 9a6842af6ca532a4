#include "hosts/cli/Overwrite.h"

#include "hosts/cli/Output.h"

#include <filesystem>

namespace chrconf::hosts {
namespace {

bool namesFile(const std::string &Output) { return !Output.empty() && Output != "-"; }

/// Whether writing to \p Output would overwrite \p File. Writing to a terminal, a pipe or /dev/null
/// overwrites nothing.
bool replaces(const std::string &Output, const std::string &File) {
  std::error_code Missing;
  return namesFile(Output) && std::filesystem::is_regular_file(Output, Missing) &&
         std::filesystem::equivalent(Output, File, Missing);
}

/// The file that writing to \p Path makes, even through a link that leads to nothing yet.
std::filesystem::path destination(std::filesystem::path Path) {
  constexpr int MaxLinks = 40;
  std::error_code Unknown;
  for (int I = 0; I < MaxLinks && is_symlink(Path, Unknown); ++I)
    Path = Path.parent_path() / read_symlink(Path, Unknown);
  const std::filesystem::path Real = weakly_canonical(absolute(Path, Unknown), Unknown);
  return Unknown ? Path : Real;
}

} // namespace

std::optional<std::string> findSharedOutput(const Arguments &Args) {
  const std::string &Report = Args.OutputFile;
  const std::string &Proof = Args.ProofFile;
  bool Shared = false;
  std::error_code Missing;
  if (namesFile(Report) && namesFile(Proof))
    Shared = std::filesystem::exists(Report, Missing) ? replaces(Report, Proof)
                                                      : destination(Report) == destination(Proof);
  else if (namesFile(Report))
    Shared = Proof == "-" && replaces(Report, "/dev/stdout");
  else
    Shared = !namesOpenStream(Proof) && replaces(Proof, "/dev/stdout");
  if (!Shared)
    return std::nullopt;
  return "the proof file would overwrite the report '" + (namesFile(Report) ? Report : Proof) + "'";
}

std::optional<std::string> findOverwrittenInput(const Arguments &Args,
                                                std::span<const std::string> Inputs) {
  for (const std::string &File : Inputs)
    if (replaces(Args.OutputFile, File) || replaces(Args.ProofFile, File))
      return "the output would overwrite the input '" + File + "'";
  return std::nullopt;
}

std::optional<std::string> findOverwrittenSource(const Arguments &Args) {
  for (const std::string &Output : {Args.OutputFile, Args.ProofFile})
    if (replaces(Output, Output) && languageByName(destination(Output)))
      return "the output would overwrite '" + Output + "', which may be an input";
  return std::nullopt;
}

} // namespace chrconf::hosts
