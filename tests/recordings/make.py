#!/usr/bin/env python3
"""Has other programs write the recordings that the tests read, and notes what they read back.

It needs rosbags, lz4, NumPy and Pillow; librealsense and ffmpeg under --prefix; a C++ compiler;
and Node.js with @mcap/core in --node-modules.
"""
import argparse
import io
import json
import os
import shutil
import struct
import subprocess
import tempfile
from pathlib import Path

import lz4.frame
import numpy as np
from PIL import Image
from rosbags import rosbag1, rosbag2
from rosbags.highlevel import AnyReader
from rosbags.typesys import Stores, get_types_from_msg, get_typestore

HERE = Path(__file__).resolve().parent
TARGET = HERE.parents[1] / "java/recordings/src/test/resources/recordings"
FRAMES = 5
START = 1_700_000_000_000_000_000
STEP = 33_000_000
DEPTH_CAMERA = 30.0, 31.0, 15.5, 11.5
COLOR_CAMERA = 62.0, 63.0, 31.0, 24.0
DISTORTION = 0.05, -0.02, 0.001, 0.002, 0.01
# A quarter turn about x. ROS's own drivers put such a link between their cameras too.
OPTICAL = -0.5 ** 0.5, 0.0, 0.0, 0.5 ** 0.5


def depth(frame, size=(32, 24)):
    y, x = np.indices(size[::-1])
    return np.uint16(np.where(x == y, 0, 1000 + 300 * (x > size[0] // 2) + 7 * y + 11 * frame))


def color(frame, size=(64, 48)):
    image = np.zeros((size[1], size[0], 3), np.uint8)
    image[:] = 200, 40 + 30 * frame, 30
    image[:, size[0] // 2:] = 20, 90, 220
    return image


def encoded(array, kind):
    file = io.BytesIO()
    Image.fromarray(array).save(file, kind)
    return file.getvalue()


def row(nanos, samples, picture):
    """A frame's time, a sum that weighs each sample by its place, and one pixel of each side."""
    weights = np.arange(samples.size) % 251 + 1
    total = float((np.nan_to_num(samples.astype(np.float64)).ravel() * weights).sum())
    return [int(nanos), total, *picture[4, 4].tolist(), *picture[4, -4].tolist()]


def rvl(samples):
    nibbles, values, previous = [], samples.ravel().tolist(), 0

    def put(number):
        while True:
            nibbles.append(number & 7 | 8 * (number > 7))
            number >>= 3
            if not number:
                return

    while values:
        holes = next((i for i, value in enumerate(values) if value), len(values))
        count = (values[holes:] + [0]).index(0)
        put(holes)
        put(count)
        for value in values[holes:holes + count]:
            put(2 * (value - previous) if value >= previous else 2 * (previous - value) - 1)
            previous = value
        values = values[holes + count:]
    text = "".join(f"{nibble:x}" for nibble in nibbles + [0] * (-len(nibbles) % 8))
    words = [int(text[i:i + 8], 16) for i in range(0, len(text), 8)]
    return struct.pack(f"<2I{len(words)}I", *samples.shape[::-1], *words)


class Ros:
    def __init__(self, version):
        self.version = version
        self.store = get_typestore(Stores.ROS1_NOETIC if version == 1 else Stores.ROS2_HUMBLE)
        if version == 1:
            self.store.register(get_types_from_msg("geometry_msgs/TransformStamped[] transforms",
                                                   "tf2_msgs/msg/TFMessage"))

    def make(self, name, *fields):
        return self.store.types[name.replace("/", "/msg/")](*fields)

    def header(self, nanos, frame):
        stamp = self.make("builtin_interfaces/Time", *divmod(nanos, 10**9))
        return self.make("std_msgs/Header", *[0] * (self.version == 1), stamp, frame)

    def image(self, header, array, encoding):
        """Its rows are padded."""
        rows = np.pad(np.ascontiguousarray(array).view(np.uint8).reshape(len(array), -1),
                      ((0, 0), (0, 4)))
        return self.make("sensor_msgs/Image", header, *array.shape[:2], encoding,
                         int(array.dtype.byteorder == ">"), rows.shape[1], rows.ravel())

    def compressed(self, header, kind, data):
        return self.make("sensor_msgs/CompressedImage", header, kind, np.frombuffer(data, np.uint8))

    def depth(self, header, samples, kind):
        if kind == "16UC1":
            return self.image(header, samples.astype(">u2" if self.version == 2 else "<u2"), kind)
        if kind == "32FC1":
            return self.image(header, np.float32(np.where(samples, samples / 1000, np.nan)), kind)
        if kind == "16UC1; png compressed":
            return self.compressed(header, kind, encoded(samples, "png"))
        if kind.startswith("32FC1"):
            samples = np.uint16(np.where(samples, 10100e3 / np.maximum(samples, 1) - 1009, 0))
        data = rvl(samples) if kind.endswith("rvl") else encoded(samples, "png")
        return self.compressed(header, kind, struct.pack("<i2f", 0, 10100, -1009) + data)

    def color(self, header, picture, kind):
        if kind in ("jpeg", "png"):
            return self.compressed(header, f"rgb8; {kind} compressed bgr8", encoded(picture, kind))
        return self.image(header, picture[..., ::-1] if kind == "bgr8" else picture, kind)

    def info(self, header, size, camera, distortion):
        fx, fy, cx, cy = camera
        matrix = np.array([[fx, 0, cx, 0], [0, fy, cy, 0], [0, 0, 1, 0]])
        return self.make("sensor_msgs/CameraInfo", header, *size[::-1], "plumb_bob",
                         np.array(distortion, float), matrix[:, :3].ravel(), np.eye(3).ravel(),
                         matrix.ravel(), 0, 0,
                         self.make("sensor_msgs/RegionOfInterest", 0, 0, 0, 0, False))

    def link(self, parent, child, translation, quaternion):
        transform = self.make("geometry_msgs/Transform",
                              self.make("geometry_msgs/Vector3", *translation),
                              self.make("geometry_msgs/Quaternion", *quaternion))
        return self.make("geometry_msgs/TransformStamped", self.header(START, parent), child,
                         transform)

    def messages(self, depth_kind, color_kind, two_cameras):
        """The setting first, and then a list for each frame. Colour comes 4 ms after depth."""
        yield [("/camera/depth/camera_info",
                self.info(self.header(START, "depth"), (32, 24), DEPTH_CAMERA, [])),
               ("/camera/color/camera_info",
                self.info(self.header(START, "color"), (64, 48), COLOR_CAMERA, DISTORTION)),
               ("/tf_static", self.make("tf2_msgs/TFMessage", [
                   self.link("base", "depth", (0, 0, 0.1), OPTICAL),
                   self.link("base", "mount", (-0.02, 0.003, 0.1), (0, 0, 0, 1)),
                   self.link("mount", "color", (0, 0, 0), OPTICAL)]))]
        for frame in range(FRAMES):
            nanos = START + frame * STEP
            picture = self.color(self.header(nanos + 4_000_000, "color"), color(frame), color_kind)
            yield [("/camera/depth/image_raw",
                    self.depth(self.header(nanos, "depth"), depth(frame), depth_kind)),
                   ("/camera/color/image_raw", picture),
                   *[("/rear/image_raw", picture)] * two_cameras]

    def write(self, writer, end_chunk, *kinds):
        serialize = self.store.serialize_ros1 if self.version == 1 else self.store.serialize_cdr
        connections = {}
        for turn, messages in enumerate(self.messages(*kinds)):
            for topic, message in messages:
                kind = message.__msgtype__
                if topic not in connections:
                    connections[topic] = writer.add_connection(topic, kind, typestore=self.store)
                writer.write(connections[topic], START + turn * STEP, serialize(message, kind))
            end_chunk()


def decode_ros(message):
    if hasattr(message, "format"):
        packed = "compressedDepth" in message.format
        if message.format.endswith("rvl"):  # No program at hand reads it.
            return depth((message.header.stamp.nanosec + STEP // 2) // STEP)
        array = np.array(Image.open(io.BytesIO(message.data[12 * packed:].tobytes())))
        if message.format.startswith("32FC1"):
            a, b = np.frombuffer(message.data[4:12].tobytes(), "<f4")
            return np.where(array, a / (np.float32(array) - b), 0)
        return array
    rows = message.data.reshape(message.height, -1)[:, :-4].copy()
    if message.encoding.endswith("8"):
        pixels = rows.reshape(message.height, -1, 3)
        return pixels[..., ::-1] if message.encoding == "bgr8" else pixels
    return rows.view("<>"[message.is_bigendian] + ("u2" if message.encoding == "16UC1" else "f4"))


def read_ros(path):
    found = {"/camera/depth/image_raw": [], "/camera/color/image_raw": []}
    with AnyReader([path]) as reader:
        for connection, _, data in reader.messages():
            if connection.topic in found:
                found[connection.topic].append(reader.deserialize(data, connection.msgtype))
    return [row(d.header.stamp.sec * 10**9 + d.header.stamp.nanosec, decode_ros(d), decode_ros(c))
            for d, c in zip(*found.values())]


def bag(name, compression, *kinds):
    writer = rosbag1.Writer(TARGET / name)
    if compression:
        writer.set_compression(writer.CompressionFormat[compression])
    with writer:
        Ros(1).write(writer, lambda: writer.write_chunk(writer.chunks[-1]), *kinds)
    return read_ros(TARGET / name)


def mcap(name, compression, scratch, *kinds):
    folder = scratch / name.removesuffix(".mcap")
    writer = rosbag2.Writer(folder, version=9, storage_plugin=rosbag2.StoragePlugin.MCAP)
    if compression == "zstd":
        writer.set_compression(rosbag2.CompressionMode.STORAGE, rosbag2.CompressionFormat.ZSTD)
    with writer:
        if compression == "lz4":
            writer.storage.compression, writer.storage.compressor = "lz4", lz4.frame.compress
        Ros(2).write(writer, writer.storage.close_chunk, *kinds)
    shutil.copy(next(folder.glob("*.mcap")), TARGET / name)
    return read_ros(folder)


def azure_calibration():
    def camera(purpose, sensor, focal, translation):
        parameters = [0.5, 0.5, focal, focal * sensor[0] / sensor[1], 0.01] + [0] * 9
        return {"Purpose": "CALIBRATION_CameraPurpose" + purpose,
                "SensorWidth": sensor[0], "SensorHeight": sensor[1],
                "Intrinsics": {"ModelType": "CALIBRATION_LensDistortionModelBrownConrady",
                               "ModelParameters": parameters},
                "Rt": {"Rotation": np.eye(3).ravel().tolist(), "Translation": translation}}
    return {"CalibrationInformation": {"Cameras": [
        camera("Depth", (1024, 1024), 0.49, [0, 0, 0]),
        camera("PhotoVideo", (4096, 3072), 0.8, [-0.032, -0.002, 0.004])]}}


class Ffmpeg:
    def __init__(self, prefix, scratch):
        self.prefix, self.scratch = prefix, scratch

    def run(self, *arguments, program="ffmpeg"):
        return subprocess.check_output([self.prefix / "bin" / program, "-v", "error", *arguments])

    def source(self, name, frames, pixels):
        (self.scratch / name).write_bytes(b"".join(frame.tobytes() for frame in frames))
        size = "{1}x{0}".format(*frames[0].shape)
        return ["-f", "rawvideo", "-pix_fmt", pixels, "-s", size, "-r", "25", "-i",
                self.scratch / name]

    def frames(self, path, stream, pixels, shape, kind):
        data = self.run("-i", path, "-map", f"0:{stream}", "-fps_mode", "passthrough",
                        "-pix_fmt", pixels, "-f", "rawvideo", "-")
        return np.frombuffer(data, kind).reshape(-1, *shape)

    def matroska(self, name, codec, size=(32, 24), frames=FRAMES, extra=()):
        path = TARGET / name
        self.run(*self.source("c", list(map(color, range(frames))), "rgb24"),
                 *self.source("d", [depth(frame, size) for frame in range(frames)], "gray16le"),
                 "-map", "0", "-map", "1", *codec, "-c:v:1", "rawvideo", "-pix_fmt:v:1", "gray16be",
                 "-tag:v:1", "b16g", "-metadata:s:v:0", "title=COLOR", "-metadata:s:v:1",
                 "title=DEPTH", "-strict", "-2", "-cluster_time_limit", "1", "-bitexact",
                 *extra, path)
        times = self.run("-select_streams", "v:1", "-show_entries", "packet=pts_time", "-of",
                         "csv=p=0", path, program="ffprobe").split()
        return [row(round(float(time) * 1e9), *frame) for time, *frame in zip(
            times, self.frames(path, 1, "gray16le", size[::-1], "<u2"),
            self.frames(path, 0, "rgb24", (48, 64, 3), np.uint8))]

    def stray(self):
        folder = TARGET / "stray"
        lines = ["timestamp, frame, x, y, z, qx, qy, qz, qw"]
        for frame in range(FRAMES):
            levels = np.uint8(np.indices((24, 32))[1] % 3)
            for name, array in (("depth", depth(frame)), ("confidence", levels)):
                (folder / name).mkdir(parents=True, exist_ok=True)
                (folder / name / f"{frame:06}.png").write_bytes(encoded(array, "png"))
            lines.append(f"{100 + frame / 50}, {frame:06}, {frame / 100}, 0, 0, 0, 0, 0, 1")
        (folder / "odometry.csv").write_text("\n".join(lines) + "\n")
        (folder / "camera_matrix.csv").write_text("62.0, 0.0, 31.0\n0.0, 63.0, 24.0\n0.0, 0.0, 1.0")
        self.run(*self.source("c", list(map(color, range(FRAMES))), "rgb24"), "-c:v", "libx265",
                 "-x265-params", "log-level=none:info=0", "-crf", "8", "-pix_fmt", "yuv420p",
                 "-tag:v", "hvc1", "-bitexact", folder / "rgb.mp4")
        pictures = self.frames(folder / "rgb.mp4", 0, "rgb24", (48, 64, 3), np.uint8)
        return [row(10**11 + frame * 20_000_000, depth(frame), picture)
                for frame, picture in enumerate(pictures)]


def realsense(prefix, scratch):
    program = scratch / "realsense"
    subprocess.run(["c++", "-std=c++17", HERE / "realsense.cpp", f"-I{prefix}/include",
                    f"-L{prefix}/lib", f"-Wl,-rpath,{prefix}/lib", "-Wl,--allow-shlib-undefined",
                    "-lrealsense2", "-o", program], check=True)
    return json.loads(subprocess.check_output([program, TARGET / "realsense.bag"]))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--prefix", type=Path, required=True)
    parser.add_argument("--node-modules", type=Path, required=True)
    arguments = parser.parse_args()
    shutil.rmtree(TARGET, ignore_errors=True)
    TARGET.mkdir(parents=True)
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        ffmpeg = Ffmpeg(arguments.prefix, scratch)
        (scratch / "calibration.json").write_text(json.dumps(azure_calibration()))
        attach = "-attach", scratch / "calibration.json", "-metadata:s:t", "mimetype=text/plain"
        jpeg = "-c:v:0", "mjpeg", "-q:v:0", "2", "-pix_fmt:v:0", "yuvj422p"
        raw = "-c:v:0", "rawvideo", "-pix_fmt:v:0"
        frames = {
            "plain.bag": bag("plain.bag", "", "16UC1", "jpeg", False),
            "bz2.bag": bag("bz2.bag", "BZ2", "32FC1", "rgb8", False),
            "lz4.bag": bag("lz4.bag", "LZ4", "16UC1; compressedDepth png", "bgr8", False),
            "two.bag": bag("two.bag", "LZ4", "16UC1; compressedDepth rvl", "png", True),
            "plain.mcap": mcap("plain.mcap", "", scratch, "16UC1; png compressed", "png", False),
            "zstd.mcap": mcap("zstd.mcap", "zstd", scratch, "16UC1", "rgb8", False),
            "lz4.mcap": mcap("lz4.mcap", "lz4", scratch, "32FC1; compressedDepth", "jpeg", False),
            "mjpeg.mkv": ffmpeg.matroska("mjpeg.mkv", jpeg),
            "nv12.mkv": ffmpeg.matroska("nv12.mkv", (*raw, "nv12"), extra=("-live", "1")),
            "yuy2.mkv": ffmpeg.matroska("yuy2.mkv", (*raw, "yuyv422"), frames=2),
            "bgra.mkv": ffmpeg.matroska("bgra.mkv", (*raw, "bgra", "-tag:v:0", "BGRA"), frames=2),
            "azure.mkv": ffmpeg.matroska("azure.mkv", jpeg, (320, 288), 1, attach),
            "stray": ffmpeg.stray()}
        for name in ("checked.mcap", "unchunked.mcap"):
            files = TARGET / "plain.mcap", TARGET / name
            subprocess.run(["node", HERE / "rewrite_mcap.cjs", *files],
                           env=os.environ | {"NODE_PATH": str(arguments.node_modules)}, check=True)
            frames[name] = frames["plain.mcap"]
        camera = realsense(arguments.prefix, scratch)
        frames["realsense.bag"] = camera.pop("frames")
    lines = (json.dumps({"name": name, "frames": rows, **(camera if "realsense" in name else {})})
             for name, rows in frames.items())
    (TARGET / "expected.jsonl").write_text("\n".join(lines) + "\n")


if __name__ == "__main__":
    main()
