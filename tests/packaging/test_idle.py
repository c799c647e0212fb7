"""A restorer that waits for its next frame uses no processor, whatever OpenMP is told."""
import sys

from support import Case, c_library_folder, run

PROGRAM = """
import ctypes, struct, sys, time
library = ctypes.CDLL(sys.argv[1])
library.depthmend_create.restype = ctypes.c_void_p
depth, result = (ctypes.c_float * 4096)(*range(1, 4097)), (ctypes.c_float * 4096)()
options = struct.pack("3i", 12, 1, 2)  # fast, on two threads
frame = struct.pack("4iP", 24, 64, 64, 0, ctypes.addressof(depth))
assert library.depthmend_restore(ctypes.c_void_p(library.depthmend_create()), options, frame,
                                 result, None, None, None) == 0
before = time.process_time()
time.sleep(0.5)
print(time.process_time() - before)
"""


class Idle(Case):
    def test_no_thread_spins_under_an_active_wait_policy(self):
        done = run(sys.executable, "-c", PROGRAM, c_library_folder() / "libdepthmend.so",
                   env={"OMP_WAIT_POLICY": "active"})
        self.assertLess(float(done.stdout), 0.05)
