// OpenMP loops whose results do not depend on the number of threads.
#pragma once

#include <omp.h>

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <vector>

#include "common/band.h"

#ifdef __x86_64__
#include <xmmintrin.h>
#endif

namespace depthmend {

// Tiny weights would become slow denormals. The mode belongs to the thread, which may be the JVM's,
// so it is put back afterwards.
class FlushDenormals {
 public:
  FlushDenormals() : saved_(mode()) { set_mode(saved_ | kFlush); }
  ~FlushDenormals() { set_mode(saved_); }
  FlushDenormals(const FlushDenormals&) = delete;
  FlushDenormals& operator=(const FlushDenormals&) = delete;

 private:
#if defined(__x86_64__)
  static constexpr uint64_t kFlush = 0x8040;
  static uint64_t mode() { return _mm_getcsr(); }
  static void set_mode(uint64_t bits) { _mm_setcsr(static_cast<unsigned>(bits)); }
#elif defined(__aarch64__)
  static constexpr uint64_t kFlush = uint64_t{1} << 24;
  static uint64_t mode() {
    uint64_t bits = 0;
    asm volatile("mrs %0, fpcr" : "=r"(bits));
    return bits;
  }
  static void set_mode(uint64_t bits) { asm volatile("msr fpcr, %0" : : "r"(bits) : "memory"); }
#else
  static constexpr uint64_t kFlush = 0;
  static uint64_t mode() { return 0; }
  static void set_mode(uint64_t /*bits*/) {}
#endif

  uint64_t saved_;
};

// Splits rows into bands of a fixed height. A body must not throw, so it must not allocate.
class Workers {
 public:
  static constexpr int kBandRows = 16;

  explicit Workers(int threads) : threads_(threads) {}

  int threads() const { return threads_; }

  // Calls `body(part, thread)` for each of `parts` pieces of work.
  template <typename Body>
  void for_parts(int parts, Body body) const {
    // Not inlined, so that both paths below run the same instructions and give the same bits.
    const auto run = [&](int part, int thread) __attribute__((noinline)) { body(part, thread); };
    // Even a team of one costs several system calls on Windows.
    if (parts <= 1 || threads_ == 1) {
      const FlushDenormals flush;
      for (int part = 0; part < parts; ++part) run(part, 0);
      return;
    }
    // Long runs of bands keep a stencil's rows in one cache; several a thread even out the load.
    const int chunk = std::max(1, parts / (6 * threads_));
#pragma omp parallel num_threads(threads_)
    {
      const FlushDenormals flush;
      const int thread = omp_get_thread_num();
#pragma omp for schedule(dynamic, chunk) nowait
      for (int part = 0; part < parts; ++part) run(part, thread);
    }
  }

  template <typename Body>
  void for_bands(int rows, Body body) const {
    for_parts(band_count(rows), [&](int band, int thread) {
      body(Band{band * kBandRows, std::min(rows, (band + 1) * kBandRows), thread});
    });
  }

  template <typename Body>
  void for_rows(int rows, Body body) const {
    for_bands(rows, [&](const Band& band) {
      for (int y = band.begin; y < band.end; ++y) body(y);
    });
  }

  // Adds the bands' results in their order, whichever thread made them.
  template <typename Body>
  auto sum_bands(int rows, Body body) const {
    using Sum = decltype(body(Band{}));
    std::vector<Sum> parts(band_count(rows));
    for_bands(rows, [&](const Band& band) { parts[band.begin / kBandRows] = body(band); });
    return std::accumulate(parts.begin(), parts.end(), Sum{});
  }

 private:
  static int band_count(int rows) { return (rows + kBandRows - 1) / kBandRows; }

  int threads_;
};

}  // namespace depthmend
