"""Runs commands on a small disk with little or no room left, and prints what came of each.

Usage: filler.py STORE DISK TABLE
"""

import json
import os
import shutil
import sys
from pathlib import Path

from click.testing import CliRunner

import refdata
import toolkit.store.build
from refdata.paths import PACKAGED_DATA
from toolkit.cli import cli
from toolkit.store.query import run_query

QUERY = "SELECT loss_pa_m FROM friction WHERE series = 'mine' AND cells LIKE 'mine:18:%'"


def outcome(disk, room, arguments):
    ballast = disk / "ballast"
    ballast.write_bytes(bytes(shutil.disk_usage(disk).free - room))
    result = CliRunner().invoke(cli, list(map(str, arguments)), catch_exceptions=False)
    answer = refdata.lookup("mine", 20, flow="800 l/h")
    [row] = run_query(QUERY).rows
    ballast.unlink()
    return {
        "arguments": str(arguments),
        "status": result.exit_code,
        "said": result.stderr,
        "temperature": answer.temperature_c,
        "loss": answer.loss_pa_m,
        "sql": row["loss_pa_m"],
        "left_over": [str(path) for path in [*disk.rglob(".*"), *disk.glob("out*")]],
    }


def main(store, disk, table):
    toolkit.store.build.build_our_bundle = lambda folder: shutil.copytree(PACKAGED_DATA, folder)
    os.environ["REFDATA_STORE"] = str(shutil.copytree(store, disk / "store"))
    replace = ["import", table, "--name", "mine", "--force"]
    export = ["export", "pipes", "--out", disk / "out", "--format"]
    trials = [
        (0, replace),
        (32_768, replace),
        (0, ["remove", "mine"]),
        *((16_384, [*export, name]) for name in ("csv", "xlsx", "duckdb")),
        (5_000_000, ["build"]),  # room for all but the database
        (400_000, replace),  # likewise
    ]
    print(json.dumps([outcome(disk, room, arguments) for room, arguments in trials]))


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
