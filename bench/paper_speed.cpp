// Times an iteration of the paper preset beside the plain Eigen baseline. paper_speed.py runs it.
#include <omp.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <string>
#include <vector>

#include "common/isa.h"
#include "machine.h"
#include "paper/method.h"
#include "paper/start.h"
#include "plain_paper.h"
#include "support.h"

namespace depthmend::test {
namespace {

constexpr int kIterations = 5;
constexpr double kTolerance = 0.01;

// A solver step reads 40 half-precision links a pixel, and reads or writes a float 16 times.
constexpr double kBytesPerPixelAndStep = 40 * 2 + 16 * 4;

struct Timing {
  double total = INFINITY;
  double assembly = 0;
  double solver = 0;
  int steps = 0;
};

struct Contestant {
  std::string name;
  int threads;
  int32_t instruction_set;
  std::unique_ptr<Method> method;  // null for the baseline
  int32_t solver = DEPTHMEND_SOLVER_FUSED;
  Timing best{};
  Image depth{};
};

Job job_for(Call& call, int threads, int32_t instruction_set) {
  Job job{call.options, call.frame, call.result.data(), nullptr, nullptr, Workers(threads), {}};
  job.options.instruction_set = instruction_set;
  return job;
}

Image enlarged(Call& call) {
  Job job = job_for(call, 1, widest_instruction_set());
  Plane initial;
  Plane confidence;
  paper::Start().enlarge(job, false, initial, confidence);
  Image packed;
  for (int y = 0; y < initial.height(); ++y) {
    packed.insert(packed.end(), initial.row(y), initial.row(y) + initial.width());
  }
  return packed;
}

// The library's time is that of its whole call; the baseline's leaves out its set-up.
Timing run(Contestant& contestant, Call& call) {
  if (contestant.method == nullptr) {
    const PlainRun plain = run_plain_paper(enlarged(call), call.frame.guide, call.scene.width,
                                           kIterations, kTolerance, contestant.threads);
    contestant.depth = plain.depth;
    return {plain.assembly_seconds + plain.solver_seconds, plain.assembly_seconds,
            plain.solver_seconds, plain.solver_steps};
  }
  Job job = job_for(call, contestant.threads, contestant.instruction_set);
  job.options.solver = contestant.solver;
  const double began = omp_get_wtime();
  contestant.method->restore(job);
  const double seconds = omp_get_wtime() - began;
  contestant.depth = call.result;
  return {seconds, job.summary.assembly_seconds, job.summary.solver_seconds,
          job.summary.solver_steps};
}

std::vector<Contestant> contestants() {
  const char* names[] = {"", "baseline x86-64", "AVX2", "AVX-512", "NEON"};
  const int32_t widest = widest_instruction_set();
  std::vector<Contestant> all;
  all.push_back({"Plain Eigen", 2, widest, nullptr});
  all.push_back({std::string("Stencil, Eigen's CG, ") + names[widest], 2, widest,
                 paper::make_method(), DEPTHMEND_SOLVER_EIGEN});
  for (const int32_t set : instruction_sets()) {
    for (const int threads : {1, 2}) {
      all.push_back(
          {std::string("Stencil, fused CG, ") + names[set], threads, set, paper::make_method()});
    }
  }
  return all;
}

// NaN where there is no /proc.
double resident_bytes() {
  double total_pages = 0;
  double resident_pages = NAN;
  std::ifstream("/proc/self/statm") >> total_pages >> resident_pages;
  return resident_pages * sysconf(_SC_PAGESIZE);
}

void print_table(const std::vector<Contestant>& all, double pixels) {
  std::puts(
      "| Implementation | Threads | Iteration, ms | Of it weights, ms | CG steps | CG step, ms | "
      "CG traffic, GB/s | Times as fast | Mean difference |\n"
      "| --- | --- | --- | --- | --- | --- | --- | --- | --- |");
  for (const Contestant& each : all) {
    const Timing& best = each.best;
    const double step = best.solver / best.steps;
    std::printf("| %s | %d | %.0f | %.0f | %.1f | %.1f | ", each.name.c_str(), each.threads,
                1e3 * best.total / kIterations, 1e3 * best.assembly / kIterations,
                1.0 * best.steps / kIterations, 1e3 * step);
    if (each.name.find("fused") != std::string::npos) {
      std::printf("%.1f", kBytesPerPixelAndStep * pixels / step / 1e9);
    }
    std::printf(" | %.1f | %.1e |\n", all.front().best.total / best.total,
                mean_difference(each.depth, all.front().depth));
  }
}

void benchmark(Call& call, int rounds) {
  call.options.iterations = kIterations;
  call.options.solver_tolerance = kTolerance;
  call.options.depth_range = 255;
  call.options.alpha = 0.8;
  call.frame.depth_stride = call.frame.depth_width;
  call.frame.guide_stride = 3 * call.frame.guide_width;
  const double pixels = call.result.size();
  std::vector<Contestant> all = contestants();
  const double resident = resident_bytes();
  run(all.back(), call);
  const double held = resident_bytes() - resident - pixels * sizeof(float);
  for (int round = 0; round < rounds; ++round) {
    for (Contestant& each : all) {
      const Timing timing = run(each, call);
      if (timing.total < each.best.total) each.best = timing;
    }
  }
  print_table(all, pixels);
  std::printf("\nTwo threads are %.2f times as fast as one.\n",
              all[all.size() - 2].best.total / all.back().best.total);
  std::printf("Eigen's CG takes %.2f times the fused one's time, and an iteration with it %.2f.\n",
              all[1].best.solver / all.back().best.solver,
              all[1].best.total / all.back().best.total);
  std::printf("A plain read of memory runs at %.1f GB/s on one thread and %.1f on two.\n",
              memory_bandwidth(1) / 1e9, memory_bandwidth(2) / 1e9);
  std::printf("The first call made %.0f bytes a pixel resident.\n", held / pixels);
}

}  // namespace
}  // namespace depthmend::test

// Arguments: the depth map's width and height, the guide's, and the rounds to take the best of.
// Standard input: the depth map as floats, then the guide as RGB bytes.
int main(int count, char** arguments) {
  using namespace depthmend::test;
  if (count != 6) return 2;
  Call call(read_scene(arguments + 1), DEPTHMEND_PRESET_PAPER);
  benchmark(call, std::atoi(arguments[5]));
}
