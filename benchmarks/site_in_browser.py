"""What a built site costs its visitor: python benchmarks/site_in_browser.py"""

import gzip
import json
import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from live_page import DRAG, REPEATS
from live_support import chromium, hosting, serving, wait_for

# Pyodide alone, in the page: its start, and `import sympy` from the same bytecode.
BARE_START = """
const [runtime, done] = arguments;
const start = performance.now();
import(new URL(runtime["pyodide.mjs"].path, location)).then(async ({ loadPyodide }) => {
  const python = await loadPyodide();
  python.unpackArchive(await (await fetch(runtime.symbols.path)).arrayBuffer(), "zip");
  python.runPython("import sympy");
  done((performance.now() - start) / 1000);
});
"""


def megabytes(site: Path, asked: list[str]) -> float:
    """As a host that compresses would send them."""
    files = {site / (path.strip("/") or "index.html") for path in asked}
    return (
        sum(min(path.stat().st_size, len(gzip.compress(path.read_bytes(), 6))) for path in files if path.is_file())
        / 1e6
    )


def opened(browser: Any, address: str) -> None:
    browser.get(address)
    wait_for(lambda: browser.find_element("id", "status").text == "Solved.")


def edits(browser: Any) -> float:
    return min(browser.execute_async_script(DRAG, steps) for steps in range(2, REPEATS + 2))


def second_visit(browser: Any, address: str) -> float:
    """The text is the edited one by now, so its solution is a live one."""
    browser.get("about:blank")
    start = time.perf_counter()
    opened(browser, address)
    return time.perf_counter() - start


def main() -> None:
    with TemporaryDirectory() as folder, chromium() as browser:
        site = Path(folder, "site")
        subprocess.run([sys.executable, "-m", "tubesym", "site", "-o", site], check=True, capture_output=True)
        start = json.loads((site / "start.json").read_text(encoding="utf-8"))
        browser.set_script_timeout(300)
        with hosting(site) as (address, asked):
            opened(browser, address)
            first_screen = megabytes(site, asked[: asked.index(f"/{start['solved'][start['first']][0]}") + 1])
            browser.execute_async_script(DRAG, 1)
            first_solve, in_browser = megabytes(site, asked), edits(browser)
            visits, bare = [], []
            for _ in range(3):
                visits.append(second_visit(browser, address))
                browser.get(f"{address}start.json")
                bare.append(browser.execute_async_script(BARE_START, start["runtime"]))
        with serving() as (_, address):
            opened(browser, address)
            served = edits(browser)
    slower = min(visits) / min(bare)
    print(f"second visit {min(visits):.1f} s, edit {in_browser:.2f} s", file=sys.stderr)
    print(f"| a site, until its first screen is readable |  | ≤ 0.5 MB | {first_screen:.2f} MB |")
    print(f"| a site, until its first live solve |  | ≤ 25 MB | {first_solve:.1f} MB |")
    print(f"| a second visit, to a live solve | Pyodide's start with `import sympy` | ≤ 2× | {slower:.2g}× |")
    print(f"| an edited number on a site | the same under `serve` | ≤ 3× | {in_browser / served:.2g}× |")


if __name__ == "__main__":
    main()
