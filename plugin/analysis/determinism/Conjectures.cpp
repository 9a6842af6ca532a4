#include "analysis/determinism/Conjectures.h"

#include "analysis/Invariants.h"
#include "theory/Conditions.h"

#include <set>

namespace chrconf::determinism {

static Conjecture conjectureOf(Invariant Never, Outline &Plan) {
  Conjecture Guess{std::move(Never)};
  for (Clause &C : clausesOf(Guess.Never, Plan.Logic))
    Guess.Clauses.emplace_back(std::move(C), Plan.Logic);
  for (const Term &Atom : Guess.Never.Atoms)
    Guess.Symbols.insert(Plan.idOf(Atom));
  return Guess;
}

/// The most general atom of \p Id as a user would write it: only \p Named have names.
static Term namedAtom(SymbolId Id, const std::vector<size_t> &Named, const Outline &Plan) {
  return mapVariables(Plan.generalAtom(Id, 0), [&Named](const Term &V) {
    const bool IsNamed = std::count(Named.begin(), Named.end(), V.id()) != 0;
    return Term::variable(V.id(), IsNamed ? "A" + std::to_string(V.id() + 1) : "_", V.type(),
                          V.isGround());
  });
}

Conjecture keyOf(SymbolId Id, std::vector<size_t> Key, Outline &Plan) {
  const Term First = namedAtom(Id, Key, Plan);
  auto Next = static_cast<VarId>(First.arity());
  const Term Second = mapVariables(First, [&Next](const Term &V) {
    return V.name() == "_" ? Term::variable(Next++, "_", V.type(), V.isGround()) : V;
  });
  Conjecture Guess = conjectureOf({{}, {First, Second}}, Plan);
  Guess.Key = std::move(Key);
  return Guess;
}

namespace {

/// \p Goal with only its atoms, branches and definitions. Of any other goal it is only known that
/// it may bind its variables.
Term skeletonOf(const Term &Goal, const Terms &HeadVariables) {
  if (Goal.is(Op::And) || Goal.is(Op::If)) {
    Terms Parts = Goal.args();
    for (size_t I = Goal.is(Op::If) ? 1 : 0; I < Parts.size(); ++I)
      Parts[I] = skeletonOf(Parts[I], HeadVariables);
    return Goal.withArgs(std::move(Parts));
  }
  const auto IsLocal = [&](const Term &T) { return T.isVariable() && !contains(HeadVariables, T); };
  if (Goal.isCompound() || (Goal.is(Op::Same) && (IsLocal(Goal.arg(0)) || IsLocal(Goal.arg(1)))))
    return Goal;
  return Goal.isGround() || Goal.is(Op::Effect)
             ? Term::boolean(true)
             : Term::operation(Op::Test, {Term::compound("binds", variablesOf({Goal}))});
}

bool addsUnseen(const std::vector<Action> &Body, const IndexSet &Symbols) {
  return std::any_of(Body.begin(), Body.end(), [&Symbols](const Action &Goal) {
    return (Goal.Form == Action::Kind::Hidden && Goal.Symbols.intersects(Symbols)) ||
           addsUnseen(Goal.Then, Symbols) || addsUnseen(Goal.Else, Symbols);
  });
}

bool isProperPart(const Term &Part, const Term &Whole) {
  return Whole.isCompound() &&
         std::any_of(Whole.args().begin(), Whole.args().end(),
                     [&](const Term &Arg) { return Arg == Part || isProperPart(Part, Arg); });
}

class Inference {
public:
  explicit Inference(Knowledge &Known)
      : Known(Known), Plan(Known.Plan), Runs(Known.flow()), Live(Runs.Fired.members()) {}

  void run() {
    const std::vector<Invariant> &Declared = Plan.Source.Declared.Invariants;
    for (uint32_t Index = 0; Index < Declared.size(); ++Index)
      Budget::withinSize([&] {
        Conjecture Next = conjectureOf(Declared[Index], Plan);
        Next.Declared = Index;
        add(std::move(Next));
      });
    guess();

    const IndexSet ReliedBefore = Known.Relied;
    for (bool Changed = true; Changed;) {
      Changed = false;
      Known.Relied = ReliedBefore;
      for (Conjecture &Next : Known.Conjectures) {
        if (!Next.Holds)
          continue;
        bool IsKept = false;
        Plan.Original.attempt(Plan.Original.WorkShares.conjecture(),
                              [&] { IsKept = isKept(Next); });
        Next.Holds = IsKept;
        Changed |= !IsKept;
      }
    }
    for (Conjecture &Next : Known.Conjectures)
      Next.IsUsed = false;
  }

private:
  /// A query keeps the declared invariants, and any that are about internal constraints.
  void add(Conjecture Next) {
    const bool MayBind =
        std::any_of(Live.begin(), Live.end(), [this](RuleId Id) { return Plan.Rules[Id].Binds; });
    if (std::any_of(Next.Clauses.begin(), Next.Clauses.end(),
                    [](const PreparedClause &C) { return static_cast<bool>(C.Unmodelled); }))
      return;
    Next.Holds = (Next.Declared || !Plan.isInput(Next.Symbols.members().front())) &&
                 (!MayBind || !Plan.isSensitive(Next.Never.Atoms, Next.Never.Guard));
    Known.Conjectures.push_back(std::move(Next));
  }

  /// Guesses the keys by which rules find partners, and lower bounds on what their guards compare.
  void guess() {
    std::set<std::pair<SymbolId, std::vector<size_t>>> Keys;
    std::set<std::pair<SymbolId, size_t>> Compared;
    for (const RuleId Id : Live) {
      const Rule &Written = Plan.Source.Rules[Id];
      const Terms Heads = Written.heads();
      Plan.Original.Work.spend(4 * Heads.size() * Heads.size());
      for (size_t Head = 0; Heads.size() > 1 && Head < Heads.size(); ++Head) {
        const SymbolId Of = Plan.idOf(Heads[Head]);
        Terms Others = Heads;
        Others.erase(Others.begin() + static_cast<ptrdiff_t>(Head));
        const Terms Given = variablesOf(Others);
        std::vector<size_t> Key;
        for (size_t I = 0; I < Heads[Head].arity(); ++I) {
          const Term &Arg = Heads[Head].arg(I);
          const Terms Own = variablesOf({Arg});
          if (std::all_of(Own.begin(), Own.end(),
                          [&](const Term &V) { return contains(Given, V); }))
            Key.push_back(I);
          if (Arg.isVariable() && isBoundInteger(Arg) && occurs(Arg.id(), Written.Guard) &&
              Plan.parameters(Of)[I].Ty == Arg.type() && !Plan.isInput(Of))
            Compared.emplace(Of, I);
        }
        Keys.emplace(Of, std::vector<size_t>());
        Keys.emplace(Of, std::move(Key));
      }
    }
    for (const auto &[Of, Key] : Keys)
      add(keyOf(Of, Key, Plan));
    for (const auto &[Of, Index] : Compared) {
      const Term Atom = namedAtom(Of, {Index}, Plan);
      const Type Ty = Atom.arg(Index).type();
      for (const Int Least : {0, 1})
        add(conjectureOf(
            {{}, {Atom}, Term::operation(Op::Lt, Ty, {Atom.arg(Index), Term::integer(Least, Ty)})},
            Plan));
    }
  }

  const PreparedClauses &skeleton(RuleId Id) {
    if (const auto Found = Skeletons.find(Id); Found != Skeletons.end())
      return Found->second;
    Rule Bare = Plan.Source.Rules[Id];
    const Terms HeadVariables = variablesOf(Bare.heads());
    Terms Tests;
    Terms Goals;
    for (const Term &Test : conjuncts(Bare.Guard))
      (Test.is(Op::Foreign) ? Goals : Tests).push_back(Test);
    Goals.insert(Goals.end(), Bare.Body.begin(), Bare.Body.end());
    Bare.Guard = allOf(Tests);
    Bare.Body = skeletonOf(Term::operation(Op::And, Goals), HeadVariables).args();
    PreparedClauses Prepared;
    for (Clause &C : clausesOf(Bare, Id, Plan.Logic))
      Prepared.emplace_back(std::move(C), Plan.Logic);
    return Skeletons[Id] = std::move(Prepared);
  }

  bool isKept(const Conjecture &Guess) {
    for (const RuleId Id : Live) {
      const RuleOutline &R = Plan.Rules[Id];
      if (!R.Adds.intersects(Guess.Symbols))
        continue;
      if (addsUnseen(R.Body, Guess.Symbols))
        return false;
      for (const PreparedClause &C : skeleton(Id))
        for (const PreparedClause &Never : Guess.Clauses)
          if (C.Unmodelled || !forEachBreakingState(C, Never, Plan.Logic, [&](const State &Before) {
                return isImpossible(Before, Id, Guess);
              }))
            return false;
      if (Guess.Declared)
        Known.Relied.insert(Id);
    }
    return true;
  }

  /// Whether rule \p Id never fires in \p Before. The atoms after its heads may be still to come.
  bool isImpossible(const State &Before, RuleId Id, const Conjecture &Guess) {
    if (Known.forbids(Before))
      return true;
    const std::vector<OccurrenceId> &Heads = Plan.Rules[Id].Occurrences;
    return std::all_of(Heads.begin(), Heads.end(), [&](OccurrenceId At) {
      if (!Runs.fires(At))
        return true;
      const Scene &Around = *Runs.at(At).Firing;
      const auto IsStored = [&](const Term &Atom) {
        const SymbolId Of = Plan.idOf(Atom);
        return !Plan.isInput(Of) && (!Around.Queued.contains(Of) || isTable(Guess, At));
      };
      State Stored = Before;
      const auto Others = Stored.Atoms.begin() + static_cast<ptrdiff_t>(Heads.size());
      Stored.Atoms.erase(std::stable_partition(Others, Stored.Atoms.end(), IsStored),
                         Stored.Atoms.end());
      Known.Relied.insert(Id);
      return Known.rulesOut(withActive(Stored, Plan.Occurrences[At].Head), {At, &Around});
    });
  }

  /// Whether \p Guess is the key of a table of results for the calls that are active at \p At: only
  /// such a call adds an entry, under one of its arguments, and that argument falls from a call to
  /// the calls within it. The entries that are queued then have other keys than a new one.
  bool isTable(const Conjecture &Guess, OccurrenceId At) {
    const SymbolId Function = Plan.Occurrences[At].Of;
    const IndexSet Within = Runs.calledFrom(IndexSet::of(Function));
    for (const size_t KeyPart : Guess.Key.value_or(std::vector<size_t>())) {
      for (size_t Argument = 0; Argument < Plan.parameters(Function).size(); ++Argument) {
        bool Fits = Plan.parameters(Function)[Argument].Ground;
        for (OccurrenceId Id = 0; Fits && Id < Plan.Occurrences.size(); ++Id) {
          const SymbolId Active = Plan.Occurrences[Id].Of;
          const IndexSet &Adds = Plan.ruleOf(Id).Adds;
          const bool Matters =
              Runs.fires(Id) && (Adds.intersects(Guess.Symbols) ||
                                 (Within.contains(Active) && Adds.contains(Function)));
          Fits = !(Within.contains(Active) && Runs.at(Id).Wakes) &&
                 (!Matters || (Active == Function && descends(Id, Argument, Guess, KeyPart)));
        }
        if (Fits)
          return true;
      }
    }
    return false;
  }

  bool descends(OccurrenceId At, size_t Argument, const Conjecture &Guess, size_t KeyPart) {
    const Occurrence &Here = Plan.Occurrences[At];
    if (Guess.Symbols.contains(Here.Of) || addsUnseen(Plan.ruleOf(At).Body, IndexSet::of(Here.Of)))
      return false;
    for (const PreparedClause &C : skeleton(Here.Rule)) {
      if (C.Unmodelled)
        return false;
      const Term &Old = C.Heads[Here.Head].arg(Argument);
      const auto IsSmaller = [&](const Term &New) {
        return isProperPart(New, Old) ||
               (isBoundInteger(Old) && isBoundInteger(New) &&
                Plan.Logic.entails(C.Guard, Plan.Logic.simplifier().instantiate(Term::operation(
                                                Op::Lt, Type::integer(), {New, Old}))));
      };
      for (const Term &Atom : C.Added) {
        const SymbolId Of = Plan.idOf(Atom);
        if ((Of == Here.Of && !IsSmaller(Atom.arg(Argument))) ||
            (Guess.Symbols.contains(Of) && Atom.arg(KeyPart) != Old))
          return false;
      }
    }
    return true;
  }

  Knowledge &Known;
  Outline &Plan;
  const Flow &Runs;
  RuleIds Live;
  std::map<RuleId, PreparedClauses> Skeletons;
};

} // namespace

void inferInvariants(Knowledge &Known) { Inference(Known).run(); }

} // namespace chrconf::determinism
