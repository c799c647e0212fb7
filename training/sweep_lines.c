/* The column sweep of sweeps.py, and its gradient. Planes are `height` packed rows of `width`. */
#include <stddef.h>
#include <string.h>

typedef struct {
  const float* sums;
  const float* weights;
  const float* links;
  const float* rises;
  ptrdiff_t height;
  ptrdiff_t width;
} Lines;

/* A weighted sum of values, the sum of their weights, and the sum of their fadings. */
typedef struct {
  float* sum;
  float* weight;
  float* count;
} Gathered;

static Gathered planes_at(float* memory, ptrdiff_t size) {
  return (Gathered){memory, memory + size, memory + 2 * size};
}

/* What reaches each pixel from above if `sign` is 1, and from below if it is -1. */
static void gather(Lines in, int sign, Gathered out) {
  const ptrdiff_t step = sign * in.width;
  ptrdiff_t row = sign > 0 ? 0 : (in.height - 1) * in.width;
  for (ptrdiff_t i = row; i < row + in.width; ++i) out.sum[i] = out.weight[i] = out.count[i] = 0;
  for (ptrdiff_t y = 1; y < in.height; ++y, row += step) {
#pragma omp simd
    for (ptrdiff_t from = row; from < row + in.width; ++from) {
      const ptrdiff_t to = from + step;
      const ptrdiff_t link = from + (sign > 0 ? 0 : step);
      const float fade = in.links[link];
      const float weight = fade * (out.weight[from] + in.weights[from]);
      out.sum[to] = fade * (out.sum[from] + in.sums[from]) + sign * in.rises[link] * weight;
      out.weight[to] = weight;
      out.count[to] = fade * (out.count[from] + 1);
    }
  }
}

/* `scratch` has six planes. */
void sweep(const float* sums, const float* weights, const float* links, const float* rises,
           int height, int width, float* scratch, float* new_sums, float* new_weights) {
  const ptrdiff_t size = (ptrdiff_t)height * width;
  const Lines in = {sums, weights, links, rises, height, width};
  const Gathered down = planes_at(scratch, size);
  const Gathered up = planes_at(scratch + 3 * size, size);
  gather(in, 1, down);
  gather(in, -1, up);
#pragma omp simd
  for (ptrdiff_t i = 0; i < size; ++i) {
    const float share = 1 / (down.count[i] + up.count[i] + 1);
    new_sums[i] = (down.sum[i] + up.sum[i] + sums[i]) * share;
    new_weights[i] = (down.weight[i] + up.weight[i] + weights[i]) * share;
  }
}

/* Runs `gather` backwards. `by_totals` is the gradient by its three results. */
static void scatter(Lines in, int sign, Gathered state, Gathered by_totals, float* row_scratch,
                    float* by_sums, float* by_weights, float* by_links, float* by_rises) {
  const ptrdiff_t step = sign * in.width;
  const Gathered carried = planes_at(row_scratch, in.width);
  memset(row_scratch, 0, 3 * in.width * sizeof(float));
  ptrdiff_t row = sign > 0 ? (in.height - 1) * in.width : 0;
  for (ptrdiff_t y = 1; y < in.height; ++y, row -= step) {
#pragma omp simd
    for (ptrdiff_t x = 0; x < in.width; ++x) {
      const ptrdiff_t to = row + x;
      const ptrdiff_t from = to - step;
      const ptrdiff_t link = to - (sign > 0 ? step : 0);
      const float sum = carried.sum[x] + by_totals.sum[to];
      const float weight = carried.weight[x] + by_totals.weight[to] + sign * in.rises[link] * sum;
      const float count = carried.count[x] + by_totals.count[to];
      by_rises[link] += sign * state.weight[to] * sum;
      by_links[link] += sum * (state.sum[from] + in.sums[from]) +
                        weight * (state.weight[from] + in.weights[from]) +
                        count * (state.count[from] + 1);
      by_sums[from] += carried.sum[x] = sum * in.links[link];
      by_weights[from] += carried.weight[x] = weight * in.links[link];
      carried.count[x] = count * in.links[link];
    }
  }
}

/* `scratch` has nine planes and three rows. */
void sweep_gradient(const float* sums, const float* weights, const float* links, const float* rises,
                    const float* by_new_sums, const float* by_new_weights, int height, int width,
                    float* scratch, float* by_sums, float* by_weights, float* by_links,
                    float* by_rises) {
  const ptrdiff_t size = (ptrdiff_t)height * width;
  const Lines in = {sums, weights, links, rises, height, width};
  const Gathered down = planes_at(scratch, size);
  const Gathered up = planes_at(scratch + 3 * size, size);
  const Gathered by_totals = planes_at(scratch + 6 * size, size);
  gather(in, 1, down);
  gather(in, -1, up);
#pragma omp simd
  for (ptrdiff_t i = 0; i < size; ++i) {
    const float share = 1 / (down.count[i] + up.count[i] + 1);
    by_sums[i] = by_totals.sum[i] = by_new_sums[i] * share;
    by_weights[i] = by_totals.weight[i] = by_new_weights[i] * share;
    by_totals.count[i] = -share * (by_sums[i] * (down.sum[i] + up.sum[i] + sums[i]) +
                                   by_weights[i] * (down.weight[i] + up.weight[i] + weights[i]));
    by_links[i] = by_rises[i] = 0;
  }
  scatter(in, 1, down, by_totals, scratch + 9 * size, by_sums, by_weights, by_links, by_rises);
  scatter(in, -1, up, by_totals, scratch + 9 * size, by_sums, by_weights, by_links, by_rises);
}
