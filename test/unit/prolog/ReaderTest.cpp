// Terms as SWI-Prolog 9 reads them, and the encodings of files.

#include "prolog/read/Reader.h"
#include "Support.h"
#include "prolog/read/Text.h"

namespace chrconf::prolog {
namespace {

std::string canonical(const Term &T) {
  if (!T.isCompound())
    return Printer{Syntax::Prolog}.term(T);
  std::string Text = T.name().str();
  for (const Term &Arg : T.args())
    Text += (&Arg == T.args().data() ? "(" : ",") + canonical(Arg);
  return T.arity() > 0 ? Text + ")" : Text;
}

std::string read(const std::string &Text) {
  const std::u32string Characters = decode(Text + " .");
  const SyntaxSettings Syntax;
  const Sentence Read = *Reader(Characters, Syntax).next();
  return Read.Value ? canonical(Read.Value) : "error";
}

void expectReadings(std::initializer_list<std::pair<const char *, const char *>> Table) {
  for (const auto &[Text, Reading] : Table)
    EXPECT_EQ(read(Text), Reading) << Text;
}

TEST(Reader, FollowsPrioritiesAndAssociativity) {
  expectReadings({{"a - b - c", "-(-(a,b),c)"},
                  {"a ^ b ^ c", "^(a,^(b,c))"},
                  {"a + b * c mod d", "+(a,mod(*(b,c),d))"},
                  {"a :- b, c ; d -> e", ":-(a,;(,(b,c),->(d,e)))"},
                  {"\\+ a, b", ",(\\+(a),b)"},
                  {"m:p/2", ":(m,/(p,2))"},
                  {"n @ a \\ b <=> c | d pragma e", "@(n,pragma(<=>(\\(a,b),|(c,d)),e))"},
                  {"f(a :- b, c)", "f(:-(a,b),c)"},
                  {"a = b = c", "error"}});
}

TEST(Reader, TakesOperatorsForAtoms) {
  expectReadings({{"f(+, -)", "f(+,-)"},
                  {"[-]", "[|](-,[])"},
                  {"* = *", "=(*,*)"},
                  {"a = \\+", "=(a,\\+)"},
                  {"- - a", "-(-(a))"},
                  {"-(-)", "-(-)"},
                  {"- (a, b)", "-(,(a,b))"},
                  {"-(a, b)", "-(a,b)"},
                  {"a = dynamic", "=(a,dynamic)"},
                  {"c(+, ?int, -)", "c(+,?(int),-)"}});
}

TEST(Reader, TellsNegativeNumbersFromNegation) {
  expectReadings({{"-1", "-1"},
                  {"- 1", "-(1)"},
                  {"-(1)", "-(1)"},
                  {"a -1", "-(a,1)"},
                  {"a - -1", "-(a,-1)"},
                  {"2 ** -1", "**(2,-1)"}});
}

TEST(Reader, ReadsEveryFormOfNumber) {
  expectReadings({{"0'a", "97"},
                  {"0' ", "32"},
                  {"0'''", "39"},
                  {"0'\\n", "10"},
                  {"0'%", "37"},
                  {"0xfF", "255"},
                  {"0o17", "15"},
                  {"0b101", "5"},
                  {"36'z", "35"},
                  {"1_000_000", "1000000"},
                  {"1.5e3", "1500.0"},
                  {"2E-1", "0.2"},
                  {"1.0Inf", "1.0Inf"},
                  {"9223372036854775808", "9223372036854775808"},
                  {"1.0e", "error"},
                  {"0b2", "error"},
                  {"1e999", "error"}});
}

TEST(Reader, ReadsQuotedText) {
  expectReadings({{"'it''s'", "it's"},
                  {"'a\\x41\\\\101\\b'", "aAAb"},
                  {"'\\u00e9\\t'", "é\t"},
                  {"'a\\\nb'", "ab"},
                  {"'% /* . '", "% /* . "},
                  {"\"say \"\"hi\"\"\"", "\"say \\\"hi\\\"\""},
                  {"`ab`", "[|](97,[|](98,[]))"},
                  {"'\\q'", "error"}});
}

TEST(Reader, ReadsBrackets) {
  expectReadings({{"[a, b | T]", "[|](a,[|](b,T))"},
                  {"{a, b}", "{}(,(a,b))"},
                  {"{}", "{}"},
                  {"f( /* ) */ a % )\n)", "f(a)"},
                  {"[a | b, c]", "error"},
                  {"f (a)", "error"},
                  {"f(a", "error"}});
}

TEST(Reader, KnowsUnicodeLetters) {
  expectReadings({{"größe(1)", "größe(1)"}, {"f(≤)", "f(≤)"}});
  const Term Head =
      load(":- module(m, [op(700, xfx, ≤)]).\nÄ ≤ ä <=> true.")->Rules.at(0).Removed[0];
  EXPECT_EQ(Head.name().str(), "≤");
  EXPECT_TRUE(Head.arg(0).isVariable());
  EXPECT_TRUE(Head.arg(1).isCompound());
}

TEST(Reader, AcceptsWhatOtherSystemsRead) {
  expectReadings({{"dynamic rules/1", "dynamic(/(rules,1))"}, {"X :: 1..3", "::(X,..(1,3))"}});
  expectReadings({{"p(a) ?- q", "?-(p(a),q)"},
                  {"p :- -?-> q, r", ":-(p,-?->(,(q,r)))"},
                  {"delay p(X) if var(X)", "if(delay(p(X)),var(X))"},
                  {"if a then b else c", "if(else(then(a,b),c))"},
                  {"X = point with [x]", "=(X,with(point,[|](x,[])))"},
                  {"X is M[I]", "is(X,subscript(M,[|](I,[])))"}});
  EXPECT_NE(read("p(X{dom(1)})"), "error");
  EXPECT_EQ(read("p(X {dom(1)})"), "error");
}

std::string wide(std::u32string_view Text, size_t Width, bool BigEndian) {
  std::string Bytes;
  for (const char32_t C : Text)
    for (size_t I = 0; I < Width; ++I)
      Bytes += static_cast<char>(C >> (8 * (BigEndian ? Width - 1 - I : I)));
  return Bytes;
}

TEST(Encodings, AllGiveTheSameProgram) {
  const std::u32string Text = U"% menu\ncafé(X) <=> X = 'crème'.\n";
  const std::u32string Marked = U"\uFEFF" + Text;
  const std::string Files[] = {toUtf8(Text),
                               toUtf8(Marked),
                               wide(Text, 1, false),
                               wide(Text, 2, false),
                               wide(Text, 2, true),
                               wide(Marked, 2, false),
                               wide(Marked, 2, true),
                               wide(Marked, 4, false),
                               "% menu\r\ncafé(X) <=> X = 'crème'.\r\n\x1A",
                               "% menu\rcafé(X) <=> X = 'crème'.",
                               "#!/usr/bin/env swipl\ncafé(X) <=> X = 'crème'.\n"};
  for (const std::string &Bytes : Files) {
    EXPECT_EQ(lowered(Bytes), "'café'(X) <=> X = 'crème'.");
    EXPECT_EQ(load(Bytes)->Rules.at(0).Label, "line 2");
  }
}

} // namespace
} // namespace chrconf::prolog
