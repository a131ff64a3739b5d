"""Profiles across the section: the words that stand for a formula, and a book's letter for the radius."""

from ...errors import ProblemError
from ...quantities.table import ACROSS, members
from ..draft import Draft, lacks

_WORDS = {
    **dict.fromkeys(("parabolic", "parabola", "laminar", "poiseuille", "hagen-poiseuille"), "1 - (2*{}/{})^2"),
    **dict.fromkeys(("slug", "plug", "uniform", "flat", "constant"), "1"),
}
_POWER_LAWS = ("1 - (2*abs({0})/{1})^((n + 1)/n)", "(1 - 2*abs({0})/{1})^(1/n)")
RADII = ("R", "r0", "r_0", "ro", "r_o", "R0", "R_0", "Ro", "R_o", "rw", "r_w")
_CORE_RADII = {"r_fuel": "r_fuel", "D_fuel": "D_fuel/2"}


def named_profiles(draft: Draft) -> None:
    if draft.has("temperature_profile") and not draft.has("velocity_profile"):
        error = lacks("its mean temperature depends on how the flow is spread", "Give velocity_profile too")
        raise error.at(key="temperature_profile").adding(
            ['velocity_profile = "parabolic"', 'velocity_profile = "slug"']
        )
    if not draft.has("velocity_profile"):
        return
    word = draft.entries["velocity_profile"].text.casefold().removesuffix(" flow").removesuffix(" profile")
    place = ("y", "plate_spacing") if draft.has("plate_spacing", "plates_heated", "plate_width") else ("r", "D")
    if word.replace("-", " ") == "power law":
        cause = "this could be a shear-thinning fluid's laminar profile, or the turbulent one"
        error = ProblemError(cause, "Give the formula that you mean", key="velocity_profile", code="two-readings")
        raise error.respelled(formula.format(*place).replace("abs(r)", "r") for formula in _POWER_LAWS)
    if word in _WORDS:
        draft.change("velocity_profile", _WORDS[word].format(*place))


def one_section_with_both(draft: Draft) -> None:
    """The flux and the wall's temperature at one section fix Tm there. They do not say which is the same all along."""
    has_both = draft.has_value("Ts") and draft.has_value("flux", "qprime")
    if not has_both or not draft.has("velocity_profile") or draft.has("temperature_profile", "Tmi", "L"):
        return
    if not draft.has("Tm"):
        draft.put("Tm", "?", "Ts")
    if not draft.has("wall"):
        cause = "with the flux given too, either of them could be the one that is uniform along the tube"
        error = ProblemError(cause, "Say which with wall", key="Ts", code="two-readings")
        raise error.adding(['wall = "constant heat flux"', 'wall = "constant temperature"'])


def radius_in_a_source(draft: Draft) -> None:
    """Where a rod's core has a size of its own, R in its source is the core's radius."""
    size = next(filter(draft.has, _CORE_RADII), "")
    words = draft.entries["generation"].given.words if draft.has("generation") else frozenset[str]()
    if size and "r" in words and "r" not in draft.entries:
        for letter in sorted(words & {*RADII, "r_fuel"} - draft.entries.keys()):
            draft.put(letter, _CORE_RADII[size], "generation", "the radius of the core")
            draft.keep_as_parameter(letter)


def radius_in_a_profile(draft: Draft) -> None:
    """R is half the diameter. Whichever of the two is given sets the other."""
    size, keys = "D", list(ACROSS)
    if draft.has("k_rod") and draft.has("generation") and not draft.has("layers", "t_clad", "k_clad", *_CORE_RADII):
        size, keys = "Di", ["generation"]
    for key in filter(draft.has, keys):
        words = draft.entries[key].given.words
        for letter in (each for each in RADII if each in words and "r" in words and "r" not in draft.entries):
            if letter not in draft.entries:
                draft.put(letter, f"{size}/2", key, "the radius")
                draft.keep_as_parameter(letter)
            elif (
                not draft.has(*(members("duct") if size == "D" else [size]))
                and size not in draft.entries[letter].given.words
            ):
                draft.put(size, f"2*{letter}", letter)
