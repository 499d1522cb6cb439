"""A chunk's answers. Rows of one pipe are answered together; any odd row goes to `lookup`."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

import numpy as np
import pyarrow.compute as pc

from refdata import Lookup, RefdataError, lookup
from refdata.errors import InputError, quoted
from refdata.friction.answers import Answers, Numbers
from refdata.friction.choose import answers_for, read_conditions
from refdata.numeric import tidy
from refdata.units.quantity import Measure
from refdata.units.unit import Unit
from toolkit.batch.chunks import Chunk
from toolkit.batch.columns import CONDITIONS, Plan
from toolkit.batch.questions import read_questions


@dataclass(frozen=True, eq=False)
class Outcome:
    """All of a row's result but its numbers, and so shared by many rows."""

    like: Lookup | None
    error: str | None = None


@dataclass
class Answered:
    chunk: Chunk
    numbers: Any  # a row for each field of Numbers, a column for each row; NaN for none
    outcome_of: Any  # for each row, an index into `outcomes`
    outcomes: list[Outcome] = field(default_factory=list)

    def failures(self) -> Any:
        is_failure = np.array([outcome.error is not None for outcome in self.outcomes])
        return np.flatnonzero(is_failure[self.outcome_of])


def answer_chunk(plan: Plan, chunk: Chunk) -> Answered:
    count = len(chunk.lines)
    answered = Answered(chunk, np.full((len(Numbers._fields), count), np.nan), np.full(count, -1))
    values, unit_codes, units = read_questions(plan, chunk)
    conditions = [source.column for source in plan.of(*CONDITIONS)]
    for rows in _groups(unit_codes, [chunk.columns[index] for index in conditions]):
        try:
            cells = {index: chunk.columns[index][rows[0]].as_py() for index in conditions}
            arguments = plan.arguments(cells)
            series, size = arguments.pop("series"), arguments.pop("size")
            answers = answers_for(series, size, read_conditions(**arguments))
        except RefdataError:
            continue
        _answer_together(answered, answers, rows, values[rows], units[unit_codes[rows[0]]])
    alone = np.flatnonzero(answered.outcome_of < 0)
    texts = {
        source.column: chunk.columns[source.column].take(alone).to_pylist()
        for source in plan.sources
    }
    for place, row in enumerate(alone.tolist()):
        _answer_alone(answered, plan, row, {index: texts[index][place] for index in texts})
    return answered


def _groups(codes: Any, columns: list[Any]) -> Iterator[Any]:
    """The rows that agree in their code and in every column."""
    for column in columns:
        encoded = pc.dictionary_encode(column)
        combined = codes * len(encoded.dictionary) + encoded.indices.to_numpy()
        codes = pc.dictionary_encode(combined).indices.to_numpy().astype(np.int64)
    order = np.argsort(codes, kind="stable")
    return iter(np.split(order, np.flatnonzero(np.diff(codes[order])) + 1))


def _answer_together(
    answered: Answered, answers: Answers, rows: Any, values: Any, unit: Unit
) -> None:
    is_plain = answers.covers(unit.dimension, values)
    if answers.source.misprints:
        is_plain &= ~np.isin(tidy(values), list(answers.misprints(unit.dimension)))
    rows, values = rows[is_plain], values[is_plain]
    if not len(rows):
        return
    flows, zones = answers.locate(unit.dimension, values)
    for index, numbers in enumerate(answers.numbers(flows, unit.dimension, values)):
        if numbers is not None:
            answered.numbers[index, rows] = numbers
    distinct, first, outcome_of = np.unique(zones, return_index=True, return_inverse=True)
    answered.outcome_of[rows] = len(answered.outcomes) + outcome_of
    known = _known_outcomes(answers, unit)
    for zone, value in zip(distinct.tolist(), values[first].tolist(), strict=True):
        if zone not in known:
            known[zone] = Outcome(answers.lookup(Measure(value, unit)))
        answered.outcomes.append(known[zone])


@lru_cache(maxsize=512)
def _known_outcomes(answers: Answers, unit: Unit) -> dict[int, Outcome]:
    return {}


def _answer_alone(answered: Answered, plan: Plan, row: int, cells: dict[int, str]) -> None:
    answered.outcome_of[row] = len(answered.outcomes)
    try:
        if extra := answered.chunk.overlong.get(row):
            raise InputError(f"The row has more cells than the header: {quoted(' '.join(extra))}.")
        answer = lookup(**plan.arguments(cells))
    except RefdataError as error:
        answered.outcomes.append(Outcome(None, str(error)))
    else:
        answered.numbers[:, row] = [getattr(answer, name) for name in Numbers._fields]
        answered.outcomes.append(Outcome(answer))
