"""Applications that depend on the release, on each kind of path and each JVM."""
import os
import re
from pathlib import Path

from support import (COMMAND_LINE, HERE, Case, c_library_folder, example, jars_of, new_folder,
                     release_consumer, run, search_path)


def java_25():
    homes = [os.environ.get("JAVA_HOME_25_X64"), *Path("/usr/lib/jvm").glob("*25*")]
    return next((Path(home) / "bin/java" for home in homes if home), None)


class OnDefaultJava(Case):
    java = "java"

    def test_class_path(self):
        self.assert_native(run(*example("--enable-native-access=ALL-UNNAMED", java=self.java)))

    def test_module_path(self):
        done = run(self.java, "--enable-native-access=io.github.depthmend,org.bytedeco.javacpp",
                   "-p", search_path(jars_of(release_consumer())), "-m", "example/example.Restore")
        self.assert_native(done)

    def test_fat_jar(self):
        jars = [release_consumer() / "fat.jar"]
        flag = "--enable-native-access=ALL-UNNAMED"
        self.assert_native(run(*example(flag, jars=jars, java=self.java)))

    def test_command_line_is_native_and_warns_of_nothing(self):
        done = run(self.java, "-jar", COMMAND_LINE, "info")
        self.assertRegex(done.stdout, r"(?i)back ?end\W+native")
        self.assertRegex(done.stdout, r"(?i)baseline|avx")
        self.assertEqual("", done.stderr)


class OnJava25(OnDefaultJava):
    java = java_25()

    def setUp(self):
        if self.java is None:
            self.skipTest("no Java 25 in /usr/lib/jvm or JAVA_HOME_25_X64")


class Consumers(Case):
    def test_every_jar_is_an_explicit_module(self):
        listing = run("java", "-p", search_path(jars_of(release_consumer())), "--list-modules")
        ours = re.findall(r"^io\.github\.depthmend.*", listing.stdout, re.MULTILINE)
        self.assertEqual(5, len(ours), ours)
        self.assertNotIn("automatic", listing.stdout)

    def test_4k_frame_restores_in_a_256_mib_heap(self):
        for preset in ["FAST", "ACCURATE", "PAPER"]:
            with self.subTest(preset):
                self.assert_native(run(*example("-Xmx256m"), 3840, 2160, preset))

    def test_javacpp_and_direct_buffer_limits_do_not_apply(self):
        self.assert_native(run(*example(
            "-Dorg.bytedeco.javacpp.maxBytes=1", "-Dorg.bytedeco.javacpp.maxPhysicalBytes=1",
            "-XX:MaxDirectMemorySize=64k"), 640, 480, "FAST"))

    def test_c_program_finds_the_installed_package(self):
        build, prefix, consumer = c_library_folder(), new_folder(), new_folder()
        run("cmake", "--install", build, "--prefix", prefix)
        run("cmake", "-S", HERE / "cmake-consumer", "-B", consumer, f"-DCMAKE_PREFIX_PATH={prefix}")
        run("cmake", "--build", consumer)
        self.assertEqual("1500\n", run(consumer / "consumer").stdout)

        header = (prefix / "include/depthmend/depthmend.h").read_text()
        declared = re.findall(r"^DEPTHMEND_API .*?(\w+)\(", header, re.MULTILINE)
        exported = run("nm", "-D", "--defined-only", "-j", *prefix.glob("lib*/libdepthmend.so"))
        self.assertCountEqual(declared, exported.stdout.split())
