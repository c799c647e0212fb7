#include "learned/finish/detail_kernels.h"

#include "common/pixel_math.h"
#include "learned/inputs/guide_vectors.h"
#include "learned/model/layout.h"

namespace depthmend::learned {
namespace {

using namespace simd;

// The own bin, and those across, down and diagonal from it.
constexpr int kAround = 4;

// A bin is at least two pixels wide, so those of a vector of pixels lie within one vector.
struct Places {
  int first;
  Ints columns[2];

  [[gnu::always_inline]] Places(const Neighbours& across, int x)
      : first(across.own[x] < across.other[x] ? across.own[x] : across.other[x]),
        columns{load(across.own + x) - first, load(across.other + x) - first} {}

  [[gnu::always_inline]] Floats own(const float* row) const {
    return permute(load(row + first), columns[0]);
  }

  [[gnu::always_inline]] void around(const float* own_row, const float* other_row,
                                     Floats (&out)[kAround]) const {
    const Floats rows[] = {load(own_row + first), load(other_row + first)};
#pragma GCC unroll 4
    for (int i = 0; i < kAround; ++i) out[i] = permute(rows[i / 2], columns[i % 2]);
  }
};

// A vector of pixels that choose. Each step takes several of them, because one alone is a chain
// too long for the processor to work ahead in.
struct Choice {
  int x;
  Floats sample;
  Floats confidence;
  Floats own;
  Floats ways[kAround];  // from the own bin's depth
  Floats weights[kAround];
};

constexpr int kChoices = 8;

// Puts the logarithms into the weights: by each bin's appeal, and its likeness in colour and to
// the sample.
DEPTHMEND_INLINE void judge(const DetailRow& row, const Neighbours& across, Choice& choice) {
  const int x = choice.x;
  const Places places(across, x);
  Floats colour[3], contrasts[kAround]{}, depths[kAround], appeals[kAround];
  read_colours(row.guide, x, row.width - x, colour);
#pragma GCC unroll 3
  for (int c = 0; c < 3; ++c) {
    Floats bins[kAround];
    places.around(row.own.colour[c], row.other.colour[c], bins);
#pragma GCC unroll 4
    for (int i = 0; i < kAround; ++i) contrasts[i] += (bins[i] - colour[c]) * (bins[i] - colour[c]);
  }
  const Ints under = load(across.sample + x) - across.sample[x];
  choice.sample = permute(load(row.samples + across.sample[x]), under);
  choice.confidence = permute(load(row.confidence + across.sample[x]), under);
  const Floats by_colour = 4 * places.own(row.gains[kByLikeness]);
  const Floats by_sample = 4 * choice.confidence * places.own(row.gains[kBySample]);
  places.around(row.own.depth, row.other.depth, depths);
  places.around(row.own.hints[kAppeal], row.other.hints[kAppeal], appeals);
  choice.own = depths[0];
#pragma GCC unroll 4
  for (int i = 0; i < kAround; ++i) {
    choice.ways[i] = depths[i] - depths[0];
    choice.weights[i] =
        appeals[i] - by_colour * squash_size(contrasts[i] * (row.colour_scale * row.colour_scale)) -
        by_sample * squash_size(abs(depths[i] - choice.sample));
  }
}

DEPTHMEND_INLINE void weigh(const DetailRow& row, const Neighbours& across, Choice& choice) {
  const Floats right = max(load(across.share + choice.x), Floats{});
  const float lower = row.share > 0 ? row.share : 0;
  const Floats bilinear[kAround] = {(1 - right) * (1 - lower), right * (1 - lower),
                                    (1 - right) * lower, right * lower};
#pragma GCC unroll 3
  for (int i = 1; i < kAround; ++i)
    choice.weights[i] = bilinear[i] * limited_exp(choice.weights[i] - choice.weights[0]);
  choice.weights[0] = bilinear[0];
}

DEPTHMEND_INLINE Floats mean_way(const Choice& choice) {
  const Floats* weights = choice.weights;
  return (weights[1] * choice.ways[1] + weights[2] * choice.ways[2] + weights[3] * choice.ways[3]) /
         ((weights[0] + weights[1]) + (weights[2] + weights[3]));
}

// A second mean, of those that are near the first, takes the pixel to one side.
DEPTHMEND_INLINE void sharpen(const DetailRow& row, const Neighbours& across, Choice& choice) {
  const Floats mean = mean_way(choice);
  const Floats sharpness = Places(across, choice.x).own(row.gains[kSharpness]);
#pragma GCC unroll 4
  for (int i = 0; i < kAround; ++i) {
    const Floats distance = min(abs(choice.ways[i] - mean) * sharpness, splat(1e3F));
    const Floats far = 1 + distance * distance;
    choice.weights[i] /= far * far;
  }
  choice.own += mean_way(choice);
}

DEPTHMEND_INLINE void settle(const DetailRow& row, const Neighbours& across, const Choice& choice,
                             float* depth) {
  const Places places(across, choice.x);
  const Floats way = choice.sample - choice.own;
  const Floats share = places.own(row.own.hints[kSampleShare]) +
                       4 * places.own(row.own.hints[kShareByWay]) * squash_size(abs(way));
  const Floats chosen = choice.own + choice.confidence * way * sigmoid(share);
  const Floats activity = places.own(row.activity);
  const Floats plain = load(depth + choice.x);
  store(depth + choice.x, plain + keep(activity > 0, activity * (chosen - plain)));
}

void find_gains(Channels hints, int count, Channels gains) {
  constexpr Hint kLogarithms[kGains] = {kLogByLikeness, kLogBySample, kLogSharpness};
  for (int gain = 0; gain < kGains; ++gain) {
    for (int x = 0; x < count; x += kLanes)
      store(gains[gain] + x, limited_exp(load(hints[kLogarithms[gain]] + x)));
  }
}

void choose(const DetailRow& given, const Neighbours& neighbours, float* __restrict depth) {
  const DetailRow row = given;
  const Neighbours across = neighbours;
  Choice choices[kChoices];
  for (int x = 0; x < row.width;) {
    int count = 0;
    for (; x < row.width && count < kChoices; x += kLanes) {
      const Places places(across, x);
      const Floats near = load(row.own.depth + places.first);
      const Floats mixed = near + row.share * (load(row.other.depth + places.first) - near);
      const Floats own = permute(mixed, places.columns[0]);
      store(depth + x, own + load(across.share + x) * (permute(mixed, places.columns[1]) - own));
      choices[count].x = x;
      count += any(places.own(row.activity) > 0) ? 1 : 0;
    }
    for (int i = 0; i < count; ++i) judge(row, across, choices[i]);
    for (int i = 0; i < count; ++i) weigh(row, across, choices[i]);
    for (int i = 0; i < count; ++i) sharpen(row, across, choices[i]);
    for (int i = 0; i < count; ++i) settle(row, across, choices[i], depth);
  }
}

}  // namespace

const DetailKernels& detail_kernels(simd::Target /*unused*/) {
  static constexpr DetailKernels kKernels{find_gains, choose};
  return kKernels;
}

}  // namespace depthmend::learned
