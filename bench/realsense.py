"""Runs librealsense's filters, from the installation that REALSENSE_PREFIX names."""
import functools
import os
import subprocess
from contextlib import contextmanager
from pathlib import Path
from typing import Callable, Iterator

import numpy as np

import native


@functools.cache
def build() -> Path:
    if "REALSENSE_PREFIX" not in os.environ:
        raise SystemExit("Set REALSENSE_PREFIX to the folder that librealsense is installed in.")
    prefix, program = os.environ["REALSENSE_PREFIX"], native.BUILD / "realsense"
    program.parent.mkdir(parents=True, exist_ok=True)
    subprocess.run(["c++", "-O2", Path(__file__).with_suffix(".cpp"), f"-I{prefix}/include",
                    f"-L{prefix}/lib", f"-Wl,-rpath,{prefix}/lib", "-Wl,--allow-shlib-undefined",
                    "-lrealsense2", "-o", program], check=True)
    return program


@contextmanager
def chain(shape: tuple[int, ...]) -> Iterator[Callable[[np.ndarray], tuple[np.ndarray, float]]]:
    """Takes a video's next frame, and gives its result and the seconds that it took."""
    with subprocess.Popen([build(), *map(str, shape[::-1])], stdin=subprocess.PIPE,
                          stdout=subprocess.PIPE) as process:
        def run(depth: np.ndarray) -> tuple[np.ndarray, float]:
            assert process.stdin and process.stdout
            process.stdin.write(depth.astype(np.uint16).tobytes())
            process.stdin.flush()
            result = np.frombuffer(process.stdout.read(2 * depth.size), np.uint16).reshape(shape)
            return result.astype(np.float32), float(np.frombuffer(process.stdout.read(8))[0])
        yield run
