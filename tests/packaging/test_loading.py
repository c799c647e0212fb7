"""The native library loads, or the fallback names the real cause, on awkward machines."""
import os
import shutil
import subprocess
import zipfile
from concurrent.futures import ThreadPoolExecutor

from support import (COMMAND_LINE, HERE, VERSION, Case, example, jars_of, native_library,
                     new_folder, release_consumer, release_jar, run, search_path)

HOST = "linux-x86_64"
LIBRARY = f"io/github/depthmend/internal/jni/{HOST}/libjnidepthmend.so"


def jars_without(word):
    return [jar for jar in jars_of(release_consumer()) if word not in jar.name]


def jars_with_library(content, jar=None):
    """The example's jars, with other bytes for the host's library."""
    jar = jar or new_folder() / "native.jar"
    with zipfile.ZipFile(release_jar(HOST)) as release, zipfile.ZipFile(jar, "w") as changed:
        changed.writestr(release.getinfo(LIBRARY), content)
    return [*jars_without(HOST), jar]


def library_of_another_version():
    """As long as the real one, so that neither size nor date tells the two apart."""
    real = native_library(HOST).read_bytes()
    return real.replace(VERSION.encode() + b"\0", b"0" * len(VERSION) + b"\0")


class Loading(Case):
    def mounted(self, options, folder):
        """A prefix for a command that alone sees an empty file system with these mount options."""
        script = f'mount -t tmpfs -o {options} tmpfs "$0" && exec "$@"'
        as_root = [] if os.geteuid() == 0 else ["--map-root-user"]
        prefix = ["unshare", "--mount", *as_root, "sh", "-c", script, folder]
        if subprocess.run([*prefix, "true"], capture_output=True).returncode != 0:
            self.skipTest("this machine does not allow private mounts")
        return prefix

    def test_missing_home(self):
        home = "/dev/null/home"
        self.assert_native(run(*example(f"-Duser.home={home}"), env={"HOME": home}))

    def test_read_only_home(self):
        home = new_folder()
        self.assert_native(run(*self.mounted("ro", home), *example(f"-Duser.home={home}")))

    def test_missing_temporary_folder(self):
        self.assert_native(run(*example(f"-Djava.io.tmpdir={new_folder()}/absent")))

    def test_paths_with_spaces_and_nothing_left_behind(self):
        jars = new_folder("my jars #1 100% ")
        unpacked = new_folder("my temporary files ")
        copies = [shutil.copy(jar, jars) for jar in jars_of(release_consumer())]
        done = run(*example(f"-Djava.io.tmpdir={unpacked}", f"-Duser.home={jars}", jars=copies))
        self.assert_native(done)
        self.assertIn(f"mapped {unpacked}/", done.stdout)
        self.assertEqual([], list(unpacked.iterdir()))

    def test_noexec_folder_is_passed_over(self):
        folder = new_folder()
        done = run(*self.mounted("noexec", folder), *example(
            f"-Djava.io.tmpdir={folder}", f"-Duser.home={folder}",
            f"-Dorg.bytedeco.javacpp.cachedir={folder}"))
        self.assert_native(done)
        self.assertNotIn(f"mapped {folder}/", done.stdout)

    def test_chosen_folder_that_is_noexec_or_full_is_named(self):
        for options, cause in [("noexec", "noexec"), ("size=4k", "No space left")]:
            folder = new_folder()
            done = run(*self.mounted(options, folder), *example(f"-Ddepthmend.native.dir={folder}"))
            self.assert_falls_back(done, folder, cause, "-Ddepthmend.native.dir")

    def test_causes_are_told_apart_in_another_language(self):
        german = {"LANGUAGE": "de", "LC_ALL": "C.UTF-8"}
        for options in ["noexec", "size=4k"]:
            folder = new_folder()
            done = run(*self.mounted(options, folder), *example(f"-Ddepthmend.native.dir={folder}"),
                       env=german)
            self.assert_falls_back(done, folder)
            self.assertEqual(options == "noexec", "noexec" in done.stderr, done.stderr)

    def test_system_libgomp_is_not_used(self):
        done = run(*example())
        self.assertIn("libjnidepthmend", done.stdout)
        self.assertNotIn("libgomp", done.stdout)

    def test_another_libgomp_is_already_loaded(self):
        done = run(*example(), env={"LD_PRELOAD": "libgomp.so.1"})
        self.assert_native(done)
        self.assertIn("libgomp", done.stdout)

    def test_two_class_loaders(self):
        done = run("java", HERE / "host/Containers.java", *jars_of(release_consumer()))
        self.assert_native(done)
        self.assertEqual(3, done.stdout.count("backend NATIVE"))

    def test_two_class_loaders_that_share_javacpp(self):
        shared = set(jars_of(release_consumer())) - set(jars_without("javacpp"))
        done = run("java", "-cp", search_path(shared), HERE / "host/Containers.java",
                   *jars_without("javacpp"))
        self.assertEqual(3, done.stdout.count("backend JAVA"))
        self.assertEqual(2, done.stderr.count("JavaCPP is in another class loader"), done.stderr)

    def test_eight_processes_at_once(self):
        folder = new_folder()
        command = example(f"-Djava.io.tmpdir={folder}", f"-Duser.home={folder}")
        with ThreadPoolExecutor(8) as pool:
            for done in pool.map(lambda _: run(*command), range(8)):
                self.assert_native(done)

    def test_library_of_an_earlier_build_is_never_reused(self):
        folder, jar = new_folder(), new_folder() / "native.jar"
        flags = [f"-D{name}={folder}" for name in
                 ["java.io.tmpdir", "user.home", "java.library.path"]]
        stale = library_of_another_version()
        (folder / "libjnidepthmend.so").write_bytes(stale)
        earlier = run(*example(*flags, jars=jars_with_library(stale, jar)))
        self.assert_falls_back(earlier, f"the Java API is {VERSION}")
        current = jars_with_library(native_library(HOST).read_bytes(), jar)
        self.assert_native(run(*example(*flags, jars=current)))

    def test_library_that_needs_a_newer_glibc(self):
        newer = native_library(HOST).read_bytes().replace(b"GLIBC_2.14\0", b"GLIBC_9.99\0")
        done = run(*example(jars=jars_with_library(newer)))
        self.assert_falls_back(done, "GLIBC_9.99", "newer glibc")

    def test_platform_without_a_native_jar(self):
        self.assert_falls_back(run(*example(jars=jars_without(HOST))), HOST, "depthmend-platform")

    def test_info_gives_the_cause_and_the_fix(self):
        done = run("java", "-Dos.arch=riscv64", "-jar", COMMAND_LINE, "info")
        self.assertRegex(done.stdout, r"(?s)No native jar for linux-riscv64.*mvn install")

    def test_library_named_by_the_user(self):
        library = native_library(HOST)
        flag = f"-Ddepthmend.native.library={library}"
        self.assert_native(run(*example(flag, jars=jars_without(HOST))))
        library.unlink()
        self.assert_falls_back(run(*example(flag)), library, "-Ddepthmend.native.library")
