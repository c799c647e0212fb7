/* Runs one network of a built-in model alone, so that tests can compare each of its layers with the
 * Java reference in the very library that is shipped. Not API. */
#ifndef DEPTHMEND_LEARNED_STAGES_H
#define DEPTHMEND_LEARNED_STAGES_H

#include <stdint.h>

#include "depthmend/depthmend.h"

#ifdef __cplusplus
extern "C" {
#endif

/* `pass` is "sensor", "polish", "binned" or "enlarge". `out` gets every tensor that is stored, each
 * time that it has been written, and then the outputs. All are packed by channel, row and column.
 * The options must be valid, with the threads and the instruction set given. Returns the number of
 * floats that there are, of which at most `capacity` are written, or -1. */
int32_t depthmend_trace_network(const depthmend_options* options, const char* pass, int32_t width,
                                int32_t height, const float* features, const float* conditions,
                                float* out, int32_t capacity);

#ifdef __cplusplus
}
#endif

#endif /* DEPTHMEND_LEARNED_STAGES_H */
