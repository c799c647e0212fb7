"""Triangle meshes with z up: simple solids, and the public ones that assets.csv lists."""
import csv
import io
import logging
from dataclasses import dataclass, replace
from pathlib import Path

import cv2
import numpy as np
import trimesh

from arrays import Array, Random, between, chance, ripples


@dataclass(frozen=True)
class Mesh:
    vertices: Array
    faces: Array
    materials: Array  # a number for each face

    def placed(self, scale: Array | float, turn: Array, position: Array) -> "Mesh":
        """`turn` is an axis times an angle."""
        rotation = cv2.Rodrigues(np.asarray(turn, float))[0]
        vertices = (self.vertices * scale) @ rotation.T + position
        return replace(self, vertices=vertices.astype(np.float32))

    def standing(self) -> "Mesh":
        """On the origin, with a longest side of 1."""
        low, high = self.vertices.min(0), self.vertices.max(0)
        foot = np.r_[(low + high)[:2] / 2, low[2]]
        return replace(self, vertices=(self.vertices - foot) / (high - low).max())


def plain(vertices: Array, faces: Array) -> Mesh:
    return Mesh(np.asarray(vertices, np.float32), np.asarray(faces, np.int32),
                np.zeros(len(faces), np.int32))


def joined(meshes: list[Mesh]) -> Mesh:
    """Each keeps materials of its own."""
    vertices = np.cumsum([0] + [len(mesh.vertices) for mesh in meshes], dtype=np.int32)
    materials = np.cumsum([0] + [mesh.materials.max() + 1 for mesh in meshes], dtype=np.int32)
    return Mesh(np.vstack([mesh.vertices for mesh in meshes]),
                np.vstack([mesh.faces + first for mesh, first in zip(meshes, vertices)]),
                np.hstack([mesh.materials + first for mesh, first in zip(meshes, materials)]))


def sheet(points: Array) -> Mesh:
    """From rows and columns of points."""
    rows, columns = points.shape[:2]
    corners = np.arange(rows * columns).reshape(rows, columns)[:-1, :-1].reshape(-1, 1)
    return plain(points.reshape(-1, 3), np.vstack([corners + [0, 1, columns],
                                                   corners + [1, columns + 1, columns]]))


def box() -> Mesh:
    solid = trimesh.creation.box()
    return plain(solid.vertices, solid.faces).standing()


def turned_solid(rng: Random) -> Mesh:
    """A ball, a cylinder or a bottle."""
    along = np.linspace(0, 1, 60)
    if chance(rng, 0.3):
        heights, radii = (1 - np.cos(np.pi * along)) / 2, np.sin(np.pi * along) / 2
    else:
        waist = rng.uniform(0, 0.45) * chance(rng, 0.5) * np.tanh(
            3 * np.sin(rng.uniform(2, 7) * along + rng.uniform(0, 7)))
        heights = np.r_[0, along, 1]
        radii = np.r_[0, between(rng, 0.08, 0.6) * (1 + waist), 0]
    angles = np.linspace(0, 2 * np.pi, 97)[:, None]
    return sheet(np.stack(np.broadcast_arrays(radii * np.cos(angles), radii * np.sin(angles),
                                              heights), -1)).standing()


def cloth(rng: Random) -> Mesh:
    """A square with folds, or one that is only bent."""
    side = 110
    x, y = np.meshgrid(*[np.linspace(-0.5, 0.5, side)] * 2)
    length = between(rng, 2, 22)
    folds = cv2.resize(ripples(rng, (int(side / between(rng, 1, 5)), side), length), (side, side),
                       interpolation=cv2.INTER_CUBIC)
    if chance(rng, 0.4):
        folds = np.hypot(folds, 0.2)
    return sheet(np.stack([x, y, folds * length / side * between(rng, 0.15, 1.2)], -1)).standing()


def read_mesh(path: Path) -> Mesh:
    logging.getLogger("trimesh").setLevel(logging.ERROR)  # it warns of textures, which are not used
    scene = trimesh.load_scene(path, process=False, skip_materials=True, ignore_broken=True)
    return joined([plain(part.vertices, part.faces) for part in scene.dump()
                   if isinstance(part, trimesh.Trimesh) and len(part.faces)])


def read_person(path: Path) -> Mesh:
    """MakeHuman's body, without its helper shapes, and made smooth."""
    lines, group = [], ""
    for line in path.read_text().splitlines():
        group = line[2:] if line.startswith("g ") else group
        if line.startswith("v ") or line.startswith("f ") and group == "body":
            lines.append(" ".join(word.split("/")[0] for word in line.split()))
    body = trimesh.load_mesh(io.StringIO("\n".join(lines)), "obj")
    return plain(*trimesh.remesh.subdivide_loop(body.vertices, body.faces))


def read_assets(folder: Path) -> dict[str, list[Mesh]]:
    """By kind. `folder` has a checkout of each repository."""
    assets: dict[str, list[Mesh]] = {}
    for row in csv.DictReader(Path(__file__).with_name("assets.csv").read_text().splitlines()):
        paths = sorted((folder / row["repository"].split("/")[1]).glob(row["files"]))
        if not paths:
            raise SystemExit(f"{folder} needs a checkout of {row['repository']}.")
        for path in paths:
            mesh = (read_person(path) if row["kind"] == "person"
                    else read_mesh(path) if row["kind"] == "thing"
                    else joined([read_mesh(part) for part in sorted(path.glob("*.obj"))]))
            mesh = mesh.placed(1, np.array([np.pi / 2 * (row["up"] == "y"), 0, 0]), np.zeros(3))
            assets.setdefault(row["kind"], []).append(
                mesh if row["kind"] == "interior" else mesh.standing())
    return assets
