#include "multiscale/fitted.h"

#include <iterator>

namespace depthmend::multiscale {

const double* fitted_table() {
  static constexpr double kTable[] = {
#include "multiscale/fitted.inc"
  };
  static_assert(std::size(kTable) == 2 * kStageCount * kStageSize);
  return kTable;
}

}  // namespace depthmend::multiscale
