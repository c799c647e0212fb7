// Prints the median milliseconds of each stage of a learned preset. speed_tables.py runs it.
#include <array>

#include "common/isa.h"
#include "learned/method.h"
#include "machine.h"

namespace depthmend::test {
namespace {

constexpr int kThreads = 2;
constexpr int kCalls = 61;
constexpr const char* kNames[] = {"Statistics",
                                  "Guide",
                                  "Samples",
                                  "Surroundings",
                                  "Networks, coarse levels",
                                  "Networks, finest level, and assembly",
                                  "Sweeps",
                                  "Surfaces",
                                  "History",
                                  "Finish, or detail",
                                  "Output, with the sides"};

// A round sweeps twice, and each sweep reads four planes and writes two.
constexpr double kBytesPerRound = 2 * 6 * sizeof(float);

// For each pixel of a pass's grid.
struct Work {
  double coarse = 0;
  double fine = 0;
  double bytes = 0;

  void add(const learned::PassModel& pass) {
    fine += pass.entry.weights.size() + pass.head.weights.size();
    bytes += pass.rounds * kBytesPerRound;
    double cells = 1;
    for (const learned::Level& level : pass.levels) {
      cells *= 4;
      coarse += level.down.weights.size() / cells;
      for (const learned::Layer& layer : level.encoders) coarse += layer.weights.size() / cells;
      // The first level's way up runs tile by tile, with the finest.
      double& ascent = cells == 4 ? fine : coarse;
      for (const learned::Layer& layer : level.decoders) ascent += layer.weights.size() / cells;
      ascent += level.up.weights.size() / cells;
    }
  }
};

void benchmark(Call& call) {
  call.options.iterations = 0;
  call.options.instruction_set = widest_instruction_set();
  call.frame.depth_stride = call.frame.depth_width;
  call.frame.guide_stride = 3 * call.frame.guide_width;
  const auto model = learned::built_in_model(call.options.preset);
  const auto method = learned::make_method(model);
  const Workers workers(kThreads);
  std::array<std::vector<double>, std::size(kNames)> seconds;
  for (int turn = 0; turn < kCalls; ++turn) {
    Job job{call.options, call.frame, call.result.data(), nullptr, nullptr, workers, {}};
    method->restore(job);
    for (size_t stage = 0; stage < seconds.size(); ++stage)
      seconds[stage].push_back(job.stage_seconds[stage]);
  }
  Work work;
  work.add(model->binned ? model->binned->pass : model->sensor);
  if (model->polish) work.add(*model->polish);
  // When enlarging, the passes skip what is plain, so their work is not known.
  const double pixels = call.scene.samples.size() == call.result.size()
                            ? call.result.size() / (model->binned ? 4.0 : 1)
                            : 0;
  const double multiply_adds = multiply_add_rate(kThreads);
  const double bandwidth = memory_bandwidth(kThreads, 6 * sizeof(float) * call.result.size());
  std::array<double, seconds.size()> least{};
  least[static_cast<size_t>(Stage::kAnalyse)] = work.coarse * pixels / multiply_adds;
  least[static_cast<size_t>(Stage::kPredict)] = work.fine * pixels / multiply_adds;
  least[static_cast<size_t>(Stage::kSolve)] = work.bytes * pixels / bandwidth;
  for (size_t stage = 0; stage < seconds.size(); ++stage) {
    if (stage == static_cast<size_t>(Stage::kHistory)) continue;
    std::sort(seconds[stage].begin(), seconds[stage].end());
    const double median = seconds[stage][kCalls / 2];
    std::printf("%s: %.1f", kNames[stage], 1e3 * median);
    if (least[stage] > 0) std::printf(" (%.0f%%)", 100 * least[stage] / median);
    std::puts("");
  }
  std::printf("Limits, 10⁹ multiply-adds and bytes a second: %.0f, %.0f\n", multiply_adds / 1e9,
              bandwidth / 1e9);
}

}  // namespace
}  // namespace depthmend::test

// Arguments: the four sizes, and the preset's number.
int main(int count, char** arguments) {
  using namespace depthmend::test;
  if (count != 6) return 2;
  Call call(read_scene(arguments + 1), std::atoi(arguments[5]));
  benchmark(call);
}
