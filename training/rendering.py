"""A pinhole camera's view of a mesh, with exact depth.

Each arrangement is seen once, so a depth buffer is several times cheaper than a ray tracer's tree.
"""
import numba
import numpy as np

from arrays import Array
from meshes import Mesh

NEAREST = 0.02


@numba.njit(cache=True, fastmath=True)
def cross(a: Array, b: Array) -> tuple[float, float, float]:
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]


@numba.njit(cache=True, fastmath=True)
def draw(points: Array, faces: Array, side: int) -> tuple[Array, Array]:
    """Points are (x z, y z, z) with x and y in pixels, so triangles need no clipping."""
    nearness, seen = np.zeros((side, side), np.float32), np.zeros((side, side), np.int32)
    for face in range(len(faces)):
        a, b, c = points[faces[face, 0]], points[faces[face, 1]], points[faces[face, 2]]
        if max(a[2], b[2], c[2]) < NEAREST:
            continue
        left, top, right, bottom = 0, 0, side - 1, side - 1
        if min(a[2], b[2], c[2]) > 0:
            xs = a[0] / a[2], b[0] / b[2], c[0] / c[2]
            ys = a[1] / a[2], b[1] / b[2], c[1] / c[2]
            left, right = max(left, int(np.ceil(min(xs)))), min(right, int(np.floor(max(xs))))
            top, bottom = max(top, int(np.ceil(min(ys)))), min(bottom, int(np.floor(max(ys))))
        u, v, w = cross(b, c), cross(c, a), cross(a, b)
        volume = a[0] * u[0] + a[1] * u[1] + a[2] * u[2]
        if abs(volume) < 1e-12:
            continue
        for y in range(top, bottom + 1):
            for x in range(left, right + 1):
                shares = ((u[0] * x + u[1] * y + u[2]) / volume,
                          (v[0] * x + v[1] * y + v[2]) / volume,
                          (w[0] * x + w[1] * y + w[2]) / volume)
                here = shares[0] + shares[1] + shares[2]
                if min(shares) >= 0 and nearness[y, x] < here < 1 / NEAREST:
                    nearness[y, x], seen[y, x] = here, face
    return nearness, seen


def view(mesh: Mesh, eye: Array, target: Array, roll: float, focal: float,
         side: int) -> tuple[Array, Array]:
    """1 / depth, which is 0 where nothing is, and each pixel's material."""
    forward = (target - eye) / np.linalg.norm(target - eye)
    level = np.cross(forward, [0, 0, 1])
    level /= np.linalg.norm(level)
    right = level * np.cos(roll) + np.cross(forward, level) * np.sin(roll)
    camera = np.array([[focal, 0, side / 2], [0, focal, side / 2], [0, 0, 1]])
    projection = camera @ np.stack([right, np.cross(forward, right), forward])
    nearness, faces = draw((mesh.vertices - eye) @ projection.T, mesh.faces, side)
    return nearness, mesh.materials[faces]
