// Parallel loops whose results do not depend on the number of threads.
#pragma once

#include <algorithm>
#include <array>
#include <memory>
#include <numeric>

#include "common/band.h"
#include "common/callback.h"

namespace depthmend {

class Team;

// Splits rows into bands of a fixed height. A body must not throw, so it must not allocate. Copies
// share their threads, which end with the last one.
class Workers {
 public:
  static constexpr int kBandRows = 16;

  explicit Workers(int wanted);

  // May be fewer than were wanted.
  int threads() const { return threads_; }

  // Whether these are what the constructor would give now.
  bool serves(int wanted) const;

  // Calls `body(part, thread)` for each of `parts` pieces of work, with denormals flushed.
  void for_parts(int parts, Callback<int, int> body) const;

  template <typename Body>
  void for_bands(int rows, Body body) const {
    for_parts(band_count(rows), [&](int band, int thread) { body(band_of(rows, band, thread)); });
  }

  template <typename Body>
  void for_rows(int rows, Body body) const {
    for_bands(rows, [&](const Band& band) {
      for (int y = band.begin; y < band.end; ++y) body(y);
    });
  }

  // Adds the bands' results in one order, whichever thread made them.
  template <typename Body>
  auto sum_bands(int rows, Body body) const {
    constexpr int kParts = 64;
    using Sum = decltype(body(Band{}));
    std::array<Sum, kParts> sums{};
    const int bands = band_count(rows);
    const int parts = std::min(kParts, bands);
    for_parts(parts, [&](int part, int thread) {
      for (int band = part * bands / parts; band < (part + 1) * bands / parts; ++band) {
        sums[part] = sums[part] + body(band_of(rows, band, thread));
      }
    });
    return std::accumulate(sums.begin(), sums.begin() + parts, Sum{});
  }

 private:
  static int band_count(int rows) { return (rows + kBandRows - 1) / kBandRows; }

  static Band band_of(int rows, int band, int thread) {
    return {band * kBandRows, std::min(rows, (band + 1) * kBandRows), thread};
  }

  std::shared_ptr<Team> team_;
  int wanted_;
  int threads_ = 1;
};

}  // namespace depthmend
