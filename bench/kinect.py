"""Lengthens an Azure Kinect recording, by repeating its first frame 30 times a second."""
from collections.abc import Iterator
from pathlib import Path

RATE = 30
SEGMENT, INFO, CLUSTER = 0x18538067, 0x1549A966, 0x1F43B675
SEEK_HEAD, CUES = 0x114D9B74, 0x1C53BB6B
TIME_SCALE, TIME, SIMPLE_BLOCK, BLOCK_GROUP = 0x2AD7B1, 0xE7, 0xA3, 0xA0


def elements(content: bytes) -> Iterator[tuple[int, bytes]]:
    """The identifier and content of each Matroska element."""
    at = 0
    while at < len(content):
        size_at = at + 9 - content[at].bit_length()
        size_bytes = 9 - content[size_at].bit_length()
        start = size_at + size_bytes
        size = int.from_bytes(content[size_at:start], "big") - (1 << 7 * size_bytes)
        yield int.from_bytes(content[at:size_at], "big"), content[start:start + size]
        at = start + size


def head(identifier: int, size: int) -> bytes:
    return (identifier.to_bytes((identifier.bit_length() + 7) // 8, "big")
            + (1 << 56 | size).to_bytes(8, "big"))


def element(identifier: int, content: bytes) -> bytes:
    return head(identifier, len(content)) + content


def lengthen(source: Path, target: Path, frames: int) -> None:
    """The source holds one frame. Its blocks and its calibration are copied as they are."""
    header, (_, segment) = elements(source.read_bytes())
    parts = list(elements(segment))
    tick = int.from_bytes(dict(elements(dict(parts)[INFO]))[TIME_SCALE], "big") * 1e-9
    blocks = b"".join(element(*child) for kind, cluster in parts if kind == CLUSTER
                      for child in elements(cluster) if child[0] in (SIMPLE_BLOCK, BLOCK_GROUP))
    start = b"".join(element(*part) for part in parts if part[0] not in (CLUSTER, SEEK_HEAD, CUES))
    end = element(CUES, b"")

    def cluster(frame: int) -> bytes:
        time = element(TIME, round(frame / RATE / tick).to_bytes(8, "big"))
        return element(CLUSTER, time + blocks)

    with target.open("wb") as file:
        size = len(start) + frames * len(cluster(0)) + len(end)
        file.write(element(*header) + head(SEGMENT, size) + start)
        file.writelines(map(cluster, range(frames)))
        file.write(end)
