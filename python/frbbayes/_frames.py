"""A result's JSON and CSV files as DataFrames. It knows no command and no model, so it serves them all."""
from __future__ import annotations

import io
import math
import re
from importlib import import_module
from types import ModuleType
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import pandas

# In our own files these hold names, even ones such as 007 or NA.
TEXT_COLUMNS = ("survey", "session", "group", "name", "panel", "series", "mark", "label")

Row = dict[str, Any]
Key = tuple[tuple[str, Any], ...]
Tables = dict[str, dict[Key, Row]]


def need(module: str) -> ModuleType:
    try:
        return import_module(module)
    except ModuleNotFoundError as error:
        raise ModuleNotFoundError(f"This needs {error.name}: pip install {error.name}", name=error.name) from error


def from_csv(content: bytes) -> pandas.DataFrame:
    frame = need("pandas").read_csv(
        io.BytesIO(content), float_precision="round_trip", dtype=dict.fromkeys(TEXT_COLUMNS, str), keep_default_na=False,
        na_values=[""], skip_blank_lines=False,
    )

    # An apostrophe keeps a spreadsheet from running a name as a formula.
    return frame.replace(re.compile(r"^'(?='*[=+@-])"), "", regex=True)


def from_json(summary: Row) -> dict[str, pandas.DataFrame]:
    """Each list of objects, and each object of objects, is a table. One within a row of another is named outer.inner."""
    tables: Tables = {}
    _gather({name: value for name, value in summary.items() if name not in ("warnings", "inputs")}, {}, "", (), "", tables)
    return {name: _frame(rows) for name, rows in tables.items()}


def _gather(fields: Row, row: Row, prefix: str, key: Key, outer: str, tables: Tables) -> None:
    """Puts an object's fields into a row, and its tables among the others. Tables of one name are joined by their rows."""
    for field, value in fields.items():
        if rows := _rows(field, value):
            for level, own in rows:
                inner_key = (*key, level)
                inner_row = tables.setdefault(outer + field, {}).setdefault(inner_key, {})
                _gather(own, inner_row, "", inner_key, f"{outer}{field}.", tables)
        elif isinstance(value, dict):
            _gather(value, row, f"{prefix}{field}_", key, outer, tables)
        elif _is_interval(value):
            row[f"{prefix}{field}_low"] = -math.inf if value[0] is None else value[0]
            row[f"{prefix}{field}_high"] = math.inf if value[1] is None else value[1]
        elif value is not None and value != []:
            row[prefix + field] = value


def _rows(field: str, value: Any) -> list[tuple[tuple[str, Any], Row]]:
    """A table's rows, each with the name of its index and its label. Empty if this is no table."""
    if isinstance(value, dict):
        # Objects of one form are rows even beside a plain field, as a cycle's estimates are beside its reference date.
        objects = {name: item for name, item in value.items() if isinstance(item, dict)}
        are_alike = len(objects) > 1 and len({tuple(item) for item in objects.values()}) == 1
        are_all = all(item is None or name in objects for name, item in value.items())
        return [((field.removesuffix("s"), name), item) for name, item in objects.items()] if are_alike or are_all else []
    if not isinstance(value, list) or not all(isinstance(item, dict) for item in value):
        return []
    names = [item["name"] if next(iter(item), None) == "name" else None for item in value]
    if None in names or len(set(names)) < len(names):
        return [(("", place), item) for place, item in enumerate(value)]
    return [((field.removesuffix("s"), name), dict(list(item.items())[1:])) for name, item in zip(names, value)]


def _is_interval(value: Any) -> bool:
    return isinstance(value, list) and len(value) == 2 and all(isinstance(end, (int, float, type(None))) for end in value)


def _frame(rows: dict[Key, Row]) -> pandas.DataFrame:
    pandas = need("pandas")
    names = [name or None for name, _ in next(iter(rows))]
    index = pandas.MultiIndex.from_tuples([[label for _, label in key] for key in rows], names=names)
    return pandas.DataFrame(list(rows.values()), index=index if len(names) > 1 else index.get_level_values(0))
