// The order of a frame's steps; docs/architecture.md shows them.
#pragma once

#include <memory>

#include "common/job.h"
#include "learned/method.h"

namespace depthmend::pipeline {

// Keeps each step's working memory between frames. Its arguments are valid, with resolved strides.
// Finding the summary's guessed share takes time, so `summarise` says whether it is wanted.
class Pipeline {
 public:
  Pipeline() noexcept;
  ~Pipeline();

  // Every step. The job has no frame and no result yet.
  void process(Job& job, const depthmend_input& input, const depthmend_output& output,
               bool summarise);

  // The method, and the trust in its result.
  void restore(Job& job, bool summarise);

  // The projection of registration, into the job's result and `confidence`, which may be null.
  void project(Job& job, const depthmend_rig& rig, float* confidence);

  // Null for the built-in ones.
  void use_model(std::shared_ptr<const learned::Model> model);

  void release_memory();

 private:
  struct Steps;

  Steps& steps();
  Method& method_for(int32_t preset);
  void take_in(Job& job, const depthmend_input& input);
  void run_method(Job& job, bool empty, bool summarise);
  void limit(Job& job, const depthmend_input& input);

  std::shared_ptr<const learned::Model> model_;
  std::unique_ptr<Method> method_;
  int32_t preset_ = 0;
  std::unique_ptr<Steps> steps_;
};

}  // namespace depthmend::pipeline
