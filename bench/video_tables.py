"""The tables of streams."""
import numpy as np

import datasets
import footprint
import native
import realsense
import sequences
import timing
from datasets import Case
from edge_error import find_probes
from methods import OURS, THREADS, Rows

WAYS = [(name, temporal) for name in OURS for temporal in (False, True)]
HEADINGS = [f"`{name}`, {'stream' if temporal else 'single'}" for name, temporal in WAYS]


def restored(cases: list[Case], preset: str, temporal: bool) -> list[np.ndarray]:
    restorer = native.Restorer(temporal=temporal)
    return [restorer.restore(case.depth, case.guide, preset, threads=THREADS) for case in cases]


def video() -> Rows:
    """MAE / flicker in millimetres, from the sixth frame on."""
    yield ["Sequence", "librealsense", *HEADINGS]
    wavering = [sequences.wavering(seed) for seed in (2, 3)]
    corridor, trail = sequences.corridor(), sequences.cards("trail")
    for name, group in (("Still camera", [sequences.still(seed) for seed in (2, 3, 4)]),
                        ("Still, with ragged outlines", wavering),
                        ("The same, no guide", list(map(sequences.unguided, wavering))),
                        ("Moving cards", [sequences.moving(seed) for seed in (2, 3, 4)]),
                        ("corridor", [corridor]),
                        ("corridor, no guide", [sequences.unguided(corridor)]),
                        ("trail", [trail]), ("trail, no guide", [sequences.unguided(trail)]),
                        ("approach", [sequences.cards("approach")])):
        figures = []
        for cases in group:
            with realsense.chain(cases[0].depth.shape) as chain:
                results = [[chain(case.depth)[0] for case in cases]]
            results += [restored(cases, *way) for way in WAYS]
            figures.append([sequences.score(cases, each) for each in results])
        yield [name, *("{:.3g} / {:.3g}".format(*pair) for pair in np.mean(figures, 0))]


def video_edges() -> Rows:
    """Edge error in pixels, from the sixth frame on."""
    yield ["Sequence", *HEADINGS]
    for name, cases in (("tum", datasets.kinect_video()), ("iphone", datasets.iphone_video())):
        probes = list(map(find_probes, cases))
        errors = (np.concatenate([
            probe.errors(result) for result, found in list(zip(restored(cases, *way), probes))[
                sequences.SETTLED:] for probe in found]) for way in WAYS)
        yield [name, *(f"{each.mean():.2f}" for each in errors)]


def video_cost() -> Rows:
    """A stream's time over that of single frames, and its growth over 10,000 small ones."""
    yield ["Preset", "tum", "iphone", "Growth, kB"]
    videos = datasets.kinect_video()[:7], datasets.iphone_video()[:7]
    small = sequences.moving(2, size=(96, 64))
    for name in OURS:
        def timer(cases: list[Case], temporal: bool) -> timing.Timer:
            restorer = native.Restorer(temporal=temporal)
            return timing.timer(lambda: [restorer.restore(
                case.depth, case.guide, name, threads=THREADS) for case in cases])

        pairs = (timing.medians([timer(cases, False), timer(cases, True)], calls=1)
                 for cases in videos)
        ratios = [f"{stream / single:.2f}" for single, stream in pairs]
        run = timer(small, True)
        run()
        before = footprint.resident_bytes()
        for _ in range(10_000 // len(small)):
            run()
        yield [f"`{name}`", *ratios, f"{(footprint.resident_bytes() - before) / 1e3:.0f}"]
