// Rows of bytes that are 0 or 1.
#pragma once

#include <cstdint>
#include <cstring>

namespace depthmend {

// The first place in [begin, end) that holds `flag`, or `end`.
inline int next_flag(const uint8_t* row, int begin, int end, int flag) {
  const void* found = std::memchr(row + begin, flag, end - begin);
  return found != nullptr ? static_cast<int>(static_cast<const uint8_t*>(found) - row) : end;
}

}  // namespace depthmend
