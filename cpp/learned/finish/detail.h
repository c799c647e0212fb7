// Takes an estimate from the bins to the guide's size. docs/method.md gives the equations.
#pragma once

#include "learned/finish/detail_kernels.h"
#include "learned/inputs/facts.h"
#include "learned/inputs/grids.h"
#include "learned/inputs/samples.h"
#include "learned/passes/estimate.h"

namespace depthmend::learned {

class Detail {
 public:
  // Gives each row of the result, in units, to `take`, on any thread. `samples` are those that were
  // binned, and `grid` is the estimate's.
  void run(Job& job, const Facts& facts, const Samples& samples, const Grid& grid,
           Estimate& estimate, Callback<int, float*> take);

 private:
  enum Row {
    kHigh,
    kLow,
    kActivity,
    kDepth,
    kGainRows,
    kRows = kGainRows + kGains
  };  // of each thread

  class Axis {
   public:
    void set(int samples, int pixels);
    Neighbours table() const {
      return {places_.row(kOwn), places_.row(kOther), shares_.row(0), places_.row(kSample)};
    }

   private:
    enum Place { kOwn, kOther, kSample, kPlaces };

    int samples_ = 0;
    PlaneOf<int32_t> places_;
    Plane shares_;
  };

  Axis across_;
  Axis down_;
  Plane rows_;
};

}  // namespace depthmend::learned
