#include "limits/uncertainty_limit.h"

namespace depthmend::limits {

void UncertaintyLimit::clear_above(const Job& job, const ResultPlane& uncertainty, double limit) {
  const Size size = job.guide_size();
  enlarger_.prepare(job, uncertainty);
  job.workers.for_bands(size.height, [&](const Band& band) {
    for (int y = band.begin; y < band.end; ++y) {
      const float* bounds = enlarger_.row(y, band.thread);
      float* const result = job.result + ptrdiff_t{y} * size.width;
      for (int x = 0; x < size.width; ++x) result[x] = bounds[x] > limit ? NAN : result[x];
    }
  });
}

}  // namespace depthmend::limits
