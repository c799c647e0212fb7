// Two-dimensional working memory, laid out so that kernels need no border or tail cases.
#pragma once

#include <cstddef>
#include <cstdint>

namespace depthmend {

// The widest vector, in four-byte values. Rows start and end on a multiple of it.
constexpr int kBlock = 16;

[[gnu::always_inline]] constexpr int round_up_to_block(int count) {
  return (count + kBlock - 1) / kBlock * kBlock;
}

struct Size {
  int width;
  int height;

  bool operator==(Size other) const { return width == other.width && height == other.height; }
  bool operator!=(Size other) const { return !(*this == other); }
  Size divided_by(int n) const { return {(width + n - 1) / n, (height + n - 1) / n}; }
};

// Aligned bytes that are kept for reuse, and only ever grow.
class Buffer {
 public:
  Buffer() = default;
  Buffer(Buffer&& other) noexcept;
  Buffer& operator=(Buffer&& other) noexcept;
  Buffer(const Buffer&) = delete;
  Buffer& operator=(const Buffer&) = delete;
  ~Buffer();

  // At least `bytes` zeros. Throws std::bad_alloc.
  void* zeroed(size_t bytes);
  // The same, but what an earlier use left in them stays.
  void* reused(size_t bytes);

 private:
  void* memory_ = nullptr;
  size_t capacity_ = 0;
  size_t stagger_ = 0;
};

// Rows of four-byte values. Each row is padded to whole blocks, and may be read a further block to
// either side. `margin` rows above and below may be read too.
template <typename T>
class PlaneOf {
 public:
  // A new shape starts as all zeros, padding included. The same shape keeps its contents.
  void reshape(int width, int height, int margin = 0) {
    if (origin_ != nullptr && width == width_ && height == height_ && margin == margin_) return;
    lay_out(width, height, margin, &Buffer::zeroed);
  }

  // For a plane that changes shape several times a frame, and is written before it is read.
  void reuse(Size size) { lay_out(size.width, size.height, 0, &Buffer::reused); }

  [[gnu::always_inline]] int width() const { return width_; }
  [[gnu::always_inline]] int height() const { return height_; }
  Size size() const { return {width_, height_}; }
  // The same for all planes of one width.
  [[gnu::always_inline]] ptrdiff_t stride() const { return stride_; }
  [[gnu::always_inline]] T* row(int y) { return origin_ + y * stride_; }
  [[gnu::always_inline]] const T* row(int y) const { return origin_ + y * stride_; }

 private:
  static_assert(sizeof(T) == 4);

  void lay_out(int width, int height, int margin, void* (Buffer::*reserve)(size_t)) {
    origin_ = nullptr;
    stride_ = round_up_to_block(width) + kBlock;
    // Rows a multiple of 1 KiB apart would compete for a few cache sets.
    if (stride_ % 256 == 0) stride_ += kBlock;
    const ptrdiff_t count = stride_ * (height + ptrdiff_t{2} * margin) + ptrdiff_t{3} * kBlock;
    origin_ = static_cast<T*>((buffer_.*reserve)(count * sizeof(T))) + kBlock + margin * stride_;
    width_ = width;
    height_ = height;
    margin_ = margin;
  }

  Buffer buffer_;
  T* origin_ = nullptr;
  ptrdiff_t stride_ = 0;
  int width_ = 0;
  int height_ = 0;
  int margin_ = 0;
};

using Plane = PlaneOf<float>;

}  // namespace depthmend
