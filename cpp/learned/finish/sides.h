// Leaves no pixel of the result in the air between two surfaces, unless the sensor has it there.
#pragma once

#include <cstdint>

#include "common/job.h"
#include "common/scratch.h"
#include "measurement/statistics.h"

namespace depthmend::learned {

class Sides {
 public:
  // Changes the job's result.
  void take(Job& job, const measurement::Statistics& stats, Scratch& scratch);

 private:
  template <typename Body>
  void for_airborne(int y, Body body) const;
  void survey(const Job& job, const measurement::Statistics& stats);
  // Returns whether any pixel moved.
  bool land(const Job& job, const Plane& landings);

  PlaneOf<uint32_t> ways_;  // four pixels' in each
  // For each block of a row.
  PlaneOf<uint32_t> airborne_;  // a bit for each pixel
  PlaneOf<uint32_t> changed_;   // whether a pixel in or beside it has just moved
  PlaneOf<uint32_t> marks_;     // a row for each thread
};

}  // namespace depthmend::learned
