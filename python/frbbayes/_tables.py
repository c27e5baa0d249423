"""Writes tables to files for the command to read. What their columns, units and cells mean is its business."""
from __future__ import annotations

import json
import os
from collections.abc import Mapping, Sequence, Set
from itertools import accumulate
from pathlib import Path
from typing import Any, NamedTuple

from . import _cells
from ._errors import InputError

# Columns whose cells may name files.
FILE_COLUMNS = ("beam", "efficiency")

# The comments that describe the columns.
HEADER_LINES = 3

# ECSV's name for each of NumPy's kinds of number.
DATATYPES = {"b": "bool", "i": "int64", "u": "uint64", "f": "float64"}


class Column(NamedTuple):
    name: str
    unit: str
    datatype: str
    cells: list[str]


def is_path(value: object) -> bool:
    return isinstance(value, (str, os.PathLike))


def is_frame(value: object) -> bool:
    return hasattr(value, "itercols") or (_cells.is_a(value, "DataFrame") and hasattr(value, "index"))


def write(table: Any, folder: Path, name: str, file: str = "") -> Path:
    """A table goes as ECSV, which has room for units, and in which a row of empty cells is still a row."""
    if not (is_frame(table) or isinstance(table, Mapping)):
        raise InputError(
            f"{name} is a {type(table).__name__}. Give an astropy Table, a pandas DataFrame, a dictionary of columns or a file."
        )
    columns = [_column(label, values) for label, values in _columns(table, name)]
    if not columns:
        raise InputError(f"{name} is a table without columns. Give it its data.")

    header = [{"name": each.name, "datatype": each.datatype, **({"unit": each.unit} if each.unit else {})} for each in columns]
    lines = ["# %ECSV 1.0", "# ---", f"# datatype: {json.dumps(header, ensure_ascii=False)}"]
    lines.append(" ".join(_quoted(column.name) for column in columns))
    written = [[_quoted(cell) if each.datatype == "string" or not cell else cell for cell in each.cells] for each in columns]
    lines += [" ".join(row) for row in zip(*written)]

    folder.mkdir(exist_ok=True)
    path = folder / f"{file or name}.ecsv"
    path.write_bytes("\n".join([*lines, ""]).encode(errors="replace"))
    return path


def lines_of_rows(path: Path) -> Sequence[int]:
    """The line on which each row of a written table starts. A line break within quotes starts none."""
    lines = path.read_bytes().split(b"\n")[HEADER_LINES:-1]
    quotes = accumulate((line.count(b'"') for line in lines), initial=0)
    starts = [HEADER_LINES + 1 + place for place, before in zip(range(len(lines)), quotes) if before % 2 == 0][1:]
    return range(starts[0], starts[-1] + 1) if starts and starts[-1] - starts[0] < len(starts) else starts


def labels(table: Any, rows: int) -> Any:
    """What its owner calls each row: a DataFrame's index, or else its place from 0."""
    columns = table.values() if isinstance(table, Mapping) else [table]
    return next((each.index for each in columns if _cells.is_a(each, "DataFrame", "Series")), range(rows))


def require_one_index(columns: Mapping[Any, Any], name: str) -> None:
    """A dictionary's columns are joined by place, where pandas would join them by label."""
    indexes = [list(each.keys()) for each in columns.values() if isinstance(each, Mapping) or _cells.is_a(each, "Series")]
    if any(index != indexes[0] for index in indexes):
        raise InputError(f"The columns of {name} have different indexes. Join them in a DataFrame first.")


def has_beams(table: Any) -> bool:
    """Whether it is plainly a table of surveys, whose times of day do not matter."""
    names = table.keys() if is_frame(table) or isinstance(table, Mapping) else []
    return any(word in str(name).lower() for name in names for word in ("beam", "fwhm"))


def require_one_clock(tables: Mapping[str, Any]) -> None:
    """ISO text does not say its scale, and UTC is over a minute from TDB."""
    clocks = set()
    for name, table in tables.items():
        for _, values in _columns(table, name) if is_frame(table) or isinstance(table, Mapping) else []:
            may_hold_times = isinstance(values, list) or getattr(getattr(values, "dtype", None), "kind", "") in ("O", "M")
            clocks |= {_cells.clock(value) for value in (values if may_hold_times else [values])}
    named = sorted(clock for clock in clocks if clock)
    if len(named) > 1:
        raise InputError(
            f"The times are on different scales, {' and '.join(named)}. Put them on one, as with time.utc, and check that all "
            "or none are barycentric."
        )


def _columns(table: Any, name: str) -> list[tuple[object, Any]]:
    if isinstance(table, Mapping):
        return _of_dictionary(table, name)
    if hasattr(table, "itercols"):
        return [(label, table[label]) for label in table.colnames]
    return _index(table, name) + list(table.items())


def _of_dictionary(table: Mapping[Any, Any], name: str) -> list[tuple[object, Any]]:
    """A single value stands for every row."""
    require_one_index(table, name)
    columns = {label: list(values.values()) if isinstance(values, Mapping) else values for label, values in table.items()}
    for label, values in columns.items():
        if isinstance(values, Set) or (_cells.is_list(values) and not hasattr(values, "__len__")):
            raise InputError(f"The column {label!r} of {name} is a {type(values).__name__}. Give it as a list.")
    lengths = {label: len(values) for label, values in columns.items() if _cells.is_list(values)}
    if len(set(lengths.values())) > 1:
        sizes = ", ".join(f"{label!r} has {length}" for label, length in lengths.items())
        raise InputError(f"The columns of {name} differ in length: {sizes}. Give each a value for every row.")

    def as_column(values: Any) -> Any:
        values = values if _cells.is_list(values) else [values] * max(lengths.values(), default=1)
        if isinstance(values, (list, tuple)) and values and all(_cells.is_a(each, "Quantity") for each in values):
            if all(each.isscalar and each.unit.is_equivalent(values[0].unit) for each in values):
                return type(values[0])(values)
        return list(values) if isinstance(values, tuple) else values

    return [(label, as_column(values)) for label, values in columns.items()]


def _index(table: Any, name: str) -> list[tuple[object, Any]]:
    """Each named level of a DataFrame's index is a column, unless it repeats one."""
    levels = []
    for level, label in enumerate(table.index.names):
        values = table.index.get_level_values(level)
        if label is None:
            if any(isinstance(value, str) for value in values):
                raise InputError(
                    f"The index of {name} holds text but has no name. Name it, as with .rename_axis('survey'), or remove it with "
                    ".reset_index(drop=True)."
                )
        elif not any(label == other and list(values) == list(cells) for other, cells in table.items()):
            levels.append((label, values))
    return levels


def _column(label: object, values: Any) -> Column:
    # A DataFrame with two rows of headers has labels such as ("time", "h").
    name = " ".join(map(str, label)).strip() if isinstance(label, tuple) else str(label)
    unit, values = _unit_and_values(values)
    datatype = DATATYPES.get(getattr(getattr(values, "dtype", None), "kind", ""), "string")
    if getattr(values, "ndim", 1) > 1:
        datatype = "string"

    if datatype == "string" and any(map(_cells.is_duration, values)):
        if all(_cells.is_duration(value) or _cells.is_missing(value) for value in values):
            unit = "s"
            datatype = "float64"
            values = [None if _cells.is_missing(value) else _cells.seconds(value) for value in values]

    cells = [_cells.cell(value) for value in values]
    if datatype == "string" and any(word in name.lower() for word in FILE_COLUMNS):
        # A file is named relative to its table. For a table in memory that means the working folder.
        files = {cell for cell in set(cells) if "." in cell and os.path.isfile(cell)}
        cells = [os.path.abspath(cell) if cell in files else cell for cell in cells]
    return Column(name, unit, datatype, cells)


def _unit_and_values(column: Any) -> tuple[str, Any]:
    if _cells.is_a(column, "Series", "Index"):
        # pandas' own types, such as times with a zone, lose something as NumPy arrays.
        column = column.values if _cells.is_a(column.dtype, "dtype") else list(column)
    if _cells.is_a(column, "Time"):
        return "", _cells.iso(column)
    if _cells.is_a(column, "TimeDelta"):
        return "s", column.sec
    if _cells.is_a(column, "SkyCoord"):
        return "", column.to_string()
    if _cells.is_a(column, "Quantity", "Column"):
        return "" if column.unit is None else str(column.unit), column.value
    return "", column


def _quoted(text: str) -> str:
    """Quotes also keep a name such as #3 from being a comment."""
    return '"' + text.replace('"', '""') + '"'
