#include "common/eigen_cg.h"

#include <Eigen/IterativeLinearSolvers>
#include <cfloat>

#include "common/denormals.h"

namespace depthmend {
namespace {
class StencilMatrix;
}  // namespace
}  // namespace depthmend

template <>
struct Eigen::internal::traits<depthmend::StencilMatrix> : traits<SparseMatrix<float>> {};

namespace depthmend {
namespace {

// A plane's rows, after the block that may be read to the left of the first.
Eigen::Index padded_size(const Plane& plane) { return kBlock + plane.stride() * plane.height(); }

Eigen::Map<const Eigen::VectorXf> as_vector(const Plane& plane) {
  return {plane.row(0) - kBlock, padded_size(plane)};
}

class StencilMatrix : public Eigen::EigenBase<StencilMatrix> {
 public:
  using Scalar = float;
  using RealScalar = float;
  using StorageIndex = int;
  enum {
    ColsAtCompileTime = Eigen::Dynamic,
    MaxColsAtCompileTime = Eigen::Dynamic,
    IsRowMajor = 0
  };

  StencilMatrix(const Workers& workers, const Plane& diagonal, Product multiply)
      : workers_(workers), diagonal_(diagonal), multiply_(multiply) {}

  Eigen::Index rows() const { return padded_size(diagonal_); }
  Eigen::Index cols() const { return rows(); }
  const Plane& diagonal() const { return diagonal_; }

  template <typename Vector>
  Eigen::Product<StencilMatrix, Vector, Eigen::AliasFreeProduct> operator*(
      const Eigen::MatrixBase<Vector>& vector) const {
    return {*this, vector.derived()};
  }

  // Calls `body(first, count)` for the stretches of a vector that hold a row and its padding.
  template <typename Body>
  void for_rows(Body body) const {
    const Eigen::Index stride = diagonal_.stride();
    workers_.for_rows(diagonal_.height(), [&](int y) { body(kBlock + y * stride, stride); });
  }

  void multiply(const float* in, float* out) const {
    const int width = diagonal_.width();
    std::fill_n(out, kBlock, 0.0F);
    for_rows(
        [&](auto first, auto count) { std::fill_n(out + first + width, count - width, 0.0F); });
    multiply_(in + kBlock, out + kBlock);
  }

 private:
  const Workers& workers_;
  const Plane& diagonal_;
  Product multiply_;
};

// Eigen's own needs a matrix whose entries it can visit, and has one thread.
class Jacobi : public Eigen::DiagonalPreconditioner<float> {
 public:
  Jacobi& compute(const StencilMatrix& matrix) {
    matrix_ = &matrix;
    m_isInitialized = true;
    return *this;
  }

  Eigen::Index rows() const { return matrix_->rows(); }
  Eigen::Index cols() const { return rows(); }

  template <typename In>
  Eigen::Solve<Jacobi, In> solve(const Eigen::MatrixBase<In>& in) const {
    return {*this, in.derived()};
  }

  template <typename In, typename Out>
  void _solve_impl(const In& in, Out& out) const {  // NOLINT: the name is Eigen's.
    const auto diagonal = as_vector(matrix_->diagonal());
    out.head(kBlock).setZero();
    matrix_->for_rows([&](auto first, auto count) {
      out.segment(first, count) =
          in.segment(first, count).cwiseQuotient(diagonal.segment(first, count).cwiseMax(FLT_MIN));
    });
  }

 private:
  const StencilMatrix* matrix_ = nullptr;
};

}  // namespace

int solve_with_eigen(const Workers& workers, Product multiply, const Plane& diagonal,
                     const Plane& right_side, double tolerance, Callback<> checkpoint,
                     Plane& solution) {
  const FlushDenormals flush;
  int steps = -1;
  const auto step = [&](const float* in, float* out) {
    // The first product is with the starting guess, which is 0.
    if (++steps == 0) {
      std::fill_n(out, padded_size(solution) - kBlock, 0.0F);
      return;
    }
    multiply(in, out);
    if (steps % kStepsPerCheckpoint == 0) checkpoint();
  };
  const StencilMatrix matrix(workers, diagonal, step);
  Eigen::ConjugateGradient<StencilMatrix, Eigen::Lower | Eigen::Upper, Jacobi> solver;
  solver.setTolerance(tolerance).setMaxIterations(kMaxSteps).compute(matrix);
  Eigen::Map<Eigen::VectorXf>(solution.row(0) - kBlock, padded_size(solution)) =
      solver.solve(as_vector(right_side));
  return steps;
}

}  // namespace depthmend

template <typename In>
struct Eigen::internal::generic_product_impl<depthmend::StencilMatrix, In, Eigen::SparseShape,
                                             Eigen::DenseShape, Eigen::GemvProduct> {
  template <typename Out>
  static void evalTo(Out& out, const depthmend::StencilMatrix& matrix, const In& in) {
    matrix.multiply(in.data(), out.data());
  }

  template <typename Out>
  static void subTo(Out& out, const depthmend::StencilMatrix& matrix, const In& in) {
    VectorXf product(out.size());
    evalTo(product, matrix, in);
    out -= product;
  }
};
