"""Which pipe each row of a long table is of."""

from collections import Counter, defaultdict
from itertools import chain

from loaders.cells import Damage
from loaders.printed import Token
from loaders.user_tables.body import Line
from loaders.user_tables.labels import limit_labels, read_label, size_of
from loaders.user_tables.long_columns import Columns
from loaders.user_tables.misread_sizes import PipeKey, misread_rows
from loaders.user_tables.pipes import size_name
from loaders.user_tables.reading import Reading
from loaders.user_tables.titles import section_pipe
from refdata.errors import quoted

_ESTABLISHED = 3  # so many rows of one size or bore are no misprint


def pipe_keys(
    reading: Reading, lines: list[Line], columns: Columns, values: dict[str, list[float | None]]
) -> list[PipeKey]:
    names = _pipe_names(reading, lines, columns)
    diameters = values.get("bore") or values.get("wall") or values.get("outer")
    if "bore" not in values and "outer" in values and not names[0][1]:
        walls = values.get("wall") or [None] * len(lines)
        diameters = [o and o - 2 * (w or 0) for o, w in zip(values["outer"], walls, strict=True)]
    keys = [(*name, diameters[row] if diameters else None) for row, name in enumerate(names)]
    counts = Counter(keys)
    most: Counter[tuple[str, str]] = Counter()
    for key, count in counts.items():
        most[key[:2]] = max(most[key[:2]], count)
    sound = {key for key, count in counts.items() if count >= min(_ESTABLISHED, most[key[:2]])}
    usual = {key[:2]: key for key in reversed(keys) if key in sound}
    for row, key in enumerate(keys):
        around = keys[max(row - 1, 0)], keys[min(row + 1, len(keys) - 1)]
        if key not in sound and (key[1] or counts[key] == 1):
            # A misprinted diameter makes no new pipe; the audit will see that it differs.
            near = [other for other in around if other[:2] == key[:2] and other in sound]
            likest = min(near, key=lambda k: abs((k[2] or 0) - (key[2] or 0)), default=None)
            keys[row] = likest or (usual[key[:2]] if key[1] else key)
        elif (
            counts[key] == 1 and around[0] == around[1] != key and counts[around[0]] > _ESTABLISHED
        ):
            keys[row] = around[0]
            _report_misread(reading, lines[row], columns, key, keys[row])
    if any(heading.name == "size" for heading in columns.values()):
        for row, key in list(misread_rows(lines, columns, keys)):
            _report_misread(reading, lines[row], columns, keys[row], key)
            keys[row] = key
    _report_unreadable_sizes(reading, lines, keys)
    is_told_apart = diameters or any(h.name == "temperature" for h in columns.values())
    return keys if is_told_apart else _by_repeats(lines, columns, keys)


def _report_misread(
    reading: Reading, line: Line, columns: Columns, printed: PipeKey, right: PipeKey
) -> None:
    own, other = (" ".join(key[:2]).strip() for key in (printed, right))
    evidence = f"This row is labelled {quoted(own)}, but carries on the rows of {other}"
    evidence += ", and is read as one of them."
    wrong = "series" if printed[1] == right[1] else "size"
    labels = [n for name in (wrong, "size") for n in columns if columns[n].name == name]
    if labels:
        reading.report(line.token(labels[0]), "misread-label", evidence)
    else:
        reading.table.damage.append(Damage("misread-label", evidence, line.line))


def _by_repeats(lines: list[Line], columns: Columns, keys: list[PipeKey]) -> list[PipeKey]:
    """A size that has most of its flows or losses twice is two pipes."""
    rows_by_pipe: dict[PipeKey, list[int]] = defaultdict(list)
    for row, key in enumerate(keys):
        rows_by_pipe[key].append(row)
    numbered = list(keys)
    for key, rows in rows_by_pipe.items():
        for index in (n for n, heading in columns.items() if heading.name in ("flow", "loss")):
            texts = [lines[row].at(index) for row in rows]
            [(usual, times)] = Counter(Counter(texts).values()).most_common(1)
            if usual > 1 and times > _ESTABLISHED and usual * times > 0.8 * len(rows):
                seen: Counter[str] = Counter()
                for row, text in zip(rows, texts, strict=True):
                    numbered[row] = (*key[:2], min(seen[text], usual - 1))
                    seen[text] += 1
                break
    return numbered


def _report_unreadable_sizes(reading: Reading, lines: list[Line], keys: list[PipeKey]) -> None:
    """A name that is no size is fine, unless it stands alone among sizes."""
    counts = Counter(key[1] for key in keys)
    odd = {name for name in counts if not size_of(name)}
    reported = {damage.line for damage in reading.table.damage}
    if sum(counts[name] for name in odd) < len(keys) / 4:
        for line, (_, name, _) in zip(lines, keys, strict=True):
            if name in odd and counts[name] == 1 and line.line not in reported:
                evidence = f"{quoted(name)} is no size, so this row belongs to no pipe."
                reading.table.damage.append(Damage("unreadable", evidence, line.line))


def _pipe_names(reading: Reading, lines: list[Line], columns: Columns) -> list[tuple[str, str]]:
    """Each row's series and size: from their columns, or from the notes above its block of rows."""
    sizes = [index for index, heading in columns.items() if heading.name == "size"]
    series = {index: "" for index, heading in columns.items() if heading.name == "series"}
    sections = {line.section for line in lines}
    labels = (line.at(sizes[0]) for line in lines) if sizes else chain(*sections)
    limit_labels(labels, reading.sheet.name)
    size_above = {} if sizes else {section: section_pipe(section)[0] for section in sections}
    spellings: dict[str, str] = {}
    known: dict[str, tuple[str, str]] = {}
    names: list[tuple[str, str]] = []
    words = size = ""
    for line in lines:
        token = line.token(sizes[0]) if sizes else Token(size_above[line.section], line.line, 1)
        if token.text in known:
            words, size = known[token.text]
        elif token.text:
            label = read_label(token.text)
            before = len(reading.table.damage)
            token_of_size = token._replace(text=label.size or token.text)
            size = size_name(reading, token_of_size, columns[sizes[0]].unit if sizes else None)
            words = label.words if label.size else ""
            if len(reading.table.damage) == before:
                known[token.text] = (words, size)
        series = {index: line.at(index) or above for index, above in series.items()}
        name = " ".join(" ".join([*series.values(), words]).split())
        names.append((spellings.setdefault(name.casefold(), name), size))
    return names
