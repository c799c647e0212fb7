"""Reads and writes model files; docs/training.md has the format."""
import struct
import zlib
from pathlib import Path

import numpy as np
import torch

from engine import Engine

MAGIC = b"DMNDMODL"
# Version 2 has the surface pass, and may have the binned passes.
VERSIONS = (1, 2)


def text(value: str) -> bytes:
    return struct.pack("<I", len(value)) + value.encode("ascii")


def tensors_of(engine: Engine) -> dict[str, torch.Tensor]:
    tensors = {name.replace(".network", ""): value for name, value in engine.state_dict().items()}
    return tensors | {f"{name}.rounds": torch.tensor([float(step.rounds)])
                      for name, step in engine.passes().items()}


def write_model(path: Path, engine: Engine) -> None:
    tensors = tensors_of(engine)
    content = MAGIC + struct.pack("<I", VERSIONS["surfaces" in engine]) + text(engine.preset)
    content += struct.pack("<I", len(tensors))
    for name, tensor in tensors.items():
        content += text(name) + struct.pack(f"<{1 + tensor.dim()}I", tensor.dim(), *tensor.shape)
        content += tensor.contiguous().numpy().astype("<f4").tobytes()
    partial = path.with_name(path.name + ".partial")
    partial.write_bytes(content + struct.pack("<I", zlib.crc32(content)))
    partial.replace(path)


def read_model(path: Path) -> Engine:
    if not path.is_file():
        raise SystemExit(f"{path} is not a file.")
    content = path.read_bytes()
    version = int.from_bytes(content[8:12], "little")
    if content[:8] != MAGIC or version not in VERSIONS:
        raise SystemExit(f"{path} is not a model file of version 1 or 2.")
    if struct.pack("<I", zlib.crc32(content[:-4])) != content[-4:]:
        raise SystemExit(f"{path} is damaged: its checksum does not match.")
    position = 12

    def take(count: int) -> bytes:
        nonlocal position
        position += count
        return content[position - count:position]

    def number() -> int:
        return int.from_bytes(take(4), "little")

    preset = take(number()).decode("ascii")
    stored = {}
    for _ in range(number()):
        name = take(number()).decode("ascii")
        shape = tuple(number() for _ in range(number()))
        stored[name] = np.frombuffer(take(4 * int(np.prod(shape))), "<f4").reshape(shape)
    engine = Engine(preset)
    if version > 1:
        engine.add_surfaces()
    if "binned.rounds" in stored:
        engine.add_binned()
    tensors = tensors_of(engine)
    for name, values in stored.items():
        if name not in tensors or tensors[name].shape != values.shape:
            raise SystemExit(f"{path} does not fit the design of {preset} in engine.py, at {name}.")
        tensors[name].copy_(torch.from_numpy(values.copy()))
    return engine
