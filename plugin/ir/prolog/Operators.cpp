#include "ir/prolog/Operators.h"

#include <algorithm>
#include <charconv>
#include <map>

namespace chrconf::prolog {

// In these tables, a priority and a specifier apply to the names that follow them.
static constexpr std::string_view Standard =
    "1200 xfx :- --> => 1200 fx :- ?- 1150 fx dynamic discontiguous initialization meta_predicate "
    "module_transparent multifile public volatile thread_local thread_initialization table "
    "1105 xfy | 1100 xfy ; 1050 xfy -> *-> 1000 xfy , 900 fy \\+ 800 xfx := "
    "700 xfx < = =.. =@= \\=@= =:= =< == =\\= > >= @< @=< @> @>= \\= \\== as is >:< :< "
    "600 xfy : 500 yfx + - /\\ \\/ 400 yfx * / // mod rdiv << >> rem div xor "
    "200 xfx ** 200 xfy ^ 200 fy - + \\ 100 yfx . 1 fx $ "
    // CHR's.
    "1200 xfx @ 1190 xfx pragma 1180 xfx ==> <=> 1150 fx constraints chr_constraint handler rules "
    "chr_preprocessor chr_type chr_declaration ? 1130 xfx ---> 1100 xfx \\ 500 yfx #";

static constexpr std::string_view FiniteDomains =
    "760 yfx #<==> #<=> 750 xfy #==> #=> 750 yfx #<== #<= 740 yfx #\\/ 730 yfx #\\ 720 yfx #/\\ "
    "710 fy #\\ 700 xfx #> #< #>= #=< #= #\\= in ins in_set 450 xfx ..";

static constexpr std::string_view OtherSystems =
    "1200 xfx ?- ::= 1190 xfx if 1180 fx label_with delay -?-> 1175 fx if 1170 xfx else "
    "1160 xfx then 1150 fx mode block local export import tool global reexport demon parallel "
    "skipped unskipped traceable untraceable wait sequential 1100 xfy do 1050 xfx from except "
    "950 xfy & 900 fy not once spy nospy tnot ~ 750 xfx flag "
    "700 xfx :: ~= ## #:: $:: $= $\\= $< $> $=< $>= 650 xfx with of 600 xfx ..";

static constexpr std::array<std::pair<std::string_view, std::string_view>, 15> Libraries = {{
    {"clpfd", FiniteDomains},
    {"bounds", FiniteDomains},
    {"fd", FiniteDomains},
    {"ic", FiniteDomains},
    {"clpz", FiniteDomains},
    {"clpb", "300 fy ~"},
    {"coinduction", "1150 fx coinductive"},
    {"html_write", "1150 fx html_meta"},
    {"json_convert", "1150 fx json_object"},
    {"persistency", "1150 fx persistent"},
    {"rdf11", "650 xfx ^^ 1150 fx rdf_meta"},
    {"rdf_db", "1150 fx rdf_meta"},
    {"record", "1150 fx record"},
    {"tables", "900 fy tnot"},
    {"xpath", "400 fx // / 200 fy @"},
}};

Operators::Operators() : Operators(Standard) {}

void Operators::defineAll(std::string_view Table) {
  const auto TakeWord = [&Table] {
    const std::string_view Word = Table.substr(0, Table.find(' '));
    Table.remove_prefix(std::min(Table.size(), Word.size() + 1));
    return Word;
  };
  int Priority = 0;
  std::string_view Specifier;
  while (!Table.empty()) {
    const std::string_view Word = TakeWord();
    if (std::from_chars(Word.data(), Word.data() + Word.size(), Priority).ec == std::errc())
      Specifier = TakeWord();
    else
      define(Priority, Specifier, Word);
  }
}

bool Operators::define(int Priority, std::string_view Specifier, Name Symbol) {
  Fixity Where = Fixity::Infix;
  if (Specifier == "fx" || Specifier == "fy")
    Where = Fixity::Prefix;
  else if (Specifier == "xf" || Specifier == "yf")
    Where = Fixity::Postfix;
  else if (Specifier != "xfx" && Specifier != "xfy" && Specifier != "yfx")
    return false;
  if (Priority < 0 || Priority > 1200 || (Symbol.str() == "," && find(Symbol, Fixity::Infix)) ||
      (Symbol.str() == "|" && (Where != Fixity::Infix || (Priority > 0 && Priority <= 1000))))
    return false;
  Entries[Symbol][static_cast<size_t>(Where)] = {Priority,
                                                 Priority - (Specifier.front() == 'y' ? 0 : 1),
                                                 Priority - (Specifier.back() == 'y' ? 0 : 1)};
  return true;
}

void Operators::import(std::string_view Library) {
  for (const auto &[Known, Table] : Libraries)
    if (Known == Library)
      defineAll(Table);
}

std::string Operators::text() const {
  std::string Text;
  for (const auto &[Symbol, Uses] : std::map(Entries.begin(), Entries.end())) {
    Text += std::to_string(Symbol.str().size()) + ":" + Symbol.str();
    for (const Operator &Use : Uses)
      for (const int Number : {Use.Priority, Use.Left, Use.Right})
        Text += std::to_string(Number) + " ";
  }
  return Text;
}

Operator Operators::find(Name Symbol, Fixity Where, bool TryOtherSystems) const {
  const auto Entry = Entries.find(Symbol);
  if (Entry != Entries.end() && Entry->second[static_cast<size_t>(Where)])
    return Entry->second[static_cast<size_t>(Where)];
  if (!TryOtherSystems)
    return {};
  static const Operators Others(std::string(FiniteDomains) + " " + std::string(OtherSystems));
  return Others.find(Symbol, Where);
}

} // namespace chrconf::prolog
