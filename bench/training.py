"""The cases that the constants are fitted on, each with its weight in the loss."""
from dataclasses import replace

import cv2

import datasets
import degradations
import synthetic
from datasets import Case
from degradations import Degradation

Weighted = list[tuple[Case, float]]

# Left, top, width and height. Small ratios have samples to spare, and cost the most per pixel.
CROPS = {2: (400, 320, 512, 448), 4: (288, 256, 768, 576), 8: (128, 128, 1120, 832),
         16: (0, 0, 1376, 1088)}

OWN = (
    Degradation(1, 1), Degradation(1, 15), Degradation(1, 3, shift=2), Degradation(1.5, 8),
    Degradation(2, 0), Degradation(2, 2, True), Degradation(3, 0, True), Degradation(3, 1),
    Degradation(3, 15), Degradation(3, 5, shift=2), Degradation(4, 0), Degradation(4, 10, True),
    Degradation(5, 2, shift=2), Degradation(6, 0, True), Degradation(7.5, 0), Degradation(7.5, 2),
    Degradation(7.5, 15), Degradation(7.5, 5, True), Degradation(8, 0, shift=2),
    Degradation(12, 1, True), Degradation(12, 10), Degradation(16, 0), Degradation(32, 3),
)


def halved(case: Case) -> Case:
    return replace(case, guide=cv2.resize(case.guide, None, fx=0.5, fy=0.5,
                                          interpolation=cv2.INTER_AREA),
                   truth=case.truth[::2, ::2].copy())


def benchmarks() -> Weighted:
    cases = [(degradations.crop(datasets.tof(scene, ratio), *CROPS[ratio]), 3.0)
             for scene in datasets.FITTED_SCENES for ratio in datasets.RATIOS]
    cases += [(datasets.kinect(number), 1.5) for number in datasets.FITTED_KINECT[::2]]
    return cases + [(datasets.kinect(n, True), 0.5) for n in datasets.FITTED_KINECT[1::6]]


def own_degradations() -> Weighted:
    cases = []
    for index, degradation in enumerate(OWN):
        source = datasets.tof(datasets.FITTED_SCENES[index % 3], 2)
        if degradation.ratio < 5:
            source = degradations.crop(source, 300 + 30 * index, 200 + 24 * index, 384, 336)
        elif degradation.ratio < 16:
            source = halved(source)
        cases.append((degradation.apply(source), 0.7))
    wild = degradations.add_outliers(Degradation(4, 3).apply(halved(datasets.tof("book", 2))), 0.02)
    return cases + [(wild, 0.5)]


def holes() -> Weighted:
    cases = []
    for name in datasets.FITTED_SENSORS:
        frame = datasets.sensor(name)
        cases += [(degradations.hide_discs(frame, seed), 1.0) for seed in (1, 2)]
        cases += [(degradations.keep_scan_lines(frame), 1.0)]
    dense = Degradation(1, 1).apply(halved(datasets.tof("art", 2)))
    scattered = degradations.keep_scattered(dense, 0.03)
    return cases + [(replace(scattered, truth=dense.truth), 1.0)]


def faults() -> Weighted:
    cases = [(synthetic.tiled_floor(seed, ratio), weight)
             for seed, ratio, weight in ((0, 1, 0.7), (1, 1, 0.7), (2, 4, 0.4), (5, 4, 0.4))]
    cases += [(synthetic.shadows(seed, contrast), 0.3)
              for seed, contrast in ((0, 1), (1, 0.3), (2, 0.1))]
    steps = (Degradation(2, 0), Degradation(4, 0, True), Degradation(5, 0), Degradation(8, 0))
    return cases + [(step.apply(synthetic.shapes(seed, textured=seed == 2)), 0.3)
                    for seed, step in enumerate(steps)]


def cases() -> Weighted:
    return benchmarks() + own_degradations() + holes() + faults()
