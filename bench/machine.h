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
#pragma omp parallel num_threads(threads)
  {
    volatile Vector unknown = Vector{} + 0.5F;
    const Vector weight = unknown;
    Vector sums[kChains];
    // Each chain starts from a value of its own, or the compiler would run only one.
#pragma GCC unroll 12
    for (Vector& sum : sums) sum = unknown;
    for (int step = 0; step < kSteps; ++step) {
#pragma GCC unroll 12
      for (Vector& sum : sums) sum = sum * weight + weight;
    }
    Vector total{};
    for (const Vector& sum : sums) total += sum;
    volatile Vector kept = total;
    static_cast<void>(kept);
  }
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
