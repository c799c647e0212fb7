"""Furnished rooms with an exact mesh, and a depth camera's walk through them. All is in metres."""
from dataclasses import dataclass
from typing import TypeAlias

import cv2
import numpy as np
import open3d as o3d

from degradations import generator
from synthetic import to_guide

Mesh: TypeAlias = o3d.geometry.TriangleMesh
WIDTH, HEIGHT, FOCAL, BASELINE = 640, 480, 525.0, 0.075


@dataclass(frozen=True)
class View:
    depth: np.ndarray  # 0 where it is missing
    guide: np.ndarray
    pose: np.ndarray  # from the camera to the world


@dataclass(frozen=True)
class Scan:
    """`seen` are points of the true surface that are in view, measured or not."""

    camera: o3d.camera.PinholeCameraIntrinsic
    views: list[View]
    truth: Mesh
    seen: np.ndarray


@dataclass(frozen=True)
class Thing:
    """A box, a ball or an upright cylinder: the part of a box within a radius over some axes."""

    centre: np.ndarray
    half_size: np.ndarray
    round_axes: int = 0
    turn: float = 0

    @property
    def axes(self) -> np.ndarray:
        return Mesh.get_rotation_matrix_from_xyz((0, 0, self.turn))

    def mesh(self) -> Mesh:
        radius, _, height = self.half_size
        shape = {0: lambda: Mesh.create_box(*2 * self.half_size).translate(-self.half_size),
                 2: lambda: Mesh.create_cylinder(radius, 2 * height, 96, 1),
                 3: lambda: Mesh.create_sphere(radius, 48)}[self.round_axes]()
        return shape.rotate(self.axes, (0, 0, 0)).translate(self.centre)

    def hit(self, eye: np.ndarray, rays: np.ndarray) -> np.ndarray:
        """How far along each of 3 × N rays it is, or infinity. Debian's Open3D casts no rays."""
        along = self.axes.T.astype(np.float32) @ rays + np.float32(1e-9)
        start, size = (each.astype(np.float32)[:, None]
                       for each in ((eye - self.centre) @ self.axes, self.half_size))
        ends = (-size - start) / along, (size - start) / along
        enters, leaves = np.minimum(*ends).max(0), np.maximum(*ends).min(0)
        if self.round_axes:
            along, start = along[:self.round_axes], start[:self.round_axes]
            a, b = (along**2).sum(0), (along * start).sum(0)
            root = np.sqrt(np.maximum(b * b - a * ((start**2).sum() - size[0]**2), 0))
            enters, leaves = np.maximum(enters, (-b - root) / a), np.minimum(leaves, (root - b) / a)
        return np.where((enters > 0) & (enters < leaves), enters, np.inf)


def box(corner: tuple, size: tuple) -> Thing:
    return Thing(np.add(corner, np.divide(size, 2)), np.divide(size, 2))


def furniture(random: np.random.Generator) -> list[Thing]:
    """The floor is z = 0. The first thing is black, and the far wall has an open door."""
    x, y = random.uniform(-0.8, -0.5), random.uniform(0.2, 0.5)
    things = [box((x + 0.5, y + 0.6, 0.85), (0.5, 0.03, 0.32)),
              box((-2, -3, -0.1), (4, 5, 0.1)), box((-2.1, -3, 0), (0.1, 5, 2.6)),
              box((2, -3, 0), (0.1, 5, 2.6)), box((-2, 2, 0), (2.6, 0.1, 2.6)),
              box((1.4, 2, 0), (0.6, 0.1, 2.6)), box((-1.95, 1, 0), (0.5, 0.9, 1.7)),
              box((x, y, 0.71), (1.4, 0.8, 0.04)),
              box((x + 0.3, y - 0.6, 0.43), (0.42, 0.42, 0.03)),
              box((x + 0.3, y - 0.6, 0.62), (0.42, 0.03, 0.25))]
    for i in (0, 1):
        things.append(box((x + 0.3 + 0.39 * i, y - 0.6, 0.46), (0.03, 0.03, 0.16)))
        for j in (0, 1):
            things.append(box((x + 1.35 * i, y + 0.75 * j, 0), (0.05, 0.05, 0.71)))
            things.append(box((x + 0.3 + 0.39 * i, y - 0.6 + 0.39 * j, 0), (0.03, 0.03, 0.43)))
    for k in range(9):
        size = random.uniform(0.05, 0.11) * (1 if k < 5 else 2)
        round_axes, shares = ((3, (1, 1, 1)), (2, (0.5, 0.5, 1)), (0, (1, 0.65, 1)))[k % 3]
        place = ((x + 0.15 + 0.27 * k, y + random.uniform(0.15, 0.45), 0.75 + size) if k < 5
                 else (random.choice([-1, 1]) * random.uniform(1, 1.5), 0.5 * k - 2.8, size))
        turn = random.uniform(0, 3)
        things.append(Thing(np.array(place), size * np.array(shares), round_axes, turn))
    return things


def looking(eye: np.ndarray, target: np.ndarray) -> np.ndarray:
    forward = (target - eye) / np.linalg.norm(target - eye)
    right = np.cross(forward, (0, 0, 1))
    right /= np.linalg.norm(right)
    return np.vstack([np.c_[right, np.cross(forward, right), forward, eye], (0, 0, 0, 1)])


def pixel_rays(pose: np.ndarray) -> np.ndarray:
    y, x = np.indices((HEIGHT, WIDTH))
    local = np.dstack([(x - WIDTH / 2 + 0.5) / FOCAL, (y - HEIGHT / 2 + 0.5) / FOCAL, 1 + 0 * x])
    return local @ pose[:3, :3].T


def field(random: np.random.Generator, length: float) -> np.ndarray:
    """Noise with a standard deviation of 1 that is correlated over so many pixels."""
    shrink = max(1, int(length / 1.5))
    white = random.standard_normal((HEIGHT // shrink, WIDTH // shrink), np.float32)
    noise = cv2.resize(cv2.GaussianBlur(white, (0, 0), length / shrink), (WIDTH, HEIGHT),
                       interpolation=cv2.INTER_CUBIC)
    return noise / noise.std()


def sensed(random: np.random.Generator, depth: np.ndarray, visible: np.ndarray,
           stereo: bool) -> np.ndarray:
    """Structured light comes in steps. Active stereo has ripples, and fatter outlines."""
    disparity = np.float32(FOCAL * BASELINE / depth)
    y, x = np.indices(depth.shape, np.float32)
    places = [axis + 0.7 * field(random, 2.5) for axis in (x, y)]
    fat = cv2.dilate(disparity * visible, np.ones((5, 5) if stereo else (3, 3)))
    disparity, visible = (
        cv2.remap(each, *places, cv2.INTER_NEAREST, borderMode=cv2.BORDER_REPLICATE)
        for each in (np.where(fat > 1.04 * disparity, fat, disparity), np.uint8(visible)))
    if stereo:
        disparity += 0.05 * field(random, 1.5) + 0.08 * field(random, 4) + 0.05 * field(random, 12)
    else:
        disparity = np.round(8 * (disparity + 0.05 * field(random, 1.2))) / 8
    valid = (visible > 0) & (field(random, 3) < 2.3) & (disparity > FOCAL * BASELINE / 4.5)
    millimetres = np.round(1000 * FOCAL * BASELINE / np.maximum(disparity, 1))
    return (valid * millimetres / 1000).astype(np.float32)


def is_lit(depth: np.ndarray) -> np.ndarray:
    """Whether the projector, to the camera's right, reaches each pixel."""
    columns = np.arange(WIDTH) - FOCAL * BASELINE / depth
    return columns < np.minimum.accumulate(columns[:, ::-1], 1)[:, ::-1] + 0.5


def normals_of(points: np.ndarray) -> np.ndarray:
    """From the nearer neighbour along each axis, so that outlines stay sharp."""
    def tangents(axis: int) -> np.ndarray:
        ahead = np.roll(points, -1, axis) - points
        behind = np.roll(ahead, 1, axis)
        return np.where(((ahead**2).sum(-1) < (behind**2).sum(-1))[..., None], ahead, behind)

    normals = np.cross(tangents(0), tangents(1))
    return normals / np.linalg.norm(normals, axis=-1, keepdims=True)


def room(seed: int, stereo: bool, frames: int) -> Scan:
    random = generator(f"room {seed}")
    things = furniture(random)
    paints = random.uniform(70, 230, (len(things), 3))
    paints[0] = 15
    views, seen = [], []
    for angle in np.linspace(-0.8, 0.8, frames):
        eye = np.array([1.9 * np.sin(angle), 0.5 - 2.1 * np.cos(angle), 1.4 + 0.2 * angle])
        pose = looking(eye, np.array([0, 0.6, 0.6]))
        rays = pixel_rays(pose)
        listed = np.ascontiguousarray(rays.reshape(-1, 3).T, np.float32)
        hits = np.array([each.hit(eye, listed) for each in things]).reshape(-1, HEIGHT, WIDTH)
        depth, thing = np.minimum(hits.min(0), 50), hits.argmin(0)
        points = eye + rays * depth[..., None]
        normals = normals_of(points)
        facing = np.abs((normals * rays).sum(-1)) / np.linalg.norm(rays, axis=-1) > 0.17
        tiles = 1 - 0.25 * (thing == 1) * (np.floor(2.5 * points[..., :2]).sum(-1) % 2)
        shade = tiles * (0.55 + 0.45 * np.abs(normals @ (0.3, 0.5, 0.8)))
        guide = to_guide(cv2.GaussianBlur(paints[thing] * shade[..., None], (0, 0), 0.7), random)
        samples = sensed(random, depth, is_lit(depth) & facing & (thing > 0), stereo)
        views.append(View(samples, guide, pose))
        seen.append(points[::8, ::8][depth[::8, ::8] < 4])
    camera = o3d.camera.PinholeCameraIntrinsic(WIDTH, HEIGHT, FOCAL, FOCAL, WIDTH / 2 - 0.5,
                                               HEIGHT / 2 - 0.5)
    return Scan(camera, views, sum((each.mesh() for each in things), Mesh()), np.concatenate(seen))
