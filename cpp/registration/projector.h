// Draws samples into another camera's view, with z along that camera's axis.
#pragma once

#include <optional>

#include "common/job.h"
#include "registration/drawing.h"
#include "registration/lens.h"
#include "registration/projection_kernels.h"

namespace depthmend::registration {

// Keeps the last rig's rays, and its working memory.
class Projector {
 public:
  // Puts the z of the job's samples into `depth`, which may be where they lie. Points need none.
  void load(const Job& job, const depthmend_rig& rig, Plane& depth);

  // Draws what was loaded, at the target's size.
  void draw(const Job& job, const depthmend_rig& rig, const Plane& depth, const Drawing& drawing);

  // Room for the last drawing's depths, which is free until the next.
  float* spent_canvas() const { return static_cast<float*>(canvas_); }

 private:
  View view_of(const depthmend_rig& rig, bool weighted);
  void trace_rays(const Job& job, const depthmend_camera& camera);
  void draw_samples(const Job& job, View view, const Plane& depth, const Drawing& drawing) const;
  SourceRow source_row(const Job& job, const Plane& depth, int y) const;

  std::optional<depthmend_camera> source_;
  std::optional<depthmend_camera> target_;
  float reach_ = 0;  // of the target's lens
  Plane ray_x_;
  Plane ray_y_;
  Buffer pixels_;
  void* canvas_ = nullptr;
};

}  // namespace depthmend::registration
