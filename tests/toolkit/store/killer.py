"""Runs a command again and again on copies of a store, each time killing it one step later.

Usage: killer.py STORE COPIES ARGUMENT...; the copies are COPIES/1, COPIES/2 and so on, and in
the last one the command was left to finish.
"""

import itertools
import os
import shutil
import signal
import sys
from pathlib import Path

import toolkit.store.build
from refdata.paths import PACKAGED_DATA
from toolkit.cli import cli


def die_at(step, store):
    """Just before each rename within the store, and in the midst of writing and of deleting."""
    steps = itertools.count(1)

    def watch(event, arguments):
        path = str(arguments[0]) if arguments else ""
        is_step = (event == "os.rename" and store in path) or (
            event in ("open", "os.remove") and path.endswith(("mine.jsonl", "table.json"))
        )
        if is_step and next(steps) == step:
            os.kill(os.getpid(), signal.SIGKILL)

    sys.addaudithook(watch)


def main(store, copies, *arguments):
    toolkit.store.build.build_our_bundle = lambda folder: shutil.copytree(PACKAGED_DATA, folder)
    for step in itertools.count(1):
        copy = str(shutil.copytree(store, Path(copies, str(step))))
        os.environ["REFDATA_STORE"] = copy
        if (child := os.fork()) == 0:
            die_at(step, copy)
            cli(arguments)
        status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
        if status != -signal.SIGKILL:
            sys.exit(status)


if __name__ == "__main__":
    main(*sys.argv[1:])
