"""A function for each command."""
from __future__ import annotations

import inspect
import json
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, TypeVar

from . import _call, _process
from ._options import (
    CalibrateOptions, FitOptions, ImportOptions, PlanOptions, RunOptions, SimulateOptions, Table, Texts, positionals, words,
)
from ._result import Result

if TYPE_CHECKING:
    from typing_extensions import Unpack

Function = TypeVar("Function", bound=Callable[..., Any])


def _keywords(options: type) -> Callable[[Function], Function]:
    """Spells out a function's keywords, for help() and for completion in notebooks."""
    def describe(function: Function) -> Function:
        signature = inspect.signature(function)
        *own, _ = signature.parameters.values()
        keywords = [inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=None) for name in options.__annotations__]
        setattr(function, "__signature__", signature.replace(parameters=own + keywords))
        return function
    return describe


@_keywords(FitOptions)
def fit(data: Table = None, **options: Unpack[FitOptions]) -> Result:
    """Maximum likelihood and the posterior, side by side.

    data is a folder, a file, "lawrence2017", or a result of simulate or import_. Or give surveys= and bursts=, each an astropy
    Table, a pandas DataFrame or a file; for a repeating source, sessions= in place of surveys=. The other keywords are the
    options in `frbbayes fit --help`, with _ for -. A switch takes True, a repeatable option a list, and NAME=VALUE a dictionary.
    """
    return _call.run("fit", options, data)


@_keywords(RunOptions)
def compare(data: Table = None, alternatives: Texts = (), **options: Unpack[RunOptions]) -> Result:
    """Priors and models against the first of the list of alternatives, or a bundled set. Data and keywords are as for fit."""
    return _call.run("compare", options, data, alternatives)


@_keywords(RunOptions)
def check(data: Table = None, **options: Unpack[RunOptions]) -> Result:
    """Whether the model fits, and which data drive it. Data and keywords are as for fit."""
    return _call.run("check", options, data)


@_keywords(PlanOptions)
def plan(data: Table = None, planned: Table = None, **options: Unpack[PlanOptions]) -> Result:
    """What planned surveys would detect: a table of them, or one described by keywords. Data are as for fit."""
    return _call.run("plan", options, data, planned=planned)


@_keywords(SimulateOptions)
def simulate(data: Table = None, **options: Unpack[SimulateOptions]) -> Result:
    """Synthetic data with the same surveys and new bursts. The result can be saved, or given to any function as its data."""
    return _call.run("simulate", options, data)


@_keywords(CalibrateOptions)
def calibrate(data: Table = None, alternatives: Texts = (), **options: Unpack[CalibrateOptions]) -> Result:
    """How often each kind of interval covers the truth. With out=, an interrupted run resumes where it stopped."""
    return _call.run("calibrate", options, data, alternatives)


@_keywords(ImportOptions)
def import_(format: str, files: Texts, **options: Unpack[ImportOptions]) -> Result:
    """Data from another tool's files, "zdm" or "chime". The result can be saved, or given to any function as its data."""
    return _call.run("import", options, words=[format, *words(files)])


def priors(name: str | None = None) -> dict[str, str]:
    """The text of each bundled prior by its name, or of the one named."""
    listing: dict[str, str] = json.loads(_process.run(["priors", *positionals(name), "--json"]))["priors"]
    return listing
