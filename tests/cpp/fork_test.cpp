// A forked child has none of its parent's threads.
#ifdef __linux__
#include <doctest/doctest.h>
#include <sys/wait.h>
#include <unistd.h>

#include "support.h"

namespace depthmend::test {
namespace {

TEST_CASE("an inherited restorer and a new one work in a forked child") {
  Call inherited(Scene(40, 70, 40, 70), DEPTHMEND_PRESET_FAST);
  inherited.options.threads = 2;
  const Image expected = inherited.restored();
  const pid_t child = fork();
  if (child == 0) {
    alarm(60);  // ends a hang
    Call fresh(inherited.scene, DEPTHMEND_PRESET_FAST);
    fresh.options = inherited.options;
    const bool same = inherited.restored() == expected && fresh.restored() == expected;
    inherited.restorer.reset();
    _exit(same ? 0 : 1);
  }
  int status = -1;
  REQUIRE(waitpid(child, &status, 0) == child);
  CHECK(status == 0);
}

}  // namespace
}  // namespace depthmend::test
#endif
