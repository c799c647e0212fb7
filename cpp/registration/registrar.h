// Registration: docs/registration.md describes it.
#pragma once

#include <optional>
#include <vector>

#include "common/job.h"
#include "registration/lens.h"
#include "registration/projection_kernels.h"

namespace depthmend::registration {

// Keeps the last rig's rays, and its working memory.
class Registrar {
 public:
  // Writes the job's result, and `confidence` unless that is null, at the target's size.
  void run(Job& job, const depthmend_rig& rig, float* confidence);

 private:
  View view_of(const depthmend_rig& rig);
  void trace_rays(const Job& job, const depthmend_camera& camera);
  void draw_samples(const Job& job, const depthmend_rig& rig, const View& view);
  void draw_scan(const Job& job, const View& view);

  std::optional<depthmend_camera> source_;
  std::optional<depthmend_camera> target_;
  float reach_ = 0;  // of the target's lens
  Plane ray_x_;
  Plane ray_y_;
  Plane depth_;
  std::vector<uint64_t> pixels_;
};

}  // namespace depthmend::registration
