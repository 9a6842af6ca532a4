// Peaks and counterexamples as the paper draws them: the ancestor on top, solid arrows for the two
// competing steps, and dashed ones for the steps after them.
#pragma once

#include "report/formats/html/Markup.h"

namespace chrconf::report::html {

/// In pixels, from the top left.
struct Point {
  double X = 0;
  double Y = 0;
};

struct Figure {
  struct Box {
    std::vector<std::vector<Span>> Lines;
    const char *Style = "";
    Point Size;
    Point Center;
  };
  struct Arrow {
    size_t From = 0;
    size_t To = 0;
    std::string Label;
    bool Dashed = false;
    Point LabelSize;
    Point LabelCenter;
    std::vector<Point> Curve; ///< Cubic Bezier segments.
  };

  std::vector<Box> Boxes;
  std::vector<Arrow> Arrows;
  std::optional<Point> Size; ///< None until it is laid out.
};

Figure figureOf(const Narrator &Say, const Diagram &Peak);
Figure figureOf(const Narrator &Say, const Conflict &C);

/// Has Graphviz place the boxes and arrows of all figures, in one run of `dot`. It is given only
/// sizes, so users' text never passes through it. Returns false if some figure has no layout.
bool layOut(std::vector<Figure> &Figures);

/// Inline SVG; or, without a layout, a list of the steps.
std::string render(const Figure &Drawn);

/// The SVG definitions that all figures of a page refer to.
extern const char *const SharedSvgDefinitions;

} // namespace chrconf::report::html
