"""Python's, NumPy's, pandas' and astropy's values as text that loses no digit and no unit. None of those is imported."""
from __future__ import annotations

import datetime
import os
from collections.abc import Iterable
from functools import lru_cache
from typing import Any


def text(value: Any) -> str:
    """One value. A quantity keeps its unit, for the command to convert or refuse."""
    if isinstance(value, float):
        return repr(float(value))
    if isinstance(value, (str, bytes, os.PathLike)):
        return os.fsdecode(value)
    if is_duration(value):
        return f"{seconds(value)} s"
    if is_a(value, "Time"):
        return str(iso(value))
    if isinstance(value, datetime.datetime):
        in_utc = value if value.tzinfo is None else value.astimezone(datetime.timezone.utc)
        return in_utc.replace(tzinfo=None).isoformat()
    if is_a(value, "datetime64"):
        return str(value.astype("datetime64[ns]"))
    return str(value)


def cell(value: Any) -> str:
    """A table's cell: empty if it is missing, and parted by semicolons if it is a list."""
    if is_list(value):
        return "; ".join(cell(item) or "nan" for item in items(value))
    if is_missing(value):
        return ""
    if hasattr(value, "unmasked"):
        value = value.unmasked[()]
    return text(value)


def is_missing(value: Any) -> bool:
    if value is None or is_a(value, "NAType") or getattr(value, "mask", False):
        return True

    # Only NaN and NaT differ from themselves.
    return bool(value != value)


def is_list(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, (str, bytes)) and getattr(value, "ndim", 1) > 0


def items(values: Any) -> list[Any]:
    """The items of an astropy Column are bare numbers, and those of its Quantity keep the unit."""
    has_unit = hasattr(values, "quantity") and values.unit is not None
    return list(values.quantity if has_unit else values)


def is_duration(value: object) -> bool:
    return is_a(value, "timedelta", "timedelta64", "TimeDelta")


def seconds(duration: Any) -> float:
    if is_a(duration, "TimeDelta"):
        return float(duration.sec)
    if is_a(duration, "timedelta64"):
        return int(duration.astype("timedelta64[ns]").astype("int64")) / 1e9
    return float(duration / datetime.timedelta(seconds=1))


def iso(time: Any) -> Any:
    """An astropy Time to the nanosecond and on its own scale, whatever it is set to print."""
    copy = time.replicate(format="isot")
    copy.out_subfmt = "date_hms"
    copy.precision = 9
    return copy.value


def clock(value: Any) -> str | None:
    """A time's scale, if it has one."""
    if is_a(value, "Time"):
        return str(value.scale).upper()
    return "UTC" if isinstance(value, datetime.datetime) and value.tzinfo is not None else None


def is_a(value: object, *classes: str) -> bool:
    """isinstance by name, for the classes of packages that may not be installed."""
    kind: type = type(value)
    return not _ancestors(kind).isdisjoint(classes)


@lru_cache(maxsize=None)
def _ancestors(kind: type) -> frozenset[str]:
    return frozenset(base.__name__ for base in kind.__mro__)
