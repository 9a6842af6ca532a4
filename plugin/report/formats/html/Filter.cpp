// The input and the output are files without a name, and the kernel kills the child when its
// parent dies. So no signal needs a handler.

#include "report/formats/html/Filter.h"

#include "llvm/Support/Errno.h"

#include <csignal>
#include <cstdio>
#include <fcntl.h>
#include <memory>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

namespace chrconf::report::html {

namespace {

struct Closer {
  void operator()(std::FILE *Open) const { std::fclose(Open); }
};
using File = std::unique_ptr<std::FILE, Closer>;

/// Its descriptor is above the standard three, even if one of those is closed.
File unnamedFile() {
  const int Low = memfd_create("chrconf", MFD_CLOEXEC);
  if (Low < 0)
    return nullptr;
  const int High = fcntl(Low, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
  close(Low);
  return File(High < 0 ? nullptr : fdopen(High, "w+"));
}

} // namespace

std::string filter(const std::string &Path, std::vector<const char *> Arguments,
                   const std::string &Input, unsigned Seconds) {
  const File In = unnamedFile();
  const File Out = unnamedFile();
  if (!In || !Out || std::fwrite(Input.data(), 1, Input.size(), In.get()) != Input.size() ||
      std::fseek(In.get(), 0, SEEK_SET) != 0)
    return {};
  Arguments.push_back(nullptr);

  const pid_t Parent = getpid();
  const pid_t Child = fork();
  if (Child == 0) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (getppid() == Parent && dup2(fileno(In.get()), STDIN_FILENO) >= 0 &&
        dup2(fileno(Out.get()), STDOUT_FILENO) >= 0) {
      dup2(open("/dev/null", O_WRONLY), STDERR_FILENO);
      std::signal(SIGALRM, SIG_DFL);
      alarm(Seconds);
      execv(Path.c_str(), const_cast<char *const *>(Arguments.data()));
    }
    _exit(1);
  }
  if (Child < 0)
    return {};
  llvm::sys::RetryAfterSignal(-1, waitpid, Child, nullptr, 0);

  std::string Output;
  char Block[4096];
  ssize_t Count = 0;
  while ((Count = pread(fileno(Out.get()), Block, sizeof(Block),
                        static_cast<off_t>(Output.size()))) > 0)
    Output.append(Block, static_cast<size_t>(Count));
  return Output;
}

} // namespace chrconf::report::html
