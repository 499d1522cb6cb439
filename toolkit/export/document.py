"""A dataset as one JSON document."""

from pathlib import Path

from toolkit.export.dataset import Dataset
from toolkit.export.flat import table_rows
from toolkit.serialise import json_text


def write_json(dataset: Dataset, path: Path) -> None:
    """An object with `about`, and for each table a list of objects, one to a line."""
    with path.open("w", encoding="utf-8", newline="\n") as stream:
        stream.write(f'{{"about": {json_text(dataset.about)}')
        for name, table in dataset.described().items():
            if name == "about":
                continue
            stream.write(f",\n{json_text(name)}: [")
            columns = table.column_names
            for number, values in enumerate(table_rows(table)):
                row = json_text(dict(zip(columns, values, strict=True)))
                stream.write(f"{',' if number else ''}\n{row}")
            stream.write("\n]")
        stream.write("}\n")
