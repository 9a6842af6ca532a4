#include "analysis/proof/JoinShape.h"

#include <algorithm>

namespace chrconf {

JoinShape commuting(const RuleIds &P, const RuleIds &Q) {
  return [&P, &Q](Side Where, int Phase, RuleId Step) {
    if (Where == LeftSide)
      return std::binary_search(Q.begin(), Q.end(), Step) ? 0 : Rejected;
    return Phase == 0 && std::binary_search(P.begin(), P.end(), Step) ? 1 : Rejected;
  };
}

JoinShape following(RuleIds Left, RuleIds Right) {
  return [Left = std::move(Left), Right = std::move(Right)](Side Where, int Phase, RuleId Step) {
    const RuleIds &Steps = Where == LeftSide ? Left : Right;
    const auto Found = std::find(Steps.begin() + Phase, Steps.end(), Step);
    return Found == Steps.end() ? Rejected : static_cast<int>(Found - Steps.begin()) + 1;
  };
}

JoinShape both(JoinShape A, JoinShape B) {
  return [A = std::move(A), B = std::move(B)](Side Where, int Phase, RuleId Step) {
    const int First = A(Where, Phase % 2, Step);
    const int Second = B(Where, Phase / 2, Step);
    return First == Rejected || Second == Rejected ? Rejected : First + 2 * Second;
  };
}

std::vector<JoinShape> tacticsFor(const Program &Source, RuleId First, RuleId Second) {
  std::vector<JoinShape> Shapes;
  for (const Tactic &Hint : Source.Declared.Tactics) {
    if (Hint.First == First && Hint.Second == Second)
      Shapes.push_back(following(Hint.Left, Hint.Right));
    if (Hint.First == Second && Hint.Second == First)
      Shapes.push_back(following(Hint.Right, Hint.Left));
  }
  return Shapes;
}

} // namespace chrconf
