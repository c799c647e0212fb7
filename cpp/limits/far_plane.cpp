#include "limits/far_plane.h"

#include <algorithm>

#include "common/cells.h"

namespace depthmend::limits {

double keep_far_plane(const Job& job, float value) {
  const Size grid = job.sensor_size();
  const auto is_far = [](float sample) { return sample > FLT_MAX; };
  const int count = job.workers.sum_bands(grid.height, [&](const Band& band) {
    int found = 0;
    for (int y = band.begin; y < band.end; ++y) {
      const float *row = job.samples(y).values, *end = row + grid.width;
      for (const float* run = std::find_if(row, end, is_far); run != end;) {
        const float* after = std::find_if_not(run, end, is_far);
        fill_under(job, y, static_cast<int>(run - row), static_cast<int>(after - row), value);
        found += static_cast<int>(after - run);
        run = std::find_if(after, end, is_far);
      }
    }
    return found;
  });
  return 1.0 * count / grid.width / grid.height;
}

}  // namespace depthmend::limits
