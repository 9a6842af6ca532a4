#include "analysis/ConfluenceResult.h"

#include "ir/Overloaded.h"

#include <algorithm>

namespace chrconf {

template <typename T>
static void append(std::vector<T> &To, std::vector<T> &From) {
  std::move(From.begin(), From.end(), std::back_inserter(To));
}

void ConfluenceResult::merge(ConfluenceResult &&Other) {
  append(AssumedConfluent, Other.AssumedConfluent);
  append(Conflicts, Other.Conflicts);
  append(Obstacles, Other.Obstacles);
  append(Diagrams, Other.Diagrams);
}

namespace {

/// Puts \p Ranks, which are those of \p Ids, in the order that \p Ids will have once sorted.
void sortByRule(std::vector<uint32_t> &Ranks, const RuleIds &Ids) {
  std::vector<std::pair<RuleId, uint32_t>> Ranked;
  for (size_t I = 0; I < Ranks.size(); ++I)
    Ranked.emplace_back(Ids[I], Ranks[I]);
  std::sort(Ranked.begin(), Ranked.end());
  for (size_t I = 0; I < Ranks.size(); ++I)
    Ranks[I] = Ranked[I].second;
}

struct Relocation {
  const RuleIds &Where;

  void operator()(RuleId &Id) const { Id = Where[Id]; }
  void operator()(Step &S) const { (*this)(S.Rule); }
  void operator()(Diagram &D) const { all(D.First, D.Second, D.Left, D.Right); }
  void operator()(Conflict &C) const { all(C.First, C.Second, C.Left, C.Right); }
  void operator()(Obstacle &O) const { all(O.Rules, O.Peak); }
  void operator()(Levelling::RuleLevel &L) const { (*this)(L.Rule); }
  void operator()(Levelling &L) const { (*this)(L.Rules); }
  void operator()(Measure &M) const {
    (*this)(M.Strict);
    std::sort(M.Strict.begin(), M.Strict.end());
  }
  void operator()(Proof &P) const {
    (*this)(P.Rules);
    visitCases(
        P.Argument,
        [&](Proof::ByDiagrams &Direct) {
          all(Direct.Termination, Direct.Diagrams, Direct.Ascent);
          sortByRule(Direct.Ranks, P.Rules);
        },
        [&](Proof::ByModules &Union) { all(Union.Modules, Union.Diagrams); },
        [&](Proof::ByGroups &Union) { all(Union.Groups); }, [](Proof::ByAssumption) {});
    std::sort(P.Rules.begin(), P.Rules.end());
  }

  template <typename T>
  void operator()(std::vector<T> &Items) const {
    std::for_each(Items.begin(), Items.end(), *this);
  }
  template <typename T>
  void operator()(std::optional<T> &Item) const {
    if (Item)
      (*this)(*Item);
  }
  template <typename... Ts>
  void all(Ts &...Items) const {
    ((*this)(Items), ...);
  }
};

} // namespace

ConfluenceResult relocate(ConfluenceResult Inner, const RuleIds &Where) {
  Relocation{Where}.all(Inner.Proved, Inner.Conflicts, Inner.Obstacles, Inner.Diagrams);
  return Inner;
}

} // namespace chrconf
