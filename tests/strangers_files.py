"""Friction tables as people and publishers lay them out. Each is a book and its file."""

# ruff: noqa: E501 (a header is one line)

import io
import re

import xlsxwriter

from tests.books import Book, american, guide, metric
from tests.user_files import is_number

FILES = {}


def file(book, name=None):
    def register(make):
        FILES[name or make.__name__] = (book, make(book))

    return register


def long(name, book, head, row, tail="", **options):
    FILES[name] = (book, f"{head}\n{book.long(row, **options)}{tail}")


def across(name, book, head, *lines, tail=""):
    FILES[name] = (book, f"{head}\n{book.across(*lines)}{tail}")


def down(name, book, head, *lines):
    FILES[name] = (book, f"{head}\n{book.down(*lines)}")


def workbook(text, *merged, corner=(0, 0), cover=False):
    """Of text with semicolons. `merged` are ranges such as "B1:C1", before the move to `corner`."""
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, {"in_memory": True}) as book:
        if cover:
            book.add_worksheet("Cover").write_column(0, 0, ["Pipe tables", "Edition", 3])
        sheet = book.add_worksheet("Table")
        for cells in merged:
            first, last = map(xlsxwriter.utility.xl_cell_to_rowcol, cells.split(":"))
            sheet.merge_range(*(n + by for n, by in zip(first + last, corner * 2, strict=True)), "")
        for row, line in enumerate(text.splitlines(), corner[0]):
            for column, cell in enumerate(line.split(";"), corner[1]):
                if cell:
                    value = float(cell) if is_number(cell) else cell.replace("¶", "\n")
                    sheet.write(row, column, value)
    return stream.getvalue()


# A row for each point, under one row of headings.

_ROW = "{size};{q};{v};{r}"
for _book, _heads in (
    (american, [
        "Nominal Size (in);Discharge (GPM);Velocity (ft/s);Head Loss (ft/100 ft)",
        "Pipe Size, inches;Flow, gal/min;Velocity, fps;Friction Loss, ft per 100 ft",
        "NPS;Flow US gal per min;Velocity ft per sec;Head loss ft per 100 ft",
        "Nom. Pipe Size (in.);Gallons Per Minute;Velocity Feet Per Second;Friction Head Feet per 100 Feet",
        "size_in;gpm;vel_fps;hf_ft_per_100ft",
        "SIZE (IN);FLOW (U.S. GPM);VEL. (FT./SEC.);LOSS (FT./100 FT.)",
        "Nominal pipe size;Capacity, gpm;Velocity, ft/sec;Feet of head per 100 ft of pipe",
        "Size (in);Q (gpm);V (fps);Head loss per 100 ft (ft)",
        "Size (in);Flow Rate (GPM)*;Velocity (ft/s)†;Head loss (ft H2O/100 ft)¹",
        "Size (in);Flow (gallons/minute);Velocity (feet/second);Head loss (feet of water per 100 feet)",
    ]),
    (lambda: american("psi/100ft"), [
        "Size (in);Flow (gpm);Velocity (ft/s);Pressure Drop (psi/100')",
        "Size (in);GPM;FPS;PSI loss per 100 ft",
        "Size (in);Flow GPM;Velocity FPS;ΔP/100 ft (psi)",
        "Size (in);Flow GPM;Velocity FPS;Pressure loss, lb/in² per 100 ft",
    ]),
    (lambda: guide(), [
        "Диаметр, мм;G, кг/ч;V, м/с;R, Па/м",
        "Ду, мм;Расход воды G, кг/ч;Скорость воды w, м/с;Удельные потери давления R, Па/м",
        "Условный проход, мм;Количество воды, кг/ч;Скорость движения воды, м/с;Потери давления на трение на 1 м, Па",
        "dу;G (кг/час);υ (м/сек);Rуд (Па/м)",
        "Диаметр трубы Ду;Расход теплоносителя, кг/ч;Скорость теплоносителя, м/с;Удельное сопротивление, Па/м",
        "Усл. диаметр, мм;Расход, кг/ч;Скор., м/с;Уд. потери, Па/пог.м",
        "Діаметр, мм;Витрата, кг/год;Швидкість, м/с;Питомі втрати тиску, Па/м",
        "DN;ṁ [kg/h];w [m/s];R [Pa/m]",
        "Nennweite DN;Massenstrom in kg/h;Fließgeschwindigkeit in m/s;Druckgefälle R in Pa/m",
        "Średnica [mm];Przepływ [kg/h];Prędkość [m/s];Strata ciśnienia [Pa/m]",
        "Ду;G, кг/ч;v, м/c;R, Пa/м",
        "Ду;G, kг/ч;v, m/с;R, Па/m",
    ]),
    (lambda: metric(loss="mmH2O/m", mark=","), [
        "d, мм;Q, л/с;v, м/с;1000i",
        "Диаметр, мм;Расход, л/с;Скорость, м/с;1000 i, мм/м",
        "Ду;q, л/с;V, м/с;Потери напора, мм вод. ст./м",
        "Ду;q, л/с;V, м/с;Потери напора на 1 м, мм вод. ст.",
        "Diamètre (mm);Débit (l/s);Vitesse (m/s);Pertes de charge (mmCE/m)",
        "Diámetro (mm);Caudal (l/s);Velocidad (m/s);Pérdida de carga (mm.c.a./m)",
        "Ø;Portata [l/s];Velocità [m/s];r [mm c.a./m]",
    ]),
    (metric, [
        "size;flow [l/s];velocity [m/s];loss [Pa/m]",
        "dn;flow_l_s;velocity_m_s;dp_pa_per_m",
        "DN;Q_lps;v_mps;dP_Pa_m",
        "nominal_mm;flow.l.s;velocity.m.s;loss.Pa.m",
        "Pipe size (mm);Flow rate (L/s);Velocity (m/s);Pressure drop per metre (Pa)",
        "Nominal bore / mm;Flow / l s⁻¹;Velocity / m s⁻¹;Pressure loss / Pa m⁻¹",
        "DN;Q, l·s-1;v, m·s-1;Δp/L, Pa·m-1",
        "Pipe DN;Water flow (litres/sec);Water velocity (metres/sec);Pressure loss (pascals/metre)",
        "Pipe diameter (mm);Design flow, l/s;Resulting velocity, m/s;Resistance, Pa/m",
        "DN;$Q$ (l/s);$v$ (m/s);$\\Delta p/L$ (Pa/m)",
    ]),
    (lambda: metric("m3/h", "mH2O/100m"), [
        "DN;Q (m³/h);v (m/s);Head loss (m/100m)",
        "Ду;Подача, куб.м/ч;Скорость, м/с;Потери напора на 100 м, м",
        "DN;Flow m^3/hr;Velocity m/sec;Head loss m per 100 m",
    ]),
    (lambda: metric("m3/h", "mH2O/km"), ["DN;Q m3/h;v m/s;J m/km"]),
    (lambda: metric("l/min", "mbar/m"), ["DN;V̇ (l/min);v (m/s);R (mbar/m)"]),
    (lambda: Book("t/h", "kgf/m2/m", "r 2 3 4 6 8 12 16", mark=","), [
        "Ду, мм;G, т/ч;w, м/с;Δh, кгс/(м²·м)",
        "Ду, мм;G, т/ч;w, м/с;R, кгс/м2 на 1 м",
    ]),
):  # fmt: skip
    for _head in _heads:
        long(_head, _book(), _head, _ROW)

# Other long tables.

long("pandas index", metric(), ",dn,flow_l_s,loss_pa_m", "{n},{size},{q},{r}")
long("R row names", metric(), '"","dn","flow_l_s","loss_pa_m"', '"{n}","{size}",{q},{r}')
long(
    "comments", metric(), "# Steel, 60 C\n# by: x, y\nDN,Q l/s,R Pa/m", "{size},{q},{r}", "# end\n"
)
long(
    "unknown columns",
    metric(),
    "id,page,DN,Re,flow (l/s),lambda,loss (Pa/m),checked by,price/m",
    "{n},12,{size},1{n}000,{q},0.03,{r},AB,4.50",
)
long(
    "numbered rows and columns",
    guide(),
    "Таблица 4.2 — Потери давления\n№ п/п;Ду, мм;G, кг/ч;R, Па/м;Примечание\n1;2;3;4;5",
    "{n};{size};{q};{r};",
    "Примечание: значения даны при t = 60 °С, kэ = 0,2 мм\n",
)
long(
    "dynamic pressure",
    guide(),
    "Ду;R, Па/м;G, кг/ч;v, м/с;Pд, Па;Длина, м",
    "{size};{r};{q};{v};12,5;1",
)
long("units row", metric(), "Size,Flow,Velocity,Loss\nmm,l/s,m/s,Pa/m", "{size},{q},{v},{r}")
long(
    "units row in brackets",
    metric(),
    "DN\tQ\tv\tR\n[-]\t[l/s]\t[m/s]\t[Pa/m]",
    "{size}\t{q}\t{v}\t{r}",
)
long(
    "three rows of headings",
    american(),
    "Nominal,Flow,Velocity,Head\nsize,U.S. gal,ft per,loss ft\nin.,per min,sec,per 100 ft",
    "{size},{q},{v},{r}",
)
long(
    "names, symbols, units",
    guide(),
    "Диаметр;Расход;Скорость;Удельные потери\nd;G;v;R\nмм;кг/ч;м/с;Па/м",
    _ROW,
)
long(
    "line breaks in headings",
    american(),
    '"Pipe\nSize (in)","Flow\n(gpm)","Velocity\n(ft/s)","Head Loss\n(ft/100 ft)"',
    "{size},{q},{v},{r}",
)
long("units in the cells", metric(), "size,flow,velocity,loss", "DN{size},{q} l/s,{v} m/s,{r} Pa/m")
long("units in the title", guide(), "G в кг/ч, R в Па/м, v в м/с\nДу;G;v;R", _ROW)
long("units in a footnote", metric(), "DN;Q;v;R", _ROW, "Q in l/s, v in m/s, R in Pa/m\n")
long("size once", guide(), "Ду;G, кг/ч;R, Па/м", ";{q};{r}", first="{size};{q};{r}")
long("ditto", guide(), "Ду;G, кг/ч;R, Па/м", "»;{q};{r}", first="{size};{q};{r}")
long("ditto in words", guide(), "Ду;G, кг/ч;R, Па/м", "то же;{q};{r}", first="{size};{q};{r}")
long("size last", metric(), "R Pa/m,Q l/s,di mm,DN", "{r},{q},{bore},{size}")
long(
    "footnote marks",
    metric(),
    "DN,Q l/s,R Pa/m",
    "{size},{q},{r}",
    "* Estimated, see p. 12\n",
    first="{size},{q},{r}*",
)
long(
    "raised footnote marks",
    metric(),
    "DN,Q l/s,R Pa/m",
    "{size},{q},{r}",
    "¹ Estimated\n",
    first="{size},{q},{r}¹",
)
long(
    "daggers",
    metric(),
    "DN,Q l/s,R Pa/m",
    "{size},{q},{r}",
    "† Estimated\n",
    first="{size},{q},{r} †",
)
long("inch marks", american(), "Size,GPM,ft/100ft", '{size}",{q},{r}')
long("sizes in words", american(), "Pipe,GPM,ft/100ft", "{size} in,{q},{r}")
long("trailing delimiters", metric(), "DN;Q l/s;R Pa/m;;;", "{size};{q};{r};;;", ";;;;;\n")
long("padded", metric(), "DN , Q l/s , R Pa/m", "{size:>4} , {q:>6} , {r:>6}")
long(
    "markdown among prose",
    metric(),
    "# Steel pipe\n\nValues for 60 °C, from page 12, table 3.\n\n"
    "| **DN** | **Flow** (l/s) | **Loss** (Pa/m) |\n|:--|--:|--:|",
    "| {size} | {q} | {r} |",
    "\nSee also tables 4, 5 and 6.\n",
)
long(
    "markdown without edges",
    metric(),
    "DN | Q, l/s | R, Pa/m\n--- | --- | ---",
    "{size} | {q} | {r}",
)
long(
    "box drawing",
    guide(),
    "┌────┬───────┬───────┐\n│ Ду │G, кг/ч│R, Па/м│\n├────┼───────┼───────┤",
    "│{size:>4}│{q:>7}│{r:>7}│",
    "└────┴───────┴───────┘\n",
)
long(
    "grid of plus signs",
    metric(),
    "+----+-------+--------+\n| DN | Q l/s | R Pa/m |\n+====+=======+========+",
    "| {size} | {q:>5} | {r:>6} |\n+----+-------+--------+",
)
long(
    "pasted",
    american(),
    "Size (in) Flow (gpm) Velocity (ft/s) Head loss (ft/100 ft)",
    "{size} {q} {v} {r}",
)
long(
    "pasted in Russian",
    guide(),
    "Ду, мм Расход, кг/ч Скорость, м/с Потери давления, Па/м",
    "{size} {q} {v} {r}",
)
long(
    "pasted with a row of units",
    metric(),
    "Size Flow Velocity Pressure drop\nmm l/s m/s Pa/m",
    "{size} {q} {v} {r}",
)
long(
    "pasted with a heading to a line",
    metric(),
    "Size\n(mm)\nFlow\n(l/s)\nVelocity\n(m/s)\nPressure drop\n(Pa/m)",
    "{size} {q} {v} {r}",
)
long("pasted with DN", metric(), "Size Flow l/s Loss Pa/m", "DN {size} {q} {r}")
long(
    "aligned under wrapped headings",
    american(),
    "  Nominal       Flow      Velocity     Head loss\n"
    "   size        (gpm)       (ft/s)     (ft/100 ft)",
    "{size:>7}{q:>12}{v:>13}{r:>14}",
)
long(
    "aligned with the size once",
    metric(),
    "DN     Flow, l/s    Loss, Pa/m",
    "     {q:>9}{r:>14}",
    first="{size:<5}{q:>9}{r:>14}",
)
long(
    "one pipe in the title",
    american(sizes=("20",)),
    "3/4 inch Schedule 40 steel pipe, ID 0.835 in\nFlow (gpm),Velocity (ft/s),Loss (ft/100ft)",
    "{q},{v},{r}",
)
long(
    "one pipe in a preamble",
    metric(sizes=("20",)),
    "Size,DN20\nTemperature,60 °C\n\nQ l/s,R Pa/m",
    "{q},{r}",
)


@file(metric())
def long_pages(book):
    head = "Pipe Handbook 2019          Chapter 4\n\n  DN    Flow (l/s)    Loss (Pa/m)\n"
    pages = [book.long("{size:>4}{q:>12}{r:>15}", sizes=[size]) for size in book.sizes]
    return "\f".join(f"{head}{page}\n      Page {n} of 3\n" for n, page in enumerate(pages, 1))


@file(guide())
def long_pages_pasted(book):
    head = "Ду, мм G, кг/ч R, Па/м\n"
    first, second, third = (book.long("{size} {q} {r}", sizes=[size]) for size in book.sizes)
    return (
        f"Таблица 5\n{head}{first}112\nПродолжение табл. 5\n{head}{second}- 113 -\n"
        f"114 Приложение 2\nОкончание табл. 5\n{head}{third}"
    )


@file(american())
def a_block_for_each_size(book):
    return "\n".join(
        f"{name} inch\nGPM,Velocity (ft/s),Loss (ft/100ft)\n"
        + book.long("{q},{v},{r}", sizes=[size])
        for name, size in zip(("1/2", "3/4", "1"), book.sizes, strict=True)
    )


@file(guide())
def a_block_for_each_size_with_its_bore(book):
    return "\n".join(
        f"Труба Ду {size} (dвн = {bore} мм)\nG, кг/ч;R, Па/м\n" + book.long("{q};{r}", sizes=[size])
        for bore, size in zip(("15,7", "21,2", "27,1"), book.sizes, strict=True)
    )


@file(guide())
def sizes_between_the_rows(book):
    blocks = (f"d = {size} мм;;\n" + book.long("{q};{v};{r}", sizes=[size]) for size in book.sizes)
    return "G, кг/ч;v, м/с;R, Па/м\n" + "".join(blocks)


@file(metric())
def markdown_with_a_table_for_each_size(book):
    return "\n".join(
        f"## DN {size}\n\n| Q (l/s) | R (Pa/m) |\n|---|---|\n"
        + book.long("| {q} | {r} |", sizes=[size])
        for size in book.sizes
    )


@file(metric(sizes=("20",)))
def long_folded_in_two(book):
    left, right = (book.long("{q},{v},{r}", rows=rows).split() for rows in (slice(4), slice(4, 8)))
    rows = "\n".join(map(",".join, zip(left, right, strict=True)))
    return f"DN20\nQ l/s,v m/s,R Pa/m,Q l/s,v m/s,R Pa/m\n{rows}"


@file(metric())
def a_long_table_for_each_size_side_by_side(book):
    head = "DN15,,,DN20,,,DN25\n" + "Q l/s,R Pa/m,," * 3
    return f"{head}\n{book.across('§{q},{r},,')}"


@file(metric(sizes=("20",)))
def a_row_for_each_quantity(book):
    return "DN20\n" + book.down("Flow (l/s)§,{q}", "Velocity (m/s)§,{v}", "Loss (Pa/m)§,{r}")


# Handbook forms.

across(
    "irrigation chart",
    american("psi/100ft"),
    "Friction loss, Schedule 40 steel. PSI loss per 100 feet of pipe\n"
    'Nominal Size,1/2",,3/4",,1",\nPipe OD,0.840,,1.050,,1.315,\nAvg. ID,0.618,,0.835,,1.067,\n'
    "Flow GPM" + ",Velocity FPS,PSI Loss" * 3,
    "{q}§,{v},{r}",
    tail="Note: shaded areas show velocities over 5 ft/s. Use with caution.\n",
)
across(
    "pump maker's chart",
    american(),
    "Friction loss in feet of head per 100 ft of pipe\n"
    ",1/2 in.,,3/4 in.,,1 in.\nGPM" + ",Vel. ft/sec,Loss ft" * 3,
    "{q}§,{v},{r}",
)
across(
    "inches without marks",
    american(),
    "Head loss, ft/100 ft\n,Pipe size (inches)\nFlow (gpm),1/2,3/4,1",
    "{q}§,{r}",
)
across(
    "size and unit in each heading",
    american("psi/100ft"),
    'GPM,"1/2"" (psi/100ft)","3/4"" (psi/100ft)","1"" (psi/100ft)"',
    "{q}§,{r}",
)
across(
    "size with its bore",
    american(),
    'Head loss (ft/100 ft)\nGPM\t1/2" (0.618" ID)\t3/4" (0.835" ID)\t1" (1.067" ID)',
    "{q}§\t{r}",
)
across(
    "water-supply tables",
    metric(loss="mmH2O/m", mark=","),
    "Q, л/с;d, мм;;;;;\n;15;;20;;25;\n" + ";v, м/с;1000i" * 3,
    "{q}§;{v};{r}",
)
across(
    "water-supply tables with bare v",
    metric(loss="mmH2O/m", mark=","),
    "Значения 1000i и v, м/с, для стальных труб\nQ, л/с;d, мм\n;15;;20;;25;\n" + ";v;1000i" * 3,
    "{q}§;{v};{r}",
)
across(
    "heating designer's handbook",
    guide(),
    "Потери давления на трение на 1 м, Па;Количество проходящей воды, кг/ч (верхняя строка), и "
    "скорость движения воды, м/с (нижняя строка), по трубам условным проходом, мм\n;15;20;25",
    "{r}§;{q}",
    "§;{v}",
)
across("pairs with a stroke", guide(), "G, кг/ч / v, м/с\nR, Па/м;Ду15;Ду20;Ду25", "{r}§;{q}/{v}")
across(
    "pairs with brackets",
    guide("."),
    "Flow in kg/h (velocity in m/s)\nR, Pa/m;DN15;DN20;DN25",
    "{r}§;{q} ({v})",
)
across(
    "pairs on two lines of a cell",
    guide(),
    "G, кг/ч; v, м/с\nR, Па/м;Ду15;Ду20;Ду25",
    '{r}§;"{q}\n{v}"',
)
across(
    "pairs in markdown",
    guide("."),
    "kg/h over m/s\n\n|R, Pa/m|DN15|DN20|DN25|\n|-|-|-|-|",
    "|{r}|§{q}<br>{v}|",
)
across(
    "headings on both sides", guide(), "G, кг/ч\nR, Па/м;Ду15;Ду20;Ду25;R, Па/м", "{r}§;{q}§;{r}"
)
across("corner with a stroke", guide(), "Расход, кг/ч\nR, Па/м \\ Ду, мм;15;20;25", "{r}§;{q}")
across(
    "equivalent lengths beside",
    Book("kg/s", "Pa/m", "r 20 30 40 60 80 120 160 240"),
    "qm = mass flow rate, kg/s; le = equivalent length, m\n"
    "Δp/l (Pa/m),15 mm,,20 mm,,25 mm,\n" + ",qm,le" * 3,
    "{r}§,{q},0.7",
)
across(
    "system maker's chart",
    metric(loss="mbar/m", mark=","),
    "DN;15;;20;;25;\ndi [mm];15,7;;21,2;;27,1;\nV̇;v;R;v;R;v;R\nl/s" + ";m/s;mbar/m" * 3,
    "{q}§;{v};{r}",
)
across(
    "flattened headings",
    guide("."),
    "R_Pa_m" + "".join(f",G_DN{n}_kg_h,v_DN{n}_m_s" for n in (15, 20, 25)),
    "{r}§,{q},{v}",
)
across("pivot table", metric(), "loss (Pa/m),size\nflow (l/s),15,20,25", "{q}§,{r}")
across(
    "spacer columns",
    metric(),
    ",,DN15,,,DN20,,,DN25\nQ l/s" + ",,v m/s,R Pa/m" * 3,
    "{q}§,,{v},{r}",
)
across("remarks beside", metric(), "Loss, Pa/m\nFlow l/s,DN15,DN20,DN25,Remarks", "{q}§,{r}§,ok")
across(
    "aligned chart",
    american("psi/100ft"),
    "            Pressure loss in psi per 100 ft, velocity in ft/s\n\n"
    '              1/2"              3/4"               1"\n'
    " GPM      Vel.    Loss      Vel.    Loss      Vel.    Loss",
    "{q:>4}§{v:>10}{r:>8}",
)
across(
    "pasted chart",
    american("psi/100ft"),
    'PSI loss per 100 feet of pipe\nSize 1/2" 3/4" 1"\nFlow'
    + " Velocity Loss" * 3
    + "\nGPM"
    + " FPS PSI" * 3,
    "{q}§ {v} {r}",
)
across(
    "pasted pairs",
    metric(loss="mmH2O/m", mark=","),
    "v, м/с\nQ, л/с d, мм\n15 20 25\nv 1000i v 1000i v 1000i",
    "{q}§ {v} {r}",
)
across(
    "pasted with one size",
    guide(sizes=("20",)),
    "Потери, Па/м Ду 20\nРасход, кг/ч Скорость, м/с",
    "{r}§ {q} {v}",
)
down(
    "sizes down",
    guide(),
    "Расход, кг/ч\nДу, мм;Потери давления R, Па/м\n;20;30;40;60;80;120;160;240",
    "{size}§;{q}",
)
down(
    "sizes down with bores",
    guide("."),
    "Capacity in kg/h\nSize,Bore (mm),"
    + ",".join(f"{r} Pa/m" for r in (20, 30, 40, 60, 80, 120, 160, 240)),
    "DN{size},{bore}§,{q}",
)
down(
    "sizes down, stacked",
    american(),
    "Size (in),,Flow (gpm)\n,,2,3,4,5,6,7,8,9",
    "{size},Velocity (ft/s)§,{v}",
    ",Loss (ft/100 ft)§,{r}",
)
down(
    "sizes down, pasted",
    american(),
    "Head loss in ft per 100 ft\nFlow, gpm\nSize 2 3 4 5 6 7 8 9",
    '{size}"§ {r}',
)


@file(guide())
def handbook_pages(book):
    head = " R, Па/м     Расход G, кг/ч, и скорость v, м/с, при Ду, мм\n               15        20        25\n"
    first, second = (
        book.across("{r:>7}§{q:>10}", "       §{v:>10}", rows=rows)
        for rows in (slice(4), slice(4, 8))
    )
    return f"Таблица II.1\n{head}{first}\n      212\n\fПродолжение табл. II.1\n{head}{second}\n      213\n"


@file(american())
def handbook_pages_pasted(book):
    head = 'GPM 1/2" 3/4" 1"\n'
    first, second = (book.across("{q}§ {r}", rows=rows) for rows in (slice(4), slice(4, 8)))
    return (
        f"Table 7. Head loss, ft/100 ft\n{head}{first}Rev. 3 2019 Page 14\n"
        f"Table 7 (continued)\n{head}{second}Tel. 555 0100 Fax 555 0101\n"
    )


@file(metric())
def other_sizes_overleaf(book):
    first, second = (book.across("{q}§,{v},{r}", sizes=sizes) for sizes in (["15", "20"], ["25"]))
    return (
        f"Q l/s,DN15,,DN20,\n,v m/s,R Pa/m,v m/s,R Pa/m\n{first}\nContinued\n"
        f"Q l/s,DN25,\n,v m/s,R Pa/m\n{second}"
    )


across(
    "spans without gaps",
    metric(),
    "|Q l/s|DN15|DN20|DN25|\n|-|-|-|-|\n|" + "|v m/s|R Pa/m" * 3 + "|",
    "|{q}|§{v}|{r}|",
)
across(
    "spans without gaps or labels", guide(), "кг/ч и м/с\nR, Па/м;Ду15;Ду20;Ду25", "{r}§;{q};{v}"
)
across("no corner", metric(), "Loss in Pa/m at flows in l/s\nDN15\tDN20\tDN25", "{q}§\t{r}")
across(
    "labels repeated for each column",
    metric(),
    ",DN15,DN15,DN20,DN20,DN25,DN25\nQ l/s" + ",v m/s,R Pa/m" * 3,
    "{q}§,{v},{r}",
)
across(
    "pandas two-level header",
    metric(),
    "size,15,15,20,20,25,25\n" + ",v m/s,R Pa/m" * 3 + "\nQ l/s,,,,,,",
    "{q}§,{v},{r}",
)
across(
    "unnamed columns",
    metric(),
    "Q l/s,DN15,Unnamed: 2,DN20,Unnamed: 4,DN25,Unnamed: 6\n" + ",v m/s,R Pa/m" * 3,
    "{q}§,{v},{r}",
)
across(
    "a row of units under the sizes",
    guide("."),
    "Pressure drop,15 mm,20 mm,25 mm\nPa/m,kg/h,kg/h,kg/h",
    "{r}§,{q}",
)
across(
    "d = in each heading", guide(), "Расход воды, кг/ч\nR, Па/м;d=15 мм;d=20 мм;d=25 мм", "{r}§;{q}"
)
across(
    "Reynolds numbers beside",
    american(),
    ',1/2",,,3/4",,,1"\nFlow US gal per min'
    + ",Velocity ft per sec,Re,Head loss ft per 100 ft" * 3,
    "{q}§,{v},12000,{r}",
)
across(
    "plastic pipe maker's chart",
    american("psi/100ft"),
    'Friction loss per 100 ft of pipe\n,1/2",,3/4",,1"\nGallons Per Minute'
    + ",Velocity Feet Per Second,Friction Loss Pounds Per Square Inch" * 3,
    "{q}§,{v},{r}",
)
across(
    "valve maker's paper",
    american("psi/100ft"),
    "Pressure Drop per 100 feet and Velocity in Schedule 40 Pipe for Water at 140 F\n"
    'Discharge,1/2",,3/4",,1"\n'
    + ",Velocity,Press. Drop" * 3
    + "\nGallons per Minute"
    + ",Feet per Second,Lbs per Sq In" * 3,
    "{q}§,{v},{r}",
)
across(
    "bores under the sizes",
    american(),
    'Head loss (ft/100 ft)\nNominal size,1/2",3/4",1"\nInside diameter (in),0.618,0.835,1.067\nFlow (gpm)',
    "{q}§,{r}",
)
across("a numbered side", guide(), "Расход, кг/ч\n№;R, Па/м;Ду15;Ду20;Ду25", "7;{r}§;{q}")
across(
    "bores in a footer",
    guide(),
    "G, kg/h\nR, Pa/m;DN15;DN20;DN25",
    "{r}§;{q}",
    tail="di, mm;15,7;21,2;27,1\nkg/m;1,28;1,66;2,39\n",
)
across(
    "sizes again at the foot",
    guide(),
    "G, kg/h\nR, Pa/m;15;20;25",
    "{r}§;{q}",
    tail="DN;15;20;25\n",
)
across(
    "a numbered footnote",
    guide(),
    "G, kg/h\nR, Pa/m;DN15;DN20;DN25",
    "{r}§;{q}",
    tail="1;Values are for clean new pipe\n",
)
across(
    "a note with a number",
    guide(),
    "G, kg/h\nR, Pa/m;DN15;DN20;DN25",
    "{r}§;{q}",
    tail="Temperature, °C;60\nPage;14\n",
)
long(
    "a note with a number under a long table",
    metric(),
    "DN,Q l/s,R Pa/m",
    "{size},{q},{r}",
    "\nTemperature (°C),60\n2,See the maker's own notes\n",
)
long("an unknown word for the size", metric(), "Koko,Q l/s,R Pa/m", "{size},{q},{r}")
long(
    "abbreviated diameters",
    guide(),
    "Усл. проход;Внутр. диам., мм;G, кг/ч;R, Па/м",
    "{size};{bore};{q};{r}",
)
long(
    "a title with the columns' words",
    metric(),
    "Flow, velocity, pressure drop\nDN,Q l/s,R Pa/m",
    "{size},{q},{r}",
)
long("a legend above", metric(), "Q,flow in l/s\nR,loss in Pa/m\n\nDN,Q,R", "{size},{q},{r}")
long(
    "quoted decimal commas",
    guide(),
    '"Ду","G, кг/ч","v, м/с","R, Па/м"',
    '"{size}","{q}","{v}","{r}"',
)
long(
    "commas in headings without quotes",
    guide("."),
    "Ду, мм,G, кг/ч,v, м/с,R, Па/м",
    "{size},{q},{v},{r}",
)
long("text marks of a spreadsheet", american(), "Size (in),GPM,ft/100ft", "'{size},'{q},=\"{r}\"")
long("pasted with a class", metric(), "Class Size Flow (l/s) Loss (Pa/m)", "medium {size} {q} {r}")
long(
    "pasted with the size once",
    metric(),
    "DN Flow (l/s) Velocity (m/s) Loss (Pa/m)",
    "{q} {v} {r}",
    first="{size} {q} {v} {r}",
)
long(
    "pasted with wrapped headings",
    american(),
    "Pipe size\n(in) Flow\n(gpm) Velocity\n(ft/s) Head loss\n(ft/100 ft)",
    "{size} {q} {v} {r}",
)
long("spaces under tabs", metric(), "DN\tQ l/s\tR Pa/m", "{size}\t\t{q}\t\t{r}")
long("no-break spaces", metric(), "DN\u00a0Flow(l/s)\u00a0Loss(Pa/m)", "{size}\u00a0{q}\u00a0{r}")


@file(american())
def panels_side_by_side(book):
    left, right = (book.across("{q}§,{r}", sizes=s).split() for s in (["15", "20"], ["25"]))
    rows = "\n".join(map(",".join, zip(left, reversed(right), strict=True)))
    return f'Head loss, ft/100 ft\nGPM,1/2",3/4",GPM,1"\n{rows}'


@file(american())
def a_size_in_each_block_of_a_pasted_page(book):
    return "".join(
        f"{name} Inch\nFlow Velocity Head loss\ngpm ft/s ft/100ft\n"
        + book.long("{q} {v} {r}", sizes=[size])
        for name, size in zip(("1/2", "3/4", "1"), book.sizes, strict=True)
    )


across(
    "headings on the right",
    metric(),
    "DN15,,DN20,,DN25,,Q l/s\n" + "v m/s,R Pa/m," * 3,
    "§{v},{r},§{q}",
)


@file(metric())
def other_sizes_overleaf_pasted(book):
    first, second = (book.across("{q}§ {v} {r}", sizes=sizes) for sizes in (["15"], ["20", "25"]))
    return f"l/s, m/s, Pa/m\nQ DN15\nv R\n{first}Q DN20 DN25\nv R v R\n{second}"


@file(metric(sizes=("15", "20", "25", "32", "40")))
def fewer_sizes_overleaf_pasted(book):
    first, second = (book.across("{q}§ {r}", sizes=s) for s in (book.sizes[:3], book.sizes[3:]))
    return f"l/s, Pa/m\nQ DN15 DN20 DN25\n{first}Q DN32 DN40\n{second}"


long(
    "a remark that names a page",
    metric(),
    "DN,Q l/s,R Pa/m,Remark",
    "{size},{q},{r},",
    first="{size},{q},{r},see table 4",
)
long("a column that names the page", metric(), "Source,DN,Q l/s,R Pa/m", "Table,{size},{q},{r}")
across(
    "a running foot under a short page",
    american(),
    'Loss, ft/100 ft\nGPM 1/2" 3/4" 1"',
    "{q}§ {r}",
    tail="Rev. 3 2019 Page 14\nRev. 3 2019 Page 15\n",
)

# Workbooks.


@file(guide("."))
def merged_header_cells(book):
    head = (
        "Таблица для расчёта труб\nR,¶Па/м;Условный проход, мм\n;15;;20;;25\n"
        + ";G,¶кг/ч;v,¶м/с" * 3
    )
    merged = ("A1:G1", "A2:A4", "B2:G2", "B3:C3", "D3:E3", "F3:G3")
    return workbook(f"{head}\n{book.across('{r}§;{q};{v}')}", *merged, corner=(3, 2), cover=True)


@file(Book("kg/h", "Pa/m", "r 20 40 80 160 240 320 400"))
def thousands_typed_as_text(book):
    rows = re.sub(r";(\d)(\d{3})$", r";\1,\2", book.long("{size};{r};{q}"), flags=re.MULTILINE)
    return workbook(f"DN;R Pa/m;G kg/h\n{rows}")


@file(american())
def merged_sizes(book):
    rows = book.long(";;{q};{v};{r}", first='{size}";{bore};{q};{v};{r}')
    head = "Pipe;;Flow;Velocity;Head loss\nSize;I.D. (in);gpm;ft/s;ft/100 ft"
    return workbook(f"{head}\n{rows}", "A1:B1", "A3:A10", "A11:A18", "A19:A26")


@file(metric())
def merged_over_two_units(book):
    head = "DN;Flow;;Pressure drop\n;(l/s);(l/s);(Pa/m)"
    return workbook(f"{head}\n{book.long('{size};{q};{q};{r}')}", "A1:A2", "B1:C1")


@file(guide("."))
def merged_headings_of_stacked_rows(book):
    rows = book.across("{r};G, кг/ч§;{q}", ";v, м/с§;{v}")
    merged = (f"A{row}:A{row + 1}" for row in range(3, 19, 2))
    return workbook(f"R, Па/м;;Диаметр, мм\n;;15;20;25\n{rows}", "C1:E1", *merged)
