"""Which cell of a broken relation is wrong, and what it should be."""

import math
from collections import defaultdict
from collections.abc import Iterator
from statistics import median_high
from typing import NamedTuple

from loaders.cells import Cell
from toolkit.audit.findings import Finding, Severity
from toolkit.audit.relations.relation import Relation, Span
from toolkit.audit.slips import UNEXPLAINED, Slip, explain

# A rule with this much slack is a rule of thumb. It takes two of them, and a miss of several last
# digits and a good share of the value, to call a cell wrong.
_RULE_OF_THUMB = 0.02
_CLEAR_STEPS = 2.5
_CLEAR_SHARE = 0.15
_CLEARLY_LIKELIER = 1.0


class _Mend(NamedTuple):
    cell: Cell
    gain: int  # how many more relations hold with the best value than with the printed one
    slip: Slip | None  # None where the relations do not pin the value down

    @property
    def surprise(self) -> float:
        return self.slip.surprise if self.slip else Slip(UNEXPLAINED, 0).surprise


def blame(relations: list[Relation]) -> Iterator[Finding]:
    """A finding for each wrong or missing cell, which accounts for every relation that it is in."""
    by_cell: dict[Cell, list[Relation]] = defaultdict(list)
    for relation in relations:
        gaps = [cell for cell in relation.cells if cell.value is None]
        for cell in (gaps or relation.cells) if len(gaps) < 2 else ():
            by_cell[cell].append(relation)
    broken = dict.fromkeys(
        relation for relation in relations if is_complete(relation) and not relation.holds()
    )
    settled: set[Relation] = set()

    def still_open(cell: Cell) -> list[Relation]:
        return [relation for relation in by_cell[cell] if relation not in settled]

    for relation in broken:
        if relation not in settled:
            mends = [_mend(cell, still_open(cell)) for cell in relation.cells]
            mends.sort(key=lambda mend: (-mend.gain, mend.surprise))
            yield _finding(mends, [each for each in still_open(mends[0].cell) if each in broken])
            settled.update(by_cell[mends[0].cell])
    for cell in by_cell:
        if cell.value is None and not cell.text:
            yield _missing(cell, still_open(cell))


def is_complete(relation: Relation) -> bool:
    return all(cell.value is not None for cell in relation.cells)


def _mend(cell: Cell, relations: list[Relation]) -> _Mend:
    spans = [span for relation in relations if (span := relation.allows(cell))]
    agreeing = max((_holding(spans, low) for low, _ in spans), key=len, default=[])
    gain = len(agreeing) - sum(relation.holds() for relation in relations)
    low = max((span[0] for span in agreeing), default=-math.inf)
    high = min((span[1] for span in agreeing), default=math.inf)
    if math.isinf(high - low):
        return _Mend(cell, gain, None)
    middle, reach = (low + high) / 2, (high - low) / 2
    if cell.value is None:
        step = median_high(other.step for each in relations for other in each.cells if other.text)
        return _Mend(cell, gain, explain(cell, middle, reach, steps=[step]))
    slip = explain(cell, middle, reach)
    if not slip.kind.endswith("comma"):
        # With a digit more, some slip would explain almost any value.
        slip = explain(cell, middle, reach, steps=[cell.step, 10 * cell.step])
    return _Mend(cell, gain, slip)


def _holding(spans: list[Span], value: float) -> list[Span]:
    return [span for span in spans if span[0] <= value <= span[1]]


def _finding(mends: list[_Mend], broken: list[Relation]) -> Finding:
    best, *others = mends
    rivals = [
        other.cell
        for other in others
        if other.gain == best.gain and other.surprise - best.surprise < _CLEARLY_LIKELIER
    ]
    telling = min(broken, key=lambda each: (each.sign != "=", each.slack, each.cell != best.cell))
    evidence = telling.evidence()
    if len(broken) > 1:
        evidence += f"; {best.cell.text} fails {len(broken)} checks in all"
    if rivals:
        evidence += f"; the fault may instead be in {rivals[0].text} on line {rivals[0].line}"
    elif best.slip and best.slip.kind != UNEXPLAINED:
        evidence += f"; {best.slip.phrase} in {best.cell.text} explains it"
    severity: Severity = "error" if not rivals and _is_clear(best, broken) else "suspect"
    kind, suggested = best.slip or (UNEXPLAINED, None)
    return Finding(severity, kind, f"{evidence}.", best.cell, suggested)


def _is_clear(mend: _Mend, broken: list[Relation]) -> bool:
    if any(each.sign == "=" and each.slack < _RULE_OF_THUMB for each in broken):
        return True
    if mend.slip is None or len({frozenset(each.cells) for each in broken}) < 2:
        return False
    miss = abs(mend.slip.value - (mend.cell.value or 0))
    return miss >= max(_CLEAR_STEPS * mend.cell.step, _CLEAR_SHARE * abs(mend.slip.value))


def _missing(cell: Cell, relations: list[Relation]) -> Finding:
    slip = _mend(cell, relations).slip
    evidence = "No value is printed here"
    if slip:
        tightest = min(relation.slack for relation in relations if relation.sign == "=")
        rules = dict.fromkeys(relation.rule for relation in relations if relation.slack == tightest)
        evidence += f"; {slip.value:g} fits, since {', and '.join(rules)}"
    return Finding("error", "missing-value", f"{evidence}.", cell, slip.value if slip else None)
