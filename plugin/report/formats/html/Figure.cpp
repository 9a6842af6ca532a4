#include "report/formats/html/Figure.h"

#include "report/formats/SourceFiles.h"

#include "llvm/ADT/StringRef.h"
#include "llvm/Support/Unicode.h"

#include <cmath>

namespace chrconf::report::html {

namespace {

// The measurements of the style sheet's monospaced font, in pixels.
constexpr double CharacterWidth = 7.3;
constexpr double LineHeight = 16;
constexpr double Padding = 8;

constexpr size_t MaxColumns = 36;
constexpr size_t MaxLines = 10;
constexpr size_t MaxSteps = 8;

size_t columnsOf(const std::string &Text) {
  const int Width = llvm::sys::unicode::columnWidthUTF8(Text);
  return Width >= 0 ? static_cast<size_t>(Width) : countCharacters(Text);
}

/// Breaks lines between spans where it can, and at a space where a span is too long.
Figure::Box boxOf(const std::vector<Span> &Spans, const char *Style) {
  Figure::Box Box{.Lines = {{}}, .Style = Style};
  size_t Used = 0;
  size_t Widest = 0;
  for (const Span &Whole : Spans) {
    for (std::string_view Rest = Whole.Text; !Rest.empty() && Box.Lines.size() <= MaxLines;) {
      std::string Text(takeCharacters(Rest, MaxColumns));
      if (const size_t Space = Text.rfind(' ');
          Text.size() < Rest.size() && Space != std::string::npos)
        Text.resize(Space + 1);
      Rest.remove_prefix(Text.size());
      if (Used != 0 && Used + 1 + columnsOf(Text) > MaxColumns) {
        Box.Lines.emplace_back();
        Used = 0;
      }
      Used += (Used != 0 ? 1 : 0) + columnsOf(Text);
      Widest = std::max(Widest, Used);
      Used = Rest.empty() ? Used : MaxColumns;
      Box.Lines.back().push_back({std::move(Text), Whole.Marked});
    }
  }
  if (Box.Lines.size() > MaxLines)
    Box.Lines.back() = {{"..."}};
  Box.Size = {static_cast<double>(Widest) * CharacterWidth + 2 * Padding,
              static_cast<double>(Box.Lines.size()) * LineHeight + Padding};
  return Box;
}

class FigureBuilder {
public:
  explicit FigureBuilder(const Narrator &Say) : Say(Say) {}

  size_t box(const MarkedGoals &State, const char *Style = "") {
    Made.Boxes.push_back(boxOf(spansOf(Say, State), Style));
    return Made.Boxes.size() - 1;
  }

  /// Draws \p Steps from box \p From. They end in box \p To if there is one. Returns the last box.
  size_t chain(size_t From, std::span<const Step> Steps, std::optional<size_t> To, bool Forks) {
    for (size_t I = 0; I < Steps.size(); ++I) {
      std::string Label = ruleLabel(Steps[I].Rule);
      const bool Dashed = I != 0 || !Forks;
      if (Steps.size() > MaxSteps && I == MaxSteps - 2) {
        Label = counted(Steps.size() - 1 - I, "step");
        I = Steps.size() - 2;
      }
      const size_t Next = To && I + 1 == Steps.size() ? *To : box(goalsOf(Steps[I].After));
      const Point Size{static_cast<double>(columnsOf(Label)) * CharacterWidth + Padding,
                       LineHeight};
      Made.Arrows.push_back({From, Next, std::move(Label), Dashed, Size});
      From = Next;
    }
    return From;
  }

  Figure Made;

private:
  std::string ruleLabel(RuleId Id) const {
    const std::string Label = printable(Say.Source.Rules[Id].Label);
    return countCharacters(Label) > MaxColumns
               ? std::string(takeCharacters(Label, MaxColumns - 3)) + "..."
               : Label;
  }

  const Narrator &Say;
};

std::string number(double Value) { return std::to_string(std::lround(Value)); }

std::string attributes(std::initializer_list<std::pair<const char *, double>> Values) {
  std::string Out;
  for (const auto &[Key, Value] : Values)
    Out += std::string(Out.empty() ? "" : " ") + Key + "=\"" + number(Value) + "\"";
  return Out;
}

std::string renderAsList(const Figure &Drawn) {
  const auto State = [&](size_t Index) {
    std::string Text;
    for (const std::vector<Span> &Line : Drawn.Boxes[Index].Lines)
      Text += (Text.empty() ? "" : " ") + markup(Line, "mark");
    return element("code", Text);
  };
  std::string Items;
  for (const Figure::Arrow &A : Drawn.Arrows)
    Items += element("li", State(A.From) + " by " + element("b", escape(A.Label)) + " gives " +
                               State(A.To));
  return Items.empty() ? State(0) : element("ol", Items);
}

} // namespace

Figure figureOf(const Narrator &Say, const Diagram &Peak) {
  FigureBuilder Draw(Say);
  const size_t Top = Draw.box(goalsOf(Peak.Ancestor));
  std::optional<size_t> Meeting;
  if (Peak.How == Diagram::Closure::Joined && !Peak.Left.empty() && !Peak.Right.empty())
    Meeting = Draw.box(goalsOf(Peak.Left.back().After), "met");
  Draw.chain(Top, Peak.Left, Meeting, true);
  Draw.chain(Top, Peak.Right, Meeting, true);
  return std::move(Draw.Made);
}

Figure figureOf(const Narrator &Say, const Conflict &C) {
  FigureBuilder Draw(Say);
  const auto [Left, Right] = resultsOf(C);
  const size_t Shared = sharedSteps(C);
  const size_t Fork =
      Draw.chain(Draw.box(goalsOf({C.Query})), std::span(C.Left).first(Shared), {}, false);
  Draw.chain(Fork, std::span(C.Left).subspan(Shared), Draw.box(Left, "apart"), true);
  Draw.chain(Fork, std::span(C.Right).subspan(Shared), Draw.box(Right, "apart"), true);
  return std::move(Draw.Made);
}

std::string render(const Figure &Drawn) {
  if (!Drawn.Size)
    return renderAsList(Drawn);
  constexpr double Baseline = 4;
  std::string Elements;
  for (const Figure::Box &B : Drawn.Boxes) {
    const double Top = B.Center.Y - B.Size.Y / 2;
    Elements += element("rect",
                        "class=\"" + std::string(B.Style) + "\" " +
                            attributes({{"x", B.Center.X - B.Size.X / 2},
                                        {"y", Top},
                                        {"width", B.Size.X},
                                        {"height", B.Size.Y},
                                        {"rx", 5}}),
                        "");
    double Y = Top + (Padding + LineHeight) / 2 + Baseline;
    for (const std::vector<Span> &Line : B.Lines) {
      Elements += element("text", attributes({{"x", B.Center.X}, {"y", Y}}), markup(Line, "tspan"));
      Y += LineHeight;
    }
  }
  for (const Figure::Arrow &A : Drawn.Arrows) {
    std::string Path;
    for (size_t I = 0; I < A.Curve.size(); ++I)
      Path +=
          (I == 0 ? "M" : (I == 1 ? "C" : " ")) + number(A.Curve[I].X) + "," + number(A.Curve[I].Y);
    Elements += element(
        "path", "class=\"" + std::string(A.Dashed ? "join" : "fork") + "\" d=\"" + Path + "\"", "");
    Elements += element("text",
                        "class=\"rule\" " +
                            attributes({{"x", A.LabelCenter.X}, {"y", A.LabelCenter.Y + Baseline}}),
                        escape(A.Label));
  }
  return element("svg", attributes({{"width", Drawn.Size->X}, {"height", Drawn.Size->Y}}),
                 Elements);
}

const char *const SharedSvgDefinitions =
    R"(<svg width="0" height="0" style="position:absolute" aria-hidden="true"><marker id="tip" )"
    R"(markerWidth="9" markerHeight="8" refX="9" refY="4" orient="auto">)"
    R"(<path d="M0,0L9,4L0,8z"></path></marker></svg>)";

} // namespace chrconf::report::html
