#include "analysis/determinism/Outline.h"

#include "analysis/determinism/Groundness.h"
#include "theory/Conditions.h"

namespace chrconf::determinism {

namespace {

const GoalTraits &traitsOf(const Term &Goal, const Specialization &Special) {
  static const GoalTraits Plain;
  const auto Found = Special.Goals.find(Goal);
  return Found == Special.Goals.end() ? Plain : Found->second;
}

void noteOnce(Term &Slot, const Term &Goal) {
  if (!Slot)
    Slot = Goal;
}

class BodyReader {
public:
  BodyReader(const Outline &Plan, RuleId Id, RuleOutline &Out) : Plan(Plan), Id(Id), Out(Out) {}

  void read(const Term &Goal, Groundness &Known, std::vector<Action> &Actions) {
    if (Goal.is(Op::And)) {
      for (const Term &Part : Goal.args())
        read(Part, Known, Actions);
    } else if (Goal.is(Op::If)) {
      Action Branch{Action::Kind::Branch};
      Groundness Other = Known;
      read(Goal.arg(1), Known, Branch.Then);
      read(Goal.arg(2), Other, Branch.Else);
      Known.merge(Other);
      Actions.push_back(std::move(Branch));
    } else if (!Goal.isTrue()) {
      Actions.push_back(Goal.isCompound() ? call(Goal, Known) : builtin(Goal, Known));
      Out.Adds.merge(Actions.back().Symbols);
      Out.Binds |= Actions.back().Binds;
    }
  }

private:
  Action call(const Term &Atom, Groundness &Known) const {
    Action Call{Action::Kind::Call};
    const SymbolId Callee = Plan.idOf(Atom);
    Call.Symbols.insert(Callee);
    // Narrowing the type of a variable wakes its atoms, as binding it does.
    for (size_t I = 0; Plan.Source.dialect().VariablesAreTyped && I < Atom.arity(); ++I)
      Call.Binds |=
          Known.isOpen(Atom.arg(I)) && !Plan.parameters(Callee)[I].Ty.includes(Atom.arg(I).type());
    Known.pass(Atom);
    return Call;
  }

  Action builtin(const Term &Goal, Groundness &Known) {
    if (Goal.isFalse()) {
      Out.MayFail = true;
      return {Action::Kind::Fail};
    }
    const GoalTraits &Traits = traitsOf(Goal, Plan.Special);
    const bool IsData = Goal.is(Op::Test) || Goal.is(Op::Foreign);
    const bool IsGround = Known.isGround(Goal);
    const bool IsOpen = Known.isOpen(Goal);
    if (Traits.IsUnknown && !Out.Unusable)
      Out.Unusable = Stop{Stop::Kind::UnknownGoal, {Id}, Goal};
    if (Goal.is(Op::Foreign) || (Goal.is(Op::Effect) && !IsGround))
      noteOnce(Out.TimedGoal, Goal);
    if (Traits.OrdersTerms && Goal.is(Op::Foreign) && IsOpen)
      noteOnce(Out.OrderingGoal, Goal);
    Out.Prints |= Traits.Prints || Goal.is(Op::Effect);
    Out.Backtracks |= Traits.Backtracks;
    Out.Enumerates |= Traits.Backtracks && IsOpen;
    Out.ReadsStore |= Traits.ReadsStore;
    Out.Observes |= Traits.ReadsStore || (IsOpen && (IsData || Goal.is(Op::Effect)));

    Action Next{IsData ? Action::Kind::Hidden : Action::Kind::Builtin};
    for (const Symbol &Added : Traits.Adds)
      Next.Symbols.insert(Plan.idOf(Added));
    if (Goal.is(Op::Effect))
      return Next;
    Out.MayFail = true;
    // Between two of its calls, a goal may bind a variable of its own that the first call holds.
    Next.Binds = Known.pass(Goal) || (!Traits.Adds.empty() && !IsGround);
    return Next;
  }

  const Outline &Plan;
  RuleId Id;
  RuleOutline &Out;
};

/// Fills in what follows each of \p Actions, given what follows them all. On return, the two
/// arguments say what follows their start.
void lookAhead(std::vector<Action> &Actions, IndexSet &Later, Action::Sequel &Rest) {
  for (size_t I = Actions.size(); I-- > 0;) {
    Action &Next = Actions[I];
    Next.Later = Later;
    Next.Rest = Rest;
    for (std::vector<Action> *Side : {&Next.Then, &Next.Else}) {
      IndexSet InSide = Next.Later;
      Action::Sequel AfterSide = Next.Rest;
      lookAhead(*Side, InSide, AfterSide);
      Later.merge(InSide);
    }
    Later.merge(Next.Symbols);
    Rest = std::max(Rest, Next.Form == Action::Kind::Builtin ? Action::Sequel::Builtins
                                                             : Action::Sequel::Anything);
  }
}

} // namespace

Outline::Outline(const Specialization &Special, const InputSet &Inputs, Context &Ctx)
    : Special(Special), Source(Special.Narrowed), Original(Ctx),
      Logic(Source, Ctx.Logic.solver(), Ctx.Work), OccurrencesOf(Source.Constraints.size()),
      Rules(Source.Rules.size()), Patterns(Source.Rules.size()) {
  for (SymbolId Id = 0; Id < Source.Constraints.size(); ++Id)
    Ids.emplace(symbol(Id), Id);
  for (const Symbol &Fact : Inputs.Facts)
    Facts.insert(idOf(Fact));
  for (const Symbol &Command : Inputs.Commands)
    Commands.insert(idOf(Command));

  for (RuleId Id = 0; Id < Rules.size(); ++Id) {
    const Rule &Written = Source.Rules[Id];
    Ctx.Work.spend(20 + 4 * sizeOf(Written));
    RuleOutline &Out = Rules[Id];
    addOccurrences(Id);
    checkGuard(Id);
    Groundness Known(Written, Special.ArithmeticMayWait);
    BodyReader(*this, Id, Out).read(Term::operation(Op::And, Written.Body), Known, Out.Body);
    IndexSet Later;
    Action::Sequel Rest = Action::Sequel::Nothing;
    lookAhead(Out.Body, Later, Rest);
  }
}

/// An active atom tries the removed heads of a rule before the kept ones.
void Outline::addOccurrences(RuleId Id) {
  const Rule &Written = Source.Rules[Id];
  const Terms Heads = Written.heads();
  RuleOutline &Out = Rules[Id];
  Out.Occurrences.resize(Heads.size());
  for (size_t Turn = 0; Turn < Heads.size(); ++Turn) {
    const auto Head = static_cast<uint32_t>((Turn + Written.Kept.size()) % Heads.size());
    const SymbolId Of = idOf(Heads[Head]);
    const bool Removes = Head >= Written.Kept.size();
    Out.Occurrences[Head] = static_cast<OccurrenceId>(Occurrences.size());
    OccurrencesOf[Of].push_back(Out.Occurrences[Head]);
    Occurrences.push_back({Id, Head, Of, Removes, ((Written.PassiveHeads >> Head) & 1U) != 0});
    if (Out.Heads.insert(Of))
      Out.Needs.emplace_back(Of, countOf(Heads[Head], Heads));
    if (Removes)
      Out.Removes.insert(Of);
  }
}

void Outline::checkGuard(RuleId Id) {
  const Rule &Written = Source.Rules[Id];
  const Terms Heads = Written.heads();
  RuleOutline &Out = Rules[Id];
  Out.IsSensitive = isSensitive(Heads, Written.Guard);

  Terms Arguments;
  Out.IsTotal = Written.Guard.isTrue();
  for (const Term &Head : Heads) {
    for (size_t I = 0; I < Head.arity(); ++I) {
      Arguments.push_back(Head.arg(I));
      Out.IsTotal &= Head.arg(I).type().includes(parameters(idOf(Head))[I].Ty);
    }
  }
  Out.IsTotal &= variablesOf(Arguments) == Arguments;

  if (const auto Acting = Special.ActingGuards.find(Id); Acting != Special.ActingGuards.end())
    Out.Unusable = Stop{Stop::Kind::ActingGuard, {Id}, Acting->second};
  const Terms InHeads = variablesOf(Heads);
  const auto IsLocal = [&InHeads](const Term &T) {
    return T.isVariable() && !contains(InHeads, T);
  };
  forEachSubterm(Written.Guard, [&](const Term &Goal) {
    Out.ChoosesLocal |= Written.isPropagation() && Goal.is(Op::Or) && anySubterm(Goal, IsLocal);
    if (!Goal.is(Op::Foreign))
      return;
    const GoalTraits &Traits = traitsOf(Goal, Special);
    noteOnce(Out.TimedGoal, Goal);
    Out.ReadsStore |= Traits.ReadsStore;
    Out.IsSensitive |= Traits.ReadsStore;
    if (Traits.OrdersTerms)
      noteOnce(Out.OrderingGoal, Goal);
    if (Traits.IsUnknown)
      Out.Unusable = Stop{Stop::Kind::UnknownGoal, {Id}, Goal};
  });
}

bool Outline::isGround(SymbolId Id) const {
  return std::all_of(parameters(Id).begin(), parameters(Id).end(),
                     [](const Parameter &P) { return P.Ground; });
}

Term Outline::generalAtom(SymbolId Id, VarId First) const {
  Terms Args;
  for (const Parameter &P : parameters(Id))
    Args.push_back(Term::variable(First++, {}, P.Ty, P.Ground));
  return Term::compound(Source.Constraints[Id].Symbol, std::move(Args));
}

bool Outline::isSensitive(const Terms &Heads, const Term &Guard) const {
  std::unordered_map<VarId, size_t> Uses;
  forEachSubterm(Term::compound({}, {Term::compound({}, Heads), Guard}), [&Uses](const Term &T) {
    if (T.isVariable())
      ++Uses[T.id()];
  });
  for (const Term &Head : Heads) {
    for (size_t I = 0; I < Head.arity(); ++I) {
      const Term &Arg = Head.arg(I);
      const Parameter &Place = parameters(idOf(Head))[I];
      if (!Place.Ground &&
          (!Arg.isVariable() || Uses[Arg.id()] > 1 || !Arg.type().includes(Place.Ty)))
        return true;
    }
  }
  return false;
}

const PreparedClauses &Outline::patterns(RuleId Id) {
  if (Patterns[Id])
    return *Patterns[Id];
  const Rule &Written = Source.Rules[Id];
  Rule Bare{.Kept = Written.Kept, .Removed = Written.Removed, .Guard = Written.Guard};
  std::vector<Clause> Clauses;
  if (!Budget::withinSize([&] { Clauses = clausesOf(Bare, Id, Logic); })) {
    Bare.Guard = Term::operation(Op::Foreign, {Term::compound("guard")});
    Clauses = clausesOf(Bare, Id, Logic);
  }
  PreparedClauses Prepared;
  for (Clause &C : Clauses)
    Prepared.emplace_back(std::move(C), Logic);
  return Patterns[Id].emplace(std::move(Prepared));
}

bool Outline::isMonotonic(RuleId Id) {
  const PreparedClauses &Clauses = patterns(Id);
  return std::none_of(Clauses.begin(), Clauses.end(),
                      [](const PreparedClause &C) { return static_cast<bool>(C.Unmodelled); });
}

} // namespace chrconf::determinism
