#include "report/Arrange.h"

#include "report/Format.h"
#include "report/Options.h"
#include "report/words/Causes.h"

#include <algorithm>
#include <set>

namespace chrconf::report {

/// Adds to the first of \p Group one note for each rule at which the others would be reported.
static void noteOtherPairs(const Narrator &Say, const std::vector<Finding *> &Group) {
  std::map<RuleId, std::vector<const Finding *>> ByLaterRule;
  for (const Finding *Other : std::span(Group).subspan(1))
    ByLaterRule[Other->Conflicting->Second].push_back(Other);
  for (const auto &[Later, Others] : ByLaterRule) {
    std::vector<std::string> Partners;
    for (const Finding *Other : Others)
      Partners.push_back(Other->Conflicting->First == Later ? "itself"
                                                            : Say.rule(Other->Conflicting->First));
    constexpr size_t MaxQueryBytes = 80;
    const std::string &Query = Others.front()->Conflicting->Query;
    const bool ShowsQuery = Others.size() == 1 && Query.size() <= MaxQueryBytes;
    Group.front()->Notes.push_back({.Loc = Others.front()->Loc,
                                    .Message = "likewise, " + Say.rules({Later}) +
                                               " conflicts with " +
                                               listed(Partners, "and", Partners.size()) +
                                               (ShowsQuery ? ", on: " + printable(Query) : ""),
                                    .QuotesLine = false});
  }
}

static void mergeByCause(Report &Checked) {
  std::vector<Finding> &Findings = Checked.Findings;
  const auto Merges = [](const Finding &Found) { return Found.Conflicting && !Found.IsHidden; };
  if (std::count_if(Findings.begin(), Findings.end(), Merges) < 2)
    return;
  constexpr size_t TextLimit = 200;
  const Narrator Say(*Checked.Source, Checked.Analysis, Checked.Budgets, TextLimit);
  const ConflictCauses Causes(Say);

  // A host may treat each check differently, so a warning never spans two.
  using GroupKey = std::pair<Check, size_t>;
  const auto KeyOf = [&Causes](const Finding &Found) {
    return GroupKey(Found.Id,
                    Causes.indexOf({Found.Conflicting->First, Found.Conflicting->Second}));
  };
  std::map<GroupKey, std::vector<Finding *>> Groups;
  for (Finding &Found : Findings)
    if (Merges(Found))
      Groups[KeyOf(Found)].push_back(&Found);

  for (const auto &[Key, Group] : Groups) {
    const ConflictCause &Cause = Causes.all()[Key.second];
    std::string &Headline = Group.front()->Message;
    if (Group.size() > 1)
      Headline += ", as can " + counted(Group.size() - 1, "more pair");
    if (Group.size() > 1 || Cause.Form == ConflictCause::Kind::Contract)
      Headline += ", because " + printable(Cause.Text);
    noteOtherPairs(Say, Group);
    // Which pair comes first depends on the order of the rules, and a fingerprint must not.
    for (const Finding *Member : Group)
      Group.front()->Identity = std::min(Group.front()->Identity, Member->Identity);
  }
  std::vector<Finding> Merged;
  for (Finding &Found : Findings)
    if (!Merges(Found) || Groups[KeyOf(Found)].front() == &Found)
      Merged.push_back(std::move(Found));
  Findings = std::move(Merged);
}

/// A rule that loops or never fires is a plain mistake, and may be behind the conflicts.
static void putPlainFaultsFirst(std::vector<Finding> &Findings) {
  std::vector<Finding> Loops;
  std::vector<Finding> Dead;
  std::vector<Finding> Rest;
  for (Finding &Found : Findings)
    (Found.Id == Check::Loop       ? Loops
     : Found.Id == Check::DeadRule ? Dead
                                   : Rest)
        .push_back(std::move(Found));
  Findings = std::move(Loops);
  for (std::vector<Finding> *Part : {&Dead, &Rest})
    std::move(Part->begin(), Part->end(), std::back_inserter(Findings));
}

static void addProgramNotes(std::vector<Finding> &Findings) {
  Finding *First = nullptr;
  Finding *Last = nullptr;
  for (Finding &Found : Findings) {
    if (!Found.Conflicting || Found.IsHidden)
      continue;
    if (First == nullptr && !Found.Conflicting->IfFirst.empty())
      First = &Found;
    Last = &Found;
  }
  const auto Insert = [](Finding &Found, size_t At, const std::vector<Note> &Notes) {
    Found.Notes.insert(Found.Notes.begin() + static_cast<ptrdiff_t>(At), Notes.begin(),
                       Notes.end());
  };
  if (First != nullptr)
    Insert(*First, First->Conflicting->FirstRepair, First->Conflicting->IfFirst);
  if (Last != nullptr)
    Insert(*Last, Last->Notes.size(), Last->Conflicting->IfLast);
}

static void quoteEachLineOnce(std::vector<Finding> &Findings) {
  std::set<std::pair<std::string, unsigned>> Quoted;
  const auto IsNew = [&Quoted](const Location &Loc) {
    return Quoted.emplace(Loc.File, Loc.Line).second;
  };
  for (Finding &Found : Findings) {
    Found.QuotesLine = IsNew(Found.Loc);
    for (Note &N : Found.Notes)
      N.QuotesLine = N.QuotesLine && IsNew(N.Loc);
  }
}

void arrange(Report &Checked, const Options &Config) {
  if (Config.AllConflicts || inOrderResultOf(Checked) != nullptr)
    return addProgramNotes(Checked.Findings);
  mergeByCause(Checked);
  putPlainFaultsFirst(Checked.Findings);
  addProgramNotes(Checked.Findings);
  quoteEachLineOnce(Checked.Findings);
}

} // namespace chrconf::report
