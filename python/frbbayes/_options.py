"""Keywords and their values as the command's options."""
from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from typing import Any, Union

from . import _cells
from ._errors import InputError

Path = Union[str, "os.PathLike[str]"]
Table = Any  # an astropy Table, a pandas DataFrame, a dictionary of columns, or a path
Number = Any  # a float, or an astropy Quantity
Texts = Union[Path, Iterable[Path]]
Pairs = Union[Texts, Mapping[str, object]]

# The unit that a word in a keyword or a column's name stands for, as astropy spells it.
UNITS = {
    "hr": "h", "s": "s", "ms": "ms", "jy": "Jy", "jyms": "Jy ms", "fluence": "Jy ms", "mhz": "MHz",
    "arcmin": "arcmin", "deg": "deg", "deg2": "deg2", "dm": "pc / cm3",
}
SECONDS = {"h": 3600, "s": 1, "ms": 0.001}

# These are in the data's unit, which only the command knows. It checks the unit that follows the number.
IN_DATA_UNIT = ("pivot", "rate_at")


def words(value: object, name: str = "") -> list[str]:
    """A value as text: one word for each item of a list, NAME=VALUE for each of a dictionary, and none for None."""
    if value is None:
        return []
    if isinstance(value, Mapping):
        return [f"{key}={_word(item, str(key))}" for key, item in value.items()]
    if _cells.is_list(value):
        items = _cells.items(value)
        return [word for item in items for word in (words(item) if isinstance(item, Mapping) else [_word(item, name)])]
    return [_word(value, name)]


def _word(value: Any, name: str) -> str:
    # Spread over several words, b=(1, 2) would fix b at 2.
    if _cells.is_list(value):
        raise InputError(f"{value!r} is a list, where one value or one line of text belongs.")
    if _cells.is_a(value, "Quantity") or _cells.is_duration(value):
        return _in_unit_of(name, value)
    return _cells.text(value)


def _in_unit_of(name: str, value: Any) -> str:
    unit = next((UNITS[word] for word in reversed(name.split("_")) if word in UNITS), "")
    if _cells.is_duration(value):
        if unit in SECONDS:
            return repr(_cells.seconds(value) / SECONDS[unit])
    elif name in IN_DATA_UNIT:
        for own in ("Jy", "Jy ms"):
            if value.unit.is_equivalent(own):
                return f"{float(value.to_value(own))!r} {own}"
        unit = "Jy or Jy ms"
    elif value.unit.is_equivalent(unit):
        return repr(float(value.to_value(unit)))
    cure = f"which cannot be converted to {unit}" if unit else "and takes no unit. Give a plain number"
    raise InputError(f"{name or 'A value'} is {_cells.text(value)}, {cure}.")


def positionals(value: object) -> list[str]:
    """Only a file's name can start with a hyphen, and it must not be taken for an option."""
    return [os.path.join(".", word) if word.startswith("-") else word for word in words(value)]


def flags(options: Mapping[str, object]) -> list[str]:
    """Keywords as options. The command itself refuses those that it does not know, and suggests the nearest."""
    arguments = []
    for keyword, value in options.items():
        if keyword in ("help", "json", "json_file", "version"):
            raise InputError(f"{keyword} is not a keyword. See help(frbbayes), and a result's .summary for the JSON.")
        flag = "--" + keyword.rstrip("_").replace("_", "-")

        # NumPy's booleans are not Python's.
        if type(value).__name__ in ("bool", "bool_"):
            arguments += [flag] if value else []
            continue
        for word in words(value, keyword):
            arguments += [f"{flag}={word}"] if word.startswith("-") else [flag, word]
    return arguments
