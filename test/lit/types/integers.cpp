// Integers have C++'s widths and conversions. Each proof is followed by a near miss.
// RUN: %plugin -fplugin-arg-chrconf-remarks -fno-caret-diagnostics %s 2>&1 | FileCheck %s

#include <chr/chr.hpp>

#include <cstdint>

CHR_VARS(A, B, N);
constexpr chr::constraint<"yes"> yes;
constexpr chr::constraint<"no"> no;

/// Confluent just if no value of type `T` meets the guard.
template <class T>
constexpr auto never_holds(const auto &guard) {
  constexpr chr::constraint<"value", T> value;
  return chr::program{chr::rule("if").remove(value(N)).when(guard).then(yes()),
                      chr::rule("always").remove(value(N)).then(no())};
}

// CHECK: remark: CHR program 'signed_grows' is confluent
// CHECK: overflow
constexpr auto signed_grows = never_holds<int>(N + 1 < N);
// CHECK: warning: CHR program 'unsigned_wraps' is not confluent
// CHECK: value(4294967295)
constexpr auto unsigned_wraps = never_holds<unsigned>(N + 1 < N);
// CHECK: warning: CHR program 'wide_wraps' is not confluent
// CHECK: value(18446744073709551615
constexpr auto wide_wraps = never_holds<std::uint64_t>(N + 1 < N);
// CHECK: remark: CHR program 'byte_is_promoted' is confluent
constexpr auto byte_is_promoted = never_holds<std::uint8_t>(N + 1 < N);

// CHECK: remark: CHR program 'byte_is_bounded' is confluent
constexpr auto byte_is_bounded = never_holds<std::uint8_t>(N > 255);
// CHECK: warning: CHR program 'byte_reaches_bound' is not confluent
constexpr auto byte_reaches_bound = never_holds<std::uint8_t>(N > 254);

// CHECK: remark: CHR program 'compared_as_signed' is confluent
constexpr auto compared_as_signed = never_holds<int>(N < 0 && N > 5);
// CHECK: warning: CHR program 'compared_as_unsigned' is not confluent
constexpr auto compared_as_unsigned = never_holds<int>(N < 0 && N > 5U);
// CHECK: remark: CHR program 'compared_as_wider' is confluent
constexpr auto compared_as_wider = never_holds<unsigned>(N < std::int64_t{-1});

// CHECK: remark: CHR program 'zero_divisor' is confluent
constexpr auto zero_divisor = never_holds<int>(N == 0 && !(1 / N == 7));
// CHECK: warning: CHR program 'short_circuit' is not confluent
constexpr auto short_circuit = never_holds<int>(N == 0 || 1 / N == 7);

// CHECK: remark: CHR program 'two_truth_values' is confluent
constexpr auto two_truth_values = never_holds<bool>(N != true && N != false);
// CHECK: warning: CHR program 'one_is_true' is not confluent
constexpr auto one_is_true = never_holds<bool>(N + N == 2);

constexpr chr::constraint<"total", unsigned> total;
// CHECK: remark: CHR program 'wrapping_sum' is confluent
constexpr chr::program wrapping_sum{chr::rule("add").remove(total(A), total(B)).then(total(A + B))};

constexpr chr::constraint<"factor", short> factor;
// CHECK: remark: CHR program 'narrow_product' is confluent
constexpr chr::program narrow_product{
    chr::rule("times").remove(factor(A), factor(B)).then(factor(A * B))};
// CHECK: warning: CHR program 'narrow_mean' is not confluent
constexpr chr::program narrow_mean{
    chr::rule("mean").remove(factor(A), factor(B)).then(factor((A + B) / 2))};

constexpr chr::constraint<"input", int> input;
template <class T>
constexpr auto stored_as() {
  constexpr chr::constraint<"stored", T> stored;
  return chr::program{chr::rule("plain").remove(input(N)).then(stored(N)),
                      chr::rule("shifted").remove(input(N)).then(stored(N + 256))};
}
// CHECK: remark: CHR program 'narrowed' is confluent
constexpr auto narrowed = stored_as<std::int8_t>();
// CHECK: warning: CHR program 'narrowed_less' is not confluent
constexpr auto narrowed_less = stored_as<std::int16_t>();

// A variable that may be unbound stays one when it goes to a wider place.
constexpr chr::constraint<"open", chr::logical<int>> open_int;
constexpr chr::constraint<"any", chr::term> any;
// CHECK: remark: CHR program 'widened' is confluent
constexpr chr::program widened{
    chr::rule("directly").remove(open_int(N)).then(any(N)),
    chr::rule("by equation").remove(open_int(N)).then(any(A), A == N),
};

// Nothing binds the new variable, so a guard on it waits for ever, however true it is.
// CHECK: warning: CHR program 'never_bound' {{could not be proved|is not}} confluent
constexpr chr::program never_bound{
    chr::rule("make").remove(yes()).then(open_int(A)),
    chr::rule("drop").remove(yes()),
    chr::rule("test").remove(open_int(N)).when(N * 0 == 0),
};
