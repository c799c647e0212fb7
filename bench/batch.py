#!/usr/bin/python3
"""Times `depthmend batch` or the Spark job on VGA folders, or on a Kinect's file. Linux only."""
import argparse
import functools
import os
import re
import resource
import subprocess
import tempfile
import time
from pathlib import Path

import cv2
import numpy as np

import datasets
import kinect
import peers
import timing
from synthetic import shapes

ROOT = Path(__file__).resolve().parent.parent
LAUNCHER = str(ROOT / "depthmend")
SCENES = 20
SPARK_CORES = 2


def record(folder: Path, frames: int) -> list[str]:
    """Writes noisy 16-bit depth with holes and RGB guides, all PNG and named as TUM names them."""
    random = np.random.default_rng(1)
    scenes = []
    for seed in range(SCENES):
        case = shapes(seed, textured=True, size=(640, 480))
        depth = case.truth + random.normal(0, 2e-6, case.truth.shape) * case.truth**2
        depth *= cv2.GaussianBlur(random.normal(0, 1, depth.shape), (0, 0), 6) < 0.05
        scenes.append([cv2.imencode(".png", image)[1].tobytes()
                       for image in (depth.astype(np.uint16), case.guide)])
    for side, (name, delay) in enumerate([("depth", 0.0), ("rgb", 0.011)]):
        (folder / name).mkdir()
        for frame in range(frames):
            file = folder / name / f"{1305031102 + frame / 30 + delay:.6f}.png"
            file.write_bytes(scenes[frame % SCENES][side])
    os.sync()
    return ["--depth", f"{folder}/depth", "--guide", f"{folder}/rgb", "--output", f"{folder}/out",
            "--preset", "fast"]


def stage_seconds(*inputs: Path) -> list[float]:
    """The CPU time to decode, restore and encode a frame of two folders, or of a recording."""
    printed = subprocess.check_output([*timing.java_command("FrameCost.java"), *map(str, inputs)])
    return [float(line) for line in printed.split()]


def frame_cost(folder: Path) -> float:
    decode, solve, encode = 1000 * np.array(stage_seconds(folder / "depth", folder / "rgb"))
    total = decode + solve + encode
    print(f"CPU time a frame: decode {decode:.1f} + solve {solve:.1f} + encode {encode:.1f}"
          f" = {total:.1f} ms")
    return float(total) / 1000


def python_loop(folder: Path, frames: int = 200) -> float:
    """The frames a second of the obvious script around OpenCV's reader, smoother and writer."""
    files = zip(*(sorted((folder / name).iterdir())[:frames] for name in ("depth", "rgb")))
    start = time.perf_counter()
    for count, (depth, guide) in enumerate(files, 1):
        samples = cv2.imread(str(depth), cv2.IMREAD_UNCHANGED).astype(np.float32)
        result = peers.SMOOTHER.run(samples, cv2.imread(str(guide)), (1000, 2))
        cv2.imwrite(str(folder / "loop.png"), result.astype(np.uint16))
    return count / (time.perf_counter() - start)


def resident_mebibytes(pid: int) -> float:
    pages = int(Path(f"/proc/{pid}/statm").read_text().split()[1])
    return pages * os.sysconf("SC_PAGE_SIZE") / 2**20


def time_batch(arguments: list[str], frames: int, cost: float, folder: Path) -> None:
    cores = len(os.sched_getaffinity(0))
    memory = []
    start = time.perf_counter()
    with subprocess.Popen([LAUNCHER, "batch", *arguments]) as process:
        while process.returncode is None:
            memory.append(resident_mebibytes(process.pid))
            try:
                process.wait(0.2)
            except subprocess.TimeoutExpired:
                pass
    seconds = time.perf_counter() - start
    if process.returncode:
        raise SystemExit("batch failed")
    cost = (cost + frame_cost(folder)) / 2  # before and after, since a machine's speed drifts
    print(f"batch: {frames / seconds:.1f} frames/s from launch to exit, which is"
          f" {frames * cost / cores / seconds:.0%} of the {cores / cost:.1f} that {cores} cores"
          " allow")
    loop = python_loop(folder)
    print(f"A Python loop: {loop:.1f} frames/s; batch does {frames / seconds / loop:.2f} times it")
    peaks = (f"{max(part, default=0):.0f}" for part in np.array_split(memory, 4))
    print(f"Peak memory in each quarter of the run: {', '.join(peaks)} MiB")
    start = time.perf_counter()
    subprocess.run([LAUNCHER, "batch", *arguments], check=True)
    print(f"A second run, with nothing to do: {time.perf_counter() - start:.1f} s")
    depth, guide = (min((folder / name).iterdir()) for name in ("depth", "rgb"))
    one = ["restore", "--depth", str(depth), "--guide", str(guide), "--output", f"{folder}/one.png",
           "--preset", "fast"]
    launched, plain = timing.medians([
        timing.timer(functools.partial(subprocess.run, [*command, *one], check=True,
                                       stderr=subprocess.DEVNULL))
        for command in ([LAUNCHER], ["java", "-jar", str(timing.JAR)])], rounds=2, calls=3)
    print(f"One restore: {launched:.2f} s, and {plain:.2f} s without the launcher's class archive")


def children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def time_kinect(frames: int, folder: Path) -> None:
    recording = folder / "kinect.mkv"
    kinect.lengthen(datasets.find("unregistered/azure/recording.mkv"), recording, frames)
    os.sync()
    start, used = time.perf_counter(), children_seconds()
    subprocess.run([LAUNCHER, "batch", "--recording", recording, "--output", folder / "out",
                    "--preset", "fast"], check=True)
    seconds, used = time.perf_counter() - start, children_seconds() - used
    print(f"batch: {frames / seconds:.1f} frames/s from launch to exit, with {used / seconds:.2f}"
          f" cores busy and {1000 * used / frames:.1f} ms of CPU time a frame")
    stages = stage_seconds(recording)
    for name, cost in zip(["Decoding", "Restoring", "Encoding", "The rest"],
                          [*stages, used / frames - sum(stages)], strict=True):
        print(f"{name}: {1000 * cost:.1f} ms, {cost * frames / used:.0%}")


def time_spark(arguments: list[str], frames: int, cost: float, folder: Path) -> None:
    start = time.perf_counter()
    job = subprocess.run([str(ROOT / "java/spark/submit-local"), f"{folder}/home", *arguments],
                         stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
    whole = time.perf_counter() - start
    summary = re.search(rf"depthmend: {frames} restored in ([0-9.]+) s", job.stdout)
    if not summary:
        raise SystemExit(job.stdout)
    seconds = float(summary[1])
    each = SPARK_CORES * seconds / frames
    print(f"Spark: {1000 * each:.1f} ms of an executor's core a frame, {each / cost:.2f} times the"
          f" CPU time above, and {whole - seconds:.0f} s to start and stop the cluster")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--frames", type=int, default=1000)
    cases = parser.add_mutually_exclusive_group()
    cases.add_argument("--spark", action="store_true",
                       help="time the Spark job, which `mvn -Pspark -DskipTests package` builds")
    cases.add_argument("--kinect", action="store_true",
                       help="time an Azure Kinect's recording, which takes 1.7 MB a frame")
    options = parser.parse_args()
    subprocess.run([LAUNCHER, "--version"], check=True)
    print(f"Load before the run: {os.getloadavg()[0]:.1f}")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        if options.kinect:
            time_kinect(options.frames, folder)
            return
        arguments = record(folder, options.frames)
        cost = frame_cost(folder)
        if options.spark:
            time_spark(arguments, options.frames, cost, folder)
        else:
            time_batch(arguments, options.frames, cost, folder)


if __name__ == "__main__":
    main()
