"""Reading the user's store: which bundles it holds now."""

import json
from functools import lru_cache
from pathlib import Path

from refdata.bundle import Bundle, check_format_version
from refdata.errors import StoreError
from refdata.paths import store_folder

CONTENTS = "store.json"


def imported_bundles() -> list[Bundle]:
    """The user's tables. Read afresh each time, so that a long-running program sees an import."""
    folder = store_folder()
    try:
        contents = json.loads((folder / CONTENTS).read_bytes())
    except (FileNotFoundError, NotADirectoryError):
        return []
    except (OSError, ValueError) as error:
        raise StoreError(f"{folder / CONTENTS} cannot be read: {error}") from None
    check_format_version(contents.get("format_version"), folder)
    return [_bundle(folder / name) for name in contents["imports"].values()]


@lru_cache(maxsize=256)
def _bundle(folder: Path) -> Bundle:
    return Bundle(folder)
