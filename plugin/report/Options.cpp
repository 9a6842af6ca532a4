#include "report/Options.h"

#include "report/words/Text.h"
#include "serialization/Schema.h"

#include "llvm/ADT/StringRef.h"

#include <charconv>

namespace chrconf::report {

namespace {

template <bool Options::*Member>
constexpr OptionInfo flag(const char *Label, const char *Help) {
  return {Label, "", Help,
          [](const Options &O) -> std::string { return O.*Member ? "true" : "false"; },
          [](Options &O, std::string_view Value) -> std::string {
            const std::string Word = llvm::StringRef(Value).lower();
            const bool On = Word == "true" || Word == "1" || Word == "on" || Word == "yes";
            if (!On && Word != "false" && Word != "0" && Word != "off" && Word != "no")
              return "'true' or 'false'";
            O.*Member = On;
            return {};
          }};
}

template <uint32_t Settings::*Member>
constexpr OptionInfo budget(const char *Label, const char *Help) {
  return {Label, "N", Help, [](const Options &O) { return std::to_string(O.Analysis.*Member); },
          [](Options &O, std::string_view Value) -> std::string {
            constexpr uint32_t Greatest = 1'000'000'000;
            const char *const End = Value.data() + Value.size();
            uint32_t Number = 0;
            if (std::from_chars(std::to_address(Value.begin()), End, Number).ptr != End ||
                Number == 0 || Number > Greatest)
              return "a whole number from 1 to " + std::to_string(Greatest);
            O.Analysis.*Member = Number;
            return {};
          }};
}

std::string setCriterion(Options &O, std::string_view Value) {
  std::vector<std::string> Choices;
  for (const Criterion By :
       {Criterion::Auto, Criterion::Local, Criterion::Strong, Criterion::Decreasing,
        Criterion::StronglyDecreasing, Criterion::BoundedAscent, Criterion::Modular}) {
    if (Value == criterionName(By)) {
      O.Analysis.Allowed = By;
      return {};
    }
    Choices.push_back(named(criterionName(By)));
  }
  return listed(Choices, "or");
}

std::string setChecks(Options &O, std::string_view Value) {
  if (const std::string_view Unmatched = findUnmatchedGlob(Value); !Unmatched.empty())
    return "globs such as '-*,chr-confluence', but " + named(Unmatched) + " matches no check";
  O.Checks = Value;
  return {};
}

std::string setCacheDir(Options &O, std::string_view Value) {
  O.CacheDir = Value;
  return {};
}

constexpr OptionInfo Table[] = {
    flag<&Options::Remarks>("remarks", "report each proof too"),
    flag<&Options::Explain>("explain", "report each proof, with each peak and its diagram"),
    flag<&Options::AllConflicts>("all-conflicts",
                                 "warn for each pair of rules, and not once for each cause"),
    flag<&Options::InOrder>("in-order",
                            "check every program as it really runs, as 'chr::in_order' does"),
    flag<&Options::RequireProof>("require-proof",
                                 "warn if a program that is checked in order has no proof"),
    {"checks", "GLOBS", "the checks to run, as globs such as '-chr-unproven'",
     [](const Options &O) { return O.Checks; }, setChecks},
    flag<&Options::Werror>("werror", "report findings as errors"),
    {"criterion", "NAME",
     "allow only one proof: auto, local, strong, decreasing, strongly-decreasing, bounded-ascent "
     "or modular",
     [](const Options &O) -> std::string { return criterionName(O.Analysis.Allowed); },
     setCriterion},
    budget<&Settings::MaxDepth>("max-depth",
                                "the most steps on one side of a join or a counterexample"),
    budget<&Settings::MaxStates>("max-states",
                                 "the most states in one search; it scales the whole budget"),
    budget<&Settings::MaxPeaks>("max-peaks",
                                "the most critical peaks in one group of connected rules"),
    budget<&Settings::SolverBudget>("solver-budget", "Z3's resource units for one question"),
    flag<&Options::Trace>("trace", "report where the work of the analysis went"),
    {"cache-dir", "DIR", "keep results in this folder, keyed by program, options and version",
     [](const Options &O) { return O.CacheDir; }, setCacheDir},
};

std::string unknownOption(std::string_view Label) {
  std::vector<std::string> Known;
  for (const OptionInfo &Info : Table) {
    if (llvm::StringRef(Label).edit_distance(Info.Label, true, 2) <= 2)
      return "unknown option " + named(Label) + "; did you mean " + named(Info.Label) + "?";
    Known.push_back(named(Info.Label));
  }
  return "unknown option " + named(Label) + "; the options are " +
         listed(Known, "and", Known.size());
}

} // namespace

bool Options::enables(Check Id) const {
  const llvm::StringRef Globs = llvm::StringRef(Checks).ltrim(" \t\r\n,");
  return matchesGlobs(Checks, describe(Id).Label, Globs.empty() || Globs.front() == '-');
}

Settings Options::settings() const {
  Settings Needed = Analysis;
  Needed.Diagrams |= Explain;
  Needed.Trace |= Trace;
  Needed.InOrder |= InOrder;
  Needed.KnownLoops |= Remarks || Explain;
  for (const Check Id : AllChecks)
    if (!enables(Id))
      Needed.skip(Id);
  if (Remarks || Explain) // A remark says whether the final store is unique.
    Needed.require(Check::History);
  Needed.Repairs &=
      enables(Check::Confluence) || enables(Check::Modularity) || enables(Check::History);
  return Needed;
}

std::span<const OptionInfo> allOptions() { return Table; }

const OptionInfo *findOption(std::string_view Label) {
  for (const OptionInfo &Info : Table)
    if (Label == Info.Label)
      return &Info;
  return nullptr;
}

std::optional<std::string> setOption(Options &Into, std::string_view Assignment) {
  const size_t Equals = Assignment.find('=');
  const bool HasValue = Equals != std::string_view::npos;
  const std::string_view Label = Assignment.substr(0, Equals);
  const OptionInfo *const Info = findOption(Label);
  if (Info == nullptr)
    return unknownOption(Label);
  if (!HasValue && *Info->Placeholder != '\0')
    return "option " + named(Label) + " needs a value: " + Info->Label + "=" + Info->Placeholder;
  const std::string_view Value = HasValue ? Assignment.substr(Equals + 1) : "true";
  if (const std::string Expected = Info->Set(Into, Value); !Expected.empty())
    return "invalid value " + named(Value) + " for option " + named(Label) + ": expected " +
           Expected;
  return std::nullopt;
}

const char *criterionName(Criterion By) { return serialization::nameOf(By); }

} // namespace chrconf::report
