"""Get the browser's Python and its packages through the user's own npm and pip, and keep them for the next build."""

import hashlib
import os
import shutil
import subprocess
import sys
from collections.abc import Sequence
from importlib.util import find_spec
from pathlib import Path
from tempfile import TemporaryDirectory

from platformdirs import user_cache_path

from ..errors import ProblemError, shorten

PYODIDE = "pyodide-314.0.8.tgz"
_PYTHON, _PLATFORM = "3.14", "pyemscripten_2026_0_wasm32"  # of that Pyodide
_PINS = Path(__file__).with_name("pins.txt")
_PATIENCE = 900  # seconds for one run of a tool


def cache() -> Path:
    folder = Path(os.environ.get("TUBESYM_CACHE") or user_cache_path("tubesym"))
    folder.mkdir(parents=True, exist_ok=True)
    return folder


def pins() -> dict[str, str]:
    """The SHA-256 of each file, by its name."""
    rows = (line.split() for line in _PINS.read_text(encoding="utf-8").splitlines() if not line.startswith("#"))
    return {name: digest for digest, name in rows}


def tool(name: str) -> str:
    if path := shutil.which(name):
        return path
    remedy = "Install pip" if name == "pip" else "Install Node.js 20 or later, which comes with npm"
    raise ProblemError(f"a site is built with {name}, which was not found", remedy)


def run(command: Sequence[str | Path], folder: Path, failure: str, remedy: str) -> None:
    try:
        done = subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace", timeout=_PATIENCE)
    except subprocess.TimeoutExpired:
        raise ProblemError(f"{failure} within {_PATIENCE} s", remedy) from None
    if done.returncode:
        lines = done.stderr.strip().splitlines() or ["no message"]
        said = next((line for line in lines if "error" in line.casefold()), lines[-1])
        raise ProblemError(f"{failure} ({shorten(said.strip(), 200)})", remedy)


def _fetching(name: str) -> list[str]:
    if name == PYODIDE:
        return [tool("npm"), "pack", "--ignore-scripts", name.removesuffix(".tgz").replace("-", "@")]
    pip = [sys.executable, "-m", "pip"] if find_spec("pip") else [tool("pip")]
    target = ["--only-binary", ":all:", "--platform", _PLATFORM, "--python-version", _PYTHON]
    return [*pip, "download", "--no-deps", *target, "==".join(name.split("-")[:2])]


def _is_whole(path: Path) -> bool:
    return path.is_file() and hashlib.sha256(path.read_bytes()).hexdigest() == pins()[path.name]


def downloaded(name: str) -> Path:
    """The file in the cache, which has its pinned hash."""
    kept = cache() / name
    if not _is_whole(kept):
        with TemporaryDirectory(dir=cache()) as folder:
            remedy = "The first build needs npm's registry and PyPI, or your mirrors of them. Check the connection"
            run(_fetching(name), Path(folder), f"{name} could not be downloaded", remedy)
            if not _is_whole(Path(folder, name)):
                raise ProblemError(f"the download of {name} is not the pinned file", "Check your mirror's settings")
            Path(folder, name).replace(kept)
    return kept
