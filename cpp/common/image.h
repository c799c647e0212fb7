// The caller's images, whose strides the API layer has resolved.
#pragma once

#include <cstdint>

#include "depthmend/depthmend.h"

namespace depthmend {

// Of a valid depthmend_format.
constexpr int bytes_per_pixel(int32_t format) {
  constexpr int kBytes[] = {4, 1, 2, 3, 3, 4, 4};
  return kBytes[format];
}

template <typename T>
const T* row_of(const depthmend_image& image, int y) {
  return reinterpret_cast<const T*>(static_cast<const char*>(image.data) + y * image.stride);
}

template <typename T>
T* row_of(const depthmend_target& target, int y) {
  return reinterpret_cast<T*>(static_cast<char*>(target.data) + y * target.stride);
}

}  // namespace depthmend
