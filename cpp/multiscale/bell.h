// The shape of every weight in the coarse-to-fine engine. For kernel files only; see simd.h.
#pragma once

#include "common/simd.h"

namespace depthmend::multiscale {

// Like a Gaussian in x for t = x^2 / 4 sigma^2, but cheaper and with longer tails.
DEPTHMEND_INLINE simd::Floats bell(simd::Floats t) {
  const simd::Floats root = simd::rough_reciprocal(1.0F + t);
  return root * root;
}

}  // namespace depthmend::multiscale
