// Runs a U-Net. Its finest level, the costly one to store, exists only a tile at a time.
#pragma once

#include <deque>
#include <functional>
#include <vector>

#include "common/job.h"
#include "learned/network/bound_layer.h"
#include "learned/network/region.h"

namespace depthmend::learned {

// What goes into a network.
class Features {
 public:
  virtual ~Features() = default;

  virtual void write_features(const Tile& tile, Channels features) = 0;
};

// That, and what takes its outputs.
class Pixels : public Features {
 public:
  // Follows write_features of the same tile.
  virtual void take_outputs(const Tile& tile, Channels outputs) = 0;
  // For a tile whose outputs are not needed, after those to its left.
  virtual void pass_over(const Tile& /*tile*/) {}
};

// A level's activations, with a border of zeros.
class Tensor {
 public:
  void reuse(Size size, int channels);

  Size size() const { return size_; }
  int channels() const { return channels_; }
  // From -1 to the height.
  Channels row(int y) { return {plane_.row((y + 1) * channels_), plane_.stride()}; }
  // Kernels write past a row's end, so call this after they have.
  void clear_sides(int y);

 private:
  Plane plane_;
  Size size_{};
  int channels_ = 0;
};

// How far from a pixel the features can be that its outputs depend on.
int reach_of(const UNet& model);

class Network {
 public:
  // For tests: called whenever a tensor has been written.
  std::function<void(Tensor&)> observer;

  // Everything but the finest level's way up. The model and the region must outlive the calls to
  // `predict`.
  void analyse(const Job& job, const UNet& model, const Conditions& conditions, Size size,
               const Region& region, Features& features);
  // The rest, which hands each tile's outputs to `pixels`. It may be repeated.
  void predict(const Job& job, Pixels& pixels);

 private:
  // Each thread's rows of kTile values.
  enum Scratch { kFine, kCells, kDecoded, kHidden, kScratches };

  // The layers that are in use together.
  enum Slot { kDecoder, kUp, kEntry, kHead, kSlots };

  struct Ascent {
    Convolution decoder;  // all 0 if the level has none
    Convolution up;
  };

  Convolution bind(Slot slot, const Layer& layer, ptrdiff_t stride, Activation activation);
  void reserve(const Job& job);
  Channels scratch(Scratch part, int thread);
  void descend(const Job& job, size_t level, Features& features);
  void convolve_in_place(const Job& job, const Layer& layer, Tensor& tensor);
  void decode(const Job& job, size_t level);
  Ascent bind_ascent(size_t level);
  Channels cells_from_below(const Ascent& ascent, size_t level, const Tile& tile);
  void ascend(const Job& job, size_t level);
  void observe(Tensor& tensor) const;

  const NetworkKernels* kernels_ = nullptr;
  const UNet* model_ = nullptr;
  const Region* region_ = nullptr;
  Conditions conditions_{};
  Size size_{};
  std::deque<Tensor> tensors_;
  BoundLayer slots_[kSlots];
  Tensor saved_rows_;
  Plane scratch_;
  int scratch_rows_ = 0;  // of each part
};

}  // namespace depthmend::learned
