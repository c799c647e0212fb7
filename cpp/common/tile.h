// Stretches of rows, which go through several kernels while they are in the cache.
#pragma once

#include <cstddef>

namespace depthmend {

// `count` pixels of row y, from column x on, which is a multiple of kBlock.
struct Tile {
  int x;
  int y;
  int count;
  int thread;
};

// One row of several channels.
struct Channels {
  float* first;
  ptrdiff_t stride;

  [[gnu::always_inline]] float* operator[](int channel) const { return first + channel * stride; }
  [[gnu::always_inline]] Channels from(int x) const { return {first + x, stride}; }
  [[gnu::always_inline]] Channels from_channel(int c) const { return {(*this)[c], stride}; }
};

}  // namespace depthmend
