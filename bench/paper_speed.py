"""Times an iteration of the paper preset beside the plain Eigen baseline, on Art at 8x."""
import argparse

import datasets
import timing


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=3, help="take the best of this many")
    rounds = parser.parse_args().rounds
    print(timing.run_program("paper_speed", datasets.tof("art", 8), rounds), end="")


if __name__ == "__main__":
    main()
