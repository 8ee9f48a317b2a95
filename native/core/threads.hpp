// The threads that one call may use, and how a long call learns that it is no longer wanted. The addon has a pool for
// this, in host/threads.cpp. WASM has one thread, which its engine can stop anywhere.
#pragma once

#include <cstddef>
#include <functional>

namespace subspace {

using Task = std::function<void(size_t index)>;

#ifdef __EMSCRIPTEN__

inline void check_interrupt(double /*work*/) {}

template <typename Work>
void with_blas(Work work) {
  work();
}

#else

// For the whole process.
int thread_count();
void set_thread_count(int threads);

// How many threads a task should be cut up for: one, inside another task.
int available_threads();

// Runs `task` for each index below `count`, on the calling thread and on any of the pool's that are free.
void run_tasks(size_t count, const Task& task);

// Runs `work` once this thread may call the BLAS, which has room for only so many callers.
void with_blas(const std::function<void()>& work);

// Throws if the calling JavaScript thread has been told to end. `work` is the number of multiplications since the
// last check, or before the next, so that it is cheap to call often.
void check_interrupt(double work);

// While it lives, `check_interrupt` on this thread asks `is_stopping`.
class Interruptible {
 public:
  explicit Interruptible(std::function<bool()> is_stopping);
  ~Interruptible();
  Interruptible(const Interruptible&) = delete;
  Interruptible& operator=(const Interruptible&) = delete;

  const std::function<bool()> is_stopping;
};

#endif

}  // namespace subspace
