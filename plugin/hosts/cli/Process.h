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
  int Status = 0;    ///< As a shell would give it.
  std::string Text;  ///< What was captured.
  std::string Error; ///< Why it could not be run. The status is not 0 then.
};

/// Waits for its end. Any thread may call it.
ProcessResult runProcess(std::vector<std::string> Words, const ProcessOptions &Options = {});

} // namespace chrconf::hosts
