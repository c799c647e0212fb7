#include "plain_paper.h"

#include <omp.h>

#include <Eigen/IterativeLinearSolvers>
#include <algorithm>
#include <cmath>

namespace depthmend::test {
namespace {

using Matrix = Eigen::SparseMatrix<float, Eigen::RowMajor>;
using Eigen::VectorXf;

constexpr int kRadius = 4;
constexpr int kSide = 2 * kRadius + 1;
constexpr float kAlpha = 0.8F;
constexpr float kSigmaSpace = 4;
constexpr float kSigmaColor = 10;
constexpr float kBeta = 0.5F;
constexpr float kTau = 0.3F;

// Cut off before denormals, which would slow the baseline unfairly.
float decay(float t) { return t < 30 ? std::exp(-t) : 0; }

class PlainPaper {
 public:
  PlainPaper(const std::vector<float>& initial, const uint8_t* rgb, int width)
      : depth(VectorXf::Map(initial.data(), initial.size())),
        bandwidth(VectorXf::Constant(depth.size(), 7)),
        initial_(depth),
        rgb_(rgb),
        width_(width),
        height_(depth.size() / width),
        matrix_(depth.size(), depth.size()),
        residual_(depth.size()),
        gradient_(depth.size()) {
    for (int dy = -kRadius; dy <= kRadius; ++dy) {
      for (int dx = -kRadius; dx <= kRadius; ++dx) {
        omega_(dx + kRadius, dy + kRadius) =
            decay((dx * dx + dy * dy) / (2 * kSigmaSpace * kSigmaSpace));
      }
    }
    matrix_.reserve(depth.size() * kSide * kSide);
    for (int i = 0; i < depth.size(); ++i) {
      matrix_.startVec(i);
      for_patch(i, [&](int j, float /*omega*/) { matrix_.insertBack(i, j) = 0; });
    }
    matrix_.finalize();
  }

  void assemble(int threads) {
#pragma omp parallel for num_threads(threads)
    for (int i = 0; i < width_ * height_; ++i) assemble_row(i);
  }

  void step_bandwidth() {
    bandwidth -= kTau / omega_.sum() * gradient_;
    for (int pass = 0; pass < 2; ++pass) {
      const VectorXf before = bandwidth;
      for (int i = 0; i < before.size(); ++i) {
        const int x = i % width_;
        const int y = i / width_;
        const float around = before[x > 0 ? i - 1 : i] + before[x + 1 < width_ ? i + 1 : i] +
                             before[y > 0 ? i - width_ : i] +
                             before[y + 1 < height_ ? i + width_ : i];
        bandwidth[i] += kTau * kBeta * (around - 4 * before[i]);
      }
    }
    bandwidth = bandwidth.cwiseMax(1);
  }

  // Returns the steps taken; Eigen's count leaves out the last.
  int solve(double tolerance) {
    Eigen::ConjugateGradient<Matrix, Eigen::Lower | Eigen::Upper> solver(matrix_);
    solver.setTolerance(tolerance);
    depth += solver.solve(residual_);
    return solver.iterations() + 1;
  }

  VectorXf depth;
  VectorXf bandwidth;

 private:
  template <typename Visit>
  void for_patch(int i, Visit visit) const {
    const int x = i % width_;
    const int y = i / width_;
    for (int v = std::max(0, y - kRadius); v <= std::min(height_ - 1, y + kRadius); ++v) {
      for (int u = std::max(0, x - kRadius); u <= std::min(width_ - 1, x + kRadius); ++u) {
        visit(v * width_ + u, omega_(u - x + kRadius, v - y + kRadius));
      }
    }
  }

  float likeness(int i, int j) const {
    int squares = 0;
    for (int c = 0; c < 3; ++c) {
      squares += (rgb_[3 * i + c] - rgb_[3 * j + c]) * (rgb_[3 * i + c] - rgb_[3 * j + c]);
    }
    return decay(squares / (6 * kSigmaColor * kSigmaColor));
  }

  void assemble_row(int i) {
    const auto exponent = [&](float difference, int at) {
      return difference * difference / (2 * bandwidth[at] * bandwidth[at]);
    };
    float* entry = matrix_.valuePtr() + matrix_.outerIndexPtr()[i];
    float diagonal = 1e-4F;
    float residual = 0;
    float slope = 0;
    for_patch(i, [&](int j, float omega) {
      const float misfit = initial_[j] - depth[i];
      const float rise = depth[j] - depth[i];
      const float data_t = exponent(misfit, i);
      const float link_t = exponent(rise, i);
      const float d = decay(data_t);
      const float s = decay(link_t);
      const float data = (1 - kAlpha) * omega;
      const float guided = j == i ? 0 : kAlpha * omega * likeness(i, j);
      const float link = guided * (s + decay(exponent(rise, j)));
      *entry++ = -link;
      diagonal += data * d + link;
      residual += data * d * misfit + link * rise;
      slope += data * (1 - d - data_t * d) + guided * (1 - s - link_t * s);
    });
    matrix_.coeffRef(i, i) = diagonal;
    residual_[i] = residual;
    gradient_[i] = 4 * bandwidth[i] * slope;
  }

  const VectorXf initial_;
  const uint8_t* rgb_;
  int width_;
  int height_;
  Eigen::Matrix<float, kSide, kSide> omega_;
  Matrix matrix_;
  VectorXf residual_;
  VectorXf gradient_;
};

}  // namespace

PlainRun run_plain_paper(const std::vector<float>& initial, const uint8_t* rgb, int width,
                         int iterations, double tolerance, int threads) {
  Eigen::setNbThreads(threads);
  PlainPaper method(initial, rgb, width);
  PlainRun run;
  for (int i = 0; i < iterations; ++i) {
    const double began = omp_get_wtime();
    method.assemble(threads);
    method.step_bandwidth();
    const double assembled = omp_get_wtime();
    run.solver_steps += method.solve(tolerance);
    run.assembly_seconds += assembled - began;
    run.solver_seconds += omp_get_wtime() - assembled;
  }
  run.depth.assign(method.depth.data(), method.depth.data() + initial.size());
  run.bandwidth.assign(method.bandwidth.data(), method.bandwidth.data() + initial.size());
  return run;
}

}  // namespace depthmend::test
