"""The tables of Caleffi's handbook whose numbers were lost, computed again in its layout."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from loaders.build.series import Series
from loaders.cells import Cell, Record, Table
from loaders.manifest import Conditions, Manifest, PipeSpec
from refdata.formulas import caleffi
from refdata.formulas.friction import GRAVITY
from refdata.formulas.water import caleffi_water
from refdata.friction.conduit import Conduit
from refdata.friction.guide import caleffi_curve
from refdata.friction.methods import find_method

_SOURCE = (
    "Computed by the formulas of M. and M. Doninelli's handbook (Caleffi); not printed figures"
)
# The rows of the handbook's friction tables, in mm of water per metre.
_LOSSES = [*range(2, 30, 2), *range(30, 50, 5), *range(50, 101, 10)]
_ZETA_SUMS = range(1, 16)
_SLOW = [hundredths / 100 for hundredths in range(10, 101, 2)]
# The handbook's index gives this range and no step.
_FAST = [hundredths / 100 for hundredths in range(100, 401, 5)]
_LOST_LOCAL_LOSS = (("48-1b", 10, _FAST), ("48-2a", 80, _SLOW), ("48-2b", 80, _FAST))


def lost_tables(series: Sequence[Series], printed: dict[str, list[PipeSpec]]) -> Iterator[Table]:
    """Every lost table. A series that lists no sizes takes those of its printed tables."""
    for each in series:
        for temperature_c in each.computed_at_c:
            yield friction_table(each, each.pipes() or printed[each.name], temperature_c)
    for number, temperature_c, velocities in _LOST_LOCAL_LOSS:
        yield local_loss_table(number, temperature_c, velocities)


def friction_table(
    series: Series,
    pipes: Sequence[PipeSpec],
    temperature_c: float,
    losses: Sequence[float] = _LOSSES,
    *,
    laminar: bool = True,
) -> Table:
    """Flows by the series' formula, and below Re 2000 by formula (13) as the handbook's text says.

    Its printed table 10-1 keeps to the turbulent formula there, which `laminar=False` repeats.
    """
    water, method = caleffi_water(temperature_c), find_method(series.formula)
    roughness_class = method.roughness_classes[0]
    manifest = Manifest(
        id=f"{series.name}-{temperature_c:g}c",
        title=f"{series.title}: friction loss at {temperature_c:g} °C, computed",
        title_ru=f"{series.title_ru}: потери давления при {temperature_c:g} °C, расчёт",
        source=_SOURCE,
        note=series.note,
        computed=True,
        units={"loss": "mmH2O/m", "volume_flow": "l/h", "velocity": "m/s"},
        conditions=Conditions(
            temperature_c, water.density, water.viscosity * 1e6, None, roughness_class, method.name
        ),
    )
    conduits = [
        Conduit(pipe.bore_mm or 0, temperature_c, water, 0, roughness_class) for pipe in pipes
    ]
    curves = [caleffi_curve(method.name, conduit, laminar=laminar) for conduit in conduits]
    table = Table(manifest, [], [], header_rows=2, pipes=list(pipes))
    table.grid.append(["r, mmH2O/m", "", *(pipe.size for pipe in pipes)])
    table.grid.append(["", "Øi, mm", *(f"{pipe.bore_mm:.1f}" for pipe in pipes)])
    make = _cell_maker(manifest)
    for loss in losses:
        heading = replace(make("loss", loss, 0), is_heading=True)
        flows, velocities = [], []
        for pipe, conduit, curve in zip(pipes, conduits, curves, strict=True):
            flow = curve.inverse(loss * GRAVITY)
            flows.append(make("volume_flow", conduit.volume_flow(flow), 0))
            velocities.append(make("velocity", conduit.velocity(flow), 2))
            labels = {"series": pipe.series, "size": pipe.size}
            table.records.append(Record("friction", labels, (heading, flows[-1], velocities[-1])))
        table.grid += [[heading, "G, l/h", *flows], ["", "v, m/s", *velocities]]
    return table


def local_loss_table(number: str, temperature_c: float, velocities: Sequence[float]) -> Table:
    manifest = Manifest(
        id=f"{number}-local-loss-{temperature_c:g}c",
        number=number,
        title=f"Local loss for Σζ from 1 to 15 at {temperature_c:g} °C, computed",
        title_ru=f"Местные потери для Σζ от 1 до 15 при {temperature_c:g} °C, расчёт",
        source=_SOURCE,
        kind="local_loss",
        computed=True,
        units={"velocity": "m/s", "zeta": "1", "local_loss": "mmH2O"},
        conditions=Conditions(temperature_c),
    )
    water, make = caleffi_water(temperature_c), _cell_maker(manifest)
    sums = [make("zeta", zeta, 0) for zeta in _ZETA_SUMS]
    table = Table(manifest, [], [["v, m/s", "Σζ", *sums]], header_rows=1)
    for velocity in velocities:
        heading = make("velocity", velocity, 2)
        values = [caleffi.local_loss(zeta, velocity, water) for zeta in _ZETA_SUMS]
        losses = [make("local_loss", value, 1 if value < 9.95 else 0) for value in values]
        labels = {"temperature_c": float(temperature_c)}
        for zeta, loss in zip(sums, losses, strict=True):
            table.records.append(Record("local_loss", labels, (heading, zeta, loss)))
        table.grid.append([heading, "z, mmH2O", *losses])
    return table


def _cell_maker(manifest: Manifest) -> Callable[[str, float, int], Cell]:
    """Cells whose text is rounded as the handbook's is, and whose value is not."""
    units = {quantity: manifest.unit(quantity) for quantity in manifest.units}

    def make(quantity: str, value: float, decimals: int) -> Cell:
        return Cell(
            f"{value:.{decimals}f}", value, 10.0**-decimals, quantity, units[quantity], 0, 0
        )

    return make
