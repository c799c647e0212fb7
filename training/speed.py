#!/usr/bin/env python3
"""Times PyTorch on a model's networks alone, beside the native library's whole call, at VGA."""
import argparse
import statistics
import sys
import timeit
from pathlib import Path

import torch

from passes import FEATURES
from model_file import read_model
from network import CONDITIONS
from process import use_one_core

sys.path.append(str(Path(__file__).resolve().parent.parent / "bench"))
import datasets  # noqa: E402
import native  # noqa: E402

THREADS = 2


@torch.inference_mode()
def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("model", type=Path)
    path = parser.parse_args().model
    use_one_core()  # for its allocator, and its denormals
    torch.set_num_threads(THREADS)
    engine = read_model(path)
    networks = [step.network for name, step in engine.passes().items() if name != "enlarge"]
    case, restorer = datasets.sensor("tum"), native.Restorer(path)
    features = torch.randn(1, FEATURES, *case.depth.shape).to(memory_format=torch.channels_last)
    conditions = torch.zeros(1, CONDITIONS)
    theirs, ours = (statistics.median(timeit.repeat(work, number=1, repeat=31)) for work in (
        lambda: [network(features, conditions) for network in networks],
        lambda: restorer.restore(case.depth, case.guide, engine.preset, threads=THREADS)))
    print(f"PyTorch's networks: {1e3 * theirs:.1f} ms. The whole native call: {1e3 * ours:.1f} ms, "
          f"{ours / theirs:.2f} times that.")


if __name__ == "__main__":
    main()
