// Running another program, such as the build's compiler.
#pragma once

#include <string>
#include <vector>

namespace chrconf::hosts {

struct ProcessOptions {
  enum class Capture : unsigned char {
    Nothing,
    Errors, ///< Standard error.
    Output, ///< Standard output; standard error is thrown away.
  };
  Capture Captured = Capture::Nothing;
  std::string Directory;          ///< Empty for the current one.
  std::vector<std::string> Unset; ///< Variables of the environment that the program does not get.
};

struct ProcessResult {
  int Status = 0;    ///< The exit status, or 128 plus the number of a fatal signal.
  std::string Text;  ///< What was captured.
  std::string Error; ///< Why it could not be run. The status is not 0 then.
};

/// Runs the command \p Words and waits for it to end. Any thread may call this.
ProcessResult runProcess(std::vector<std::string> Words, const ProcessOptions &Options = {});

} // namespace chrconf::hosts
