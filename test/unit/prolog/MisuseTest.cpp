// The misuses that a file has, and the look-alikes that are none.

#include "Support.h"

namespace chrconf::prolog {
namespace {

const std::string LoadsChr = ":- use_module(library(chr)).\n";

/// For each misuse: its kind, its atom, and what it is held against.
std::vector<std::string> misusesOf(const std::string &Text) {
  constexpr const char *Kinds[] = {"head ", "guard ", "mode ", "type "};
  const Printer Style{Syntax::Prolog};
  const Loaded Read = loadText(Text);
  std::vector<std::string> Lines;
  for (const Misuse &Wrong : Read.Source->FrontEnd.Misuses)
    Lines.push_back(Kinds[static_cast<size_t>(Wrong.Form)] + Style.term(Wrong.Atom) +
                    (Wrong.Declared ? " / " + Style.term(Wrong.Declared) : ""));
  return Lines;
}

TEST(Misuse, OfAHeadNamesTheLikelyDeclaration) {
  EXPECT_THAT(misusesOf(LoadsChr + "reading(1), raeding(2), reading(3, 4), other, b <=> true.\n"
                                   "other <=> true.\n:- chr_constraint reading/1, a/0.\n"),
              ElementsAre("head raeding(2) / reading(_)", "head reading(3, 4) / reading(_)",
                          "head other", "head b"));
}

TEST(Misuse, OfAHeadNeedsTheWholeFile) {
  const std::string Rules = ":- chr_constraint reading/1.\nreadng(1), other <=> true.\n";
  EXPECT_THAT(misusesOf("a, b <=> true."), IsEmpty());
  EXPECT_THAT(misusesOf(Rules), ElementsAre("head readng(1) / reading(_)"));
  EXPECT_THAT(misusesOf(LoadsChr + ":- consult(more).\n" + Rules),
              ElementsAre("head readng(1) / reading(_)"));
  for (const char *Hiding : {":- include(missing).\n", ":- chr_constraint other/0 readng/1.\n",
                             "term_expansion(a, b).\n"})
    EXPECT_THAT(misusesOf(LoadsChr + Hiding + Rules), IsEmpty()) << Hiding;
}

TEST(Misuse, InAGuardIsFoundThroughPredicates) {
  const std::string Declared = ":- chr_constraint a/1, b/1.\n";
  EXPECT_THAT(misusesOf(Declared + "a(X) <=> X > 0, \\+ b(X) | true."), ElementsAre("guard b(X)"));
  EXPECT_THAT(misusesOf(Declared + "a(X) <=> p(X) | true.\np(L) :- q(L).\nq(L) :- maplist(b, L)."),
              ElementsAre("guard b(_) / p(X)"));
  for (const char *Meant :
       {"a(X) <=> find_chr_constraint(b(X)) | true.", "a(X) <=> X = b(1) | b(X).",
        "a(X) <=> b(X) | true.\na(X) \\ b(X) <=> true.\nb(_) <=> fail.",
        "a(X) <=> b(X) | true.\nb(0) <=> true.\nb(s(_)) <=> fail.",
        "handler old.\na(X) <=> b(X) | true."})
    EXPECT_THAT(misusesOf(Declared + Meant), IsEmpty()) << Meant;
}

const std::string Typed = ":- chr_type hue ---> red ; mix(hue, hue).\n:- chr_type shade == hue.\n"
                          ":- chr_constraint go(+int, +hue, ?), n(?natural), r(?float), "
                          "any(?number), h(?shade), in(+), out(-).\ngo(N, H, X) <=> ";

TEST(Misuse, OfATypeOrModeIsCertain) {
  const std::pair<const char *, const char *> Table[] = {
      {"n(N + 1)", "type n(N + 1) / natural"},
      {"n(-1)", "type n(-1) / natural"},
      {"r(1)", "type r(1) / float"},
      {"r(N)", "type r(N) / float"},
      {"n(H)", "type n(H) / natural"},
      {"h(N)", "type h(N) / shade"},
      {"(X = 1 -> h(mix(X, blue)) ; true)", "type h(mix(X, blue)) / shade"},
      {"in(f(Y)), Y = 1", "mode in(f(Y)) / +"},
      {"out(1)", "mode out(1) / -"},
      {"out(N)", "mode out(N) / -"}};
  for (const auto &[Body, Expected] : Table)
    EXPECT_THAT(misusesOf(Typed + Body + "."), ElementsAre(Expected));
  for (const char *Body : {"n(N), any(N), any(0.5), h(H), h(mix(red, _)), n(X), r(X)",
                           "in(X), out(X), out(_)", "Y is N + 1, in(Y)", "out(Y), in(Y)",
                           "p(Y) | in(Y)", "freeze(Y, in(Y))", "n(100000000000000000000000)"})
    EXPECT_THAT(misusesOf(Typed + Body + "."), IsEmpty()) << Body;
}

} // namespace
} // namespace chrconf::prolog
