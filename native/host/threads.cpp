// Our OpenBLAS is held to one thread (openblas.cpp), and large work is cut into tasks for this pool instead. A
// caller never waits for a helper to start, so it ends its work even if the pool is busy or could get no threads.
#include "core/threads.hpp"

#include <algorithm>
#include <atomic>
#include <chrono>
#include <condition_variable>
#include <cstdlib>
#include <mutex>
#include <thread>
#include <utility>

#include "core/error.hpp"
#include "host/library.hpp"
#include "host/system.hpp"

namespace subspace {
namespace {

constexpr int kMostThreads = 64;
// An iteration's products follow each other more closely than a sleeping thread can wake.
constexpr std::chrono::microseconds kSpin{1000};
// About a millisecond.
constexpr double kWorkBetweenChecks = 1e7;

thread_local bool is_in_task = false;
thread_local const Interruptible* interruptible = nullptr;
thread_local double work_since_check = 0;

int default_thread_count() {
  for (const char* name : {"OPENBLAS_NUM_THREADS", "GOTO_NUM_THREADS", "OMP_NUM_THREADS"}) {
    const char* text = users_setting(name);
    if (const long stated = text == nullptr ? 0 : std::strtol(text, nullptr, 10); stated > 0) {
      return static_cast<int>(std::min<long>(stated, kMostThreads));
    }
  }
  return std::clamp(processor_count(), 1, kMostThreads);
}

std::atomic<int>& chosen_thread_count() {
  static std::atomic<int> threads{default_thread_count()};
  return threads;
}

class Job {
 public:
  Job(size_t count, const Task& task) : count_(count), task_(task) {}

  // Takes tasks until none is left. After a failure, none is.
  void work() noexcept {
    const bool was_in_task = std::exchange(is_in_task, true);
    try {
      for (size_t index = next_++; index < count_; index = next_++) {
        task_(index);
        check_interrupt(kWorkBetweenChecks);
      }
    } catch (...) {
      next_ = count_;
      if (!has_failed_.exchange(true)) failure_ = std::current_exception();
    }
    is_in_task = was_in_task;
  }

  void rethrow() const {
    if (failure_) std::rethrow_exception(failure_);
  }

 private:
  const size_t count_;
  const Task& task_;
  std::atomic<size_t> next_{0};
  std::atomic<bool> has_failed_{false};
  std::exception_ptr failure_;
};

// It serves one job at a time. Where several threads call at once, the cores are in use anyway.
class ThreadPool {
 public:
  void run(Job& job, int helpers) {
    const std::unique_lock owner(owner_, std::try_to_lock);
    if (!owner) return job.work();
    spawn_up_to(helpers);
    wanted_ = helpers;
    job_ = &job;
    ++round_;
    if (sleepers_ > 0) {
      const std::lock_guard lock(sleep_);
      wake_.notify_all();
    }
    job.work();
    job_ = nullptr;
    while (working_ > 0) std::this_thread::yield();
  }

 private:
  void spawn_up_to(int helpers) {
    try {
      while (spawned_ < helpers && start_thread([this, rank = spawned_] { help(rank); })) ++spawned_;
    } catch (const std::bad_alloc&) {  // NOLINT(bugprone-empty-catch): fewer will do
    }
  }

  [[noreturn]] void help(int rank) {
    for (unsigned seen = 0;;) {
      wait_for_round_after(seen, rank < wanted_);
      seen = round_;
      if (rank >= wanted_) continue;
      // Counted before the job is looked at, so that its owner cannot leave in between.
      ++working_;
      if (Job* job = job_) {
        if (const BlasPermit permit{std::try_to_lock}) job->work();
      }
      --working_;
    }
  }

  void wait_for_round_after(unsigned seen, bool spins) {
    const auto end = std::chrono::steady_clock::now() + kSpin;
    while (spins && round_ == seen && std::chrono::steady_clock::now() < end) std::this_thread::yield();
    if (round_ != seen) return;
    std::unique_lock lock(sleep_);
    ++sleepers_;
    wake_.wait(lock, [&] { return round_ != seen; });
    --sleepers_;
  }

  std::mutex owner_, sleep_;
  std::condition_variable wake_;
  int spawned_ = 0;
  std::atomic<Job*> job_{nullptr};
  std::atomic<unsigned> round_{0};
  std::atomic<int> wanted_{0}, working_{0}, sleepers_{0};
};

}  // namespace

int thread_count() { return chosen_thread_count(); }

void set_thread_count(int threads) { chosen_thread_count() = std::clamp(threads, 1, kMostThreads); }

int available_threads() { return is_in_task ? 1 : thread_count(); }

void run_tasks(size_t count, const Task& task) {
  // Its threads run until the process ends, so it is never destroyed, and the addon is never unloaded.
  static auto* const pool = new ThreadPool;
  Job job(count, task);
  const int helpers = static_cast<int>(std::min<size_t>(count, available_threads())) - 1;
  helpers > 0 ? pool->run(job, helpers) : job.work();
  job.rethrow();
}

void with_blas(const std::function<void()>& work) {
  const BlasPermit permit;
  work();
}

void check_interrupt(double work) {
  if ((work_since_check += work) < kWorkBetweenChecks) return;
  work_since_check = 0;
  if (interruptible != nullptr && interruptible->is_stopping()) throw Error("ABORTED", "The thread was terminated.");
}

Interruptible::Interruptible(std::function<bool()> is_stopping) : is_stopping(std::move(is_stopping)) {
  interruptible = this;
}

Interruptible::~Interruptible() { interruptible = nullptr; }

}  // namespace subspace
