"""Reads and writes the fitted coefficients, in the order that fitted.h gives."""
import re

import numpy as np

from native import PRESETS, ROOT

PATH = ROOT / "cpp" / "multiscale" / "fitted.inc"


def enum_names(name: str) -> list[str]:
    source = re.sub(r"//.*", "", PATH.with_suffix(".h").read_text())
    body = source.split(f" {name} : uint8_t {{")[1].split("}")[0]
    names = [re.sub(r"(?<!^)([A-Z])", r"_\1", n).lower() for n in re.findall(r"k(\w+)", body)]
    return [n for n in names if not n.endswith("_count")]


STAGES, CONSTANTS, FEATURES = (enum_names(name) for name in ("Stage", "Constant", "Feature"))
SHAPE = (2, len(STAGES), len(CONSTANTS), len(FEATURES))


def read() -> np.ndarray:
    numbers = re.sub(r"//.*", "", PATH.read_text()).replace(",", " ").split()
    return np.array(numbers, float).reshape(SHAPE)


def write(table: np.ndarray) -> None:
    lines = ["// Written by bench/fit.py; read by fitted.cpp and by the Java reference."]
    for preset, stage in np.ndindex(*SHAPE[:2]):
        lines += ["", f"// {PRESETS[preset]}, {STAGES[stage]}",
                  "//" + "".join(f"{name[:6]:>6} " for name in FEATURES)[2:].rstrip()]
        for name, row in zip(CONSTANTS, table[preset, stage]):
            cells = (f"{value:6.2f}," if round(value, 2) else f"{0:6}," for value in row)
            lines.append("".join(cells) + f"  // {name}")
    PATH.write_text("\n".join(lines) + "\n")
