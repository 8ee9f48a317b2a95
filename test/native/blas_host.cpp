// What JavaScript cannot ask of the addon's BLAS. Prints a JSON object of findings.
#include <atomic>
#include <cstdio>
#include <thread>

#include "core/error.hpp"
#include "core/parallel.hpp"
#include "linalg/products.hpp"

using namespace subspace;

namespace {

std::string illegal_call() {
  const int three = 3, two = 2, step = 1;
  const double one = 1;
  vec x(9, arma::fill::zeros);
  try {
    arma::blas::gemv("N", &three, &three, &one, x.memptr(), &two, x.memptr(), &step, &one, x.memptr(), &step);
  } catch (const Error& error) {
    return std::string(error.code) + ": " + error.what();
  }
  return "";
}

struct Crowd {
  std::atomic<int> inside{0}, most{0}, wrong{0};
};

// More callers than OpenBLAS has buffers, each of which asks for 64 threads. Whole numbers make the sums exact.
void call_at_once(int callers, Crowd& crowd) {
  set_thread_count(64);
  std::vector<std::thread> threads;
  threads.reserve(callers);
  for (int caller = 1; caller <= callers; ++caller) {
    threads.emplace_back([&crowd, caller] {
      with_blas([&] {
        const int now = ++crowd.inside;
        for (int most = crowd.most; most < now && !crowd.most.compare_exchange_weak(most, now);) {
        }
        std::this_thread::sleep_for(std::chrono::milliseconds(100));
        const mat A(260, 260, arma::fill::value(caller));
        if (arma::any(arma::vectorise(A * column_gram(A)) != 260.0 * 260 * caller * caller * caller)) ++crowd.wrong;
        --crowd.inside;
      });
    });
  }
  for (std::thread& thread : threads) thread.join();
}

}  // namespace

int main() {  // NOLINT(bugprone-exception-escape): the test then fails, as it should
  std::string complaint;
  with_blas([&] { complaint = illegal_call(); });
  Crowd crowd;
  call_at_once(300, crowd);
  std::printf(R"({"complaint": "%s", "mostCallers": %d, "wrongProducts": %d})", complaint.c_str(), crowd.most.load(),
              crowd.wrong.load());
}
