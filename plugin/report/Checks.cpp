#include "report/Checks.h"

#include <algorithm>
#include <vector>

namespace chrconf::report {

namespace {

constexpr CheckInfo Registry[] = {
#define CHECK(Id, Label, About, Analysis, Share, Wording, Summary, Help)                           \
  {Check::Id, Label, Topic::About, Summary, Help},
#include "ir/Checks.def"
};

bool matches(std::string_view Glob, std::string_view Text) {
  // On a mismatch, only the most recent `*` needs to match more text, so no stack is needed.
  size_t G = 0;
  size_t Star = std::string_view::npos;
  size_t Resume = 0;
  for (size_t T = 0; T < Text.size();) {
    if (G < Glob.size() && Glob[G] == '*') {
      Star = ++G;
      Resume = T;
    } else if (G < Glob.size() && Glob[G] == Text[T]) {
      ++G;
      ++T;
    } else if (Star != std::string_view::npos) {
      G = Star;
      T = ++Resume;
    } else {
      return false;
    }
  }
  return Glob.find_first_not_of('*', G) == std::string_view::npos;
}

std::string_view trim(std::string_view Text) {
  Text.remove_prefix(std::min(Text.find_first_not_of(" \t\r"), Text.size()));
  return Text.substr(0, Text.find_last_not_of(" \t\r") + 1);
}

struct Glob {
  std::string_view Pattern;
  bool Includes;
};

std::vector<Glob> parse(std::string_view Globs) {
  std::vector<Glob> Parsed;
  while (!Globs.empty()) {
    const size_t End = std::min(Globs.find_first_of(",\n"), Globs.size());
    const std::string_view Item = trim(Globs.substr(0, End));
    if (!Item.empty())
      Parsed.push_back({Item.front() == '-' ? trim(Item.substr(1)) : Item, Item.front() != '-'});
    Globs.remove_prefix(std::min(End + 1, Globs.size()));
  }
  return Parsed;
}

} // namespace

std::span<const CheckInfo> allChecks() { return Registry; }

const CheckInfo &describe(Check Id) { return Registry[static_cast<size_t>(Id)]; }

bool matchesGlobs(std::string_view Globs, std::string_view Label, bool Otherwise) {
  for (const Glob &G : parse(Globs))
    if (matches(G.Pattern, Label))
      Otherwise = G.Includes;
  return Otherwise;
}

std::string_view findUnmatchedGlob(std::string_view Globs) {
  for (const Glob &G : parse(Globs))
    if (std::none_of(std::begin(Registry), std::end(Registry),
                     [&](const CheckInfo &Info) { return matches(G.Pattern, Info.Label); }))
      return G.Pattern;
  return {};
}

} // namespace chrconf::report
