// Files that are no proof files, or that say more than can be checked.
#include "Claim.h"
#include "verify/Verifier.h"

namespace chrconf::verify {
namespace {

using testing::HasSubstr;

std::string judgeEdited(const std::string &Old, const std::string &New) {
  static const std::string File = Claim::aboutCase("pick_a_side").file();
  return judge(std::string(File).replace(File.find(Old), Old.size(), New));
}

TEST(Files, AreTheSameEachTime) {
  EXPECT_EQ(Claim::aboutCase("pooled_funds").file(), Claim::aboutCase("pooled_funds").file());
}

TEST(Files, MustNameTheFormatAndItsVersion) {
  EXPECT_THAT(judgeEdited("chrconf-proof", "report"), HasSubstr("not a proof file"));
  for (const char *Other : {"3", "0", "1.5", "\"1\"", "null", "1e300"})
    EXPECT_THAT(judgeEdited(R"("version":2)", R"("version":)" + std::string(Other)),
                HasSubstr("that this chrconf reads, 1 to 2"));
}

TEST(Files, MayHoldNothingThatWouldBePassedOver) {
  EXPECT_THAT(judgeEdited(R"("entries")", R"("signed":true,"entries")"),
              HasSubstr("expected the fields"));
  EXPECT_THAT(judgeEdited(R"("answers")", R"("lemmas":[],"answers")"),
              HasSubstr("entry 1: expected the fields"));
  EXPECT_THAT(judgeEdited(R"("history":null)", R"("history":"confluent")"),
              HasSubstr("cannot be verified"));
  EXPECT_THAT(judgeEdited("final-states", "obvious"), HasSubstr("unknown name"));
}

TEST(Files, MayHoldNoMalformedAnswer) {
  EXPECT_THAT(judgeEdited(R"("admits")", R"("guard")"), HasSubstr("an answer is malformed"));
}

TEST(Files, ThatAreCutShortAreUnreadable) {
  const std::string File = Claim::aboutCase("pick_a_side").file();
  for (size_t Length = 0; Length + 1 < File.size(); Length += 7)
    EXPECT_THAT(judge(File.substr(0, Length)), testing::StartsWith("unreadable")) << Length;
}

TEST(Programs, MustKeepTheConventionsOfTheIr) {
  const Term One = Term::integer(1);
  expectRejected(Claim::about("a <=> true."), "has no truth value",
                 [&](Claim &C) { C.Source.Rules[0].Guard = One; });
  expectRejected(Claim::about("a <=> true."), "too few arguments", [&](Claim &C) {
    C.Source.Functions = {{"f", Term::variable(0, "X", Type::boolean())}};
    C.Source.Rules[0].Guard = Term::call("f", Type::boolean(), {});
  });
}

TEST(Checks, EndAtTheirBudget) {
  const Claim Valid = Claim::aboutCase("partial_order");
  const Judgement Found = Verifier(100).check(Valid.Source, Valid.Shown);
  EXPECT_EQ(Found.Form, Judgement::Kind::Rejected);
  EXPECT_THAT(Found.Reason, HasSubstr("limit 'work'"));
}

} // namespace
} // namespace chrconf::verify
