// The vector loops of the weight assembly and the bandwidth step.
#pragma once

#include "common/isa.h"
#include "common/plane.h"
#include "paper/model.h"
#include "paper/system.h"

namespace depthmend::paper {

// What is known at each pixel of the guide's grid.
struct Fields {
  // Added to each colour, so that the zeros of the padding are far from all and get no link.
  static constexpr float kColorOffset = 1 << 22;

  Plane red;
  Plane green;
  Plane blue;
  Plane initial;     // D0
  Plane confidence;  // c; 0 in the padding
  Plane depth;       // D
  Plane bandwidth;   // lambda

  // The energy's gradient in lambda is 4 lambda (total_weight - sum of weight e^-t (1 + t)). Its
  // first part never changes, which saves a fifth of each iteration's exponentials.
  Plane total_weight;
  Plane slope;  // the gradient over 4 lambda

  Plane link_falloff;  // at the pixel's bandwidth
};

// Each takes one row.
struct AssemblyKernels {
  // Starts the system's planes and the slope from the data term, and sets link_falloff.
  void (*start_with_data)(const Model& model, Fields& fields, System& system, int y);
  // Stores the row's links, and adds them to this row and to those below.
  void (*add_links)(const Model& model, Fields& fields, System& system, int y);
  // Moves the bandwidth down its gradient.
  void (*descend)(const Model& model, Fields& fields, int y);
  // out = max(floor, in + rate * Laplacian(in)), with the border repeated.
  void (*diffuse)(const Plane& in, float rate, float floor, Plane& out, int y);
};

const AssemblyKernels& assembly_kernels(Baseline);
const AssemblyKernels& assembly_kernels(Avx2);
const AssemblyKernels& assembly_kernels(Avx512);

}  // namespace depthmend::paper
