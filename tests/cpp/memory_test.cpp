// Counts and fails the library's allocations. It replaces operator new, and the build wraps calloc.
#include <doctest/doctest.h>

#include <atomic>
#include <cstdlib>
#include <new>

#include "support.h"

namespace {

std::atomic<size_t> requested_bytes{0};
std::atomic<long> live_objects{0};
std::atomic<long> planes_allocated{0};
std::atomic<long> until_failure{0};  // 0: never

bool grant(size_t bytes) {
  requested_bytes += bytes;
  return until_failure == 0 || --until_failure != 0;
}

}  // namespace

void* operator new(size_t bytes, const std::nothrow_t& /*unused*/) noexcept {
  void* memory = grant(bytes) ? std::malloc(bytes + 1) : nullptr;
  if (memory != nullptr) ++live_objects;
  return memory;
}

void* operator new(size_t bytes) {
  void* memory = operator new(bytes, std::nothrow);
  if (memory == nullptr) throw std::bad_alloc();
  return memory;
}

[[gnu::noinline]] void operator delete(void* memory) noexcept {
  if (memory != nullptr) --live_objects;
  std::free(memory);
}

void operator delete(void* memory, size_t /*bytes*/) noexcept { operator delete(memory); }

#ifndef __APPLE__  // whose linker cannot wrap
extern "C" void* __real_calloc(size_t count, size_t size);

// Smaller requests than a plane's come from runtimes that are linked in, and would abort.
extern "C" void* __wrap_calloc(size_t count, size_t size) {
  if (count * size < 8192) return __real_calloc(count, size);
  ++planes_allocated;
  return grant(count * size) ? __real_calloc(count, size) : nullptr;
}
#endif

namespace depthmend::test {
namespace {

TEST_CASE("any one failed allocation is reported, and the restorer recovers") {
  const Scene scene = Scene(5, 4, 10, 8).with_holes();
  for (const int32_t preset : kPresets) {
    const Image expected = Call(scene, preset).restored();
    for (long failing = 1;; ++failing) {
      INFO("preset ", preset, ", allocation ", failing);
      Call call(scene, preset);
      until_failure = failing;
      const int32_t status = call.run();
      if (until_failure.exchange(0) != 0) {
        CHECK(failing > 2);
        break;
      }
      REQUIRE(status == DEPTHMEND_OUT_OF_MEMORY);
      REQUIRE(call.error() == "There is not enough memory for this frame.");
      REQUIRE(call.restored() == expected);
    }
  }
}

TEST_CASE("a restorer that cannot be allocated is null") {
  until_failure = 1;
  const depthmend_restorer* restorer = depthmend_create();
  CHECK(restorer == nullptr);
}

TEST_CASE("the paper preset asks for at most 256 bytes a pixel, even at 1x with holes") {
  Call call(Scene(320, 240, 320, 240).with_holes(), DEPTHMEND_PRESET_PAPER);
  call.options.adaptive_bandwidth = 0;
  call.options.iterations = 1;
  call.options.solver_tolerance = 0.9;
  requested_bytes = 0;
  const int32_t status = call.run();
  const size_t bytes = requested_bytes;
  CHECK(status == DEPTHMEND_OK);
  CHECK(bytes / call.result.size() <= 256);
}

TEST_CASE("memory does not grow over 1,000 calls") {
  for (const int32_t preset : kPresets) {
    CAPTURE(preset);
    Call call(Scene(4, 2, 8, 4).with_holes(), preset);
    call.options.iterations = 1;
    call.options.radius = 1;
    call.restored();
    const long objects = live_objects;
    const long planes = planes_allocated;
    int failures = 0;
    for (int i = 0; i < 1000; ++i) failures += call.run() == DEPTHMEND_OK ? 0 : 1;
    const long more_objects = live_objects - objects;
    CHECK(more_objects == 0);
    CHECK(planes_allocated == planes);
    CHECK(failures == 0);
  }
}

}  // namespace
}  // namespace depthmend::test
