// Counts and fails the library's allocations. It replaces operator new, and the build wraps calloc
// and free.
#include <doctest/doctest.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <cstddef>
#include <cstdlib>
#include <new>

#include "support.h"

namespace {

struct Block {
  std::atomic<void*> memory{nullptr};
  size_t bytes = 0;
};

std::array<Block, 512> planes;
std::atomic<size_t> live_bytes{0};
std::atomic<size_t> peak_bytes{0};
std::atomic<long> live_objects{0};
std::atomic<long> objects_allocated{0};
std::atomic<long> planes_allocated{0};
std::atomic<long> until_failure{0};  // 0: never

bool grant() { return until_failure == 0 || --until_failure != 0; }

void hold(size_t bytes) { peak_bytes = std::max<size_t>(peak_bytes, live_bytes += bytes); }

// Comes before each object, so that deleting it can tell its size.
struct alignas(std::max_align_t) Prefix {
  size_t bytes;
};

}  // namespace

void* operator new(size_t bytes, const std::nothrow_t& /*unused*/) noexcept {
  auto* prefix = static_cast<Prefix*>(grant() ? std::malloc(sizeof(Prefix) + bytes) : nullptr);
  if (prefix == nullptr) return nullptr;
  ++live_objects;
  ++objects_allocated;
  hold(prefix->bytes = bytes);
  return prefix + 1;
}

void* operator new(size_t bytes) {
  void* memory = operator new(bytes, std::nothrow);
  if (memory == nullptr) throw std::bad_alloc();
  return memory;
}

[[gnu::noinline]] void operator delete(void* memory) noexcept {
  if (memory == nullptr) return;
  Prefix* prefix = static_cast<Prefix*>(memory) - 1;
  --live_objects;
  live_bytes -= prefix->bytes;
  std::free(prefix);
}

void operator delete(void* memory, size_t /*bytes*/) noexcept { operator delete(memory); }

#ifndef __APPLE__  // whose linker cannot wrap
extern "C" void* __real_calloc(size_t count, size_t size);
extern "C" void __real_free(void* memory);

// Smaller requests than a plane's come from runtimes that are linked in, and would abort.
extern "C" void* __wrap_calloc(size_t count, size_t size) {
  if (count * size < 8192) return __real_calloc(count, size);
  ++planes_allocated;
  if (!grant()) return nullptr;
  Block& block = *std::find_if(planes.begin(), planes.end(),
                               [](const Block& b) { return b.memory == nullptr; });
  hold(block.bytes = count * size);
  return block.memory = __real_calloc(count, size);
}

extern "C" void __wrap_free(void* memory) {
  for (Block& block : planes) {
    if (memory == nullptr || block.memory != memory) continue;
    live_bytes -= block.bytes;
    block.memory = nullptr;
  }
  __real_free(memory);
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

TEST_CASE("each preset keeps to its bytes a pixel, even at 1x with holes") {
  for (const int32_t preset : kPresets) {
    CAPTURE(preset);
    // Padding and the statistics add a tenth at a quarter of VGA, where the paper preset has room.
    const int side = preset == DEPTHMEND_PRESET_PAPER ? 80 : 160;
    Call call(Scene(4 * side, 3 * side, 4 * side, 3 * side).with_holes(), preset);
    call.options.adaptive_bandwidth = 0;
    call.options.iterations = 1;
    call.options.solver_tolerance = 0.9;
    const size_t before = peak_bytes = live_bytes.load();
    // The second frame finds what the first one kept.
    for (int frame = 0; frame < 2; ++frame) {
      const int32_t status = call.run();
      const size_t bytes = peak_bytes - before;
      CHECK(status == DEPTHMEND_OK);
      CHECK(bytes / call.result.size() <= (preset == DEPTHMEND_PRESET_PAPER ? 256 : 128));
    }
  }
}

TEST_CASE("the learned presets allocate nothing after the first frame") {
  for (const int32_t preset : {DEPTHMEND_PRESET_ACCURATE, DEPTHMEND_PRESET_FAST}) {
    for (const int ratio : {1, 4}) {
      Call call(Scene(40, 30, 40 * ratio, 30 * ratio).with_holes(), preset);
      call.options.threads = 2;
      call.restored();
      const long before = objects_allocated + planes_allocated;
      const int32_t status = call.run();
      const long allocations = objects_allocated + planes_allocated - before;
      INFO("preset ", preset, ", ratio ", ratio);
      CHECK(status == DEPTHMEND_OK);
      CHECK(allocations == 0);
    }
  }
}

// With every step that has memory of its own.
void ask_for_everything(Process& call) {
  call.use_rig();
  call.input.guide.format = DEPTHMEND_FORMAT_BGR;
  call.input.confidence = call.input.guide;
  call.input.confidence.format = DEPTHMEND_FORMAT_UINT8;
  call.output.depth.format = DEPTHMEND_FORMAT_UINT16;
  call.options.keep = DEPTHMEND_KEEP_TRUSTED;
  call.options.max_fill_distance = 3;
  call.options.max_uncertainty = 50;
}

TEST_CASE("processing recovers from any failed allocation, and then needs none") {
  for (long failing = 1;; ++failing) {
    CAPTURE(failing);
    Process call(Scene(10, 8, 10, 8).with_holes(), DEPTHMEND_PRESET_FAST);
    ask_for_everything(call);
    until_failure = failing;
    const int32_t status = call.process();
    if (until_failure.exchange(0) != 0) break;
    REQUIRE(status == DEPTHMEND_OUT_OF_MEMORY);
    REQUIRE(call.process() == DEPTHMEND_OK);
    const long before = objects_allocated + planes_allocated;
    const int32_t again = call.process();
    const long allocations = objects_allocated + planes_allocated - before;
    REQUIRE(again == DEPTHMEND_OK);
    REQUIRE(allocations == 0);
  }
}

TEST_CASE("a stream's memory is flat over 10,000 frames") {
  Call call(Scene(8, 6, 8, 6).with_holes(), DEPTHMEND_PRESET_FAST);
  const Stream stream = new_stream();
  for (int frame = 0; frame < 3; ++frame) REQUIRE(call.run_in(stream) == DEPTHMEND_OK);
  const long before = objects_allocated + planes_allocated;
  int failures = 0;
  for (int frame = 0; frame < 10000; ++frame) {
    call.scene.samples[1] = static_cast<float>(100 + frame % 5);
    failures += call.run_in(stream) == DEPTHMEND_OK ? 0 : 1;
  }
  const long allocations = objects_allocated + planes_allocated - before;
  CHECK(allocations == 0);
  CHECK(failures == 0);
}

TEST_CASE("bins need no allocation once a stream is under way, and recover from a failed one") {
  const Scene scene = Scene(65, 64, 65, 64).far_away().with_holes();
  for (long failing = 1;; failing += 7) {
    CAPTURE(failing);
    Call call(scene, DEPTHMEND_PRESET_FAST);
    const Stream stream = new_stream();
    until_failure = failing;
    const int32_t status = call.run_in(stream);
    if (until_failure.exchange(0) != 0) break;
    REQUIRE(status == DEPTHMEND_OUT_OF_MEMORY);
    for (int frame = 0; frame < 3; ++frame) REQUIRE(call.run_in(stream) == DEPTHMEND_OK);
    const long before = objects_allocated + planes_allocated;
    const int32_t again = call.run_in(stream);
    const long allocations = objects_allocated + planes_allocated - before;
    REQUIRE(again == DEPTHMEND_OK);
    REQUIRE(allocations == 0);
  }
}

TEST_CASE("memory does not grow over 1,000 calls") {
  for (const int32_t preset : kPresets) {
    CAPTURE(preset);
    Call call(Scene(4, 2, 8, 4).with_holes(), preset);
    call.options.iterations = 1;
    call.options.radius = 1;
    call.restored();
    const long objects = live_objects;
    const long allocated = planes_allocated;
    const size_t bytes = live_bytes;
    int failures = 0;
    for (int i = 0; i < 1000; ++i) failures += call.run() == DEPTHMEND_OK ? 0 : 1;
    const long more_objects = live_objects - objects;
    const size_t more_bytes = live_bytes - bytes;
    CHECK(more_objects == 0);
    CHECK(more_bytes == 0);
    // The paper preset gives its memory back while it fills holes.
    if (preset != DEPTHMEND_PRESET_PAPER) CHECK(planes_allocated == allocated);
    CHECK(failures == 0);
  }
}

}  // namespace
}  // namespace depthmend::test
