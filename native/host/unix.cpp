// system.hpp for Linux, macOS and the like.
#include <dlfcn.h>
#include <pthread.h>
#include <sched.h>
#include <sys/mman.h>

#include <cstdlib>
#include <memory>
#include <thread>

#if defined(__APPLE__)
#include <malloc/malloc.h>
#elif defined(__GLIBC__)
#include <malloc.h>
#endif

#include "core/memory.hpp"
#include "host/system.hpp"

namespace subspace {

void stay_loaded() {
  static const char inside = 0;
  if (Dl_info addon; dladdr(&inside, &addon) != 0) dlopen(addon.dli_fname, RTLD_LAZY | RTLD_LOCAL | RTLD_NODELETE);
}

// glibc gives freed memory back to the system until it has seen a large block freed, and faulting that memory in again
// can cost as much as the product that fills it. Showing it such a block lets it keep up to 62 MB for reuse. Unlike
// mallopt, this yields to any MALLOC_* setting of the user's.
void encourage_memory_reuse() {
  void* volatile block = std::malloc(size_t{31} << 20);
  std::free(block);
}

void return_free_memory() {
#ifdef __GLIBC__
  malloc_trim(0);
#endif
}

size_t heap_bytes() {
#if defined(__APPLE__)
  return mstats().bytes_used;
#elif defined(__GLIBC__) && __GLIBC_MINOR__ >= 33
  const auto heap = mallinfo2();
  return heap.uordblks + heap.hblkhd;
#else
  return 0;
#endif
}

void prefer_huge_pages([[maybe_unused]] void* memory, [[maybe_unused]] size_t bytes) {
#ifdef MADV_HUGEPAGE
  constexpr size_t kHugePage = size_t{2} << 20;
  if (bytes >= 2 * kHugePage && std::align(kHugePage, kHugePage, memory, bytes) != nullptr) {
    madvise(memory, bytes - bytes % kHugePage, MADV_HUGEPAGE);
  }
#endif
}

int processor_count() {
#ifdef __linux__
  if (cpu_set_t allowed; sched_getaffinity(0, sizeof allowed, &allowed) == 0) return CPU_COUNT(&allowed);
#endif
  return static_cast<int>(std::thread::hardware_concurrency());
}

// A std::thread would get 512 kB of stack on macOS, and 128 kB with musl.
bool start_thread(std::function<void()> body) {
  using Body = std::function<void()>;
  auto* const owned = new Body(std::move(body));
  const auto enter = [](void* argument) -> void* {
    (*std::unique_ptr<Body>(static_cast<Body*>(argument)))();
    return nullptr;
  };
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, size_t{8} << 20);
  pthread_attr_setdetachstate(&attributes, PTHREAD_CREATE_DETACHED);
  pthread_t thread{};
  const bool has_started = pthread_create(&thread, &attributes, enter, owned) == 0;
  pthread_attr_destroy(&attributes);
  if (!has_started) delete owned;
  return has_started;
}

void at_thread_exit(void (*action)()) {
  struct ExitAction {
    void (*action)();
    ~ExitAction() { action(); }
  };
  thread_local const ExitAction exit_action{action};
}

}  // namespace subspace
