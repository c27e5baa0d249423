"""The commands' options as keywords. A new option is one line here; the tests compare these lists with --help."""
from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from typing import Any, TypedDict, Union

from . import _cells
from ._errors import InputError

Path = Union[str, "os.PathLike[str]"]
Table = Any  # an astropy Table, a pandas DataFrame, or a path
Texts = Union[Path, Iterable[Path]]
Pairs = Union[str, Iterable[str], Mapping[str, object]]


class DataOptions(TypedDict, total=False):
    surveys: Table
    sessions: Table
    bursts: Table
    map: Pairs
    where: Pairs
    exclude: Texts
    count_unmeasured: bool
    first_of_each_name: bool
    merge_s: float
    slack_s: float
    below_threshold: str
    flux_error: float
    width_ms: float
    prior: Texts | Pairs
    overdispersion: bool
    pivot: float
    seed: int
    out: Path


class RunOptions(DataOptions, total=False):
    sampler: str
    chains: int
    draws: int
    warmup: int
    target_accept: float
    threads: int
    level: float
    bootstrap: int
    timing: bool


class FitOptions(RunOptions, total=False):
    rate_at: float | Iterable[float]


class PlanOptions(RunOptions, total=False):
    time_hr: float
    sensitivity_jy: float
    sensitivity_jyms: float
    fwhm_arcmin: float
    beams: float
    column: Pairs
    detections: int
    probability: float


class SimulateOptions(DataOptions, total=False):
    truth: Pairs


class CalibrateOptions(RunOptions, total=False):
    truth: Pairs
    replicates: int
    sbc: bool
    shard: str


class ImportOptions(TypedDict, total=False):
    min_snr: float
    threshold_jyms: float
    include_repeaters: bool
    include_excluded: bool
    out: Path


def words(value: object) -> list[str]:
    """A value as text: one word for each item of a list, NAME=VALUE for each of a dictionary, and none for None."""
    if value is None:
        return []
    if isinstance(value, Mapping):
        return [f"{name}={_word(item)}" for name, item in value.items()]
    if _cells.is_list(value):
        return [word for item in _cells.items(value) for word in (words(item) if isinstance(item, Mapping) else [_word(item)])]
    return [_word(value)]


def _word(value: object) -> str:
    # Spread over several words, b=(1, 2) would fix b at 2.
    if _cells.is_list(value):
        raise InputError(f"{value!r} is a list, where one value or one line of text belongs.")
    return _cells.text(value)


def positionals(value: object) -> list[str]:
    """Only a file's name can start with a hyphen, and it must not be taken for an option."""
    return [os.path.join(".", word) if word.startswith("-") else word for word in words(value)]


def flags(options: Mapping[str, object]) -> list[str]:
    """Keywords as options. The command itself refuses those that it does not know, and suggests the nearest."""
    arguments = []
    for keyword, value in options.items():
        if keyword in ("help", "json", "version"):
            raise InputError(f"{keyword} is not a keyword. See help(frbbayes), and a result's .summary for the JSON.")
        flag = "--" + keyword.rstrip("_").replace("_", "-")

        # NumPy's booleans are not Python's.
        if type(value).__name__ in ("bool", "bool_"):
            arguments += [flag] if value else []
            continue
        for word in words(value):
            arguments += [f"{flag}={word}"] if word.startswith("-") else [flag, word]
    return arguments
