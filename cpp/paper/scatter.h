// A link is visited once, from its upper pixel, and adds to both of its ends.
#pragma once

#include "common/workers.h"
#include "paper/model.h"

namespace depthmend::paper {

// As Workers::for_bands, for a body that also adds to the kMaxRadius rows below its band. The even
// bands run before the odd ones, so no two threads share a row, and the order of the additions does
// not depend on the number of threads.
template <typename Body>
void scatter_bands(const Workers& workers, int rows, Body body) {
  static_assert(kMaxRadius <= Workers::kBandRows);
  for (const int parity : {0, 1}) {
    workers.for_bands(rows, [&](const Band& band) {
      if (band.begin / Workers::kBandRows % 2 == parity) body(band);
    });
  }
}

}  // namespace depthmend::paper
