"""The library leaves its host as it was, and lives within the host's limits."""
import json
import os
import re
import shutil

from support import (COMMAND_LINE, HERE, Case, example, jars_of, new_folder, release_consumer, run,
                     search_path)
from test_consumers import java_25

AS_NOBODY = ["setpriv", "--reuid=65534", "--regid=65534", "--clear-groups"]


def restore_flags(folder):
    (folder / "frame.pgm").write_bytes(b"P5 64 64 255\n" + bytes(range(1, 65)) * 64)
    return ["restore", "--depth", "frame.pgm", "--guide", "frame.pgm", "--output", "out.png",
            "--report", "report.json", "--backend", "native"]


def threads_reported(folder):
    return json.loads((folder / "report.json").read_text())["threads"]


class Guest(Case):
    def test_bound_openmp_leaves_the_callers_affinity(self):
        done = run("java", "-cp", search_path(jars_of(release_consumer())),
                   HERE / "host/Affinity.java", env={"OMP_PROC_BIND": "true"})
        self.assert_native(done)
        before, after = re.findall(r"Cpus_allowed_list.*", done.stdout)
        self.assertEqual(before, after)

    def test_openmp_variables_set_the_threads_that_are_reported(self):
        for env, flags, threads in [({"OMP_NUM_THREADS": "3"}, [], 3),
                                    ({"OMP_THREAD_LIMIT": "2"}, ["--threads", 8], 2)]:
            folder = new_folder()
            run("java", "-jar", COMMAND_LINE, *restore_flags(folder), *flags, cwd=folder, env=env)
            self.assertEqual(threads, threads_reported(folder))

    def test_threads_that_cannot_be_made_are_done_without(self):
        if os.geteuid() != 0:
            self.skipTest("the limit counts all of a user's threads, so it needs a spare user")
        folder = new_folder()
        folder.parent.chmod(0o755)
        folder.chmod(0o777)
        run(*AS_NOBODY, "prlimit", "--nproc=50", "java", "-XX:+UseSerialGC", "-Xlog:disable",
            "-jar", shutil.copy(COMMAND_LINE, folder), *restore_flags(folder), "--threads", 64,
            cwd=folder)
        self.assertIn(threads_reported(folder), range(1, 50))

    def test_replaced_output_keeps_its_owner(self):
        if os.geteuid() != 0:
            self.skipTest("only root can give a file away")
        folder = new_folder()
        output = folder / "out.png"
        output.touch()
        os.chown(output, 65534, 65534)
        run("java", "-jar", COMMAND_LINE, *restore_flags(folder), cwd=folder)
        self.assertGreater(output.stat().st_size, 0)
        self.assertEqual((65534, 65534), (output.stat().st_uid, output.stat().st_gid))

    def test_denied_native_access_names_the_flag(self):
        if java_25() is None:
            self.skipTest("no Java 25 in /usr/lib/jvm or JAVA_HOME_25_X64")
        done = run(*example("--illegal-native-access=deny", java=java_25()))
        self.assert_falls_back(done, "--enable-native-access")
