"""For compare.py: usage is CASE COPIES PRESET. A fresh process, so that its memory can be read."""
import sys
from pathlib import Path

import numpy as np

import datasets
import native
import timing


def resident_bytes() -> int:
    return 1024 * int(Path("/proc/self/status").read_text().split("VmRSS:")[1].split()[0])


def main(name: str, copies: str, preset: str) -> None:
    case = datasets.tof(name, 8) if name in datasets.SCENES else datasets.sensor(name)
    across = 2 if int(copies) % 2 == 0 else 1
    depth = np.tile(case.depth, (int(copies) // across, across))
    guide = np.tile(case.guide, (int(copies) // across, across, 1))
    timing.keep_freed_memory()  # so what is resident at the end is the peak
    restorer, before = native.Restorer(), resident_bytes()
    restore = timing.timer(lambda: restorer.restore(depth, guide, preset, threads=2))
    seconds, = timing.medians([restore], rounds=3, calls=3)
    pixels = guide.size / 3
    print(f"{1e9 * seconds / pixels:.1f} ns, {(resident_bytes() - before) / pixels:.0f} B")


if __name__ == "__main__":
    main(*sys.argv[1:])
