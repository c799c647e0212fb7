// The three operations of a network, each on a stretch of one row.
#pragma once

#include <cstdint>

#include "common/isa.h"
#include "common/tile.h"

namespace depthmend::learned {

// A layer's plain values, as BoundLayer makes them.
struct Convolution {
  int inputs;
  int outputs;
  int size;
  const int32_t* ends;
  const int32_t* offsets;  // of each tap's input from the first channel of its row
  const float* weights;
  const float* bias;
  bool rectified;
};

// Each writes whole vectors, so up to a block past `count`.
struct NetworkKernels {
  // `rows` has one for each row of the kernel, with the stride that it was bound to. Size 3 reads
  // beside them too.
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
