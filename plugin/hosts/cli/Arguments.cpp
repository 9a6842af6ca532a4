#include "hosts/cli/Arguments.h"

#include "hosts/cli/Overwrite.h"

#include <algorithm>
#include <charconv>
#include <filesystem>

namespace chrconf::hosts {
namespace {

using Action = Arguments::Action;
using Error = std::optional<std::string>;

std::string badValue(std::string_view Option, std::string_view Value, std::string_view Expected) {
  return "invalid value '" + std::string(Value) + "' for option '" + std::string(Option) +
         "': expected " + std::string(Expected);
}

std::optional<Syntax> parseSyntax(std::string_view Text) {
  if (Text == "cpp" || Text == "c++")
    return Syntax::Cxx;
  return Text == "prolog" ? std::optional(Syntax::Prolog) : std::nullopt;
}

/// An option that takes a value, and that only the command line has.
struct ValueOption {
  std::string_view Long;
  std::string_view Short;
  const char *Expected;
  bool (*Set)(Arguments &, const std::string &);
};

template <std::string Arguments::*Field>
bool setText(Arguments &Into, const std::string &Value) {
  Into.*Field = Value;
  return !Value.empty();
}

constexpr ValueOption ValueOptions[] = {
    {"--build-path", "-p", "a folder with compile_commands.json", setText<&Arguments::Database>},
    {"--output", "-o", "a file", setText<&Arguments::OutputFile>},
    {"--proof", "", "a file", setText<&Arguments::ProofFile>},
    {"--program", "", "a program's name", setText<&Arguments::OnlyProgram>},
    {"--jobs", "-j", "a number, or 0 for one job on each core",
     [](Arguments &Into, const std::string &Value) {
       const char *End = Value.data() + Value.size();
       const auto [Stop, Failure] = std::from_chars(Value.data(), End, Into.Jobs);
       return Failure == std::errc() && Stop == End;
     }},
    {"--format", "", "text, json, sarif or html",
     [](Arguments &Into, const std::string &Value) {
       const std::optional<report::Format> Chosen = report::parseFormat(Value);
       Into.Output = Chosen.value_or(Into.Output);
       return Chosen.has_value();
     }},
    {"--emit", "", "cpp or prolog",
     [](Arguments &Into, const std::string &Value) {
       const std::optional<Syntax> Chosen = parseSyntax(Value);
       Into.Requested = Action::Emit;
       Into.EmitAs = Chosen.value_or(Into.EmitAs);
       return Chosen.has_value();
     }},
    {"--language", "", "cpp or prolog",
     [](Arguments &Into, const std::string &Value) {
       Into.Language = parseSyntax(Value);
       return Into.Language.has_value();
     }},
    {"--color", "", "auto, always or never",
     [](Arguments &Into, const std::string &Value) {
       Into.Colors = Value == "auto" ? std::nullopt : std::optional(Value == "always");
       return Value == "auto" || Value == "always" || Value == "never";
     }},
    {"--extra-arg", "", "a compiler flag",
     [](Arguments &Into, const std::string &Value) {
       Into.ExtraFlags.push_back(Value);
       return !Value.empty();
     }},
};

class ArgumentParser {
public:
  ArgumentParser(std::span<const std::string> Words, Arguments &Into) : Rest(Words), Into(Into) {}

  Error parse() {
    if (!Rest.empty() && Rest[0] == "verify") {
      take();
      Into.Requested = Action::Verify;
    }
    while (!Rest.empty())
      if (Error Failure = parseWord(take()))
        return Failure;
    if (InfoAction) {
      Into.Requested = *InfoAction;
      return std::nullopt;
    }
    if (!Into.ProofFile.empty()) { // A proof file is about confluence, and holds the diagrams.
      Into.Config.Options.Analysis.AlwaysConfluence = true;
      Into.Config.Options.Analysis.Diagrams = true;
    }
    return checkCombination();
  }

private:
  const std::string &take() {
    const std::string &Word = Rest.front();
    Rest = Rest.subspan(1);
    return Word;
  }

  Error parseWord(const std::string &Word) {
    if (Word == "--") {
      Into.Flags.emplace(Rest.begin(), Rest.end());
      Rest = {};
    } else if (Word == "--compile") {
      Into.Requested = Action::Compile;
      while (!Rest.empty() && Rest[0] != "--")
        Into.Launcher.push_back(take());
    } else if (Word == "--help" || Word == "-h") {
      InfoAction = Action::Help;
    } else if (Word == "--version") {
      InfoAction = Action::Version;
    } else if (Word == "--list-checks") {
      InfoAction = Action::ListChecks;
    } else if (Word == "--quiet" || Word == "-q") {
      Into.Quiet = true;
    } else if (Word == "--fix") {
      Into.Fix = true;
    } else if (Word.starts_with('-')) {
      return parseOption(Word);
    } else {
      Into.Files.push_back(Word);
    }
    return std::nullopt;
  }

  Error parseOption(const std::string &Word) {
    // A value may follow as the next word, after '=', or directly after a short name.
    const bool IsLong = Word.starts_with("--");
    const std::string Label = Word.substr(0, IsLong ? Word.find('=') : 2);
    std::optional<std::string> Value;
    if (Word.size() > Label.size())
      Value = Word.substr(Label.size() + (Word[Label.size()] == '=' ? 1 : 0));
    const auto TakeValue = [&] {
      if (!Value && !Rest.empty() && Rest[0] != "--")
        Value = take();
    };

    for (const ValueOption &Option : ValueOptions) {
      if (Label != Option.Long && Label != Option.Short)
        continue;
      TakeValue();
      if (!Value)
        return "option '" + Label + "' needs a value: " + Option.Expected;
      return Option.Set(Into, *Value) ? Error() : badValue(Label, *Value, Option.Expected);
    }
    if (!IsLong)
      return "unknown option '" + Word + "'; flags for the compiler go after '--'";
    const report::OptionInfo *Shared = report::findOption(std::string_view(Label).substr(2));
    if (Shared != nullptr && *Shared->Placeholder != '\0')
      TakeValue();
    return Into.Config.set(Label.substr(2) + (Value ? "=" + *Value : ""));
  }

  Error checkCombination() const {
    if (Into.Fix && Into.Requested != Action::Check)
      return "option '--fix' is only for checking";
    if (Into.Requested == Action::Compile) {
      if (!Into.Flags || Into.Flags->empty() || !Into.Files.empty() || !Into.Database.empty())
        return "the form is: chrconf [OPTION...] --compile [LAUNCHER...] -- COMPILER FLAG...";
      return std::nullopt;
    }
    if (Into.Files.empty() && (Into.Database.empty() || Into.Requested != Action::Check))
      return "no input file";
    if (Into.Requested == Action::Emit && Into.Files.size() > 1)
      return "option '--emit' converts one file at a time";
    if (Into.Requested != Action::Check &&
        (Into.Output != report::Format::Text || !Into.ProofFile.empty()))
      return "options '--format' and '--proof' are only for checking";
    if (!Into.Database.empty() && Into.Flags)
      return "option '-p' takes its flags from the build; add more with '--extra-arg'";
    if (Error Clash = findOverwrittenInput(Into, Into.Files))
      return Clash;
    return findSharedOutput(Into);
  }

  std::span<const std::string> Rest;
  Arguments &Into;
  std::optional<Action> InfoAction;
};

} // namespace

std::optional<Syntax> languageByName(const std::string &File) {
  const std::string Ending = std::filesystem::path(File).extension();
  for (const char *Known : {".chr", ".pl", ".pro", ".prolog", ".CHR", ".PL"})
    if (Ending == Known)
      return Syntax::Prolog;
  for (const char *Known : {".cpp", ".cc", ".cxx", ".c++", ".cp", ".C", ".CPP", ".cppm", ".ixx",
                            ".ii", ".h", ".hpp", ".hh", ".hxx", ".h++", ".ipp"})
    if (Ending == Known)
      return Syntax::Cxx;
  return std::nullopt;
}

std::optional<Syntax> Arguments::languageOf(const std::string &File) const {
  if (Language)
    return Language;
  if (const std::optional<Syntax> ByName = languageByName(File))
    return ByName;
  return Flags || !Database.empty() ? std::optional(Syntax::Cxx) : std::nullopt;
}

bool Arguments::needsClang() const {
  return (Requested == Action::Check || Requested == Action::Emit) &&
         (!Database.empty() || std::any_of(Files.begin(), Files.end(), [&](const auto &File) {
           return languageOf(File) == Syntax::Cxx;
         }));
}

std::optional<std::string> parseArguments(std::span<const std::string> Words, Arguments &Into) {
  return ArgumentParser(Words, Into).parse();
}

} // namespace chrconf::hosts
