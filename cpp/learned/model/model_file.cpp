#include "learned/model/model_file.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstring>
#include <stdexcept>

namespace depthmend::learned {
namespace {

constexpr uint32_t kNewestVersion = 2;
constexpr int64_t kMostBytes = 16 << 20;
constexpr uint32_t kLongestName = 64;
constexpr uint32_t kMostAxes = 4;

[[noreturn]] void refuse(const std::string& cause) {
  throw std::invalid_argument("The model " + cause + ".");
}

// As zlib's, which the core would otherwise link for this alone.
uint32_t crc32(const uint8_t* begin, const uint8_t* end) {
  std::array<uint32_t, 256> table{};
  for (uint32_t byte = 0; byte < table.size(); ++byte) {
    uint32_t rest = byte;
    for (int bit = 0; bit < 8; ++bit) rest = (rest >> 1U) ^ ((rest & 1U) * 0xedb88320U);
    table[byte] = rest;
  }
  uint32_t sum = ~0U;
  for (; begin != end; ++begin) sum = table[(sum ^ *begin) & 0xffU] ^ (sum >> 8U);
  return ~sum;
}

// Every processor that the core is built for is little-endian, as the file is.
struct Cursor {
  const uint8_t* at;
  const uint8_t* end;

  const uint8_t* take(uint64_t bytes) {
    if (bytes > static_cast<uint64_t>(end - at)) refuse("is damaged: it ends too soon");
    at += bytes;
    return at - bytes;
  }

  uint32_t number(uint32_t least = 0, uint32_t most = UINT32_MAX) {
    uint32_t value = 0;
    std::memcpy(&value, take(sizeof value), sizeof value);
    if (value < least || value > most) refuse("is damaged: a length is out of range");
    return value;
  }

  std::string name() {
    const uint32_t length = number(1, kLongestName);
    const uint8_t* text = take(length);
    if (!std::all_of(text, text + length, [](uint8_t c) { return c > ' ' && c <= '~'; })) {
      refuse("is damaged: a name is not plain text");
    }
    return {text, text + length};
  }

  StoredTensor tensor(const std::string& name) {
    StoredTensor tensor;
    uint64_t count = 1;
    for (uint32_t axes = number(1, kMostAxes); axes > 0; --axes) {
      tensor.shape.push_back(static_cast<int>(number(1, 4096)));
      count *= tensor.shape.back();
    }
    const uint8_t* values = take(count * sizeof(float));
    tensor.values.resize(count);
    std::memcpy(tensor.values.data(), values, count * sizeof(float));
    for (const float value : tensor.values) {
      if (!std::isfinite(value)) refuse("has a value that is not finite in " + name);
    }
    return tensor;
  }
};

}  // namespace

ModelFile parse_model_file(const uint8_t* content, int64_t size) {
  if (size < 16 || std::memcmp(content, "DMNDMODL", 8) != 0) refuse("is not a depthmend model");
  if (size > kMostBytes) refuse("is larger than 16 MiB");
  Cursor cursor{content + 8, content + size - 4};
  const uint32_t version = cursor.number();
  if (version < 1 || version > kNewestVersion) {
    refuse("has format version " + std::to_string(version) +
           ", but this depthmend reads versions 1 to " + std::to_string(kNewestVersion));
  }
  if (Cursor{cursor.end, content + size}.number() != crc32(content, cursor.end)) {
    refuse("is damaged: its checksum does not match");
  }
  ModelFile file{version, cursor.name(), {}};
  for (uint32_t count = cursor.number(); count > 0; --count) {
    const std::string name = cursor.name();
    if (!file.tensors.emplace(name, cursor.tensor(name)).second) refuse("has " + name + " twice");
  }
  if (cursor.at != cursor.end) refuse("is damaged: it goes on after its last tensor");
  return file;
}

}  // namespace depthmend::learned
