"""Scenes with exact depth: generated ones, and the Middlebury scenes that may be learned from."""
from dataclasses import dataclass, replace
from enum import Enum, auto
from pathlib import Path
from typing import Optional

import cv2
import numpy as np
from scipy import ndimage

from arrays import Array, Random, between, blurred, chance, coordinates, picked, ripples, shrunk
from arrays import window

SIDE = 352
# Dolls, laundry and reindeer are kept for scoring.
LARGE_SCENES = ("art", "book", "moebius")
VALIDATION_PAIRS = ("aloe", "bowling1", "bowling2", "monopoly")


class Style(Enum):
    CLUTTERED = auto()
    CLOSE = auto()  # a few large things, as a part of a large photograph has
    PLAIN = auto()  # as test charts and rendered scenes are


@dataclass(frozen=True)
class Scene:
    colour: Array  # float RGB from 0 to 255
    nearness: Array  # 1 / depth, so planes are linear
    known: Array
    right: Optional[Array] = None  # the other view, for which nearness is the disparity
    plain: bool = False
    # The nearness of what the colours show, if that is not all. Nothing could tell a network where
    # the rest belongs, so sensors leave it in place: otherwise it would learn to erase it.
    shown: Optional[Array] = None

    def cut(self, part: tuple[slice, slice]) -> "Scene":
        return Scene(self.colour[part], self.nearness[part], self.known[part], plain=self.plain)


def read_colour(path: Path) -> Array:
    if not path.is_file():
        raise SystemExit(f"{path} is missing; docs/training.md describes the data folder.")
    return cv2.imread(str(path))[..., ::-1].astype(np.float32)


def photographed_scene(colour: Array, disparity: Array, right: Optional[Array] = None) -> Scene:
    known = disparity > 0
    nearest = ndimage.distance_transform_edt(~known, return_distances=False, return_indices=True)
    disparity = disparity[tuple(nearest)]
    # The files' whole levels are terraces that the scene did not have.
    smooth = cv2.bilateralFilter(disparity, 7, 1.5, 2)
    return Scene(colour, np.clip(smooth, disparity - 0.5, disparity + 0.5) / 3, known, right)


def read_pairs(data: Path, validation: bool) -> list[Scene]:
    """Each pair twice: mirrored, its right view is a left one."""
    scenes = []
    for path in sorted(data.glob("stereo/training/*_left.png")):
        if (path.name.split("_")[0] in VALIDATION_PAIRS) != validation:
            continue
        left, right, left_truth, right_truth = (
            read_colour(path.with_name(path.name.replace("left", part)))
            for part in ("left", "right", "left_gt", "right_gt"))
        scenes.append(photographed_scene(left, left_truth[..., 0], right))
        scenes.append(photographed_scene(right[:, ::-1], right_truth[:, ::-1, 0], left[:, ::-1]))
    if not scenes:
        raise SystemExit(f"{data} has no stereo/training; docs/training.md describes it.")
    return scenes


def read_large_scenes(data: Path) -> list[Scene]:
    scenes = []
    for name in LARGE_SCENES:
        whole = photographed_scene(read_colour(data / f"middlebury-tof/{name}_color.png"),
                                   read_colour(data / f"middlebury-tof/{name}_gt.png")[..., 0])
        size = whole.known.shape[0] * 2 // 3, whole.known.shape[1] * 2 // 3
        scenes += [whole, whole, Scene(shrunk(whole.colour, *size), picked(whole.nearness, *size),
                                       np.ones(size, bool))]
    return scenes


def silhouette(rng: Random, kind: float, zoom: float) -> Array:
    """An object's coverage of each pixel. From 0 to 1, the kinds are box, blob, bars and cable."""
    canvas = np.zeros((2 * SIDE, 2 * SIDE), np.uint8)
    centre, size = rng.uniform(0, 2 * SIDE, 2), min(400, zoom * between(rng, 20, 330))
    turn = rng.normal(0, 0.08) * chance(rng, 0.7) if chance(rng, 0.6) else rng.uniform(0, 7)
    axes = np.array([[np.cos(turn), np.sin(turn)], [-np.sin(turn), np.cos(turn)]])
    square = np.array([[-1, -1], [1, -1], [1, 1], [-1, 1]])

    def fill(points: Array, value: int = 255) -> None:
        cv2.fillPoly(canvas, [(centre + points @ axes).astype(np.int32)], value)

    if kind < 0.35:
        skew = rng.normal(0, 0.1, (4, 2)) * chance(rng, 0.6)
        fill((square + skew) * size * rng.uniform(0.2, 1.2, 2))
    elif kind < 0.68:
        angles = np.linspace(0, 2 * np.pi, 200)
        orders = np.arange(2, 14)[:, None]
        waves = np.cos(orders * angles + rng.uniform(0, 7, orders.shape)) / orders
        radius = np.exp(rng.normal(0, 0.5, len(orders)) @ waves * rng.random() * chance(rng, 0.7))
        rim = np.c_[np.cos(angles), np.sin(angles)] * radius[:, None] * size
        rim *= rng.uniform(0.4, 1, 2)
        fill(rim)
        if chance(rng, 0.2):
            fill(rim * rng.uniform(0.5, 0.85), 0)
    elif kind < 0.86:
        half_width = zoom * between(rng, 1.2, 22)
        for _ in range(rng.integers(1, 5)):
            bar = square * [half_width, max(60, size * rng.uniform(0.6, 2))]
            fill((bar[:, ::-1] if chance(rng, 0.35) else bar) + rng.normal(0, size / 2, 2))
    else:
        along = np.linspace(-1, 1, 40)[:, None]
        bend = rng.normal(0, 110, 2) * chance(rng, 0.6)
        cable = centre + along * axes[1] @ axes * rng.uniform(120, 600) + along**2 * bend
        cv2.polylines(canvas, [cable.astype(np.int32)], False, 255, int(zoom * between(rng, 2, 24)))
    return shrunk(canvas, SIDE, SIDE).astype(np.float32) / 255


class Studio:
    """Makes scenes of layered objects, painted with pieces of photographs."""

    def __init__(self, photos: list[Array]):
        self.photos = photos

    def paint(self, rng: Random, shape: tuple[int, ...], texture: float) -> Array:
        base = np.clip(rng.uniform(10, 240) + rng.normal(0, between(rng, 2, 50), 3), 3, 252)
        if texture == 0:
            return np.full(shape + (3,), base, np.float32)
        if chance(rng, 0.14):
            x, y = coordinates(*shape)
            u, v = ((x * np.cos(turn) + y * np.sin(turn)) / between(rng, 8, 60)
                    for turn in rng.normal(0, 0.5) + np.array([0, rng.normal(1.57, 0.3)]))
            tiles = (u % 1 < 0.12) | (v % 1 < 0.12) if chance(rng, 0.5) else (u // 1 + v // 1) % 2
            pattern = blurred(tiles.astype(np.float32), 0.6)[..., None] * rng.normal(0, 70)
            return (base + pattern).astype(np.float32)
        if chance(rng, 0.15):
            grain = ripples(rng, shape, between(rng, 0.5, 3.5))[..., None] * between(rng, 5, 55)
            return (base + grain).astype(np.float32)
        photo = self.photos[rng.integers(len(self.photos))]
        zoom = between(rng, 0.7, 4)
        height, width = (min(max(2, int(n / zoom)), most) for n, most in zip(shape, photo.shape))
        piece = cv2.resize(photo[window(rng, photo, height, width)], shape[::-1])
        mean = np.array(cv2.mean(piece)[:3], np.float32)
        contrast = min(1.0, texture * between(rng, 0.04, 2))
        return (piece - mean) * contrast + (mean if chance(rng, 0.4) else base.astype(np.float32))

    def scene(self, rng: Random, style: Style) -> Scene:
        plain, close = style is Style.PLAIN, style is Style.CLOSE
        texture = 0.0 if plain and chance(rng, 0.75) else between(rng, 0.25, 1.5 + close)
        relief, light = between(rng, 0.4 if close else 0.12, 1.3), rng.normal(0, 0.7, 2)
        x, y = (axis / SIDE - 0.5 for axis in coordinates(SIDE, SIDE))
        colour, nearness = np.zeros((SIDE, SIDE, 3), np.float32), np.zeros((SIDE, SIDE), np.float32)

        def lit(surface: Array) -> Array:
            paint = self.paint(rng, surface.shape, texture)
            if plain:
                return paint
            dx, dy = (cv2.Sobel(surface, -1, *order, borderType=cv2.BORDER_REPLICATE)
                      * float(60 / surface.mean()) for order in ((1, 0), (0, 1)))
            facing = (1 + float(light[0]) * dx + float(light[1]) * dy) / np.sqrt(1 + dx**2 + dy**2)
            return paint * (0.75 + rng.uniform(0.05, 0.4) * facing)[..., None]

        for _ in range(1 if plain and chance(rng, 0.7) else rng.integers(1, 4)):
            tilt = relief * (not plain or chance(rng, 0.6))
            wall = np.maximum(1 + tilt * (rng.normal(0, 0.1) + rng.normal(0, 0.45) * x
                                          + rng.normal(0.2, 0.7) * y), rng.uniform(0.1, 0.4))
            if plain and chance(rng, 0.3):
                wall = 1 / np.maximum(1 + tilt * (rng.normal(0, 0.5) * x + rng.normal(0, 0.5) * y),
                                      0.2)
            colour = np.where((wall > nearness)[..., None], lit(wall), colour)
            nearness = np.maximum(nearness, wall)
        objects = {Style.PLAIN: max(0, rng.integers(-2, 12)), Style.CLOSE: rng.integers(3, 8),
                   Style.CLUTTERED: int(between(rng, 6, 40))}
        for _ in range(objects[style]):
            cover = silhouette(rng, rng.uniform(0.7 if plain and chance(rng, 0.2) else 0, 1),
                               4 if close else 1)
            left, top, width, height = cv2.boundingRect((cover > 0).astype(np.uint8))
            if min(width, height) < 2 or (cover > 0.5).sum() < 40:
                continue
            box = slice(top, top + height), slice(left, left + width)
            cover = (cover[box] > 0.5).astype(np.float32) if plain else cover[box]
            if chance(rng, 0.12):  # a poster or a shadow: an edge in the guide alone
                colour[box] += cover[..., None] * (lit(nearness[box]) - colour[box])
                continue
            surface = object_surface(rng, cover > 0.5, nearness[box], relief, style)
            cover = cover * (surface > nearness[box])
            if not plain and chance(rng, 0.4):
                shadow = np.zeros_like(nearness)
                shadow[box] = cover
                shadow = np.roll(cv2.blur(shadow, (int(between(rng, 2, 20)),) * 2),
                                 rng.integers(-10, 11, 2), (0, 1))
                colour *= (1 - rng.uniform(0.1, 0.5) * shadow)[..., None]
            visibility = rng.choice([1, between(rng, 0.05, 0.4), 0], p=[0.68, 0.22, 0.1] if plain
                                    else [0.86, 0.11, 0.03])
            colour[box] += (float(visibility) * cover)[..., None] * (lit(surface) - colour[box])
            nearness[box] = np.where(cover > 0.5, surface, nearness[box])
        return Scene(np.clip(colour, 0, 255), nearness, np.ones((SIDE, SIDE), bool), plain=plain)


def chart_scene(rng: Random, side: int) -> Scene:
    """One straight or round step near the middle, between two even colours."""
    x, y = (axis / side - rng.uniform(0.35, 0.65) for axis in coordinates(side, side))
    turn = rng.integers(4) * np.pi / 2 + rng.normal(0, 0.5) * chance(rng, 0.5)
    near = x * np.cos(turn) + y * np.sin(turn) > 0
    if chance(rng, 0.4):
        x_reach, y_reach = np.abs(x) / rng.uniform(0.1, 0.3), np.abs(y) / rng.uniform(0.1, 0.3)
        reach = np.hypot(x_reach, y_reach) if chance(rng, 0.4) else np.maximum(x_reach, y_reach)
        near = reach < 1
    wall = 1 + (rng.normal(0, 0.15) * x + rng.normal(0, 0.15) * y) * chance(rng, 0.4)
    sides = rng.uniform(20, 235, (2, 1)) + rng.normal(0, 25, (2, 3)) * chance(rng, 0.5)
    if chance(rng, 0.3):
        sides[1] = sides[0] + rng.normal(0, 12) * chance(rng, 0.6)
    return Scene(sides[near.astype(int)].astype(np.float32),
                 np.where(near, 1 + between(rng, 0.3, 4), np.maximum(wall, 0.5)).astype(np.float32),
                 np.ones((side, side), bool), plain=True)


def wall_scene(rng: Random, colour: Array) -> Scene:
    """One plane, which is bare or has that picture on it."""
    side = len(colour)
    x, y = (axis / side - 0.5 for axis in coordinates(side, side))
    nearness = np.maximum(1 + rng.normal(0, 0.12) * x + rng.normal(0, 0.12) * y, 0.5)
    paint = np.full(colour.shape, rng.uniform(40, 215) + rng.normal(0, 12, 3), np.float32)
    return Scene(colour if chance(rng, 0.25) else paint, nearness.astype(np.float32),
                 np.ones((side, side), bool), plain=chance(rng, 0.5))


def flank_scene(rng: Random, side: int) -> Scene:
    """A block before a wall, with sides that are seen almost edge-on."""
    x, y = (axis - side * rng.uniform(0.35, 0.65) for axis in coordinates(side, side))
    turn = rng.integers(4) * np.pi / 2 + rng.normal(0, 0.5) * chance(rng, 0.5)
    across, along = x * np.cos(turn) + y * np.sin(turn), y * np.cos(turn) - x * np.sin(turn)
    inside = np.minimum(side * rng.uniform(0.1, 0.3) - np.abs(across),
                        side * rng.uniform(0.1, 1) - np.abs(along))
    height = (inside / between(rng, 4, 16)).clip(0, 1)
    wall, flank, top = rng.uniform(20, 235, (3, 1)) + rng.normal(0, 20, (3, 3)) * chance(rng, 0.5)
    colours = np.stack([wall, flank, wall if chance(rng, 0.3) else top]).clip(0, 255)
    nearness = 1 + between(rng, 0.1, 1.5) * (1 - height if chance(rng, 0.3) else height)
    return Scene(colours[(height > 0).astype(int) + (height == 1)].astype(np.float32),
                 nearness.astype(np.float32), np.ones((side, side), bool), plain=chance(rng, 0.7))


def with_hidden_obstacles(rng: Random, scene: Scene) -> Scene:
    """Poles and cables that only the depth sensor sees."""
    height, width = scene.nearness.shape
    nearness = scene.nearness
    for _ in range(rng.integers(1, 4)):
        turn = rng.choice([0, np.pi / 2, rng.uniform(0, np.pi)], p=[0.3, 0.1, 0.6])
        x, y = coordinates(height, width)
        x, y = x - rng.uniform(0, width), y - rng.uniform(0, height)
        along, across = y * np.cos(turn) - x * np.sin(turn), x * np.cos(turn) + y * np.sin(turn)
        bend = rng.normal(0, 0.003) * chance(rng, 0.3)
        thin = np.abs(across + bend * along**2) < between(rng, 0.5, 4) * max(1, width / 176)
        inside = thin & (np.abs(along) < rng.uniform(0.2, 1.5) * width)
        level = float(np.median(scene.nearness)) * (1 + between(rng, 0.1, 2.5))
        nearness = np.where(inside, np.maximum(nearness, level), nearness)
    return replace(scene, nearness=nearness,
                   shown=scene.nearness if scene.shown is None else scene.shown)


def with_plates(rng: Random, scene: Scene) -> Scene:
    """Coins, switches and books that barely stand out, and some labels that do not at all."""
    colour, nearness = scene.colour.copy(), scene.nearness.copy()
    height, side = between(rng, 0.002, 0.03), len(nearness)
    for _ in range(rng.integers(3, 8 + side // 25)):
        plate = np.zeros(nearness.shape, np.uint8)
        size = between(rng, 10, 50) * np.exp(rng.normal(0, 0.2, 2))
        box = (tuple(rng.uniform(0, side, 2)), tuple(size), rng.uniform(0, 90) * chance(rng, 0.6))
        if chance(rng, 0.3):
            cv2.ellipse(plate, box, 1, -1)
        else:
            cv2.fillConvexPoly(plate, cv2.boxPoints(box).astype(np.int32), 1)
        if chance(rng, 0.75):
            nearness[plate > 0] *= 1 + height * between(rng, 0.6, 1.7)
        if chance(rng, 0.8):
            colour[plate > 0] += rng.normal(0, 45) + rng.normal(0, 12, 3)
    return replace(scene, colour=colour.clip(0, 255), nearness=nearness)


def with_useless_colours(rng: Random, scene: Scene, other: Array) -> Scene:
    """Black, flat, blotchy, or those of another scene."""
    shape, kind = scene.nearness.shape, rng.random()
    if kind < (0.65 if scene.plain else 0.3):
        colour = np.full_like(scene.colour, rng.choice([0, 128, rng.uniform(0, 255)]))
    elif chance(rng, 0.35):
        blotches = ripples(rng, shape, between(rng, 2, 14))[..., None]
        pattern = np.sign(blotches) if chance(rng, 0.6) else blotches / 2
        colour = (128 + pattern * (rng.normal(0, 50) + rng.normal(0, 12, 3))).astype(np.float32)
    else:
        colour = other[window(rng, other, *shape)]
    return replace(scene, colour=colour.clip(0, 255), shown=np.zeros_like(scene.nearness))


def object_surface(rng: Random, inside: Array, behind: Array, relief: float,
                   style: Style) -> Array:
    plain, cluttered = style is Style.PLAIN, style is Style.CLUTTERED
    x, y = coordinates(*inside.shape)
    x, y = (x - x.mean()) / SIDE, (y - y.mean()) / SIDE
    tilt = relief * (not plain or chance(rng, 0.4))
    faces = [tilt * (rng.normal(0, 0.35) * x + rng.normal(0, 0.35) * y + rng.normal(0, 0.01))
             for _ in range(1 if plain else rng.integers(1, 4))]
    shape = np.min(faces, 0)
    if not plain and chance(rng, 0.5):
        inward = cv2.distanceTransform(np.pad(inside, 1).astype(np.uint8), cv2.DIST_L2,
                                       cv2.DIST_MASK_PRECISE)[1:-1, 1:-1]
        dome = np.sqrt(inward * (2 * inward.max() - inward))
        shape = shape + blurred(dome, 1.2) * between(rng, 0.0004, 0.003)
    if cluttered and chance(rng, 0.2):
        length = between(rng, 5, 30)
        shape = shape + ripples(rng, inside.shape, length) * length * between(rng, 5e-5, 6e-4)
    lift = (relief * between(rng, 0.02, 1) if cluttered
            else between(rng, 0.1, 2.5 if plain else 1.5))
    level = float(np.median(behind[inside])) if inside.any() else 1.0
    return np.clip(level * (1 + lift + shape), 0.1, 8).astype(np.float32)
