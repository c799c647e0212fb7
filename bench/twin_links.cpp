// The two operations on links that are too slow in PyTorch, each with its derivative. They follow
// cpp/multiscale/solver_kernels.cpp. All arrays are packed planes.
#include <algorithm>
#include <cmath>
#include <vector>

namespace {

struct Stencil {
  int width;
  int height;
  int count;
  const int* offsets;  // dx, dy for each link
};

// The pixels i + [0, length) of one row, which are linked to j + [0, length).
struct Run {
  int link;
  int i;
  int j;
  int length;
  int weights;  // where their weights start
};

template <typename Body>
void for_runs(const Stencil& s, Body body) {
  for (int y = 0; y < s.height; ++y) {
    for (int k = 0; k < s.count; ++k) {
      const int dx = s.offsets[2 * k];
      const int dy = s.offsets[2 * k + 1];
      const int i = y * s.width + std::max(0, -dx);
      if (y + dy >= s.height || std::abs(dx) >= s.width) continue;
      body(Run{k, i, i + dy * s.width + dx, s.width - std::abs(dx), k * s.width * s.height + i});
    }
  }
}

void add(float* __restrict to, const float* __restrict from, int length, float scale) {
  for (int x = 0; x < length; ++x) to[x] += scale * from[x];
}

// The planes of `state`, and the entries of `p`, after which come weight, run_x and run_y by link.
enum Plane { kDepth, kSlopeX, kSlopeY, kCritical };
enum Parameter {
  kLuma,
  kChroma,
  kFloor,
  kFloorChange,
  kGain,
  kGainChange,
  kBand,
  kBandChange,
  kKnee,
  kTail,
  kShadow,
  kRelease,
  kKneeChange,
  kParameterCount
};

// Every intermediate value of one link's weight.
struct Weight {
  float luma, chroma, color_root, critical, toward, step, band, band_root, knee, lasso, by_color,
      by_depth, behind, shadow_root, by_shadow, value;

  [[gnu::always_inline]] Weight(const float* state, const float* color, int n, const float* p,
                                const float* link, int i, int j) {
    const auto change = [&](const float* plane) { return plane[j] - plane[i]; };
    const auto both = [&](int plane) { return state[plane * n + j] + state[plane * n + i]; };
    luma = change(color) * change(color);
    chroma = change(color + n) * change(color + n) + change(color + 2 * n) * change(color + 2 * n);
    color_root = 1 / (1 + p[kLuma] * luma + p[kChroma] * chroma);
    toward = change(state + kCritical * n);
    critical = 0.5F * (both(kCritical) + std::abs(toward));
    step = change(state) - link[1] * both(kSlopeX) - link[2] * both(kSlopeY);
    band = p[kBand] + p[kBandChange] * critical;
    band_root = 1 / (1 + step * step * band);
    knee = p[kKnee] + p[kKneeChange] * critical;
    lasso = 1 / std::sqrt(1 + step * step * knee);
    by_color = p[kFloor] + p[kFloorChange] * critical +
               (p[kGain] + p[kGainChange] * critical) * color_root * color_root;
    by_depth = band_root * band_root + p[kTail];
    behind = std::max(0.0F, toward * step * p[kShadow]);
    shadow_root = 1 / (1 + behind * behind);
    by_shadow = 1 / (1 + p[kRelease] * (1 - shadow_root * shadow_root));
    value = link[0] * by_color * by_depth * lasso * by_shadow;
  }
};

}  // namespace

// `sums` gets the links' part of the residual and of the diagonal.
extern "C" void weigh(const Stencil* s, const float* state, const float* color, const float* p,
                      float* weights, float* sums) {
  const int n = s->width * s->height;
  std::vector<float> buffer(s->width);
  float* flow = buffer.data();
  for_runs(*s, [&](const Run run) {
#pragma omp simd
    for (int x = 0; x < run.length; ++x) {
      const Weight w(state, color, n, p, p + kParameterCount + 3 * run.link, run.i + x, run.j + x);
      weights[run.weights + x] = w.value;
      flow[x] = w.value * w.step;
    }
    add(sums + run.i, flow, run.length, 1);
    add(sums + run.j, flow, run.length, -1);
    add(sums + n + run.i, weights + run.weights, run.length, 1);
    add(sums + n + run.j, weights + run.weights, run.length, 1);
  });
}

extern "C" void weigh_backward(const Stencil* s, const float* state, const float* color,
                               const float* p, const float* d_weights, const float* d_sums,
                               float* d_state, float* d_p) {
  const int n = s->width * s->height;
  constexpr int kRow = 1024;
  // Sums by column, so that the loop needs no reduction.
  std::vector<float> buffer((kParameterCount + 3 + s->count) * kRow);
  float* const sums = buffer.data();
  float* const d_step = sums + (kParameterCount + s->count) * kRow;
  float* const d_from = d_step + kRow;
  float* const d_to = d_from + kRow;
  for_runs(*s, [&](const Run run) {
    const float* link = p + kParameterCount + 3 * run.link;
#pragma GCC ivdep
    for (int x = 0; x < run.length; ++x) {
      const int i = run.i + x;
      const int j = run.j + x;
      const Weight w(state, color, n, p, link, i, j);
      const float d_flow = d_sums[i] - d_sums[j];
      const float d_log =
          w.value * (d_weights[run.weights + x] + d_sums[n + i] + d_sums[n + j] + d_flow * w.step);
      const float d_color = d_log / w.by_color;
      const float alike = w.color_root * w.color_root;
      const float d_distance =
          -2 * d_color * (p[kGain] + p[kGainChange] * w.critical) * alike * w.color_root;
      const float d_depth = d_log / w.by_depth;
      const float d_band = -2 * d_depth * w.band_root * w.band_root * w.band_root;
      const float d_knee = -0.5F * d_log * w.lasso * w.lasso;
      const float d_odds = -d_log * w.by_shadow;
      const float d_behind =
          4 * d_odds * p[kRelease] * w.shadow_root * w.shadow_root * w.shadow_root * w.behind;
      const float squared = w.step * w.step;
      sums[kLuma * kRow + x] += d_distance * w.luma;
      sums[kChroma * kRow + x] += d_distance * w.chroma;
      sums[kFloor * kRow + x] += d_color;
      sums[kFloorChange * kRow + x] += d_color * w.critical;
      sums[kGain * kRow + x] += d_color * alike;
      sums[kGainChange * kRow + x] += d_color * alike * w.critical;
      sums[kBand * kRow + x] += d_band * squared;
      sums[kBandChange * kRow + x] += d_band * squared * w.critical;
      sums[kKnee * kRow + x] += d_knee * squared;
      sums[kKneeChange * kRow + x] += d_knee * squared * w.critical;
      sums[kTail * kRow + x] += d_depth;
      sums[kShadow * kRow + x] += d_behind * w.toward * w.step;
      sums[kRelease * kRow + x] += d_odds * (1 - w.shadow_root * w.shadow_root);
      sums[(kParameterCount + run.link) * kRow + x] += d_log / link[0];
      d_step[x] = d_flow * w.value + 2 * w.step * (d_band * w.band + d_knee * w.knee) +
                  d_behind * w.toward * p[kShadow];
      const float d_critical = d_color * (p[kFloorChange] + p[kGainChange] * alike) +
                               squared * (d_band * p[kBandChange] + d_knee * p[kKneeChange]);
      d_to[x] = w.toward > 0 ? d_critical : 0;
      d_from[x] = d_critical - d_to[x];
    }
    add(d_state + run.i, d_step, run.length, -1);
    add(d_state + run.j, d_step, run.length, 1);
    for (const int end : {run.i, run.j}) {
      add(d_state + kSlopeX * n + end, d_step, run.length, -link[1]);
      add(d_state + kSlopeY * n + end, d_step, run.length, -link[2]);
    }
    add(d_state + kCritical * n + run.i, d_from, run.length, 1);
    add(d_state + kCritical * n + run.j, d_to, run.length, 1);
  });
  for (int k = 0; k < kParameterCount + s->count; ++k) {
    float& total = d_p[k < kParameterCount ? k : kParameterCount + 3 * (k - kParameterCount)];
    for (int x = 0; x < s->width; ++x) total += sums[k * kRow + x];
  }
}

// Adds the links' part of the product. Given `other`, also adds the weights' derivative of
// other . product.
extern "C" void multiply(const Stencil* s, const float* weights, const float* in, float* out,
                         const float* other, float* d_weights) {
  std::vector<float> buffer(s->width);
  float* flow = buffer.data();
  for_runs(*s, [&](const Run run) {
#pragma omp simd
    for (int x = 0; x < run.length; ++x) {
      flow[x] = weights[run.weights + x] * (in[run.i + x] - in[run.j + x]);
    }
    add(out + run.i, flow, run.length, 1);
    add(out + run.j, flow, run.length, -1);
    if (other == nullptr) return;
#pragma omp simd
    for (int x = 0; x < run.length; ++x) {
      d_weights[run.weights + x] +=
          (in[run.i + x] - in[run.j + x]) * (other[run.i + x] - other[run.j + x]);
    }
  });
}
