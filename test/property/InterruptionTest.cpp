// A search for a join keeps its graph when its budget runs out, and a later search goes on with it.
#include "analysis/proof/JoinSearch.h"
#include "prolog/Load.h"

#include <gtest/gtest.h>

namespace chrconf::property {
namespace {

TEST(Property, AJoinIsMadeOfRealStepsWhereverAnEarlierSearchStopped) {
  const prolog::Loaded File =
      prolog::loadText(":- chr_constraint p/1, go/0.\n"
                       "go <=> p(z).\ngo <=> p(s(s(s(z)))).\np(X) <=> p(s(X)).");
  Budget Work(uint64_t{1} << 30U);
  Solver Arithmetic(Settings().SolverBudget);
  WorkTrace Trace;
  Context Ctx(*File.Source, {}, Arithmetic, Work, Trace);
  const RuleIndex Index(Ctx.Source, allRules(Ctx.Source), Work);
  const Peak Fork = makePeak(Ctx.clauses(0)[0], Ctx.clauses(1)[0], {{0, 0}}, {}, Ctx.Logic).value();

  size_t Resumed = 0;
  for (uint64_t Units = 1; Units < 400; ++Units) {
    JoinSearch Search(Ctx, Index, Fork);
    const bool Stopped =
        Ctx.attempt({"join", Units}, [&] { Search.find(anySteps(), 50); }).has_value();
    const std::optional<Join> Found = Search.find(anySteps(), 50);
    ASSERT_TRUE(Found.has_value()) << Units;
    Resumed += Stopped ? 1 : 0;
    for (const Side Where : {LeftSide, RightSide}) {
      Term Expected = Search.state(Search.root(Where)).Atoms.at(0);
      for (const Join::Move &Move : Found->Sides[Where]) {
        Expected = Expected.withArgs({Term::compound("s", Expected.args())});
        ASSERT_LT(Move.Node, Search.size()) << Units;
        ASSERT_TRUE(Search.state(Move.Node).Atoms == Terms{Expected}) << Units;
      }
    }
  }
  EXPECT_GT(Resumed, 50U);
}

} // namespace
} // namespace chrconf::property
