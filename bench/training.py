"""The cases that the constants are fitted on, in groups with their shares of the loss."""
from dataclasses import replace
from typing import Callable

import cv2
import numpy as np

import datasets
import degradations
import synthetic
from datasets import Case
from degradations import Degradation

Groups = dict[str, tuple[float, list[Case]]]


def halved(case: Case) -> Case:
    guide = cv2.resize(case.guide, None, fx=0.5, fy=0.5, interpolation=cv2.INTER_AREA)
    return replace(case, guide=guide, truth=case.truth[::2, ::2].copy())


def degraded(source: Case, degradation: Degradation) -> Case:
    """Trimmed so that the ratio is exact, and any even number of samples is whole pixels."""
    pair = round(2 * degradation.ratio)
    window = tuple(slice(side // pair * pair) for side in source.truth.shape)
    trimmed = replace(source, guide=source.guide[window], truth=source.truth[window])
    return degradation.apply(trimmed)


def random_degradations(sources: list[Case], count: int, seed: int) -> list[Case]:
    random = np.random.default_rng(seed)
    cases = []
    for _ in range(count):
        source = sources[random.integers(len(sources))]
        ratios = [r for r in (1, 1, 1, 1.5, 2, 2.5, 3, 3, 4, 5, 6, 7.5, 7.5, 8, 10, 12, 16, 24, 32)
                  if min(source.truth.shape) / r >= 32]
        noise = random.choice([0, 0, 0.5, 1, 2, 3, 5, 8, 10, 15])
        degradation = Degradation(random.choice(ratios), noise, random.random() < 0.3,
                                  int(random.choice([0, 0, 0, 0, 0, 1, 2, 2])))
        if degradation.ratio > 1 or noise > 0:
            case = degraded(source, degradation)
            cases.append(degradations.add_outliers(case, 0.02) if random.random() < 0.08 else case)
    return cases


def photographs() -> list[Case]:
    """At full size, and from the seventh on at half size or less."""
    scenes = [datasets.tof(scene, 2) for scene in datasets.FITTED_SCENES]
    small = [replace(datasets.kinect(n), name=f"kinect{n}") for n in datasets.FITTED_KINECT]
    return 2 * scenes + 2 * [halved(scene) for scene in scenes] + small


def with_holes(ratios: tuple[int, ...], cut: Callable[[Case, int], Case]) -> list[Case]:
    """Scored against the truth everywhere."""
    sources = photographs()[6:] + [synthetic.clutter(seed) for seed in range(4)]
    cases = (degraded(source, Degradation(ratios[i % len(ratios)], (0.5, 2, 5)[i % 3]))
             for i, source in enumerate(sources))
    return [replace(case, depth=cut(case, i).depth) for i, case in enumerate(cases)]


def sparse_groups() -> Groups:
    def scatter(case: Case, index: int) -> Case:
        return degradations.keep_scattered(case, (0.02, 0.05, 0.1, 0.25)[index % 4])

    frames = [datasets.sensor(name) for name in datasets.FITTED_SENSORS]
    return {"lidar": (1.0, [datasets.kitti_half(0)]),
            "lines": (0.4, [degradations.keep_scan_lines(frame) for frame in frames]),
            "scattered": (0.6, with_holes((1,), scatter))}


def smeared_groups() -> Groups:
    frames = [datasets.sensor(name) for name in datasets.FITTED_SENSORS]
    scenes = [synthetic.structured_light(seed, (400, 400)) for seed in range(18)]
    return {"discs": (1.0, [degradations.hide_discs(f, s) for f in frames for s in range(1, 60)]),
            "smeared": (0.25, scenes),
            "shadows": (0.15, [synthetic.with_shadows(scene) for scene in scenes])}


def flat_shapes() -> list[Case]:
    return [degraded(synthetic.shapes(seed, seed % 4 == 3), Degradation(ratio, 0, seed % 3 == 0))
            for seed, ratio in enumerate(2 * (2, 3, 4, 5, 7.5, 8, 4))]


def exact_groups() -> Groups:
    ratios = 6 * (1.5, 2, 3, 4, 4, 6, 8)
    steps = [degraded(synthetic.step(seed), Degradation(ratio, 0, seed % 4 == 3))
             for seed, ratio in enumerate(ratios)]
    sources = photographs() + [synthetic.clutter(seed) for seed in range(6)]
    clean = [degraded(source, Degradation(ratios[i], 0, i % 3 == 0))
             for i, source in enumerate(sources)]
    return {"steps": (1.0, steps), "shapes": (0.5, flat_shapes()), "clean": (1.0, clean)}


def groups() -> Groups:
    frames = [datasets.sensor(name) for name in datasets.FITTED_SENSORS]
    floors = [synthetic.tiled_floor(seed, (1, 1, 1, 1, 1, 2, 4)[seed % 7],
                                    (320, 240) if seed < 10 else (640, 480)) for seed in range(28)]
    found = {f"tof {ratio}x": (0.8 + ratio / 16,
                               [datasets.tof(s, ratio) for s in datasets.FITTED_SCENES])
             for ratio in datasets.RATIOS}
    return found | {
        "kinect": (1.0, [datasets.kinect(n) for n in datasets.FITTED_KINECT]),
        "noisy guide": (0.2, [datasets.kinect(n, True) for n in datasets.FITTED_KINECT]),
        "own": (2.0, random_degradations(photographs(), 120, 1)),
        "clutter": (0.5, random_degradations([synthetic.clutter(s) for s in range(10)], 50, 2)),
        "holes": (0.3, with_holes((1, 1, 4, 1, 2), degradations.hide_discs)),
        "discs": (1.0, [degradations.hide_discs(f, seed) for f in frames for seed in range(1, 13)]),
        "smeared": (0.7, [synthetic.structured_light(seed) for seed in range(18)]),
        "floors": (0.5, floors),
        "shadows": (0.6, [synthetic.shadows(s, (1, 0.3, 0.1)[s % 3]) for s in range(12)]),
        "steps": (0.4, flat_shapes()),
    }


# The cases for refitting one feature's column, which is 0 for nearly all others.
COLUMNS = {"sparse": sparse_groups, "smear": smeared_groups, "exact": exact_groups}
