// Planes that steps take in turn, so that a frame needs only as many as its largest step.
#pragma once

#include <deque>

#include "common/plane.h"

namespace depthmend {

class Scratch {
 public:
  // What is taken during its life is given back at its end.
  class Scope {
   public:
    explicit Scope(Scratch& scratch) : scratch_(scratch), taken_(scratch.taken_) {}
    ~Scope() { scratch_.taken_ = taken_; }
    Scope(const Scope&) = delete;
    Scope& operator=(const Scope&) = delete;

   private:
    Scratch& scratch_;
    size_t taken_;
  };

  // It holds what an earlier step left. Only a plane that is new or grows is allocated.
  Plane& take(Size size) {
    if (taken_ == planes_.size()) planes_.emplace_back();
    planes_[taken_].reuse(size);
    return planes_[taken_++];
  }

 private:
  std::deque<Plane> planes_;
  size_t taken_ = 0;
};

}  // namespace depthmend
