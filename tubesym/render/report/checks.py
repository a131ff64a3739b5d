"""What a report says of its checks and warnings."""

from collections.abc import Iterable, Sequence

from ...errors import capital, listing
from ...problem.display import figures
from ...result.check import TABLES_READ, Check
from ...result.part import Part, Standing
from ..document import Block, Inline, Paragraph, Strong, Text
from ..typeset.nodes import Number, Raised, Sign, row
from .page import Page

# Words in the method of a check, and what that check compared.
NO_CHECKS = "No independent check applies to these results."
_COMPARED = {
    "closed form put back": "the closed forms were put back into the equations",
    "independent": "the results were compared with an independent integration",
    "stated again": "the relations used were stated again and compared",
    "evaluated on the solution": "every printed step was evaluated",
    "read back": "the printed lines were read back",
}


def _size(error: float) -> Inline:
    return Number(*figures(error, 1)) if error else Number("0")


def _limit(limit: float) -> Inline:
    return Raised(Number("10"), row(Sign("−"), Number(str(-figures(limit, 1)[1]))))


def _table(page: Page, listed: Iterable[Check]) -> None:
    rows = []
    for check in listed:
        outcome = "passed" if check.passed else Strong("FAILED")
        rows.append((check.name, capital(check.method), _size(check.error), _limit(check.limit), outcome))
    page.table(("Check", "Method", "Off by", "Limit", "Result"), rows)


def failed_checks(page: Page) -> list[Block]:
    _table(page, (check for check in page.part.checks if not check.passed))
    return page.blocks


def caution_blocks(part: Part, prefix: str = "") -> list[Block]:
    blocks: list[Block] = []
    for caution in part.cautions:
        label = "Note." if caution.code in ("missing", "no-closed-form") else "Warning."
        blocks.append(Paragraph((Strong(label), f" {prefix}{caution.message}"), "warning"))
    return blocks


def _taken_on_trust(parts: Sequence[Part]) -> str:
    """A sentence that names the data of which the checks have no second statement; empty if there are none."""
    trusted = []
    for part in parts:
        options, values = part.case.options, part.values
        if "fluid" in options or "outer_fluid" in options:
            is_read_again = any(check.method == TABLES_READ for check in part.checks)
            trusted.append("the rows of the property tables" if is_read_again else "the fluid's property data")
        if options.get("wall condition") == "steam_pressure":
            trusted.append("the rows of the steam table")
        pairs = [("outer_Nu", "outer_Nu_fd")]
        if options.get("duct") == "Di" and "lattice" not in options:
            pairs.append(("Nu", "Nu_fd"))
        if any(used in values and values[used] == values.get(laminar) for used, laminar in pairs):
            trusted.append("the rows of the table of laminar Nu in an annulus")
    if not trusted:
        return ""
    return f" Taken on trust: {listing(list(dict.fromkeys(trusted)))}."


def brief_verification(parts: Sequence[Part]) -> Text:
    """What was compared, the worst error, and what each hottest point that is asked for rests on."""
    every = [check for part in parts for check in part.checks]
    if not every:
        return (NO_CHECKS,)
    failed = sum(not check.passed for check in every)
    text: list[Inline] = [f"All {len(every)} checks passed."]
    if failed:
        text = [Strong(f"{failed} of {len(every)} checks FAILED.")]
    methods = {check.method for check in every}
    compared = [words for start, words in _COMPARED.items() if any(start in method for method in methods)]
    text.append(f" {capital(listing(compared))}")
    if any(part.missing for part in parts):
        text.append(", at trial values of what is not given")
    text += [". The worst relative disagreement is ", _size(max(check.error for check in every)), "."]
    text.append(_taken_on_trust(parts))
    asking = [(part, status) for part in parts for status in proof_statuses(part, "{#}", only_if_wanted=True)]
    for status in dict.fromkeys(status for _, status in asking):
        alike = [part for part, its_own in asking if its_own == status]
        text += [" ", *Page(alike[0]).text(status.removesuffix("."))]
        if len(alike) < len(parts):
            text.append(f" (part {listing([part.case.name for part in alike])})")
        text.append(".")
    return tuple(text)


def checks(page: Page) -> None:
    part = page.part
    opening = part.case.configuration.disagreements
    if part.missing:
        opening += " Numerical checks use one set of trial values for the inputs that are not given."
    page.say(opening + _taken_on_trust([part]), style="lead")
    _table(page, part.checks)
    for status in proof_statuses(part, "{#}"):
        page.say(status)


_STANDINGS: dict[Standing, str] = {
    "none": "",
    "tested": "The formula for # was tested at random positive values of the missing inputs; it is not proved.",
    "doubted": "# is not proved to be the global maximum, since a check failed.",
    "searched": "# was found by searching only; it is not proved to be the global maximum.",
    "proved for all": "# is proved to be the model's global maximum for all positive values of the missing inputs.",
    "proved as assumed": "# is proved to be the model's global maximum for all values that the assumptions allow.",
    "proved": "# is proved to be the model's global maximum, to one part in a billion.",
}


def proof_statuses(part: Part, form: str = "#", only_if_wanted: bool = False) -> list[str]:
    """What each hottest point that is given rests on. Its name stands for the # of `form`."""
    standings = {("Ts_max", "x_max"): part.maximum, ("Tsolid_max", "x_solid"): part.solid_maximum}
    return [
        _STANDINGS[standing].replace("#", form.replace("#", names[0]))
        for names, standing in standings.items()
        if standing != "none" and (not only_if_wanted or set(names) & set(part.wanted))
    ]
