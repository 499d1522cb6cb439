"""Tab-separated fields that carry Markdown, HTML and TeX, as in Caleffi's handbook."""

import html
import re

from loaders.manifest import Manifest
from loaders.printed import Token, load_error, split_line
from refdata.errors import quoted

NUMBER = r"[0-9]+(?:[.,][0-9]+)?"

_SIGNS = {r"\leq": "≤", r"\cdot": "·", r"\varnothing": "Ø", r"\Sigma": "Σ", r"\xi": "ζ", "''": '"'}
_MARKUP = re.compile(r" ?<sup>2</sup>|</?[a-z]+>|[${}]")
_BAND = re.compile(r"(?:(.+) ÷ (.+)|(?:(.+) < )?d ≤ (.+)|> (.+))")


def plain_fields(lines: list[str], first_line: int) -> list[list[Token]]:
    """The fields of each line that has any, from `first_line` on, without their markup."""
    return [
        [field._replace(text=plain_text(field.text)) for field in split_line(line, number, "\t")]
        for number, line in enumerate(lines, 1)
        if number >= first_line and line.strip()
    ]


def plain_text(text: str) -> str:
    r"""
    >>> plain_text(r"$40 < d \leq 60$"), plain_text("<b>r/d &gt; 3,5</b>")
    ('40 < d ≤ 60', 'r/d > 3,5')
    """
    for command, sign in _SIGNS.items():
        text = text.replace(command, sign)
    text = _MARKUP.sub(lambda markup: "²" if "2" in markup[0] else "", text)
    return " ".join(html.unescape(text).split())


def band_ends(manifest: Manifest, field: Token) -> tuple[str, str]:
    """The ends of `8 ÷ 16`, `40 < d ≤ 60`, `d ≤ 40` or `> 54`. An open end is empty."""
    band = _BAND.fullmatch(field.text)
    if band is None:
        raise load_error(manifest, field.line, f"{quoted(field.text)} is not a band of sizes")
    return band[1] or band[3] or band[5] or "", band[2] or band[4] or ""


def bore_band(manifest: Manifest, field: Token) -> dict[str, float | None]:
    """A band of bores in mm, as the labels of a record."""
    ends = [end.removesuffix(" мм") for end in band_ends(manifest, field)]
    if not all(re.fullmatch(NUMBER, end) for end in ends if end):
        raise load_error(manifest, field.line, f"{quoted(field.text)} is not a band of bores")
    low, high = (float(end.replace(",", ".")) if end else None for end in ends)
    return {"bore_from_mm": low or 0.0, "bore_to_mm": high}


def refuse_numbers(manifest: Manifest, fields: list[Token]) -> None:
    for field in fields:
        if re.search("[0-9]", field.text):
            problem = f"{quoted(field.text)} in column {field.position} belongs to no cell"
            raise load_error(manifest, field.line, problem)
