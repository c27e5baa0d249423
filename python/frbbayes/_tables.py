"""Writes tables to files for the command to read. What their columns, units and cells mean is its business."""
from __future__ import annotations

import json
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

from . import _cells
from ._errors import InputError

# Columns whose cells may name files.
FILE_COLUMNS = ("beam", "efficiency")

# ECSV's name for each of NumPy's kinds of number.
DATATYPES = {"b": "bool", "i": "int64", "u": "uint64", "f": "float64"}


class Column(NamedTuple):
    name: str
    unit: str
    datatype: str
    cells: list[str]


def is_path(value: object) -> bool:
    return isinstance(value, (str, os.PathLike))


def write(table: Any, folder: Path, name: str) -> Path:
    """A table goes as ECSV, which has room for units, and in which a row of empty cells is still a row."""
    if not _is_table(table):
        raise InputError(f"{name} is a {type(table).__name__}. Give an astropy Table, a pandas DataFrame or a file's name.")
    columns = [_column(label, values) for label, values in _index(table, name) + _columns(table)]
    if not columns:
        raise InputError(f"{name} is a table without columns. Give it its data.")

    header = [{"name": each.name, "datatype": each.datatype, **({"unit": each.unit} if each.unit else {})} for each in columns]
    lines = ["# %ECSV 1.0", "# ---", f"# datatype: {json.dumps(header, ensure_ascii=False)}"]
    lines.append(" ".join(_quoted(column.name) for column in columns))
    written = [[_quoted(cell) if each.datatype == "string" or not cell else cell for cell in each.cells] for each in columns]
    lines += [" ".join(row) for row in zip(*written)]

    folder.mkdir(exist_ok=True)
    path = folder / f"{name}.ecsv"
    path.write_bytes("\n".join([*lines, ""]).encode(errors="replace"))
    return path


def require_one_clock(tables: Mapping[str, Any]) -> None:
    """ISO text does not say its scale, and UTC is over a minute from TDB."""
    clocks = set()
    for name, table in tables.items():
        for _, values in _index(table, name) + _columns(table) if _is_table(table) else []:
            may_hold_times = getattr(getattr(values, "dtype", None), "kind", "") in ("O", "M")
            clocks |= {_cells.clock(value) for value in (values if may_hold_times else [values])}
    named = sorted(clock for clock in clocks if clock)
    if len(named) > 1:
        raise InputError(
            f"The times are on different scales, {' and '.join(named)}. Put them on one, as with time.utc, and check that all "
            "or none are barycentric."
        )


def _is_table(value: object) -> bool:
    return hasattr(value, "itercols") or (_cells.is_a(value, "DataFrame") and hasattr(value, "index"))


def _columns(table: Any) -> list[tuple[object, Any]]:
    return [(name, table[name]) for name in table.colnames] if hasattr(table, "itercols") else list(table.items())


def _index(table: Any, name: str) -> list[tuple[object, Any]]:
    """Each named level of a DataFrame's index is a column, unless it repeats one."""
    if hasattr(table, "itercols"):
        return []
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
