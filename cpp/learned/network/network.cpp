#include "learned/network/network.h"

#include <algorithm>

namespace depthmend::learned {
namespace {

// Short, because the coarse levels have few rows to share among the threads.
constexpr int kRowsInPart = 8;

int parts_of(int rows) { return (rows + kRowsInPart - 1) / kRowsInPart; }

// Calls `body(y, thread)` for each row.
template <typename Body>
void for_rows(const Job& job, int rows, Body body) {
  job.workers.for_parts(parts_of(rows), [&](int part, int thread) {
    for (int y = part * kRowsInPart; y < std::min(rows, (part + 1) * kRowsInPart); ++y) {
      body(y, thread);
    }
  });
}

// With the zeros beside it.
void copy_row(Tensor& from, int from_y, Tensor& to, int to_y) {
  const Channels source = from.row(from_y);
  std::copy_n(source.first - 1, from.channels() * source.stride, to.row(to_y).first - 1);
}

}  // namespace

int reach_of(const UNet& model) {
  int reach = 0;
  int cell = 1;
  for (const Level& level : model.levels) {
    cell *= 2;
    reach += cell * static_cast<int>(level.encoders.size() + level.decoders.size());
  }
  return reach + cell - 1;
}

void Tensor::reuse(Size size, int channels) {
  plane_.reuse({size.width, (size.height + 2) * channels});
  size_ = size;
  channels_ = channels;
  for (const int y : {-1, size.height}) {
    std::fill_n(row(y).first - 1, channels * plane_.stride(), 0.0F);
  }
}

void Tensor::clear_sides(int y) {
  const Channels values = row(y);
  for (int c = 0; c < channels_; ++c) values[c][-1] = values[c][size_.width] = 0;
}

void Network::analyse(const Job& job, const UNet& model, const Conditions& conditions, Size size,
                      const Region& region, Features& features) {
  kernels_ = &DEPTHMEND_KERNELS(job, network_kernels);
  model_ = &model;
  region_ = &region;
  conditions_ = conditions;
  size_ = size;
  reserve(job);
  for (size_t level = 0; level < model.levels.size(); ++level) {
    descend(job, level, features);
    for (const Layer& layer : model.levels[level].encoders) {
      convolve_in_place(job, layer, tensors_[level]);
    }
  }
  for (size_t level = model.levels.size() - 1; level > 0; --level) {
    decode(job, level);
    ascend(job, level);
  }
  decode(job, 0);
}

Convolution Network::bind(Slot slot, const Layer& layer, ptrdiff_t stride, Activation activation) {
  return slots_[slot].bind(layer, conditions_, stride, activation);
}

void Network::reserve(const Job& job) {
  if (tensors_.size() < model_->levels.size()) tensors_.resize(model_->levels.size());
  int widest = std::max({model_->entry.inputs, model_->entry.outputs, model_->head.outputs});
  Size size = size_;
  for (size_t level = 0; level < model_->levels.size(); ++level) {
    size = size.divided_by(2);
    tensors_[level].reuse(size, model_->levels[level].down.outputs);
    widest = std::max(widest, tensors_[level].channels());
  }
  scratch_rows_ = 4 * widest;
  scratch_.reuse({kTile, job.workers.threads() * kScratches * scratch_rows_});
}

Channels Network::scratch(Scratch part, int thread) {
  // Cells are half as many as pixels, and packing them keeps more of a tile in the first cache.
  const bool halved = part == kCells || part == kDecoded;
  return {scratch_.row((thread * kScratches + part) * scratch_rows_), halved ? kTile / 2 : kTile};
}

void Network::descend(const Job& job, size_t level, Features& features) {
  const Layer& layer = model_->levels[level].down;
  const Convolution down = bind(kEntry, layer, scratch(kCells, 0).stride, Activation::kRectified);
  const int channels = layer.inputs / 4;
  const Size fine = level == 0 ? size_ : tensors_[level - 1].size();
  Tensor& coarse = tensors_[level];
  const Region whole(fine);
  const Region& region = level == 0 ? *region_ : whole;
  for_rows(job, coarse.size().height, [&](int y, int thread) {
    const int rows[] = {2 * y, std::min(2 * y + 1, fine.height - 1)};
    const Channels cells = scratch(kCells, thread);
    region.for_tiles(2 * y, thread, Region::kContext, [&](Tile tile, bool needed) {
      if (!needed) return;
      for (int half = 0; half < 2; ++half) {
        tile.y = rows[half];
        const Channels in =
            level == 0 ? scratch(kFine, thread) : tensors_[level - 1].row(tile.y).from(tile.x);
        if (level == 0) features.write_features(tile, in);
        kernels_->split(in, channels, tile.count, cells.from_channel(2 * half * channels));
      }
      kernels_->convolve(down, &cells, coarse.row(y).from(tile.x / 2), (tile.count + 1) / 2);
    });
    coarse.clear_sides(y);
  });
  observe(coarse);
}

// A second tensor would be the largest single use of memory. So each part first saves the rows that
// its neighbours will overwrite, and then keeps the two that it has itself.
void Network::convolve_in_place(const Job& job, const Layer& layer, Tensor& tensor) {
  const Size size = tensor.size();
  const int parts = parts_of(size.height);
  const auto end_of = [&](int part) { return std::min(size.height, (part + 1) * kRowsInPart); };
  saved_rows_.reuse({size.width, 2 * (parts + job.workers.threads())}, tensor.channels());
  const Convolution bound = bind(kEntry, layer, tensor.row(0).stride, Activation::kRectified);
  job.workers.for_parts(parts, [&](int part, int /*thread*/) {
    copy_row(tensor, part * kRowsInPart - 1, saved_rows_, 2 * part);
    copy_row(tensor, end_of(part), saved_rows_, 2 * part + 1);
  });
  job.workers.for_parts(parts, [&](int part, int thread) {
    Channels above = saved_rows_.row(2 * part);
    for (int y = part * kRowsInPart; y < end_of(part); ++y) {
      const int own = 2 * (parts + thread) + y % 2;
      copy_row(tensor, y, saved_rows_, own);
      const Channels rows[] = {
          above, saved_rows_.row(own),
          y + 1 < end_of(part) ? tensor.row(y + 1) : saved_rows_.row(2 * part + 1)};
      kernels_->convolve(bound, rows, tensor.row(y), size.width);
      tensor.clear_sides(y);
      above = rows[1];
    }
  });
  observe(tensor);
}

// All but the last decoder, which runs tile by tile on the way up.
void Network::decode(const Job& job, size_t level) {
  const std::vector<Layer>& decoders = model_->levels[level].decoders;
  for (size_t i = 0; i + 1 < decoders.size(); ++i) {
    convolve_in_place(job, decoders[i], tensors_[level]);
  }
}

Network::Ascent Network::bind_ascent(size_t level) {
  const Level& layers = model_->levels[level];
  const ptrdiff_t stride = tensors_[level].row(0).stride;
  if (layers.decoders.empty()) return {{}, bind(kUp, layers.up, stride, Activation::kNone)};
  return {bind(kDecoder, layers.decoders.back(), stride, Activation::kRectified),
          bind(kUp, layers.up, scratch(kDecoded, 0).stride, Activation::kNone)};
}

// What a level adds to a tile of the finer one, and to the tile below that.
Channels Network::cells_from_below(const Ascent& ascent, size_t level, const Tile& tile) {
  const int count = (tile.count + 1) / 2;
  const auto row = [&](int dy) { return tensors_[level].row(tile.y / 2 + dy).from(tile.x / 2); };
  Channels decoded = row(0);
  if (ascent.decoder.outputs > 0) {
    const Channels rows[] = {row(-1), row(0), row(1)};
    decoded = scratch(kDecoded, tile.thread);
    kernels_->convolve(ascent.decoder, rows, decoded, count);
  }
  const Channels cells = scratch(kCells, tile.thread);
  kernels_->convolve(ascent.up, &decoded, cells, count);
  return cells;
}

void Network::ascend(const Job& job, size_t level) {
  Tensor& fine = tensors_[level - 1];
  const Ascent ascent = bind_ascent(level);
  const Region whole(fine.size());
  for_rows(job, tensors_[level].size().height, [&](int y, int thread) {
    const int halves = std::min(2, fine.size().height - 2 * y);
    whole.for_tiles(2 * y, thread, Region::kContext, [&](const Tile& tile, bool /*needed*/) {
      const Channels cells = cells_from_below(ascent, level, tile);
      for (int half = 0; half < halves; ++half) {
        kernels_->merge(cells.from_channel(2 * half * fine.channels()), fine.channels(), tile.count,
                        fine.row(tile.y + half).from(tile.x));
      }
    });
    for (int half = 0; half < halves; ++half) fine.clear_sides(2 * y + half);
  });
  observe(fine);
}

void Network::predict(const Job& job, Pixels& pixels) {
  const ptrdiff_t stride = scratch(kFine, 0).stride;
  const Convolution entry = bind(kEntry, model_->entry, stride, Activation::kNone);
  const Convolution head = bind(kHead, model_->head, stride, Activation::kNone);
  const Ascent ascent = bind_ascent(0);
  const int width = entry.outputs;
  for_rows(job, tensors_[0].size().height, [&](int y, int thread) {
    const int halves = std::min(2, size_.height - 2 * y);
    // The outputs take the place of the features.
    const Channels fine = scratch(kFine, thread);
    const Channels hidden = scratch(kHidden, thread);
    region_->for_tiles(2 * y, thread, Region::kOutputs, [&](Tile tile, bool needed) {
      if (!needed) {
        for (int half = 0; half < halves; ++half, ++tile.y) pixels.pass_over(tile);
        return;
      }
      const Channels cells = cells_from_below(ascent, 0, tile);
      for (int half = 0; half < halves; ++half, ++tile.y) {
        pixels.write_features(tile, fine);
        kernels_->convolve(entry, &fine, hidden, tile.count);
        kernels_->merge(cells.from_channel(2 * half * width), width, tile.count, hidden);
        kernels_->convolve(head, &hidden, fine, tile.count);
        pixels.take_outputs(tile, fine);
      }
    });
  });
}

void Network::observe(Tensor& tensor) const {
  if (observer) observer(tensor);
}

}  // namespace depthmend::learned
