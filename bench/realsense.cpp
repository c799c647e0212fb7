// For realsense.py: librealsense's usual chain of filters, with their defaults. The arguments are
// the width and the height. For each frame of millimetres that it reads, it writes the result and
// then the chain's seconds as a double.
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <librealsense2/hpp/rs_internal.hpp>
#include <librealsense2/rs.hpp>
#include <vector>

int main(int /*count*/, char** arguments) {
  const int width = std::atoi(arguments[1]);
  const int height = std::atoi(arguments[2]);
  const float focal = 0.6F * width;
  rs2::software_device device;
  auto sensor = device.add_sensor("Depth");
  const rs2_intrinsics camera{width, height, width / 2.0F,        height / 2.0F,
                              focal, focal,  RS2_DISTORTION_NONE, {}};
  auto profile = sensor.add_video_stream(
      {RS2_STREAM_DEPTH, 0, 0, width, height, 30, 2, RS2_FORMAT_Z16, camera});
  sensor.add_read_only_option(RS2_OPTION_DEPTH_UNITS, 0.001F);
  sensor.add_read_only_option(RS2_OPTION_STEREO_BASELINE, 50);
  rs2::frame_queue queue;
  sensor.open(profile);
  sensor.start(queue);

  rs2::disparity_transform to_disparity(true);
  rs2::spatial_filter spatial;
  rs2::temporal_filter temporal;
  rs2::disparity_transform to_depth(false);
  rs2::hole_filling_filter holes;
  std::vector<uint16_t> samples(static_cast<size_t>(width) * height);
  for (int number = 0; std::fread(samples.data(), 2, samples.size(), stdin) == samples.size();
       ++number) {
    sensor.on_video_frame({samples.data(), [](void*) {}, 2 * width, 2, 33.0 * number,
                           RS2_TIMESTAMP_DOMAIN_HARDWARE_CLOCK, number, profile, 0.001F});
    const rs2::frame frame = queue.wait_for_frame();
    const auto began = std::chrono::steady_clock::now();
    const rs2::frame disparity = to_disparity.process(frame);
    const rs2::frame result =
        holes.process(to_depth.process(temporal.process(spatial.process(disparity))));
    const double seconds =
        std::chrono::duration<double>(std::chrono::steady_clock::now() - began).count();
    if (!disparity.is<rs2::disparity_frame>()) return 1;
    std::fwrite(result.get_data(), 2, samples.size(), stdout);
    std::fwrite(&seconds, sizeof seconds, 1, stdout);
    std::fflush(stdout);
  }
}
