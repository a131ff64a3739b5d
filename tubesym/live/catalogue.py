"""What the page offers: the names with their meanings, and the examples by kind."""

from collections.abc import Mapping
from pathlib import Path

from .. import limits
from ..errors import listing
from ..files.text_files import read_text
from ..quantities.spelling import letters_of, readings
from ..quantities.table import AUTHORS, MEASURES, NAMES, OPTIONS, TABLES, TEXTS
from ..reader.source import read_source
from .jobs import Reply

FIRST_EXAMPLE = "sinusoidal"
# An example is of the first kind of which it has a key.
_KINDS = {
    "Across the tube": {"velocity_profile"},
    "Two streams": {"outer_Tmi"},
    "Heated rods and walls": {"k_rod", "generation"},
    "Fluid, steam or soil outside": {"Tinf", "Tground", "Touter", "steam_pressure"},
    "A given heat flux": {"flux", "qprime"},
    "A given wall temperature": {"Ts"},
}
_GENERAL = "In general, with no numbers"
_OTHER = "Other problems"


def explained_names() -> dict[str, str]:
    """Each name that may be typed, and its meaning. The standard names come before the books'."""
    meanings = {}
    for key, name in (NAMES | MEASURES).items():
        if name.role == "working" or (name.role == "measure" and not name.phrases):
            continue
        meanings[key] = name.meaning
        if unit := name.kind.unit():
            meanings[key] += f" ({unit})"
    for key, row in (
        TEXTS | AUTHORS | OPTIONS | {key: TABLES[key] for key in ("layers", "find", "assume", "require")}
    ).items():
        meanings[key] = ": ".join(filter(None, [row.meaning, listing(list(row.choices), "or")]))
    for key, name in NAMES.items():
        for spelling in name.symbols:
            if key in meanings and readings(spelling) == (key,):
                meanings.setdefault(spelling, f"{meanings[key]}, read as {key}")
    return meanings


def known_spellings() -> dict[str, list[str]]:
    """The names that each symbol or phrase may stand for, under its letters."""
    found: dict[str, list[str]] = {}
    for name, row in (NAMES | MEASURES).items():
        for letters in dict.fromkeys(map(letters_of, (name, *row.symbols, *row.phrases, *row.asked))):
            found.setdefault(letters, []).append(name)
    return found


def offered_at_the_start(examples: Mapping[str, Path]) -> Reply:
    names = list(explained_names().items())
    return {"names": names, "spellings": known_spellings(), "examples": gallery(examples), "first": FIRST_EXAMPLE}


def _kind(stem: str, keys: set[str]) -> str:
    if stem.startswith("general-"):
        return _GENERAL
    return next((kind for kind, marks in _KINDS.items() if marks & keys), _OTHER)


def gallery(examples: Mapping[str, Path]) -> list[dict[str, str]]:
    """The name, title, kind and text of each example, with the simplest kinds first."""
    found = []
    for stem, path in examples.items():
        text = read_text(path, limits.FILE_BYTES).replace("\r\n", "\n")  # as a browser's text box has it
        entries = read_source(text).entries
        keys = set(entries).union(*entries.get("parts", {}).values())
        found.append({"name": stem, "title": str(entries.get("title", stem)), "kind": _kind(stem, keys), "text": text})
    order = [*reversed(_KINDS), _OTHER, _GENERAL]
    return sorted(found, key=lambda example: order.index(example["kind"]))
