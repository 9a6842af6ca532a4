// Layout by Graphviz. It runs as a program, so that no host pays for loading it.

#include "report/formats/html/Figure.h"
#include "report/formats/html/Filter.h"

#include "llvm/ADT/SmallVector.h"
#include "llvm/Support/Program.h"

#include <charconv>
#include <sstream>

namespace chrconf::report::html {

namespace {

constexpr double PixelsPerInch = 72;
constexpr double Margin = 2;
constexpr unsigned TimeoutSeconds = 120;

void writeGraph(std::ostream &Out, const Figure &Drawn) {
  Out << "digraph{ordering=out;ranksep=0.3;nodesep=0.4;node[shape=box,fixedsize=true,label=\"\"];"
         "edge[arrowhead=none];\n";
  for (size_t I = 0; I < Drawn.Boxes.size(); ++I)
    Out << I << "[width=" << Drawn.Boxes[I].Size.X / PixelsPerInch
        << ",height=" << Drawn.Boxes[I].Size.Y / PixelsPerInch << "];\n";
  // An empty table reserves room for the label. The colour encodes the arrow's index, which the
  // output would otherwise not give.
  for (size_t I = 0; I < Drawn.Arrows.size(); ++I) {
    const Figure::Arrow &A = Drawn.Arrows[I];
    Out << A.From << "->" << A.To << "[color=\"#" << 100000 + I
        << R"(",label=<<table border="0" fixedsize="true" width=")"
        << static_cast<int>(A.LabelSize.X) << R"(" height=")" << static_cast<int>(A.LabelSize.Y)
        << R"("><tr><td></td></tr></table>>];)" << '\n';
  }
  Out << "}\n";
}

/// Reads one line of the format "plain". Returns false if it does not fit \p Drawn.
bool readLine(llvm::ArrayRef<llvm::StringRef> Words, Figure &Drawn, Point &Size) {
  bool Good = true;
  const auto Number = [&](size_t At) {
    double Value = 0;
    Good = Good && At < Words.size() &&
           std::from_chars(Words[At].begin(), Words[At].end(), Value).ec == std::errc() &&
           Value > -1e6 && Value < 1e6;
    return Good ? Value : 0;
  };
  const auto Place = [&](size_t At) {
    return Point{Number(At) * PixelsPerInch + Margin,
                 Size.Y - Margin - Number(At + 1) * PixelsPerInch};
  };
  size_t Index = 0;
  if (Words[0] == "graph") {
    Size = {Number(2) * PixelsPerInch + 2 * Margin, Number(3) * PixelsPerInch + 2 * Margin};
  } else if (Words[0] == "node") {
    if (Words.size() < 4 || Words[1].getAsInteger(10, Index) || Index >= Drawn.Boxes.size())
      return false;
    Drawn.Boxes[Index].Center = Place(2);
  } else if (Words[0] == "edge") {
    size_t Points = 0;
    if (Words.size() < 8 || Words[3].getAsInteger(10, Points) ||
        Words.back().trim('"').take_back(5).getAsInteger(10, Index) || Index >= Drawn.Arrows.size())
      return false;
    for (size_t I = 0; I < Points && Good; ++I)
      Drawn.Arrows[Index].Curve.push_back(Place(4 + 2 * I));
    Drawn.Arrows[Index].LabelCenter = Place(Words.size() - 4);
  } else if (Words[0] == "stop") {
    Drawn.Size = Size;
  }
  return Good;
}

} // namespace

bool layOut(std::vector<Figure> &Figures) {
  if (Figures.empty())
    return true;
  const llvm::ErrorOr<std::string> Dot = llvm::sys::findProgramByName("dot");
  if (!Dot)
    return false;
  std::ostringstream Graphs;
  for (const Figure &Drawn : Figures)
    writeGraph(Graphs, Drawn);
  std::istringstream Layouts(filter(*Dot, {"dot", "-q", "-Tplain"}, Graphs.str(), TimeoutSeconds));
  auto Next = Figures.begin();
  Point Size;
  for (std::string Line; Next != Figures.end() && std::getline(Layouts, Line);) {
    llvm::SmallVector<llvm::StringRef, 32> Words;
    llvm::StringRef(Line).split(Words, ' ');
    if (!readLine(Words, *Next, Size))
      break;
    Next += Next->Size ? 1 : 0;
  }
  return Next == Figures.end();
}

} // namespace chrconf::report::html
