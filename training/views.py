"""Views that are wide enough to hold a wall: rooms with furniture, small things and people."""
from dataclasses import dataclass

import numpy as np

import meshes
from arrays import Array, Random, between, blurred, chance, coordinates, ripples
from meshes import Mesh
from rendering import view
from scenes import Scene, Studio

SIDE = 448
NO_TURN = np.zeros(3)


@dataclass(frozen=True)
class Shot:
    mesh: Mesh
    eye: Array
    target: Array
    creased: int = 0  # how many of the first materials have fine folds


def any_heading(rng: Random) -> Array:
    return np.array([0, 0, rng.integers(4) * np.pi / 2 if chance(rng, 0.5) else rng.uniform(0, 7)])


def eye_near(rng: Random, target: Array, distance: float, pitch: float, room: Array) -> Array:
    heading = rng.uniform(0, 2 * np.pi)
    way = np.r_[np.cos(pitch) * np.array([np.cos(heading), np.sin(heading)]), np.sin(pitch)]
    return np.clip(target + distance * way, [*(0.15 - room[:2] / 2), 0.15],
                   [*(room[:2] / 2 - 0.15), room[2] - 0.15])


class Rooms:
    def __init__(self, assets: dict[str, list[Mesh]], studio: Studio):
        self.assets, self.studio, self.box = assets, studio, meshes.box()

    def pick(self, rng: Random, kind: str) -> Mesh:
        return self.assets[kind][rng.integers(len(self.assets[kind]))]

    def thing(self, rng: Random, size: float, position: Array) -> Mesh:
        kind = rng.random()
        mesh = (self.pick(rng, "thing") if kind < 0.42 else self.box if kind < 0.68
                else meshes.turned_solid(rng) if kind < 0.9 else meshes.cloth(rng))
        scale = size * np.exp(rng.normal(*((-0.4, 0.5) if mesh is self.box else (0, 0.1)), 3))
        if chance(rng, 0.12):  # a coin, a book or a mat
            scale[2] *= between(rng, 0.03, 0.3)
        if chance(rng, 0.2):
            return mesh.placed(scale, rng.normal(0, 1.5, 3), position + [0, 0, size / 3])
        return mesh.placed(scale, any_heading(rng), position)

    def walls(self, rng: Random, room: Array) -> list[Mesh]:
        """With frames, boards, doors and curtains."""
        shell = self.box.placed(room, NO_TURN, np.zeros(3))
        lying = np.ptp(shell.vertices[shell.faces][..., 2], axis=1) == 0
        parts = [Mesh(shell.vertices, shell.faces, lying.astype(np.int32))]
        for _ in range(rng.integers(0, 12)):
            axis = rng.integers(2)
            position = np.r_[rng.uniform(-0.5, 0.5, 2) * room[:2], rng.uniform(-1, 1.8)]
            position[axis] = rng.choice([-0.5, 0.5]) * room[axis]
            size = np.array([between(rng, 0.1, 2.5), between(rng, 0.1, 2.5), between(rng, 0.1, 3)])
            size[axis] = between(rng, 0.02, 0.7)
            parts.append(self.box.placed(size, NO_TURN, position))
            if chance(rng, 0.1):
                position[axis] *= 0.93
                parts[-1] = meshes.cloth(rng).placed(between(rng, 1, 3), np.eye(3)[1 - axis] * 1.57,
                                                     np.r_[position[:2], 1.2])
        return parts

    def furnished(self, rng: Random) -> Shot:
        room = np.array([between(rng, 2.5, 9), between(rng, 2.5, 9), rng.uniform(2.4, 3.4)])
        if chance(rng, 0.15):
            room[:2] = between(rng, 1.3, 3), between(rng, 8, 30)

        def spot(reach: float) -> Array:
            return np.r_[rng.uniform(-reach, reach, 2) * room[:2], 0]

        parts = self.walls(rng, room)
        parts += [self.thing(rng, between(rng, 0.3, 2), spot(0.5))
                  for _ in range(int(between(rng, 3, 25)))]
        focus, subject = spot(0.35), rng.random()
        if subject < 0.4:
            top = np.array([rng.uniform(0.6, 2), rng.uniform(0.6, 1.6), between(rng, 0.02, 0.7)])
            focus[2] = rng.uniform(0.4, 0.9) * chance(rng, 0.8)
            parts.append(self.box.placed(top, NO_TURN, focus - [0, 0, top[2]]))
            parts += [self.thing(rng, between(rng, 0.04, 0.45),
                                 focus + np.r_[rng.normal(0, 0.2, 2) * top[:2], 0])
                      for _ in range(int(between(rng, 4, 32)))]
            eye = eye_near(rng, focus, between(rng, 0.45, 1.8), rng.uniform(0.15, 1.3), room)
            return Shot(meshes.joined(parts), eye, focus + rng.normal(0, 0.1, 3))
        if subject < 0.58 and "person" in self.assets:
            size = rng.uniform(1.5, 1.9) * np.r_[rng.uniform(0.9, 1.35, 2), 1]
            target = focus + [0, 0, size[2] * rng.uniform(0.6, 0.95)]
            eye = eye_near(rng, target, between(rng, 0.6, 3), rng.normal(0.1, 0.25), room)
            facing = np.arctan2(*(eye - target)[1::-1]) + np.pi / 2 + rng.normal(0, 0.8)
            person = self.pick(rng, "person").placed(size, np.array([0, 0, facing]), focus)
            dressed = person.vertices[person.faces[:, 0], 2] < 0.85 * size[2]
            person = Mesh(person.vertices, person.faces, (~dressed).astype(np.int32))
            return Shot(meshes.joined([person, *parts]), eye, target + rng.normal(0, 0.08, 3), 1)
        return Shot(meshes.joined(parts), spot(0.45) + [0, 0, rng.uniform(0.3, 1.8)],
                    spot(0.5) + [0, 0, rng.uniform(-0.3, 1.5)])

    def interior(self, rng: Random) -> Shot:
        mesh = self.pick(rng, "interior")
        some = mesh.vertices[rng.integers(len(mesh.vertices), size=2000)]
        low, high = np.percentile(some, [8, 92], axis=0)
        eye = np.r_[rng.uniform(low, high)[:2], rng.uniform(0.7, 1.9)]
        return Shot(mesh, eye, some[np.argmax(some[:, 2] < 1.7)] + rng.normal(0, 0.3, 3))

    def colours(self, rng: Random, nearness: Array, materials: Array, focal: float) -> Array:
        texture = between(rng, 0.1, 1.3)
        paints = np.stack([self.studio.paint(rng, nearness.shape, texture * (index > 0))
                           for index in range(5)])
        count = materials.max() + 1
        tints = (between(rng, 0.5, 1.1) + rng.normal(0, 0.16, (count, 1))
                 + rng.normal(0, 0.05, (count, 3)))
        x, y = coordinates(SIDE, SIDE)
        albedo = paints[rng.integers(5, size=count)[materials], y.astype(int), x.astype(int)]
        down, across = np.gradient(nearness)
        ahead = (nearness - across * (x - SIDE / 2) - down * (y - SIDE / 2)) / focal
        normals = np.stack([across, down, ahead], -1)
        light = rng.normal([0, 0.5, 0.8], 0.6)
        facing = normals @ (light / np.linalg.norm(light)) / np.linalg.norm(normals, axis=2)
        # What lies behind its surroundings is in their shade.
        behind = np.clip(blurred(np.log(nearness), between(rng, 3, 10)) - np.log(nearness), 0, 0.05)
        share = rng.uniform(0.1, 0.8)
        shade = ((1 - share + 1.3 * share * facing.clip(0)) * (1 - rng.uniform(0, 9) * behind)
                 * np.exp(rng.uniform(0, 0.2) * ripples(rng, nearness.shape, between(rng, 15, 90))))
        colour = (albedo * tints[materials] * shade[..., None]).astype(np.float32)
        exposure = (rng.uniform(80, 150) / max(10, float(colour.mean()))) ** 0.7
        return np.clip(blurred(colour, 0.5) * np.float32(exposure), 0, 255)

    def scene(self, rng: Random) -> Scene:
        inside, focal = chance(rng, 0.25), between(rng, 340, 950)
        while True:
            shot = self.interior(rng) if inside else self.furnished(rng)
            roll = rng.normal(0, 0.06) if chance(rng, 0.85) else rng.uniform(0, 7)
            nearness, materials = view(shot.mesh, shot.eye, shot.target, roll, focal, SIDE)
            # A bare wall teaches little, and most random views show one.
            outlines = (np.abs(np.diff(nearness)) > 0.01 * nearness[:, 1:]).sum() / SIDE
            if ((nearness > 0).mean() > 0.9 and (nearness > 4).mean() < 0.02
                    and chance(rng, 0.1 + outlines / 5)):
                break
        nearness = np.maximum(nearness, np.percentile(nearness[nearness > 0], 0.01))
        if shot.creased and chance(rng, 0.8):
            length = between(rng, 2, 12)
            folds = np.hypot(ripples(rng, nearness.shape, length), rng.uniform(0.1, 1))
            folds *= length / focal * between(rng, 0.1, 0.9)
            nearness *= 1 + (materials < shot.creased) * folds
        colour = self.colours(rng, nearness, materials, focal)
        return Scene(colour, (nearness / np.median(nearness)).astype(np.float32),
                     np.ones(nearness.shape, bool))
