"""The tables of real sensors' frames."""
import numpy as np

import datasets
import degradations
import peers
import synthetic
from datasets import Case
from edge_error import find_probes
from methods import (OURS, Method, Rows, bicubic, last_bounds, nearest, preset, scores,
                     weighted_median)

HEADINGS = [f"`{name}`" for name in OURS]


def edges() -> Rows:
    """Edge error in pixels."""
    yield ["Frames", "Input", "OpenCV's weighted median", *HEADINGS]
    methods = [nearest, weighted_median, *map(preset, OURS)]
    for name, cases in (("iPhone LiDAR, 7.5×", datasets.iphone_video()),
                        ("Kinect", datasets.kinect_frames())):
        errors: list[list[np.ndarray]] = [[] for _ in methods]
        for case in cases:
            probes = find_probes(case)
            for found, method in zip(errors, methods):
                result = method(case)
                found += [probe.errors(result) for probe in probes]
        yield [name, *(f"{np.concatenate(found).mean():.2f}" for found in errors)]


def mean_of(method: Method, cases: list[Case], column: int = 0) -> float:
    return float(scores(method, cases)[:, column].mean())


def truths() -> Rows:
    """MAE against a ground truth, with the smoother tuned on the frames that it is scored on."""
    yield ["Frames", "Nearest sample", "Smoother", *HEADINGS]
    stereo = datasets.stereo()
    rows = [("Stereo, in pixels", stereo, 0), ("The same, with `--disparity`", stereo, 1)]
    rows += [(f"LiDAR, {name}, in 1/256 m", [datasets.sensor(name)], 0) for name in datasets.LIDAR]
    for name, cases, quantity in rows:
        ours = (mean_of(preset(each, quantity=quantity), cases) for each in OURS)
        figures = mean_of(nearest, cases), peers.SMOOTHER.tune(cases)[0], *ours
        yield [name, *(f"{figure:.3g}" for figure in figures)]


def enlargement() -> Rows:
    """Xtion scans, reduced without noise: RMSE."""
    ratios = 4, 8, 16
    yield ["Method", *(f"{ratio}×" for ratio in ratios)]
    for name, method in zip(["Bicubic", *HEADINGS], [bicubic, *map(preset, OURS)]):
        errors = (mean_of(method, datasets.enlargements(ratio), 1) for ratio in ratios)
        yield [name, *(f"{error:.2f}" for error in errors)]


def judge_bound(name: str, case: Case) -> tuple[float, float]:
    errors = np.abs(case.errors(preset(name)(case)))
    bounds = last_bounds(case)[case.truth > 0]
    surest = np.argsort(bounds)[:len(bounds) * 4 // 5]
    return float((errors <= bounds).mean()), float(errors[surest].mean() / errors.mean())


def uncertainty() -> Rows:
    """The share of errors under the bound, and the surest 80%'s mean error over that of all."""
    yield ["Frames", *HEADINGS]
    clutter = [synthetic.clutter(seed) for seed in range(4)]
    for name, cases in (
            ("Stereo", datasets.stereo()),
            ("Simulated ToF, held-out scenes",
             [datasets.tof(scene, ratio) for scene in datasets.HELD_OUT_SCENES
              for ratio in (4, 16)]),
            ("Simulated Kinect, held-out scenes",
             list(map(datasets.kinect, datasets.HELD_OUT_KINECT))),
            ("Generated structured light, with shadows",
             [synthetic.structured_light(seed) for seed in range(6)]),
            ("Generated clutter at 7.5×, guide shifted by 2",
             list(map(degradations.Degradation(7.5, 0.5, shift=2).apply, clutter)))):
        figures = (np.mean([judge_bound(each, case) for case in cases], 0) for each in OURS)
        yield [name, *("{:.0%} / {:.2f}".format(*pair) for pair in figures)]
