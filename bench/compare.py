#!/usr/bin/python3
"""Runs every preset and OpenCV's filters on the same cases, and prints errors, times and ratios."""
import argparse
import functools
import os
import subprocess
import sys
import time
from typing import Callable, Iterator

import cv2
import numpy as np

import datasets
import degradations
import native
import peers
import synthetic
import timing
from datasets import HELD_OUT_SCENES, RATIOS, SCENES, Case
from degradations import Degradation

Method = Callable[[Case], np.ndarray]
Rows = Iterator[list[str]]  # the first is the heading

THREADS = 2
OURS = ["accurate", "fast"]
DEGRADATIONS = (
    Degradation(1, 2), Degradation(1, 15), Degradation(2, 0), Degradation(3, 0, True),
    Degradation(3, 5), Degradation(3, 15, True), Degradation(4, 1), Degradation(4, 5, shift=2),
    Degradation(7.5, 0), Degradation(7.5, 2, True), Degradation(7.5, 10),
    Degradation(7.5, 2, shift=2), Degradation(12, 15), Degradation(24, 3))

restorer = functools.cache(native.Restorer)


def preset(name: str) -> Method:
    settings = {"iterations": 10, "depth_range": 255} if name == "paper" else {}
    return lambda case: restorer().restore(case.depth, case.guide, name, None, threads=THREADS,
                                           **settings)


def bicubic(case: Case) -> np.ndarray:
    return peers.bicubic(case.depth, case.guide)


def peer_on_tof(peer: peers.Peer) -> Method:
    return lambda case: peer.run(case.depth, case.guide,
                                 peer.tof_settings[len(case.guide) // len(case.depth)])


def scores(method: Method, cases: list[Case]) -> np.ndarray:
    """MAE, RMSE and seconds, by case."""
    rows = []
    for case in cases:
        began = time.perf_counter()
        result = method(case)
        seconds = time.perf_counter() - began
        rows.append([*case.score(result), seconds])
    return np.array(rows)


def errors(rows: np.ndarray) -> str:
    return "{:.2f} / {:.2f}".format(*rows.mean(axis=0))


def tof() -> Rows:
    """Simulated ToF: mean MAE / RMSE, and the median time of the C call against the smoother's."""
    cases = [[datasets.tof(scene, ratio) for scene in SCENES] for ratio in RATIOS]
    held_out = [scene in HELD_OUT_SCENES for scene in SCENES]
    printed = np.array([datasets.PAPER_TABLE[scene] for scene in SCENES]).T
    methods = {f"OpenCV {peer.name}": peer_on_tof(peer) for peer in peers.PEERS}
    methods |= {"Bicubic": bicubic} | {f"`{name}`": preset(name) for name in ("paper", *OURS)}
    yield ["Method", *(f"{ratio}×" for ratio in RATIOS), "Below Table 1", "Time"]
    smoother_seconds = None
    for name, method in methods.items():
        table = np.array([scores(method, group) for group in cases])
        seconds = np.median(table[..., 2])
        smoother_seconds = smoother_seconds or seconds
        yield [name, *map(errors, table), f"{(table[..., 0] < printed).sum()} of 24",
               f"{seconds / smoother_seconds:.2f}"]
        if name.strip("`") in OURS:
            yield [f"{name}, held-out scenes", *map(errors, table[:, held_out]), "", ""]


def kinect() -> Rows:
    """Simulated Kinect: mean MAE / RMSE."""
    clean, noisy = ([datasets.kinect(n, grain) for n in datasets.KINECT] for grain in (False, True))
    held_out = [n in datasets.HELD_OUT_KINECT for n in datasets.KINECT]
    methods: dict[str, Method] = {
        "OpenCV fast global smoother": lambda c: peers.SMOOTHER.run(c.depth, c.guide, (10, 8))}
    yield ["Method", "All 30", "Held-out 20", "All 30, noisy guide"]
    for name, method in (methods | {f"`{name}`": preset(name) for name in OURS}).items():
        table = scores(method, clean)
        yield [name, errors(table), errors(table[held_out]), errors(scores(method, noisy))]


def against(cases: list[Case], rivals: tuple[peers.Peer, ...]) -> list[str]:
    best, name = min((peer.tune(cases)[0], peer.name) for peer in rivals)
    ours = (scores(preset(each), cases)[:, 0].mean() for each in OURS)
    return [f"{best:.3g}" + f" ({name})" * (len(rivals) > 1),
            *(f"{mae:.3g} ({mae / best - 1:+.0%})" for mae in ours)]


def degraded() -> Rows:
    """The middles of the held-out scenes, degraded: MAE against the best filter tuned for each."""
    sources = [degradations.crop(datasets.tof(s, 2), 448, 304, 480, 480) for s in HELD_OUT_SCENES]
    yield ["Case", "Bicubic", "Best filter", "`accurate`", "`fast`"]
    for degradation in DEGRADATIONS:
        cases = [degradation.apply(source) for source in sources]
        yield [str(degradation), f"{scores(bicubic, cases)[:, 0].mean():.3g}",
               *against(cases, peers.PEERS)]


def holes() -> Rows:
    """Real frames: MAE in each file's units, against the smoother tuned for that frame."""
    yield ["Case", "Smoother", "`accurate`", "`fast`"]
    for case in (datasets.sensor("kitti"), datasets.kitti_half(1)):
        yield [case.name, *against([case], (peers.SMOOTHER,))]
    for name in datasets.FITTED_SENSORS + datasets.HELD_OUT_SENSORS:
        cases = [degradations.hide_discs(datasets.sensor(name), seed) for seed in range(100, 104)]
        yield [f"{name}, discs", *against(cases, (peers.SMOOTHER,))]


def floors() -> Rows:
    """Steep tiled floors whose noise grows as depth squared: the share of the noise left."""
    yield ["Noise", *(f"`{name}`, MAE / RMSE" for name in OURS)]
    for kind, seeds in (("white", (100, 102, 106, 110)), ("smoothed", (104, 108, 114, 118))):
        cases = [synthetic.tiled_floor(seed, size=(640, 480)) for seed in seeds]
        before = scores(lambda case: case.depth, cases)[:, :2]
        yield [kind, *(errors(scores(preset(name), cases)[:, :2] / before) for name in OURS)]


def speed() -> Rows:
    """The whole Java call, in milliseconds and against the smoother with its enlargement."""
    yield ["Case", "Smoother", "`accurate`", "`fast`"]
    for case in (datasets.tof("art", 8), datasets.tof("art", 16), datasets.sensor("iphone"),
                 datasets.sensor("tum"), datasets.sensor("room")):
        smoother, *ours = timing.beside_smoother(case, OURS, THREADS)
        sizes = "{} × {} to {} × {}".format(*case.depth.shape[::-1], *case.guide.shape[1::-1])
        yield [f"{case.name.split()[0]}, {sizes}", f"{1e3 * smoother:.1f}",
               *(f"{1e3 * seconds:.1f} ({seconds / smoother:.2f}×)" for seconds in ours)]


def scaling() -> Rows:
    """Nanoseconds and peak bytes an output pixel for the C call, on tiled copies of a frame."""
    yield ["Case", "Copies", *(f"`{name}`" for name in OURS)]
    for case in ("art", "tum"):
        for copies in (1, 10):
            runs = (subprocess.check_output(
                [sys.executable, native.ROOT / "bench" / "footprint.py", case, str(copies), name],
                text=True).strip() for name in OURS)
            yield [case, str(copies), *runs]


TABLES = {each.__name__: each for each in (tof, kinect, degraded, holes, floors, speed, scaling)}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tables", nargs="*", metavar="TABLE",
                        help=f"any of {', '.join(TABLES)}; by default, all")
    names = parser.parse_args().tables or list(TABLES)
    if unknown := set(names) - set(TABLES):
        parser.error(f"there is no table {unknown.pop()}")
    datasets.find("middlebury-*")  # fails before the library is built
    os.environ["DEPTHMEND_LIBRARY"] = str(native.build())
    cv2.setNumThreads(THREADS)
    timing.keep_freed_memory()
    for name in names:
        print(f"\n{TABLES[name].__doc__}\n")
        for index, row in enumerate(TABLES[name]()):
            print(f"| {' | '.join(row)} |" + f"\n{'| --- ' * len(row)}|" * (index == 0), flush=True)


if __name__ == "__main__":
    main()
