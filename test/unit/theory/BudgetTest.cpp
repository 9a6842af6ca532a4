#include "Support.h"

namespace chrconf::test {

TEST(Budget, StopsOneUnitPastItsCeiling) {
  Budget Work(10);
  EXPECT_EQ(limitOf([&] { Work.spend(10); }), "none");
  EXPECT_EQ(limitOf([&] { Work.spend(1); }), "work");
  EXPECT_EQ(Work.left(), 0U);
  Work.grant(5);
  EXPECT_EQ(Work.left(), 5U);
  EXPECT_EQ(Work.spent(), 11U);
}

TEST(Budget, ChargesAnAttemptAndGoesOnAfterIt) {
  Budget Work(100);
  EXPECT_FALSE(Work.attempt(10, [&] { Work.spend(10); }));
  EXPECT_TRUE(Work.attempt(10, [&] { Work.spend(11); }));
  EXPECT_EQ(Work.left(), 79U);
  Work.attempt(5, [&] { EXPECT_TRUE(Work.attempt(UINT64_MAX, [&] { Work.spend(6); })); });
  EXPECT_EQ(Work.left(), 73U);
}

TEST(Budget, GoesOnAfterALargeTermButNotAfterItsWork) {
  EXPECT_TRUE(Budget::withinSize([] {}));
  EXPECT_FALSE(Budget::withinSize([] { throw LimitReached{Limit::TermSize}; }));
  EXPECT_EQ(limitOf([] { Budget::withinSize([] { Budget(0).spend(1); }); }), "work");
}

} // namespace chrconf::test
