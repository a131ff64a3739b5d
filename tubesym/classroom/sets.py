"""How a set names its problems, parts and files. `assign` writes by these names, and `grade` reads by them."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from .. import limits
from ..errors import ProblemError
from ..files.cells import Cell
from ..files.tables import tables_of
from ..files.text_files import read_bytes
from ..problem.case import Case
from ..reader.problem import Problem

KEY = "key.csv"
_OF_SEVERAL = re.compile(r"(v\d+)-P(\d+)")
_LONGEST_NAME = 40  # characters, within a file's name


def part_label(number: int, count: int, part: str) -> str:
    """Of a part of problem `number`, in a set of `count` problems: P2 or P2b. With one problem, the part's own name."""
    if count == 1:
        return part
    return f"P{number}" + ("" if part == "main" else part if part[0].isalpha() else f"_{part}")


def cases_of(problems: Sequence[Problem]) -> dict[str, Case]:
    """All the parts of one version, under their labels."""
    found = {}
    for number, problem in enumerate(problems, 1):
        for name, case in problem._cases.items():
            label = part_label(number, len(problems), name)
            found[label] = replace(case, name=label)
    return found


def problem_file(version: str, number: int, count: int) -> str:
    return f"v{version}.toml" if count == 1 else f"v{version}-P{number}.toml"


def version_key(text: str) -> str:
    if number := re.fullmatch(r"(?:v|version)?[ _-]?0*(\d+)(?:[.,]0+)?", text.strip(), re.IGNORECASE):
        return number[1]
    return text.strip().casefold()


def versions_in(source: Path) -> dict[str, list[Path]]:
    """The problem files of each version. A single file is the one version, called ""."""
    if not source.is_dir():
        return {"": [source]}
    found: dict[str, dict[int, Path]] = {}
    for path in sorted(source.glob("*.toml")):
        several = _OF_SEVERAL.fullmatch(path.stem)
        found.setdefault(version_key(several[1] if several else path.stem), {})[int(several[2]) if several else 1] = (
            path
        )
    if not found:
        raise ProblemError("this folder holds no problem files", "Give the folder that assign wrote", file=str(source))
    count = max(map(max, found.values()))
    if lacking := next((key for key, files in found.items() if len(files) < count), None):
        raise ProblemError(
            f"version {lacking} lacks a problem", "Put its file back, or run assign again", file=str(source)
        )
    return {key: [files[number] for number in sorted(files)] for key, files in found.items()}


def key_rows(key: Path) -> list[list[Cell]]:
    """The headings, and a row for each version. A folder may have no key."""
    return (tables_of(read_bytes(key, limits.SHEET_BYTES))[0][0].rows if key.is_file() else None) or [[]]


def for_a_file(name: str) -> str:
    """A name's letters and digits, in any script. A number beside it keeps two such names apart."""
    kept = (c if unicodedata.category(c)[0] in "LMN" else " " for c in unicodedata.normalize("NFC", name))
    return "-".join("".join(kept).split())[:_LONGEST_NAME]
