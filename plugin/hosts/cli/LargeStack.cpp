#include "hosts/cli/LargeStack.h"

#include <algorithm>
#include <pthread.h>
#include <sys/resource.h>
#include <vector>

namespace chrconf::hosts {

void runOnLargeStacks(unsigned Threads, std::function<void()> Work) {
  // Eight times what Clang asks for. Pages that are never touched cost nothing.
  constexpr size_t StackBytes = size_t{64} << 20U;
  rlimit Limit{};
  if (getrlimit(RLIMIT_STACK, &Limit) == 0 && Limit.rlim_cur < StackBytes) {
    Limit.rlim_cur = std::min<rlim_t>(StackBytes, Limit.rlim_max);
    setrlimit(RLIMIT_STACK, &Limit);
  }
  // One thread's work runs on the main thread, because reference counts and allocation are cheaper
  // while a process has no other.
  if (Threads <= 1) {
    Work();
    return;
  }

  const auto Enter = [](void *Function) -> void * {
    (*static_cast<std::function<void()> *>(Function))();
    return nullptr;
  };

  pthread_attr_t Attributes;
  pthread_attr_init(&Attributes);
  pthread_attr_setstacksize(&Attributes, StackBytes);
  std::vector<pthread_t> Started;
  pthread_t Thread{};
  while (Started.size() < Threads && pthread_create(&Thread, &Attributes, Enter, &Work) == 0)
    Started.push_back(Thread);
  pthread_attr_destroy(&Attributes);

  if (Started.empty())
    Work();
  for (const pthread_t Running : Started)
    pthread_join(Running, nullptr);
}

} // namespace chrconf::hosts
