"""Restores NumPy arrays through depthmend's C API.

Usage: python3 restore.py LIBRARY DEPTH.npy COLOR.npy RESULT.npy
"""
import ctypes
import sys
import weakref
from ctypes import POINTER, c_char_p, c_int32, c_uint32, c_void_p

import numpy as np

PRESETS = {"accurate": 0, "fast": 1, "paper": 2}


class Options(ctypes.Structure):
    """The start of depthmend_options. The fields beyond `size` bytes keep their defaults."""
    _fields_ = [("size", c_uint32), ("preset", c_int32)]


class Frame(ctypes.Structure):
    """depthmend_frame."""
    _fields_ = [
        ("size", c_uint32),
        ("depth_width", c_int32), ("depth_height", c_int32), ("depth_stride", c_int32),
        ("depth", c_void_p), ("confidence", c_void_p),
        ("guide_width", c_int32), ("guide_height", c_int32), ("guide_stride", c_int32),
        ("guide_channels", c_int32), ("guide", c_void_p)]


class Restorer:
    """Keeps its memory and threads from frame to frame. One thread at a time may use it."""

    def __init__(self, library: str, preset: str = "accurate") -> None:
        self.options = Options(ctypes.sizeof(Options), PRESETS[preset])
        self.api = api = ctypes.CDLL(library)
        api.depthmend_create.restype = c_void_p
        api.depthmend_destroy.argtypes = api.depthmend_last_error.argtypes = [c_void_p]
        api.depthmend_last_error.restype = c_char_p
        api.depthmend_restore.argtypes = [
            c_void_p, POINTER(Options), POINTER(Frame), c_void_p, c_void_p, c_void_p, c_void_p]
        self.handle = api.depthmend_create()
        if not self.handle:
            raise MemoryError
        weakref.finalize(self, api.depthmend_destroy, self.handle)

    def restore(self, depth: np.ndarray, guide: np.ndarray) -> np.ndarray:
        """Floats of the guide's size, in the depth's unit. The guide is grey or RGB bytes."""
        if depth.ndim != 2 or guide.ndim not in (2, 3) or guide.dtype != np.uint8:
            raise ValueError("The depth must be H x W, and the guide H x W or H x W x 3 of uint8.")
        # These copy only what is not yet in the form that C reads.
        depth = np.ascontiguousarray(depth, np.float32)
        guide = np.ascontiguousarray(np.atleast_3d(guide))
        frame = Frame(
            size=ctypes.sizeof(Frame),
            depth=depth.ctypes.data, depth_height=depth.shape[0], depth_width=depth.shape[1],
            guide=guide.ctypes.data, guide_height=guide.shape[0], guide_width=guide.shape[1],
            guide_channels=guide.shape[2])
        result = np.empty(guide.shape[:2], np.float32)
        status = self.api.depthmend_restore(
            self.handle, self.options, frame, result.ctypes.data, None, None, None)
        if status != 0:
            raise RuntimeError(self.api.depthmend_last_error(self.handle).decode())
        return result


if __name__ == "__main__":
    if len(sys.argv) != 5:
        sys.exit(__doc__)
    library_file, depth_file, guide_file, result_file = sys.argv[1:]
    np.save(result_file, Restorer(library_file).restore(np.load(depth_file), np.load(guide_file)))
