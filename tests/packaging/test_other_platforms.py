"""The arm64 and Windows builds, under emulation."""
import os
import re
import subprocess
from pathlib import Path

from support import HERE, ROOT, Case, example, new_folder, release_jar, run

# Compiling and verifying bytecode is most of what an emulated JVM would spend its time on.
QUICK_JVM = ["-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-XX:-BytecodeVerificationRemote"]


class Arm64(Case):
    @classmethod
    def setUpClass(cls):
        cls.java = run(HERE / "arm64-java").stdout.strip()

    def test_consumer_runs_on_neon(self):
        done = run(*example(java=self.java))
        self.assert_native(done)
        self.assertIn("isa NEON", done.stdout)

    def test_parity(self):
        done = run(
            "mvn", "--batch-mode", "-pl", "java/core", "-Dnative.skip", "test",
            "-Dtest=*ParityTest", f"-Djvm={self.java}", "-Ddepthmend.emulated=true",
            f"-DargLine={' '.join(QUICK_JVM)}",
            f"-Dmaven.test.additionalClasspath={release_jar('linux-arm64')}", cwd=ROOT)
        total = re.findall(r"Tests run: (\d+), Failures: 0, Errors: 0, Skipped: (\d+)", done.stdout)
        ran, skipped = map(int, total[-1])
        self.assertGreater(ran, 0)
        self.assertEqual(0, skipped)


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
