#include "report/Options.h"

#include <gmock/gmock.h>

namespace chrconf::report {
namespace {

std::string errorOf(std::string_view Assignment) {
  Options Config;
  return setOption(Config, Assignment).value_or("");
}

std::string enabledBy(const std::string &Globs) {
  Options Config;
  EXPECT_EQ(setOption(Config, "checks=" + Globs), std::nullopt);
  std::string Flags;
  for (const CheckInfo &Info : allChecks())
    Flags += Config.enables(Info.Id) ? '+' : '-';
  return Flags;
}

TEST(Options, EachReadsBackWhatItPrints) {
  Options Changed;
  for (const char *Assignment :
       {"remarks", "explain=on", "all-conflicts", "in-order", "require-proof=yes",
        "checks=chr-loop", "werror=True", "criterion=strongly-decreasing", "max-depth=1",
        "max-states=2", "max-peaks=3", "solver-budget=4", "trace", "cache-dir=a=b"})
    EXPECT_EQ(setOption(Changed, Assignment), std::nullopt) << Assignment;
  Options Copy;
  std::string Values;
  for (const OptionInfo &Info : allOptions()) {
    EXPECT_EQ(Info.Set(Copy, Info.Get(Changed)), "");
    Values += Info.Get(Copy) + " ";
  }
  EXPECT_EQ(Values, "true true true true true chr-loop true strongly-decreasing 1 2 3 4 true a=b ");
}

TEST(Options, ErrorsNameTheOption) {
  EXPECT_EQ(errorOf("max-state=3"), "unknown option 'max-state'; did you mean 'max-states'?");
  EXPECT_THAT(errorOf("colour"),
              testing::StartsWith("unknown option 'colour'; the options are 'remarks',"));
  EXPECT_EQ(errorOf("max-depth"), "option 'max-depth' needs a value: max-depth=N");
  for (const std::string Value :
       {"", "0", "-1", "1x", " 1", "1e3", "1000000001", "99999999999999999999"})
    EXPECT_EQ(errorOf("max-depth=" + Value),
              "invalid value '" + Value +
                  "' for option 'max-depth': expected a whole number from 1 to 1000000000");
  EXPECT_THAT(errorOf("remarks=maybe"), testing::HasSubstr("'maybe' for option 'remarks'"));
  EXPECT_THAT(errorOf("criterion=assumed"), testing::EndsWith("'bounded-ascent' or 'modular'"));
  EXPECT_THAT(errorOf("checks=-*,chr-lop"), testing::EndsWith("'chr-lop' matches no check"));
}

TEST(Options, TheLastMatchingGlobDecides) {
  EXPECT_EQ(enabledBy(""), "++++++++++");
  EXPECT_EQ(enabledBy("-chr-unproven"), "++-+++++++");
  EXPECT_EQ(enabledBy("chr-loop"), "------+---");
  EXPECT_EQ(enabledBy(" chr-* ,\n - *-rule,-*o*y"), "+-+-+-++++");
  EXPECT_EQ(enabledBy("chr-loop,-*"), "----------");
}

TEST(Options, DisabledChecksCostNothing) {
  const Settings Lean = Options{.Checks = "chr-unproven"}.settings();
  EXPECT_FALSE(Lean.wants(Check::History) || Lean.wants(Check::DeadRule) ||
               Lean.wants(Check::Loop) || Lean.Repairs || Lean.Diagrams);
  const Settings Explained = Options{.Explain = true, .Checks = "chr-confluence"}.settings();
  EXPECT_TRUE(Explained.wants(Check::History) && Explained.Diagrams);
}

} // namespace
} // namespace chrconf::report
