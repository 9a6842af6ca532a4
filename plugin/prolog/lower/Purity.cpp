#include "prolog/lower/Purity.h"

#include "prolog/lower/WrittenRule.h"
#include "prolog/solve/Arithmetic.h"
#include "prolog/solve/Catalog.h"

#include <algorithm>

namespace chrconf::prolog {

bool GoalBehaviour::add(GoalBehaviour Other) {
  const GoalBehaviour Old = *this;
  Level = std::max(Level, Other.Level);
  Prints |= Other.Prints;
  Unifies |= Other.Unifies;
  Posts |= Other.Posts;
  Adds |= Other.Adds;
  IsUnknown |= Other.IsUnknown;
  Backtracks |= Other.Backtracks;
  OrdersTerms |= Other.OrdersTerms;
  ReadsStore |= Other.ReadsStore;
  return *this != Old;
}

/// The goals that \p Goal runs, if it is a control construct or a known meta-predicate.
static std::optional<Terms> innerGoals(const Term &Goal) {
  const auto Extended = [&Goal](size_t Count) {
    const Term &Closure = Goal.arg(0);
    if (!Closure.isCompound())
      return Terms{Closure};
    Terms Args = Closure.args();
    Args.resize(Args.size() + Count, Term::variable(0, "_"));
    return Terms{make(Closure.name(), std::move(Args))};
  };
  if (isAnyOf(Goal, {",", ";", "|", "->", "*->", "forall"}, 2) ||
      isAnyOf(Goal, {"\\+", "not", "once", "ignore"}, 1))
    return Goal.args();
  if (isAnyOf(Goal, {"findall", "bagof", "setof", "aggregate_all"}, 3) || is(Goal, "^", 2))
    return Terms{Goal.arg(1)};
  if (Goal.arity() > 0 && isAnyOf(Goal, {"call", "maplist", "foldl"}, Goal.arity()))
    return Extended(Goal.arity() - 1);
  if (isAnyOf(Goal, {"include", "exclude"}, 3) || is(Goal, "partition", 4))
    return Extended(1);
  return std::nullopt;
}

static bool isRelation(const Term &Goal) {
  return isAnyOf(Goal,
                 {"=", "member", "length", "reverse", "last", "permutation", "prefix", "succ",
                  "same_length", "sum_list", "sumlist", "max_list", "min_list", "pairs_keys",
                  "pairs_values"},
                 2) ||
         isAnyOf(Goal,
                 {"append", "select", "nth0", "nth1", "nextto", "between", "plus", "numlist",
                  "pairs_keys_values"},
                 3) ||
         isAnyOf(Goal, {"select", "nth0", "nth1"}, 4);
}

static bool isStateless(const Term &Goal) {
  return is(Goal, "!", 0) || is(Goal, "var", 1) || is(Goal, "sort", 4) || is(Goal, "sub_atom", 5) ||
         isAnyOf(Goal,
                 {"\\==",
                  "=@=",
                  "@<",
                  "@>",
                  "@=<",
                  "@>=",
                  "=..",
                  "copy_term",
                  "term_variables",
                  "atom_codes",
                  "atom_number",
                  "atom_string",
                  "number_codes",
                  "string_codes",
                  "string_chars",
                  "string_length",
                  "upcase_atom",
                  "downcase_atom",
                  "name",
                  "atomic_list_concat"},
                 2) ||
         isAnyOf(Goal, {"compare", "functor", "arg", "atomic_list_concat", "string_concat"}, 3) ||
         isPureLibrary(functorOf(Goal));
}

/// Whether \p Goal does the same on equal operands, though no proof of confluence can use it.
static bool isRepeatable(const Term &Goal) {
  return isAnyOf(Goal, {"throw", "instantiation_error", "empty_assoc"}, 1) ||
         isAnyOf(Goal,
                 {"dif", "must_be", "type_error", "domain_error", "existence_error",
                  "number_string", "string_lower", "string_upper", "string_to_atom",
                  "list_to_assoc", "assoc_to_list", "assoc_to_keys", "assoc_to_values"},
                 2) ||
         is(Goal, "get_assoc", 3) || isAnyOf(Goal, {"put_assoc", "split_string"}, 4);
}

/// Whether \p Goal denies that some atoms are in the store and pass some comparisons. The order of
/// the store then makes no difference.
static bool deniesAtoms(const Term &Goal, const Database &Code) {
  if (!isAnyOf(Goal, {"\\+", "not"}, 1))
    return false;
  bool Looks = false;
  for (const Term &Part : split(",", Goal.arg(0))) {
    const bool Finds = isAnyOf(Part, {"find_chr_constraint", "current_chr_constraint"}, 1);
    const bool Compares = (comparisonOf(Part) && Part.arg(0).arity() + Part.arg(1).arity() == 0) ||
                          isAnyOf(Part, {"==", "\\=="}, 2);
    if ((!Finds && !Compares) || Code.defines(functorOf(Part)))
      return false;
    Looks |= Finds;
  }
  return Looks;
}

static bool mayLeaveChoice(const Term &Goal) {
  return isAnyOf(Goal,
                 {"member", "length", "reverse", "last", "permutation", "prefix", "same_length",
                  "pairs_keys", "pairs_values", "subset", "bagof", "setof"},
                 Goal.arity()) ||
         isAnyOf(Goal,
                 {"append", "select", "nth0", "nth1", "nextto", "between", "pairs_keys_values",
                  "maplist", "foldl"},
                 Goal.arity()) ||
         isAnyOf(Goal, {"arg", "sub_atom", "atom_concat", "string_concat"}, Goal.arity());
}

static bool usesStandardOrder(const Term &Goal) {
  return Goal.name().str().starts_with("ord_") || Goal.name().str().ends_with("_assoc") ||
         isAnyOf(Goal,
                 {"@<", "@>", "@=<", "@>=", "compare", "sort", "msort", "keysort",
                  "list_to_ord_set", "max_member", "min_member", "setof", "bagof", "aggregate_all"},
                 Goal.arity());
}

/// Whether \p Goal, which runs goals that do \p Inner, may backtrack.
static bool backtracks(const Term &Goal, const GoalBehaviour &Inner) {
  if (is(Goal, ",", 2) || isAnyOf(Goal, {"call"}, Goal.arity()))
    return Inner.Backtracks;
  if (isAnyOf(Goal, {"\\+", "not", "once", "ignore", "forall", "findall"}, Goal.arity()))
    return Inner.Adds;
  const bool Chooses = isAnyOf(Goal, {";", "|"}, 2) && !is(Goal.arg(0), "->", 2);
  return Inner.Backtracks || Inner.Adds || Chooses || mayLeaveChoice(Goal);
}

/// Whether each of \p Clauses but the last cuts off the later ones when it succeeds.
static bool commits(const std::vector<PredicateClause> &Clauses) {
  return Clauses.empty() ||
         std::all_of(Clauses.begin(), Clauses.end() - 1, [](const PredicateClause &C) {
           const Terms Goals = split(",", C.Body);
           return std::any_of(Goals.begin(), Goals.end(),
                              [](const Term &G) { return is(G, "!", 0); });
         });
}

static GoalBehaviour classifyBuiltin(const Term &Goal) {
  if (isOutput(Goal))
    return {Purity::Logical, true};
  if (comparisonOf(Goal) || is(Goal, "is", 2)) {
    const auto Varies = [](const Term &T) { return classifyFunction(T) == Numeric::Impure; };
    return {.Level = anySubterm(Goal, Varies) ? Purity::Impure : Purity::Logical,
            .Unifies = is(Goal, "is", 2)};
  }
  if (isAnyOf(Goal, {"true", "fail", "false"}, 0))
    return {Purity::Logical};
  if (isRelation(Goal) || isFiniteDomainGoal(Goal))
    return {.Level = Purity::Logical, .Unifies = true, .Posts = isFiniteDomainGoal(Goal)};
  if (isMonotonicTypeTest(Goal) || isAnyOf(Goal, {"==", "?="}, 2))
    return {Purity::Monotonic};
  const bool OnlyLooks = is(Goal, "!", 0) || is(Goal, "var", 1) ||
                         isAnyOf(Goal, {"\\==", "@<", "@>", "@=<", "@>="}, 2);
  return {.Level = isStateless(Goal) ? Purity::Stateless : Purity::Impure, .Unifies = !OnlyLooks};
}

GoalBehaviour PurityClassifier::classify(const Term &Written, std::set<Functor> *Callees) const {
  const Term Goal = Code.unqualified(Written);
  constexpr GoalBehaviour Unknown{.Level = Purity::Impure, .Unifies = true, .IsUnknown = true};
  if (!Goal.isCompound())
    return Unknown;
  const Functor F = functorOf(Goal);
  if (Code.isOpen(F))
    return Unknown;
  if (Code.Constraints.contains(F))
    return {.Level = Purity::Impure, .Unifies = true, .Adds = true};
  if (const auto Own = Predicates.find(F); Own != Predicates.end()) {
    if (Callees != nullptr)
      Callees->insert(F);
    GoalBehaviour Does = Own->second;
    Does.Backtracks |= Does.Adds; // Some clause may go on after that constraint has failed.
    return Does;
  }
  if (ImpureData && (comparisonOf(Goal) ||
                     isAnyOf(Goal, {"is", "sum_list", "sumlist", "max_list", "min_list"}, 2)))
    return Unknown;
  if (!ImpureData && deniesAtoms(Goal, Code))
    return {.Level = Purity::Impure, .Unifies = true, .ReadsStore = true};
  const std::optional<Terms> Inner = innerGoals(Goal);
  if (!Inner) {
    GoalBehaviour Does = classifyBuiltin(Goal);
    Does.IsUnknown =
        (Does.Level == Purity::Impure && !isRepeatable(Goal)) || is(Goal, "chr_show_store", 1);
    Does.Backtracks = mayLeaveChoice(Goal);
    Does.OrdersTerms = usesStandardOrder(Goal);
    return Does;
  }
  const bool Transparent = isAnyOf(Goal, {",", ";", "|", "call", "maplist", "foldl"}, Goal.arity());
  GoalBehaviour All{.Level = Transparent ? Purity::Logical : Purity::Stateless,
                    .Unifies = !isControl(Goal)};
  for (const Term &Part : *Inner)
    All.add(classify(Part, Callees));
  All.Backtracks = backtracks(Goal, All);
  All.OrdersTerms |= usesStandardOrder(Goal);
  return All;
}

PurityClassifier::PurityClassifier(const Database &Code, bool ImpureData)
    : Code(Code), ImpureData(ImpureData) {
  for (const auto &[F, Clauses] : Code.Predicates)
    Predicates[F] = {.Unifies = true, .Backtracks = !commits(Clauses)};
  std::map<Functor, std::vector<Functor>> Callers;
  std::vector<Functor> Changed;
  for (const auto &[F, Clauses] : Code.Predicates) {
    std::set<Functor> Callees;
    for (const PredicateClause &C : Clauses)
      Predicates[F].add(classify(C.Body, &Callees));
    for (const Functor &Callee : Callees)
      Callers[Callee].push_back(F);
    Changed.push_back(F);
  }
  while (!Changed.empty()) {
    const Functor F = Changed.back();
    Changed.pop_back();
    for (const Functor &Caller : Callers[F])
      if (Predicates[Caller].add(Predicates[F]))
        Changed.push_back(Caller);
  }
}

} // namespace chrconf::prolog
