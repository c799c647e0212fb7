#include "common/plane.h"

#include <atomic>
#include <cstdlib>
#include <cstring>
#include <new>
#include <utility>

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace depthmend {
namespace {

constexpr size_t kCacheLine = 64;
constexpr size_t kPage = 4096;

// Large allocations all start at the same offset in a page, so the same pixel of many planes would
// share one cache set. Each buffer starts a different number of lines in.
size_t next_stagger() {
  static std::atomic<size_t> count{0};
  return count.fetch_add(1, std::memory_order_relaxed) * 5 * kCacheLine % kPage;
}

char* page_after(void* memory) {
  return static_cast<char*>(memory) + (kPage - reinterpret_cast<uintptr_t>(memory) % kPage);
}

// A stencil over many planes touches more small pages than the TLB holds.
void prefer_huge_pages([[maybe_unused]] void* start, [[maybe_unused]] size_t bytes) {
#ifdef __linux__
  if (bytes >= (size_t{4} << 20)) madvise(start, bytes, MADV_HUGEPAGE);
#endif
}

}  // namespace

Buffer::Buffer(Buffer&& other) noexcept { *this = std::move(other); }

Buffer& Buffer::operator=(Buffer&& other) noexcept {
  std::swap(memory_, other.memory_);
  std::swap(capacity_, other.capacity_);
  std::swap(stagger_, other.stagger_);
  return *this;
}

Buffer::~Buffer() { std::free(memory_); }

void* Buffer::zeroed(size_t bytes) {
  return bytes <= capacity_ ? std::memset(reused(bytes), 0, bytes) : reused(bytes);
}

void* Buffer::reused(size_t bytes) {
  if (bytes <= capacity_) return page_after(memory_) + stagger_;
  std::free(memory_);
  capacity_ = 0;
  // calloc leaves large blocks untouched, so pages that no kernel visits cost nothing.
  memory_ = std::calloc(bytes + 2 * kPage, 1);
  if (memory_ == nullptr) throw std::bad_alloc();
  capacity_ = bytes;
  prefer_huge_pages(page_after(memory_), bytes);
  stagger_ = next_stagger();
  return page_after(memory_) + stagger_;
}

}  // namespace depthmend
