#include "ir/Print.h"
#include "unit/report/Programs.h"

#include <cmath>

namespace chrconf::test {
namespace {

const Printer InCxx{Syntax::Cxx};
const Printer InProlog{Syntax::Prolog};
const Term X = Term::variable(0, "X", Type::integer(32), true);
const Term Y = Term::variable(1, "Y", Type::integer(32), true);

Term op(Op Code, Terms Args) { return Term::operation(Code, Type::integer(32), std::move(Args)); }

TEST(Print, PutsParenthesesOnlyWhereTheyMatter) {
  const Term Difference = op(Op::Sub, {X, Y});
  for (const Printer &Style : {InCxx, InProlog}) {
    EXPECT_EQ(Style.term(op(Op::Sub, {Difference, X})), "X - Y - X");
    EXPECT_EQ(Style.term(op(Op::Sub, {X, Difference})), "X - (X - Y)");
    EXPECT_EQ(Style.term(op(Op::Mul, {Difference, Term::integer(-1)})), "(X - Y) * -1");
  }
  EXPECT_EQ(InCxx.term(op(Op::Neg, {op(Op::Neg, {X})})), "-(-X)");
  EXPECT_EQ(InCxx.term(op(Op::Neg, {Term::integer(-1)})), "-(-1)");
  const Term Less = op(Op::Lt, {X, Y});
  const Term Guard = op(Op::Or, {op(Op::And, {Less, op(Op::Not, {Less})}), op(Op::Le, {X, Y})});
  EXPECT_EQ(InCxx.guard(Guard), "(X < Y && !(X < Y)) || X <= Y");
  EXPECT_EQ(InProlog.guard(Guard), "(X < Y, \\+ X < Y ; X =< Y)");
}

TEST(Print, KeepsTheKindsOfDivisionApart) {
  EXPECT_EQ(InProlog.term(op(Op::Div, {X, Y})), "X // Y");
  EXPECT_EQ(InProlog.term(Term::operation(Op::Div, Type::number(), {X, Y})), "X / Y");
  EXPECT_EQ(InProlog.term(op(Op::Rem, {X, Y})), "X rem Y");
  EXPECT_EQ(InCxx.term(op(Op::Rem, {X, Y})), "X % Y");
  EXPECT_EQ(InCxx.term(op(Op::Mod, {X, Y})), "chr::mod(X, Y)");
}

TEST(Print, WritesLiteralsThatReadBack) {
  EXPECT_EQ(InCxx.term(Term::floating(1e16)), "1.0e+16");
  EXPECT_EQ(InCxx.term(Term::floating(0.1F, Type::floating(32))), "0.1F");
  EXPECT_EQ(InCxx.term(Term::floating(NAN)), "NAN");
  EXPECT_EQ(InProlog.term(Term::floating(-INFINITY)), "-1.0Inf");
  EXPECT_EQ(InCxx.term(Term::integer(UINT64_MAX)), "18446744073709551615U");
  EXPECT_EQ(InCxx.term(Term::integer(INT64_MIN)), "INT64_MIN");
  EXPECT_EQ(InCxx.term(Term::integer(2, Type::enumeration("hue", 8, false), "hue::blue")),
            "hue::blue");
  EXPECT_EQ(InCxx.term(Term::integer(5, Type::enumeration("hue", 8, false))),
            "static_cast<hue>(5)");
  const Type Wide = Type::integer(64);
  EXPECT_EQ(InCxx.term(op(Op::Mul, {Term::operation(Op::Cast, Wide, {X}), Term::integer(9, Wide)})),
            "X * 9LL");
  const Term Text = Term::string("a\"\\\n\x01"
                                 "7\xFF\xC3\xA9");
  EXPECT_EQ(InCxx.term(Text), "\"a\\\"\\\\\\n\\0017\\377\xC3\xA9\"");
  EXPECT_EQ(InProlog.term(Text), "\"a\\\"\\\\\\n\\x1\\7\\xFF\\\xC3\xA9\"");
}

TEST(Print, WritesRulesInTheDsl) {
  const auto Source = load("r @ a(X, _) \\ b(f(X), Y) <=> Y > 0 | X = nil, fail.");
  EXPECT_EQ(InCxx.rule(Source->Rules[0]), "chr::rule(\"r\").keep(a(X, chr::_)).remove(b(f(X), Y))"
                                          ".when(Y > 0).then(X == nil(), chr::fail)");
}

TEST(Print, WritesPrologThatReadsAsTheSameRule) {
  for (const char *Text : {
           "r @ a(X) \\ b(Y) <=> X == Y | X = f(Y), b(X).",
           "'A b' @ a(X), b(Y) ==> X \\= Y | fail.",
           "a(X) <=> X = [H|T] | b(H), a(T).",
           "a(X) <=> 0 is X mod 2, Y is X // 2 | Z is -Y + abs(X), b(Z).",
           "a(X) <=> (X > 1 ; X < -1), nonvar(X) | (X > 5 -> b(1) ; b(2), b(3)).",
           "a(X) <=> var(X), \\+ member(X, [1, 2.5, \"s\"]) | b(X).",
           "a(1 - 2 - (3 - 4)) <=> b(-(1)), b(-1), b(1 - -1), b((-1) ^ 2), b(-(-(1))).",
           "a((p, q)) <=> b((p ; q)), b((p -> q ; r)), b({p, q}), b(:-(p, q)), b(:(m, g)).",
           "a(-) <=> b((-) - (+)), b([+, mod]), b((dynamic) = (mod)), b(','), b('|'), b('.').",
           "a('it\\'s') <=> b(''), b('X'), b([]), b('/*'), b('\\n'), b(\\+ p), b(\\+ (p, q)).",
       }) {
    const auto Source = load(":- chr_constraint a/1, b/1.\n" + std::string(Text));
    ASSERT_EQ(Source->Rules.size(), 1U) << Text;
    EXPECT_EQ(InProlog.rule(Source->Rules[0]), Text);
  }
}

TEST(Print, GivesPrologValidVariables) {
  EXPECT_EQ(
      InProlog.goals({Term::compound("Big", {Term::variable(0, "x"), Term::variable(7, "a b")})}),
      "'Big'(V_x, _G7)");
  EXPECT_EQ(InProlog.term(Term::variable(0, "\xC3\x84")), "\xC3\x84");
}

TEST(Print, WritesConditionsAsAPrologProgrammerWould) {
  const Term Zero = Term::integer(0);
  EXPECT_EQ(InProlog.guard(op(Op::Not, {op(Op::Same, {X, Zero})})), "X =\\= 0");
  EXPECT_EQ(InProlog.guard(op(Op::Not, {op(Op::Same, {Term::variable(2, "T"), Zero})})),
            "T \\== 0");
  EXPECT_EQ(InProlog.goals({op(Op::Same, {Zero, op(Op::Mod, {X, Y})})}), "0 =:= X mod Y");
  const Term Goal = Term::compound("p", {Term::compound("$VAR", {Zero})});
  EXPECT_EQ(InProlog.guard(op(Op::Test, {Goal})), "p(_L0)");
  EXPECT_EQ(InProlog.term(Goal), "p('$VAR'(0))");
}

TEST(Print, AsksForSpellings) {
  const Printer Scoped{
      .Spell = [](const Term &T) { return T.isCompound() ? "ns::" + T.name().str() : ""; }};
  EXPECT_EQ(Scoped.term(Term::compound("a", {X})), "ns::a(X)");
}

TEST(Print, StopsAtTheLimit) {
  Term Doubled = Term::compound("\xC3\xA9");
  Term Deep = X;
  for (int I = 0; I < 200; ++I)
    Doubled = Term::compound("\xC3\xA9", {Doubled, Doubled});
  for (int I = 0; I < 5000; ++I)
    Deep = op(Op::Add, {Deep, Y});
  EXPECT_EQ((Printer{Syntax::Cxx, 4}).term(Doubled), "\xC3\xA9(...");
  for (const Syntax Language : {Syntax::Cxx, Syntax::Prolog}) {
    EXPECT_LE((Printer{Language, 100}).term(Doubled).size(), 103U);
    EXPECT_LE((Printer{Language, 100}).term(Deep).size(), 103U);
  }
}

} // namespace
} // namespace chrconf::test
