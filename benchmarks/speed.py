"""Our time beside a peer's for each kind of work, measured in turns so that both see one machine.

Run it through `python3 -m benchmarks`. It writes its files into the working folder.
"""

import os
import platform
import re
import statistics
import subprocess
import sys
import time
import timeit
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

import duckdb
import fluids
import fluids.vectorized
import numpy as np
import pandas as pd

import refdata

REFDATA = str(Path(sys.executable).with_name("refdata"))
PYTHON = [sys.executable, "-c"]
# GOST 3262 DN20 at 60 °C, as fluids takes it: density, viscosity, bore, roughness.
PIPE = (983.2, 4.7e-4, 0.0212, 2e-4)
MILLION = 10**6

# Linux counts a parent's memory in its child's peak, so a small process starts the command.
_PEAK_MEMORY = (
    "import resource, subprocess, sys; subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL, "
    "check=True); print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
)
_VARIED_FLOWS = """
request = function()
  return wrk.format("GET", "/v1/lookup?series=gost3262&size=20&flow=" .. math.random(20000, 2000000) / 1000 .. "kg/h")
end
"""  # noqa: E501


class Result(NamedTuple):
    work: str
    ours: str
    peer: str
    ratio: str
    reach: str
    floor: str
    is_met: bool


def run(command: Sequence[str], output: str = os.devnull, status: int = 0) -> None:
    with Path(output).open("wb") as stream:
        if (actual := subprocess.run(command, stdout=stream).returncode) != status:
            raise subprocess.CalledProcessError(actual, command)


def in_turns(rounds: int, *jobs: Callable[[], object]) -> list[float]:
    """The median seconds of each job, after a round that warms the caches."""
    times = [[timeit.timeit(job, number=1) for job in jobs] for _ in range(rounds + 1)]
    return [statistics.median(column) for column in zip(*times[1:], strict=True)]


def peak_mib(command: Sequence[str]) -> float:
    peak = int(subprocess.check_output([*PYTHON, _PEAK_MEMORY, *command]))
    return peak / (2**20 if sys.platform == "darwin" else 2**10)


def shell_lookup() -> Result:
    command = [REFDATA, "lookup", "gost3262", "20", "--flow", "500kg/h"]
    peer = [*PYTHON, f"import fluids; print(fluids.one_phase_dP(500 / 3600, *{PIPE}))"]
    jobs = (partial(run, each) for each in (command, peer, [*PYTHON, "import click"]))
    ours, theirs, floor = in_turns(30, *jobs)
    memory = peak_mib(command)
    return Result(
        "One lookup from the shell",
        f"{ours * 1e3:.0f} ms, {memory:.0f} MiB",
        f"{theirs * 1e3:.0f} ms",
        f"{ours / theirs:.2f} of its time",
        "0.8, 30 MiB",
        f"{floor / theirs:.2f}",
        ours <= 0.8 * theirs and memory <= 30,
    )


def one_float() -> Result:
    flows = np.random.default_rng(1).uniform(100, 2000, 100_000).tolist()
    loss, peer, (density, viscosity, bore, wall) = _pipe().loss, fluids.one_phase_dP, PIPE
    ours, theirs = in_turns(
        7,
        lambda: [loss(flow) for flow in flows],
        lambda: [peer(flow / 3600, density, viscosity, bore, wall) for flow in flows],
    )
    return Result(
        "`pipe.loss(x)`, one float",
        f"{ours * 10:.2f} µs",
        f"{theirs * 10:.2f} µs",
        f"{ours / theirs:.2f} of its time",
        "1",
        "",
        ours <= theirs,
    )


def million_flows() -> Result:
    flows, pipe = np.random.default_rng(1).uniform(100, 2000, MILLION), _pipe()
    knots = np.log(refdata.table("gost3262").query("size == '20'")[["mass_flow_kg_h", "loss_pa_m"]])
    ours, theirs, floor = in_turns(
        5,
        lambda: pipe.loss(flows),
        lambda: fluids.vectorized.one_phase_dP(flows / 3600, *PIPE),
        lambda: np.exp(np.interp(np.log(flows), *knots.to_numpy().T)),
    )
    return Result(
        "A million flows, one pipe",
        f"{ours * 1e3:.0f} ms",
        f"{theirs * 1e3:.0f} ms",
        f"{theirs / ours:.0f} times as fast",
        "10",
        f"{theirs / floor:.0f}",
        theirs >= 10 * ours,
    )


def _pipe() -> refdata.Pipe:
    return refdata.pipe("gost3262", 20)


def _write_rows(path: str, millions: int) -> None:
    """Every pipe that we have, in random order, each at a random flow within its range."""
    random = np.random.default_rng(1)
    pipes = [refdata.pipe(pipe.series, pipe.size) for pipe in refdata.pipes()]
    names = pd.DataFrame({"series": [p.series for p in pipes], "size": [p.size for p in pipes]})
    low, high = np.array([pipe.flow_range_kg_h for pipe in pipes]).T
    low = np.maximum(low, high / 200)
    # Printed pipes are few and are the harder work, so they get half of the rows.
    is_printed = np.array([pipe.basis == "printed" for pipe in refdata.pipes()])
    shares = np.where(is_printed, 0.5 / is_printed.sum(), 0.5 / (~is_printed).sum())
    for part in range(millions):
        chosen = random.choice(len(pipes), MILLION, p=shares)
        flows = low[chosen] * (high[chosen] / low[chosen]) ** random.uniform(0.01, 0.99, MILLION)
        rows = names.iloc[chosen].assign(**{"flow [kg/h]": flows.round(2), "tag": chosen})
        rows.to_csv(path, index=False, header=not part, mode="a" if part else "w")


def batch() -> Result:
    command = [REFDATA, "lookup", "--input", "rows.csv", "--format", "csv"]
    _write_rows("rows.csv", 1)
    copy = "import duckdb; duckdb.sql(\"copy (from read_csv('out.csv')) to 'copy.csv'\")"
    ours, theirs = in_turns(3, partial(run, command, "out.csv"), partial(run, [*PYTHON, copy]))
    _write_rows("rows.csv", 10)
    memory = peak_mib(command)
    return Result(
        "A million mixed rows, CSV to CSV",
        f"{ours:.1f} s; {memory:.0f} MiB at ten million",
        f"{theirs:.1f} s",
        f"{ours / theirs:.1f} times its time",
        "4, 600 MiB",
        "1",
        ours <= 4 * theirs and memory < 600,
    )


def audit() -> Result:
    peer = [*PYTHON, "import pandas, scipy.optimize"]
    ours, theirs = in_turns(5, partial(run, [REFDATA, "audit"]), partial(run, peer))
    return Result(
        "The audit of all our tables",
        f"{ours:.2f} s",
        f"{theirs:.2f} s",
        f"{ours / theirs:.1f} times its time",
        "4",
        "1",
        ours <= 4 * theirs,
    )


def _write_handbook(path: str, cells: int) -> None:
    """Flows down the side, ten sizes across, loss beside velocity; one loss in 1000 is wrong."""
    density, viscosity, _, wall = PIPE
    flows = np.geomspace(2000, 20_000, cells // 21).round(3)
    columns = {("G, kg/h", ""): flows}
    for size in (15, 20, 25, 32, 40, 50, 65, 80, 100, 125):
        bore = 1.05e-3 * size
        losses = fluids.vectorized.one_phase_dP(flows / 3600, density, viscosity, bore, wall)
        losses[size::1000] *= 1.3
        columns[f"DN{size}", "R, Pa/m"] = losses
        columns[f"DN{size}", "v, m/s"] = flows / 3600 / density / (np.pi / 4 * bore**2)
    pd.DataFrame(columns).to_csv(path, index=False, float_format="%.3f")


def audit_scaling() -> Result:
    jobs = []
    for cells in (MILLION, MILLION // 10):
        _write_handbook(f"{cells}.csv", cells)
        jobs.append(partial(run, [REFDATA, "audit", f"{cells}.csv"], status=1))
    large, small = in_turns(2, *jobs)
    return Result(
        "The audit of a million cells",
        f"{large:.1f} s",
        f"{small:.1f} s",
        f"{large / small:.1f} times its time",
        "12",
        "",
        large <= 12 * small,
    )


def _load(address: str, seconds: int, *options: str) -> tuple[float, bool]:
    """Requests a second over 32 connections, and whether every one of them succeeded."""
    command = ["wrk", "-t1", "-c32", f"-d{seconds}s", *options, address]
    report = subprocess.check_output(command, text=True)
    rate = float(re.findall(r"Requests/sec:\s+([\d.]+)", report)[0])
    return rate, "Non-2xx" not in report and "Socket errors" not in report


def service() -> Result:
    Path("flows.lua").write_text(_VARIED_FLOWS)
    command = [REFDATA, "serve", "--host", "127.0.0.1", "--port", "0"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as server:
        try:
            address = re.findall(r"http://127\.0\.0\.1:\d+/", server.stderr.readline())[0]
            time.sleep(1)
            _load(address, 2, "-s", "flows.lua")
            ours, is_clean = _load(address, 10, "-s", "flows.lua")
            empty, _ = _load(f"{address}health", 10)
        finally:
            server.terminate()
    return Result(
        "HTTP lookups",
        f"{ours:.0f}/s, {'no' if is_clean else 'with'} errors",
        f"{empty:.0f}/s",
        f"{ours / empty:.2f} of its rate",
        "0.6",
        "1",
        is_clean and ours >= 0.6 * empty,
    )


def results() -> Iterator[Result]:
    for work in (shell_lookup, one_float, million_flows, batch, audit, audit_scaling, service):
        if len(sys.argv) == 1 or work.__name__ in sys.argv[1:]:
            yield work()


if __name__ == "__main__":
    peers = ", ".join(f"{m.__name__} {m.__version__}" for m in (fluids, np, pd, duckdb))
    print(
        f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}, {peers}"
    )
    print("\n| Work | refdata | Peer | Ratio | Aim | Floor | Met |\n|---|---|---|---|---|---|---|")
    all_met = True
    for *figures, is_met in results():
        print("|", " | ".join([*figures, "yes" if is_met else "NO"]), "|", flush=True)
        all_met &= is_met
    print()
    sys.exit(not all_met)
