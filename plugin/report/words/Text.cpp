#include "report/words/Text.h"

#include "ir/Print.h"

#include <algorithm>

namespace chrconf::report {

static std::string printable(std::string_view Text, size_t Limit) {
  constexpr std::string_view Digits = "0123456789ABCDEF";
  std::string Out;
  while (!Text.empty() && Out.size() < Limit) {
    const size_t Length = printableLength(Text);
    const auto Byte = static_cast<unsigned char>(Text.front());
    if (Length != 0)
      Out += Text.substr(0, Length);
    else
      Out += {'\\', 'x', Digits[Byte >> 4U], Digits[Byte & 15U]};
    Text.remove_prefix(std::max<size_t>(Length, 1));
  }
  return Text.empty() ? Out : Out + "...";
}

std::string printable(std::string_view Text) { return printable(Text, SIZE_MAX); }

std::string named(std::string_view Label) { return "'" + printable(Label, 200) + "'"; }

std::string listed(const std::vector<std::string> &Items, std::string_view Conjunction,
                   size_t Most) {
  const size_t Shown = std::min(Items.size(), Most);
  const std::string Last = " " + std::string(Conjunction) + " ";
  std::string Out;
  for (size_t I = 0; I < Shown; ++I)
    Out += (I == 0 ? "" : (I + 1 == Items.size() ? Last : ", ")) + Items[I];
  return Shown == Items.size() ? Out : Out + Last + std::to_string(Items.size() - Shown) + " more";
}

std::string counted(size_t Count, std::string_view Noun) {
  return std::to_string(Count) + " " + std::string(Noun) + (Count == 1 ? "" : "s");
}

} // namespace chrconf::report
