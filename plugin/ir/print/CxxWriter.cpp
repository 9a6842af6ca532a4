// The syntax of the C++ DSL.

#include "ir/print/Writer.h"

#include <algorithm>
#include <cmath>

namespace chrconf::print {

namespace {

/// C++'s precedence, loosest first.
enum Level : uint8_t { Choice, Either, Both, Equality, Relation, Sum, Product, Unary };

struct CxxInfix {
  std::string_view Text;
  Level Binds = Choice;
};

CxxInfix infixOf(Op Code) {
  switch (Code) {
  case Op::Add:
    return {" + ", Sum};
  case Op::Sub:
    return {" - ", Sum};
  case Op::Mul:
    return {" * ", Product};
  case Op::Div:
    return {" / ", Product};
  case Op::Rem:
    return {" % ", Product};
  case Op::Eq:
  case Op::Same:
    return {" == ", Equality};
  case Op::Ne:
  case Op::Apart:
    return {" != ", Equality};
  case Op::Lt:
    return {" < ", Relation};
  case Op::Le:
    return {" <= ", Relation};
  case Op::Gt:
    return {" > ", Relation};
  case Op::Ge:
    return {" >= ", Relation};
  case Op::And:
    return {" && ", Both};
  case Op::Or:
    return {" || ", Either};
  default:
    return {};
  }
}

/// The DSL has only the first four. The others can be read, but not compiled.
std::string_view functionOf(Op Code) {
  switch (Code) {
  case Op::Min:
    return "chr::min";
  case Op::Max:
    return "chr::max";
  case Op::Abs:
    return "chr::abs";
  case Op::Mod:
    return "chr::mod";
  case Op::FloorDiv:
    return "floor_div";
  case Op::IsNonvar:
    return "nonvar";
  case Op::IsGround:
    return "ground";
  case Op::IsInteger:
    return "integer";
  case Op::IsNumber:
    return "number";
  case Op::IsAtom:
    return "atom";
  default:
    return "call";
  }
}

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
      write(T, Choice, As);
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
  void write(const Term &Whole, int Least, Role As = Role::Value, bool Typed = false) {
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
      put(Least > Unary && Text.starts_with('-') ? "(" + Text + ")" : Text);
    });
  }

  static std::string cxxVariable(const Term &T) {
    if (T.name().empty())
      return "V" + std::to_string(T.id());
    return T.name().str() == "_" ? "chr::_" : T.name().str();
  }

  void operation(const Term &T, int Least, Role As) {
    const bool Chooses = T.is(Op::Ite) || T.is(Op::If);
    const bool Negates = T.is(Op::Neg) || T.is(Op::Not);
    const CxxInfix Form = Negates ? CxxInfix{"", Unary} : infixOf(T.op());
    if (!Chooses && !Negates && Form.Text.empty())
      return call(functionOf(T.op()), T.args());
    if (T.arity() == 0)
      return write(Term::boolean(T.is(Op::And)), Least, As);
    if (T.arity() == 1 && !Negates)
      return write(T.arg(0), Least, As);

    put(Form.Binds < Least ? "(" : "");
    if (Negates) {
      put(T.is(Op::Neg) ? "-" : "!");
      write(T.arg(0), Unary + 1);
    } else if (Chooses) {
      write(T.arg(0), Either);
      put(" ? ");
      write(T.arg(1), Either, As);
      put(" : ");
      write(T.arg(2), Choice, As);
    } else {
      operands(T, Form);
    }
    put(Form.Binds < Least ? ")" : "");
  }

  /// It adds the parentheses that -Wall asks for: around `&&` in `||`, and nested comparisons.
  void operands(const Term &T, const CxxInfix &Form) {
    const bool Typed = std::any_of(T.args().begin(), T.args().end(),
                                   [](const Term &Arg) { return Arg.is(Op::Cast); });
    for (size_t I = 0; I < T.arity(); ++I) {
      put(I != 0 ? Form.Text : "");
      int Least = Form.Binds + (I != 0 ? 1 : 0);
      if (Form.Binds <= Both)
        Least = T.arg(I).is(T.op()) ? Form.Binds : Equality;
      else if (Form.Binds <= Relation)
        Least = Sum;
      write(T.arg(I), Least, Role::Value, Typed);
    }
  }
};

} // namespace

std::unique_ptr<Writer> cxxWriter(const Printer &Style) {
  return std::make_unique<CxxWriter>(Style);
}

} // namespace chrconf::print
