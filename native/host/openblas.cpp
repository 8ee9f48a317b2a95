// OpenBLAS, made safe inside a server. It is linked into the addon with --wrap for getenv and for the call that maps
// memory, so it asks this file for its settings and its buffers, and the process's own environment stays as it is.
#include <strings.h>
#ifdef _WIN32
#include <windows.h>
#else
#include <sys/mman.h>
#endif

#include <algorithm>
#include <array>
#include <chrono>
#include <condition_variable>
#include <cstring>
#include <string>
#include <string_view>

#include "core/error.hpp"
#include "core/threads.hpp"
#include "host/library.hpp"

// NOLINTBEGIN(bugprone-reserved-identifier): the linker chose these names
extern "C" {
char* openblas_get_config();
char* openblas_get_corename();
char* __real_getenv(const char* name);
}

namespace subspace {

// Null if there is no memory.
static void* map_buffer(size_t bytes);

namespace {

// Version 0.3.21 goes by the processor's model, and takes several recent ones for the oldest.
const char* kernel_for_processor() {
#ifdef __x86_64__
  __builtin_cpu_init();  // OpenBLAS asks while the addon is still being loaded
  const bool has_avx512 = __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512vl") &&
                          __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512bw");
  if (has_avx512) return "SkylakeX";
  return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") ? "Haswell" : "Prescott";
#else
  return nullptr;
#endif
}

// Each caller needs a buffer. OpenBLAS has a table of twice as many as it was built to have threads, and at least 50;
// beyond that it goes wrong. If it cannot map one it tries for ever, so each is mapped here, before a permit is given.
class Buffers {
 public:
  static Buffers& instance() {
    static auto* const buffers = new Buffers;  // never destroyed: a worker may be inside a call at exit
    return *buffers;
  }

  bool try_acquire() {
    const std::lock_guard lock(mutex_);
    return take();
  }

  void acquire() {
    std::unique_lock lock(mutex_);
    while (!take()) {
      if (permits_ == 0) throw std::bad_alloc();
      freed_.wait_for(lock, std::chrono::milliseconds(20));
      check_interrupt(1e9);
    }
  }

  void release() {
    const std::lock_guard lock(mutex_);
    --held_;
    freed_.notify_one();
  }

  // Null if this is not a request for a buffer.
  void* hand_over(size_t bytes) {
    const std::lock_guard lock(mutex_);
    return handed_ < permits_ && bytes <= kBytes && bytes >= kBytes / 16 ? mapped_[handed_++] : nullptr;
  }

 private:
  static constexpr size_t kBytes = (size_t{128} << 20) + (size_t{64} << 10);

  bool take() {
    if (held_ == permits_) {
      if (permits_ == most_) return false;
      void* buffer = map_buffer(kBytes);
      if (buffer == nullptr) return false;
      mapped_[permits_++] = buffer;
    }
    ++held_;
    return true;
  }

  static size_t table_size() {
    const char* stated = std::strstr(blas_description(), "MAX_THREADS=");
    return std::max<size_t>(50, stated == nullptr ? 0 : 2 * std::strtoul(std::strchr(stated, '=') + 1, nullptr, 10));
  }

  std::mutex mutex_;
  std::condition_variable freed_;
  std::array<void*, 1024> mapped_{};
  const size_t most_ = std::min(table_size() - 2, mapped_.size());
  size_t permits_ = 0, held_ = 0, handed_ = 0;
};

}  // namespace

const char* blas_description() {
  static const auto* const description = new std::string(openblas_get_config());  // which rewrites one shared text
  return description->c_str();
}

bool has_copy_free_products() {
  static const bool has_avx512 =
      strcasecmp(openblas_get_corename(), "SkylakeX") == 0 || strcasecmp(openblas_get_corename(), "Cooperlake") == 0;
  return has_avx512;
}

const char* users_setting(const char* name) {
  const char* text = __real_getenv(name);
  return text == nullptr || *text == '\0' ? nullptr : text;
}

BlasPermit::BlasPermit() { Buffers::instance().acquire(); }

BlasPermit::BlasPermit(std::try_to_lock_t /*unused*/) : is_held_(Buffers::instance().try_acquire()) {}

BlasPermit::~BlasPermit() {
  if (is_held_) Buffers::instance().release();
}

}  // namespace subspace

// With one thread OpenBLAS starts none of its own. Those would overflow a worker's stack, and a fork would stop them.
extern "C" const char* __wrap_getenv(const char* name) {
  const std::string_view wanted = name;
  if (wanted == "OPENBLAS_NUM_THREADS") return "1";
  if (wanted == "OPENBLAS_CORETYPE" && subspace::users_setting(name) == nullptr) {
    return subspace::kernel_for_processor();
  }
  return __real_getenv(name);
}

#ifdef _WIN32

// A function of a DLL is called through a pointer, so it is the pointer that is wrapped.
extern "C" {
extern decltype(&VirtualAlloc) __real___imp_VirtualAlloc;
decltype(&VirtualAlloc) __wrap___imp_VirtualAlloc = [](void* address, SIZE_T bytes, DWORD kind, DWORD protection) {
  void* buffer = subspace::Buffers::instance().hand_over(bytes);
  return buffer != nullptr ? buffer : __real___imp_VirtualAlloc(address, bytes, kind, protection);
};
}

void* subspace::map_buffer(size_t bytes) {
  return __real___imp_VirtualAlloc(nullptr, bytes, MEM_RESERVE | MEM_COMMIT, PAGE_READWRITE);
}

#else

extern "C" void* __real_mmap(void* address, size_t bytes, int protection, int flags, int file, off_t offset);

extern "C" void* __wrap_mmap(void* address, size_t bytes, int protection, int flags, int file, off_t offset) {
  void* buffer = file == -1 ? subspace::Buffers::instance().hand_over(bytes) : nullptr;
  return buffer != nullptr ? buffer : __real_mmap(address, bytes, protection, flags, file, offset);
}

void* subspace::map_buffer(size_t bytes) {
  void* buffer = __real_mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  return buffer == MAP_FAILED ? nullptr : buffer;
}

#endif
// NOLINTEND(bugprone-reserved-identifier)

// The BLAS and LAPACK report an illegal argument here. Their own version prints it, and lets the caller go on.
extern "C" void xerbla_(const char* routine, const int* argument, size_t length) {
  const std::string name(routine, strnlen(routine, std::min<size_t>(length & 0xff, 16)));
  subspace::fail_internally("Argument " + std::to_string(*argument) + " of " + name.substr(0, name.find(' ')) +
                            " was illegal.");
}
