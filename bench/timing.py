"""Times the Java library's whole call beside OpenCV's fast global smoother."""
import ctypes
import subprocess
import sys
import tempfile
import time
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Callable, Iterator

import cv2
import numpy as np

import native
import peers
from datasets import Case

Timer = Callable[[], float]  # does the work once, and returns its seconds

JAR = native.ROOT / "build" / "launcher" / "depthmend.jar"


def keep_freed_memory() -> None:
    """OpenCV allocates its images on each call, and could otherwise be charged for page faults
    that depend on the allocator's mood. This makes it as fast as it gets."""
    if sys.platform == "linux":
        trim_threshold, mmap_threshold = -1, -3
        for parameter in (trim_threshold, mmap_threshold):
            ctypes.CDLL(None).mallopt(parameter, 1 << 30)


def timer(work: Callable[[], object]) -> Timer:
    def run() -> float:
        began = time.perf_counter()
        work()
        return time.perf_counter() - began
    return run


def run_program(name: str, case: Case, argument: object) -> str:
    """Builds one of the C++ programs here, and gives it the case."""
    native.build_target(name)
    sizes = (*case.depth.shape[::-1], *case.guide.shape[1::-1], argument)
    return subprocess.check_output([native.BUILD / name, *map(str, sizes)],
                                   input=case.depth.tobytes() + case.guide.tobytes()).decode()


def java_command(source: str) -> list[str]:
    subprocess.run([native.ROOT / "depthmend", "--version"], check=True, stdout=subprocess.DEVNULL)
    # As the launcher starts it.
    return ["java", "-XX:+UseSerialGC", "-XX:MaxRAMPercentage=70", "-cp", str(JAR),
            str(Path(__file__).with_name(source))]


@contextmanager
def java_calls(case: Case, preset: str, threads: int,
               way: str = "maps") -> Iterator[Callable[[], list[float]]]:
    """Each call gives its seconds and the bytes of heap that it took."""
    with tempfile.TemporaryDirectory() as folder:
        files = [str(Path(folder, name)) for name in ("depth.npy", "guide.npy")]
        np.save(files[0], case.depth)
        np.save(files[1], case.guide)
        with subprocess.Popen([*java_command("TimedCalls.java"), preset, str(threads), *files, way],
                              stdin=subprocess.PIPE, stdout=subprocess.PIPE) as java:
            def run() -> list[float]:
                assert java.stdin and java.stdout
                java.stdin.write(b"\n")
                java.stdin.flush()
                return list(map(float, java.stdout.readline().split()))
            yield run


@contextmanager
def java_timer(case: Case, preset: str, threads: int) -> Iterator[Timer]:
    with java_calls(case, preset, threads) as call:
        # For the JVM's compilers, and until it reuses its heap, as the smoother does its memory.
        for _ in range(100):
            call()
        yield lambda: call()[0]


def medians(timers: list[Timer], rounds: int = 5, calls: int = 7) -> list[float]:
    """They take turns, so that a change in the machine's speed meets all alike. The first round
    warms up, and each pause lets the last one's threads stop spinning."""
    seconds = np.zeros((rounds + 1, len(timers), calls))
    for turn, index in np.ndindex(rounds + 1, len(timers)):
        time.sleep(0.1)
        seconds[turn, index] = [timers[index]() for _ in range(calls)]
    return np.median(seconds[1:], axis=(0, 2)).tolist()


def bare_smoother(case: Case) -> Timer:
    """Only what no user could do without: the enlargement, or the mask and one division."""
    if case.ratio > 1:
        return timer(lambda: peers.smoother(case.guide, 1000, 2)(
            cv2.resize(case.depth, case.guide.shape[1::-1], interpolation=cv2.INTER_CUBIC)))
    mask = (case.depth > 0).astype(np.float32)

    def fill() -> np.ndarray:
        smooth = peers.smoother(case.guide, 30, 8)
        return cv2.divide(smooth(case.depth), smooth(mask))
    return timer(fill)


def beside_smoother(case: Case, presets: list[str], threads: int, *others: Timer) -> list[float]:
    """The smoother's seconds, then each preset's, and then those of the others."""
    smoother = bare_smoother(case)
    with ExitStack() as stack:
        ours = [stack.enter_context(java_timer(case, preset, threads)) for preset in presets]
        seconds = medians([smoother, *ours, *others])
    return seconds
