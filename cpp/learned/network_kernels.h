// The three operations of a network, each on a stretch of one row.
#pragma once

#include <cstddef>

#include "common/isa.h"

namespace depthmend::learned {

// One row of several channels.
struct Channels {
  float* first;
  ptrdiff_t stride;

  [[gnu::always_inline]] float* operator[](int channel) const { return first + channel * stride; }
  [[gnu::always_inline]] Channels from(int x) const { return {first + x, stride}; }
  [[gnu::always_inline]] Channels from_channel(int c) const { return {(*this)[c], stride}; }
};

// A layer's plain values, with the frame's conditions added to its biases.
struct Convolution {
  int inputs;
  int outputs;
  int size;
  const float* weights;
  const float* bias;
  bool rectified;
};

// Each writes whole vectors, so up to a block past `count`.
struct NetworkKernels {
  // `rows` has one for each row of the kernel, all with one stride. Size 3 reads beside them too.
  void (*convolve)(const Convolution& layer, const Channels* rows, Channels out, int count);
  // Puts the even and the odd pixels of channel c into channels 2c and 2c + 1. An odd count's last
  // pixel goes into both.
  void (*split)(Channels in, int channels, int count, Channels cells);
  // The reverse, added to `row`, which is then rectified.
  void (*merge)(Channels cells, int channels, int count, Channels row);
};

const NetworkKernels& network_kernels(Baseline);
const NetworkKernels& network_kernels(Avx2);
const NetworkKernels& network_kernels(Avx512);

}  // namespace depthmend::learned
