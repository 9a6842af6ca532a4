// Whole files: declarations, dialects, errors, limits and the `chrconf:` comments.

#include "Support.h"

namespace chrconf::prolog {
namespace {

std::string repeated(const std::string &Text, size_t Count) {
  std::string All;
  while (Count-- > 0)
    All += Text;
  return All;
}

std::vector<std::string> labelsOf(const Program &Source) {
  std::vector<std::string> Labels;
  for (const Rule &R : Source.Rules)
    Labels.push_back(R.Label);
  return Labels;
}

TEST(Declarations, GiveModesAndTypes) {
  const auto Source = load(":- chr_type id == int.\n"
                           ":- chr_constraint c(+id, ?natural, +float, -, +, ?number).\n"
                           "c(A, B, C, D, f(E), F) <=> true.");
  std::vector<std::pair<TypeKind, bool>> Found;
  for (const Term &V : variablesOf(Source->Rules[0].Removed))
    Found.emplace_back(V.type().Kind, V.isGround());
  using enum TypeKind;
  using P = std::pair<TypeKind, bool>;
  EXPECT_THAT(Found, ElementsAre(P(Integer, true), P(Integer, false), P(Number, true),
                                 P(Term, false), P(Term, true), P(Number, false)));
}

TEST(Declarations, AreNotBelievedWhereTheRulesBreakThem) {
  const auto Source = load(":- chr_constraint c(+int, +int, +int).\ngo <=> c(none, _, 1).");
  const std::vector<Parameter> &Declared = Source->Constraints[0].Parameters;
  EXPECT_EQ(Declared[0].Ty, Type::term());
  EXPECT_FALSE(Declared[1].Ground);
  EXPECT_TRUE(Declared[2].Ground && Declared[2].Ty == Type::integer());
}

/// What holds in every state of the argument of `c`, which is declared as \p Declared.
std::string inferred(const std::string &Declared, const std::string &Text) {
  const auto Source =
      load(":- chr_constraint c(" + Declared + "), any/1, g(+), n(+int), m(+int).\n" + Text);
  const Parameter &P = Source->Constraints[0].Parameters[0];
  const char *Ty = P.Ty.is(TypeKind::Integer) ? "int" : (P.Ty.isScalar() ? "number" : "any");
  return (P.Ground ? "+" : "?") + std::string(Ty);
}

TEST(Declarations, AModeHoldsIfEveryCallKeepsToIt) {
  const std::string Clauses = "\ncopy([], []).\ncopy([X|Xs], [X|Ys]) :- copy(Xs, Ys).\n"
                              "pad([], [_]).\npad([X|Xs], [X|Ys]) :- pad(Xs, Ys).\n"
                              "relay(X) :- c(X).";
  for (const char *Rule :
       {"g(X) <=> c(f(X)).", "g(X) <=> X = f(Y), c(Y).", "any(X) <=> ground(X) | c(X).",
        "any(X) <=> Y = f(X), X = 1, c(Y).", "g(X) <=> copy(X, Y), c(Y).",
        "g(X) <=> (X == a -> Y = 1 ; Y = 2), c(Y).", "g(X) <=> (X == a -> Y = 1 ; fail), c(Y).",
        "g(X) <=> append(X, X, Y), c(Y).", "g(X) <=> findall(Z, member(Z, X), Y), c(Y).",
        "any(X) <=> length(X, Y), c(Y).", "g(X) <=> relay(X)."})
    EXPECT_EQ(inferred("+", Rule + Clauses), "+any") << Rule;
  for (const char *Rule :
       {"any(X) <=> c(X).", "any(X) <=> X = f(Y), c(Y).", "any(X) <=> nonvar(X) | c(X).",
        "g(X) <=> pad(X, Y), c(Y).", "g(X) <=> (X == a -> Y = 1 ; true), c(Y).",
        "g(_) <=> \\+ \\+ Y = 1, c(Y).", "g(_) <=> length(Y, 2), c(Y).", "g(_) <=> c(Y), Y = 1.",
        "g(_) <=> relay(_).", "g(X) <=> c(X).\nn(X) <=> g(X).\nany(X) <=> n(X)."})
    EXPECT_EQ(inferred("+", Rule + Clauses), "?any") << Rule;
}

TEST(Declarations, ATypeHoldsIfEveryValueHasIt) {
  EXPECT_EQ(inferred("+int", "n(X) <=> Y is X // 2 + round(X / 3), c(Y)."), "+int");
  EXPECT_EQ(inferred("+int", "g(X) <=> size(X, Y), c(Y).\n"
                             "size([], 0).\nsize([_|T], N) :- size(T, M), N is M + 1."),
            "+int");
  EXPECT_EQ(inferred("+int", "n(X) <=> Y is X / 2, c(Y)."), "+number");
  EXPECT_EQ(inferred("+int", "m(X) <=> c(X).\nn(X) <=> Y is 2 ^ X, m(Y)."), "+number");
  EXPECT_EQ(inferred("+int", "n(_) <=> Y = none, c(Y)."), "+any");
  EXPECT_EQ(inferred("+int", "g(X) <=> c(X)."), "+any");
  EXPECT_EQ(inferred("?int", "c(X) <=> X = 1.\nn(_) <=> c(_)."), "?int");
  EXPECT_EQ(inferred("?int", "c(X) <=> X = none."), "?any");
  EXPECT_EQ(inferred("?int", "n(_) <=> c(Y), Y is 1 / 2."), "?number");
  EXPECT_EQ(inferred("?int", "c(X) <=> any(f(X))."), "?any");
}

TEST(Declarations, ABrokenModeStillLimitsTheQueries) {
  const auto Source = load(":- chr_constraint c(+).\ngo(X) <=> c(X).");
  EXPECT_FALSE(Source->FrontEnd.Evaluator->admits(Source->Rules[0].Body[0]));
}

TEST(Declarations, LimitTheQueries) {
  const auto Source =
      load(":- chr_type list(T) ---> [] ; [T | list(T)].\n"
           ":- chr_type hue ---> red ; blue.\n"
           ":- chr_constraint c(+list(hue), +natural, -).\n"
           "c(_, _, _) <=> true.\n"
           "go <=> q(c([red], 0, _), c([green], 0, _), c([], -1, _), c([], 0, a)).");
  std::vector<bool> Admitted;
  for (const Term &Atom : Source->Rules[1].Body[0].arg(0).args())
    Admitted.push_back(Source->FrontEnd.Evaluator->admits(Atom));
  EXPECT_THAT(Admitted, ElementsAre(true, false, false, false));
}

TEST(Declarations, GiveValuesForQueries) {
  const auto Source = load(":- chr_type cell ---> none ; int-int.\n"
                           ":- chr_constraint c(+int, +cell).\nc(_, _) <=> true.");
  ASSERT_EQ(Source->FrontEnd.Samples.size(), 1U);
  EXPECT_EQ(Printer{Syntax::Prolog}.goals(Source->FrontEnd.Samples.at("c/2:1")),
            "none, 1 - 1, 2 - 1, 1 - 2, 2 - 2");
}

TEST(Dialects, TheOldFormsAreRead) {
  const auto Source = load("handler order.\noption(debug_compile, on).\n"
                           "operator(700, xfx, before).\nconstraints (before)/2, seen/1.\n"
                           "option(mode, seen(+)).\n"
                           "A before B # Id \\ A before B <=> seen(1) pragma passive(Id).");
  EXPECT_EQ(Source->Label, "order");
  EXPECT_TRUE(Source->Rules[0].Passive);
  EXPECT_TRUE(Source->Rules[0].Body[0].isCompound());
  EXPECT_TRUE(Source->Constraints[1].Parameters[0].Ground);
}

TEST(Dialects, AFileForAnOlderSystemHasItsLiberties) {
  const std::string Text = "a <=> true.\np('\\=', X) :- X = \\+ a.\n";
  EXPECT_THAT(loadText(Text).Errors, testing::SizeIs(1));
  EXPECT_THAT(load("handler old.\n" + Text)->Gaps, IsEmpty());
}

TEST(Dialects, EclipseNamesRulesAndRanksConstraints) {
  const auto Source =
      load(":- lib(ech).\n:- constraints a/1:at_lower(1).\nonce ::= a(_) <=> true.");
  EXPECT_THAT(labelsOf(*Source), ElementsAre("once"));
  EXPECT_THAT(Source->Constraints, testing::SizeIs(1));
}

TEST(Dialects, AConstraintMayBeNamedLikeTheMarkOfAHead) {
  const auto Source = load("constraints (#)/2, a/0.\nX # Y, a # Id <=> X = Y pragma passive(Id).");
  EXPECT_EQ(Printer{Syntax::Prolog}.goals(Source->Rules[0].Removed), "#(X, Y), a");
  EXPECT_EQ(Source->Rules[0].PassiveHeads, 2U);
}

TEST(Dialects, WhatEclipseDoesBehindTheRulesStopsAProof) {
  EXPECT_THAT(load("constraints a/0, b/1.\na flag F ==> b(F).")->Gaps, testing::SizeIs(1));
  EXPECT_EQ(lowered("a(X) <=> p(X).\ndelay p(X) if var(X).\np(1)."), "a(X) <=> foreign(p(X)).");
}

TEST(Dialects, AHeadDeclaresItsConstraintForEarlierRulesToo) {
  EXPECT_EQ(lowered("a <=> b, c.\nb <=> true."), "a <=> b, foreign(c).");
}

TEST(Dialects, OnlyTheFilesOwnModuleIsDropped) {
  EXPECT_EQ(lowered(":- module(m, []).\na <=> m:a, other:a."), "a <=> a, foreign(:(other, a)).");
}

TEST(Dialects, ConditionalCompilationIsFollowed) {
  EXPECT_THAT(labelsOf(*load(":- if(current_prolog_flag(dialect, yap)).\nyap @ a <=> b.\n"
                             ":- else.\nswi @ a <=> true.\n:- endif.")),
              ElementsAre("swi"));
  EXPECT_THAT(load(":- if(wanted).\na <=> true.\n:- endif.")->Gaps, testing::SizeIs(1));
}

TEST(Labels, AreUnique) {
  EXPECT_THAT(labelsOf(*load("r @ a <=> true.\nr @ b <=> true.\nc <=> true. d <=> true.\n"
                             "step(1) @ e <=> true.")),
              ElementsAre("r", "r (line 2)", "line 3", "line 3, column 13", "step(1)"));
}

TEST(Labels, KeepTheirWordsTogether) {
  const std::string Rules = "find-max @ a <=> b.\npick-one-2 @ a <=> c.\n";
  EXPECT_THAT(labelsOf(*load(Rules)), ElementsAre("find-max", "pick-one-2"));
  for (const std::string Spelling : {"find-max", "'find-max'", "'find - max'"})
    EXPECT_TRUE(load(Rules + "% chrconf: allow_conflict(" + Spelling + ", 'pick - one - 2')\n")
                    ->allowsConflict(0, 1))
        << Spelling;
}

TEST(Errors, AreHarmlessOnlyInClausesThatNoRuleNeeds) {
  const auto IsHarmless = [](const std::string &Broken) {
    return loadText("a(X) <=> p(X).\np(X) :- q(X).\n" + Broken).Errors.at(0).IsHarmless;
  };
  for (const char *Text : {"r(X) :- X X.", "r(q) :- a a.", "r(a b).", ":- write hello."})
    EXPECT_TRUE(IsHarmless(Text)) << Text;
  for (const char *Text : {"q(X) :- X X.", "p(a b).", "a(X) <= b c.", "a(1), a(2) b.", "r(a b) x."})
    EXPECT_FALSE(IsHarmless(Text)) << Text;
}

TEST(Errors, ReadingGoesOnAndTheProgramHasAGap) {
  const Loaded Read = loadText("a <=> b c.\nb <=> true.\nX <=> true.\na \\ b ==> true.\n");
  EXPECT_THAT(messagesOf(Read.Errors),
              ElementsAre(HasSubstr("1:9: syntax error"), HasSubstr("3:1: a head must be"),
                          HasSubstr("4:1: a rule with '==>' removes nothing")));
  EXPECT_THAT(labelsOf(*Read.Source), ElementsAre("line 2"));
  EXPECT_EQ(Read.Source->Gaps.size(), 3U);
}

TEST(Errors, EveryWayToLoseARuleLeavesAGap) {
  for (const char *Text :
       {"b <=> 'open.", "b <=> true", "/* b <=> true.", "b <= c.", "p :- q\nb <=> true.",
        ":- include(missing).", "b(1r3) <=> true.", ":- chr_constraint b/0 c/0.",
        "term_expansion(_, []).", "user:goal_expansion(a, b).",
        ":- set_prolog_flag(prefer_rationals, true)."}) {
    const Loaded Read = loadText(std::string("a <=> true.\n") + Text);
    EXPECT_THAT(Read.Source->Gaps, testing::Not(IsEmpty())) << Text;
  }
}

TEST(Errors, AHeadNamesWhatItCannotHold) {
  for (const auto &[Value, Message] : {std::pair("'[]'", "the atom '[]'"),
                                       {"1r3", "a rational"},
                                       {"-0.0", "-0.0"},
                                       {"_{a: 1}", "a dict"},
                                       {"f()", "a compound without arguments"},
                                       {"99999999999999999999999", "an integer of more"}})
    EXPECT_THAT(messagesOf(loadText(std::string("a <=> true.\nb(g(") + Value + ")) <=> a.").Errors),
                ElementsAre(HasSubstr(std::string("cannot hold ") + Message)));
}

TEST(Settings, WhatIsNotKnownToBeHarmlessLeavesAGap) {
  for (const char *Text :
       {":- set_prolog_flag(character_escapes, false).",
        ":- set_prolog_flag(unheard_of, true).",
        ":- set_prolog_flag(float_underflow, error).",
        ":- true, user:set_prolog_flag(iso, true).",
        ":- initialization(set_prolog_flag(prefer_rationals, true)).",
        ":- initialization(setup).\nsetup :- more.\nmore :- set_prolog_flag(iso, true).",
        ":- forall(member(F, [iso]), set_prolog_flag(F, true)).",
        ":- maplist(set_prolog_flag(iso), [true]).",
        ":- create_prolog_flag(iso, true, []).",
        ":- catch(set_prolog_flag(double_quotes, atom), _, true).",
        ":- ignore(op(200, xfy, +)).",
        ":- encoding(iso_latin_1).\nb('\xC3\xA9').",
        ":- encoding(utf8).\nb('\xE9').",
        ":- encoding(utf16be).",
        ":- expects_dialect(sicstus).",
        ":- arithmetic_function(f/1).",
        ":- assertz(term_expansion(_, [])).",
        ":- chr_option(store, a/0-global_singleton).",
        ":- chr_option(optimize, experimental).",
        "option(already_in_store, on)."})
    EXPECT_THAT(load(std::string("a <=> true.\n") + Text)->Gaps, testing::SizeIs(1)) << Text;
}

TEST(Settings, HarmlessOnesLeaveNone) {
  for (const char *Text :
       {":- set_prolog_flag(generate_debug_info, false).", ":- set_prolog_flag(iso, false).",
        ":- set_prolog_flag(double_quotes, codes).", ":- create_prolog_flag(mine, 1, []).",
        "unused :- set_prolog_flag(iso, true).", ":- encoding(utf8).\nb('\xC3\xA9').",
        ":- encoding(iso_latin_1).\nb('\xE9').", ":- style_check(-singleton).",
        ":- initialization(main).\nmain :- a, op(200, xfy, +).", ":- user:op(700, xfx, is_a).",
        ":- chr_option(debug, off).", ":- chr_option(optimize, full)."})
    EXPECT_THAT(load(std::string("a <=> true.\n") + Text)->Gaps, IsEmpty()) << Text;
}

TEST(Errors, ABrokenClauseCostsOnlyItsPredicate) {
  const Loaded Read = loadText("a(X) <=> ok(X) | true.\nok(1).\nok(X) :- X is is.\nok(X) :- X Y.");
  EXPECT_THAT(Read.Source->Gaps, IsEmpty());
  EXPECT_TRUE(Read.Source->Rules[0].Guard.is(Op::Foreign));
}

std::string refusal(const std::string &Text) {
  const Loaded Read = loadText(Text);
  EXPECT_EQ(Read.Source, nullptr);
  return testing::PrintToString(messagesOf(Read.Errors));
}

TEST(Errors, AFileWithoutRulesSaysSo) {
  EXPECT_THAT(refusal(""), HasSubstr("no CHR rules"));
  EXPECT_THAT(refusal("fact(1).\n"), HasSubstr("no CHR rules"));
  EXPECT_THAT(refusal(std::string("\177ELF\2\1\1\0abc", 11)), HasSubstr("not a text file"));
  EXPECT_THAT(messagesOf(loadFile("/no/such/file.pl").Errors),
              ElementsAre(HasSubstr("cannot read")));
}

TEST(Limits, AreNamed) {
  EXPECT_THAT(refusal(std::string(limits::FileBytes + 1, ' ')), HasSubstr("limit of 16 MiB"));
  EXPECT_THAT(refusal("a <=> " + repeated("f(", 50000) + "x" + repeated(")", 50000) + "."),
              HasSubstr("limit of 1000"));
  EXPECT_THAT(refusal("a <=> X is " + repeated("1+", 50000) + "1."), HasSubstr("limit of 1000"));
  EXPECT_THAT(refusal(repeated("a, ", limits::Heads) + "a <=> true."), HasSubstr("limit of 64"));
  EXPECT_THAT(refusal(repeated("a <=> true.\n", limits::Rules + 1)), HasSubstr("limit of 20000"));
}

TEST(Limits, ErrorsPastAHundredAreNotShownButStillCount) {
  const Loaded Read = loadText(repeated("p :- a b.\n", 1000) + "a <=> true.\na <=> b c.");
  EXPECT_THAT(Read.Errors.back().Message, HasSubstr("too many errors"));
  EXPECT_EQ(Read.Source->Rules.size(), 1U);
  EXPECT_EQ(Read.Source->Gaps.size(), 1U);
}

TEST(Limits, ALongListInAClauseIsNoObstacle) {
  EXPECT_THAT(load("a <=> true.\ndata([" + repeated("1,", 50000) + "1]).")->Gaps, IsEmpty());
}

TEST(Members, AreReadFromComments) {
  const auto Source = load("one @ a(_) <=> true.\ntwo @ a(_) <=> fail.\nb <=> true.\n"
                           "% chrconf: never(a(X), a(Y) | X < Y,\n"
                           "%                Y < 9)\n"
                           "% chrconf: allow_conflict(one, two). order(3, one).\n"
                           "%% chrconf: tactic(one, two, [two], [])\n"
                           "% chrconf: inductive(two)\n% chrconf: assume_terminating\n"
                           "% chrconf: assume_confluent\n");
  EXPECT_EQ(Printer{Syntax::Prolog}.invariant(Source->Declared.Invariants.at(0)),
            "a(X), a(Y) | X < Y, Y < 9");
  EXPECT_TRUE(Source->allowsConflict(1, 0));
  EXPECT_THAT(Source->Declared.Orders, ElementsAre(ElementsAre(2, 0)));
  EXPECT_THAT(Source->Declared.Tactics.at(0).Left, ElementsAre(1));
  EXPECT_THAT(Source->Declared.AssumedTerminating, ElementsAre(1));
  EXPECT_TRUE(Source->Declared.AssumeConfluent);
}

TEST(Members, WrongOnesAreErrors) {
  const std::pair<const char *, const char *> Table[] = {
      {"order(r, s)", "no rule is named 's'"},
      {"inductive(7)", "no rule starts at line 7"},
      {"never(b)", "'b/0' is no constraint"},
      {"never(a(X), a(Y) | X \\== Y)", "must stay true"},
      {"inductive(r). coinductive(r)", "both inductive and coinductive"},
      {"always(a)", "expected never(...)"},
      {"never(a b)", "syntax error"}};
  for (const auto &[Member, Message] : Table) {
    const Loaded Read = loadText(std::string("r @ a(_) <=> true.\n% chrconf: ") + Member);
    EXPECT_THAT(messagesOf(Read.Errors), ElementsAre(HasSubstr(Message)));
    EXPECT_EQ(Read.Source->Gaps.size(), 1U);
  }
}

} // namespace
} // namespace chrconf::prolog
