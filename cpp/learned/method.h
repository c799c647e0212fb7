// The accurate and fast presets; docs/method.md describes them.
#pragma once

#include <memory>

#include "common/job.h"
#include "learned/model/model.h"

namespace depthmend::learned {

std::unique_ptr<Method> make_method(std::shared_ptr<const Model> model);

}  // namespace depthmend::learned
