#!/usr/bin/env python3
"""Has other programs write the recordings of odd rigs, clocks, containers and phones.

CasesTest and its kin hold the right values. It needs what make.py imports, pyrealsense2,
pyliblzfse, OpenEXR and zstandard, and ffmpeg on the path.
"""
import gc
import json
import re
import shutil
import struct
import subprocess
import tempfile
import time
import zipfile
import zlib
from pathlib import Path

import liblzfse
import numpy as np
import OpenEXR
import pyrealsense2 as rs
import zstandard
from rosbags import rosbag1, rosbag2
from rosbags.typesys import get_types_from_msg

import make
from make import COLOR_CAMERA, DEPTH_CAMERA, START, STEP, color, depth, encoded

TARGET = make.TARGET.parent / "cases"
STILL = 0, 0, 0, 1
OPTICAL = -0.5, 0.5, -0.5, 0.5
MILLISECOND = 1_000_000
EXTRA_TYPES = {
    "realsense2_camera_msgs/msg/Extrinsics": "float64[9] rotation\nfloat64[3] translation",
    "realsense2_camera/msg/Extrinsics":
        "std_msgs/Header header\nfloat64[9] rotation\nfloat64[3] translation",
    "foxglove_msgs/msg/CompressedVideo":
        "builtin_interfaces/Time timestamp\nstring frame_id\nuint8[] data\nstring format",
    "ffmpeg_image_transport_msgs/msg/FFMPEGPacket":
        "std_msgs/Header header\nint32 width\nint32 height\nstring encoding\nuint64 pts\n"
        "uint8 flags\nbool is_bigendian\nuint8[] data"}


def about_y(angle):
    return np.array([[np.cos(angle), 0, np.sin(angle)], [0, 1, 0],
                     [-np.sin(angle), 0, np.cos(angle)]])


def flat(frame, size=(8, 6)):
    """Depth and grey that tell a frame's number."""
    return (np.full(size[::-1], 1000 + 10 * frame, np.uint16),
            np.full((*size[::-1], 3), 20 + 5 * frame, np.uint8))


class Bag(make.Ros):
    """Collects messages, with the times at which they are logged."""

    def __init__(self, version=2):
        super().__init__(version)
        for name, text in EXTRA_TYPES.items():
            self.store.register(get_types_from_msg(text, name))
        self.log = []

    def add(self, topic, message, logged=START):
        self.log.append((logged, topic, message))

    def picture(self, topic, frame, array, stamp=START, logged=None, encoding=None):
        encoding = encoding or ("rgb8" if array.ndim == 3 else "16UC1")
        self.add(topic, self.image(self.header(stamp, frame), array, encoding), logged or stamp)

    def camera(self, topic, frame, size, k, stamp=START, logged=None, turn=None, tx=0, **fields):
        info = self.info(self.header(stamp, frame), size, np.float64(k), fields.pop("d", []))
        if self.version == 2:
            info.r = (np.eye(3) if turn is None else turn).ravel()
            info.p[3] = tx
        for name, value in fields.items():
            setattr(info, name, value)
        self.add(topic, info, logged or stamp)

    def tf(self, parent, child, translation=(0, 0, 0), turn=STILL, stamp=None, logged=None):
        link = self.link(parent, child, translation, turn)
        link.header = self.header(stamp or START, parent)
        self.add("/tf" if stamp else "/tf_static", self.make("tf2_msgs/TFMessage", [link]),
                 logged or stamp or START)

    def pair(self, name, frames=None, leaf="image_raw", samples=None):
        """Two cameras of one frame each, with no way between them."""
        near, wide = frames or (name + "_depth_optical", name + "_color_optical")
        self.camera(f"/{name}/depth/camera_info", near, (32, 24), DEPTH_CAMERA)
        self.camera(f"/{name}/color/camera_info", wide, (64, 48), COLOR_CAMERA)
        self.picture(f"/{name}/depth/{leaf}", near, depth(0) if samples is None else samples)
        self.picture(f"/{name}/color/image_raw", wide, color(0))

    def save(self, name, storage="MCAP", compression="STORAGE"):
        """A name with an extension is that of a single file, and any other a folder's."""
        with tempfile.TemporaryDirectory() as scratch:
            path = Path(scratch) / Path(name).name
            if self.version == 1:
                writer = rosbag1.Writer(path)
                writer.set_compression(writer.CompressionFormat.BZ2)
            else:
                writer = rosbag2.Writer(path, version=9,
                                        storage_plugin=rosbag2.StoragePlugin[storage])
                if compression:
                    writer.set_compression(rosbag2.CompressionMode[compression],
                                           rosbag2.CompressionFormat.ZSTD)
            serialize = self.store.serialize_ros1 if self.version == 1 else self.store.serialize_cdr
            connections = {}
            with writer:
                for logged, topic, message in sorted(self.log, key=lambda entry: entry[0]):
                    kind = message.__msgtype__
                    if topic not in connections:
                        connections[topic] = writer.add_connection(topic, kind,
                                                                   typestore=self.store)
                    writer.write(connections[topic], logged, serialize(message, kind))
            if self.version == 2 and path.suffix:
                path = next(path.glob(path.name + "*"))
            (TARGET / name).parent.mkdir(exist_ok=True)
            shutil.move(path, TARGET / name)


def cameras():
    """One case in each namespace."""
    bag = Bag()
    bag.camera("/flat/b_info", "flat_d", (32, 24), DEPTH_CAMERA)
    bag.camera("/flat/a_info", "flat_c", (64, 48), COLOR_CAMERA)
    bag.picture("/flat/depth_image", "flat_d", depth(0))
    bag.picture("/flat/color_image", "flat_c", color(0))
    bag.tf("flat_c", "flat_d", (0.05, 0, 0))

    bag.camera("/parent/camera_info", "parent_c", (64, 48), COLOR_CAMERA)
    bag.picture("/parent/depth/image_raw", "parent_d", depth(0))
    bag.picture("/parent/image_raw", "parent_c", color(0))
    bag.tf("parent_c", "parent_d", (0.05, 0, 0))

    for name, right in ("tx", "tx_l"), ("txtf", "txtf_r"), ("txonly", "txonly_r"):
        bag.camera(f"/{name}/depth/camera_info", name + "_l", (64, 48), COLOR_CAMERA)
        bag.camera(f"/{name}/right/camera_info", right, (64, 48), COLOR_CAMERA, tx=-62 * 0.05)
        bag.picture(f"/{name}/depth/image_rect", name + "_l", depth(0, (64, 48)))
        bag.picture(f"/{name}/right/image_rect_color", right, color(0))
    bag.tf("txtf_l", "txtf_r", (0.05, 0, 0))

    bag.camera("/turn/camera_info", "turn", (64, 48), COLOR_CAMERA, turn=about_y(0.03), d=[0.1],
               p=np.array([58.0, 0, 30, 0, 0, 58, 23, 0, 0, 0, 1, 0]))
    bag.picture("/turn/depth_rect", "turn", depth(0, (64, 48)))
    bag.picture("/turn/image_raw", "turn", color(0))

    bag.camera("/binned/camera_info", "binned", (200, 100), (100, 100, 99.5, 49.5), binning_x=2,
               binning_y=2, roi=bag.make("sensor_msgs/RegionOfInterest", 40, 2, 96, 128, False))
    bag.picture("/binned/depth", "binned", depth(0))
    bag.picture("/binned/image_raw", "binned", color(0))

    bag.pair("body", ("depth_link", "rgb_link"))
    bag.tf("base_link", "depth_link", (0, -0.05, 1))
    bag.tf("base_link", "rgb_link", (0, 0, 1))
    bag.pair("half", ("half_d", "half_optical"))
    bag.tf("half_d", "half_optical", (0, 0.05, 0), OPTICAL)
    bag.pair("kinect", ("depth_camera_link", "rgb_camera_link"))
    bag.tf("base_link", "depth_camera_link", (0, 0, 1), OPTICAL)
    bag.tf("depth_camera_link", "rgb_camera_link", (-0.05, 0, 0))
    bag.pair("doubt", ("doubt_d_link", "doubt_c_link"))
    bag.tf("doubt_c_link", "doubt_d_link", (0, -0.05, 0))

    bag.pair("published")
    bag.add("/published/extrinsics/depth_to_color",
            bag.make("realsense2_camera_msgs/Extrinsics", about_y(0.03).T.ravel(),
                     np.array([0.05, 0, 0])))
    bag.pair("apart")
    for name, baseline, times in ("close", 0.0001, 1), ("wide", 0.015, 5):
        bag.pair(name, leaf="image_rect_raw", samples=times * depth(0))
        bag.tf(name + "_color_optical", name + "_depth_optical", (baseline, 0, 0))

    bag.camera("/lidar/camera_info", "lidar_optical", (64, 48), COLOR_CAMERA)
    bag.picture("/lidar/image_raw", "lidar_optical", color(0))
    bag.tf("lidar", "lidar_optical", (0.1, 0, 0), OPTICAL)
    layout = np.dtype({"names": ["ring", "z", "x", "y"], "formats": [">u2", ">f4", ">f8", ">f4"],
                       "offsets": [0, 4, 8, 16], "itemsize": 24})
    points = np.array([(1, 0.25, 2, -0.5), (1, np.nan, 1, 1), (2, 0, 0, 0), (2, 1, 3, 2)], layout)
    fields = [bag.make("sensor_msgs/PointField", name, layout.fields[name][1], kind, 1)
              for name, kind in zip(layout.names, (4, 7, 8, 7))]
    rows = np.pad(points.view(np.uint8).reshape(2, -1), ((0, 0), (0, 8)))
    bag.add("/lidar/points", bag.make("sensor_msgs/PointCloud2", bag.header(START, "lidar"), 2, 2,
                                      fields, True, 24, 56, rows.ravel(), False))

    for pattern, bits in ("rggb", 8), ("bggr", 8), ("gbrg", 16), ("grbg", 8):
        channel = np.tile(np.reshape(["rgb".index(c) for c in pattern], (2, 2)), (24, 32))
        mosaic = np.take_along_axis(color(0), channel[..., None], 2)[..., 0]
        bag.picture(f"/{pattern}/depth", pattern, depth(0))
        bag.picture(f"/{pattern}/image_raw", pattern,
                    np.uint16(mosaic) * 257 if bits == 16 else mosaic,
                    encoding=f"bayer_{pattern}{bits}")
    bag.save("cameras.mcap")


def clocks():
    """Colour is logged 25 ms after its depth, which is nearer to the next depth map."""
    bag = Bag()
    stamps = {"back": lambda n: START + n * STEP - (n >= 6) * 190 * MILLISECOND,
              "replay": lambda n: START + n % 6 * STEP,
              "repeat": lambda n: START + (n - (n == 4)) * STEP,
              "blank": lambda n: (n != 4) * (START + n * STEP),
              "zero": lambda n: 0,
              "lost": lambda n: START + n % 6 * STEP}
    for name, stamp in stamps.items():
        lag = (2 if name in ("zero", "repeat", "blank") else 25) * MILLISECOND
        for n in range(12):
            samples, grey = flat(n)
            bag.picture(f"/{name}/depth", name, samples, stamp(n), START + n * STEP)
            if (name, n) != ("lost", 8):
                bag.picture(f"/{name}/color", name, grey, stamp(n), START + n * STEP + lag)
    for n in range(4):
        bag.picture("/slow/depth", "slow", flat(n)[0], START + 2 * n * STEP)
        bag.picture("/slow/color", "slow", flat(n)[1], START + 2 * n * STEP + 25 * MILLISECOND)
    for name, gap in ("gap", 100), ("far", 700):
        bag.picture(f"/{name}/depth", name, flat(0)[0])
        bag.picture(f"/{name}/color", name, flat(0)[1], START + gap * MILLISECOND)
    for n in range(6):
        size, stamp = (8, 6) if n < 2 else (16, 12), START + n * STEP
        samples, grey = flat(n, size)
        bag.picture("/mode/depth", "mode", samples, stamp)
        bag.add("/mode/color/compressed",
                bag.color(bag.header(stamp, "mode"), grey, "jpeg"), stamp)
        # As image_transport sends it: after its image.
        bag.camera("/mode/camera_info", "mode", size, (10 + n // 2, 10, 4, 3), stamp, stamp + 1000)
    bag.save("clocks.mcap")


def robot():
    """It drives along x at 1 m/s, and turns at 2 rad/s. Its last frame is later than tf."""
    bag = Bag()
    bag.tf("base_link", "camera_optical", (0, 0, 0.5), OPTICAL)
    for tick in range(4):
        stamp = START + tick * 100 * MILLISECOND
        bag.tf("odom", "base_link", (tick / 10, 0, 0),
               (0, 0, np.sin(tick / 10), np.cos(tick / 10)), stamp)
        bag.tf("map", "odom", (0, 7, 0), stamp=stamp)
        bag.tf("rig", "tripod_optical", (0, 1, 0), stamp=stamp)
    for name in "camera", "tripod":
        bag.camera(f"/{name}/camera_info", name + "_optical", (8, 6), (10, 10, 4, 3))
        for n, delay in enumerate((25, 150, 400)):
            for leaf, array in zip(("depth", "color"), flat(n)):
                bag.picture(f"/{name}/{leaf}", name + "_optical", array,
                            START + delay * MILLISECOND)
    bag.save("robot.mcap")


def usual():
    for name in "usual", "untransformed":
        bag = Bag()
        bag.pair("camera", leaf="image_rect_raw")
        if name == "usual":
            bag.tf("camera_color_optical", "camera_depth_optical", (0.05, 0, 0))
        header = bag.header(START, "camera_color_optical")
        bag.picture("/camera/aligned_depth_to_color/image_raw", header.frame_id, depth(0, (64, 48)))
        bag.add("/camera/color/image_raw/compressed", bag.color(header, color(0), "jpeg"))
        bag.add("/camera/depth/image_rect_raw/compressedDepth",
                bag.depth(bag.header(START, "camera_depth_optical"), depth(0),
                          "16UC1; compressedDepth png"))
        bag.add("/camera/depth/image_rect_raw/compressed", bag.color(header, color(0), "jpeg"))
        bag.picture("/camera/depth/uncertainty", header.frame_id, depth(0))
        bag.picture("/camera/infra1/image_rect_raw", "camera_depth_optical", depth(0))
        bag.add("/status", bag.make("std_msgs/String", "fine"))
        bag.save(name + ".mcap")
    bag = Bag()
    bag.picture("/zed/depth/depth_registered", "left", depth(0))
    for leaf, frame, size in (("a_preview/image", "left", (32, 24)),
                              ("left/image_rect_color", "left", (64, 48)),
                              ("left_raw/image_raw_color", "left", (64, 48)),
                              ("right/image_rect_color", "right", (64, 48))):
        bag.picture("/zed/" + leaf, frame, color(0, size))
    bag.save("stereo.mcap")
    bag = Bag()
    bag.camera("/tof/aligned_depth_to_infra1/camera_info", "tof", (32, 24), DEPTH_CAMERA)
    bag.picture("/tof/aligned_depth_to_infra1/image_raw", "tof", depth(0))
    bag.picture("/tof/confidence", "tof", depth(0))
    bag.picture("/tof/polar", "tof", color(0), encoding="polarised8")
    bag.save("tof.mcap")


def take(version, frames, setting=True):
    bag = Bag(version)
    if setting:
        bag.camera("/camera/depth/camera_info", "d", (32, 24), DEPTH_CAMERA)
        bag.camera("/camera/color/camera_info", "c", (64, 48), COLOR_CAMERA)
        if version == 1:
            bag.add("/camera/extrinsics/depth_to_color",
                    bag.make("realsense2_camera/Extrinsics", bag.header(START, "any"),
                             np.eye(3).ravel(), np.array([0.05, 0, 0])))
        else:
            bag.tf("c", "d", (0.05, 0, 0))
    for n in frames:
        stamp = START + n * STEP
        bag.picture("/camera/depth/image_raw", "d", depth(n % 100), stamp)
        bag.add("/camera/color/image_raw/compressed",
                bag.color(bag.header(stamp, "c"), color(n % 100), "png"), stamp)
    return bag


def containers():
    take(2, range(5)).save("plain.db3", "SQLITE3", "")
    take(2, range(5)).save("messages.mcap", "MCAP", "MESSAGE")
    take(2, range(5)).save("whole", "SQLITE3", "FILE")
    take(1, range(2)).save("split/run_9.bag")
    take(1, range(2, 5), False).save("split/run_10.bag")
    take(1, [1000], False).save("later.bag")
    take(2, range(2)).save("killed/killed_9.mcap")
    take(2, range(2, 5), False).save("killed/killed_10.mcap")
    part = TARGET / "killed/killed_10.mcap"
    part.with_suffix(".mcap.zstd").write_bytes(zstandard.compress(part.read_bytes()))
    part.unlink()


def ffmpeg(arguments, frames):
    source = "-f rawvideo -pix_fmt rgb24 -s {1}x{0} -r 25 -i -".format(*frames[0].shape)
    return subprocess.check_output(["ffmpeg", "-v", "error", *source.split(), *map(str, arguments)],
                                   input=np.array(frames).tobytes())


def encoder(codec, reorder):
    options = f"log-level=none:info=0:keyint=6:min-keyint=6:scenecut=0:bframes={2 * reorder}"
    return ["-c:v:0", "libx264" if codec == "h264" else "libx265", "-pix_fmt:v:0", "yuv420p",
            *(["-x264-params", f"keyint=6:scenecut=0:b-adapt=0:bframes={2 * reorder}"]
              if codec == "h264" else ["-x265-params", options + ":b-adapt=0"]),
            "-crf", "5", "-bitexact"]


def packets(codec, reorder, numbers, size=(64, 48)):
    stream = ffmpeg([*encoder(codec, reorder), "-bsf:v", f"{codec}_metadata=aud=insert", "-f",
                     codec, "-"], [flat(n, size)[1] for n in numbers])
    delimiter = b"\0\0\0\1" + (b"\x09" if codec == "h264" else b"\x46")
    return [np.frombuffer(packet, np.uint8)
            for packet in re.split(b"(?=" + delimiter + b")", stream) if packet]


def videos():
    bag = Bag()
    cases = {"foxglove": packets("h264", False, range(12)),
             "reordered": packets("h264", True, range(12)),
             "transport": packets("hevc", False, range(12)),
             "late": packets("h264", False, range(12)),
             "resized": packets("h264", False, range(6)) + packets("h264", False, range(6, 12),
                                                                   (32, 24))}
    for name, stream in cases.items():
        for n, data in enumerate(stream):
            header = bag.header(START + n * STEP, name)
            bag.picture(f"/{name}/depth", name, flat(n)[0], START + n * STEP)
            if name == "transport":
                message = bag.make("ffmpeg_image_transport_msgs/FFMPEGPacket", header, 64, 48,
                                   "hevc_nvenc", n, 0, False, data)
            elif name == "late":
                message = bag.compressed(header, "h264", data.tobytes())
            else:
                message = bag.make("foxglove_msgs/CompressedVideo", header.stamp, name, data,
                                   "h264")
            if name != "late" or n >= 2:
                bag.add(f"/{name}/video", message, START + n * STEP)
    bag.camera("/resized/camera_info", "resized", (64, 48), COLOR_CAMERA)
    bag.save("videos.mcap", compression="")


def matroska(scratch):
    def depths(title, frames):
        (scratch / title).write_bytes(np.array(frames, ">u2").tobytes())
        return ["-f", "rawvideo", "-pix_fmt", "gray16be", "-s", "{1}x{0}".format(*frames[0].shape),
                "-r", "25", "-i", scratch / title]

    def track(index, title):
        return [f"-c:v:{index}", "rawvideo", f"-tag:v:{index}", "b16g", f"-metadata:s:v:{index}",
                "title=" + title, "-allow_raw_vfw", "1", "-strict", "-2", "-bitexact"]

    greys = [flat(n, (64, 48))[1] for n in range(12)]
    source = depths("DEPTH", [flat(n)[0] for n in range(12)])
    for codec in "h264", "hevc":
        ffmpeg([*source, "-map", "0", "-map", "1", *encoder(codec, True), *track(1, "DEPTH"),
                TARGET / f"{codec}.mkv"], greys)
    ffmpeg([*source, "-map", "0", "-map", "1", "-c:v:0", "mjpeg", "-pix_fmt:v:0", "yuvj420p",
            "-filter:v:1", "setpts=PTS+1", "-fps_mode", "passthrough", *track(1, "DEPTH"),
            "-metadata", "K4A_DEPTH_DELAY_NS=40000000",
            "-metadata", "K4A_START_OFFSET_NS=7000000000", TARGET / "delayed.mkv"], greys)


def realsense():
    """The SDK's own recorder. The second frame and those after it are in a finer unit."""
    device = rs.software_device()
    profiles = []
    for name, kind, form, size, bytes_, k in (
            ("Stereo Module", rs.stream.depth, rs.format.z16, (32, 24), 2, DEPTH_CAMERA),
            ("RGB Camera", rs.stream.color, rs.format.yuyv, (64, 48), 2, COLOR_CAMERA)):
        lens, stream = rs.intrinsics(), rs.video_stream()
        lens.width, lens.height = stream.width, stream.height = size
        lens.fx, lens.fy, lens.ppx, lens.ppy = k
        lens.model = rs.distortion.brown_conrady
        stream.type, stream.fmt, stream.bpp, stream.fps = kind, form, bytes_, 30
        stream.uid, stream.intrinsics = len(profiles), lens
        sensor = device.add_sensor(name)
        profiles.append((sensor, sensor.add_video_stream(stream)))
    profiles[0][0].add_read_only_option(rs.option.depth_units, 0.001)
    way = rs.extrinsics()
    way.rotation, way.translation = about_y(0.03).T.ravel().tolist(), [0.05, 0, 0]
    profiles[0][1].register_extrinsics_to(profiles[1][1], way)
    recorder = rs.recorder(str(TARGET / "realsense.db3"), device)
    for sensor, profile in profiles:
        sensor.open(profile)
        sensor.start(lambda frame: None)
    for n in range(3):
        grey = np.full((48, 64, 2), (126, 128), np.uint8)
        for (sensor, profile), pixels in zip(profiles, (depth(n) * (4 if n else 1), grey)):
            frame = rs.software_video_frame()
            frame.bpp, frame.stride = pixels[0, 0].nbytes, pixels[0].nbytes
            frame.pixels, frame.profile = pixels, profile.as_video_stream_profile()
            frame.timestamp, frame.frame_number = 5000 + 100 * n, n
            frame.depth_units = 0.00025 if n else 0.001
            sensor.on_video_frame(frame)
        time.sleep(0.1)
    for sensor, _ in profiles:
        sensor.stop()
        sensor.close()
    del recorder, device, profiles, sensor, profile, frame, _
    gc.collect()


def put(name, content):
    (TARGET / name).parent.mkdir(parents=True, exist_ok=True)
    (TARGET / name).write_bytes(content.encode() if isinstance(content, str) else content)


def archive(name, files):
    with zipfile.ZipFile(TARGET / name, "w", zipfile.ZIP_DEFLATED) as file:
        for path, content in files.items():
            file.writestr(zipfile.ZipInfo(path), content, zipfile.ZIP_DEFLATED)


def phones():
    """Frame n has a focal length of 62 + n, and a camera at (n, 2, 3) that looks along x."""
    levels = np.uint8(np.indices((24, 32))[1] % 3)
    frames = range(2)
    looks_along_x = about_y(np.pi / 2)
    as_arkit = looks_along_x @ np.diag([1, -1, -1])

    half = 0.5 ** 0.5
    metadata = json.dumps({"w": 64, "h": 48, "fps": 25, "K": [62, 0, 0, 0, 63, 0, 31, 24, 1],
                           "perFrameIntrinsicCoeffs": [[62 + n, 63, 31, 24] for n in frames],
                           "poses": [[half, 0, -half, 0, n, 2, 3] for n in frames]})
    files = {"metadata": metadata}
    put("record3d/metadata.json", metadata)
    for n in frames:
        metres = np.float32(np.where(depth(n), depth(n) / 1000, np.nan))
        files |= {f"rgbd/{n}.depth": liblzfse.compress(metres.tobytes()),
                  f"rgbd/{n}.conf": liblzfse.compress(levels.tobytes()),
                  f"rgbd/{n}.jpg": encoded(color(n), "jpeg")}
        put(f"record3d/rgb/{n}.jpg", encoded(color(n), "jpeg"))
        (TARGET / "record3d/depth").mkdir(exist_ok=True)
        OpenEXR.File({}, {"R": metres}).write(str(TARGET / f"record3d/depth/{n}.exr"))
    archive("capture.r3d", files)

    files = {}
    for n in frames:
        def named(folder, extension):
            return f"scan/keyframes/{folder}/{999_990_000 + 40_000 * n}.{extension}"

        for prefix, fx in ("", 50), ("corrected_", 62 + n):
            pose = np.c_[as_arkit, [n, 2, 3 if prefix else 9]]
            files[named(prefix + "cameras", "json")] = json.dumps(
                {"fx": fx, "fy": 63, "cx": 31, "cy": 24, "width": 64, "height": 48}
                | {f"t_{i}{j}": value for (i, j), value in np.ndenumerate(pose)})
            files[named(prefix + "images", "jpg")] = encoded(color(n), "jpeg")
        files[named("depth", "png")] = encoded(depth(n), "png")
        files[named("confidence", "png")] = encoded(np.uint8([0, 127, 255])[levels], "png")
    archive("polycam.zip", files)

    files = {"lowres_wide.traj": ""}
    for n in frames:
        name, early = f"41_{99.98 + 0.04 * n:.3f}", f"41_{99.979 + 0.04 * n:.3f}"
        files |= {f"lowres_depth/{name}.png": encoded(depth(n), "png"),
                  f"highres_depth/{name}.png": encoded(depth(9, (64, 48)), "png"),
                  f"confidence/{name}.png": encoded(levels, "png"),
                  f"lowres_wide/{name}.png": encoded(color(n, (32, 24)), "png"),
                  f"vga_wide/{name}.png": encoded(color(n), "png"),
                  f"lowres_wide_intrinsics/{name}.pincam": "32 24 31 31.5 15.25 11.75",
                  f"vga_wide_intrinsics/{early}.pincam": f"64 48 {62 + n} 63 31 24"}
        row = 99.98 + 0.04 * n, 0, -np.pi / 2, 0, *(-looks_along_x.T @ [n, 2, 3])
        files["lowres_wide.traj"] += " ".join(f"{value:.8f}" for value in row) + "\n"
    archive("arkitscenes.zip", files)

    def matrix(top):
        whole = np.eye(4, dtype="<f4")
        whole[:len(top), :len(top[0])] = top
        return whole.tobytes()

    sens = struct.pack("<IQ", 4, 5) + b"Maker"
    sens += matrix([[62, 0, 31], [0, 63, 24]]) + matrix([[1]])
    sens += matrix([[30, 0, 15.5], [0, 31, 11.5]]) + matrix([[1, 0, 0, 0.05]])
    sens += struct.pack("<2i4IfQ", 2, 1, 64, 48, 32, 24, 1000, 3)
    for n in range(3):
        jpeg, packed = encoded(color(n), "jpeg"), zlib.compress(depth(n).tobytes())
        sens += matrix(np.c_[looks_along_x, [n, 2, 3]] if n < 2 else np.full((4, 4), -np.inf))
        sens += struct.pack("<4Q", 0, 0, len(jpeg), len(packed)) + jpeg + packed
    put("scene.sens", sens + struct.pack("<Q", 0))


def lzfse():
    """One of each kind of block. The test makes the same bytes."""
    for size in 7, 3000, 150_000:
        i = np.arange(size)
        put(f"lzfse/{size}", liblzfse.compress(np.uint8(i * i // 977 % 13 + i // 4999).tobytes()))


def main():
    shutil.rmtree(TARGET, ignore_errors=True)
    TARGET.mkdir()
    for write in cameras, clocks, robot, usual, containers, videos, phones, lzfse, realsense:
        write()
    with tempfile.TemporaryDirectory() as scratch:
        matroska(Path(scratch))


if __name__ == "__main__":
    main()
