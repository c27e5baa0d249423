"""Writes tables to files for the command to read. Their columns, units and cells are its business."""
from __future__ import annotations

import csv
import os
from pathlib import Path
from typing import Any

from ._errors import InputError

# Columns whose cells may name files.
FILE_COLUMNS = ("beam", "efficiency")


def is_path(value: object) -> bool:
    return isinstance(value, (str, os.PathLike))


def write(table: Any, folder: Path, name: str) -> Path:
    """An astropy Table goes as ECSV, which keeps its units, and a DataFrame as CSV."""
    folder.mkdir(exist_ok=True)
    if hasattr(table, "colnames"):
        path = folder / f"{name}.ecsv"
        if not table.colnames:
            raise InputError(f"{name} is a table without columns. Give it its data.")

        # astropy leaves a name such as "#3" unquoted, and at the start of a line that would be a comment.
        table = table[sorted(table.colnames, key=lambda column: _has_hash(table[column]))]
        table.meta = {}
        with path.open("w", encoding="utf-8", newline="") as file:
            _with_full_paths(table, table.colnames).write(file, format="ascii.ecsv")
    elif hasattr(table, "to_csv") and hasattr(table, "columns") and hasattr(table, "index"):
        path = folder / f"{name}.csv"

        # A named index is a column, unless it repeats one. Quotes keep a name such as "#3" from being a comment.
        has_index = any(label is not None and label not in table.columns for label in table.index.names)
        table = _with_full_paths(table.copy(), table.columns)
        table.to_csv(path, index=has_index, encoding="utf-8", quoting=csv.QUOTE_NONNUMERIC)
    else:
        raise InputError(f"{name} is a {type(table).__name__}. Give an astropy Table, a pandas DataFrame or a file's name.")
    return path


def _has_hash(column: Any) -> bool:
    is_text = hasattr(column, "dtype") and column.dtype.kind in "OSU"
    return is_text and any(str(cell).lstrip().startswith("#") for cell in column)


def _with_full_paths(table: Any, columns: Any) -> Any:
    """A file is named relative to its table. For a table in memory that means the working folder."""
    for column in [name for name in columns if any(word in str(name).lower() for word in FILE_COLUMNS)]:
        cells = list(table[column])
        files = {cell for cell in cells if isinstance(cell, str) and "." in cell and os.path.isfile(cell)}
        if files:
            names = [cell if isinstance(cell, str) else "" for cell in cells]
            table[column] = [os.path.abspath(name) if name in files else name for name in names]
    return table
