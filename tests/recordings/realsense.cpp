// For make.py: records a made-up camera with librealsense, and prints what that plays back as JSON.
#include <chrono>
#include <cstdio>
#include <librealsense2/hpp/rs_internal.hpp>
#include <librealsense2/rs.hpp>
#include <map>
#include <mutex>
#include <string>
#include <thread>
#include <vector>

namespace {

constexpr int kFrames = 5;
constexpr float kUnit = 0.00025F;

void pause() { std::this_thread::sleep_for(std::chrono::milliseconds(100)); }

void record(const char* path) {
  rs2::software_device device;
  auto stereo = device.add_sensor("Stereo Module");
  auto camera = device.add_sensor("RGB Camera");
  const rs2_intrinsics near{32, 24, 15.5, 11.5, 30, 31, RS2_DISTORTION_BROWN_CONRADY, {}};
  const rs2_intrinsics wide{
      64, 48, 31, 24, 62, 63, RS2_DISTORTION_INVERSE_BROWN_CONRADY, {0.05F, -0.02F, 0, 0, 0.01F}};
  auto depth =
      stereo.add_video_stream({RS2_STREAM_DEPTH, 0, 0, 32, 24, 30, 2, RS2_FORMAT_Z16, near});
  auto color =
      camera.add_video_stream({RS2_STREAM_COLOR, 0, 1, 64, 48, 30, 3, RS2_FORMAT_RGB8, wide});
  stereo.add_read_only_option(RS2_OPTION_DEPTH_UNITS, kUnit);
  depth.register_extrinsics_to(
      color, {{0.9992F, 0.04F, 0, -0.04F, 0.9992F, 0, 0, 0, 1}, {0.015F, 0.001F, -0.002F}});
  const rs2::recorder recorder(path, device);
  stereo.open(depth);
  camera.open(color);
  stereo.start([](const rs2::frame&) {});
  camera.start([](const rs2::frame&) {});
  std::vector<uint16_t> samples(32 * 24);
  std::vector<uint8_t> pixels(64 * 48 * 3);
  for (int frame = 0; frame < kFrames; ++frame) {
    for (size_t i = 0; i < samples.size(); ++i)
      samples[i] = 4000 + 900 * (i % 32 > 16) + i / 32 + frame;
    for (size_t i = 0; i < pixels.size(); ++i)
      pixels[i] = 40 * (i % 3) + 90 * (i / 3 % 64 > 32) + frame;
    const double time = 5000 + 33 * frame;
    const auto keep = [](void*) {};
    const auto clock = RS2_TIMESTAMP_DOMAIN_HARDWARE_CLOCK;
    stereo.on_video_frame({samples.data(), keep, 64, 2, time, clock, frame, depth, kUnit});
    camera.on_video_frame({pixels.data(), keep, 192, 3, time + 4, clock, frame, color, 0});
    pause();
  }
  stereo.stop();
  camera.stop();
}

std::string list(const float* values, int count) {
  std::string text;
  char number[32];
  for (int i = 0; i < count; ++i) {
    std::snprintf(number, sizeof number, "%s%.9g", i > 0 ? ", " : "", values[i]);
    text += number;
  }
  return "[" + text + "]";
}

std::string describe(const rs2::stream_profile& profile) {
  const rs2_intrinsics k = profile.as<rs2::video_stream_profile>().get_intrinsics();
  const float values[] = {k.fx,        k.fy,        k.ppx,       k.ppy,      k.coeffs[0],
                          k.coeffs[1], k.coeffs[2], k.coeffs[3], k.coeffs[4]};
  return list(values, 9);
}

void play(const char* path) {
  rs2::context context;
  const rs2::playback device = context.load_device(path);
  device.set_real_time(false);
  std::mutex mutex;
  std::map<int, std::string> depths;
  std::map<int, std::string> colors;
  const auto take = [&](const rs2::frame& frame) {
    const std::lock_guard<std::mutex> lock(mutex);
    const int number = frame.get_frame_number();
    if (frame.get_profile().stream_type() == RS2_STREAM_DEPTH) {
      long total = 0;
      for (int i = 0; i < 32 * 24; ++i)
        total += static_cast<const uint16_t*>(frame.get_data())[i] * (i % 251 + 1);
      depths[number] =
          std::to_string(std::llround(frame.get_timestamp() * 1e6)) + ", " + std::to_string(total);
    } else {
      for (const int pixel : {4 * 64 + 4, 5 * 64 - 4}) {
        for (int c = 0; c < 3; ++c)
          colors[number] +=
              ", " + std::to_string(static_cast<const uint8_t*>(frame.get_data())[3 * pixel + c]);
      }
    }
  };
  const std::vector<rs2::sensor> sensors = device.query_sensors();
  const rs2::stream_profile depth = sensors[0].get_stream_profiles()[0];
  const rs2::stream_profile color = sensors[1].get_stream_profiles()[0];
  const rs2_extrinsics pose = depth.get_extrinsics_to(color);
  std::printf(
      R"({"unit": %g, "depth": %s, "guide": %s, "columns": %s, "translation": %s, "frames": [)",
      sensors[0].get_option(RS2_OPTION_DEPTH_UNITS), describe(depth).c_str(),
      describe(color).c_str(), list(pose.rotation, 9).c_str(), list(pose.translation, 3).c_str());
  // One at a time, since playing starts with the first sensor.
  for (const rs2::sensor& sensor : sensors) {
    sensor.open(sensor.get_stream_profiles()[0]);
    sensor.start(take);
    for (int wait = 0; wait < 10; ++wait) pause();
    sensor.close();
  }
  const char* comma = "";
  for (const auto& [number, text] : depths) {
    std::printf("%s[%s%s]", comma, text.c_str(), colors[number].c_str());
    comma = ", ";
  }
  std::puts("]}");
}

}  // namespace

int main(int /*count*/, char** arguments) {
  record(arguments[1]);
  play(arguments[1]);
}
