"""The programs of examples/, copied out of the checkout and built as their README says."""
import json
import re
import shutil
import sys

import numpy as np
from frames import frame
from PIL import Image
from support import (MAVEN, ROOT, Case, c_library_folder, depthmend, new_folder,
                     repository_with_release, run)

RECORDINGS = ROOT / "java/recordings/src/test/resources/recordings"
# The samples at the centre of realsense.bag's frames.
NEAR_WALL = 4012


def built(name):
    """The command that runs a class of this Maven project."""
    project = shutil.copytree(ROOT / "examples" / name, new_folder() / name,
                              ignore=shutil.ignore_patterns("target"))
    run(*MAVEN, f"-Dmaven.repo.local={repository_with_release()}", "compile",
        "dependency:copy-dependencies", cwd=project)
    return ["java", "-XX:TieredStopAtLevel=1", f"-Dorg.bytedeco.javacpp.cachedir={project}/cache",
            "-cp", f"{project}/target/classes:{project}/target/dependency/*"]


class Examples(Case):
    @classmethod
    def setUpClass(cls):
        cls.folder = new_folder()
        depth, guide = frame(50, 36)[0].astype(np.uint16), frame(100, 72)[1]
        np.save(cls.folder / "depth.npy", np.asfortranarray(depth))
        np.save(cls.folder / "color.npy", guide)
        Image.fromarray(depth).save(cls.folder / "depth.png")
        Image.fromarray(guide).save(cls.folder / "color.png")
        depthmend("restore", "--depth", "depth.png", "--guide", "color.png", "--output",
                  "expected.npy", cwd=cls.folder)
        cls.expected = np.load(cls.folder / "expected.npy")

    def test_opencv_gives_what_the_command_line_does(self):
        done = run(*built("opencv"), "example.MatDepth", "depth.png", "color.png", "mat.png",
                   cwd=self.folder)
        self.assertIn("native", done.stdout)
        np.testing.assert_allclose(Image.open(self.folder / "mat.png"), self.expected, atol=0.5)

    def test_python_gives_what_the_command_line_does(self):
        command = [sys.executable, ROOT / "examples/python/restore.py",
                   c_library_folder() / "libdepthmend.so"]
        run(*command, "depth.npy", "color.npy", "numpy.npy", cwd=self.folder)
        np.testing.assert_allclose(np.load(self.folder / "numpy.npy"), self.expected, atol=0.05)
        np.save(self.folder / "empty.npy", np.zeros((36, 50)))
        refused = run(*command, "empty.npy", "color.npy", "none.npy", cwd=self.folder, status=1)
        self.assertRegex(refused.stderr, "RuntimeError: .*valid")

    def test_realsense_restores_what_the_sdk_plays(self):
        done = run(*built("realsense"), "example.LiveDepth", RECORDINGS / "realsense.bag")
        lines = (RECORDINGS / "expected.jsonl").read_text().splitlines()
        (recorded,) = [row for row in map(json.loads, lines) if row["name"] == "realsense.bag"]
        rig, *frames = done.stdout.splitlines()
        for camera in recorded["depth"], recorded["guide"]:
            self.assertIn("fx={:.1f}, fy={:.1f}, cx={:.1f}, cy={:.1f}".format(*camera), rig)
        pose = [float(number) for number in re.findall(r"-?\d+\.\d+(?:E-?\d+)?", rig)[-12:]]
        rows = np.reshape(recorded["columns"], (3, 3)).T
        np.testing.assert_allclose(pose, [*rows.flat, *recorded["translation"]], atol=1e-5)
        self.assertEqual([row[0] // 10 ** 6 for row in recorded["frames"]],
                         [int(line.split()[0]) for line in frames])
        for line in frames:
            metres = float(re.search(r"is (\S+) m away", line).group(1))
            self.assertAlmostEqual(NEAR_WALL * recorded["unit"], metres, delta=0.01)
