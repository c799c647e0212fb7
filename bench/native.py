"""Calls the native library through its C API, without a JVM."""
import ctypes
import os
import subprocess
from pathlib import Path
from typing import Optional

import numpy as np

ROOT = Path(__file__).resolve().parent.parent
BUILD = ROOT / "build" / "bench"
PRESETS = ("accurate", "fast", "paper")


def fields(kind: type, names: str) -> list:
    return [(name, kind) for name in names.split()]


class Options(ctypes.Structure):
    _fields_ = (
        fields(ctypes.c_int32, "size preset threads instruction_set iterations non_positive_valid "
                               "quantity")
        + fields(ctypes.c_double, "solver_tolerance") + fields(ctypes.c_int32, "noise_model")
        + fields(ctypes.c_double, "noise smoothing")
        + fields(ctypes.c_int32, "data_term smoothness_term adaptive_bandwidth radius "
                                 "max_iterations")
        + fields(ctypes.c_double, "convergence depth_range alpha sigma_space sigma_color bandwidth "
                                  "min_bandwidth bandwidth_smoothness bandwidth_step")
        + fields(ctypes.c_int32, "solver reserved keep"))


class Frame(ctypes.Structure):
    _fields_ = (fields(ctypes.c_int32, "size depth_width depth_height depth_stride")
                + fields(ctypes.c_void_p, "depth confidence")
                + fields(ctypes.c_int32, "guide_width guide_height guide_stride guide_channels")
                + fields(ctypes.c_void_p, "guide"))

    @staticmethod
    def of(depth: np.ndarray, guide: Optional[np.ndarray],
           confidence: Optional[np.ndarray] = None) -> "Frame":
        depth = np.ascontiguousarray(depth, np.float32)
        weights = None if confidence is None else np.ascontiguousarray(confidence, np.float32)
        frame = Frame(ctypes.sizeof(Frame), depth.shape[1], depth.shape[0], 0, depth.ctypes.data,
                      None if weights is None else weights.ctypes.data)
        if guide is not None:
            guide = np.ascontiguousarray(guide, np.uint8)
            frame.guide_height, frame.guide_width = guide.shape[:2]
            frame.guide_channels, frame.guide = 1 if guide.ndim == 2 else 3, guide.ctypes.data
        frame.arrays = depth, guide, weights  # keeps them alive
        return frame


class Summary(ctypes.Structure):
    _fields_ = (fields(ctypes.c_int32, "size instruction_set threads iterations solver_steps "
                                       "stop_reason noise_model")
                + fields(ctypes.c_double, "noise assembly_seconds solver_seconds")
                + fields(ctypes.c_void_p, "bandwidth")
                + fields(ctypes.c_int32, "bandwidth_width bandwidth_height")
                + fields(ctypes.c_double, "guessed_share"))


def build_target(target: str) -> None:
    for arguments in (["-S", str(ROOT), "-B", str(BUILD)],
                      ["--build", str(BUILD), "--target", target, "--parallel", "2"]):
        subprocess.run(["cmake", *arguments], check=True, stdout=subprocess.DEVNULL)


def build() -> Path:
    """Brings the shared library up to date, unless DEPTHMEND_LIBRARY names one."""
    if "DEPTHMEND_LIBRARY" in os.environ:
        return Path(os.environ["DEPTHMEND_LIBRARY"])
    build_target("depthmend")
    return BUILD / "libdepthmend.so"


class Restorer:
    """One native restorer, or a stream. `summary` describes its last call."""

    def __init__(self, model: Optional[Path] = None, temporal: bool = False) -> None:
        self.library = ctypes.CDLL(str(build()))
        self.library.depthmend_plane.restype = ctypes.POINTER(ctypes.c_float)
        self.library.depthmend_stream_create.restype = ctypes.c_void_p
        self.library.depthmend_stream_restorer.restype = ctypes.c_void_p
        self.library.depthmend_last_error.restype = ctypes.c_char_p
        self.temporal = temporal
        self.stream = ctypes.c_void_p(self.library.depthmend_stream_create())
        self.handle = ctypes.c_void_p(self.library.depthmend_stream_restorer(self.stream))
        self.summary = Summary(size=ctypes.sizeof(Summary))
        if model:
            content = model.read_bytes()
            self.check(self.library.depthmend_load_model(self.handle, content,
                                                         ctypes.c_int64(len(content))))

    def check(self, status: int) -> None:
        if status:
            raise RuntimeError(self.library.depthmend_last_error(self.handle).decode())

    def plane(self, name: str) -> np.ndarray:
        """A copy of one of the last call's other maps."""
        width, height = ctypes.c_int32(), ctypes.c_int32()
        values = self.library.depthmend_plane(self.handle, name.encode(), ctypes.byref(width),
                                              ctypes.byref(height))
        return np.ctypeslib.as_array(values, (height.value, width.value)).copy()

    def restore(self, depth: np.ndarray, guide: Optional[np.ndarray], preset: str = "accurate",
                confidence: Optional[np.ndarray] = None, **settings: float) -> np.ndarray:
        """`settings` are fields of depthmend_options. The guide is grey, RGB or None."""
        options = Options()
        self.library.depthmend_default_options(ctypes.byref(options), ctypes.sizeof(options))
        for name, value in [("preset", PRESETS.index(preset)), *settings.items()]:
            if not hasattr(options, name):
                raise ValueError(f"There is no option {name}.")
            setattr(options, name, value)
        frame = Frame.of(depth, guide, confidence)
        result = np.empty((depth if guide is None else guide).shape[:2], np.float32)
        inputs = ctypes.byref(options), ctypes.byref(frame)
        outputs = ctypes.c_void_p(result.ctypes.data), ctypes.byref(self.summary), None, None
        self.check(self.library.depthmend_stream_restore(self.stream, *inputs, None, *outputs)
                   if self.temporal
                   else self.library.depthmend_restore(self.handle, *inputs, *outputs))
        return result

    def __del__(self) -> None:
        if hasattr(self, "stream"):
            self.library.depthmend_stream_destroy(self.stream)
