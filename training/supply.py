"""Batches for training: fresh cases, each used a few times in different crops and mirrorings."""
import math
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Callable

import numpy as np

import sensors
import stereo
from arrays import Array, Random, chance, window
from camera import photograph
from frames import Case, Frame, prepare
from scenes import Scene, Studio, Style, read_large_scenes, read_pairs
from scenes import chart_scene, with_hidden_obstacles, with_useless_colours

Sensor = Callable[[Random, Scene, int], Case]


@dataclass(frozen=True)
class Shape:
    """A kind of batch. Its crops and its cases are square, and their sides are in samples."""

    ratio: float
    crop: int
    side: int
    batch: int
    share: float


@dataclass(frozen=True)
class Source:
    """A sensor's share of the cases, and how many of its scenes are photographed or plain."""

    sensor: Sensor
    share: float
    photographed: float
    plain: float


SAME_SIZE = [Shape(1, 96, 176, 4, 0.6), Shape(1, 136, 200, 2, 0.4)]
ENLARGING = [Shape(1.25, 64, 112, 2, 0.02), Shape(1.5, 64, 112, 2, 0.03),
             Shape(2, 48, 104, 2, 0.18), Shape(3, 32, 72, 2, 0.05), Shape(4, 28, 64, 2, 0.21),
             Shape(5, 26, 52, 1, 0.05), Shape(7.5, 20, 44, 1, 0.12), Shape(8, 20, 44, 1, 0.17),
             Shape(16, 12, 22, 1, 0.17)]

AT_SAME_SIZE = [Source(sensors.triangulating, 0.37, 0.1, 0.25),
                Source(stereo.matched, 0.16, 0.4, 0),
                Source(sensors.evenly_noisy, 0.16, 0.42, 0.38),
                Source(sensors.erratic, 0.15, 0.05, 0.8),
                Source(sensors.scanner, 0.12, 0.1, 0.2),
                Source(sensors.exact, 0.04, 0.25, 0.25)]
WHEN_ENLARGING = [Source(sensors.evenly_noisy, 0.66, 0.58, 0.24),
                  Source(sensors.exact, 0.2, 0.2, 0.3), Source(sensors.phone, 0.1, 0.06, 0),
                  Source(sensors.triangulating, 0.04, 0.15, 0.15)]
# The ratios of phones' LiDAR get more of it.
AT_PHONE_RATIOS = [replace(source, share=share)
                   for source, share in zip(WHEN_ENLARGING, (0.28, 0.14, 0.56, 0.02))]
AT_HIGH_RATIOS = [replace(source, share=share, plain=0.12)
                  for source, share in zip(WHEN_ENLARGING, (0.72, 0.25, 0.01, 0.02))]
CLOSE_SHARES: dict[Sensor, float] = {sensors.phone: 0.9, sensors.exact: 0.5,
                                     sensors.triangulating: 0.4}
CHART_SHARES: dict[Sensor, float] = {sensors.erratic: 0.6, sensors.evenly_noisy: 0.2}


class Simulator:
    KEPT_SCENES = 200

    def __init__(self, data: Path):
        self.pairs = read_pairs(data)
        self.large = read_large_scenes(data)
        self.studio = Studio([scene.colour for scene in self.pairs + self.large])
        self.generated: dict[Style, list[Scene]] = {}

    def generated_scene(self, rng: Random, style: Style) -> Scene:
        kept = self.generated.setdefault(style, [])
        if chance(rng, 0.15 if len(kept) > 40 else 1):
            kept[:] = kept[1 - self.KEPT_SCENES:] + [self.studio.scene(rng, style)]
            return kept[-1]
        return kept[rng.integers(len(kept))]

    def case(self, rng: Random, shape: Shape) -> Case:
        sources = (AT_SAME_SIZE if shape.ratio == 1
                   else AT_PHONE_RATIOS if 4 < shape.ratio < 8
                   else AT_HIGH_RATIOS if shape.ratio > 8 else WHEN_ENLARGING)
        source = sources[rng.choice(len(sources), p=[source.share for source in sources])]
        sensor, kind = source.sensor, rng.random()
        if kind > source.photographed:
            close = chance(rng, CLOSE_SHARES.get(sensor, 0.2 * (shape.ratio > 2)))
            scene = self.generated_scene(rng, Style.PLAIN if kind > 1 - source.plain
                                         else Style.CLOSE if close else Style.CLUTTERED)
        elif sensor is not stereo.matched and chance(rng, min(0.7, 0.15 + 0.12 * shape.ratio)):
            scene = self.large[rng.integers(len(self.large))]
        else:
            scene = self.pairs[rng.integers(len(self.pairs))]
        if sensor is stereo.matched:
            case = sensor(rng, scene, shape.side)
            return replace(case, guide=self.useless_guide(rng, case)) if chance(rng, 0.06) else case
        pixels = round(shape.side * shape.ratio)
        scene = scene.cut(window(rng, scene.nearness, pixels, pixels))
        if scene.plain and chance(rng, CHART_SHARES.get(sensor, 0.1)):
            scene = chart_scene(rng, pixels)
        if chance(rng, 0.32 if scene.plain else 0.06):
            scene = self.with_useless_colours(rng, scene)
        if sensor is not sensors.scanner and chance(rng, 0.42 if scene.plain else 0.15):
            scene = with_hidden_obstacles(rng, scene)
        return sensor(rng, scene, shape.side)

    def with_useless_colours(self, rng: Random, scene: Scene) -> Scene:
        return with_useless_colours(rng, scene, self.generated_scene(rng, Style.CLUTTERED).colour)

    def useless_guide(self, rng: Random, case: Case) -> Array:
        scene = Scene(case.guide.astype(np.float32), case.truth, np.isfinite(case.truth))
        return photograph(rng, self.with_useless_colours(rng, scene), 0.5)


def stretch(rng: Random, samples: int, pixels: int, crop: int) -> tuple[slice, slice]:
    """About `crop` samples along one axis, from and to where a pixel's border is a sample's too."""
    step = samples // math.gcd(samples, pixels)
    count = min(samples, -(-crop // step) * step)
    first = step * int(rng.integers((samples - count) // step + 1))
    return (slice(first, first + count),
            slice(first * pixels // samples, (first + count) * pixels // samples))


def cropped(rng: Random, frame: Frame, crop: int) -> Frame:
    """A random part, mirrored at random. Rows stay rows, as a stereo matcher's streaks do."""
    coarse, fine = zip(*(stretch(rng, samples, pixels, crop)
                         for samples, pixels in zip(frame.sensor.shape[1:], frame.truth.shape)))
    mirror = (slice(None, None, rng.choice([1, -1])),
              slice(None, None, -1 if chance(rng, 0.07 if frame.sided else 0.5) else 1))
    return replace(frame, guide=frame.guide[fine][mirror], truth=frame.truth[fine][mirror],
                   sensor=frame.sensor[(..., *coarse)][(..., *mirror)])


def is_usable(rng: Random, frame: Frame) -> bool:
    """Crops with no step in them teach less, so only some are kept."""
    if not (frame.sensor[1].any() and np.isfinite(frame.truth).mean() > 0.02):
        return False
    return chance(rng, 0.4) or bool((np.abs(np.diff(frame.truth[::4])) > 3).any())


class Supply:
    KEPT_FRAMES = 250
    USES = 7

    def __init__(self, make: Callable[[Random, Shape], Case], rng: Random):
        self.make, self.rng = make, rng
        self.kept: dict[Shape, list[Frame]] = {}

    def frame(self, shape: Shape) -> Frame:
        kept = self.kept.setdefault(shape, [])
        while len(kept) < 10 or chance(self.rng, 1 / self.USES):
            case = self.make(self.rng, shape)
            if np.isfinite(case.samples).any():
                kept[:] = kept[1 - self.KEPT_FRAMES:] + [prepare(case)]
        return cropped(self.rng, kept[self.rng.integers(len(kept))], shape.crop)

    def batch(self, shapes: list[Shape]) -> list[Frame]:
        shape = shapes[self.rng.choice(len(shapes), p=[shape.share for shape in shapes])]
        frames: list[Frame] = []
        while len(frames) < shape.batch:
            frame = self.frame(shape)
            if is_usable(self.rng, frame):
                frames.append(frame)
        return frames
