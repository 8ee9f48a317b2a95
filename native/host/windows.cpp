// system.hpp for Windows.
#include <malloc.h>
#include <windows.h>

#include <bitset>
#include <system_error>
#include <thread>

#include "core/memory.hpp"
#include "host/system.hpp"

namespace subspace {
namespace {

void WINAPI run_exit_action(void* action) { reinterpret_cast<void (*)()>(action)(); }

}  // namespace

void stay_loaded() {
  static const char inside = 0;
  HMODULE addon = nullptr;
  GetModuleHandleExA(GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_PIN, &inside, &addon);
}

void encourage_memory_reuse() {}

void return_free_memory() {}

size_t heap_bytes() {
  auto* const heap = reinterpret_cast<HANDLE>(_get_heap_handle());
  if (!HeapLock(heap)) return 0;
  size_t bytes = 0;
  for (PROCESS_HEAP_ENTRY entry{}; HeapWalk(heap, &entry);) {
    if ((entry.wFlags & PROCESS_HEAP_ENTRY_BUSY) != 0) bytes += entry.cbData;
  }
  HeapUnlock(heap);
  return bytes;
}

// They take a privilege that processes seldom have.
void prefer_huge_pages(void* /*memory*/, size_t /*bytes*/) {}

int processor_count() {
  DWORD_PTR allowed = 0, all = 0;
  const bool has_affinity = GetProcessAffinityMask(GetCurrentProcess(), &allowed, &all) && allowed != 0;
  return static_cast<int>(has_affinity ? std::bitset<64>(allowed).count() : std::thread::hardware_concurrency());
}

bool start_thread(std::function<void()> body) {
  try {
    std::thread(std::move(body)).detach();
    return true;
  } catch (const std::system_error&) {
    return false;
  }
}

// Not by a thread_local's destructor, which MinGW runs after it has freed the thread's variables.
void at_thread_exit(void (*action)()) {
  static const DWORD slot = FlsAlloc(run_exit_action);
  FlsSetValue(slot, reinterpret_cast<void*>(action));
}

}  // namespace subspace
