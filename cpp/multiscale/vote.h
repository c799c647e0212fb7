// A second opinion on each filled pixel, from the samples nearest to it.
#pragma once

#include "multiscale/samples.h"
#include "multiscale/workspace.h"

namespace depthmend::multiscale {

// The pyramid settles on a coarse grid which side of an edge fills a hole, and cannot undo that.
// So where the samples around a pixel outvote its depth, it takes their weighted median instead.
// The workspace has its depth and slopes on the samples' grid.
void vote_in_holes(const Job& job, const Statistics& stats, const SampleGrid& samples,
                   const ColorPlanes& color, Workspace& work);

}  // namespace depthmend::multiscale
