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
_OF_A_CLADDING = ("layers", "t_clad", "k_clad", "D_fuel", "r_fuel")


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


def radius_in_a_profile(draft: Draft) -> None:
    """R is half the diameter. Whichever of the two is given sets the other."""
    size, keys = "D", list(ACROSS)
    if draft.has("k_rod") and draft.has("generation") and not draft.has(*_OF_A_CLADDING):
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
