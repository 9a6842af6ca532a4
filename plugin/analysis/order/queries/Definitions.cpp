#include "analysis/order/queries/Definitions.h"

#include "ir/prolog/GuardCall.h"
#include "theory/Clause.h"

namespace chrconf {

namespace {

class GoalReader {
public:
  explicit GoalReader(std::vector<GoalUse> &Out) : Out(Out) {}

  void read(const Term &Goal, bool IsTest) {
    if (Goal.isCompound())
      return call(Goal);
    if (!Goal.isOperation())
      return;
    if (Goal.is(Op::Foreign) || Goal.is(Op::Test))
      return readProlog(Goal.arg(0), IsTest);
    if (Goal.is(Op::Same) || Goal.is(Op::Apart))
      return equation(Goal.arg(0), Goal.arg(1), IsTest || Goal.is(Op::Apart));
    if (isComparison(Goal.op())) {
      const bool OnNumbers = Goal.domain().isScalar() && Type::number().overlaps(Goal.domain());
      const Kind Other = isEquality(Goal.op()) ? Kind::TestEqual : Kind::Order;
      return add({OnNumbers || Goal.domain().is(TypeKind::Float) ? Kind::Compare : Other,
                  withoutCasts(Goal.arg(0)), withoutCasts(Goal.arg(1)), Goal.op()});
    }
    if (Goal.is(Op::IsInteger) || Goal.is(Op::IsNumber))
      return add({Kind::TestNumber, Goal.arg(0)});
    if (Goal.is(Op::IsNonvar) || Goal.is(Op::IsGround))
      return add({Kind::TestUnbound, Goal.arg(0)});
    if (evaluatesOperands(Goal.op()))
      return add({Kind::Evaluate, Goal});
    for (size_t I = 0; I < Goal.arity() && !Goal.is(Op::Effect); ++I)
      read(Goal.arg(I), IsTest || Goal.is(Op::Not) || (Goal.is(Op::If) && I == 0));
  }

  void readProlog(const Term &Goal, bool IsTest) {
    const auto Is = [&Goal](size_t Arity, std::initializer_list<std::string_view> Functors) {
      return Goal.arity() == Arity &&
             std::find(Functors.begin(), Functors.end(), Goal.name().str()) != Functors.end();
    };
    if (!Goal.isCompound())
      return;
    if (const std::optional<GuardCall> Guard = GuardCall::from(Goal))
      return readProlog(Guard->Goal, true);
    if (Is(2, {",", ";", "|", "->", "*->", "forall"}) || Is(1, {"\\+", "not", "once", "ignore"})) {
      for (size_t I = 0; I < Goal.arity(); ++I)
        readProlog(Goal.arg(I), IsTest || Is(1, {"\\+", "not"}) || (I == 0 && Is(2, {"->"})));
    } else if (Is(3, {"findall", "bagof", "setof"})) {
      readProlog(Goal.arg(1), IsTest);
      add({Kind::Call, Term::compound("findall", {Goal.arg(0), Goal.arg(2)})});
    } else if (Is(2, {"when", "freeze"})) {
      readProlog(Goal.arg(1), IsTest);
    } else if (Is(1, {"find_chr_constraint", "current_chr_constraint"})) {
      readProlog(Goal.arg(0), true);
    } else if (Is(2, {"=", "\\=", "==", "\\==", "dif"})) {
      equation(Goal.arg(0), Goal.arg(1), IsTest || !Is(2, {"="}));
    } else if (Is(2, {"is"})) {
      add({Kind::Assign, Goal.arg(0), Goal.arg(1)});
    } else if (Is(1, {"number", "integer", "float"})) {
      add({Kind::TestNumber, Goal.arg(0)});
    } else if (Is(1, {"var", "nonvar", "ground"})) {
      add({Kind::TestUnbound, Goal.arg(0)});
    } else if (Goal.arity() != 2 || !comparison(Goal)) {
      add({Kind::Call, Goal});
    }
  }

private:
  using Kind = GoalUse::Kind;

  static Term withoutCasts(const Term &T) { return T.is(Op::Cast) ? withoutCasts(T.arg(0)) : T; }

  void add(GoalUse Use) { Out.push_back(std::move(Use)); }

  /// An operation among the arguments is an expression of its own.
  void call(const Term &Atom) {
    add({Kind::Call, Atom});
    expressionsIn(Atom);
  }

  void expressionsIn(const Term &T) {
    if (T.isOperation())
      read(T, true);
    else if (T.hasOperations())
      for (const Term &Arg : T.args())
        expressionsIn(Arg);
  }

  void equation(const Term &A, const Term &B, bool IsTest) {
    if (A.isOperation() != B.isOperation() && (A.isVariable() || B.isVariable()))
      return add({Kind::Assign, A.isVariable() ? A : B, A.isVariable() ? B : A});
    add({IsTest ? Kind::TestEqual : Kind::Unify, A, B});
    expressionsIn(A);
    expressionsIn(B);
  }

  bool comparison(const Term &Goal) {
    for (const OpInfo &Info : OpInfo::All) {
      const bool OnNumbers = Goal.name().str() == Info.Prolog;
      if (isComparison(Info.Code) && (OnNumbers || Goal.name().str() == Info.PrologOnTerms)) {
        add({OnNumbers ? Kind::Compare : Kind::Order, Goal.arg(0), Goal.arg(1), Info.Code});
        return true;
      }
    }
    return false;
  }

  std::vector<GoalUse> &Out;
};

} // namespace

std::vector<Definition> definitionsOf(const Program &Source) {
  std::vector<Definition> All;
  for (const Rule &R : Source.Rules) {
    Definition &Next = All.emplace_back(Definition{R.heads(), R.Kept.size(), variableCount(R)});
    Next.IsRule = true;
    GoalReader Reader(Next.Uses);
    Reader.read(R.Guard, true);
    for (const Term &Goal : R.Body)
      Reader.read(Goal, false);
  }
  for (const Term &Written : Source.FrontEnd.Used.Clauses) {
    Definition &Next =
        All.emplace_back(Definition{{Written.arg(0)}, 0, variableCount({.Body = {Written}})});
    GoalReader(Next.Uses).readProlog(Written.arg(1), false);
  }
  return All;
}

std::string_view librarySignature(const Symbol &Predicate) {
  // `findall` stands here without its goal.
  static constexpr std::pair<std::string_view, std::string_view> Known[] = {
      {"append", "LLl"},
      {"between", "NNn"},
      {"delete", "LEl"},
      {"findall", "El"},
      {"intersection", "LLl"},
      {"is_list", "L"},
      {"last", "Le"},
      {"length", "Ln"},
      {"list_to_ord_set", "Ll"},
      {"list_to_set", "Ll"},
      {"max_list", "Sn"},
      {"max_member", "eL"},
      {"member", "eL"},
      {"memberchk", "EL"},
      {"min_list", "Sn"},
      {"min_member", "eL"},
      {"msort", "Ll"},
      {"nth0", "NLe"},
      {"nth1", "NLe"},
      {"numlist", "NNs"},
      {"ord_add_element", "LEl"},
      {"ord_del_element", "LEl"},
      {"ord_intersection", "LLl"},
      {"ord_memberchk", "EL"},
      {"ord_subset", "LL"},
      {"ord_subtract", "LLl"},
      {"ord_union", "LLl"},
      {"permutation", "Ll"},
      {"plus", "NNn"},
      {"reverse", "Ll"},
      {"select", "eLl"},
      {"selectchk", "ELl"},
      {"sort", "Ll"},
      {"subset", "LL"},
      {"subtract", "LLl"},
      {"succ", "Nn"},
      {"sum_list", "Sn"},
      {"sumlist", "Sn"},
      {"union", "LLl"}};
  for (const auto &[Functor, Signature] : Known)
    if (Functor == Predicate.Functor.str() && Signature.size() == Predicate.Arity)
      return Signature;
  return {};
}

} // namespace chrconf
