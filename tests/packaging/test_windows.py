"""The Windows build, under Wine."""
import os
import subprocess
from pathlib import Path

from support import ROOT, Case, new_folder, run


class Windows(Case):
    def test_cpp_tests_pass_under_wine(self):
        # The folder of the release build, so the tests link the objects that are in the DLL.
        build = ROOT / "build/release/windows-x86_64"
        run("cmake", "-S", ROOT, "-B", build, "-DDEPTHMEND_BUILD_TESTS=ON")
        run("cmake", "--build", build, "--target", "depthmend_tests")
        wine = {"WINEPREFIX": str(new_folder()), "WINEDEBUG": "-all",
                "WINEDLLOVERRIDES": "mscoree,mshtml,winemenubuilder.exe="}
        self.addCleanup(subprocess.run, ["wineserver", "--kill"], env={**os.environ, **wine})
        done = run("wine", build / "depthmend_tests.exe", env=wine)
        self.assertIn("Status: SUCCESS", done.stdout)
        if " avx2 " not in Path("/proc/cpuinfo").read_text():
            self.skipTest("the tests passed, but this processor cannot run the AVX2 kernels")
        self.assertIn("instruction set tested: avx2", done.stdout)
