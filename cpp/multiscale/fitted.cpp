#include "multiscale/fitted.h"

#include <iterator>

namespace depthmend::multiscale {
namespace {

constexpr double kFitted[] = {
#include "multiscale/fitted.inc"
};
static_assert(std::size(kFitted) == kCoefficientCount);

}  // namespace

Constants fitted_constants(int32_t preset, Stage stage, const Features& features) {
  return evaluate(kFitted, preset, stage, features);
}

}  // namespace depthmend::multiscale
