#include "intake/guide.h"

#include <cstring>

#include "common/image.h"
#include "intake/intake_kernels.h"

namespace depthmend::intake {

void Guide::read(Job& job, const depthmend_image& guide) {
  if (guide.data == nullptr) return use_blank(job);
  depthmend_frame& frame = job.frame;
  if (guide.format == DEPTHMEND_FORMAT_UINT8 || guide.format == DEPTHMEND_FORMAT_RGB) {
    frame.guide = row_of<uint8_t>(guide, 0);
    frame.guide_channels = bytes_per_pixel(guide.format);
    frame.guide_stride = static_cast<int32_t>(guide.stride);
    return;
  }
  const auto read = DEPTHMEND_KERNELS(job, intake_kernels).read_colours;
  frame.guide_channels = 3;
  frame.guide_stride = 3 * guide.width;
  const size_t stride = frame.guide_stride;
  auto* const rgb = static_cast<uint8_t*>(pixels_.reused(stride * guide.height));
  frame.guide = rgb;
  job.workers.for_rows(guide.height, [&](int y) {
    read(row_of<uint8_t>(guide, y), guide.format, guide.width, rgb + y * stride);
  });
}

void Guide::use_blank(Job& job) {
  constexpr uint8_t kGrey = 128;
  const size_t width = job.frame.guide_width;
  job.frame.guide = static_cast<uint8_t*>(std::memset(pixels_.reused(width), kGrey, width));
  job.frame.guide_channels = 1;
  job.frame.guide_stride = 0;
}

}  // namespace depthmend::intake
