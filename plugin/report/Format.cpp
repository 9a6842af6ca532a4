#include "report/Format.h"

#include "report/formats/Documents.h"

namespace chrconf::report {

std::optional<Format> parseFormat(std::string_view Text) {
  constexpr std::pair<std::string_view, Format> Names[] = {{"text", Format::Text},
                                                           {"json", Format::Json},
                                                           {"sarif", Format::Sarif},
                                                           {"html", Format::Html}};
  for (const auto &[Label, Output] : Names)
    if (Label == Text)
      return Output;
  return std::nullopt;
}

const InOrderResult *inOrderResultOf(const Report &Checked) {
  const std::optional<InOrderResult> &Found = runFindingsOf(Checked.Analysis).InOrder;
  return Found ? &*Found : nullptr;
}

std::string format(Format Output, const RunReport &Checked) {
  switch (Output) {
  case Format::Json:
    return toJson(Checked);
  case Format::Sarif:
    return toSarif(Checked);
  case Format::Html:
    return toHtml(Checked);
  case Format::Text:
    break;
  }
  TextFormatter Formatter;
  std::string Text;
  for (const Report &R : Checked.Reports)
    for (const Finding &Found : R.Findings)
      Text += Formatter.finding(Found);
  return Text;
}

} // namespace chrconf::report
