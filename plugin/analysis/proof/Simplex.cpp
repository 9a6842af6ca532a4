#include "analysis/proof/Simplex.h"

#include <cmath>
#include <numeric>

namespace chrconf {

int64_t evaluate(const LinearForm &Form, const std::vector<int64_t> &Values) {
  int64_t Sum = 0;
  for (const auto &[Unknown, Coefficient] : Form)
    Sum += Coefficient * Values[Unknown];
  return Sum;
}

namespace {

constexpr double Epsilon = 1e-7;

/// Maximizes the last row over `Row · x <= bound` and `x >= 0`, from the origin, by Bland's rule.
class Tableau {
public:
  Tableau(size_t RowCount, size_t Columns)
      : Rows(RowCount + 1, std::vector<double>(Columns + 1)), Basic(RowCount), Free(Columns) {
    std::iota(Free.begin(), Free.end(), 0);
    std::iota(Basic.begin(), Basic.end(), Columns);
  }

  /// The last entry of each row is its bound. The last row is the objective, negated.
  std::vector<std::vector<double>> Rows;

  std::vector<double> solve(Budget &Work) {
    while (const std::optional<size_t> Column = entering()) {
      const std::optional<size_t> Row = leaving(*Column);
      if (!Row)
        break;
      pivot(*Row, *Column, Work);
    }
    std::vector<double> Values(Free.size());
    for (size_t Row = 0; Row < Basic.size(); ++Row)
      if (Basic[Row] < Values.size())
        Values[Basic[Row]] = Rows[Row].back();
    return Values;
  }

private:
  std::optional<size_t> entering() const {
    std::optional<size_t> Best;
    for (size_t Column = 0; Column < Free.size(); ++Column)
      if (Rows.back()[Column] < -Epsilon && (!Best || Free[Column] < Free[*Best]))
        Best = Column;
    return Best;
  }

  std::optional<size_t> leaving(size_t Column) const {
    const auto Ratio = [&](size_t Row) { return Rows[Row].back() / Rows[Row][Column]; };
    std::optional<size_t> Best;
    for (size_t Row = 0; Row < Basic.size(); ++Row)
      if (Rows[Row][Column] > Epsilon &&
          (!Best || Ratio(Row) < Ratio(*Best) - Epsilon ||
           (Ratio(Row) < Ratio(*Best) + Epsilon && Basic[Row] < Basic[*Best])))
        Best = Row;
    return Best;
  }

  void pivot(size_t Row, size_t Column, Budget &Work) {
    Work.spend(4 + (Rows.size() + Free.size()) / 8);
    std::vector<double> &Pivot = Rows[Row];
    const double Scale = 1 / Pivot[Column];
    Pivot[Column] = 1;
    for (double &Entry : Pivot)
      Entry *= Scale;
    for (std::vector<double> &Other : Rows) {
      const double Factor = Other[Column];
      if (&Other == &Pivot || Factor == 0)
        continue;
      Work.spend(1 + Other.size() / 32);
      Other[Column] = 0;
      for (size_t I = 0; I < Other.size(); ++I)
        Other[I] -= Factor * Pivot[I];
    }
    std::swap(Basic[Row], Free[Column]);
  }

  std::vector<size_t> Basic;
  std::vector<size_t> Free;
};

/// The least multiple of \p Values that is whole, or zeros.
std::vector<int64_t> clearDenominators(const std::vector<double> &Values) {
  constexpr int MaxDenominator = 1000;
  constexpr double MaxWeight = 1e11;
  std::vector<int64_t> Whole(Values.size());
  for (int Scale = 1; Scale <= MaxDenominator; ++Scale) {
    if (!std::all_of(Values.begin(), Values.end(), [Scale](double V) {
          return V > -Epsilon && V < MaxWeight / Scale &&
                 std::fabs(V * Scale - std::round(V * Scale)) < 1e-4;
        }))
      continue;
    for (size_t I = 0; I < Values.size(); ++I)
      Whole[I] = std::llround(Values[I] * Scale);
    break;
  }
  return Whole;
}

} // namespace

std::vector<int64_t> findWeights(size_t Unknowns, const std::vector<LinearForm> &NonNegative,
                                 const std::vector<LinearForm> &Wanted, Budget &Work) {
  // Each wanted form has a slack between 0 and 1, and the sum of the slacks is maximized.
  const size_t RowCount = NonNegative.size() + 2 * Wanted.size();
  const size_t Columns = Unknowns + Wanted.size();
  Work.spend(RowCount * Columns);
  Tableau Problem(RowCount, Columns);
  auto Row = Problem.Rows.begin();
  const auto AtLeastZero = [&Row](const LinearForm &Form) -> std::vector<double> & {
    for (const auto &[Unknown, Coefficient] : Form)
      (*Row)[Unknown] = static_cast<double>(-Coefficient);
    return *Row++;
  };
  for (const LinearForm &Form : NonNegative)
    AtLeastZero(Form);
  for (size_t I = 0; I < Wanted.size(); ++I) {
    AtLeastZero(Wanted[I])[Unknowns + I] = 1;
    AtLeastZero({{Unknowns + I, -1}}).back() = 1;
    Problem.Rows.back()[Unknowns + I] = -1;
  }
  std::vector<double> Values = Problem.solve(Work);
  Values.resize(Unknowns);
  return clearDenominators(Values);
}

} // namespace chrconf
