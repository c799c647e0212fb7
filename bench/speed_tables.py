"""The tables of time and memory."""
import multiprocessing
import subprocess
import sys
import time
from multiprocessing.synchronize import Barrier

import cv2
import numpy as np

import datasets
import native
import realsense
import timing
from datasets import Case
from methods import OURS, THREADS, Rows

HEADINGS = [f"`{name}`" for name in OURS]


def wide_realsense() -> Case:
    """The D435's frame in millimetres, at that camera's usual size."""
    case, size = datasets.sensor("realsense"), (848, 480)
    depth = np.round(1000 * cv2.resize(case.depth, size, interpolation=cv2.INTER_NEAREST))
    return Case("realsense", depth, cv2.resize(case.guide, size, interpolation=cv2.INTER_AREA),
                np.zeros_like(depth))


def speed() -> Rows:
    """The whole Java call, in milliseconds and against the smoother with its enlargement."""
    yield ["Case", "Smoother", *HEADINGS, "librealsense"]
    for case in (datasets.sensor("tum"), datasets.sensor("room"), wide_realsense(),
                 datasets.tof("art", 8), datasets.tof("art", 16), datasets.sensor("iphone")):
        with realsense.chain(case.depth.shape) as chain:
            others = [lambda: chain(case.depth)[1]] * (case.ratio == 1)
            smoother, *rest = timing.beside_smoother(case, OURS, THREADS, *others)
        sizes = "{} × {} to {} × {}".format(*case.depth.shape[::-1], *case.guide.shape[1::-1])
        yield [f"{case.name.split()[0]}, {sizes}", f"{1e3 * smoother:.1f}",
               *(f"{1e3 * seconds:.1f} ({seconds / smoother:.2f}×)" for seconds in rest),
               *[""] * (not others)]


def stages() -> Rows:
    """Milliseconds in each stage of the C call, and the share of this machine's limit."""
    cases = datasets.sensor("tum"), datasets.tof("art", 8)
    columns = [dict(line.split(": ") for line in timing.run_program(
        "stages", case, native.PRESETS.index(name)).splitlines())
        for case in cases for name in OURS]
    yield ["Stage", *(f"{case.name}, {name}" for case in cases for name in HEADINGS)]
    for stage in columns[0]:
        yield [stage, *(column[stage] for column in columns)]


def latency() -> Rows:
    """1,000 Java calls with direct buffers on tum: milliseconds, and heap a frame."""
    yield ["Preset", "Median", "99th percentile", "Bytes"]
    for name in OURS:
        with timing.java_calls(datasets.sensor("tum"), name, THREADS, "buffers") as call:
            seconds, heap = np.array([call() for _ in range(1050)])[50:].T
        yield [f"`{name}`", *(f"{1e3 * each:.1f}" for each in np.percentile(seconds, (50, 99))),
               f"{heap.mean():.0f}"]


def restore_for_a_while(preset: str, threads: int, start: Barrier,
                        means: multiprocessing.Queue) -> None:
    case, restorer = datasets.sensor("tum"), native.Restorer()
    restorer.restore(case.depth, case.guide, preset, threads=threads)
    start.wait()
    began, calls = time.perf_counter(), 0
    while time.perf_counter() < began + 3:
        restorer.restore(case.depth, case.guide, preset, threads=threads)
        calls += 1
    means.put((time.perf_counter() - began) / calls)


def two_at_once(preset: str, threads: int) -> float:
    context = multiprocessing.get_context("spawn")
    start, means = context.Barrier(2), context.Queue()
    for _ in range(2):
        context.Process(target=restore_for_a_while, args=(preset, threads, start, means)).start()
    return (means.get() + means.get()) / 2


def busy() -> Rows:
    """Two processes on two cores: milliseconds for the C call on tum."""
    yield ["Preset", "One thread each", "Two threads each", "CPU in an idle second"]
    case, restorer = datasets.sensor("tum"), native.Restorer()
    for name in (*OURS, "paper"):
        one, two = np.mean([[two_at_once(name, n) for n in (1, 2)] for _ in range(2)], 0)
        restorer.restore(case.depth, case.guide, name, threads=THREADS)
        before = time.process_time()
        time.sleep(1)
        yield [f"`{name}`", f"{1e3 * one:.1f}", f"{1e3 * two:.1f} ({two / one:.2f}×)",
               f"{1e3 * (time.process_time() - before):.1f}"]


def scaling() -> Rows:
    """Nanoseconds and peak bytes an output pixel, on tiled copies of a frame."""
    yield ["Case", "Copies", *HEADINGS]
    for case in ("art", "tum"):
        for copies in (1, 10):
            runs = (subprocess.check_output(
                [sys.executable, native.ROOT / "bench" / "footprint.py", case, str(copies), name],
                text=True).strip() for name in OURS)
            yield [case, str(copies), *runs]
