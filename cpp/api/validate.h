// Checks for callers of the C API. Each throws std::invalid_argument with the field, its value and
// the rule.
#pragma once

#include "common/job.h"

namespace depthmend {

void validate_options(const depthmend_options& options);

// Expects resolved strides.
void validate_frame(const depthmend_frame& frame);

void validate_rig(const depthmend_rig& rig, const depthmend_frame& frame);
void validate_motion(const depthmend_motion& motion, int32_t quantity);

// These two resolve the strides, and the size of an absent guide. The input's rig is not checked.
void resolve_input(depthmend_input& input, bool registers);
void resolve_output(depthmend_output& output, const depthmend_image& guide);

// For depthmend_process: the options that only it reads, and how its rig fits.
void validate_steps(const depthmend_options& options, const depthmend_output& output);
void validate_rig(const depthmend_rig& rig, const depthmend_input& input,
                  const depthmend_options& options);

}  // namespace depthmend
