#include "common/eigen_cg.h"

#include <Eigen/IterativeLinearSolvers>
#include <cfloat>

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

  StencilMatrix(const Plane& diagonal, Product multiply)
      : diagonal_(diagonal), multiply_(std::move(multiply)) {}

  Eigen::Index rows() const { return padded_size(diagonal_); }
  Eigen::Index cols() const { return rows(); }
  const Plane& diagonal() const { return diagonal_; }

  template <typename Vector>
  Eigen::Product<StencilMatrix, Vector, Eigen::AliasFreeProduct> operator*(
      const Eigen::MatrixBase<Vector>& vector) const {
    return {*this, vector.derived()};
  }

  // The padding of `out` is not written.
  void multiply(const float* in, float* out) const { multiply_(in + kBlock, out + kBlock); }

 private:
  const Plane& diagonal_;
  Product multiply_;
};

// Eigen's own diagonal preconditioner needs a matrix whose entries it can visit.
class Jacobi : public Eigen::DiagonalPreconditioner<float> {
 public:
  Jacobi& compute(const StencilMatrix& matrix) {
    m_invdiag = as_vector(matrix.diagonal()).cwiseMax(FLT_MIN).cwiseInverse();
    m_isInitialized = true;
    return *this;
  }
};

}  // namespace

int solve_with_eigen(const Product& multiply, const Plane& diagonal, const Plane& right_side,
                     double tolerance, const std::function<void()>& checkpoint, Plane& solution) {
  int products = 0;
  const StencilMatrix matrix(diagonal, [&](const float* in, float* out) {
    multiply(in, out);
    if (++products % kStepsPerCheckpoint == 0) checkpoint();
  });
  Eigen::ConjugateGradient<StencilMatrix, Eigen::Lower | Eigen::Upper, Jacobi> solver;
  solver.setTolerance(tolerance).setMaxIterations(kMaxSteps).compute(matrix);
  Eigen::Map<Eigen::VectorXf>(solution.row(0) - kBlock, padded_size(solution)) =
      solver.solve(as_vector(right_side));
  return products - 1;  // The first product only finds the starting residual.
}

}  // namespace depthmend

template <typename In>
struct Eigen::internal::generic_product_impl<depthmend::StencilMatrix, In, Eigen::SparseShape,
                                             Eigen::DenseShape, Eigen::GemvProduct> {
  template <typename Out>
  static void evalTo(Out& out, const depthmend::StencilMatrix& matrix, const In& in) {
    out.setZero();
    matrix.multiply(in.data(), out.data());
  }

  template <typename Out>
  static void subTo(Out& out, const depthmend::StencilMatrix& matrix, const In& in) {
    VectorXf product(out.size());
    evalTo(product, matrix, in);
    out -= product;
  }
};
