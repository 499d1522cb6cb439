"""The sections of a ring worked out, with the sizes that were left blank chosen."""

from refdata.design.limits import FASTEST_M_S, Limits
from refdata.design.results import Section
from refdata.design.section import GivenSection
from refdata.design.sizing import choose_pipe
from refdata.errors import InputError

# The share of the available pressure that the first guess leaves to friction.
FRICTION_SHARE = 0.65


def first_guess(given: GivenSection, limits: Limits) -> Section:
    """In the given size, or in the smallest that is within the limits."""
    if given.size is not None:
        return given.work_out(given.lookup(given.size), limits.max_velocity)
    with given.blaming("size"):
        if not any(limits):
            raise InputError(
                "The size is blank. To choose it, give available, max-loss or max-velocity."
            )
        limits = limits._replace(max_velocity=limits.max_velocity or FASTEST_M_S)
        pipe = choose_pipe(given.series, given.flow, limits, given.conditions)
    return given.work_out(pipe, limits.max_velocity)


def widened(
    given: list[GivenSection], guess: list[Section], limits: Limits, allowed_pa: float
) -> list[Section]:
    """Chosen pipes made a size larger, one at a time, until the ring loses no more than is allowed.

    Where no sizes can achieve that, the first guess stands.
    """
    sections = list(guess)
    if _total(sections) <= allowed_pa:
        return guess
    larger = {each.index: _larger(each, guess[each.index], limits) for each in given}
    while (excess := _total(sections) - allowed_pa) > 0:
        steps = {index: step for index, step in larger.items() if step}
        if not steps:
            return guess
        savings = {index: sections[index].total_pa - steps[index].total_pa for index in steps}
        enough = [index for index in steps if savings[index] >= excess]
        # The least saving that is enough, or else the greatest.
        index = (min if enough else max)(enough or steps, key=savings.__getitem__)
        sections[index] = steps[index]
        larger[index] = _larger(given[index], steps[index], limits)
    return sections


def _larger(given: GivenSection, section: Section, limits: Limits) -> Section | None:
    if not (section.size_chosen and section.loss_pa_m):
        return None
    try:
        return first_guess(given, limits._replace(max_loss=section.loss_pa_m * 0.999))
    except InputError:  # the series, or a table, ends here
        return None


def _total(sections: list[Section]) -> float:
    return sum(section.total_pa for section in sections)
