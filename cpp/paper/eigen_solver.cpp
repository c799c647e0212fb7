// Eigen's ConjugateGradient on the stencil. Its vectors hold whole planes, padding included, so the
// kernels work on them in place.
#include <Eigen/IterativeLinearSolvers>

#include "paper/model.h"
#include "paper/solver.h"

namespace depthmend::paper {
namespace {
class StencilMatrix;
}  // namespace
}  // namespace depthmend::paper

template <>
struct Eigen::internal::traits<depthmend::paper::StencilMatrix> : traits<SparseMatrix<float>> {};

namespace depthmend::paper {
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

  StencilMatrix(const System& system, std::function<void(const float*, float*)> multiply)
      : system_(system), multiply_(std::move(multiply)) {}

  Eigen::Index rows() const { return padded_size(system_.residual); }
  Eigen::Index cols() const { return rows(); }
  const Plane& diagonal() const { return system_.diagonal; }

  template <typename Vector>
  Eigen::Product<StencilMatrix, Vector, Eigen::AliasFreeProduct> operator*(
      const Eigen::MatrixBase<Vector>& vector) const {
    return {*this, vector.derived()};
  }

  // The padding of `out` is not written.
  void multiply(const float* in, float* out) const { multiply_(in + kBlock, out + kBlock); }

 private:
  const System& system_;
  std::function<void(const float*, float*)> multiply_;
};

// Eigen's own diagonal preconditioner needs a matrix whose entries it can visit.
class Jacobi : public Eigen::DiagonalPreconditioner<float> {
 public:
  Jacobi& compute(const StencilMatrix& matrix) {
    m_invdiag = as_vector(matrix.diagonal()).cwiseMax(kEpsilon).cwiseInverse();
    m_isInitialized = true;
    return *this;
  }
};

class EigenSolver : public Solver {
 public:
  int solve(const Job& job, System& system, double tolerance, Plane& change,
            const std::function<void()>& checkpoint) override {
    Stencil stencil(job, system);
    int products = 0;
    const StencilMatrix matrix(system, [&](const float* in, float* out) {
      stencil.multiply(in, out);
      if (++products % kStepsPerCheckpoint == 0) checkpoint();
    });
    Eigen::ConjugateGradient<StencilMatrix, Eigen::Lower | Eigen::Upper, Jacobi> solver;
    solver.setTolerance(tolerance).setMaxIterations(kMaxSteps).compute(matrix);
    Eigen::Map<Eigen::VectorXf>(change.row(0) - kBlock, padded_size(change)) =
        solver.solve(as_vector(system.residual));
    return products - 1;  // The first product only finds the starting residual.
  }
};

}  // namespace

std::unique_ptr<Solver> make_eigen_solver() { return std::make_unique<EigenSolver>(); }

}  // namespace depthmend::paper

template <typename In>
struct Eigen::internal::generic_product_impl<depthmend::paper::StencilMatrix, In,
                                             Eigen::SparseShape, Eigen::DenseShape,
                                             Eigen::GemvProduct> {
  template <typename Out>
  static void evalTo(Out& out, const depthmend::paper::StencilMatrix& matrix, const In& in) {
    out.setZero();
    matrix.multiply(in.data(), out.data());
  }

  template <typename Out>
  static void subTo(Out& out, const depthmend::paper::StencilMatrix& matrix, const In& in) {
    VectorXf product(out.size());
    evalTo(product, matrix, in);
    out -= product;
  }
};
