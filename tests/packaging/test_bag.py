"""--output FILE.mcap, on bags that rosbags wrote, read by rosbags and by MCAP's own library."""
import numpy as np
from frames import frame
from mcap.reader import NonSeekingReader, make_reader
from mcap_ros2.decoder import DecoderFactory
from PIL import Image
from rosbags.highlevel import AnyReader
from rosbags.rosbag1 import Writer as Ros1Writer
from rosbags.rosbag2 import StoragePlugin, Writer
from rosbags.typesys import Stores, get_typestore
from support import Case, depthmend, new_folder

ROS2 = get_typestore(Stores.ROS2_JAZZY)
START = 1_700_000_000_123_456_789
STAMPS = [START + 33_333_333 * number for number in range(4)]
DELAY = 5_000_000
DEPTH, CAMERA, COLOR = "/cam/depth/image_raw", "/cam/depth/camera_info", "/cam/color/image_raw"
UNCERTAINTY = "/cam/depth/uncertainty"


def messages(store, stamp, number):
    """One frame of a camera whose depth is half the size of its colour, and a little beside it."""
    def new(name, *fields):
        return store.types[name.replace("/", "/msg/")](*fields)

    def header(axes, time=stamp):
        serial = [] if store is ROS2 else [number]
        return new("std_msgs/Header", *serial,
                   new("builtin_interfaces/Time", *divmod(time, 10 ** 9)), axes)

    def image(pixels, encoding, head):
        return new("sensor_msgs/Image", head, *pixels.shape[:2], encoding, 0, pixels[0].nbytes,
                   np.frombuffer(pixels.tobytes(), np.uint8))

    def camera(width, height, head):
        k = np.array([[width, 0, width / 2 - 0.5], [0, width + 1, height / 2 - 0.5], [0, 0, 1]])
        return new("sensor_msgs/CameraInfo", head, height, width, "plumb_bob", np.zeros(5),
                   k.ravel(), np.eye(3).ravel(), np.c_[k, np.zeros(3)].ravel(), 0, 0,
                   new("sensor_msgs/RegionOfInterest", 0, 0, 0, 0, False))

    depth, color = header("depth_optical"), header("color_optical_frame", stamp + 1000)
    offset = new("geometry_msgs/Transform", new("geometry_msgs/Vector3", 0.02, 0.0, 0.0),
                 new("geometry_msgs/Quaternion", 0.0, 0.0, 0.0, 1.0))
    return {
        "/tf_static": new("tf2_msgs/TFMessage", [
            new("geometry_msgs/TransformStamped", color, "depth_optical", offset)]),
        DEPTH: image(frame(40, 30, number)[0].astype("<u2"), "16UC1", depth),
        CAMERA: camera(40, 30, depth),
        COLOR: image(frame(80, 60, number)[1], "rgb8", color),
        "/cam/color/camera_info": camera(80, 60, color),
        "/remarks": new("std_msgs/String", f"remark {number}")}


def record(writer, store, serialize, others=()):
    connections = {}
    with writer:
        for number, stamp in enumerate(STAMPS):
            frame_messages = [*messages(store, stamp, number).items(), *others]
            for order, (topic, message) in enumerate(frame_messages):
                kind = message.__msgtype__
                if topic not in connections:
                    connections[topic] = writer.add_connection(topic, kind, typestore=store)
                writer.write(connections[topic], stamp + DELAY + order, serialize(message, kind))


def by_rosbags(path):
    """For each topic, the log time, bytes and content of its messages."""
    topics = {}
    with AnyReader([path]) as bag:
        for connection, logged, data in bag.messages():
            topics.setdefault(connection.topic, []).append(
                (logged, bytes(data), bag.deserialize(data, connection.msgtype)))
        assert bag.message_count == sum(map(len, topics.values()))
    return topics


def by_mcap(path):
    """For each topic, its messages, through the indexes. A second pass checks every checksum."""
    topics = {}
    with open(path, "rb") as file:
        reader = make_reader(file, validate_crcs=True, decoder_factories=[DecoderFactory()])
        assert reader.get_header().profile == "ros2"
        for _, channel, _, message in reader.iter_decoded_messages():
            topics.setdefault(channel.topic, []).append(message)
        file.seek(0)
        stored = NonSeekingReader(file, validate_crcs=True).iter_messages(log_time_order=False)
        times = [message.log_time for _, _, message in stored]
    assert times == sorted(times) and len(times) == sum(map(len, topics.values()))
    return topics


def pixels(image):
    kind = {"16UC1": "<u2", "32FC1": "<f4"}[image.encoding]
    assert image.step == image.width * np.dtype(kind).itemsize and not image.is_bigendian
    return np.frombuffer(bytes(image.data), kind).reshape(image.height, image.width)


def nanoseconds(message):
    return message.header.stamp.sec * 10 ** 9 + message.header.stamp.nanosec


class Bag(Case):
    @classmethod
    def setUpClass(cls):
        cls.folder = new_folder()
        record(Writer(cls.folder / "take", version=9, storage_plugin=StoragePlugin.MCAP), ROS2,
               ROS2.serialize_cdr)

    def batch(self, *arguments):
        return depthmend("batch", "--preset", "fast", *arguments, cwd=self.folder)

    def test_it_holds_the_results_with_their_camera_and_stamps(self):
        self.batch("--recording", "take", "--output", "plain.mcap", "--uncertainty")
        self.batch("--recording", "take", "--output", "folder", "--uncertainty", "bounds")
        path = self.folder / "plain.mcap"
        rosbags = {topic: [row[2] for row in rows] for topic, rows in by_rosbags(path).items()}
        for topics in [by_mcap(path), rosbags]:
            self.assertCountEqual([DEPTH, CAMERA, UNCERTAINTY], topics)
            for series in topics.values():
                self.assertEqual(STAMPS, list(map(nanoseconds, series)))
                self.assertEqual({"color_optical_frame"}, {m.header.frame_id for m in series})
            for topic, name in [(DEPTH, "folder/depth"), (UNCERTAINTY, "bounds")]:
                files = sorted((self.folder / name).rglob("*.png"))
                np.testing.assert_array_equal([np.asarray(Image.open(file)) for file in files],
                                              list(map(pixels, topics[topic])))
            info = topics[CAMERA][0]
            self.assertEqual((80, 60), (info.width, info.height))
            self.assertEqual("plumb_bob", info.distortion_model)
            np.testing.assert_array_equal(info.k, [80, 0, 39.5, 0, 81, 29.5, 0, 0, 1])
            np.testing.assert_array_equal(info.p, [80, 0, 39.5, 0, 0, 81, 29.5, 0, 0, 0, 1, 0])
        with AnyReader([path]) as bag:
            for name in ["sensor_msgs/msg/Image", "sensor_msgs/msg/CameraInfo"]:
                self.assertEqual(ROS2.hash_rihs01(name), bag.typestore.hash_rihs01(name))

    def test_with_the_other_topics_it_replaces_the_old_bag(self):
        self.batch("--recording", "take", "--output", "whole.mcap", "--keep-topics")
        old, new = by_rosbags(self.folder / "take"), by_rosbags(self.folder / "whole.mcap")
        self.assertCountEqual(old, new)
        self.assertCountEqual(old, by_mcap(self.folder / "whole.mcap"))
        for topic in old.keys() - {DEPTH, CAMERA}:
            self.assertEqual([row[:2] for row in old[topic]], [row[:2] for row in new[topic]])
        self.assertEqual([row[0] for row in old[DEPTH]], [row[0] for row in new[DEPTH]])
        self.assertEqual({80}, {row[2].width for row in new[DEPTH] + new[CAMERA]})
        self.assertIn("80 x 60", depthmend("info", "--recording", "whole.mcap",
                                           cwd=self.folder).stdout)

    def test_a_bag_of_twice_the_heap_is_carried_along(self):
        noise = ROS2.types["sensor_msgs/msg/CompressedImage"](
            messages(ROS2, START, 0)[DEPTH].header, "noise",
            np.random.default_rng(0).integers(0, 256, 1 << 21, np.uint8))
        record(Writer(self.folder / "large", version=9, storage_plugin=StoragePlugin.SQLITE3),
               ROS2, ROS2.serialize_cdr, [("/noise", noise)] * 12)
        depthmend("batch", "--preset", "fast", "--recording", "large", "--output", "large.mcap",
                  "--keep-topics", cwd=self.folder, heap="48m")
        carried = by_rosbags(self.folder / "large.mcap")["/noise"]
        self.assertEqual([True] * 48, [np.array_equal(noise.data, row[2].data) for row in carried])

    def test_a_bag_of_ros_1_gives_its_depth_and_names_what_cannot_come_along(self):
        store = get_typestore(Stores.ROS1_NOETIC)
        transforms = "tf2_msgs/msg/TFMessage"
        store.register({transforms: ROS2.fielddefs[transforms]})
        record(Ros1Writer(self.folder / "old.bag"), store, store.serialize_ros1)
        done = self.batch("--recording", "old.bag", "--output", "from1.mcap", "--keep-topics",
                          "--input-scale", 2000)
        self.assertRegex(done.stderr, "left out.*/remarks")
        topics = by_mcap(self.folder / "from1.mcap")
        self.assertCountEqual([DEPTH, CAMERA], topics)
        self.assertEqual(STAMPS, list(map(nanoseconds, topics[DEPTH])))
        self.assertEqual("32FC1", topics[DEPTH][0].encoding)
        self.assertAlmostEqual(0.75, pixels(topics[DEPTH][0])[24, 28], delta=0.01)
