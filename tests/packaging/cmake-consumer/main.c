/* Fills a hole in a flat surface through the installed library, and prints the filled value. */
#include <depthmend/depthmend.h>
#include <stdio.h>

int main(void) {
  const uint16_t depth[2 * 2] = {1500, 1500, 1500, 0};
  const uint8_t guide[8 * 8] = {0};
  uint16_t result[8 * 8];

  depthmend_options options;
  depthmend_default_options(&options, sizeof options);
  const depthmend_input input = {.size = sizeof input,
                                 .depth = {depth, DEPTHMEND_FORMAT_UINT16, 2, 2, 0},
                                 .guide = {guide, DEPTHMEND_FORMAT_UINT8, 8, 8, 0}};
  const depthmend_output output = {.size = sizeof output,
                                   .depth = {result, DEPTHMEND_FORMAT_UINT16, 0}};

  depthmend_restorer* restorer = depthmend_create();
  const int status = depthmend_process(restorer, &options, &input, &output, NULL, NULL, NULL);
  if (status == DEPTHMEND_OK) {
    printf("%d\n", result[8 * 8 - 1]);
  } else {
    fprintf(stderr, "%s\n", depthmend_last_error(restorer));
  }
  depthmend_destroy(restorer);
  return status;
}
