#!/usr/bin/python3
"""Fuses raw, filtered and restored frames with Open3D, and scores the meshes. It needs Debian's
python3-open3d, python3-opencv and python3-scipy, and DEPTHMEND_DATA for the real scan."""
import argparse
import os
from pathlib import Path
from typing import Callable

import cv2
import numpy as np
import open3d as o3d
from scipy.spatial.transform import Rotation, Slerp

import datasets
import native
import rooms
from rooms import Mesh, Scan, View

VOXEL, TRUNCATION, RANGE = 0.01, 0.04, 4.0
NEAR, OFF = 0.02, 0.05  # what counts as complete, and as wrong
SCORED_TRIANGLES = 200_000

Method = Callable[[View], np.ndarray]


def restored(preset: str, trusted: bool) -> Method:
    restorer = native.Restorer()
    return lambda view: np.nan_to_num(
        restorer.restore(view.depth, view.guide, preset, keep=trusted))


def bilateral(view: View) -> np.ndarray:
    """KinectFusion's filter. Holes are too far from any depth to count."""
    return cv2.bilateralFilter(view.depth, 7, 0.03, 4.5) * (view.depth > 0)


def fuse(camera: o3d.camera.PinholeCameraIntrinsic, views: list[View], method: Method) -> Mesh:
    integration = o3d.pipelines.integration
    volume = integration.ScalableTSDFVolume(VOXEL, TRUNCATION,
                                            integration.TSDFVolumeColorType.NoColor)
    for view in views:
        frame = o3d.geometry.RGBDImage.create_from_color_and_depth(
            o3d.geometry.Image(view.guide), o3d.geometry.Image(method(view)), 1, RANGE)
        volume.integrate(frame, camera, np.linalg.inv(view.pose))
    return volume.extract_triangle_mesh()


def raw(view: View) -> np.ndarray:
    return view.depth


def kinect_scan() -> Scan:
    """Every second frame of video/tum. The truth is the others' raw mesh, a little smoothed."""
    track = np.loadtxt(datasets.find("video/tum/groundtruth.txt"))
    turn = Slerp(track[:, 0], Rotation.from_quat(track[:, 4:]))
    views = []
    for case in datasets.kinect_video():
        time, pose = float(Path(case.name).stem), np.eye(4)
        pose[:3, :3] = turn(time).as_matrix()
        pose[:3, 3] = [np.interp(time, track[:, 0], track[:, axis]) for axis in (1, 2, 3)]
        views.append(View(case.depth / np.float32(5000), case.guide, pose))
    camera = o3d.camera.PinholeCameraIntrinsic(640, 480, 517.3, 516.5, 318.6, 255.3)
    truth = fuse(camera, views[::2], raw).filter_smooth_taubin(10)
    return Scan(camera, views[1:-1:2], truth, np.asarray(truth.vertices)[::3])


def tensor(points: np.ndarray) -> o3d.core.Tensor:
    return o3d.core.Tensor(points.astype(np.float32))


def area_vectors(corners: np.ndarray) -> np.ndarray:
    """Normals that are twice as long as their triangles are large."""
    return np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])


def surface(mesh: Mesh) -> o3d.t.geometry.RaycastingScene:
    """For finding nearest points. A triangle without area would abort that."""
    vertices, triangles = np.asarray(mesh.vertices, np.float32), np.asarray(mesh.triangles)
    proper = np.linalg.norm(area_vectors(vertices[triangles]), axis=1) > 1e-9
    scene = o3d.t.geometry.RaycastingScene()
    scene.add_triangles(tensor(vertices), o3d.core.Tensor(triangles[proper].astype(np.uint32)))
    return scene


def score(mesh: Mesh, scan: Scan) -> list[str]:
    step = max(1, len(mesh.triangles) // SCORED_TRIANGLES)
    corners = np.asarray(mesh.vertices)[np.asarray(mesh.triangles)[::step]]
    normals = area_vectors(corners)
    lengths, centres = np.linalg.norm(normals, axis=1) + 1e-20, corners.mean(1)
    areas = step * lengths / 2
    nearest = surface(scan.truth).compute_closest_points(tensor(centres))
    errors = np.linalg.norm(nearest["points"].numpy() - centres, axis=1)
    cosines = np.abs((np.nan_to_num(nearest["primitive_normals"].numpy()) * normals).sum(1))
    angles = np.degrees(np.arccos(np.minimum(cosines / lengths, 1)))
    gaps = surface(mesh).compute_distance(tensor(scan.seen)).numpy()
    return [f"{1000 * np.average(errors, weights=areas):.2f}",
            f"{np.average(angles, weights=areas):.1f}°", f"{(gaps < NEAR).mean():.1%}",
            f"{areas[errors > OFF].sum():.3f}"]


def picture(mesh: Mesh, scan: Scan) -> np.ndarray:
    """Shaded, from beside the camera's path."""
    pose = scan.views[2 * len(scan.views) // 3].pose.copy()
    pose[:3, 3] += pose[:3, :3] @ (0.15, -0.1, 0)
    corners = (np.asarray(mesh.vertices)[np.asarray(mesh.triangles)] - pose[:3, 3]) @ pose[:3, :3]
    corners = corners[corners[..., 2].min(1) > 0.3]
    corners = corners[np.argsort(-corners[..., 2].sum(1))]
    normals = area_vectors(corners)
    light = np.abs(normals @ (0.45, 0.55, 0.7)) / (np.linalg.norm(normals, axis=1) + 1e-20)
    # Twice the size, in sixteenths of a pixel, and the farthest first.
    places = 32 * (corners / corners[..., 2:]) @ scan.camera.intrinsic_matrix[:2].T
    image = np.full((2 * rooms.HEIGHT, 2 * rooms.WIDTH), 20, np.uint8)
    for triangle, level in zip(places.astype(np.int32), (40 + 205 * light).tolist()):
        cv2.fillConvexPoly(image, triangle, level, shift=4)
    return cv2.resize(image, None, fx=0.5, fy=0.5, interpolation=cv2.INTER_AREA)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--frames", type=int, default=12, help="of each room")
    parser.add_argument("--picture", type=Path, help="of the first room's raw and trusted meshes")
    arguments = parser.parse_args()
    os.environ["DEPTHMEND_LIBRARY"] = str(native.build())
    methods = {"Raw": raw, "Bilateral filter": bilateral, "`accurate`": restored("accurate", False),
               "`accurate`, trusted": restored("accurate", True),
               "`fast`, trusted": restored("fast", True)}
    scans = {"Room, active stereo": lambda: rooms.room(11, True, arguments.frames),
             "Room, structured light": lambda: rooms.room(12, False, arguments.frames)}
    if "DEPTHMEND_DATA" in os.environ:
        scans["tum"] = kinect_scan
    print("| Scan | Frames | Error, mm | Normals | Complete | Over 5 cm off, m² |")
    print("| --- " * 6 + "|")
    shown: list[np.ndarray] = []
    for title, make in scans.items():
        scan = make()
        for name, method in methods.items():
            mesh = fuse(scan.camera, scan.views, method)
            cells = [title * (method is raw), name, *score(mesh, scan)]
            print(f"| {' | '.join(cells)} |", flush=True)
            if arguments.picture and name in ("Raw", "`accurate`, trusted") and len(shown) < 2:
                shown.append(picture(mesh, scan))
    if arguments.picture:
        cv2.imwrite(str(arguments.picture), np.hstack(shown), [cv2.IMWRITE_JPEG_QUALITY, 80])


if __name__ == "__main__":
    main()
