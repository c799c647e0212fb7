"""Keeps what is slow to make in a folder, so that each of them is made once."""
import os
import pickle
from pathlib import Path
from typing import Callable, TypeVar

Kept = TypeVar("Kept")


def stored(path: Path, make: Callable[[], Kept]) -> Kept:
    if path.exists():
        return pickle.loads(path.read_bytes())
    made = make()
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f"{path.name}.{os.getpid()}.partial")
    partial.write_bytes(pickle.dumps(made))
    partial.replace(path)
    return made
