#include "report/formats/html/Markup.h"

#include "report/formats/Documents.h"

namespace chrconf::report::html {

std::string escape(std::string_view Text) {
  std::string Out;
  for (const char C : printable(Text)) {
    switch (C) {
    case '&':
      Out += "&amp;";
      break;
    case '<':
      Out += "&lt;";
      break;
    case '>':
      Out += "&gt;";
      break;
    case '"':
      Out += "&quot;";
      break;
    default:
      Out += C;
    }
  }
  return Out;
}

std::string element(std::string_view Tag, std::string_view Attributes, const std::string &Content) {
  const std::string Label(Tag);
  return "<" + Label + (Attributes.empty() ? "" : " ") + std::string(Attributes) + ">" + Content +
         "</" + Label + ">";
}

std::string code(const std::string &Text) { return element("code", escape(Text)); }
std::string small(const std::string &Text) { return element("small", escape(Text)); }

std::string sentence(std::string Text) {
  if (!Text.empty() && Text[0] >= 'a' && Text[0] <= 'z')
    Text[0] = static_cast<char>(Text[0] - 'a' + 'A');
  return escape(Text);
}

std::string row(const char *Tag, std::initializer_list<std::string> Cells) {
  std::string Out;
  for (const std::string &Cell : Cells)
    Out += element(Tag, Cell);
  return element("tr", Out) + "\n";
}

static std::string headline(const std::string &Text, const std::string &Badge,
                            const Location &Loc) {
  return sentence(Text) + " " + Badge + " " + small(placeText(Loc));
}

std::string headline(const Finding &Found) {
  return headline(Found.Message, element("span", "class=\"badge open\"", describe(Found.Id).Label),
                  Found.Loc);
}

static std::string card(const std::string &Heading, const std::string &Content) {
  return element("div", "class=\"card\"", element("h4", Heading) + Content) + "\n";
}

std::string card(const std::string &Headline, const std::string &Badge, const Location &Loc,
                 const std::string &Content) {
  return card(headline(Headline, Badge, Loc), Content);
}

std::string card(const Finding &Found, const std::string &Content) {
  return card(headline(Found), Content);
}

std::string bullets(const std::vector<std::string> &Items) {
  std::string Out;
  for (const std::string &Item : Items)
    Out += element("li", Item);
  return Out.empty() ? Out : element("ul", Out);
}

std::vector<Span> spansOf(const Narrator &Say, const MarkedGoals &State) {
  constexpr size_t Most = 100;
  if (State.empty())
    return {{Say.state({})}};
  std::vector<Span> Spans;
  for (size_t I = 0; I < std::min(State.size(), Most); ++I)
    Spans.push_back({printable(Say.Code.goals({State[I].Goal})) + (I + 1 < State.size() ? "," : ""),
                     State[I].Differs});
  if (State.size() > Most)
    Spans.push_back({"and " + std::to_string(State.size() - Most) + " more"});
  return Spans;
}

std::string markup(const std::vector<Span> &Spans, const char *Mark) {
  std::string Out;
  for (const Span &S : Spans)
    Out += (Out.empty() ? "" : " ") + (S.Marked ? element(Mark, escape(S.Text)) : escape(S.Text));
  return Out;
}

const char *const StyleSheet = R"css(
:root { color-scheme: light dark; --text: #1c2128; --soft: #59636e; --page: #fff; --panel: #f6f8fa;
  --line: #d1d9e0; --link: #0757ba; --good: #116329; --good-fill: #c9f0d3; --bad: #b3131f;
  --bad-fill: #ffd8d6; --open: #7d4e00; --open-fill: #fbe9a5; }
@media (prefers-color-scheme: dark) {
  :root { --text: #e6edf3; --soft: #9aa4af; --page: #0f141a; --panel: #181f27; --line: #39424d;
    --link: #6cb2ff; --good: #7ee29a; --good-fill: #16432a; --bad: #ffa39c; --bad-fill: #661c20;
    --open: #f2d272; --open-fill: #54400c; }
}
body { font: 15px/1.5 system-ui, sans-serif; color: var(--text); background: var(--page);
  max-width: 1400px; margin: 0 auto; padding: 8px 24px 48px; overflow-wrap: anywhere; }
code, svg text, .matrix { font-family: "DejaVu Sans Mono", Menlo, Consolas, monospace; }
code { font-size: 13px; }
a { color: var(--link); text-decoration: none; }
h2 { border-top: 2px solid var(--line); margin: 36px 0 4px; padding-top: 20px; }
h3 { margin: 24px 0 8px; }
h4 { margin: 0 0 8px; }
p, ul { margin: 6px 0; }
small, figcaption { color: var(--soft); font-size: 13px; font-weight: normal; }
mark { background: var(--bad-fill); color: var(--bad); font-weight: bold; border-radius: 3px; }
.badge { border-radius: 10px; padding: 2px 9px; font: 600 13px system-ui, sans-serif;
  white-space: nowrap; vertical-align: middle; }
.confluent, .deterministic, .joined { color: var(--good); background: var(--good-fill); }
.not-confluent, .order-dependent, .conflict { color: var(--bad); background: var(--bad-fill); }
.unknown, .open, .history { color: var(--open); background: var(--open-fill); }
.excluded, .intended { color: var(--text); background: var(--line); }
table { border-collapse: collapse; }
.list th, .list td { text-align: left; vertical-align: top; padding: 4px 18px 4px 0;
  border-bottom: 1px solid var(--line); }
.list th { overflow-wrap: normal; }
@media (min-width: 601px) {
  .overview td:first-child { min-width: 16ch; }
  .causes td:first-child { min-width: 40ch; }
}
@media (max-width: 600px) {
  body { padding: 8px 12px 32px; }
  .card { padding: 10px; }
  .list th, .list td { padding-right: 8px; }
  .causes tr > :nth-child(3) { display: none; }
  .overview tr > :nth-child(n+3):not(:nth-child(5)) { display: none; }
}
.card { border: 1px solid var(--line); border-radius: 8px; padding: 14px 16px; margin: 12px 0; }
.card:target, div:target { outline: 2px solid var(--link); outline-offset: 2px; }
.row { display: flex; flex-wrap: wrap; gap: 16px 32px; align-items: flex-start; }
.row > div { flex: 1 1 360px; }
.runs { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(100%, 320px), 1fr));
  gap: 12px; margin: 10px 0; }
.run { display: flex; flex-direction: column; background: var(--panel); border-radius: 6px;
  padding: 8px 12px; }
.run ol { flex: 1; margin: 4px 0; padding: 4px 0 4px 36px; color: var(--soft); font-size: 13px;
  border: solid var(--line); border-width: 1px 0; }
.run li > code { color: var(--text); }
.run b { color: var(--link); font-weight: normal; }
.run .cause, .run .cycle { background: var(--open-fill); }
.run .gap { list-style: none; }
summary { cursor: pointer; padding: 3px 0; }
.inner { margin-left: 20px; }
.causes td:nth-child(2) { white-space: nowrap; }
figure { margin: 8px 0; max-width: 100%; overflow-x: auto; }
figure > ol { font-size: 13px; }
svg text { font-size: 12px; fill: var(--text); text-anchor: middle; white-space: pre; }
svg rect { fill: var(--panel); stroke: var(--line); }
svg .met { fill: var(--good-fill); stroke: var(--good); }
svg .apart { stroke: var(--bad); }
svg path { fill: none; stroke: var(--text); marker-end: url(#tip); }
svg marker path { fill: var(--text); stroke: none; marker-end: none; }
svg .join { stroke-dasharray: 5 4; }
svg .rule { fill: var(--link); }
svg tspan { fill: var(--bad); font-weight: bold; text-decoration: underline; }
.scroll { overflow: auto; }
.matrix { font-size: 12px; line-height: 1; --cell: 26px; overflow-wrap: normal; }
.matrix.dense { font-size: 9px; --cell: 11px; }
.matrix th { font-weight: normal; white-space: nowrap; text-align: right; padding: 0 6px 0 0; }
.matrix thead th { vertical-align: bottom; text-align: center; padding: 0 0 6px; }
.matrix thead span { writing-mode: vertical-rl; transform: rotate(180deg); }
.matrix tbody th { position: sticky; left: 0; background: var(--page); }
.matrix td { border: 1px solid var(--line); padding: 0; min-width: var(--cell); height: var(--cell);
  box-sizing: border-box; text-align: center; }
.matrix.dense td { border-color: var(--panel); }
.matrix.dense td:nth-of-type(10n) { border-right-color: var(--line); }
.matrix.dense tr:nth-child(10n) td { border-bottom-color: var(--line); }
.matrix td a { display: block; color: inherit; line-height: calc(var(--cell) - 1px); }
.matrix.dense .conflict { background: var(--bad); color: var(--page); }
.matrix tbody tr:hover, .matrix tbody tr:hover th { background: var(--line); }
)css";

} // namespace chrconf::report::html
