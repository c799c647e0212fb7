"""Rendered pairs of cameras, with an exact truth in the guide's view."""
from dataclasses import dataclass

import cv2
import numpy as np

import synthetic
from degradations import generator
from sequences import field


@dataclass(frozen=True)
class Camera:
    width: int
    height: int
    focal: float

    @property
    def matrix(self) -> np.ndarray:
        return np.array([[self.focal, 0, self.width / 2], [0, self.focal, self.height / 2],
                         [0, 0, 1]])

    def rays(self) -> np.ndarray:
        y, x = np.indices((self.height, self.width))
        return np.dstack([x, y, np.ones_like(x)]) @ np.linalg.inv(self.matrix).T

    def describe(self) -> dict[str, float]:
        return {"width": self.width, "height": self.height, "fx": self.focal, "fy": self.focal,
                "cx": self.width / 2, "cy": self.height / 2}


@dataclass(frozen=True)
class Rig:
    name: str
    sensor: Camera
    colour: Camera
    baseline: float  # in millimetres
    noise: float  # as a share of the depth


RIGS = (Rig("Structured light, 640 × 480", Camera(640, 480, 480), Camera(640, 480, 560), 25, 0.003),
        Rig("Stereo, 848 × 480 to 1280 × 720", Camera(848, 480, 425), Camera(1280, 720, 920), 15,
            0.004),
        Rig("ToF, 512 × 424 to 1920 × 1080", Camera(512, 424, 365), Camera(1920, 1080, 1400), -52,
            0.002),
        Rig("ToF, 224 × 172 to 1280 × 960", Camera(224, 172, 190), Camera(1280, 960, 1200), 40,
            0.004))


@dataclass(frozen=True)
class Shot:
    depth: np.ndarray
    guide: np.ndarray
    truth: np.ndarray
    pose: np.ndarray  # from the sensor to the guide, in metres


def trace(seed: int, origin: np.ndarray, rays: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Tilted ellipses and bars before a wall: the distance along each ray, and its colour."""
    random = generator(f"rig {seed}")
    distance, colours = np.full(rays.shape[:2], np.inf), np.zeros(rays.shape)
    for index in range(12):
        z = 4000 if index == 0 else random.uniform(700, 3200)
        centre = z * np.array([*random.uniform(-0.4, 0.4, 2), 1])
        axes = cv2.Rodrigues(random.normal(0, (0.3, 0.3, 2)) * (1 if index else 0.3))[0]
        radii = z * random.uniform((0.02, 0.08), (0.15, 0.25)) if index else np.full(2, np.inf)
        along = (centre - origin) @ axes[:, 2] / (rays @ axes[:, 2])
        place = (origin + along[..., None] * rays - centre) @ axes[:, :2]
        inside = np.linalg.norm(place / radii, np.inf if index % 2 else 2, -1) < 1
        seen = inside & (along > 0) & (along < distance)
        waves = np.sin(place[seen] / random.uniform(8, 60, 2)).prod(1)[:, None]
        distance[seen] = along[seen]
        colours[seen] = random.uniform(40, 215, 3) + random.uniform(0, 30) * waves
    return distance.astype(np.float32), colours


def shoot(rig: Rig, seed: int) -> Shot:
    random = generator(f"{rig.name} {seed}")
    pose = np.eye(4)
    pose[:3, :3] = cv2.Rodrigues(random.normal(0, 0.008, 3))[0]
    origin = np.array([rig.baseline, *random.normal(0, 2, 2)])
    pose[:3, 3] = origin / 1000
    truth, colours = trace(seed, np.zeros(3), rig.colour.rays())
    depth = trace(seed, origin, rig.sensor.rays() @ pose[:3, :3].T)[0]
    depth = np.round(depth * (1 + rig.noise * field(random, depth.shape, 0.5)))
    guide = synthetic.to_guide(cv2.GaussianBlur(colours, (0, 0), 0.6), random)
    return Shot(depth.astype(np.uint16), guide, truth, pose)
