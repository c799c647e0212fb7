// Gives the methods a guide of grey or RGB bytes, which is the caller's own memory if it can be.
#pragma once

#include "common/job.h"

namespace depthmend::intake {

// Keeps its working memory between frames.
class Guide {
 public:
  void read(Job& job, const depthmend_image& guide);

  // For a frame without one: an even grey, all of whose rows are the same bytes.
  void use_blank(Job& job);

 private:
  Buffer pixels_;
};

}  // namespace depthmend::intake
