// An answer is `answer(Question, Reply)`, in one of these forms:
//
//   answer(call(Call), Value)
//   answer(admits(Atom), true)
//   answer(guard(Goal), Reply)     answer(body(Goal), Reply)
//
// A goal's variables are numbered from 0. Its reply is `false`, or `holds(Equations, Atoms)`, whose
// new variables are numbered on after those. The reply for a body may also be `several(...)`, with
// one `holds` for each of its solutions.
#include "verify/Answers.h"

#include "ir/Print.h"
#include "verify/Session.h"

#include <utility>

namespace chrconf::verify {

static bool is(const Term &T, Name Label, size_t Arity) {
  return T.isCompound() && functorOf(T) == Functor(Label, Arity);
}

static bool isValue(const Term &T) { return !T.hasVariables() && !T.hasOperations(); }

static bool isData(const Term &T) {
  return !T.hasOperations() && !anySubterm(T, [](const Term &V) {
    return V.isVariable() && (V.isGround() || V.id() >= limits::RuleNodes);
  });
}

static bool isSolution(const Term &Reply, VarId Variables) {
  const auto IsBinding = [Variables](const Term &T) {
    return T.is(Op::Same) && every(T.args(), isData) && T.arg(0).isVariable() &&
           T.arg(0).id() < Variables;
  };
  const auto IsAtom = [](const Term &T) { return T.isCompound() && isData(T); };
  return Reply.isFalse() || (is(Reply, "holds", 2) && every(Reply.arg(0).args(), IsBinding) &&
                             every(Reply.arg(1).args(), IsAtom));
}

static bool isSeveral(const Term &Reply) {
  return Reply.arity() > 1 && is(Reply, "several", Reply.arity());
}

static bool isAnswer(const Term &Entry) {
  if (!is(Entry, "answer", 2) || Entry.arg(0).arity() != 1)
    return false;
  const Term &Question = Entry.arg(0);
  const Term &Subject = Question.arg(0);
  const Term &Reply = Entry.arg(1);
  if (is(Question, "call", 1))
    return Subject.is(Op::Call) && every(Subject.args(), isValue) && isValue(Reply);
  if (is(Question, "admits", 1))
    return isData(Subject) && Reply.isTrue();
  const size_t Variables = variablesOf({Subject}).size();
  if (is(Question, "body", 1) && isSeveral(Reply))
    return isData(Subject) && every(Reply.args(), [Variables](const Term &One) {
             return !One.isFalse() && isSolution(One, Variables);
           });
  return (is(Question, "guard", 1) || is(Question, "body", 1)) && isData(Subject) &&
         isSolution(Reply, Variables);
}

static Term replyFor(const SourceEvaluator::Solution &Found) {
  if (!Found.Several.empty()) {
    Terms Each;
    std::transform(Found.Several.begin(), Found.Several.end(), std::back_inserter(Each), replyFor);
    return Term::compound("several", std::move(Each));
  }
  if (Found.Result != SourceEvaluator::Outcome::Holds)
    return Found.Result == SourceEvaluator::Outcome::Fails ? Term::boolean(false) : Term();
  return Term::compound("holds", {Term::compound("equations", Found.Equations),
                                  Term::compound("atoms", Found.Atoms)});
}

static SourceEvaluator::Solution solutionIn(const Term &Reply) {
  if (!isSeveral(Reply))
    return {SourceEvaluator::Outcome::Holds, Reply.arg(0).args(), Reply.arg(1).args()};
  SourceEvaluator::Solution All;
  std::transform(Reply.args().begin(), Reply.args().end(), std::back_inserter(All.Several),
                 solutionIn);
  return All;
}

std::shared_ptr<Answers> Answers::recording(const Program &Source) {
  auto Out = std::make_shared<Answers>();
  Out->Language = Source.Language;
  Out->Real =
      Source.FrontEnd.Evaluator ? Source.FrontEnd.Evaluator : std::make_shared<SourceEvaluator>();
  return Out;
}

std::shared_ptr<Answers> Answers::replaying(const Terms &Stored, Syntax Language) {
  auto Out = std::make_shared<Answers>();
  Out->Language = Language;
  for (const Term &Entry : Stored)
    if (!isAnswer(Entry) || !Out->Known.emplace(Entry.arg(0), Entry.arg(1)).second)
      return nullptr;
  return Out;
}

template <typename Fn>
Term Answers::answer(const Term &Question, Fn Ask) const {
  if (const auto Old = Known.find(Question); Old != Known.end())
    return Old->second;
  Term Reply = Real ? Ask() : Term();
  if (!Reply || !isAnswer(Term::compound("answer", {Question, Reply})))
    return {};
  return Known[Question] = Reply;
}

Term Answers::call(const Term &Call) const {
  const Term Value = answer(Term::compound("call", {Call}), [&] { return Real->call(Call); });
  return Value && chrconf::admits(Call.type(), Value) ? Value : Term();
}

SourceEvaluator::Solution Answers::solve(const Term &Goal, bool InGuard, VarId FirstFree) const {
  Terms Variables = variablesOf({Goal});
  std::sort(Variables.begin(), Variables.end()); // Prolog can see which of two is the older.
  const auto Count = static_cast<VarId>(Variables.size());
  const Term Asked = mapVariables(Goal, [&Variables](const Term &V) {
    const auto Id = std::lower_bound(Variables.begin(), Variables.end(), V) - Variables.begin();
    return Term::variable(static_cast<VarId>(Id), {}, V.type());
  });
  const Term Reply = answer(Term::compound(InGuard ? "guard" : "body", {Asked}),
                            [&] { return replyFor(Real->solve(Asked, InGuard, Count)); });
  if (!Reply || Reply.isFalse())
    return {Reply ? Outcome::Fails : Outcome::Unknown};
  const Term Local = mapVariables(Reply, [&](const Term &V) {
    return V.id() < Count ? Variables[V.id()] : Term::variable(FirstFree + V.id() - Count, {});
  });
  return solutionIn(Local);
}

/// Only Prolog has declarations that the program in the file does not hold.
bool Answers::admits(const Term &Atom) const {
  return !dialectOf(Language).HasFurtherDeclarations ||
         answer(Term::compound("admits", {Atom}),
                [&] { return Real->admits(Atom) ? Term::boolean(true) : Term(); });
}

Terms Answers::stored() const {
  Terms All;
  for (const auto &[Question, Reply] : Known)
    All.push_back(Term::compound("answer", {Question, Reply}));
  return All;
}

std::vector<std::string> Answers::describe() const {
  constexpr size_t MaxLength = 200;
  const Printer Print{Language, MaxLength, [](const Term &T) {
                        return T.isVariable() ? "_" + std::to_string(T.id()) : std::string();
                      }};
  std::vector<std::string> Lines;
  bool Admits = false;
  for (const auto &[Question, Reply] : Known) {
    const std::string Subject = Print.term(Question.arg(0));
    if (is(Question, "admits", 1)) {
      Admits = true;
    } else if (is(Question, "call", 1)) {
      Lines.push_back(Subject + " is " + Print.term(Reply));
    } else if (Reply.isFalse()) {
      Lines.push_back(Subject + " fails");
    } else if (isSeveral(Reply)) {
      std::string Line = Subject;
      const char *Lead = " gives ";
      for (const Term &One : Reply.args()) {
        const Terms Outcome = joined(One.arg(0).args(), One.arg(1).args());
        Line += std::exchange(Lead, "; or ") + (Outcome.empty() ? "true" : Print.goals(Outcome));
      }
      Lines.push_back(Line);
    } else {
      const Terms Outcome = joined(Reply.arg(0).args(), Reply.arg(1).args());
      Lines.push_back(Subject + (Outcome.empty() ? " holds" : " gives " + Print.goals(Outcome)));
    }
  }
  if (Admits)
    Lines.emplace_back("each query fits the type declarations of the source file");
  return Lines;
}

} // namespace chrconf::verify
