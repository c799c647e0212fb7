// A renderer's far plane is kept, and not filled in.
#pragma once

#include "common/job.h"

namespace depthmend::limits {

// Puts `value` into the result wherever the sample is infinity, and returns their share.
double keep_far_plane(const Job& job, float value);

}  // namespace depthmend::limits
