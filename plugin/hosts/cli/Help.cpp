#include "hosts/cli/Help.h"

#include "llvm/Config/llvm-config.h"

#include <algorithm>

namespace chrconf::hosts {
namespace {

constexpr const char *Usage =
    R"(Proves or refutes that the result of a CHR program is independent of the order of its rules.
With --in-order, it asks instead whether the result can depend on the order of the facts in a query.

usage: chrconf [OPTION...] FILE... [-- FLAG...]   check C++ files, or Prolog files (.chr, .pl)
       chrconf [OPTION...] -p BUILD [FILE...]     check the files of a compilation database
       chrconf --emit=cpp|prolog FILE             convert between Prolog and the DSL
       chrconf verify FILE...                     check what --proof wrote
       chrconf [OPTION...] --compile [LAUNCHER...] -- COMPILER FLAG...
                                                  check a file, and then compile it

Input and output:
  -p, --build-path=BUILD  the folder with compile_commands.json, or that file
  --extra-arg=FLAG        add a flag to each compiler command
  --language=cpp|prolog   what the files hold, whatever their names
  --program=NAME          report or convert only this program
  --format=FORMAT         text (the default), json, sarif or html
  -o, --output=FILE       write there instead of to standard output
  --proof=FILE            also write each verdict's evidence, for 'chrconf verify'
  --fix                   add each program's inferred contract to its source, and nothing else
  -j, --jobs=N            check N files at once (default: one for each core)
  --color=WHEN            auto (the default), always or never
  -q, --quiet             show no progress and no summary
  --list-checks           print the enabled checks
  --version               print the version
  -h, --help              print this help

Analysis, as in the plugin and the clang-tidy module:
)";

std::string row(std::string Left, std::string_view Right) {
  constexpr size_t Width = 24;
  Left.resize(std::max(Left.size() + 2, Width), ' ');
  return "  " + Left.append(Right) + "\n";
}

} // namespace

std::string helpText() {
  std::string Text = Usage;
  for (const report::OptionInfo &Option : report::allOptions()) {
    std::string Form = std::string("--") + Option.Label;
    std::string Meaning = Option.Help;
    if (*Option.Placeholder != '\0') {
      Form.append("=").append(Option.Placeholder);
      if (const std::string Default = Option.Get({}); !Default.empty())
        Meaning += " (default: " + Default + ")";
    }
    Text += row(Form, Meaning);
  }
  return Text + "\nExit status: 0 no finding, 1 findings, 2 bad usage or unreadable input.\n";
}

std::string versionText() {
  return "chrconf " CHRCONF_VERSION " (for Clang " LLVM_VERSION_STRING ")\n";
}

std::string checksText(const report::Options &Config) {
  std::string Text = "Enabled checks:\n";
  for (const report::CheckInfo &Info : report::allChecks())
    if (Config.enables(Info.Id))
      Text += row(Info.Label, Info.Summary);
  return Text;
}

} // namespace chrconf::hosts
