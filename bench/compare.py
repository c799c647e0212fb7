#!/usr/bin/python3
"""Runs every preset and OpenCV's filters on the same cases, and prints errors, times and ratios."""
import argparse
import os

import cv2
import numpy as np

import datasets
import degradations
import native
import peers
import real_tables
import registration_tables
import speed_tables
import surface_tables
import synthetic
import timing
import video_tables
from datasets import HELD_OUT_SCENES, RATIOS, SCENES, Case
from degradations import Degradation
from methods import OURS, THREADS, Method, Rows, bicubic, preset, scores

DEGRADATIONS = (
    Degradation(1, 2), Degradation(1, 15), Degradation(2, 0), Degradation(3, 0, True),
    Degradation(3, 5), Degradation(3, 15, True), Degradation(4, 1), Degradation(4, 5, shift=2),
    Degradation(7.5, 0), Degradation(7.5, 2, True), Degradation(7.5, 10),
    Degradation(7.5, 2, shift=2), Degradation(12, 15), Degradation(24, 3))


def peer_on_tof(peer: peers.Peer) -> Method:
    return lambda case: peer.run(case.depth, case.guide,
                                 peer.tof_settings[len(case.guide) // len(case.depth)])


def errors(rows: np.ndarray) -> str:
    return "{:.2f} / {:.2f}".format(*rows.mean(axis=0))


def tof() -> Rows:
    """Simulated ToF: mean MAE / RMSE."""
    cases = [[datasets.tof(scene, ratio) for scene in SCENES] for ratio in RATIOS]
    held_out = np.isin(SCENES, HELD_OUT_SCENES)
    printed = np.array([datasets.PAPER_TABLE[scene] for scene in SCENES]).T
    methods = {f"OpenCV {peer.name}": peer_on_tof(peer) for peer in peers.PEERS}
    methods |= {"Bicubic": bicubic} | {f"`{name}`": preset(name) for name in ("paper", *OURS)}
    yield ["Method", *(f"{ratio}×" for ratio in RATIOS), "Below Table 1"]
    for name, method in methods.items():
        table = np.array([scores(method, group) for group in cases])
        yield [name, *map(errors, table), f"{(table[..., 0] < printed).sum()} of 24"]
        if name.strip("`") in OURS:
            yield [f"{name}, learned scenes", *map(errors, table[:, ~held_out]), ""]
            yield [f"{name}, held-out scenes", *map(errors, table[:, held_out]), ""]


def kinect() -> Rows:
    """Simulated Kinect: mean MAE / RMSE."""
    clean, noisy = ([datasets.kinect(n, grain) for n in datasets.KINECT] for grain in (False, True))
    held_out = np.isin(datasets.KINECT, datasets.HELD_OUT_KINECT)
    methods: dict[str, Method] = {
        "OpenCV fast global smoother": lambda c: peers.SMOOTHER.run(c.depth, c.guide, (10, 8))}
    yield ["Method", "All 30", "Learned 23", "Held-out 7", "All 30, noisy guide"]
    for name, method in (methods | {f"`{name}`": preset(name) for name in OURS}).items():
        table = scores(method, clean)
        yield [name, errors(table), errors(table[~held_out]), errors(table[held_out]),
               errors(scores(method, noisy))]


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
    for name in ("nyu", "tum", "room", "realsense"):
        cases = [degradations.hide_discs(datasets.sensor(name), seed) for seed in range(100, 104)]
        yield [f"{name}, discs", *against(cases, (peers.SMOOTHER,))]


def floors() -> Rows:
    """Steep tiled floors whose noise grows as depth squared: the share of the noise left."""
    yield ["Noise", *(f"`{name}`, MAE / RMSE" for name in OURS)]
    for kind, seeds in (("white", (100, 102, 106, 110)), ("smoothed", (104, 108, 114, 118))):
        cases = [synthetic.tiled_floor(seed, size=(640, 480)) for seed in seeds]
        before = scores(lambda case: case.depth, cases)
        yield [kind, *(errors(scores(preset(name), cases) / before) for name in OURS)]


def solver() -> Rows:
    """What more solving does to the MAE of `accurate`, on held-out scenes."""
    groups = {"Stereo": datasets.stereo(), "ToF, 8×": [datasets.tof("laundry", 8)],
              "Kinect": [datasets.kinect(n) for n in datasets.HELD_OUT_KINECT]}
    yield ["Options", *groups]
    for name, method in (("none", preset("accurate")),
                         ("`--iterations 3`", preset("accurate", iterations=3)),
                         ("`--solver-tolerance 0.1`", preset("accurate", solver_tolerance=0.1))):
        yield [name, *(f"{scores(method, cases)[:, 0].mean():.2f}" for cases in groups.values())]


TABLES = {each.__name__: each for each in (
    surface_tables.walls, surface_tables.objects, surface_tables.flying,
    real_tables.edges, real_tables.truths, real_tables.enlargement, real_tables.uncertainty, tof,
    kinect, degraded, holes, floors, solver, speed_tables.speed, speed_tables.stages,
    speed_tables.latency, speed_tables.busy, speed_tables.scaling, registration_tables.projection,
    registration_tables.rigs, registration_tables.registration_cost,
    registration_tables.unregistered, video_tables.video, video_tables.video_edges,
    video_tables.video_cost)}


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
