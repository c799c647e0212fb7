// The content of the files in models/, which the build turns into source.
#pragma once

#include <string_view>

namespace depthmend::learned {

extern const std::string_view accurate_content;
extern const std::string_view fast_content;

}  // namespace depthmend::learned
