"""Makes cases: a scene, as one of the simulated sensors sees it."""
import functools
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Callable

import numpy as np

import scenes
import sensors
import stereo
import views
from arrays import Array, Random, chance, enlarged, window
from camera import photograph
from frames import Case
from meshes import read_assets
from scenes import Scene, Studio, Style, read_large_scenes, read_pairs
from scenes import chart_scene, flank_scene, wall_scene
from scenes import with_hidden_obstacles, with_plates, with_useless_colours
from storage import stored

Sensor = Callable[[Random, Scene, int], Case]


@dataclass(frozen=True)
class Shape:
    """A kind of batch. Its crops and its cases are square, and their sides are in samples."""

    ratio: float
    crop: int
    side: int
    batch: int
    share: float
    uses: int = 6  # of each case
    binning: bool = False


@dataclass(frozen=True)
class Source:
    """A sensor's share of the cases, and how many of its scenes are photographed or plain.

    The others are rooms or layers of generated objects.
    """

    sensor: Sensor
    share: float
    photographed: float
    plain: float


SAME_SIZE = [Shape(1, 104, 176, 4, 0.62, 9), Shape(1, 144, 272, 2, 0.28, 12),
             Shape(1, 192, 448, 1, 0.1, 12)]
ENLARGING = [Shape(1.25, 64, 112, 2, 0.02), Shape(1.5, 64, 112, 2, 0.03),
             Shape(2, 80, 128, 1, 0.18), Shape(3, 48, 72, 1, 0.05), Shape(4, 44, 80, 1, 0.19),
             Shape(5, 32, 52, 1, 0.05), Shape(7.5, 24, 44, 1, 0.12), Shape(8, 26, 44, 1, 0.15),
             Shape(16, 16, 22, 1, 0.21)]
BINNING = [Shape(*sizes, uses=14, binning=True) for sizes in (
    (1, 144, 176, 4, 0.48), (1, 208, 272, 2, 0.36), (1, 288, 448, 1, 0.04),
    (1.25, 160, 216, 2, 0.05), (1.5, 136, 180, 2, 0.07))]
# Whole frames, for the surface pass.
WIDE = [Shape(1, 448, 448, 1, 0.58), Shape(1, 272, 272, 3, 0.2), Shape(2, 352, 352, 2, 0.03),
        Shape(2, 176, 176, 6, 0.06), Shape(4, 176, 176, 6, 0.03), Shape(4, 88, 88, 12, 0.03),
        Shape(8, 88, 88, 12, 0.03), Shape(3, 148, 148, 8, 0.04)]
WIDE_BINNING = [Shape(1, 448, 448, 2, 0.85, binning=True),
                Shape(1, 272, 272, 5, 0.15, binning=True)]

AT_SAME_SIZE = [Source(sensors.triangulating, 0.38, 0.1, 0.2),
                Source(stereo.matched, 0.22, 0.4, 0),
                Source(sensors.evenly_noisy, 0.15, 0.42, 0.38),
                Source(sensors.erratic, 0.11, 0.05, 0.8),
                Source(sensors.scanner, 0.1, 0.1, 0.2),
                Source(sensors.exact, 0.04, 0.25, 0.25)]
WHEN_BINNING = [Source(sensors.triangulating, 0.47, 0.1, 0.12),
                Source(stereo.matched, 0.3, 0.4, 0),
                Source(sensors.evenly_noisy, 0.12, 0.5, 0.25),
                Source(sensors.erratic, 0.08, 0.05, 0.8),
                Source(sensors.exact, 0.03, 0.25, 0.25)]
AT_LOW_RATIOS = [Source(sensors.triangulating, 0.62, 0.1, 0.15),
                 Source(sensors.evenly_noisy, 0.28, 0.4, 0.24),
                 Source(sensors.phone, 0.05, 0.06, 0), Source(sensors.exact, 0.05, 0.2, 0.3)]
IN_WIDE_VIEWS = [Source(sensors.triangulating, 0.86, 0, 0),
                 Source(sensors.evenly_noisy, 0.08, 0.3, 0),
                 Source(sensors.phone, 0.04, 0, 0), Source(sensors.exact, 0.02, 0, 0)]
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
# Passes that learn mostly from rooms move real sensors' outlines too little.
ROOMS_IN_CROPS, ROOMS_IN_WHOLE_FRAMES = 0.08, 0.5
# Beside an outline's errors those of a low relief count for nothing, and bins would blur it.
RELIEFS_IN_BINS = 0.3
# Few scenes have them, and they would be taken for misplaced outlines.
FLANKS_IN_BINS = 0.2
CHART_SHARES: dict[Sensor, float] = {sensors.erratic: 0.6, sensors.evenly_noisy: 0.2}


def sources_for(shape: Shape) -> list[Source]:
    if shape.side > scenes.SIDE:
        return IN_WIDE_VIEWS
    if shape.binning:
        return WHEN_BINNING if shape.ratio == 1 else AT_LOW_RATIOS
    return (AT_SAME_SIZE if shape.ratio == 1 else AT_PHONE_RATIOS if 4 < shape.ratio < 8
            else AT_HIGH_RATIOS if shape.ratio > 8 else WHEN_ENLARGING)


class Simulator:
    """A case follows from its random numbers and its era alone, so that a run can be repeated.

    For validation it uses photographs, meshes and interiors that training does not.
    """

    ROOMS = 1500
    KEPT_SCENES = 150  # of each style: each era replaces one

    def __init__(self, data: Path, assets: Path, cache: Path, validation: bool):
        self.validation = validation
        self.cache = cache / ("validation" if validation else "training")
        self.pairs = read_pairs(data, validation)
        self.large = [] if validation else read_large_scenes(data)
        self.studio = Studio([scene.colour for scene in self.pairs + self.large])
        meshes = stored(cache / "assets.pickle", lambda: read_assets(assets))
        if validation:
            del meshes["person"]
        for kind, every in (("thing", 6), ("interior", 5)):
            meshes[kind] = [mesh for index, mesh in enumerate(meshes[kind], 1)
                            if (index % every == 0) == validation]
        self.rooms = views.Rooms(meshes, self.studio)

    @functools.lru_cache(len(Style) * KEPT_SCENES + 50)
    def numbered_scene(self, style: Style, number: int) -> Scene:
        rng = np.random.default_rng([self.validation, style.value, number])
        return self.studio.scene(rng, style)

    def generated_scene(self, rng: Random, style: Style, era: int) -> Scene:
        return self.numbered_scene(style, era + int(rng.integers(self.KEPT_SCENES)))

    def room(self, rng: Random) -> Scene:
        def render() -> tuple[Array, Array]:
            scene = self.rooms.scene(np.random.default_rng([self.validation, 0, number]))
            return np.rint(scene.colour).astype(np.uint8), scene.nearness

        number = int(rng.integers(self.ROOMS))
        colour, nearness = stored(self.cache / f"rooms/{number}.pickle", render)
        if chance(rng, 0.5):
            colour, nearness = colour[:, ::-1], nearness[:, ::-1].copy()
        return Scene(colour.astype(np.float32), nearness, np.ones(nearness.shape, bool))

    def scene(self, rng: Random, shape: Shape, source: Source, era: int) -> Scene:
        sensor, kind, pixels = source.sensor, rng.random(), shape.side * shape.ratio
        if kind < source.photographed or pixels > views.SIDE:
            large = pixels > scenes.SIDE or (sensor is not stereo.matched
                                             and chance(rng, min(0.7, 0.15 + 0.12 * shape.ratio)))
            photographs = self.large if large else self.pairs
            return photographs[rng.integers(len(photographs))] if photographs else self.room(rng)
        plain = kind > 1 - source.plain
        rooms = ROOMS_IN_CROPS if shape.crop < shape.side else ROOMS_IN_WHOLE_FRAMES
        if pixels > scenes.SIDE or (not plain and chance(rng, rooms)):
            return self.room(rng)
        close = chance(rng, CLOSE_SHARES.get(sensor, 0.2 * (shape.ratio > 2)))
        return self.generated_scene(
            rng, Style.PLAIN if plain else Style.CLOSE if close else Style.CLUTTERED, era)

    def case(self, rng: Random, shape: Shape, era: int) -> Case:
        sources = sources_for(shape)
        source = sources[rng.choice(len(sources), p=[source.share for source in sources])]
        sensor, scene = source.sensor, self.scene(rng, shape, source, era)
        if sensor is stereo.matched:
            case = sensor(rng, scene, shape.side)
            return (replace(case, guide=self.useless_guide(rng, case, era)) if chance(rng, 0.06)
                    else case)
        pixels = round(shape.side * shape.ratio)
        scene = scene.cut(window(rng, scene.nearness, pixels, pixels))
        if scene.plain and chance(rng, CHART_SHARES.get(sensor, 0.1)):
            scene = chart_scene(rng, pixels)
        if sensor is sensors.triangulating and shape.binning:
            if chance(rng, RELIEFS_IN_BINS):
                return sensor(rng, with_plates(rng, wall_scene(rng, scene.colour)), shape.side)
            if chance(rng, FLANKS_IN_BINS):
                return sensor(rng, flank_scene(rng, pixels), shape.side)
        if sensor is sensors.triangulating and chance(rng, 0.6):
            scene = with_plates(rng, scene)
        if chance(rng, 0.32 if scene.plain else 0.08):
            scene = self.with_useless_colours(rng, scene, era)
        if sensor is not sensors.scanner and chance(rng, 0.42 if scene.plain else 0.15):
            scene = with_hidden_obstacles(rng, scene)
        return sensor(rng, scene, shape.side)

    def with_useless_colours(self, rng: Random, scene: Scene, era: int) -> Scene:
        other = self.generated_scene(rng, Style.CLUTTERED, era).colour
        side = max(len(other), len(scene.colour))
        return with_useless_colours(rng, scene, enlarged(other, side, side))

    def useless_guide(self, rng: Random, case: Case, era: int) -> Array:
        scene = Scene(case.guide.astype(np.float32), case.truth, np.isfinite(case.truth))
        return photograph(rng, self.with_useless_colours(rng, scene, era), 0.5)
