// The inferred contract, and the causes of conflicts where there is none.

#include "ir/print/Restrictions.h"
#include "unit/analysis/Checked.h"

#include <set>

namespace chrconf::test {
namespace {

/// The lines of the contract. It also checks that they prove the program, with none to spare.
Strings contractOf(const std::string &Declarations, const std::string &Rules) {
  const Checked Before(Declarations, Rules);
  EXPECT_EQ(Before.verdict(), "not confluent");
  if (!Before.Inferred.ProvesProgram)
    return {};
  const Strings Lines = printRestrictions(Before.Inferred.Members, Syntax::Prolog);
  for (size_t LeftOut = 0; LeftOut <= Lines.size(); ++LeftOut) {
    std::string Text = Rules + "\n";
    for (size_t I = 0; I < Lines.size(); ++I)
      Text += I == LeftOut ? "" : Lines[I] + "\n";
    EXPECT_EQ(Checked(Declarations, Text).Proved.has_value(), LeftOut == Lines.size()) << Text;
  }
  return Lines;
}

std::string never(const std::string &Pattern) { return "% chrconf: never(" + Pattern + ")"; }

constexpr const char *CalculatorConstraints = "pc(+int), reg(+int,+int), op(+int,+,+int)";
constexpr const char *Calculator =
    "inc @ op(L,inc,R) \\ pc(L), reg(R,V) <=> M is L + 1, W is V + 1, reg(R,W), pc(M).\n"
    "clear @ op(L,clear,R) \\ pc(L), reg(R,_) <=> M is L + 1, reg(R,0), pc(M).\n"
    "go @ op(L,go,T) \\ pc(L) <=> pc(T).\n";

TEST(Contract, HasKeysAndSingleAtoms) {
  EXPECT_THAT(contractOf(CalculatorConstraints, Calculator),
              ElementsAre(never("pc(_), pc(_)"), never("reg(R, _), reg(R, _)"),
                          never("op(L, _, _), op(L, _, _)")));
  EXPECT_THAT(contractOf("put/2, slot/2", "put(K,V), slot(K,_) <=> slot(K,V)."),
              ElementsAre(never("put(K, _), put(K, _)"), never("slot(K, _), slot(K, _)")));
}

TEST(Contract, HasKeysOfSeveralArguments) {
  EXPECT_THAT(contractOf("grid(+,+,+), at(+,+,?)", "grid(X,Y,V) \\ at(X,Y,R) <=> R = V."),
              ElementsAre(never("grid(X, Y, _), grid(X, Y, _)")));
}

TEST(Contract, HasTheLowestBoundThatWillDo) {
  EXPECT_THAT(contractOf("n(+int), odd/0, even/0",
                         "n(X) <=> X mod 2 =:= 1 | odd.\nn(X) <=> X rem 2 =< 0 | even."),
              ElementsAre(never("n(X) | X < 0")));
}

TEST(Contract, HasTheModesThatKeepAKey) {
  EXPECT_THAT(contractOf("entry/2, get/2", "entry(K,V) \\ get(K,R) <=> R = V."),
              ElementsAre(never("entry(K, _), entry(K, _)"), ":- chr_option(mode, entry(+, ?))."));
}

TEST(Contract, LeavesDeclaredModesAlone) {
  EXPECT_THAT(contractOf("entry(?any,?any), get/2", "entry(K,V) \\ get(K,R) <=> R = V."),
              IsEmpty());
}

TEST(Contract, MustBeKeptByTheRules) {
  const Checked Found("entry(+,+), get(+,?), put(+,+)",
                      "entry(K,V) \\ get(K,R) <=> R = V.\nput(K,V) <=> entry(K,V).");
  EXPECT_FALSE(Found.Inferred.ProvesProgram);
  EXPECT_THAT(Found.repairs(), IsEmpty());
}

TEST(Contract, SparesTheAuthorsQueries) {
  const std::string Declared = "entry(+,+), get(+,?)";
  const std::string Rule = "entry(K,V) \\ get(K,R) <=> R = V.\n";
  EXPECT_THAT(contractOf(Declared, Rule + "main :- entry(a,1), entry(b,2)."), Not(IsEmpty()));
  for (const char *Use : {"main :- entry(a,1), entry(a,2).", "% ?- entry(a,1), entry(a,2).",
                          "% chrconf: example((entry(a,1), entry(a,1)), (entry(a,1), entry(a,1)))"})
    EXPECT_THAT(contractOf(Declared, Rule + Use + "\n"), IsEmpty()) << Use;
  EXPECT_THAT(contractOf("entry/2, get/2", Rule + "% ?- entry(X,1), get(X,R).\n"), IsEmpty());
}

TEST(Contract, DoesNotMakeDataSingle) {
  EXPECT_THAT(contractOf("item(+), list(+)", "item(X), list(L) <=> list([X|L])."), IsEmpty());
  const std::string Pick = "choice(X) \\ pick(R) <=> R = X.\n";
  EXPECT_THAT(contractOf("choice(+), pick/1", Pick), ElementsAre(never("choice(_), choice(_)")));
  EXPECT_THAT(contractOf("choice(+), pick/1", Pick + "all([X|Xs]) :- choice(X), all(Xs)."),
              IsEmpty());
}

TEST(Contract, DoesNotForbidAnIntendedConflict) {
  EXPECT_THAT(contractOf("entry(+,+), get(+,?)", "look @ entry(K,V) \\ get(K,R) <=> R = V.\n"
                                                 "% chrconf: allow_conflict(look, look)"),
              IsEmpty());
}

TEST(Causes, GiveEachMemberAnExample) {
  const Checked Found(CalculatorConstraints, Calculator);
  std::set<uint32_t> First;
  for (const Conflict &C : Found.Conflicts) {
    const Contract::Cause *Why = Found.Inferred.causeOf(C.First, C.Second);
    ASSERT_NE(Why, nullptr);
    First.insert(Why->Members.front());
  }
  EXPECT_THAT(First, ElementsAre(0, 1, 2));
}

TEST(Causes, AreFoundWithoutAContract) {
  const Checked Found("entry(+,+), get(+,?), take(+,?), toss/1",
                      "entry(K,V) \\ get(K,R) <=> R = V.\nentry(K,V) \\ take(K,R) <=> R = got(V).\n"
                      "toss(C) <=> C = 0.\ntoss(C) <=> C = 1.");
  const Contract &Inferred = Found.Inferred;
  EXPECT_FALSE(Inferred.ProvesProgram);
  EXPECT_THAT(printRestrictions(Inferred.Members, Syntax::Prolog),
              ElementsAre(never("entry(K, _), entry(K, _)")));
  EXPECT_NE(Inferred.causeOf(0, 0), nullptr);
  EXPECT_NE(Inferred.causeOf(1, 1), nullptr);
  EXPECT_EQ(Inferred.causeOf(2, 3), nullptr);
}

} // namespace
} // namespace chrconf::test
