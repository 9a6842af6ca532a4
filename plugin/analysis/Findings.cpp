#include "analysis/Findings.h"

#include <algorithm>

namespace chrconf {

template <typename T>
static void append(std::vector<T> &To, std::vector<T> &From) {
  std::move(From.begin(), From.end(), std::back_inserter(To));
}

void Findings::absorb(Findings &&Other) {
  append(AssumedConfluent, Other.AssumedConfluent);
  append(Conflicts, Other.Conflicts);
  append(Obstacles, Other.Obstacles);
  append(Diagrams, Other.Diagrams);
}

namespace {

struct Relocation {
  const Rules &Where;

  void operator()(RuleId &Id) const { Id = Where[Id]; }
  void operator()(Step &S) const { (*this)(S.Rule); }
  void operator()(Diagram &D) const { all(D.First, D.Second, D.Left, D.Right); }
  void operator()(Conflict &C) const { all(C.First, C.Second, C.Left, C.Right); }
  void operator()(Obstacle &O) const { all(O.Rules, O.Peak); }
  void operator()(Measure &M) const {
    (*this)(M.Strict);
    std::sort(M.Strict.begin(), M.Strict.end());
  }
  void operator()(Proof &P) const {
    all(P.Rules, P.Termination, P.Diagrams, P.Parts);
    std::vector<std::pair<RuleId, uint32_t>> Ranked;
    for (size_t I = 0; I < P.Ranks.size(); ++I)
      Ranked.emplace_back(P.Rules[I], P.Ranks[I]);
    std::sort(Ranked.begin(), Ranked.end());
    std::sort(P.Rules.begin(), P.Rules.end());
    for (size_t I = 0; I < P.Ranks.size(); ++I)
      P.Ranks[I] = Ranked[I].second;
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

Findings relocate(Findings Inner, const Rules &Where) {
  Relocation{Where}.all(Inner.Proved, Inner.Conflicts, Inner.Obstacles, Inner.Diagrams);
  return Inner;
}

} // namespace chrconf
