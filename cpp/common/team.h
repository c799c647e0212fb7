// The OpenMP threads of one restorer.
//
// A parallel region on the caller's thread would tie a team to that thread for good, hang after a
// fork, and spin for milliseconds at each barrier, which only a process-wide setting can stop. So a
// thread of our own opens one region for the team's whole life, and then sleeps while the caller
// works in its place. Nobody waits for a thread that has not taken any work.
#pragma once

#include <atomic>
#include <condition_variable>
#include <cstdint>
#include <mutex>
#include <thread>
#include <vector>

#include "common/callback.h"

namespace depthmend {

class Team {
 public:
  // Takes a part, and the number of the thread that runs it. It must not throw.
  using Task = Callback<int, int>;

  // It is smaller than `wanted` if the system has too few threads left.
  explicit Team(int wanted);
  ~Team();
  Team(const Team&) = delete;
  Team& operator=(const Team&) = delete;

  // With the caller, who is thread 0.
  int size() const { return size_; }

  // After a fork its threads are gone, and it can be neither used nor destroyed.
  bool is_orphaned() const;

  void run(int parts, const Task& task);

 private:
  // The parts that are left of one thread's share: its first, and the one after its last.
  struct Share {
    std::atomic<uint64_t> parts{0};
    char gap[120];  // so that no two lie in one pair of cache lines
  };

  void lead(int size);
  void serve(int thread);
  void work(int thread);
  int work_on(Share& share, bool own, int thread);
  template <typename Condition>
  void await(std::condition_variable& signal, Condition is_met);
  void wake(std::condition_variable& signal);

  const int64_t process_;
  int size_ = 1;
  const Task* task_ = nullptr;
  std::vector<Share> shares_;
  std::atomic<uint32_t> runs_{0};
  std::atomic<int> unfinished_{0};
  std::atomic<int> sleepers_{0};
  std::atomic<bool> closing_{false};
  std::mutex mutex_;
  std::condition_variable posted_;
  std::condition_variable finished_;
  std::condition_variable closed_;
  std::thread leader_;
};

}  // namespace depthmend
