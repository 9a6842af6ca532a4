// The syntax of the C++ DSL.

#include "ir/print/Writer.h"

#include <algorithm>
#include <cmath>

namespace chrconf::print {

namespace {

using Level = CxxPrecedence;

Level tighter(Level Than) { return static_cast<Level>(static_cast<uint8_t>(Than) + 1); }

/// \p Typed asks for the suffix that makes an operation compute in the literal's type.
std::string integerText(const Term &T, bool Typed) {
  const Int Value = T.intValue();
  if (!T.name().empty())
    return T.name().str();
  if (const Name Enum = T.type().Spelling; !Enum.empty())
    return "static_cast<" + Enum.str() + ">(" + integerText(Term::integer(Value), false) + ")";
  if (Value == std::numeric_limits<int64_t>::min())
    return "INT64_MIN";
  const bool Unsigned = Value > std::numeric_limits<int64_t>::max() ||
                        (Typed && T.type().isUnsigned() && T.type().Bits >= 32);
  return toString(Value) + (Unsigned ? "U" : "") + (Typed && T.type().Bits == 64 ? "LL" : "");
}

std::string cxxLiteral(const Term &T, Role As, bool Typed) {
  switch (T.type().Kind) {
  case TypeKind::Bool:
    return T.isTrue() ? "true" : (As == Role::Goal ? "chr::fail" : "false");
  case TypeKind::Float:
    if (std::isnan(T.floatValue()))
      return "NAN";
    if (std::isinf(T.floatValue()))
      return T.floatValue() < 0 ? "-INFINITY" : "INFINITY";
    return floatText(T.floatValue(), T.type().Bits == 32) + (T.type().Bits == 32 ? "F" : "");
  case TypeKind::String:
    return quote(T.name().str(), '"', Syntax::Cxx);
  case TypeKind::Opaque:
    return T.name().str();
  default:
    return integerText(T, Typed);
  }
}

Term withoutCasts(const Term &T) { return T.is(Op::Cast) ? withoutCasts(T.arg(0)) : T; }

class CxxWriter final : public Writer {
public:
  using Writer::Writer;

  void item(const Term &T, Role As) override {
    if (As == Role::Goal && T.is(Op::And) && T.arity() != 0)
      nested([&] { items(T.args(), As); });
    else
      write(T, Level::Conditional, As);
  }

  void guard(const Term &Condition, Terms /*Locals*/) override { item(Condition, Role::Guard); }

  void rule(const Rule &R) override {
    put("chr::rule(" + quote(R.Label, '"', Syntax::Cxx) + ")");
    part(".keep", R.Kept, Role::Value);
    part(".remove", R.Removed, Role::Value);
    when(R.Guard);
    part(".then", R.Body, Role::Goal);
    if (R.Hint != Part::Unspecified)
      put(R.Hint == Part::Inductive ? ".inductive()" : ".coinductive()");
  }

  void invariant(const Invariant &I) override {
    part("chr::never", I.Atoms, Role::Value);
    when(I.Guard);
  }

private:
  void call(std::string_view Callee, const Terms &Args, Role As = Role::Value) {
    put(Callee);
    put("(");
    items(Args, As);
    put(")");
  }

  void part(std::string_view Callee, const Terms &Args, Role As) {
    if (!Args.empty())
      call(Callee, Args, As);
  }

  void when(const Term &Guard) {
    if (!Guard.isTrue())
      call(".when", {Guard}, Role::Guard);
  }

  /// Puts \p T in parentheses if it binds less tightly than \p Least.
  void write(const Term &Whole, Level Least, Role As = Role::Value, bool Typed = false) {
    nested([&] {
      const Term T = withoutCasts(Whole);
      const bool Named = !T.isOperation() || T.is(Op::Call) || T.is(Op::Effect);
      if (!Named)
        return operation(T, Least, As);
      std::string Text = spelling(T);
      if (T.isCompound() || T.isOperation())
        return call(Text.empty() ? T.name().str() : Text, T.args());
      if (Text.empty())
        Text = T.isLiteral() ? cxxLiteral(T, As, Typed) : cxxVariable(T);
      put(Least > Level::Prefix && Text.starts_with('-') ? "(" + Text + ")" : Text);
    });
  }

  static std::string cxxVariable(const Term &T) {
    if (T.name().empty())
      return "V" + std::to_string(T.id());
    return T.name().str() == "_" ? "chr::_" : T.name().str();
  }

  void operation(const Term &T, Level Least, Role As) {
    const OpInfo &Form = infoOf(T.op());
    if (Form.Binds == Level::Call)
      return call(Form.Cxx, T.args());
    if (T.arity() == 0)
      return write(Term::boolean(T.is(Op::And)), Least, As);
    if (T.arity() == 1 && Form.Binds != Level::Prefix)
      return write(T.arg(0), Least, As);

    put(Form.Binds < Least ? "(" : "");
    if (Form.Binds == Level::Prefix) {
      put(Form.Cxx);
      write(T.arg(0), Level::Call);
    } else if (Form.Binds == Level::Conditional) {
      write(T.arg(0), Level::LogicalOr);
      put(" ? ");
      write(T.arg(1), Level::LogicalOr, As);
      put(" : ");
      write(T.arg(2), Level::Conditional, As);
    } else {
      infix(T, Form);
    }
    put(Form.Binds < Least ? ")" : "");
  }

  /// Adds the parentheses that -Wall asks for too: around `&&` in `||`, around a comparison in a
  /// comparison, and around any infix operand of a bitwise operator or a shift.
  void infix(const Term &T, const OpInfo &Form) {
    const bool Typed = std::any_of(T.args().begin(), T.args().end(),
                                   [](const Term &Arg) { return Arg.is(Op::Cast); });
    for (size_t I = 0; I < T.arity(); ++I) {
      if (I != 0)
        put(" " + std::string(Form.Cxx) + " ");
      Level Least = Level::Prefix;
      if (Form.Binds <= Level::LogicalAnd)
        Least = T.arg(I).is(T.op()) ? Form.Binds : Level::Equality;
      else if (Form.Binds == Level::Equality || Form.Binds == Level::Relation)
        Least = Level::Sum;
      else if (Form.Binds >= Level::Sum)
        Least = I == 0 ? Form.Binds : tighter(Form.Binds);
      write(T.arg(I), Least, Role::Value, Typed);
    }
  }
};

} // namespace

std::unique_ptr<Writer> cxxWriter(const Printer &Style) {
  return std::make_unique<CxxWriter>(Style);
}

} // namespace chrconf::print
