"""The tables of registration, which run the command line."""
import json
import subprocess
import tempfile
from functools import partial
from pathlib import Path
from typing import Optional

import cv2
import numpy as np
from scipy import ndimage

import datasets
import native
import timing
from datasets import Case
from edge_error import find_probes
from methods import OURS, Rows, nearest, preset
from rigs import RIGS, Camera, Rig, Shot, shoot

AZURE_KINECT = Rig("ToF, 640 × 576 to 1280 × 720", Camera(640, 576, 504), Camera(1280, 720, 607),
                   -32, 0.002)

# The toolbox's figures, in OpenCV's axes.
NYU = {"formatVersion": 1,
       "depth": {"width": 640, "height": 480, "fx": 582.624, "fy": 582.691, "cx": 313.045,
                 "cy": 238.444,
                 "distortion": [-0.099897, 0.390653, 0.001929, -0.001942, -0.510317]},
       "guide": {"width": 640, "height": 480, "fx": 518.858, "fy": 519.470, "cx": 325.582,
                 "cy": 253.736, "distortion": [0.207966, -0.586138, 0.000722, 0.001048, 0.498570]},
       "rotation": [0.999978, -0.005036, -0.004320, 0.005052, 0.999981, 0.003666, 0.004301,
                    -0.003688, 0.999984],
       "translation": [-0.025032, -0.000293, 0.000662]}


def restore(files: dict[str, np.ndarray], calibration: Optional[dict],
            *flags: object) -> tuple[np.ndarray, dict]:
    """The result, with 0 for holes, and the report. `files` are given to the flags so named."""
    with tempfile.TemporaryDirectory() as name:
        folder, words = Path(name), list(map(str, flags))
        for flag, content in files.items():
            np.save(folder / flag, content)
            words += [f"--{flag}", f"{name}/{flag}.npy"]
        if calibration:
            (folder / "rig.json").write_text(json.dumps(calibration))
            words += ["--calibration", f"{name}/rig.json"]
        subprocess.run([native.ROOT / "depthmend", "restore", "--output", folder / "result.npy",
                        "--report", folder / "report", *words], check=True,
                       stderr=subprocess.DEVNULL)
        return (np.nan_to_num(np.load(folder / "result.npy")),
                json.loads((folder / "report").read_text()))


def projection() -> Rows:
    """The largest distance from OpenCV's projection, in pixels, to beyond a VGA view's corners."""
    yield ["Model", "Distance"]
    matrix, still = np.array([[520, 0, 322], [0, 515, 238], [0, 0, 1.0]]), np.zeros(3)
    x, y = np.meshgrid(np.linspace(-0.68, 0.68, 41), np.linspace(-0.5, 0.5, 31))
    points = 1.7 * np.dstack([x, y, np.ones_like(x)]).reshape(1, -1, 3)
    for model, distortion in (
            ("pinhole", [0.0] * 4), ("Brown-Conrady", [0.2, -0.5, 0.001, -0.002, 0.4]),
            ("rational", [0.33, -2.49, -0.0002, 0.0001, 1.45, 0.21, -2.3, 1.375]),
            ("fisheye", [-0.01, 0.04, -0.04, 0.007])):
        module = cv2.fisheye if model == "fisheye" else cv2
        theirs = module.projectPoints(points, still, still, matrix, np.array(distortion))[0]
        printed = subprocess.check_output(
            [*timing.java_command("Projections.java"), model,
             *map(str, [520, 515, 322, 238, *distortion])], text=True,
            input=" ".join(map(str, points.ravel())))
        gaps = np.array(printed.split(), float).reshape(-1, 2) - theirs.reshape(-1, 2)
        yield [model, f"{np.linalg.norm(gaps, axis=1).max():.0e}"]


def by_opencv(rig: Rig, shot: Shot) -> np.ndarray:
    return cv2.rgbd.registerDepth(rig.sensor.matrix, rig.colour.matrix, np.zeros(5), shot.pose,
                                  shot.depth, shot.guide.shape[1::-1])


def by_us(rig: Rig, shot: Shot, *flags: object) -> tuple[np.ndarray, dict]:
    calibration = {"formatVersion": 1, "depth": rig.sensor.describe(), "depthUnit": 0.001,
                   "guide": rig.colour.describe(), "rotation": shot.pose[:3, :3].ravel().tolist(),
                   "translation": shot.pose[:3, 3].tolist()}
    return restore({"depth": shot.depth, "guide": shot.guide}, calibration, *flags)


def rigs() -> Rows:
    """MAE in millimetres / pixels at which the background shows through, on rendered rigs."""
    yield ["Rig", *(f"`{name}`, {way}" for name in OURS for way in ("OpenCV", "ours"))]
    for rig in RIGS:
        figures = []
        for shot in (shoot(rig, seed) for seed in range(3)):
            case = Case("", by_opencv(rig, shot).astype(np.float32), shot.guide, shot.truth)
            # An edge that is a sample out of place is no leak.
            reach = int(2 * max(1, rig.colour.focal / rig.sensor.focal)) + 1
            behind = 1.1 * ndimage.maximum_filter(shot.truth, 2 * reach + 1)
            for name in OURS:
                ours = by_us(rig, shot, "--preset", name)[0]
                figures += [(np.abs(result - shot.truth)[ours > 0].mean(),
                             ((result > behind) & (ours > 0)).sum())
                            for result in (preset(name)(case), ours)]
        means = np.reshape(figures, (3, -1, 2)).mean(0)
        yield [rig.name, *("{:.1f} / {:.0f}".format(*pair) for pair in means)]


def registration_cost() -> Rows:
    """Milliseconds for registration with all its steps, and what that adds to `fast`."""
    yield ["Rig", "`registerDepth`", "Ours", "Added"]
    for rig in (RIGS[0], AZURE_KINECT):
        shot = shoot(rig, 0)
        report = by_us(rig, shot, "--preset", "fast", "--repeat", 300)[1]
        theirs, = timing.medians([timing.timer(partial(by_opencv, rig, shot))])
        ours = report["registrationSeconds"]
        yield [rig.name, f"{1e3 * theirs:.1f}", f"{1e3 * ours:.1f}",
               f"{ours / (report['solveSeconds'] - ours):.0%}"]


def unregistered() -> Rows:
    """Real frames: edge error in pixels, and the median distance from the F200's own alignment."""
    yield ["Frame", "Nearest sample", *(f"`{name}`" for name in OURS)]
    folder = datasets.find("unregistered")
    for name, guide, calibration, flags in (
            ("m3t", "m3t/color.png", None, ["--depth", folder / "m3t/depth.png", "--calibration",
                                            folder / "m3t"]),
            ("nyu", "nyu/color.ppm", NYU, ["--depth", datasets.find("sensors/byteswapped_*"),
                                           "--little-endian-pgm", "--encoding", "nyu-raw"])):
        untouched = "paper --plain-mrf --alpha 0 --max-fill-distance 0"
        results = [restore({}, calibration, *flags, "--guide", folder / guide, "--preset",
                           *method.split())[0] for method in (untouched, *OURS)]
        case = Case(name, results[0], datasets.read_guide(f"unregistered/{guide}"), results[0])
        probes = find_probes(case)
        yield [f"{name}, {len(probes)} edges", *(
            f"{np.concatenate([probe.errors(result) for probe in probes]).mean():.2f}"
            for result in (nearest(case), *results[1:]))]
    for frame in (0, 7):
        aligned = datasets.read_depth(f"unregistered/f200/{frame}_aligned.png") / 10
        results = [1000 * restore({}, None, "--preset", name, "--input-scale", 10000,
                                  "--calibration", folder / "f200/cameras.txt",
                                  "--depth", folder / f"f200/{frame}_depth.png",
                                  "--guide", folder / f"f200/{frame}_color.png")[0]
                   for name in OURS]
        yield [f"f200, frame {frame}, mm", "",
               *(f"{np.median(np.abs(result - aligned - 4)[aligned > 0]):.2f}"
                 for result in results)]
