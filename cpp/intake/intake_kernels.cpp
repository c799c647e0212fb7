#include "intake/intake_kernels.h"

#include "common/simd.h"

namespace depthmend::intake {
namespace {

using namespace simd;

using Shorts = uint16_t __attribute__((vector_size(2 * kLanes)));

DEPTHMEND_INLINE Floats widen(const float* from) { return load(from); }
DEPTHMEND_INLINE Floats widen(const uint8_t* from) { return to_floats(load_bytes(from)); }
DEPTHMEND_INLINE Floats widen(const uint16_t* from) {
  return to_floats(__builtin_convertvector(load_as<Shorts>(from), Ints));
}

template <typename T>
Census read_as(const T* in, int count, const Validity validity, const float* weights, float* out) {
  Ints found{}, top{}, next{};
  const auto take = [&](int x, Floats value, Ints valid) __attribute__((always_inline)) {
    const auto bits = reinterpret<Ints>(value);
    const Ints rank = bits < 0 ? -(bits & 0x7fffffff) : bits;
    valid &= (rank >= validity.lowest) & (rank <= validity.highest);
    for (int i = 0; i < validity.marker_count; ++i) valid &= rank != validity.markers[i];
    if (weights != nullptr) valid &= load(weights + x) > 0;
    store(out + x, valid ? value : splat(__builtin_nanf("")));
    found -= valid;
    const Ints own = keep(valid & (rank != top), rank);
    const Ints lesser = own < top ? own : top;
    next = lesser > next ? lesser : next;
    top = own > top ? own : top;
  };
  int x = 0;
  for (; x + kLanes <= count; x += kLanes) take(x, widen(in + x), ~Ints{});
  if (x < count) {
    T rest[kLanes] = {};
    std::memcpy(rest, in + x, (count - x) * sizeof(T));
    take(x, widen(rest), lane_indices() < count - x);
  }
  Census census{count, 0, 0};
  for (int lane = 0; lane < kLanes; ++lane) {
    census.missing -= found[lane];
    census.note(top[lane]);
    census.note(next[lane]);
  }
  return census;
}

Census read_samples(const void* in, int32_t format, int count, const Validity& validity,
                    const float* weights, float* out) {
  if (format == DEPTHMEND_FORMAT_UINT8)
    return read_as(static_cast<const uint8_t*>(in), count, validity, weights, out);
  if (format == DEPTHMEND_FORMAT_UINT16)
    return read_as(static_cast<const uint16_t*>(in), count, validity, weights, out);
  return read_as(static_cast<const float*>(in), count, validity, weights, out);
}

template <int kBytes, int kRed>
void reorder(const uint8_t* in, int count, uint8_t* out) {
  int x = 0;
#if !defined(__clang__) && (defined(__AVX2__) || defined(__aarch64__))
  // Four pixels at a time, while sixteen bytes fit in both rows.
  using Bytes = uint8_t __attribute__((vector_size(16)));
  Bytes picks{};
  for (int i = 0; i < 12; ++i) picks[i] = i / 3 * kBytes + (kRed == 0 ? i % 3 : 2 - i % 3);
  for (; x + 6 <= count; x += 4) {
    const Bytes picked = __builtin_shuffle(load_as<Bytes>(in + kBytes * x), picks);
    std::memcpy(out + 3 * x, &picked, sizeof picked);
  }
#endif
  for (; x < count; ++x) {
    out[3 * x] = in[kBytes * x + kRed];
    out[3 * x + 1] = in[kBytes * x + 1];
    out[3 * x + 2] = in[kBytes * x + 2 - kRed];
  }
}

void read_colours(const uint8_t* in, int32_t format, int count, uint8_t* out) {
  if (format == DEPTHMEND_FORMAT_BGR) return reorder<3, 2>(in, count, out);
  if (format == DEPTHMEND_FORMAT_RGBA) return reorder<4, 0>(in, count, out);
  reorder<4, 2>(in, count, out);
}

}  // namespace

const IntakeKernels& intake_kernels(simd::Target /*unused*/) {
  static constexpr IntakeKernels kKernels{read_samples, read_colours};
  return kKernels;
}

}  // namespace depthmend::intake
