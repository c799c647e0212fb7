// What the C++ benchmarks share: this machine's limits, and the case that timing.py sends.
#pragma once

#include <omp.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <vector>

#include "support.h"

namespace depthmend::test {

// In bytes a second. By default the read is far larger than any cache.
inline double memory_bandwidth(int threads, size_t bytes = size_t{1} << 30) {
  const std::vector<uint64_t> memory(bytes / sizeof(uint64_t), 1);
  double best = 0;
  for (size_t read = 0; read < size_t{5} << 30; read += bytes) {
    uint64_t total = 0;
    const double began = omp_get_wtime();
#pragma omp parallel for simd num_threads(threads) reduction(+ : total)
    for (size_t i = 0; i < memory.size(); ++i) total += memory[i];
    best = std::max(best, total * sizeof total / (omp_get_wtime() - began));
  }
  return best;
}

// A second, on values in registers.
inline double multiply_add_rate(int threads) {
  using Vector = float __attribute__((vector_size(__BIGGEST_ALIGNMENT__)));
  constexpr int kChains = 12;
  constexpr int kSteps = 50'000'000;
  const double began = omp_get_wtime();
  // The compiler cannot foresee the weight, and the result is used, so no step can be left out.
  const float weight = began > 0 ? 0.5F : 0.25F;
  float total = 0;
#pragma omp parallel num_threads(threads) reduction(+ : total)
  {
    Vector sums[kChains];
#pragma GCC unroll 12
    for (int chain = 0; chain < kChains; ++chain) sums[chain] = Vector{} + weight * chain;
    for (int step = 0; step < kSteps; ++step) {
#pragma GCC unroll 12
      for (int chain = 0; chain < kChains; ++chain) sums[chain] = sums[chain] * weight + weight;
    }
#pragma GCC unroll 12
    for (int chain = 0; chain < kChains; ++chain) total += sums[chain][0] + sums[chain][3];
  }
  if (!(total > 0)) std::abort();
  return 1.0 * threads * kChains * kSteps * sizeof(Vector) / sizeof(float) /
         (omp_get_wtime() - began);
}

// The sizes are the depth map's and the guide's. Standard input has their floats and RGB bytes.
inline Scene read_scene(char** sizes) {
  Scene scene(std::atoi(sizes[0]), std::atoi(sizes[1]), std::atoi(sizes[2]), std::atoi(sizes[3]));
  const auto read = [](auto& image) {
    return std::fread(image.data(), sizeof image[0], image.size(), stdin) == image.size();
  };
  if (!read(scene.samples) || !read(scene.rgb)) std::exit(2);
  return scene;
}

}  // namespace depthmend::test
