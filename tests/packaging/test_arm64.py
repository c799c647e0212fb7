"""The arm64 build, on an arm64 JVM under qemu."""
import re

from support import HERE, ROOT, Case, example, release_jar, run

# Compiling and verifying bytecode is most of what an emulated JVM would spend its time on.
QUICK_JVM = ["-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-XX:+UnlockDiagnosticVMOptions",
             "-XX:-BytecodeVerificationRemote"]


class Arm64(Case):
    @classmethod
    def setUpClass(cls):
        cls.java = run(HERE / "arm64-java").stdout.strip()

    def test_consumer_runs_on_neon(self):
        done = run(*example(java=self.java), 96, 64, "ACCURATE")
        self.assert_native(done)
        self.assertIn("isa NEON", done.stdout)

    def test_parity(self):
        done = run(
            "mvn", "--batch-mode", "-pl", "java/core", "-Dnative.skip", "test",
            "-Dtest=*ParityTest", f"-Djvm={self.java}",
            f"-DargLine={' '.join(QUICK_JVM)}",
            f"-Dmaven.test.additionalClasspath={release_jar('linux-arm64')}", cwd=ROOT)
        total = re.findall(r"Tests run: (\d+), Failures: 0, Errors: 0, Skipped: (\d+)", done.stdout)
        ran, skipped = map(int, total[-1])
        self.assertGreater(ran, 0)
        self.assertEqual(0, skipped)
