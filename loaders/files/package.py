"""The parts of an XLSX file: their sizes, and what calamine does not tell about the cells."""

import io
import posixpath
import re
import zipfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from xml.parsers import expat

from loaders.files.limits import MAX_UNPACKED_BYTES, MIB, TooLargeError, check_cells
from refdata.errors import InputError

_BUILT_IN_PLACES = {"2": 2, "4": 2, "39": 2, "40": 2}
_FIXED_PLACES = re.compile(r"[#, ]*0\.(0{1,15})(?:_.)?(?:;.*)?")
_REFERENCE = re.compile(r"([A-Za-z]{1,3})([0-9]{1,7})")

_Attributes = dict[str, str]


@dataclass
class Survey:
    """By row and column, from 1."""

    places: dict[tuple[int, int], int] = field(default_factory=dict)  # decimals that a cell shows
    errors: set[tuple[int, int]] = field(default_factory=set)  # #DIV/0! and the like


class Package:
    def __init__(self, content: bytes, name: str) -> None:
        self.name = name
        self.archive = zipfile.ZipFile(io.BytesIO(content))
        if sum(part.file_size for part in self.archive.infolist()) > MAX_UNPACKED_BYTES:
            limit = MAX_UNPACKED_BYTES // MIB
            raise TooLargeError(f"{name} unpacks to over the limit of {limit} MiB. Split it.")
        if "xl/workbook.xml" not in self.archive.namelist():
            raise InputError(f"{name} is an archive, and no XLSX workbook. Save it as XLSX or CSV.")

    def checked_copy(self) -> io.BytesIO:
        """The XML parts, unpacked here: another reader might not stop at their stated sizes."""
        copy = io.BytesIO()
        with zipfile.ZipFile(copy, "w") as plain:
            for part in dict.fromkeys(self.archive.namelist()):
                if part.endswith((".xml", ".rels")):
                    # Readers set memory aside for as many strings as this claims.
                    content = re.sub(rb"\suniqueCount=", b" claimed=", self.read(part), count=1)
                    plain.writestr(part, content)
        copy.seek(0)
        return copy

    def read(self, part: str) -> bytes:
        with self.archive.open(part) as stream:
            return stream.read(self.archive.getinfo(part).file_size)

    def worksheets(self) -> dict[str, str]:
        """The part that holds each worksheet, by name; hidden ones last."""
        targets = {
            link["Id"]: posixpath.normpath(posixpath.join("/xl", link["Target"])).lstrip("/")
            for tag, link in self._elements("xl/_rels/workbook.xml.rels")
            if tag == "Relationship" and link["Type"].endswith("/worksheet")
        }
        sheets = [sheet for tag, sheet in self._elements("xl/workbook.xml") if tag == "sheet"]
        return {
            sheet["name"]: targets[link]
            for sheet in sorted(
                sheets, key=lambda sheet: sheet.get("state", "visible") != "visible"
            )
            for key, link in sheet.items()
            if key.endswith(":id") and link in targets
        }

    def survey(self, part: str) -> Survey:
        """Refuses a worksheet whose values lie too far apart, before memory is set aside for it."""
        content = self.read(part)
        check_cells(content.count(b"</c>"), self.name)
        survey, places_by_style = Survey(), self._places_by_style()
        row = column = height = width = 0
        cell: _Attributes = {}

        def visit(tag: str, attributes: _Attributes) -> None:
            nonlocal row, column, height, width, cell
            if tag == "row":
                row, column = int(attributes.get("r", row + 1)), 0
            elif tag == "c":
                cell = attributes
                row, column = cell_place(cell["r"]) if "r" in cell else (row, column + 1)
            elif tag in ("v", "is"):
                height, width = max(height, row), max(width, column)
                check_cells(height * width, self.name)
                if places := places_by_style.get(cell.get("s", "")):
                    survey.places[row, column] = places
                if cell.get("t") == "e":
                    survey.errors.add((row, column))

        _parse(content, visit)
        return survey

    def _places_by_style(self) -> dict[str, int]:
        if "xl/styles.xml" not in self.archive.namelist():
            return {}
        by_format = dict(_BUILT_IN_PLACES)
        styles: list[int] | None = None
        for tag, attributes in self._elements("xl/styles.xml"):
            if tag == "numFmt" and (
                fixed := _FIXED_PLACES.fullmatch(attributes["formatCode"][:50])
            ):
                by_format[attributes["numFmtId"]] = len(fixed[1])
            elif tag == "cellXfs":
                styles = []
            elif tag == "xf" and styles is not None:
                styles.append(by_format.get(attributes.get("numFmtId", ""), 0))
        return {str(index): places for index, places in enumerate(styles or [])}

    def _elements(self, part: str) -> Iterator[tuple[str, _Attributes]]:
        found: list[tuple[str, _Attributes]] = []

        def visit(tag: str, attributes: _Attributes) -> None:
            found.append((tag, attributes))
            check_cells(len(found), self.name)

        _parse(self.read(part), visit)
        return iter(found)


def cell_place(reference: str) -> tuple[int, int]:
    """The row and column of a reference.

    >>> cell_place("AB7")
    (7, 28)
    """
    parts = _REFERENCE.fullmatch(reference)
    if parts is None:
        raise ValueError(reference)
    column = 0
    for letter in parts[1].upper():
        column = 26 * column + ord(letter) - ord("A") + 1
    return int(parts[2]), column


def _parse(content: bytes, visit: Callable[[str, _Attributes], None]) -> None:
    def refuse(*_: object) -> None:
        raise ValueError("a workbook declares no entities")

    parser = expat.ParserCreate()
    parser.StartDoctypeDeclHandler = refuse
    parser.StartElementHandler = lambda tag, attributes: visit(tag.rpartition(":")[2], attributes)
    parser.Parse(content, True)
