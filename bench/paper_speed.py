"""Times an iteration of the paper preset beside the plain Eigen baseline, on Art at 8x."""
import argparse
import subprocess

import datasets
import native


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=3, help="take the best of this many")
    rounds = parser.parse_args().rounds
    case = datasets.tof("art", 8)
    native.build_target("paper_speed")
    sizes = (*case.depth.shape[::-1], *case.truth.shape[::-1], rounds)
    subprocess.run([str(native.BUILD / "paper_speed"), *map(str, sizes)], check=True,
                   input=case.depth.tobytes() + case.guide.tobytes())


if __name__ == "__main__":
    main()
