#include "hosts/cli/Detacher.h"

#include <filesystem>

namespace chrconf::hosts {

void Detacher::resolve(Location &Loc) const {
  if (Directory.empty() || Loc.File.empty() || Loc.File.starts_with('/'))
    return;
  std::error_code Missing;
  const std::string Real = std::filesystem::canonical(Directory + "/" + Loc.File, Missing);
  if (!Missing)
    Loc.File = Real;
}

template <typename Placed>
void Detacher::resolveEach(std::vector<Placed> &Items) const {
  for (Placed &Item : Items)
    resolve(Item.Loc);
}

void Detacher::resolve(std::vector<report::Note> &Notes) const {
  resolveEach(Notes);
  for (report::Note &Note : Notes)
    resolveEach(Note.Fix);
}

void Detacher::detach(report::Report &Checked) {
  Checked.Source = detach(Checked.Source);
  for (report::Finding &Found : Checked.Findings) {
    resolve(Found.Loc);
    resolve(Found.Notes);
    if (Found.Conflicting) {
      resolve(Found.Conflicting->IfFirst);
      resolve(Found.Conflicting->IfLast);
    }
    for (report::CodeFlow &Path : Found.Flows)
      resolve(Path.Steps);
  }
}

const std::shared_ptr<const Program> &
Detacher::detach(const std::shared_ptr<const Program> &Source) {
  std::shared_ptr<const Program> &Known = Copies[Source];
  if (Known)
    return Known;
  Program Copy = *Source;
  Copy.FrontEnd.Evaluator = nullptr;
  Copy.FrontEnd.Editor = nullptr;
  resolve(Copy.Loc);
  resolveEach(Copy.Rules);
  resolveEach(Copy.Declared.Invariants);
  resolveEach(Copy.Declared.Examples);
  resolveEach(Copy.Gaps);
  for (Module &Part : Copy.Modules)
    Part.Source = detach(Part.Source);
  return Known = std::make_shared<Program>(std::move(Copy));
}

} // namespace chrconf::hosts
