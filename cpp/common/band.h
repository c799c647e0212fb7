// One thread's share of a parallel loop. Kernel files include this, not the OpenMP code.
#pragma once

namespace depthmend {

// Rows [begin, end), and the index of the thread that has them, for its scratch memory.
struct Band {
  int begin;
  int end;
  int thread;
};

}  // namespace depthmend
