// The syntax of Prolog. Operations are first turned into the terms that Prolog writes for them.

#include "ir/print/Writer.h"
#include "ir/prolog/Functors.h"
#include "ir/prolog/GuardCall.h"
#include "ir/prolog/Operators.h"

#include <algorithm>
#include <cmath>
#include <set>

namespace chrconf {

static bool isWordCharacter(char C) {
  return (C >= 'a' && C <= 'z') || (C >= 'A' && C <= 'Z') || (C >= '0' && C <= '9') || C == '_';
}

static bool isSymbolic(std::string_view Text) {
  return !Text.empty() && Text.find_first_not_of("+-*/\\^<>=~:?@#&$") == std::string_view::npos &&
         !Text.starts_with("/*");
}

std::string prologAtom(std::string_view Text) {
  const bool IsWord = !Text.empty() && Text.front() >= 'a' && Text.front() <= 'z' &&
                      std::all_of(Text.begin(), Text.end(), isWordCharacter);
  if (IsWord || isSymbolic(Text) || Text == "[]" || Text == "{}" || Text == "!" || Text == ";")
    return std::string(Text);
  return quote(Text, '\'', Syntax::Prolog);
}

namespace print {

namespace {

constexpr int Argument = 999;

using prolog::Fixity;

prolog::Operator standardOperator(std::string_view Symbol, Fixity Where) {
  static const prolog::Operators Standard;
  return Standard.find(std::string(Symbol), Where);
}

/// The operators that are written between their operands. Every Prolog has them.
bool isWrittenInfix(std::string_view Symbol) {
  constexpr std::string_view Others[] = {"->",  "*->", "=",   "\\==", "is", "@<",
                                         "@=<", "@>",  "@>=", "=..",  "**", "^"};
  return std::find(std::begin(Others), std::end(Others), Symbol) != std::end(Others) ||
         (prolog::operationOf(Symbol, 2) && standardOperator(Symbol, Fixity::Infix));
}

/// Whether an atom must be put in parentheses to be an operand.
bool isOperator(std::string_view Atom) {
  return isSymbolic(Atom) || isWrittenInfix(Atom) ||
         (std::all_of(Atom.begin(), Atom.end(), isWordCharacter) &&
          (standardOperator(Atom, Fixity::Prefix) || standardOperator(Atom, Fixity::Infix)));
}

std::string_view functorOf(const Term &T) {
  if (T.is(Op::Ite))
    return "if";
  const Type &Domain = T.domain();
  if (isEquality(T.op()) && Domain.Kind != TypeKind::Number && Domain.Kind != TypeKind::Integer &&
      Domain.Kind != TypeKind::Float)
    return infoOf(T.op()).PrologOnTerms;
  return prolog::spellingOf(T.op(), Domain);
}

std::string literalText(const Term &T, Role As) {
  switch (T.type().Kind) {
  case TypeKind::Bool:
    return T.isTrue() ? "true" : (As == Role::Value ? "false" : "fail");
  case TypeKind::Float:
    if (std::isnan(T.floatValue()))
      return "1.5NaN";
    if (std::isinf(T.floatValue()))
      return T.floatValue() < 0 ? "-1.0Inf" : "1.0Inf";
    return floatText(T.floatValue(), false);
  case TypeKind::String:
    return quote(T.name().str(), '"', Syntax::Prolog);
  case TypeKind::Opaque:
    return prologAtom(T.name().str());
  default:
    return toString(T.intValue());
  }
}

/// A name that Prolog would take for an atom gets a prefix.
std::string variableText(const Term &T) {
  const std::string &Text = T.name().str();
  const bool IsWord = std::all_of(Text.begin(), Text.end(), [](char C) {
    return isWordCharacter(C) || static_cast<unsigned char>(C) >= 0x80;
  });
  if (Text.empty() || !IsWord)
    return "_G" + std::to_string(T.id());
  const char First = Text.front();
  return (First >= 'a' && First <= 'z') || (First >= '0' && First <= '9') ? "V_" + Text : Text;
}

bool isCons(const Term &T) { return T.isCompound() && T.arity() == 2 && T.name().str() == "[|]"; }

/// Whether both sides of an equation are known to be integers, or to be computed.
bool comparesNumbers(const Term &Equation) {
  return std::all_of(Equation.args().begin(), Equation.args().end(), [](const Term &Side) {
    return Side.type().is(TypeKind::Integer) ||
           (Side.isOperation() && Side.type().is(TypeKind::Number));
  });
}

/// Prolog evaluates nothing within an argument, so each such operation gets an `is` of its own.
class Hoister {
public:
  /// \p Roots hold all the variables that are in use.
  explicit Hoister(const Terms &Roots) {
    for (const Term &V : variablesOf(Roots)) {
      Next = std::max(Next, V.id() + 1);
      Taken.insert(V.name().str());
    }
  }

  Terms goals(const Terms &Goals) {
    Out.clear();
    for (const Term &Goal : Goals) {
      Term Plain = rewrite(Goal);
      Out.push_back(std::move(Plain));
    }
    return Out;
  }

  Term guard(const Term &Guard) {
    const Terms Parts = goals(Guard.is(Op::And) ? Guard.args() : Terms{Guard});
    return Parts.size() == 1 ? Parts[0] : Term::operation(Op::And, Parts);
  }

private:
  Term rewrite(const Term &T) {
    if (T.arity() == 0 || !T.hasOperations())
      return T;
    Terms Args;
    for (const Term &Arg : T.args())
      Args.push_back(T.isCompound() && Arg.isOperation() ? result(Arg) : rewrite(Arg));
    return T.withArgs(std::move(Args));
  }

  Term result(const Term &Operation) {
    Term &Result = Results[Operation];
    if (!Result) {
      std::string Text = "M";
      for (unsigned Number = 1; !Taken.insert(Text).second; ++Number)
        Text = "M" + std::to_string(Number);
      Result = Term::variable(Next++, Text);
      Out.push_back(Term::operation(Op::Same, {Result, Operation}));
    }
    return Result;
  }

  VarId Next = 0;
  std::set<std::string> Taken;
  std::map<Term, Term> Results;
  Terms Out;
};

class PrologWriter final : public Writer {
public:
  using Writer::Writer;

  void item(const Term &T, Role As) override {
    write(T, As != Role::Value && T.is(Op::And) ? Argument + 1 : Argument, As);
  }

  void guard(const Term &Condition, Terms Locals) override {
    Unbound = std::move(Locals);
    item(Condition, Role::Guard);
  }

  void rule(const Rule &Whole) override {
    Rule R = Whole;
    Hoister Hoist({Term::compound({}, R.heads()), R.Guard, Term::compound({}, R.Body)});
    R.Guard = Hoist.guard(R.Guard);
    R.Body = Hoist.goals(R.Body);
    if (R.Named && !R.Label.empty())
      put(bracketed(prologAtom(R.Label), isOperator(R.Label)) + " @ ");
    items(R.Kept, Role::Value);
    put(R.Kept.empty() || R.Removed.empty() ? "" : " \\ ");
    items(R.Removed, Role::Value);
    put(R.isPropagation() ? " ==> " : " <=> ");
    if (!R.Guard.isTrue()) {
      guard(R.Guard, localsOf(R.Guard, R.heads()));
      put(" | ");
    }
    items(R.Body, Role::Goal);
    put(R.Body.empty() ? "true." : ".");
  }

  void invariant(const Invariant &I) override {
    items(I.Atoms, Role::Value);
    if (!I.Guard.isTrue()) {
      put(" | ");
      const Term Guard = Hoister({Term::compound({}, I.Atoms), I.Guard}).guard(I.Guard);
      guard(Guard, localsOf(Guard, I.Atoms));
    }
  }

private:
  static std::string bracketed(const std::string &Text, bool Needed) {
    return Needed ? "(" + Text + ")" : Text;
  }

  /// Puts \p T in parentheses if its priority is above \p Most.
  void write(const Term &T, int Most, Role As = Role::Value) {
    nested([&] { T.isOperation() ? operation(T, Most, As) : named(T, Most, As); });
  }

  /// Writes a term that `Printer::Spell` may rename: data, a call or an effect.
  void named(const Term &T, int Most, Role As) {
    const std::string Chosen = spelling(T);
    if (T.isVariable() || T.isLiteral()) {
      const std::string Text =
          !Chosen.empty() ? Chosen : (T.isVariable() ? variableText(T) : literalText(T, As));
      return put(bracketed(Text, Most < 200 && Text.starts_with('-')));
    }
    if (!Chosen.empty())
      return canonical(Chosen, T.args());
    if (isCons(T))
      return list(T);
    if (const std::optional<GuardCall> Call = GuardCall::from(T))
      return write(Call->Goal, Most, As);
    // The variables that are local to a test are numbered, as by numbervars/3.
    if (InTest && T.arity() == 1 && T.name().str() == "$VAR" && T.arg(0).isLiteral())
      return put("_L" + toString(T.arg(0).intValue()));
    const bool InRule = As != Role::Value && T.arity() == 0;
    compound(T.name().str(), T.args(), InRule ? 0 : Most, Role::Value);
  }

  void operation(const Term &T, int Most, Role As) {
    switch (classOf(T.op())) {
    case OpClass::Test:
      InTest = true;
      write(T.arg(0), Most);
      InTest = false;
      return;
    case OpClass::Foreign:
      return write(T.arg(0), Most);
    case OpClass::If:
      return compound(";", {Term::compound("->", {T.arg(0), T.arg(1)}), T.arg(2)}, Most, As);
    case OpClass::And:
    case OpClass::Or:
      if (T.arity() <= 1)
        return write(T.arity() == 1 ? T.arg(0) : Term::boolean(T.is(Op::And)), Most, As);
      return infix(functorOf(T), T.args(), Most, As);
    case OpClass::Not:
      if (const Term &Test = T.arg(0);
          Test.is(Op::Same) && Unbound.empty() &&
          (comparesNumbers(Test) || (!Test.arg(0).hasOperations() && !Test.arg(1).hasOperations())))
        return compound(comparesNumbers(Test) ? "=\\=" : "\\==", Test.args(), Most, Role::Value);
      return compound("\\+", T.args(), Most, Role::Guard);
    case OpClass::Same:
      return equation(T, Most, As);
    case OpClass::Apart:
      // `\=` would not evaluate its operands.
      if (As == Role::Guard && (T.arg(0).isOperation() || T.arg(1).isOperation()))
        return operation(Term::operation(Op::Not, {Term::operation(Op::Same, T.args())}), Most, As);
      return compound(functorOf(T), T.args(), Most, Role::Value);
    case OpClass::Arithmetic:
      return T.is(Op::Cast) ? write(T.arg(0), Most)
                            : compound(functorOf(T), T.args(), Most, Role::Value);
    case OpClass::Call:
    case OpClass::Effect:
      return named(T, Most, As);
    case OpClass::Comparison:
    case OpClass::TypeTest:
    case OpClass::Ite:
      return compound(functorOf(T), T.args(), Most, Role::Value);
    }
  }

  void equation(const Term &T, int Most, Role As) {
    const bool Binds =
        std::erase_if(Unbound, [&](const Term &Local) { return occurs(Local.id(), T); }) != 0;
    const bool Computes[] = {T.arg(0).isOperation(), T.arg(1).isOperation()};
    if (As == Role::Goal && (Computes[0] || Computes[1]) &&
        (T.arg(0).isLiteral() || T.arg(1).isLiteral()) && comparesNumbers(T))
      return compound("=:=", T.args(), Most, Role::Value);
    if (Computes[0] && !Computes[1])
      return compound("is", {T.arg(1), T.arg(0)}, Most, Role::Value);
    const char *const Unifies = As == Role::Goal || Binds ? "=" : "==";
    compound(Computes[0] ? "=:=" : (Computes[1] ? "is" : Unifies), T.args(), Most, Role::Value);
  }

  void compound(std::string_view Functor, const Terms &Args, int Most, Role As) {
    if (Args.empty())
      return put(bracketed(prologAtom(Functor), Most < Argument && isOperator(Functor)));
    if (Args.size() == 2 && isWrittenInfix(Functor))
      return infix(Functor, Args, Most, As);
    if (Args.size() == 1 && Functor == "\\+" && Most >= 900) {
      put("\\+ ");
      return write(Args[0], 899, As);
    }
    if (Args.size() == 1 && Functor == "-" && Args[0].isVariable() && Most >= 200) {
      put("-");
      return write(Args[0], 0);
    }
    if (Args.size() == 1 && Functor == "{}") {
      put("{");
      write(Args[0], 1200);
      return put("}");
    }
    canonical(prologAtom(Functor), Args);
  }

  void infix(std::string_view Symbol, const Terms &Args, int Most, Role As) {
    const prolog::Operator Form = standardOperator(Symbol, Fixity::Infix);
    put(Form.Priority > Most ? "(" : "");
    for (size_t I = 0; I < Args.size(); ++I) {
      if (I != 0)
        put((Symbol == "," ? "" : " ") + std::string(Symbol) + " ");
      const bool Nests =
          (I == 0 ? Form.Left : Form.Right) == Form.Priority && (I == 0 || I + 1 == Args.size());
      const Term &Arg = Args[I];
      if (Arg.isCompound() && Arg.arity() == 2 && Arg.name().str() == "->" && Symbol == ";")
        nested([&] { infix("->", Arg.args(), Form.Priority, As); });
      else if (Arg.isLiteral() && I == 0 && Form.Priority <= 200)
        write(Arg, 0);
      else
        write(Arg, Arg.isCompound() && Arg.arity() == 0 ? 0 : Form.Priority - (Nests ? 0 : 1),
              Symbol == "->" && I == 0 ? Role::Guard : As);
    }
    put(Form.Priority > Most ? ")" : "");
  }

  void canonical(std::string_view Functor, const Terms &Args) {
    put(Functor);
    put(Args.empty() ? "" : "(");
    items(Args, Role::Value);
    put(Args.empty() ? "" : ")");
  }

  void list(const Term &Cells) {
    const Term *Rest = &Cells;
    for (; isCons(*Rest) && !isFull(); Rest = &Rest->arg(1)) {
      put(Rest == &Cells ? "[" : ", ");
      write(Rest->arg(0), Argument);
    }
    if (*Rest != Term::compound("[]")) {
      put("|");
      write(*Rest, Argument);
    }
    put("]");
  }

  bool InTest = false;
  Terms Unbound; ///< The guard's locals that no equation has held yet.
};

} // namespace

std::unique_ptr<Writer> prologWriter(const Printer &Style) {
  return std::make_unique<PrologWriter>(Style);
}

} // namespace print

} // namespace chrconf
