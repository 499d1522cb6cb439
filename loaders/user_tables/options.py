"""Options that describe a file, as the command line and HTTP give them, made into a manifest."""

from dataclasses import dataclass, replace
from typing import Any

from loaders.manifest import Manifest, parse_manifest
from refdata.errors import InputError
from refdata.units.quantity import read_amount, read_temperature


@dataclass(frozen=True)
class TableOptions:
    """Each as the user typed it."""

    layout: str | None = None
    columns: str | None = None
    flow_unit: str | None = None
    loss_unit: str | None = None
    velocity_unit: str | None = None
    temp: str | None = None
    roughness: str | None = None
    size: str | None = None
    bore: str | None = None
    decimal_mark: str | None = None
    encoding: str | None = None
    sheet: str | None = None

    def manifest(self, base: Manifest | None = None) -> Manifest:
        """The manifest that the options describe, laid over `base`.

        >>> TableOptions(flow_unit="gpm", bore="0.622 in").manifest().pipes[0].bore_mm
        15.7988
        """
        base = base or Manifest()
        units = {"flow": self.flow_unit, "loss": self.loss_unit, "velocity": self.velocity_unit}
        conditions = _given(
            temperature_c=read_temperature(self.temp, "temp") if self.temp else None,
            roughness_mm=_millimetres(self.roughness, "roughness"),
        )
        pipe = _given(size=self.size, bore_mm=_millimetres(self.bore, "bore"))
        if pipe and len(base.pipes) > 1:
            raise InputError(
                "size and bore are for a table of one pipe; the manifest lists several."
            )
        own = parse_manifest(
            _given(decimal_mark=self.decimal_mark, units=_given(**units), conditions=conditions)
            | {"pipes": [pipe] if pipe else []}
        )
        columns = self.columns and [name.strip().lower() or "-" for name in self.columns.split(",")]
        pipes = own.pipes or base.pipes
        if own.pipes and base.pipes:
            pipes = (replace(base.pipes[0], **{key: getattr(own.pipes[0], key) for key in pipe}),)
        return replace(
            base,
            layout=(self.layout or base.layout).lower(),
            decimal_mark=own.decimal_mark or base.decimal_mark,
            units=base.units | own.units,
            conditions=replace(base.conditions, **conditions),
            pipes=pipes,
            options=base.options
            | _given(columns=columns, encoding=self.encoding, sheet=self.sheet),
        )


def _given(**entries: Any) -> dict[str, Any]:
    return {key: value for key, value in entries.items() if value not in (None, "")}


def _millimetres(text: str | None, name: str) -> float | None:
    return float(f"{1000 * read_amount(text, name, 'length').value:.10g}") if text else None
