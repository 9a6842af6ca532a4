// A command line of GCC or Clang, taken apart into its compiler, flags, inputs and outputs.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace chrconf::hosts {

struct CompilerFlag {
  /// The flag and its values, in the short spelling: `--std c++20` is `-std=c++20`, and
  /// `--output=a` is `-o`, `a`. A flag within `-Wp,` or after `-Xpreprocessor` stands by itself.
  std::vector<std::string> Words;

  bool operator==(const CompilerFlag &) const = default;
  const std::string &name() const { return Words.front(); }
  bool isAny(std::initializer_list<std::string_view> Names) const;
  bool startsWithAny(std::initializer_list<std::string_view> Prefixes) const;
  /// Whether it defines a macro, or says what to include or where to find it.
  bool isForPreprocessor() const;
  /// Whether it only says what to write, print or run, so that the source means the same without
  /// it.
  bool isAboutOutput() const;
};

struct CompilerInput {
  std::string File;
  std::string Language; ///< What `-x` gave; empty if the name decides.
};

struct CompilerCall {
  /// \p Words begin with the compiler, or with launchers such as ccache or chrconf itself. Response
  /// files are read from \p Directory, which is empty for the current one.
  CompilerCall(std::span<const std::string> Words, const std::string &Directory);

  std::string Compiler;
  std::vector<CompilerFlag> Flags; ///< All but `-x`.
  std::vector<CompilerInput> Inputs;
  std::vector<std::string> ResponseFiles;

  /// Whether the compiler reads \p Input as C++.
  bool isCxx(const CompilerInput &Input) const;
  /// The rest of the last flag that begins with \p Prefix; empty if there is none.
  std::string valueOf(std::string_view Prefix) const;
  /// Whether it names a standard before C++20, which the DSL needs.
  bool hasOldStandard() const;
  /// The objects, assembly, precompiled headers or program that the command makes.
  std::vector<std::string> outputs() const;
  /// The words of the whole command, without launchers and response files.
  std::vector<std::string> words() const;
};

enum class CompilerFamily : unsigned char { Gcc, Clang, Either, Other };

/// Classifies a compiler by its name alone, such as `arm-none-eabi-g++-13`. `c++` may be either.
CompilerFamily familyOf(const std::string &Compiler);

/// Returns the executable that running \p Compiler in \p Directory starts, with links resolved. It
/// is empty if there is none.
std::string locateCompiler(const std::string &Compiler, const std::string &Directory);

} // namespace chrconf::hosts
