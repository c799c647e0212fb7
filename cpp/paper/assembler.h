// The reweighting half of an iteration: the linear system, and the step of the bandwidth.
#pragma once

#include "common/job.h"
#include "paper/assembly_kernels.h"

namespace depthmend::paper {

class Assembler {
 public:
  Fields fields;
  System system;

  // Takes the guide, and starts the depth and the bandwidth. Set fields.initial and
  // fields.confidence first.
  void prepare(const Job& job, const Model& model);

  // Sets the system and the bandwidth's slope from the present depth and bandwidth.
  void assemble(const Job& job, const Model& model);

  // Follows the slope that was last assembled.
  void step_bandwidth(const Job& job, const Model& model);

 private:
  void reshape(int width, int height, int radius);
  void sum_total_weight(const Job& job, Model model);

  const AssemblyKernels* kernels_ = nullptr;
  Plane diffused_;
};

}  // namespace depthmend::paper
