// Registration with all its steps; docs/registration.md describes them.
#pragma once

#include "common/job.h"
#include "registration/outlines.h"
#include "registration/projector.h"
#include "registration/shadows.h"
#include "registration/shift_meter.h"

namespace depthmend::registration {

// Keeps its working memory between frames.
class Registrar {
 public:
  // Replaces the job's samples with those in the guide's view, and gives its summary the shift. The
  // rig's target has the guide's size. `depth` is as for the projector.
  void align(Job& job, depthmend_rig rig, Plane& depth);

  // After the method, since they were not measured: makes the shadows holes again, in a result that
  // keeps what is trusted too. Returns their share of the frame.
  double take_back_shadows(const Job& job);

  ResultPlane samples() const {
    return {DEPTHMEND_PLANE_REGISTERED, aligned_.depth, aligned_.size};
  }

  Projector& projector() { return projector_; }

 private:
  Projector projector_;
  ShiftMeter meter_;
  Shadows shadows_;
  Outlines outlines_;
  Buffer drawn_;
  Buffer weights_;
  Drawing aligned_{};
  bool has_shadows_ = false;
};

}  // namespace depthmend::registration
