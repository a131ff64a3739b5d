"""Put a site together beside its folder, and then move it in."""

import hashlib
import json
import os
import shutil
from collections.abc import Callable, Mapping
from pathlib import Path

from ..errors import ProblemError
from ..studies.sweep import Progress
from .downloads import tool
from .problems import write_problems
from .runtime import write_runtime

_PAGE = Path(__file__).resolve().parent.parent / "live" / "static"
_TRANSPORT = Path(__file__).with_name("static")  # its server.js takes the place of the page's own
_MARK = ".tubesym-site"
# A static host sends no headers of ours, so the page states its own policy.
_POLICY = (
    "default-src 'none'; script-src 'self' 'wasm-unsafe-eval'; worker-src 'self'; connect-src 'self'; "
    "img-src 'self' data:; font-src data:; style-src 'self' 'unsafe-inline'; base-uri 'none'; form-action 'none'"
)


def refuse_anothers(folder: Path) -> None:
    if os.path.lexists(folder) and not (folder / _MARK).is_file() and (not folder.is_dir() or any(folder.iterdir())):
        raise ProblemError(
            "this holds something that tubesym site did not write", "Choose a new or empty folder", file=str(folder)
        )


def _write_the_page(folder: Path) -> None:
    static = folder / "static"
    static.mkdir()
    for path in (*_PAGE.iterdir(), *_TRANSPORT.iterdir()):
        shutil.copyfile(path, static / path.name)
    page, charset = (static / "index.html").read_text(encoding="utf-8"), '<meta charset="utf-8">'
    policy = f'{charset}\n  <meta http-equiv="Content-Security-Policy" content="{_POLICY}">'
    (folder / "index.html").write_text(page.replace(charset, policy), encoding="utf-8")
    (static / "index.html").unlink()


def _write_the_keeper(folder: Path) -> None:
    """The script that keeps the site for offline use. A browser takes a new site when this file changes."""
    template, stamp = folder / "static" / "offline.js", hashlib.sha256()
    script = template.read_text(encoding="utf-8")
    template.unlink()
    paths = {path.relative_to(folder).as_posix(): path for path in sorted(folder.rglob("*")) if path.is_file()}
    page = [name for name in paths if not name.startswith("runtime/")]
    for name in page:
        stamp.update(name.encode() + paths[name].read_bytes())
    build = {"stamp": stamp.hexdigest()[:12], "page": page, "runtime": [name for name in paths if name not in page]}
    (folder / "offline.js").write_text(f"const BUILD = {json.dumps(build)};\n\n{script}", encoding="utf-8")


def build(
    folder: Path, problems: Mapping[str, Path], is_practice: bool, say: Callable[[str], None], progress: Progress
) -> None:
    """Into an empty folder."""
    tool("node")  # so that its lack is told before anything is solved
    start = write_problems(folder / "solved", problems, is_practice, progress)
    start |= {"runtime": write_runtime(folder / "runtime", say), "path": "", "stem": "problem", "isSite": True}
    (folder / "start.json").write_text(json.dumps(start, ensure_ascii=False), encoding="utf-8")
    _write_the_page(folder)
    _write_the_keeper(folder)
    (folder / ".nojekyll").touch()  # or GitHub Pages would process the files
    (folder / _MARK).write_text("tubesym site wrote this folder, and may replace what it wrote.\n", encoding="utf-8")


def move_in(built: Path, folder: Path) -> None:
    """What the user has added beside an earlier site's own entries, such as .git or CNAME, stays."""
    folder.mkdir(parents=True, exist_ok=True)
    entries, old = sorted(built.iterdir()), built / "old"
    old.mkdir()
    for entry in entries:
        if os.path.lexists(folder / entry.name):
            (folder / entry.name).rename(old / entry.name)
        entry.rename(folder / entry.name)
