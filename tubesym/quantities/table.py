"""The table of names, read from names.txt. A quantity has one name, in files, formulas, answers, Python and JSON."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path

from . import kinds
from .kinds import Kind


@dataclass(frozen=True)
class Quantity:
    """One row of the table.

    Its `role` is "input", "result" or "both"; "working" if it is only met on the way to the results; or, as the
    headings in names.txt explain, "measure", "product", "defined", "option", "description", "text" or "table".
    """

    key: str
    kind: Kind
    meaning: str
    look: str = ""  # its symbol: base, primes, then a subscript after `_`. A `.` or `-` on the base is a dot or a bar
    role: str = "input"
    sign: str = "positive"  # or "non-negative" or "any"
    usual: tuple[float, float] | None = None  # SI; outside this a value is implausible
    typical: float | None = None  # SI; the middle of random draws and of searches
    since: int = 0  # the release that brought it. An older file may use the name for something else, and keeps it
    groups: Mapping[str, str] = field(default_factory=dict, compare=False)  # of alternatives, and its own in each
    replaces: tuple[str, ...] = ()  # what else a part does not inherit if it gives this
    needs: tuple[str, ...] = ()  # it has an effect only beside one of these
    sets: str = ""  # the input that a measure or a product stands for
    sets_to: str = ""  # that input's formula. `a if name; b` is a where the part gives that name, and b otherwise
    equals: str = ""  # its own formula, in the same notation
    choices: Mapping[str, tuple[str, ...]] = field(default_factory=dict, compare=False)  # each with its other words
    symbols: tuple[str, ...] = ()  # books' names for it, which formulas and answers may use too
    phrases: tuple[str, ...] = ()  # keys that name it if their unit suits, as words in any order
    asked: tuple[str, ...] = ()  # phrases that only ask for it


def _items(cell: str, separator: str) -> tuple[str, ...]:
    return tuple(filter(None, map(str.strip, cell.split(separator))))


def _quantity(row: str) -> Quantity:
    key, role, kind, look, meaning, *rest = map(str.strip, row.split("|"))
    cells = dict(cell.split(": ", 1) for cell in rest)
    usual = tuple(map(float, cells.pop("usual", "").split()))
    groups = (item.partition("/") for item in _items(cells.pop("group", ""), ","))
    choices = (item.partition(" = ") for item in _items(cells.pop("choices", ""), ";"))
    sets, _, sets_to = cells.pop("sets", "").partition(" = ")
    quantity = Quantity(
        key=key,
        kind=getattr(kinds, kind.upper().replace(" ", "_") or "NUMBER"),
        meaning=meaning,
        look=look,
        role=role,
        sign=cells.pop("sign", "positive"),
        usual=(usual[0], usual[1]) if usual else None,
        typical=float(cells.pop("typical", 0)) or None,
        since=int(cells.pop("since", 0)),
        groups={group: alternative or key for group, _, alternative in groups},
        replaces=_items(cells.pop("replaces", ""), " "),
        needs=_items(cells.pop("needs", ""), " "),
        sets=sets,
        sets_to=sets_to,
        equals=cells.pop("equals", ""),
        choices={choice: _items(others, ",") for choice, _, others in choices},
        symbols=_items(cells.pop("symbols", ""), " "),
        phrases=_items(cells.pop("phrases", ""), ","),
        asked=_items(cells.pop("asked", ""), ","),
    )
    assert not cells, f"the row for {key} has the unknown cells {list(cells)}"
    return quantity


def _rows() -> Iterator[Quantity]:
    for row in Path(__file__).with_name("names.txt").read_text(encoding="utf-8").splitlines():
        if row and not row.startswith("#"):
            yield _quantity(row)


def _with_role(*roles: str) -> dict[str, Quantity]:
    return {key: quantity for key, quantity in ALL.items() if quantity.role in roles}


_ROWS = list(_rows())
ALL = {row.key: row for row in _ROWS if not row.key.endswith("_#")}
NUMBERED = {row.key.removesuffix("_#"): row for row in _ROWS if row.key.endswith("_#")}
NAMES = _with_role("input", "result", "both", "working")  # the quantities that physics knows
MEASURES = _with_role("measure", "product")
PRODUCTS = _with_role("product")
DEFINED = _with_role("defined")
OPTIONS = _with_role("option")
DESCRIPTIONS = _with_role("description")
TEXTS = _with_role("text")
AUTHORS = _with_role("author")
TABLES = _with_role("table")
LATER_NAMES = frozenset(key for key, quantity in ALL.items() if quantity.since)

PROFILES = ("flux", "qprime", "Ts", "h", "generation")  # the inputs that may vary along the tube
ACROSS = ("velocity_profile", "temperature_profile")  # the inputs that are formulas in r or y
SOLVED_PROFILES = ("Tm", "Ts", "Tsolid", "outer_Tm", "flux")  # each can be asked for along the tube, or at a point
PROPERTIES = ("cp", "rho", "mu", "nu", "k", "Pr", "mu_s")
TABULATED = ("cp", "rho", "mu", "nu", "k", "Pr", "alpha")  # may be given against temperature
MATERIAL = (  # listed under Properties
    *(*PROPERTIES, "alpha", "rho_in", "Tsat", "hfg", "outer_k", "outer_nu", "outer_Pr"),
    *("outer_Pr_s", "outer_beta", "gravity", "outer_cp", "outer_mu"),
)
_IN_ORDER = list(NAMES)
OF_A_SECOND_STREAM = frozenset(
    {"arrangement", *_IN_ORDER[_IN_ORDER.index("outer_Tmi") : _IN_ORDER.index("outer_Nu") + 1]}
)


def _alternatives() -> dict[str, dict[str, tuple[str, ...]]]:
    found: dict[str, dict[str, tuple[str, ...]]] = {}
    for key, quantity in ALL.items():
        for group, alternative in quantity.groups.items():
            members = found.setdefault(group, {})
            members[alternative] = (*members.get(alternative, ()), key)
    return found


ALTERNATIVES = _alternatives()  # a part takes one alternative from each group; it is named for its first member


def members(group: str) -> frozenset[str]:
    """The names of all the group's alternatives."""
    return frozenset(name for names in ALTERNATIVES[group].values() for name in names)


@cache
def rivals(key: str) -> frozenset[str]:
    """The names that cannot stand beside `key`."""
    if key not in ALL:
        return frozenset()
    groups = ALL[key].groups.items()
    return frozenset().union(*(members(group) - set(ALTERNATIVES[group][own]) for group, own in groups))


def numbered(key: str) -> Quantity | None:
    """The row for a name such as `thickness_2`."""
    match = re.fullmatch(r"(\w+)_(\d{1,4})", key)
    if not match or match[1] not in NUMBERED:
        return None
    base, index = NUMBERED[match[1]], match[2]
    joint = "," if "_" in base.look else "_"
    return replace(base, key=key, meaning=f"{base.meaning} {index}", look=f"{base.look}{joint}{index}")
