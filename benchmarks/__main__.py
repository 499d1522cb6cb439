"""Speed and accuracy in one run: `python3 -m benchmarks`, from the checkout. Needs wrk on PATH.

It builds the wheel and installs it, compiled, into a new environment beside its peers.
"""

import os
import subprocess
import sys
import tempfile
import venv
from pathlib import Path

HERE = Path(__file__).parent


def main() -> int:
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        venv.create(scratch / "venv", with_pip=True)
        python = scratch / "venv" / "bin" / "python"
        pip = [python, "-m", "pip", "-q"]
        subprocess.run([*pip, "wheel", "--no-deps", "-w", scratch, HERE.parent], check=True)
        wheel = next(scratch.glob("refdata-*.whl"))
        subprocess.run([*pip, "install", "--compile", f"{wheel}[serve]", "fluids"], check=True)
        environment = os.environ | {"REFDATA_STORE": str(scratch / "store"), "PYTHONPATH": ""}
        return max(
            subprocess.run([python, HERE / script], cwd=scratch, env=environment).returncode
            for script in ("speed.py", "accuracy.py")
        )


sys.exit(main())
