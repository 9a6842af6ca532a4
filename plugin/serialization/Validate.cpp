#include "serialization/Validate.h"

#include <algorithm>
#include <charconv>
#include <set>
#include <unordered_map>

namespace chrconf::serialization {

namespace {

/// Invalid text gives an arbitrary number. `buildTerm` then rejects it, because writing that number
/// gives a different text.
Int parseInteger(std::string_view Text) {
  require(Text.size() <= 38, "an integer is too large");
  Int Value = 0;
  for (const char Digit : Text)
    if (Digit >= '0' && Digit <= '9')
      Value = Value * 10 + (Digit - '0');
  return Text.starts_with('-') ? -Value : Value;
}

Term buildLiteral(const TermRow &Stored) {
  switch (Stored.Domain.Kind) {
  case TypeKind::Integer:
    return Term::integer(parseInteger(Stored.Value), Stored.Domain, Stored.Text);
  case TypeKind::Bool:
    return Term::integer(Stored.Value == "1" ? 1 : 0, Type::boolean(), Stored.Text);
  case TypeKind::Float: {
    double Value = 0;
    std::from_chars(Stored.Value.data(), Stored.Value.data() + Stored.Value.size(), Value);
    return Term::floating(Value, Stored.Domain);
  }
  case TypeKind::String:
    return Term::string(Stored.Text);
  case TypeKind::Opaque:
    return Term::opaque(Stored.Domain, Stored.Text);
  default:
    throw Malformed{"a literal has no scalar type"};
  }
}

Term buildAny(const TermRow &Stored, Terms Args) {
  if (Stored.Tag == "compound")
    return Term::compound(Stored.Text, std::move(Args));
  if (Stored.Tag == "literal")
    return buildLiteral(Stored);
  if (Stored.Tag == "variable" || Stored.Tag == "ground")
    return Term::variable(static_cast<VarId>(parseInteger(Stored.Value)), Stored.Text,
                          Stored.Domain, Stored.Tag == "ground");
  const OpInfo *const Found =
      std::find_if(std::begin(OpInfo::All), std::end(OpInfo::All),
                   [&](const OpInfo &Info) { return Stored.Tag == Info.Stored; });
  require(Found != std::end(OpInfo::All), "a term is of an unknown kind");
  require(Found->Arity == OpInfo::AnyArity || Found->Arity == Args.size(),
          "an operation has the wrong number of operands");
  return Term::operation(Found->Code, Stored.Domain, std::move(Args), Stored.Text);
}

/// Checks the parts of programs and results that refer to one program.
class Validator {
public:
  explicit Validator(const Program &Source) : Source(Source) {
    for (const Constraint &C : Source.Constraints)
      require(Declared.emplace(C.Symbol, C.Parameters.size()).second,
              "a constraint is declared twice");
  }

  template <typename... Parts>
  void all(const Parts &...Listed) {
    (check(Listed), ...);
  }

private:
  template <typename T>
  void check(const std::vector<T> &Items) {
    for (const T &Item : Items)
      check(Item);
  }

  template <typename T>
  void check(const std::optional<T> &Item) {
    if (Item)
      check(*Item);
  }

  void check(RuleId Id) { require(Id < Source.Rules.size(), "a rule's index is out of range"); }
  void check(const std::pair<RuleId, RuleId> &Pair) { all(Pair.first, Pair.second); }
  void check(const Tactic &T) { all(T.First, T.Second, T.Left, T.Right); }
  void check(const Step &S) { check(S.Rule); }
  void check(const Witness &W) { check(W.Steps); }
  void check(const Conflict &C) { all(C.First, C.Second, C.Left, C.Right, C.Repairs); }
  void check(const Invariant &I) { clause(I.Atoms, I.Guard, {}); }
  void check(const Rule &R) { clause(R.heads(), R.Guard, R.Body); }

  void check(const Module &M) {
    require(M.Rules.size() == M.Source->Rules.size(), "a module's rules are not all placed");
    check(M.Rules);
  }

  void check(const Function &F) {
    if (F.Body)
      variables({F.Body}, /*Uniform=*/false);
  }

  void check(const Diagram &D) {
    all(D.First, D.Second, D.Left, D.Right);
    const auto Heads = [&](RuleId Id) {
      return Source.Rules[Id].Kept.size() + Source.Rules[Id].Removed.size();
    };
    for (const auto &[A, B] : D.Pairing)
      require(A < Heads(D.First) && B < Heads(D.Second), "a head's index is out of range");
  }

  void check(const Measure::Weight &W) {
    require(W.Arguments.size() == W.Arity, "a weight has not one factor for each argument");
  }
  void check(const Measure &M) { all(M.Weights, M.Anchor, M.Strict); }
  void check(const Levelling::Height &H) { check(H.Sum); }
  void check(const Levelling::RuleLevel &L) { check(L.Rule); }
  void check(const Levelling &L) { all(L.Heights, L.Rules); }

  void check(const Proof &P) {
    require(P.By != Criterion::Auto, "a proof names no criterion");
    check(P.Rules);
    for (const Diagram &D : P.diagrams())
      check(D);
    for (const Proof &Inner : P.subproofs())
      check(Inner);
    if (const auto *Direct = std::get_if<Proof::ByDiagrams>(&P.Argument)) {
      require(Direct->Ranks.empty() || Direct->Ranks.size() == P.Rules.size(),
              "the ranks do not fit the rules");
      all(Direct->Termination, Direct->Ascent);
    }
  }

  void check(const Conflict::Repair &R) {
    if (R.Form == Conflict::Repair::Kind::AddGuard) {
      require(static_cast<bool>(R.Guard), "a repair lacks its guard");
      check(R.Target);
    } else if (R.Form == Conflict::Repair::Kind::AddInvariant) {
      check(R.NewInvariant);
    } else {
      check(R.NewRule);
    }
  }

  void check(const Restriction &R) {
    require(!R.Never.Atoms.empty(), "a member of the contract has no atom");
    check(R.Never);
  }

  void check(const Contract &Inferred) {
    check(Inferred.Members);
    for (const Contract::Cause &Why : Inferred.Causes) {
      all(Why.First, Why.Second);
      require(!Why.Members.empty(), "a cause has no member");
      for (const uint32_t Index : Why.Members)
        require(Index < Inferred.Members.size(), "a member's index is out of range");
    }
  }

  void check(const Obstacle &O) {
    all(O.Rules, O.Peak);
    if (const auto *Unproved = std::get_if<Obstacle::UnprovedInvariant>(&O.Why))
      invariant(Unproved->Index);
  }

  void check(const Assumption &A) {
    if (A.Form == Assumption::Kind::Invariant)
      invariant(A.Index);
    require(A.Form != Assumption::Kind::DeclaredType ||
                A.Index < Source.Declared.ArgumentTypes.size(),
            "a type's index is out of range");
  }

  void check(const Fault &F) {
    all(F.Rule, F.Causes, F.Witnesses, F.Assumptions);
    if (F.Invariant)
      invariant(*F.Invariant);
  }

  void invariant(uint32_t Index) {
    require(Index < Source.Declared.Invariants.size(), "an invariant's index is out of range");
  }

  void atom(const Term &T) {
    require(T.isCompound() && Declared.contains({T.name(), T.arity()}),
            "an atom is of no declared constraint");
  }

  void goal(const Term &T) {
    if (T.isCompound())
      atom(T);
    for (size_t I = T.is(Op::If) ? 1 : 0; (T.is(Op::And) || T.is(Op::If)) && I < T.arity(); ++I)
      goal(T.arg(I));
  }

  void clause(Terms Parts, const Term &Guard, const Terms &Body) {
    require(!Parts.empty() && Parts.size() <= limits::Heads, "there are no heads, or too many");
    for (const Term &Head : Parts) {
      atom(Head);
      require(!Head.hasOperations(), "a head holds an operation");
    }
    for (const Term &Goal : Body)
      goal(Goal);
    Parts.push_back(Guard);
    Parts.insert(Parts.end(), Body.begin(), Body.end());
    size_t Nodes = 0;
    for (const Term &Part : Parts)
      Nodes += Part.size();
    // The limit is wider here, because front ends apply it to what the user wrote and then add
    // conversions.
    require(Nodes <= 4 * limits::RuleNodes, "a rule is too large");
    variables(Parts, /*Uniform=*/true);
  }

  static void variables(const Terms &Roots, bool Uniform) {
    std::unordered_map<VarId, Term> Seen;
    for (const Term &Root : Roots)
      forEachSubterm(Root, [&](const Term &T) {
        if (!T.isVariable())
          return;
        require(T.id() < limits::RuleNodes, "a variable's number is too large");
        const Term &First = Seen.try_emplace(T.id(), T).first->second;
        require(!Uniform || (First.type() == T.type() && First.isGround() == T.isGround()),
                "a variable has two types");
      });
  }

  const Program &Source;
  std::set<std::pair<Name, size_t>> Declared;
};

} // namespace

Term buildTerm(const TermRow &Stored, Terms Args) {
  const size_t Arity = Args.size();
  Term Built = buildAny(Stored, std::move(Args));
  TermRow Written = TermRow::of(Built);
  Written.Args = Stored.Args;
  require(Built.arity() == Arity && Written == Stored, "a term is not in its stored form");
  require(Built.size() <= MaxTermSize, "a term is too large");
  return Built;
}

void validate(const Type &Ty) {
  if (Ty.is(TypeKind::Integer))
    require(Ty.Bits <= 64 && (Ty.Signed || Ty.Bits != 0), "an integer type has a wrong width");
  else if (Ty.is(TypeKind::Float))
    require(Ty.Signed && (Ty.Bits == 32 || Ty.Bits == 64), "a floating type has a wrong width");
  else
    require((Ty.Signed || Ty.isOrderedOpaque()) && Ty.Bits == 0,
            "a type that is no number has a width");
}

void validate(const Program &Source) {
  require(Source.Rules.size() <= limits::Rules, "there are too many rules");
  const auto &[Invariants, Orders, Tactics, AllowedConflicts, AssumedTerminating, AssumeConfluent,
               InOrder, Inputs, Examples, ArgumentTypes] = Source.Declared;
  Validator(Source).all(Source.Rules, Invariants, Source.Functions, Orders, Tactics,
                        AllowedConflicts, AssumedTerminating, Source.Modules);
}

void validate(const Result &Analysis, const Program &Source) {
  Validator(Source).all(Analysis.Proved, Analysis.Assumptions, Analysis.Conflicts,
                        Analysis.Obstacles, Analysis.Diagrams, Analysis.HistoryConflicts,
                        Analysis.Faults, Analysis.Inferred);
  validate(runFindingsOf(Analysis), Source);
}

void validate(const std::vector<Invariant> &Added, const Program &Source) {
  Validator(Source).all(Added);
}

void validate(const std::vector<Assumption> &Trusted, const Program &Source) {
  Validator(Source).all(Trusted);
}

void validate(const std::vector<Obstacle> &Found, const Program &Source) {
  Validator(Source).all(Found);
}

} // namespace chrconf::serialization
