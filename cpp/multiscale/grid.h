// Sizes and limits that all parts of the coarse-to-fine engine share.
#pragma once

namespace depthmend::multiscale {

constexpr int kMaxLinks = 14;
constexpr int kMaxReach = 8;  // of a link, along either axis

// A level uses the top left part of planes that have the guide's size.
struct Size {
  int width;
  int height;

  bool operator==(const Size& other) const {
    return width == other.width && height == other.height;
  }
  bool operator!=(const Size& other) const { return !(*this == other); }
  Size divided_by(int n) const { return {(width + n - 1) / n, (height + n - 1) / n}; }
};

}  // namespace depthmend::multiscale
