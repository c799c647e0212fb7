"""Simulated depth sensors. Each turns a scene into a case, with samples on a grid of `side`."""
from dataclasses import replace

import cv2
import numpy as np
from PIL import Image

import flaws
from arrays import Array, Random, between, blurred, chance, coordinates, picked, ripples, shrunk
from camera import photograph
from frames import Case
from measure import WholeFrame
from scenes import Scene
from triangulation import triangulated


def truth_of(scene: Scene, values: Array) -> Array:
    return np.where(scene.known, values, np.float32(np.nan))


def punched(samples: Array, holes: Array) -> Array:
    return samples if holes.all() else np.where(holes, np.float32(np.nan), samples)


def bicubic(image: Array, side: int) -> Array:
    return np.array(Image.fromarray(np.ascontiguousarray(image)).resize((side, side),
                                                                        Image.BICUBIC))


def footprints(rng: Random, image: Array, side: int, bicubic_share: float) -> Array:
    if side == len(image):
        return image
    if chance(rng, bicubic_share):
        return bicubic(image, side)
    return (shrunk if chance(rng, 0.5) else picked)(image, side, side)


def in_millimetres(rng: Random, case: Case) -> Case:
    scale = between(rng, 500, 9000) / float(np.nanmedian(case.samples))
    return replace(case, samples=np.maximum(np.rint(case.samples * scale), 1),
                   truth=case.truth * scale)


def deepened(rng: Random, scene: Scene) -> Scene:
    """The farthest things become many times as far as the nearest, and planes stay planes."""
    horizon = float(scene.nearness.min()) * rng.uniform(0.5, 0.97)
    return scene if scene.shown is not None else replace(scene, nearness=scene.nearness - horizon)


def triangulating(rng: Random, scene: Scene, side: int) -> Case:
    """Structured light and active stereo: even, shared noise in 1/z, and whole steps of it."""
    ratio = len(scene.nearness) / side
    reach = rng.choice([0, 1.5, 3, 4.5, 7, 10], p=[0.04, 0.08, 0.18, 0.24, 0.28, 0.18])
    reach *= not scene.plain
    seen = flaws.misplaced(rng, scene, reach * ratio**0.5, keep_slopes=chance(rng, 0.7))
    seen = picked(seen, side, side)
    holes = flaws.dropouts(rng, seen, scene.colour) & chance(rng, 0.3 if scene.plain else 0.85)
    holes |= flaws.shadows(rng, seen) & chance(rng, 0.6)
    if chance(rng, 0.2):
        seen = flaws.with_flying_pixels(rng, seen)
    seen = triangulated(rng, seen, shrunk(scene.colour[..., 1], side, side), scene.plain)
    seen = punched(np.maximum(seen, 0.3 * float(scene.nearness.min())), holes)
    if chance(rng, 0.12):
        seen = flaws.with_specks(rng, seen)
    guide = photograph(rng, scene, 1.7)
    if chance(rng, 0.08):
        return Case(seen, guide, truth_of(scene, scene.nearness), disparity=True)
    return in_millimetres(rng, Case(1 / seen, guide, truth_of(scene, 1 / scene.nearness)))


def evenly_noisy(rng: Random, scene: Scene, side: int) -> Case:
    """Outlines in the right place, and the same noise everywhere: ToF, and most benchmarks."""
    strong = chance(rng, 0.06 if scene.plain else 0.8)
    as_disparity = chance(rng, 0.75 if strong else 0.1)
    truth = scene.nearness if as_disparity else 1 / scene.nearness
    typical = float(np.median(truth))
    seen = truth
    if side < len(truth) and not (strong or scene.plain or as_disparity) and chance(rng, 0.7):
        reach = min(12, len(truth) / side * rng.uniform(0.4, 1.2))
        seen = 1 / flaws.misplaced(rng, scene, reach, 0.4)
    samples = footprints(rng, seen, side, 0.75 if strong else 0.08)
    noise = typical * (between(rng, 0.018, 0.07) if strong else between(rng, 0.0004, 0.02))
    errors = ripples(rng, samples.shape, 0 if strong or chance(rng, 0.7) else between(rng, 0.6, 5))
    confidence = None
    if chance(rng, 0.1):
        tone = shrunk(scene.colour[..., 1], side, side) + 15
        amplitude = (tone if chance(rng, 0.5)
                     else np.exp(ripples(rng, tone.shape, between(rng, 0.2, 8))))
        errors = errors * np.sqrt(amplitude.mean() / amplitude)
        if chance(rng, 0.7):
            confidence = amplitude / amplitude.max()
    samples = np.maximum(samples + noise * errors, 0.02 * typical)
    nearness = picked(scene.nearness, side, side)
    if chance(rng, 0.85 if side == len(truth) else 0.15):
        holes = flaws.shadows(rng, nearness) & chance(rng, 0.3 if strong else 0.85)
        if chance(rng, 0.7 if strong else 0.2):
            holes |= rng.random(holes.shape) < between(rng, 0.03, 0.25)
            holes |= (flaws.near_steps(nearness, rng.uniform(0, 1.5), between(rng, 0.03, 0.3))
                      & (ripples(rng, holes.shape, between(rng, 0.5, 5)) > rng.uniform(-1, 2.5)))
        else:
            holes |= flaws.dropouts(rng, nearness, scene.colour) & chance(rng, 0.5)
        samples = punched(samples, holes)
    for flaw in (flaws.with_specks, flaws.with_wild_samples):
        if chance(rng, 0.02 if strong else 0.1 if side == len(truth) else 0.04):
            samples = flaw(rng, samples)
    return Case(samples, photograph(rng, scene, 0.4 if strong else 0.8),
                truth_of(scene, truth), confidence,
                as_disparity and (not strong or chance(rng, 0.15)),
                squared=scene.plain if side == len(truth) else strong and chance(rng, 0.3))


def erratic(rng: Random, scene: Scene, side: int) -> Case:
    """Little noise, but flying pixels or shadows, wild samples and specks."""
    flying = chance(rng, 0.5)
    depth = 1 / (flaws.with_flying_pixels(rng, scene.nearness) if flying else scene.nearness)
    typical = float(np.median(depth))
    growth = (depth / typical) ** (2 if chance(rng, 0.5) else 0)
    depth = depth + typical * between(rng, 0.0007, 0.008) * growth * ripples(rng, depth.shape)
    if chance(rng, 0.55 if flying else 0.15):
        depth = flaws.with_wild_samples(rng, depth)
    if not flying and chance(rng, 0.75):
        tries = [flaws.shadows(rng, scene.nearness) for _ in range(5)]
        depth = punched(depth, next((holes for holes in tries if holes.any()), tries[0]))
    if chance(rng, 0.6):
        holes = (flaws.wide_hole(rng, depth.shape, 0.35, 0.2) if chance(rng, 0.65)
                 else flaws.dropouts(rng, scene.nearness, scene.colour))
        depth = flaws.with_specks(rng, punched(depth, holes))
    return Case(np.maximum(depth, 0.02 * typical), photograph(rng, scene, 0.6),
                truth_of(scene, 1 / scene.nearness), squared=scene.plain)


def exact(rng: Random, scene: Scene, side: int) -> Case:
    """No noise, so there is nothing to do but to fill and to enlarge."""
    truth = scene.nearness if chance(rng, 0.2) else 1 / scene.nearness
    enlarging = side < len(truth)
    if not scene.plain and chance(rng, 0.88 if enlarging else 0.5):
        # A finished scan: its own edges are soft, and not quite on the guide's.
        truth = flaws.misplaced(rng, scene, rng.choice([0, 1.5, 2.5, 4]))
        truth = blurred(truth if chance(rng, 0.6) else 1 / truth, rng.uniform(0, 1.2))
        truth = truth - float(truth.min()) * rng.uniform(0, 0.97)
        if chance(rng, 0.6):
            truth = truth * (rng.uniform(120, 255) / float(truth.max()))
            truth = np.rint(truth + rng.uniform(0, 0.7) * ripples(rng, truth.shape, 1.5)) + 3
        whole = WholeFrame(between(rng, 1.5e-3, 1e-2), rng.uniform(0.5, 1.3))
        return Case(np.maximum(bicubic(truth, side), 0.01 * float(truth.min())),
                    photograph(rng, scene, 1.1, chance(rng, 0.4)), truth_of(scene, truth),
                    squared=True, whole=whole if chance(rng, 0.6) else None)
    samples = footprints(rng, truth, side, 0.05)
    if chance(rng, 0.1 if enlarging else 0.3):
        samples = punched(samples, flaws.dropouts(rng, picked(scene.nearness, side, side),
                                                  scene.colour))
    case = Case(samples, photograph(rng, scene, 0.5), truth_of(scene, truth), squared=scene.plain)
    return in_millimetres(rng, case) if not enlarging and chance(rng, 0.4) else case


def phone(rng: Random, scene: Scene, side: int) -> Case:
    """LiDAR that a phone has already densified: smooth, with edges that are soft or misplaced."""
    ratio = len(scene.nearness) / side
    if chance(rng, 0.2):
        scene = deepened(rng, scene)
    seen = flaws.misplaced(rng, scene, min(14, max(2, ratio) * rng.uniform(0.5, 1.6)), 0.55,
                           keep_slopes=True)
    depth = shrunk(1 / seen, side, side)
    if chance(rng, 0.6):  # sharpened, so that a sample on an edge is no true mixture
        sharp = picked(1 / seen, side, side)
        depth += (sharp - depth) * np.clip(rng.random() + 0.5 * ripples(rng, depth.shape), 0, 1)
    softness = np.clip(rng.normal(-0.1, 0.4) + 0.4 * ripples(rng, depth.shape, 5), 0, 1)
    depth += (blurred(depth, rng.uniform(0.5, 1.5)) - depth) * softness
    unevenness = between(rng, 1e-4, 2e-3) * ripples(rng, depth.shape, between(rng, 1, 5))
    grain = between(rng, 1e-4, 8e-4) * ripples(rng, depth.shape)
    grain *= 1 + rng.uniform(0, 8) * flaws.near_steps(depth, 2)
    depth = depth + (unevenness + grain) * (depth if chance(rng, 0.3) else np.median(depth))
    confidence = None
    if chance(rng, 0.15):
        doubt = cv2.morphologyEx(np.log(depth), cv2.MORPH_GRADIENT, flaws.disc(1))
        confidence = np.where(doubt > 0.15, 0.1, np.where(doubt > 0.06, 0.5, 1)).astype(np.float32)
    whole = WholeFrame(between(rng, 1.5e-4, 2e-3), between(rng, 0.3, 1.2))
    return in_millimetres(rng, Case(depth, photograph(rng, scene, 1.8),
                                    truth_of(scene, 1 / scene.nearness), confidence,
                                    whole=whole if chance(rng, 0.8) else None))


def scanner(rng: Random, scene: Scene, side: int) -> Case:
    """Scan lines or scattered points on the guide's grid, often measured from beside it."""
    shape = scene.nearness.shape
    x, y = coordinates(*shape)
    if chance(rng, 0.6):
        scene = deepened(rng, scene)
    seen = flaws.misplaced(rng, scene, rng.choice([0, 0, 0, 1.5]))
    if chance(rng, 0.2 if scene.plain else 0.7):
        course = y + rng.normal(0, 0.03) * x + rng.normal(0, 1e-4) * x * x
        hits = (course % between(rng, 3.5, 12) < 1) & (rng.random(shape) < rng.uniform(0.2, 0.5))
        if chance(rng, 0.5):
            parallax = np.rint(rng.normal(0, between(rng, 2, 8), 2)).astype(int)
            beside = np.roll(seen, parallax, (0, 1))
            hits &= (beside < 1.3 * seen) | chance(rng, 0.4)
            seen = np.where((beside < 0.8 * seen) & (rng.random(shape) < 0.45), beside, seen)
    elif chance(rng, 0.25):
        spacing = rng.integers(3, 12)
        hits = (x % spacing == 1) & (y % spacing == 1)
    else:
        hits = rng.random(shape) < between(rng, 0.0004, 0.02 if scene.plain else 0.1)
    if chance(rng, 0.4):
        hits &= ripples(rng, shape, between(rng, 5, 25)) < rng.uniform(0.6, 2)
    hits[tuple(rng.integers(side, size=(2, 8)))] = True
    depth = 1 / seen
    noise = between(rng, 0.0004, 0.01) * chance(rng, 0.8)
    depth = depth + noise * ripples(rng, shape) * (depth if chance(rng, 0.5) else np.median(depth))
    return in_millimetres(rng, Case(punched(depth, ~hits), photograph(rng, scene, 1),
                                    truth_of(scene, 1 / scene.nearness)))
