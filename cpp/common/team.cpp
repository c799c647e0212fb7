#include "common/team.h"

#include <omp.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <system_error>
#include <vector>

#include "common/denormals.h"

namespace depthmend {
namespace {

// About what it costs to sleep and be woken.
constexpr std::chrono::microseconds kSpin{40};

void relax() {
#if defined(__x86_64__)
  _mm_pause();
#elif defined(__aarch64__)
  asm volatile("yield");
#endif
}

// OpenMP ends the process if it cannot start a thread, so they are tried first. Near the limit,
// half are left to the host.
int affordable_threads(int wanted) {
  constexpr size_t kSpare = 4;
  std::mutex gate;
  std::vector<std::thread> trials;
  trials.reserve(wanted + kSpare);
  {
    const std::lock_guard<std::mutex> closed(gate);
    try {
      while (trials.size() < wanted + kSpare) {
        trials.emplace_back([&] { const std::lock_guard<std::mutex> passed(gate); });
      }
    } catch (const std::exception&) {
      wanted = static_cast<int>(trials.size() / 2);
    }
  }
  for (std::thread& trial : trials) trial.join();
  return wanted;
}

}  // namespace

Team::Team(int wanted) : process_(getpid()) {
  const int size = affordable_threads(wanted);
  if (size < 2) return;
  unfinished_ = 1;
  try {
    leader_ = std::thread([this, size] { lead(size); });
  } catch (const std::system_error&) {
    return;
  }
  await(finished_, [&] { return unfinished_ == 0; });
}

Team::~Team() {
  {
    const std::lock_guard<std::mutex> lock(mutex_);
    closing_ = true;
  }
  closed_.notify_all();
  wake(posted_);
  if (leader_.joinable()) leader_.join();
}

bool Team::is_orphaned() const { return getpid() != process_; }

void Team::lead(int size) {
#pragma omp parallel num_threads(size)
  if (omp_get_thread_num() > 0) {
    serve(omp_get_thread_num());
  } else {
    size_ = omp_get_num_threads();
    unfinished_ = 0;
    wake(finished_);
    // At the region's own barrier, OMP_WAIT_POLICY=active would have it spin until the end.
    std::unique_lock<std::mutex> lock(mutex_);
    closed_.wait(lock, [&] { return closing_.load(); });
  }
}

void Team::serve(int thread) {
  const FlushDenormals flush;
  while (!closing_) {
    await(posted_, [&] { return unclaimed_ > 0 || closing_; });
    work(thread);
  }
}

void Team::run(int parts, const Task& task) {
  task_ = &task;
  parts_ = parts;
  unfinished_ = parts;
  unclaimed_ = parts;
  wake(posted_);
  work(0);
  await(finished_, [&] { return unfinished_ == 0; });
}

// Long runs of parts keep a stencil's rows in one cache, and short ones at the end even out the
// load. The task is read only after a claim, which keeps it from being replaced.
void Team::work(int thread) {
  for (int left = unclaimed_; left > 0;) {
    const int count = std::max(1, left / (3 * size_));
    if (!unclaimed_.compare_exchange_weak(left, left - count)) continue;
    const int first = parts_ - left;
    for (int part = first; part < first + count; ++part) (*task_)(part, thread);
    if ((unfinished_ -= count) == 0 && thread != 0) wake(finished_);
    left = unclaimed_;
  }
}

template <typename Condition>
void Team::await(std::condition_variable& signal, Condition is_met) {
  const auto deadline = std::chrono::steady_clock::now() + kSpin;
  while (!is_met()) {
    if (std::chrono::steady_clock::now() > deadline) {
      std::unique_lock<std::mutex> lock(mutex_);
      ++sleepers_;
      signal.wait(lock, is_met);
      --sleepers_;
      return;
    }
    relax();
  }
}

void Team::wake(std::condition_variable& signal) {
  if (sleepers_ == 0) return;
  // Whoever has just found nothing to do is asleep once this is passed.
  { const std::lock_guard<std::mutex> lock(mutex_); }
  signal.notify_all();
}

}  // namespace depthmend
