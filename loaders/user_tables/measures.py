"""What the headings and the values of a handbook table are, where no label says so."""

from statistics import fmean, pstdev

from loaders.files.headings import Heading
from loaders.user_tables.reading import Reading

LAYOUT_REMEDY = (
    "--layout loss-by-size, flow-by-size, size-by-loss or size-by-flow (down the side, then across)"
)

_OTHER = {"flow": "loss", "loss": "flow"}

_Sample = list[list[float | None]]  # a row for each point, with a logarithm for each pipe
Samples = list[_Sample]  # for each value of a group


def heading_measure(
    reading: Reading, named: Heading | None, labels: set[str], samples: Samples
) -> Heading:
    """What the points are headed by. The pipes of `samples` are in order of rising size."""
    given = next((name for name in _OTHER if name in reading.layout), "")
    if named and given in ("", named.name):
        return named
    if given:
        return Heading(given)
    if len(stated := (labels or set(reading.settings.values)) & _OTHER.keys()) == 1:
        return Heading(_OTHER[stated.pop()])
    # At one loss a larger pipe carries more; at one flow it loses less.
    rows = (_known([row]) for row in max(samples, key=_spread))
    steps = [row[-1] - row[0] for row in rows if len(row) > 1]
    rising = sum(step > 0 for step in steps) / len(steps) if steps else 0.5
    if 0.3 < rising < 0.7:
        raise reading.incomplete("whether the headings are flows or losses", LAYOUT_REMEDY)
    name, trend = ("loss", "rise") if rising > 0.5 else ("flow", "fall")
    reading.say(f"The values {trend} with the size, so they are taken as {_OTHER[name]}.")
    return Heading(name)


def value_measures(reading: Reading, heading: str, samples: Samples) -> list[Heading]:
    """What each of a group's unlabelled values is."""
    names = list(reading.settings.values)
    if not names and heading in _OTHER and len(samples) < 3:
        names = [_OTHER[heading], "velocity"][: len(samples)]
        if len(samples) == 2 and _is_velocity(*samples):
            names.reverse()
    if len(names) != len(samples):
        what = f"what the {len(samples)} values for each size are"
        raise reading.incomplete(what, 'options.values in a manifest, such as ["flow", "velocity"]')
    return [Heading(name) for name in names]


def _is_velocity(sample: _Sample, other: _Sample) -> bool:
    """Velocity varies far less than flow or loss does; in one pipe, it is the one nearer to 1."""
    own, others = _spread(sample), _spread(other)
    if min(own, others) < 0.8 * max(own, others):
        return own < others
    return abs(fmean(_known(sample))) + 1 < abs(fmean(_known(other)))


def _spread(sample: _Sample) -> float:
    return pstdev(_known(sample))


def _known(sample: _Sample) -> list[float]:
    return [value for row in sample for value in row if value is not None] or [0.0]
