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

// Longer than the serial steps between two loops, which would otherwise each cost a waking.
constexpr std::chrono::microseconds kSpin{100};

void relax() {
#if defined(__x86_64__)
  _mm_pause();
#elif defined(__aarch64__)
  asm volatile("yield");
#endif
}

uint64_t packed(uint64_t first, uint64_t end) { return first << 32U | end; }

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
  shares_ = std::vector<Share>(size);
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
  for (uint32_t seen = 0; !closing_;) {
    await(posted_, [&] { return runs_ != seen || closing_; });
    seen = runs_;
    work(thread);
  }
}

// A thread gets the same stretch of each loop, so rows stay in its cache from step to step. That
// counts most where the cores share no cache.
void Team::run(int parts, const Task& task) {
  task_ = &task;
  unfinished_ = parts;
  const auto start_of = [&](int thread) { return (int64_t{parts} * thread + size_ - 1) / size_; };
  for (int thread = 0; thread < size_; ++thread)
    shares_[thread].parts = packed(start_of(thread), start_of(thread + 1));
  ++runs_;
  wake(posted_);
  work(0);
  await(finished_, [&] { return unfinished_ == 0; });
}

void Team::work(int thread) {
  int done = 0;
  for (size_t i = 0; i < shares_.size(); ++i)
    done += work_on(shares_[(thread + i) % shares_.size()], i == 0, thread);
  if (done > 0 && (unfinished_ -= done) == 0 && thread != 0) wake(finished_);
}

// Its owner takes parts from the front, and the others from the back. Long runs of them keep a
// stencil's rows in one cache, and short ones at the end even out the load. The task is read only
// after a claim, which keeps it from being replaced.
int Team::work_on(Share& share, bool own, int thread) {
  int done = 0;
  for (uint64_t left = share.parts;;) {
    const auto first = static_cast<int>(left >> 32U);
    const auto end = static_cast<int>(left & UINT32_MAX);
    if (first == end) return done;
    const int count = std::max(1, (end - first) / 3);
    const int from = own ? first : end - count;
    if (!share.parts.compare_exchange_weak(left,
                                           own ? packed(first + count, end) : packed(first, from)))
      continue;
    for (int part = from; part < from + count; ++part) (*task_)(part, thread);
    done += count;
    left = share.parts;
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
