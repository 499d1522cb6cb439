"""Where the built data and the user's store are."""

import os
from pathlib import Path

PACKAGED_DATA = Path(__file__).parent / "data"
UNIT_FACTORS = PACKAGED_DATA / "units.json"


def store_folder() -> Path:
    """`REFDATA_STORE`, or the platform's user data folder. It need not exist."""
    if named := os.environ.get("REFDATA_STORE"):
        return Path(named).expanduser()
    from platformdirs import user_data_path

    return user_data_path("refdata", appauthor=False)
