"""A chunk's answers beside the user's own columns, as objects or as CSV."""

import csv
import io
from collections.abc import Iterable, Iterator
from dataclasses import fields
from functools import lru_cache
from itertools import groupby
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from refdata import Lookup
from refdata.friction.answers import Numbers
from toolkit.batch.answering import Answered, Outcome
from toolkit.batch.columns import Plan
from toolkit.serialise import SIGNED_NUMBER, SPREADSHEET_ACTS_ON, csv_value, with_cell_ids

_FIELDS = [*(field.name for field in fields(Lookup)), "error"]
_NAMES = ("series", "size")
# The fields in runs that are shared by an outcome's rows, or that are each row's own.
_RUNS = [
    tuple(run)
    for _, run in groupby(_FIELDS, lambda name: name if name in Numbers._fields + _NAMES else "")
]


class Writer:
    """The user's columns come first. Their series and size are ours, unless the row failed."""

    def __init__(self, plan: Plan) -> None:
        self._names = {name: plan.of(name)[0].column for name in _NAMES if plan.of(name)}
        self._defaults = plan.defaults
        merged = {index for name, index in self._names.items() if plan.texts[index].lower() == name}
        self.kept: dict[str, int] = {}
        for index, text in enumerate(plan.texts):
            name = text or f"column_{index + 1}"
            while name in self.kept or name in _FIELDS:
                name += "_input"
            if index not in merged:
                self.kept[name] = index

    def objects(self, answered: Answered) -> Iterator[dict[str, Any]]:
        columns = [column.to_pylist() for column in answered.chunk.columns]
        numbers = answered.numbers.T.tolist()
        for row, index in enumerate(answered.outcome_of.tolist()):
            outcome = answered.outcomes[index]
            result = {name: columns[column][row] for name, column in self.kept.items()}
            result |= _shared(outcome)
            if outcome.like:
                own = zip(Numbers._fields, numbers[row], strict=True)
                result |= {name: value for name, value in own if value == value}
            else:
                result |= {name: self._defaults.get(name) for name in _NAMES}
                result |= {name: columns[column][row] for name, column in self._names.items()}
            yield result

    def csv_header(self) -> bytes:
        return f"{_csv_text([*self.kept, *_FIELDS])}\n".encode()

    def csv_rows(self, answered: Answered) -> memoryview:
        columns = answered.chunk.columns
        parts = [_csv_column(columns[index]) for index in self.kept.values()]
        shared = list(zip(*map(_shared_csv, answered.outcomes), strict=True))
        for (name, *_), texts in zip(_RUNS, shared, strict=True):
            if name in Numbers._fields:
                numbers = answered.numbers[Numbers._fields.index(name)]
                parts.append(pc.cast(pa.array(numbers, mask=np.isnan(numbers)), pa.string()))
            else:
                parts.append(pa.array(texts, pa.string()).take(answered.outcome_of))
            if name in self._names and parts[-1].null_count:
                parts[-1] = pc.coalesce(parts[-1], _csv_column(columns[self._names[name]]))
            elif name in _NAMES and parts[-1].null_count:
                parts[-1] = pc.fill_null(parts[-1], _csv_text([self._defaults[name]]))
        lines = pc.binary_join_element_wise(*parts, ",", null_handling="replace")
        end = np.frombuffer(lines.buffers()[1], np.int32)[len(lines)]
        return memoryview(lines.buffers()[2])[:end]


def _shared(outcome: Outcome) -> dict[str, Any]:
    found = outcome.like.to_dict() if outcome.like else {"cells": [], "warnings": []}
    return dict.fromkeys(_FIELDS) | found | {"error": outcome.error}


@lru_cache(maxsize=2**15)
def _shared_csv(outcome: Outcome) -> list[str | None]:
    """The text of each run, the last with its line end; None for an unknown series or size."""
    shared = with_cell_ids(_shared(outcome))
    texts: list[str | None] = [
        None if len(run) == 1 and shared[run[0]] is None else _csv_text(shared[n] for n in run)
        for run in _RUNS
    ]
    return [*texts[:-1], f"{texts[-1]}\n"]


def _csv_text(values: Iterable[object]) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="\r\n").writerow(map(csv_value, values))
    return text.getvalue()[:-2]


def _csv_column(texts: Any) -> Any:
    """`toolkit.serialise.csv_value` and CSV's quoting, for a whole column."""
    is_active = pc.match_substring_regex(texts, SPREADSHEET_ACTS_ON)
    if is_active.true_count:
        is_active = pc.and_not(is_active, pc.match_substring_regex(texts, SIGNED_NUMBER))
        texts = pc.if_else(is_active, pc.binary_join_element_wise("'", texts, ""), texts)
    needs_quotes = pc.match_substring_regex(texts, '[",\r\n]')
    if needs_quotes.true_count:
        quoted = pc.binary_join_element_wise('"', pc.replace_substring(texts, '"', '""'), '"', "")
        texts = pc.if_else(needs_quotes, quoted, texts)
    return texts
