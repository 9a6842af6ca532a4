// What a file says of its use: inputs, examples, passive heads, calls and sample queries.

#include "Support.h"

namespace chrconf::prolog {
namespace {

const std::string ThreeConstraints = ":- chr_constraint a/1, b/1, c/1.\n";
const std::string Chain = ThreeConstraints + "a(X) <=> b(X).\n";

std::string indicators(const Symbols &All) {
  std::string Text;
  for (const Symbol &S : All)
    Text += (Text.empty() ? "" : " ") + S.Functor.str() + "/" + std::to_string(S.Arity);
  return Text;
}

std::string goalsText(const Terms &Goals) { return Printer{Syntax::Prolog}.goals(Goals); }

Usage usageIn(const std::string &Text) { return load(Text)->FrontEnd.Used; }

/// The constraints that are called, and `?` if there may be others.
std::string calledIn(const std::string &Text) {
  const Usage Used = loadText(Text).Source->FrontEnd.Used;
  return indicators(Used.Called) + (Used.HasUnknownCalls ? "?" : "");
}

std::vector<std::string> queriesIn(const std::string &Text) {
  std::vector<std::string> Lines;
  for (const Terms &Query : usageIn(Text).Queries)
    Lines.push_back(goalsText(Query));
  return Lines;
}

TEST(Inputs, AreReadFromComments) {
  const Annotations Declared = load(Chain + "% chrconf: in_order\n% chrconf: facts(a/1, [b/1])\n"
                                            "% chrconf: commands(c/1). facts(a/1).\n")
                                   ->Declared;
  EXPECT_TRUE(Declared.InOrder);
  EXPECT_EQ(indicators(Declared.Inputs.Facts), "a/1 b/1");
  EXPECT_EQ(indicators(Declared.Inputs.Commands), "c/1");
  EXPECT_FALSE(load(Chain + "% chrconf: facts(a/1)")->Declared.InOrder);
}

TEST(Examples, HaveAQueryAndAResult) {
  const auto Source = load(Chain + "% chrconf: example((a(X), X = 1, member(Y, [2])),\n"
                                   "%                  (b(1), Y = 2))\n"
                                   "% chrconf: example(a(1), fail)\n"
                                   "% chrconf: example([a(1), a(2)], true)\n");
  const std::vector<Example> &All = Source->Declared.Examples;
  ASSERT_EQ(All.size(), 3U);
  EXPECT_EQ(All[0].Loc.Line, 3U);
  EXPECT_EQ(goalsText(All[0].Query), "a(X), X = 1, member(Y, [2])");
  EXPECT_TRUE(All[0].Query[1].is(Op::Same));
  EXPECT_EQ(goalsText(All[0].Expected), "b(1), Y = 2");
  EXPECT_EQ(All[0].Expected[1].arg(0), All[0].Query[2].arg(0));
  EXPECT_EQ(All[1].Expected, Terms{Term::boolean(false)});
  EXPECT_EQ(All[2].Query.size(), 2U);
  EXPECT_THAT(All[2].Expected, IsEmpty());
}

TEST(Examples, MayHoldABracketInQuotes) {
  const auto Source = load(Chain + "% chrconf: example(a('('), b('('))\n% Only a remark.\n");
  EXPECT_EQ(Source->Declared.Examples.size(), 1U);
}

TEST(Examples, DoNotChangeTheRules) {
  const std::string Rules = ":- chr_constraint n(+).\nn(X) <=> X > 1 | true.\n";
  EXPECT_EQ(lowered(Rules + "% chrconf: example(n(1.5), true)"), lowered(Rules));
}

TEST(Inputs, AndExamplesAreChecked) {
  const std::pair<const char *, const char *> Table[] = {
      {"facts(a/2)", "'a/2' is no constraint; did you mean 'a/1'?"},
      {"commands(z/1)", "'z/1' is no constraint"},
      {"facts(a)", "expected the 'name/arity'"},
      {"facts(a/1). commands(a/1)", "both a fact and a command"},
      {"example(a(1))", "expected example(Query, Result)"},
      {"example(a(1), a(2), b(1))", "expected example(Query, Result)"},
      {"example(a(1, 2), true)", "did you mean 'a/1'?"},
      {"example(_, true)", "cannot be a variable"},
      {"example(a(1), d(1))", "'d/1' is no constraint"},
      {"example(a(X), X > 1)", "must be constraints and equations"},
      {"example(a(1), (b(1), fail))", "must be constraints and equations"},
      {"example((a(1) ; b(1)), true). facts(a/1)", "tells 'b/1', which is no input"}};
  EXPECT_THAT(messagesOf(loadText("size(_) <=> true.\n% chrconf: example(szie(1), true)").Errors),
              ElementsAre(HasSubstr("'szie/1' is no constraint; did you mean 'size/1'?")));
  for (const auto &[Member, Message] : Table)
    EXPECT_THAT(messagesOf(loadText(Chain + "% chrconf: " + Member).Errors),
                ElementsAre(testing::AllOf(testing::StartsWith("3:"), HasSubstr(Message))));
}

TEST(PassiveHeads, AreNumberedKeptFirst) {
  const auto Bits = [](const std::string &Text) { return load(Text)->Rules.at(0).PassiveHeads; };
  EXPECT_EQ(Bits("a, b \\ c <=> true."), 0U);
  EXPECT_EQ(Bits("a, b # passive \\ c <=> true."), 2U);
  EXPECT_EQ(Bits("r @ a # I, b # _ \\ c # J <=> true pragma passive(J), passive(I)."), 5U);
  EXPECT_EQ(Bits("a # I, b # J, c ==> d pragma mpassive([I, J])."), 3U);
  EXPECT_EQ(Bits("a # _, b <=> true."), 0U);
}

TEST(Usage, FollowsControlAndMetaPredicates) {
  for (const char *Goal :
       {"c(1)", "(true -> \\+ c(1) ; true)", "forall(member(X, [1]), c(X))", "maplist(c, [1])",
        "findall(X, c(X), _)", "setof(X, Y^(c(X), Y = 1), _)", "call(c, 1)", "call(call, c(1))",
        "time(once(user:c(1)))", "maplist([X]>>c(X), [1])", "maplist([X, _]>>c(X), [1], _)",
        "catch(true, _, c(1))", "freeze(X, c(X))", "phrase(word, [])"})
    EXPECT_EQ(calledIn(":- module(m, [a/1, go/0]).\n" + Chain + "word --> [x], {c(1)}.\ngo :- " +
                       Goal + "."),
              "a/1 c/1")
        << Goal;
  EXPECT_EQ(calledIn(Chain + "go :- member(c(1), []), print(c(1)), find_chr_constraint(c(_))."),
            "");
}

TEST(Usage, AdmitsWhatItCannotKnow) {
  for (const char *Text :
       {"go(G) :- G.", "go :- T =.. [c, 1], call(T).", "go(P) :- maplist(P, [1]).",
        "go(C) :- assertz(C).", "go(L) :- maplist(call, L).", "go :- http_handler(root, c, []).",
        "go :- consult(more).", "go :- format('~@', [c(1)]).", ":- ensure_loaded(missing).",
        "go :- c(1) c(2).", ":- multifile hook/0.\ngo :- hook.", "b(G) <=> G."})
    EXPECT_EQ(calledIn(Chain + Text), "?") << Text;
  EXPECT_EQ(calledIn(Chain + "twice(G) :- G, G.\ngo :- twice(c(1))."), "c/1?");
  EXPECT_EQ(calledIn(Chain + "go :- assertz((p :- c(1)))."), "c/1?");
}

TEST(Usage, OfAModuleStartsAtItsExports) {
  const std::string Clauses = "go :- help.\nhelp :- b(1).\nunused(G) :- c(1), G.\n";
  EXPECT_EQ(calledIn(":- module(m, [a/1]).\n" + Chain + Clauses), "a/1");
  EXPECT_EQ(calledIn(":- module(m, [a/1, go/0]).\n" + Chain + Clauses), "a/1 b/1");
  EXPECT_EQ(calledIn(":- module(m, [a/1]).\n:- initialization(go).\n" + Chain + Clauses),
            "a/1 b/1");
  EXPECT_EQ(calledIn(":- module(m, []).\n:- export(a/1).\n" + Chain + "user:portray(_) :- c(1)."),
            "a/1 c/1?");
  EXPECT_TRUE(usageIn(":- module(m, [a/1]).\n" + Chain).IsExported);
  EXPECT_FALSE(usageIn(":- module(m, [go/0]).\n" + Chain + Clauses).IsExported);
}

TEST(Usage, TellsTheRulesPredicatesFromTheCallers) {
  const Usage Used = usageIn(ThreeConstraints + "a(X) <=> b(X).\nb(X) <=> each(X).\n"
                                                "a(X) ==> (b(X) ; true).\n"
                                                "each([]).\neach([H|T]) :- c(H), each(T).\n"
                                                "go :- a([1]).\n");
  EXPECT_EQ(indicators(Used.Called), "a/1");
  ASSERT_EQ(Used.AddedByPredicates.size(), 2U);
  EXPECT_EQ(indicators(Used.AddedByPredicates.at(1)), "c/1");
  EXPECT_EQ(indicators(Used.AddedByPredicates.at(2)), "b/1");
  EXPECT_EQ(Used.Clauses.size(), 3U);
  EXPECT_FALSE(Used.HasUnknownCalls);
}

TEST(Usage, HasTheQueriesOfDirectivesAndClauses) {
  EXPECT_THAT(queriesIn(Chain + ":- a(X), X = 1.\n:- initialization(main).\n"
                                "main :- test(3), nl.\ntest(N) :- time(a(N)).\nidle :- nl.\n"),
              ElementsAre("a(X), X = 1", "main", "test(3), nl", "a(N)"));
}

TEST(Usage, HasTheQueriesOfComments) {
  EXPECT_THAT(queriesIn("%?- 1 to 2.\n:- op(700, xfx, to).\n:- chr_constraint (to)/2, a/1.\n"
                        "%% ?- a(1),\n%%    a(2).\n%@ a(3).\na(_) <=> true.\n"
                        "% ?- a(4)\n% yes\n% ?- a(5) a(6).\n% ?- nl.\n% p(X) ?- a(X).\n"
                        "/* | ?- a([7,\n 8]).\n\n no\n[eclipse 2]: a(9).\nQ: a(10).\nA: true.*/\n"
                        "end_of_file.\n?- a(11).\n"),
              ElementsAre("to(1, 2)", "a(1), a(2)", "a(4)", "a([7, 8])", "a(9)", "a(10)", "a(11)"));
}

TEST(Usage, GivesUpOnRulesThatShareTooMuchCode) {
  std::string Text = ThreeConstraints;
  for (int I = 0; I < 1000; ++I)
    Text += "a(" + std::to_string(I) + ") <=> p0.\np" + std::to_string(I) + " :- !, p" +
            std::to_string(I + 1) + ".\n";
  const Usage Used = usageIn(Text + "p1000 :- c(1).\n");
  EXPECT_EQ(indicators(Used.AddedByPredicates.at(0)), "c/1");
  EXPECT_TRUE(Used.HasUnknownCalls);
}

} // namespace
} // namespace chrconf::prolog
