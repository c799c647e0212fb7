// The depth that the paper preset starts from in holes.
#pragma once

#include "common/job.h"

namespace depthmend::paper {

// The accurate preset's result, at the guide's size. Its networks are not symmetric, so this is the
// median over four mirrorings, with which mirroring a frame mirrors the paper preset's result.
Plane guess_depth(const Job& job);

}  // namespace depthmend::paper
