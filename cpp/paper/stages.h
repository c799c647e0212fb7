/* Runs one stage of the paper preset alone, so that tests can compare it with the Java reference in
 * the very library that is shipped. Not API. */
#ifndef DEPTHMEND_PAPER_STAGES_H
#define DEPTHMEND_PAPER_STAGES_H

#include <stdint.h>

#include "depthmend/depthmend.h"

#ifdef __cplusplus
extern "C" {
#endif

enum depthmend_paper_stage {
  DEPTHMEND_STAGE_LINKS = 0, /* one image for each offset after the centre, in reading order */
  DEPTHMEND_STAGE_DATA_WEIGHT = 1,
  DEPTHMEND_STAGE_DIAGONAL = 2,
  DEPTHMEND_STAGE_RESIDUAL = 3,
  DEPTHMEND_STAGE_PRODUCT = 4, /* of the matrix and `vector` */
  DEPTHMEND_STAGE_FUSED_SOLVE = 5,
  DEPTHMEND_STAGE_EIGEN_SOLVE = 6,
  DEPTHMEND_STAGE_BANDWIDTH_GRADIENT = 7,
  DEPTHMEND_STAGE_BANDWIDTH_STEP = 8
};

/* All images are packed, and in levels. The options must be valid, with alpha, the solver's
 * tolerance, the threads and the instruction set given. Returns a depthmend_status. */
int32_t depthmend_run_paper_stage(int32_t stage, const depthmend_options* options, int32_t width,
                                  int32_t height, const uint8_t* rgb, const float* initial,
                                  const float* confidence, const float* depth,
                                  const float* bandwidth, const float* vector, float* out);

#ifdef __cplusplus
}
#endif

#endif /* DEPTHMEND_PAPER_STAGES_H */
