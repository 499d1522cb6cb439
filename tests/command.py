"""The command line, for tests that need it in a process of its own."""

import sys

REFDATA = (sys.executable, "-c", "from toolkit.cli import main; main()")
