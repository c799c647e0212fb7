// Leaves no pixel of the result in the air between two surfaces, unless the sensor has it there.
#pragma once

#include <cstdint>
#include <vector>

#include "common/job.h"
#include "learned/statistics.h"

namespace depthmend::learned {

class Sides {
 public:
  // Changes the job's result. `landings` is borrowed to work in.
  void take(Job& job, const Statistics& stats, Plane& landings);

 private:
  template <typename Body>
  void for_steep_pixels(int y, Body body) const;

  PlaneOf<uint32_t> steep_;  // a bit for each pixel that may be in the air
  std::vector<uint8_t> changed_rows_;
};

}  // namespace depthmend::learned
