// Separable resampling between grids that cover the same frame, with pixel centres aligned.
#pragma once

#include <array>
#include <cstdint>

#include "common/isa.h"
#include "common/plane.h"
#include "common/tile.h"

namespace depthmend {

// An axis's tables as plain values, which a kernel can keep in registers.
struct Taps {
  int count;
  const int32_t* first;
  const float* weights;  // by tap, then output
  ptrdiff_t stride;
};

// The weights along one axis: out[i] = sum over t of weight(t)[i] * in[first()[i] + t].
// Taps never reach outside the input, and the padding of both tables is safe to read.
class Axis {
 public:
  void set_linear(int from, int to);
  // Keys' cubic with a = -0.5, cut off at the border and normalised there. For enlarging only.
  void set_cubic(int from, int to);
  // The mean over each output pixel.
  void set_box(int from, int to) { set_pairs(from, 2 * to); }
  // The same for pairs of `halves` pixels. If those are odd, half of the last pair is outside.
  void set_pairs(int from, int halves);

  bool is_linear() const { return recipe_[0] == kLinear; }
  [[gnu::always_inline]] int from() const { return from_; }
  [[gnu::always_inline]] int to() const { return weights_.width(); }
  [[gnu::always_inline]] int taps() const { return weights_.height(); }
  [[gnu::always_inline]] const int32_t* first() const { return first_.row(0); }
  [[gnu::always_inline]] const float* weight(int tap) const { return weights_.row(tap); }
  [[gnu::always_inline]] Taps table() const {
    return {taps(), first(), weight(0), weights_.stride()};
  }

 private:
  template <typename Weight>
  void tabulate(int from, double extent, double reach, Weight weight);
  void reshape(int from, int to, int taps);
  void pad_first();

  // What the tables were made from, so that setting the same again costs nothing.
  enum Kind { kLinear = 1, kCubic, kBox };
  using Recipe = std::array<int, 3>;
  template <typename Make>
  void make_unless_current(const Recipe& recipe, Make make);

  Recipe recipe_{};
  int from_ = 0;
  PlaneOf<int32_t> first_;
  Plane weights_;
};

// Spans [begin, end) start on a block, and are written up to the end of their last block.
struct ResampleKernels {
  // Resamples one row, into `out` from its start. `in` must be readable for two blocks past its
  // end, as a plane's rows are.
  void (*across)(const Axis& axis, const float* in, float* out, int begin, int end);
  // Combines the rows of `in` into row y of the output.
  void (*down)(const Axis& axis, const Plane& in, int y, float* out, int begin, int end);
  // Both at once, for several planes of one shape. It needs two taps each way, and the sources of a
  // vector must lie within one.
  void (*enlarge)(const Axis& x, const Axis& y, const Plane* const* in, int planes,
                  const Tile& tile, Channels out);
};

const ResampleKernels& resample_kernels(Baseline);
const ResampleKernels& resample_kernels(Avx2);
const ResampleKernels& resample_kernels(Avx512);

struct Job;

// Set the axes, then apply it to any number of planes. They may be larger than the axes' sizes.
class Resampler {
 public:
  Axis x;
  Axis y;

  void set_linear(Size from, Size to);
  void set_box(Size from, Size to);

  void apply(const Job& job, const Plane& in, Plane& out);

  // For loops that do more with each row: prepare once, then make rows on any thread.
  void prepare(const Job& job);
  void row(const Plane& in, int row, float* out, int thread);
  void part(const Plane& in, const Tile& tile, float* out);
  // One channel for each of several planes of one shape.
  void parts(const Plane* const* in, int planes, const Tile& tile, Channels out);

 private:
  const ResampleKernels* kernels_ = nullptr;
  bool enlarges_at_once_ = false;
  Plane rows_;  // one for each thread
};

}  // namespace depthmend
