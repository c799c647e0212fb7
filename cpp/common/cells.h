// Between the samples' grid and the result's, which cover the same frame.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "common/job.h"

namespace depthmend {

// The cell, of `to` along an axis, that holds the centre of one of `from`.
inline int cell_at(int index, int from, int to) {
  return static_cast<int>((2 * int64_t{index} + 1) * to / (2 * int64_t{from}));
}

// The same for each of `from`.
inline void find_cells(int from, int to, std::vector<int>& cells) {
  cells.resize(from);
  for (int i = 0; i < from; ++i) cells[i] = cell_at(i, from, to);
}

// Gives a value to the result's pixels whose samples are [begin, end) of a row.
inline void fill_under(const Job& job, int row, int begin, int end, float value) {
  const auto first_pixel = [](int64_t sample, int64_t samples, int64_t pixels) {
    return (2 * pixels * sample + samples - 1) / (2 * samples);
  };
  const Size grid = job.sensor_size(), size = job.guide_size();
  const int64_t left = first_pixel(begin, grid.width, size.width);
  const int64_t right = first_pixel(end, grid.width, size.width);
  const int64_t bottom = first_pixel(row + 1, grid.height, size.height);
  for (int64_t y = first_pixel(row, grid.height, size.height); y < bottom; ++y) {
    std::fill_n(job.result + y * size.width + left, right - left, value);
  }
}

}  // namespace depthmend
