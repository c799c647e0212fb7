"""What was written against, or stored by, each earlier release still works. That release is built
from its commit, so no change can move the standard."""
import json
import os
import re
import struct
import subprocess
import unittest
import zipfile

from support import (COMMAND_LINE, HERE, MAVEN, ROOT, Case, c_library_folder, new_folder, run,
                     search_path)

PUBLIC_CLASS = re.compile(r"io/github/depthmend/(io/|recordings/)?[\w$]+\.class")
COMMANDS = ["restore", "batch", "eval", "degrade", "demo", "info"]
QUICK_START = os.environ.get("MAVEN_OPTS", "") + " -XX:TieredStopAtLevel=1"


def public_api(jar):
    """A (type, declaration) for each public type, its supertypes and its visible members."""
    with zipfile.ZipFile(jar) as archive:
        names = [name[:-len(".class")] for name in archive.namelist()
                 if PUBLIC_CLASS.fullmatch(name)]
    listing = run("javap", "-protected", "-constants", "-cp", jar, *names).stdout
    api = set()
    for head, body in re.findall(r"^(public .*?) \{\n(.*?)^\}", listing, re.MULTILINE | re.DOTALL):
        name, *supertypes = re.split(r" extends | implements |, ?", head)
        members = re.sub(r" (synchronized|native)\b", "", body).splitlines()
        api |= {(name, part.strip()) for part in ["", *supertypes, *members]}
    # What is nested in a type that is not public cannot be reached.
    types = {name.split()[-1] for name, _ in api}
    return {(name, part) for name, part in api if name.split()[-1].split("$")[0] in types}


def write_frame(folder, name, level):
    """A step in depth at half the size of its guide."""
    for kind, side, (near, far) in ("depth", 12, (level, 200)), ("guide", 24, (30, 220)):
        (folder / kind).mkdir(exist_ok=True)
        row = [near] * (side // 2) + [far] * (side // 2)
        (folder / kind / f"{name}.pgm").write_bytes(
            b"P5 %d %d 255\n" % (side, side) + bytes(row * side))


def json_lines(file):
    return [json.loads(line) for line in file.read_text().splitlines()]


class FirstRelease(Case):
    """For a later release, add a subclass with its commit."""
    commit = "fe18ee6"

    @classmethod
    def setUpClass(cls):
        archive = subprocess.run(["git", "archive", cls.commit], cwd=ROOT, capture_output=True)
        if archive.returncode != 0:
            raise unittest.SkipTest(f"this clone lacks {cls.commit}: run git fetch --unshallow")
        cls.source = new_folder("release")
        subprocess.run(["tar", "-x"], input=archive.stdout, cwd=cls.source, check=True)
        # Its Java back end stands in for the native one, which would take minutes to build.
        run(*MAVEN, "-Dnative.skip", "-Dmaven.test.skip", "-pl", "java/cli", "-am", "package",
            cwd=cls.source, env={"MAVEN_OPTS": QUICK_START})
        cls.jar = cls.source / "java/cli/target/depthmend.jar"

    def test_java_api_is_still_there(self):
        then, now = public_api(self.jar), public_api(COMMAND_LINE)
        self.assertGreater(len(then), 200)
        self.assertEqual(set(), then - now)
        types = {name for name, _ in then}
        self.assertEqual([], [(name, member) for name, member in now - then
                              if name in types and " abstract " in member])

    def test_java_program_runs_without_being_compiled_again(self):
        classes = new_folder()
        run("javac", "-cp", self.jar, "-d", classes,
            self.source / "tests/packaging/consumer/src/main/java/example/Restore.java")
        for preset in ["ACCURATE", "FAST", "PAPER"]:
            self.assert_native(run("java", "-cp", search_path([classes, COMMAND_LINE]),
                                   "example.Restore", 96, 64, preset))

    def test_c_program_with_the_old_header_runs_on_the_new_library(self):
        build, program = c_library_folder(), new_folder() / "program"
        run("cc", "-I", self.source / "include", "-o", program,
            self.source / "tests/packaging/cmake-consumer/main.c",
            "-L", build, f"-Wl,-rpath,{build}", "-ldepthmend")
        self.assertEqual("1500\n", run(program).stdout)
        header = (self.source / "include/depthmend/depthmend.h").read_text()
        exported = run("nm", "-D", "--defined-only", "-j", build / "libdepthmend.so").stdout.split()
        self.assertLessEqual(set(re.findall(r"^DEPTHMEND_API .*?(\w+)\(", header, re.MULTILINE)),
                             set(exported))

    def test_flags_are_still_there(self):
        for command in COMMANDS:
            then, now = (set(re.findall(r"^ {2,6}(?:-\w, )?(--[\w-]+)",
                                        run("java", "-jar", jar, command, "--help").stdout,
                                        re.MULTILINE)) for jar in (self.jar, COMMAND_LINE))
            self.assertIn("--help", then)
            self.assertEqual(set(), then - now, command)

    def test_report_fields_are_still_there(self):
        def reports(jar):
            folder = new_folder()
            write_frame(folder, "a", 50)
            run("java", "-jar", jar, "restore", "--depth", "depth/a.pgm", "--guide", "guide/a.pgm",
                "--output", "a.png", "--report", "a.json", "--backend", "java", cwd=folder)
            scores = run("java", "-jar", jar, "eval", "--result", "a.png", "--truth", "guide/a.pgm",
                         "--json", cwd=folder).stdout
            self.batch(jar, folder)
            return [json.loads((folder / "a.json").read_text()), json.loads(scores),
                    *json_lines(folder / "out/depthmend-report.jsonl")]

        for then, now in zip(reports(self.jar), reports(COMMAND_LINE), strict=True):
            self.assertEqual(then["formatVersion"], now["formatVersion"])
            self.assertEqual(set(), then.keys() - now.keys())
            self.assertEqual([], [name for name, value in then.items() if value is not None
                                  and isinstance(value, str) != isinstance(now[name], str)])

    def test_batch_that_it_left_half_done_is_resumed(self):
        for flags in [[], ["--preset", "paper", "--alpha", "0.8", "--missing", "7"]]:
            folder = new_folder()
            write_frame(folder, "a", 50)
            write_frame(folder, "b", 60)
            self.batch(self.jar, folder, *flags)
            finished = (folder / "out/a.png").read_bytes()
            # As a kill leaves it: one frame recorded, one torn, and one not begun.
            record = folder / "out/.depthmend/resume.jsonl"
            first, second = sorted(record.read_text().splitlines(True),
                                   key=lambda line: json.loads(line)["name"])
            record.write_text(first + second[:40])
            write_frame(folder, "c", 70)

            self.batch(COMMAND_LINE, folder, *flags)
            self.assertEqual(["unchanged", "restored", "restored"], [
                line["status"] for line in json_lines(folder / "out/depthmend-report.jsonl")])
            self.assertEqual(finished, (folder / "out/a.png").read_bytes())

    @staticmethod
    def batch(jar, folder, *flags):
        run("java", "-jar", jar, "batch", "--depth", "depth", "--guide", "guide", "--output", "out",
            "--backend", "java", *flags, cwd=folder)


class SecondRelease(FirstRelease):
    """It added recordings, streams and model files."""
    commit = "5575297"

    def test_program_that_reads_recordings_gets_the_same_frames(self):
        classes = new_folder()
        run("javac", "-cp", self.jar, "-d", classes, HERE / "host/ReadRecordings.java")
        names = ["plain.bag", "zstd.mcap", "azure.mkv", "realsense.bag"]
        then, now = (run("java", "-cp", search_path([classes, jar]), "ReadRecordings", *names,
                         cwd=self.source / "java/recordings/src/test/resources/recordings").stdout
                     for jar in (self.jar, COMMAND_LINE))
        self.assertEqual(set(names), {line.split()[0] for line in then.splitlines()})
        self.assertEqual(then, now)

    def test_its_models_give_the_same_results(self):
        folder = new_folder()
        write_frame(folder, "a", 50)

        def restored(jar, preset):
            run("java", "-jar", jar, "restore", "--depth", "depth/a.pgm", "--guide", "guide/a.pgm",
                "--output", "a.npy", "--preset", preset,
                "--model", self.source / f"models/{preset}.model", cwd=folder)
            return struct.unpack("<576f", (folder / "a.npy").read_bytes()[-4 * 576:])

        for preset in ["accurate", "fast"]:
            pairs = zip(restored(self.jar, preset), restored(COMMAND_LINE, preset))
            self.assertLess(max(abs(then - now) for then, now in pairs), 0.05, preset)
