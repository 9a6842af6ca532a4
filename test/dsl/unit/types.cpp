// C++'s types and users' types as parameters, and users' functions and effects over them.
#include "support.hpp"

#include <cmath>

namespace {

using namespace std::string_literals;

enum class colour { red, green };

/// It has no default constructor, no assignment, no hash and no printer.
struct point {
  const int x;
  const int y;

  constexpr point(int across, int up) : x(across), y(up) {}
  bool operator==(const point &) const = default;
  constexpr bool operator<(const point &other) const { return x < other.x; }
};

struct tag {
  std::string name;

  bool operator==(const tag &) const = default;
  friend std::ostream &operator<<(std::ostream &out, const tag &of) {
    return out << '#' << of.name;
  }
};

} // namespace

template <>
struct std::hash<tag> {
  std::size_t operator()(const tag &key) const { return key.name.size(); }
};

namespace {

constexpr chr::constraint<"mixed", bool, char, colour, unsigned char, double, std::string> mixed;
constexpr chr::constraint<"wrapped", unsigned, std::uint64_t> wrapped;
constexpr chr::program scalars{
    rule("step")
        .remove(mixed(A, 'a', colour::red, N, X, T))
        .when(A && T < "n")
        .then(mixed(!A, 'b', colour::green, N + 1, X / 2, chr::max(T, "m\""))),
    rule("wrap").remove(wrapped(0, X)).then(wrapped(0U - 1, X - 1)),
};

TEST(Types, ScalarsAndStringsFollowCxx) {
  EXPECT_EQ(result<scalars>(mixed(true, 'a', colour::red, 255, 3, "abc")),
            R"(mixed(false, 'b', 1, 0, 1.5, "m\""))");
  EXPECT_EQ(result<scalars>(mixed(true, 'a', colour::red, 0, 0, "z"s)),
            R"(mixed(true, 'a', 0, 0, 0, "z"))");
  EXPECT_EQ(result<scalars>(wrapped(0, 0)), "wrapped(4294967295, 18446744073709551615)");
  EXPECT_THAT(usage_error_of([] { result<scalars>(wrapped(-1, 0)); }), HasSubstr("does not fit"));
}

constexpr chr::constraint<"real", double> real;
constexpr chr::constraint<"hit", int> hit;
constexpr chr::program reals{
    // NOLINTNEXTLINE(misc-redundant-expression): it is false of NaN.
    rule("reflexive").keep(real(X)).when(X == X).then(hit(1)),
    rule("duplicate").keep(real(X)).remove(real(X)),
};

TEST(Types, MatchingTakesNanForItselfAndAGuardDoesNot) {
  EXPECT_EQ(result<reals>(real(NAN), real(-NAN)), "real(nan)");
  EXPECT_EQ(result<reals>(real(0.0), real(-0.0)), "real(0), hit(1), hit(1)");
}

constexpr chr::constraint<"wide", long> wide;
constexpr chr::constraint<"any", chr::term> any;
constexpr chr::constraint<"narrow", signed char> narrow;
constexpr chr::program narrowing{
    rule("all").remove(wide(X), any(X), narrow(X)).then(hit(X)),
};

TEST(Types, AVariableMatchesByValueAcrossIntegerTypes) {
  EXPECT_EQ(result<narrowing>(narrow(1), any(1), wide(257)), "narrow(1), any(1), wide(257)");
  EXPECT_EQ(result<narrowing>(narrow(1), wide(1), any(257)), "narrow(1), wide(1), any(257)");
  EXPECT_EQ(result<narrowing>(narrow(-1), wide(-1), any(-1)), "hit(-1)");
  EXPECT_EQ(result<narrowing>(any(-1), wide(-1), narrow(-1)), "hit(-1)");
}

constexpr chr::constraint<"at", point> at;
constexpr chr::function<"left", [](const point &of) { return point(of.x - 1, of.y); }> left;
constexpr auto marking(point where) {
  return chr::program{rule("mark").keep(at(where)).then(hit(1))};
}
constexpr chr::program walking{
    marking({1, 5}),
    marking({2, 5}),
    marking({1, 5}),
    rule("duplicate").keep(at(X)).remove(at(X)),
    rule("walk").remove(at(X)).when(X > point(0, 0)).then(at(left(X))),
};

TEST(Types, AUsersTypeNeedsOnlyCopyingAndEquality) {
  chr::solver<walking> solver;
  solver.tell(at(point(3, 5)), at(point(0, 5)), at(point(0, 6)));
  EXPECT_EQ(text(solver), "hit(1), hit(1), at(<value>), at(<value>)");
  EXPECT_THAT(solver.all(at), ElementsAre(std::tuple(point(0, 5)), std::tuple(point(0, 6))));
}

tag make_tag(std::string_view name) { return {std::string(name)}; }
constexpr chr::function<"make_tag", make_tag> tag_of;
constexpr chr::constraint<"entry", std::string_view, tag> entry;
constexpr chr::constraint<"find", chr::logical<std::string>, chr::logical<tag>> find;
constexpr chr::program dictionary{
    rule("known").keep(entry(K, X)).remove(find(K, Y)).then(Y == X),
    rule("default").remove(find(K, Y)).when(K != "", Z == tag_of(K)).then(Y == Z),
};

TEST(Types, ALogicalVariableMayHaveAnyType) {
  chr::solver<dictionary> solver;
  const auto key = solver.fresh<std::string>("Key");
  const auto value = solver.fresh<tag>("Value");
  solver.tell(entry(std::string(40, 'k'), tag{"stored"}), find(key, value));
  EXPECT_THAT(text(solver), HasSubstr("#stored), find(Key, Value)"));
  solver.checkpoint();
  solver.tell(key == "other");
  EXPECT_EQ(text(value), "#other");
  solver.rollback();
  EXPECT_THAT(usage_error_of([&] { return value.value(); }), HasSubstr("has no value"));
  solver.tell(key == std::string(40, 'k'));
  EXPECT_EQ(value.value().name, "stored");
  EXPECT_FALSE(solver.tell(value == tag{"else"}));
}

std::vector<std::string> written;
constexpr chr::effect<"show", [](const chr::term &t) { written.push_back(t.to_string()); }> show;
constexpr chr::effect<"say", [](int n) { written.push_back(std::to_string(n)); }> say;
constexpr chr::function<"head", [](const chr::ground_term &t) -> chr::ground_term { return t[0]; }>
    head;
constexpr chr::program talking{
    rule("list").remove(any(L)).when(L == cons(_, _), head(L) == 1).then(show(s(head(L)))),
    rule("say").remove(leq(X, Y)).then(say(X + 1), show(Y)),
};

TEST(Hosts, AFunctionWaitsForGroundArguments) {
  written.clear();
  chr::solver<talking> solver;
  const chr::term tail = solver.fresh();
  solver.tell(any(cons(1, tail)));
  EXPECT_THAT(written, ElementsAre());
  solver.tell(tail == nil());
  EXPECT_THAT(written, ElementsAre("s(1)"));
}

TEST(Hosts, AnEffectWaitsForValuesButNotForTerms) {
  written.clear();
  chr::solver<talking> solver;
  const chr::term x = solver.fresh("X");
  solver.tell(leq(x, s(x)));
  EXPECT_EQ(text(solver), "say(X + 1)");
  solver.tell(x == 1);
  EXPECT_THAT(written, ElementsAre("s(X)", "2"));
}

constexpr chr::function<"root", [](int n) { return n < 0 ? throw std::domain_error("root") : n; }>
    root;
constexpr chr::constraint<"dive", int, std::string, chr::term> dive;
constexpr chr::program throwing{
    rule("careful").keep(hit(X), wide(Y)).when(Y == 0 && X + Y >= 0 && root(X) > 0).then(any(X)),
    rule("dive").remove(dive(N, T, X)).then(any(Y), dive(root(N) - 1, T, cons(Y, X)), any(X)),
};

TEST(Hosts, AFunctionRunsOnlyAfterTheConditionsBeforeIt) {
  EXPECT_EQ(result<throwing>(wide(0), hit(-1), hit(1)), "wide(0), hit(-1), hit(1), any(1)");
}

TEST(Hosts, AnExceptionInterruptsTheSolverUntilARollback) {
  chr::solver<throwing> solver;
  solver.tell(hit(7));
  solver.checkpoint();
  EXPECT_THROW(solver.tell(dive(500, std::string(40, 'x'), nil()), hit(8)), std::domain_error);
  EXPECT_EQ(solver.status(), chr::status::interrupted);
  EXPECT_EQ(solver.count(any), 502U);
  EXPECT_THAT(usage_error_of([&] { solver.tell(hit(9)); }), HasSubstr("roll back"));
  solver.rollback();
  EXPECT_TRUE(solver.tell(hit(9)));
  EXPECT_EQ(text(solver), "hit(7), hit(9)");
}

TEST(Terms, CanBeBuiltAndReadWithoutASolver) {
  const chr::ground_term list = cons(1, cons(s(2), nil()));
  EXPECT_TRUE(list.is(cons) && list.name() == "cons" && list.arity() == 2 && list[0] == 1);
  EXPECT_EQ(list[1], cons(s(2), nil()));
  EXPECT_THAT(usage_error_of([&] { return list[2]; }), HasSubstr("no such argument"));
  EXPECT_THAT(usage_error_of([&] { return list.integer(); }), HasSubstr("no integer"));
  EXPECT_THAT(usage_error_of([] { result<narrowing>(any(chr::term())); }), HasSubstr("empty"));
}

TEST(Terms, OutliveTheirSolverAndBelongToIt) {
  chr::term kept;
  {
    chr::solver<narrowing> solver;
    kept = solver.fresh();
    solver.tell(kept == s(solver.fresh("Rest")), any(kept));
  }
  EXPECT_EQ(text(kept), "s(Rest)");
  EXPECT_THAT(usage_error_of([&] { result<narrowing>(any(kept)); }), HasSubstr("another solver"));
  EXPECT_THAT(usage_error_of([&] { return chr::ground_term(kept); }), HasSubstr("unbound"));
}

} // namespace
