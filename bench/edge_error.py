"""How far a result's depth edges lie from the guide's, on real frames that have no ground truth.

A probe is a long straight edge of the guide with no rival beside it, across which the input has a
clear step. A profile's error is the area between it and a sharp step on that edge, in pixels.
"""
from dataclasses import dataclass
from typing import Optional

import cv2
import numpy as np

from datasets import Case


@dataclass(frozen=True)
class Probe:
    """Profiles across one edge, one in each row, with the near side first."""

    places: np.ndarray  # x and y along the last axis
    offsets: np.ndarray  # of each column from the guide's edge
    near: np.ndarray
    far: np.ndarray

    def errors(self, result: np.ndarray) -> np.ndarray:
        share = (read(result, self.places) - self.near) / (self.far - self.near)
        # The outer tenths count as the two surfaces, so that their noise is no error.
        misses = np.abs(np.clip((share - 0.1) / 0.8, 0, 1) - (self.offsets > 0))
        return misses[:, np.abs(self.offsets) > 0.5].sum(1)


def read(image: np.ndarray, places: np.ndarray, mode: int = cv2.INTER_NEAREST) -> np.ndarray:
    return cv2.remap(image, places[..., 0].copy(), places[..., 1].copy(), mode)


def probe_along(ends: np.ndarray, reach: int, depth: np.ndarray,
                guide: np.ndarray) -> Optional[Probe]:
    length = np.linalg.norm(ends[1] - ends[0])
    way = (ends[1] - ends[0]) / length
    across = np.arange(-reach, reach + 1)
    centres = ends[0] + np.arange(3, length - 3)[:, None] * way
    places = (centres[:, None] + across[:, None] * [-way[1], way[0]]).astype(np.float32)
    if (places < 0).any() or (places > np.array(depth.shape[::-1]) - 1).any():
        return None
    colours = read(guide, places, cv2.INTER_LINEAR).mean(0)
    contrast = np.linalg.norm(np.gradient(colours, axis=0), axis=1)
    middle = slice(reach - 2, reach + 3)
    if contrast[np.abs(across) > 3].max() > 0.35 * contrast[middle].max():
        return None
    offsets = across - np.average(across[middle], weights=contrast[middle] ** 2)
    profiles = read(depth, places)
    if np.median(profiles[:, 0] - profiles[:, -1]) > 0:
        places, profiles, offsets = places[:, ::-1], profiles[:, ::-1], -offsets[::-1]
    near, far = profiles[:, :3], profiles[:, -3:]
    step = far.min(1) - near.max(1)
    steady = np.ptp(near, axis=1) + np.ptp(far, axis=1) < 0.05 * step
    clear = steady & (near.min(1) > 0) & (step > 0.05 * near.max(1))
    if clear.mean() <= 0.6:
        return None
    return Probe(places[clear], offsets, near[clear].mean(1, keepdims=True),
                 far[clear].mean(1, keepdims=True))


def find_probes(case: Case) -> list[Probe]:
    reach = int(max(10, 2.5 * case.ratio))
    depth = cv2.resize(case.depth, case.guide.shape[1::-1], interpolation=cv2.INTER_NEAREST_EXACT)
    detector = cv2.ximgproc.createFastLineDetector(2 * reach + 5)
    lines = detector.detect(cv2.cvtColor(case.guide, cv2.COLOR_RGB2GRAY))
    found = (probe_along(ends, reach, depth, case.guide)
             for ends in ([] if lines is None else lines.reshape(-1, 2, 2)))
    return [probe for probe in found if probe]
