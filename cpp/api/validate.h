// Checks for callers of the C API. Each throws std::invalid_argument with the field, its value and
// the rule.
#pragma once

#include "common/job.h"

namespace depthmend {

void validate_options(const depthmend_options& options);

// Expects resolved strides.
void validate_frame(const depthmend_frame& frame);

void validate_rig(const depthmend_rig& rig, const depthmend_frame& frame);
void validate_motion(const depthmend_motion& motion, const depthmend_options& options);

bool has_valid_sample(const Job& job);

}  // namespace depthmend
