/* Fills a hole in a flat surface through the installed library, and prints the filled value. */
#include <depthmend/depthmend.h>
#include <stdio.h>

int main(void) {
  const float depth[2 * 2] = {1500, 1500, 1500, 0};
  const uint8_t guide[8 * 8] = {0};
  float result[8 * 8];

  depthmend_options options;
  depthmend_default_options(&options, sizeof options);
  const depthmend_frame frame = {.size = sizeof frame,
                                 .depth_width = 2,
                                 .depth_height = 2,
                                 .depth = depth,
                                 .guide_width = 8,
                                 .guide_height = 8,
                                 .guide_channels = 1,
                                 .guide = guide};

  depthmend_restorer* restorer = depthmend_create();
  const int status = depthmend_restore(restorer, &options, &frame, result, NULL, NULL, NULL);
  if (status == DEPTHMEND_OK) {
    printf("%.0f\n", result[8 * 8 - 1]);
  } else {
    fprintf(stderr, "%s\n", depthmend_last_error(restorer));
  }
  depthmend_destroy(restorer);
  return status;
}
