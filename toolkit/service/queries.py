"""What each route may be asked. The names are those of the library's arguments."""

from typing import Annotated, Any, Literal

from pydantic import BaseModel, ConfigDict, Field

MAX_PAGE_ROWS = 10_000


def about(description: str, example: object = None, **limits: Any) -> Any:
    return Field(description=description, examples=[example] if example else None, **limits)


Series = Annotated[str, about("A series from /v1/series, or an alias.", "gost3262")]
AsPrinted = Annotated[bool, about("Do not apply the errata.")]
Flow = Annotated[str | None, about("Mass or volume flow, with its unit.", "500kg/h")]
Load = Annotated[str | None, about("Heat load with its unit, such as 15kW. Needs delta_t.")]
DeltaT = Annotated[str | None, about("Temperature drop; K unless it says.")]


class Query(BaseModel):
    # A misspelt `temp` that was passed over would give a wrong number with no warning.
    model_config = ConfigDict(extra="forbid", coerce_numbers_to_str=True)


class Conditions(Query):
    temp: Annotated[str | None, about("Water temperature; °C unless it says.")] = None
    glycol: Annotated[str | None, about("Ethylene glycol, per cent by volume.")] = None
    deposits: Annotated[str | None, about("Roughness left by deposits; mm unless it says.")] = None
    method: Annotated[str | None, about("Answer from a formula, such as colebrook.")] = None
    as_printed: AsPrinted = False
    extrapolate: Annotated[bool, about("Go beyond the table's range, by formula.")] = False


class LookupQuery(Conditions):
    series: Series
    size: Annotated[str, about('Such as 20, DN20, 25x4.2 or 1 1/4".', "20")]
    flow: Flow = None
    loss: Annotated[str | None, about("Friction loss with its unit, such as 100Pa/m.")] = None
    velocity: Annotated[str | None, about("Velocity; m/s unless it says.")] = None
    load: Load = None
    delta_t: DeltaT = None


class BatchQuery(Conditions):
    """What serves the rows that give none."""

    series: Annotated[str | None, about("For the rows that name none.")] = None
    size: Annotated[str | None, about("For the rows that name none.")] = None
    delta_t: DeltaT = None
    format: Annotated[Literal["json", "csv"], about("Of the answer.")] = "json"


class SizeQuery(Conditions):
    series: Series
    flow: Flow = None
    load: Load = None
    delta_t: DeltaT = None
    max_loss: Annotated[str | None, about("Highest friction loss.", "100Pa/m")] = None
    max_velocity: Annotated[str | None, about("Highest velocity; m/s unless it says.")] = None
    min_velocity: Annotated[str | None, about("Lowest velocity; m/s unless it says.")] = None


class PlotQuery(Conditions):
    series: Series
    size: Annotated[str | None, about("With flow: the point to mark.", "20")] = None
    flow: Flow = None
    language: Annotated[Literal["en", "ru"], about("Of the titles.")] = "en"
    width: Annotated[int, about("In pixels.", ge=280, le=2400)] = 800


class ZetaQuery(Query):
    name: Annotated[str, about("An id, or words in Russian or English.", "globe-valve")] = ""
    size: Annotated[str | None, about("Nominal size, or outer x wall.", "20")] = None
    wall: Annotated[str | None, about("light or ordinary GOST 3262 pipe.")] = None
    series: Annotated[str | None, about("The pipe's series.")] = None
    table: Annotated[str | None, about("Answer from this table, such as p2.3.")] = None
    length: Annotated[str | None, about("A convector's: shortest, middle or longest.")] = None
    flow_ratio: Annotated[str | None, about("A tee's flow in the leg ÷ flow in the trunk.")] = None
    bore_ratio: Annotated[str | None, about("A tee's branch bore ÷ trunk bore.")] = None
    as_printed: AsPrinted = False


class FittingsQuery(Query):
    words: Annotated[str, about("Words, or their beginnings, in either language.", "valve")] = ""


class PipesQuery(Query):
    series: Annotated[str | None, about("Only this series.", "gost3262")] = None


class TablesQuery(Query):
    series: Annotated[str | None, about("Only the tables of this series.", "steel-inch")] = None
    basis: Annotated[Literal["printed", "computed"] | None, about("Only such tables.")] = None


class ShowQuery(Query):
    table: Annotated[str, about("A table's id or number, or a series.", "p3-3-pp-pn20")]


class RowsQuery(Query):
    name: Annotated[
        str,
        about("A tidy table (friction, zeta, cells, errata…), a table or a series.", "friction"),
    ]
    series: Annotated[str | None, about("Only the rows of this series.", "gost3262")] = None
    size: Annotated[str | None, about("Only the rows of this size.", "20")] = None
    table: Annotated[str | None, about("Only the rows from this source table.")] = None
    as_printed: AsPrinted = False
    offset: Annotated[int, about("Rows to skip.", ge=0, le=10**9)] = 0
    limit: Annotated[
        int | None,
        about("Rows to give: 1000 in JSON, all in CSV and Parquet.", ge=1, le=MAX_PAGE_ROWS),
    ] = None
    format: Annotated[Literal["json", "csv", "parquet"], about("Of the answer.")] = "json"


class ReportQuery(Query):
    format: Annotated[Literal["json", "html"], about("The findings, or the report page.")] = "json"


class AuditQuery(ReportQuery):
    table: Annotated[str | None, about("A table or a series; all if not given.", "p3.3")] = None


class FileQuery(Query):
    """How a file in the body is written."""

    decimal_mark: Annotated[str | None, about("A comma or a point.")] = None
    encoding: Annotated[str | None, about("Such as cp1251, where it is detected wrongly.")] = None
    sheet: Annotated[str | None, about("The worksheet of an XLSX file.")] = None


class UploadQuery(FileQuery, ReportQuery):
    name: Annotated[str | None, about("What findings call the file.", max_length=200)] = None
    layout: Annotated[str | None, about("long, loss-by-size, flow-by-size, size-by-…")] = None
    columns: Annotated[str | None, about("Of a long table, such as size,flow,-,loss.")] = None
    flow_unit: Annotated[str | None, about("Such as kg/h, l/s or gpm.")] = None
    loss_unit: Annotated[str | None, about("Such as Pa/m, mmH2O/m or ft/100ft.")] = None
    velocity_unit: Annotated[str | None, about("Such as m/s or ft/s.")] = None
    temp: Annotated[str | None, about("The water temperature that the table is for.")] = None
    roughness: Annotated[str | None, about("The roughness that it is for, such as 0.2mm.")] = None
    size: Annotated[str | None, about("The size, in a table of one pipe.")] = None
    bore: Annotated[str | None, about("The bore, in a table of one pipe, such as 21.2mm.")] = None


class CircuitQuery(Conditions, FileQuery):
    available: Annotated[str | None, about("The ring's available pressure.", "6580Pa")] = None
    natural: Annotated[str | None, about("Natural pressure to add; may be negative.")] = None
    series: Annotated[str | None, about("For the rows that name none.")] = None
    delta_t: DeltaT = None
    load_factor: Annotated[str | None, about("Multiplies the loads: beta1 times beta2.")] = None
    max_loss: Annotated[str | None, about("For blank sizes, such as 100Pa/m.")] = None
    max_velocity: Annotated[str | None, about("For blank sizes; m/s unless it says.")] = None
