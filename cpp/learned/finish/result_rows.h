// Takes rows in units to the job's result.
#pragma once

#include "learned/finish/guards.h"
#include "learned/finish/output_kernels.h"

namespace depthmend::learned {

class ResultRows {
 public:
  ResultRows(const Job& job, const measurement::Statistics& stats, const Guards& guards)
      : job_(job),
        kernels_(DEPTHMEND_KERNELS(job, output_kernels)),
        scale_(stats.scale()),
        guards_(guards) {}

  // At the samples' size, the guards correct `depth` first.
  void operator()(int y, float* depth) const {
    const Size size = job_.guide_size();
    if (size == job_.sensor_size()) guards_.apply(y, depth);
    kernels_.restore_depth(scale_, depth, size.width, job_.result + ptrdiff_t{y} * size.width);
  }

 private:
  const Job& job_;
  const OutputKernels& kernels_;
  measurement::Scale scale_;
  Guards guards_;
};

}  // namespace depthmend::learned
