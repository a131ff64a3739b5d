"""The runtime of a site: Pyodide, and archives of bytecode. Each file's name changes with its content."""

import hashlib
import re
import shutil
import tarfile
import zipfile
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from tempfile import TemporaryDirectory

from .downloads import PYODIDE, cache, downloaded, pins, run, tool

_PACKAGE = Path(__file__).resolve().parent.parent
_COMPILER = Path(__file__).with_name("compile.mjs")
_OF_PYODIDE = ("pyodide.mjs", "pyodide.asm.mjs", "pyodide.asm.wasm", "python_stdlib.zip", "pyodide-lock.json")
# The packages in each archive. The last two are loaded only when a job needs them.
_ARCHIVES = {
    "symbols": ("sympy", "mpmath", "tomli_w"),
    "numbers": ("numpy", "python_flint"),
    "typst": ("typst",),
    "sheets": ("openpyxl", "et_xmlfile", "defusedxml"),
}
_NEVER_IMPORTED = re.compile(
    r"(?:^|/)(?:tests?|benchmarks|testing|__pycache__)/|\.(?:pyi|pxd|pyx|h|c|a|g4|lark)$|\.data/|^isympy|/sboms/"
    r"|/RECORD$|_tests\.[\w-]+\.so$"
    r"|^numpy/(?:f2py|_pyinstaller|_core/(?:include|lib)|random/(?:lib|_examples))/"
    r"|^sympy/(?:stats|liealgebras|categories|holonomic|crypto|diffgeom|vector|parsing/\w+)/"
    r"|^sympy/physics/(?!units/|__init__|matrices)|^tubesym/(?:cli|site|derivations|live/static)/"
)


def _digest(*contents: bytes) -> str:
    return hashlib.sha256(b"\0".join(contents)).hexdigest()[:12]


def _in_wheels(wheels: list[str]) -> Iterator[tuple[str, bytes]]:
    for name in wheels:
        with zipfile.ZipFile(downloaded(name)) as wheel:
            yield from ((each, wheel.read(each)) for each in wheel.namelist() if not each.endswith("/"))


def _compiled(name: str, pyodide: Path, members: Callable[[], Mapping[str, bytes]]) -> Path:
    """Only the browser's own Python can make its bytecode, so that is run under Node."""
    kept = cache() / name
    if not kept.is_file():
        with TemporaryDirectory(dir=cache()) as folder:
            with zipfile.ZipFile(Path(folder, "source.zip"), "w") as archive:
                for path, content in members().items():
                    if not _NEVER_IMPORTED.search(path):
                        archive.writestr(zipfile.ZipInfo(path), content)
            command: list[str | Path] = [tool("node"), _COMPILER, pyodide, "source.zip", name]
            run(command, Path(folder), "Pyodide did not run under Node.js", "Install Node.js 20 or later")
            Path(folder, name).replace(kept)
    return kept


def write_runtime(folder: Path, say: Callable[[str], None]) -> dict[str, object]:
    """Returns what the page must know of it: the name and size of each file."""
    say("Python for the browser")
    pyodide = folder / PYODIDE.removesuffix(".tgz")
    pyodide.mkdir(parents=True)
    with tarfile.open(downloaded(PYODIDE)) as packed:
        for name in _OF_PYODIDE:
            (pyodide / name).write_bytes(packed.extractfile(f"package/{name}").read())  # type: ignore[union-attr]
    recipe = (PYODIDE.encode(), _NEVER_IMPORTED.pattern.encode(), _COMPILER.read_bytes())
    archives = {}
    for label, packages in _ARCHIVES.items():
        say(", ".join(packages))
        wheels = [name for name in pins() if name.partition("-")[0] in packages]
        name = f"{label}-{_digest(*recipe, *(pins()[each].encode() for each in wheels))}.zip"
        archives[label] = _compiled(name, pyodide, lambda: dict(_in_wheels(wheels)))  # noqa: B023
    say("tubesym")
    paths = {path.relative_to(_PACKAGE.parent).as_posix(): path for path in sorted(_PACKAGE.rglob("*"))}
    own = {
        name: path.read_bytes() for name, path in paths.items() if path.is_file() and not _NEVER_IMPORTED.search(name)
    }
    archives["tubesym"] = _compiled(
        f"tubesym-{_digest(*recipe, *map(str.encode, own), *own.values())}.zip", pyodide, own.copy
    )
    files = {label: Path(shutil.copy(path, folder)) for label, path in archives.items()}
    files |= {name: pyodide / name for name in _OF_PYODIDE}
    return {
        label: {"path": path.relative_to(folder.parent).as_posix(), "size": path.stat().st_size}
        for label, path in files.items()
    }
