"""Compiles the operations that would be slow as loops in PyTorch."""
import ctypes
import functools
import subprocess
import tempfile
from pathlib import Path

CORE = Path(__file__).resolve().parent.parent / "cpp"


@functools.cache
def compiled(source: str) -> ctypes.CDLL:
    compiler = ["cc"] if source.endswith(".c") else ["c++", "-std=c++17", f"-I{CORE}"]
    with tempfile.TemporaryDirectory() as folder:
        library = Path(folder) / "operation.so"
        subprocess.run([*compiler, "-O3", "-march=native", "-fopenmp-simd", "-shared", "-fPIC",
                        "-o", str(library), str(Path(__file__).with_name(source))], check=True)
        return ctypes.CDLL(str(library))
