// Replaces cpp/multiscale/fitted.cpp in the library that tune.py builds, so that it can try tables.
#include <algorithm>
#include <vector>

#include "depthmend/depthmend.h"
#include "multiscale/fitted.h"

namespace {

thread_local const double* table = nullptr;
thread_local std::vector<double> levels;  // the stage and the features of each

}  // namespace

namespace depthmend::multiscale {

Constants fitted_constants(int32_t preset, Stage stage, const Features& features) {
  levels.push_back(static_cast<double>(stage));
  levels.insert(levels.end(), features.begin(), features.end());
  return evaluate(table, preset, stage, features);
}

}  // namespace depthmend::multiscale

extern "C" DEPTHMEND_API void depthmend_use_table(const double* coefficients) {
  table = coefficients;
  levels.clear();
}

// Copies what was recorded since the table was set, and returns the number of values.
extern "C" DEPTHMEND_API int32_t depthmend_recorded_levels(double* out) {
  return static_cast<int32_t>(std::copy(levels.begin(), levels.end(), out) - out);
}
