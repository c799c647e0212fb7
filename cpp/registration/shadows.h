// What the guide sees past an object, but the depth sensor could not. It lies along the baseline,
// and is as wide as the parallax between the object and its background.
#pragma once

#include <cstdint>
#include <vector>

#include "common/job.h"
#include "registration/drawing.h"

namespace depthmend::registration {

// Keeps its working memory between frames.
class Shadows {
 public:
  // Continues the background into them. The rig's target is the drawing's camera.
  void fill(const Job& job, const depthmend_rig& rig, const Drawing& drawing);

  // Makes them holes again, and in a result that keeps what is trusted. Returns their share.
  double take_back(const Job& job, const Drawing& drawing) const;

 private:
  void fill_rows(const Job& job, const Drawing& drawing, double parallax);
  void fill_columns(const Job& job, const Drawing& drawing, double parallax);
  void fill_gap(const Drawing& drawing, ptrdiff_t before, int gap, ptrdiff_t stride,
                double parallax);

  std::vector<uint8_t> filled_;
};

}  // namespace depthmend::registration
