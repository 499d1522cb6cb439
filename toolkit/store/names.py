"""The names that an import may take."""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from pathlib import Path

from refdata import catalogue
from refdata.bundle import Bundle
from refdata.errors import InputError, StoreError, quoted
from refdata.store import BUNDLE, read_contents

_LONGEST = 48
_FIT = re.compile(r"[^\W_]+(?:[._-][^\W_]+)*")
_WINDOWS_DEVICE = re.compile(r"(?:con|prn|aux|nul|com\d|lpt\d)(?:\..*)?", re.IGNORECASE)
_EXPORTED_TABLES = ("about", "catalogue", "resampled")


def read_name(text: str) -> str:
    """The name, if it is fit for a file, a command line and an address."""
    name = unicodedata.normalize("NFC", text)
    if len(name) > _LONGEST or not _FIT.fullmatch(name) or _WINDOWS_DEVICE.fullmatch(name):
        raise InputError(
            f"--name {quoted(text)} is not fit for a series. Use up to {_LONGEST} letters and "
            "digits, with single hyphens or points between them, such as my-copper."
        )
    return name


def series_names(name: str, labels: Iterable[str]) -> dict[str, str]:
    """For each series of a file, its name in the store.

    >>> series_names("book", ["copper"]), series_names("book", ["Type K", "Type L"])
    ({'copper': 'book'}, {'Type K': 'book-type-k', 'Type L': 'book-type-l'})
    """
    distinct = list(dict.fromkeys(labels))
    if len(distinct) == 1:
        return {distinct[0]: name}
    endings = ["-".join(re.findall(r"[^\W_]+", label[:_LONGEST].lower())) for label in distinct]
    if len(set(map(catalogue.name_key, endings)) - {""}) < len(endings):
        endings = [f"{number}-{ending}".rstrip("-") for number, ending in enumerate(endings, 1)]
    return {label: f"{name}-{ending}" for label, ending in zip(distinct, endings, strict=True)}


def find_import(name: str, imports: Iterable[str]) -> str | None:
    """The import that goes by this name, in any letter case and with any hyphens."""
    key = catalogue.name_key(unicodedata.normalize("NFC", name))
    return next((known for known in imports if catalogue.name_key(known) == key), None)


def check_names(store: Path, name: str, others: Sequence[str] = (), *, force: bool) -> None:
    """Refuse an import whose name, or that of one of its series or tables, is in use."""
    imports = read_contents(store)
    replaced = find_import(name, imports)
    if replaced and not force:
        raise InputError(
            f"{replaced} is already in the store. Add --force to replace it, or choose another "
            "--name."
        )
    ours = catalogue.packaged()
    taken = [(used, "one of refdata's own") for used in (*_names(ours), *_EXPORTED_TABLES)]
    for other in imports.keys() - {replaced}:
        # This may run beside a writer, and is run again under the lock.
        with suppress(StoreError):
            used_names = _names(Bundle(imports[other] / BUNDLE))
            taken += [(used, f"which your import {other} uses") for used in used_names]
    for wanted in (name, *others):
        for used, whose in taken:
            if _is_same(wanted, used):
                raise InputError(
                    f"The name {wanted} clashes with {used}, {whose}. Choose another --name, "
                    f"such as my-{name}."
                )


def _is_same(one: str, other: str) -> bool:
    return any(key(one) == key(other) for key in (catalogue.name_key, catalogue.table_key))


def _names(bundle: Bundle) -> Iterator[str]:
    yield from bundle.kinds
    for series in bundle.series.values():
        yield from (series.name, *series.aliases)
    for table in bundle.tables.values():
        yield from filter(None, catalogue.table_names(table, bundle))
