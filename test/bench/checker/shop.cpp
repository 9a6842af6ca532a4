// A working application of 30 rules, with its solver: stock, baskets, quotes and loyalty points.
#include <chr/chr.hpp>

enum class Tier { Basic, Silver, Gold };
enum class Zone { Home, Near, Far };
using answer = chr::logical<int>;

inline constexpr chr::constraint<"price", int, int> price;
inline constexpr chr::constraint<"offer", int, int> offer;
inline constexpr chr::constraint<"tier", int, Tier> tier;
inline constexpr chr::constraint<"zone", int, Zone> zone;
inline constexpr chr::constraint<"replaces", int, int> replaces;

inline constexpr chr::constraint<"deliver", int, int> deliver;
inline constexpr chr::constraint<"available", int, answer> available;
inline constexpr chr::constraint<"put", int, int, int> put;
inline constexpr chr::constraint<"drop", int, int> drop;
inline constexpr chr::constraint<"clear", int> clear;
inline constexpr chr::constraint<"quote", int, answer> quote;
inline constexpr chr::constraint<"earn", int, int> earn;
inline constexpr chr::constraint<"balance", int, answer> balance;

inline constexpr chr::constraint<"successor", int, int> successor;
inline constexpr chr::constraint<"stock", int, int> stock;
inline constexpr chr::constraint<"line", int, int, int> line;
inline constexpr chr::constraint<"priced", int, int> priced;
inline constexpr chr::constraint<"cost", int> cost;
inline constexpr chr::constraint<"collect", int, answer> collect;
inline constexpr chr::constraint<"discount", int, int, answer> discount;
inline constexpr chr::constraint<"ship", int, int, answer> ship;
inline constexpr chr::constraint<"points", int, int> points;

CHR_VARS(C, S, T, U, N, M, P, A, B, R);
using chr::_;
using chr::rule;

inline constexpr chr::program shop{
    chr::in_order,
    chr::facts(price, offer, tier, zone, replaces),
    chr::commands(deliver, available, put, drop, clear, quote, earn, balance),
    chr::never(price(S, _), price(S, _)),
    chr::never(offer(S, _), offer(S, _)),
    chr::never(tier(C, _), tier(C, _)),
    chr::never(zone(C, _), zone(C, _)),

    rule("known").keep(successor(S, T)).remove(successor(S, T)),
    rule("replaced").keep(replaces(T, S)).then(successor(S, T)),
    rule("replaced again").keep(successor(S, T), replaces(U, T)).then(successor(S, U)),

    rule("restock").remove(deliver(S, N), stock(S, M)).then(stock(S, N + M)),
    rule("new stock").remove(deliver(S, N)).then(stock(S, N)),
    rule("in stock").keep(stock(S, N)).remove(available(S, R)).then(R == N),
    rule("no stock").remove(available(_, R)).then(R == 0),

    rule("more").remove(put(C, S, N), line(C, S, M)).then(line(C, S, N + M)),
    rule("new line").remove(put(C, S, N)).then(line(C, S, N)),
    rule("drop").remove(drop(C, S), line(C, S, _)),
    rule("nothing to drop").remove(drop(_, _)),
    rule("clear").keep(clear(C)).remove(line(C, _, _)),
    rule("cleared").remove(clear(_)),

    rule("scan").keep(quote(C, _), line(C, S, N)).then(priced(S, N)),
    rule("on offer").keep(offer(S, P)).remove(priced(S, N)).then(cost(P *N)),
    rule("in bulk").keep(price(S, P)).remove(priced(S, N)).when(N >= 10).then(cost(P *(N - 1))),
    rule("listed").keep(price(S, P)).remove(priced(S, N)).then(cost(P *N)),
    rule("unlisted").remove(priced(_, _)),
    rule("add").remove(cost(A), cost(B)).then(cost(A + B)),
    rule("scanned").remove(quote(C, R)).then(collect(C, R)),
    rule("subtotal").remove(collect(C, R), cost(A)).then(discount(C, A, R)),
    rule("empty").remove(collect(_, R)).then(R == 0),
    rule("gold").keep(tier(C, Tier::Gold)).remove(discount(C, A, R)).then(ship(C, A * 9 / 10, R)),
    rule("others").remove(discount(C, A, R)).then(ship(C, A, R)),
    rule("far").keep(zone(C, Zone::Far)).remove(ship(C, A, R)).then(R == A + 900),
    rule("near").remove(ship(_, A, R)).then(R == A + 300),

    rule("earn").remove(earn(C, N), points(C, M)).then(points(C, N + M)),
    rule("first points").remove(earn(C, N)).then(points(C, N)),
    rule("balance").keep(points(C, N)).remove(balance(C, R)).then(R == N),
    rule("no points").remove(balance(_, R)).then(R == 0),
};

int main() {
  chr::solver<shop> solver;
  const answer total = solver.fresh<int>();
  solver.tell(price(1, 250), offer(2, 90), tier(7, Tier::Gold), replaces(2, 1), deliver(1, 20));
  solver.tell(put(7, 1, 2), put(7, 2, 5), earn(7, 10), quote(7, total));
  return total.value() == 1155 ? 0 : 1;
}
