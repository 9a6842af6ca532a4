// What the verifier's parts share while they work on one program, and how they reject a claim.
#pragma once

#include "theory/Clause.h"
#include "verify/Verifier.h"

namespace chrconf::verify {

/// Thrown by a check that fails, or that meets what it does not understand.
struct Rejection {
  std::string Reason;
};

inline void require(bool Holds, std::string_view Otherwise) {
  if (!Holds)
    throw Rejection{std::string(Otherwise)};
}

/// Runs \p Check, and puts \p Place before the reason of its rejection.
template <typename Fn>
void within(const std::string &Place, Fn &&Check) {
  try {
    Check();
  } catch (const Rejection &Rejected) {
    throw Rejection{Place + ": " + Rejected.Reason};
  }
}

template <typename Range, typename T>
bool contains(const Range &All, const T &Item) {
  return std::find(All.begin(), All.end(), Item) != All.end();
}

template <typename Range, typename Fn>
bool every(const Range &All, Fn &&Holds) {
  return std::all_of(All.begin(), All.end(), Holds);
}

template <typename Range, typename Fn>
bool some(const Range &All, Fn &&Holds) {
  return std::any_of(All.begin(), All.end(), Holds);
}

inline Terms joined(Terms First, const Terms &Second) {
  First.insert(First.end(), Second.begin(), Second.end());
  return First;
}

/// A name with its arity.
using Functor = std::pair<Name, size_t>;
inline Functor functorOf(const Term &Compound) { return {Compound.name(), Compound.arity()}; }

/// Text from the file, in quotes, and safe to print.
std::string inQuotes(std::string_view Text);

/// A clause whose heads are sorted into classes of interchangeable ones.
struct ClassifiedClause : Clause {
  /// For each head, its class: the first head that it can be swapped with without changing the
  /// clause.
  std::vector<uint32_t> Class;

  Terms kept() const { return {Heads.begin(), Heads.begin() + static_cast<ptrdiff_t>(KeptCount)}; }
  Terms removed() const { return {Heads.begin() + static_cast<ptrdiff_t>(KeptCount), Heads.end()}; }
};
using ClassifiedClauses = std::vector<ClassifiedClause>;

class Session {
public:
  Session(const Program &Source, Solver &Arithmetic, uint64_t Units)
      : Source(Source), Work(Units), Logic(Source, Arithmetic, Work) {}

  const Program &Source;
  Budget Work;
  Theory Logic;
  Judgement Counts;
  /// Whether each answer of a body is a step, as under `Conflict::Evidence::Answers`.
  bool FollowsAnswers = false;

  const ClassifiedClauses &clauses(RuleId Id);
  /// The ways to match the invariant with that index.
  const ClassifiedClauses &forbidden(uint32_t Index);
  Term simplify(const Term &T, const Bindings &Values = {}) {
    return Logic.simplifier().instantiate(T, Values);
  }

  /// "rule 'a'", and "rules 'a' and 'b'".
  std::string rule(RuleId Id) const;
  std::string pair(RuleId First, RuleId Second) const;

private:
  ClassifiedClauses classify(std::vector<Clause> Clauses);
  bool areExchangeable(const Clause &C, size_t First, size_t Second);

  std::map<RuleId, ClassifiedClauses> OfRules;
  std::map<uint32_t, ClassifiedClauses> OfInvariants;
};

} // namespace chrconf::verify
