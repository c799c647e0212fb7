#include "output/writer.h"

#include <algorithm>

#include "common/image.h"
#include "output/rounding_kernels.h"

namespace depthmend::output {

float* Writer::place_for(const depthmend_target& target, Size size) {
  const int64_t row_bytes = int64_t{size.width} * bytes_per_pixel(DEPTHMEND_FORMAT_FLOAT);
  const bool suits = target.format == DEPTHMEND_FORMAT_FLOAT && target.stride == row_bytes;
  return static_cast<float*>(suits ? target.data : result_.reused(row_bytes * size.height));
}

void Writer::write(const Job& job, const ResultPlane& plane, const depthmend_target& target) {
  if (plane.values == target.data) return;
  const auto round = DEPTHMEND_KERNELS(job, rounding_kernels).round_to_shorts;
  const Size size = job.guide_size();
  enlarger_.prepare(job, plane);
  job.workers.for_bands(size.height, [&](const Band& band) {
    for (int y = band.begin; y < band.end; ++y) {
      const float* row = enlarger_.row(y, band.thread);
      if (target.format == DEPTHMEND_FORMAT_UINT16) {
        round(row, size.width, row_of<uint16_t>(target, y));
      } else {
        std::copy_n(row, size.width, row_of<float>(target, y));
      }
    }
  });
}

}  // namespace depthmend::output
