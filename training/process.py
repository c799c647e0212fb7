"""Sets this process up for training on one core."""
import ctypes
import platform

import cv2
import torch


def use_one_core() -> None:
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)
    cv2.setNumThreads(0)
    if platform.libc_ver()[0] == "glibc":
        # Otherwise each step gives its memory back to the system, and faults it in again.
        trim_threshold, mmap_max = -1, -4
        libc = ctypes.CDLL(None)
        libc.mallopt(trim_threshold, 2**31 - 1)
        libc.mallopt(mmap_max, 0)
