"""A function for each command."""
from __future__ import annotations

import json
import math
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from . import _call, _cells, _process, _tables
from ._errors import InputError
from ._frames import need
from ._inputs import is_fit
from ._keywords import keywords_of
from ._messages import in_python
from ._options import Path, Table, Texts, positionals, words
from ._result import Result

if TYPE_CHECKING:
    import pandas


@keywords_of("fit")
def fit(source: Table = None, /, bursts: Table = None, **options: Any) -> Result:
    """Maximum likelihood and the posterior, side by side.

    source is a table of surveys, or of a repeating source's sessions, and bursts is the table of their bursts. A table is an
    astropy Table, a pandas DataFrame, a dictionary of columns or a file. source may also be a folder of such files,
    "lawrence2017", a result of simulate or import_, or an earlier fit, which brings its data and priors.

    A number may be an astropy Quantity. None leaves a keyword out, and the defaults are in brackets.
    """
    return _call.run("fit", {**options, "bursts": bursts}, source)


@keywords_of("compare")
def compare(source: Table = None, /, alternatives: Any = (), **options: Any) -> Result:
    """Priors and models against the first of them.

    source is a list of fits to the same data, or a dictionary of them by name. Or it is data as for fit, and alternatives is
    a list of priors: by default a bundled set. If source is one fit, it comes first and the priors are laid over its own.
    """
    if isinstance(source, Mapping) and any(isinstance(each, Result) for each in source.values()):
        options.setdefault("name", list(source) if len(source) > 1 else None)
        source = list(source.values())
    rest = _alternatives(alternatives)
    if isinstance(source, (list, tuple)) and source:
        source, rest = source[0], [*source[1:], *rest]
    everything = [source, *rest] if is_fit(source) and rest and rest[0] != "default" else rest
    if options.get("name") is None and any(isinstance(each, Result) for each in everything):
        names = [each._label if isinstance(each, Result) else words(each)[0] for each in everything]
        options["name"] = [f"{name} ({place})" if names.count(name) > 1 else name for place, name in enumerate(names, 1)]
    return _call.run("compare", options, source, rest)


@keywords_of("check")
def check(source: Table = None, /, bursts: Table = None, **options: Any) -> Result:
    """Whether the model fits, and which groups and bursts drive the result. source is a fit, or data as for fit."""
    return _call.run("check", {**options, "bursts": bursts}, source)


@keywords_of("plan")
def plan(source: Table = None, /, planned: Table = None, **options: Any) -> Result:
    """What planned surveys or sessions would detect, and how long they would wait.

    source is a fit, or data as for fit. planned is a table of surveys or sessions; or describe one by the keywords.
    """
    return _call.run("plan", options, source, planned=planned)


@keywords_of("redshift")
def redshift(fit: Result | Path, /, bursts: Table = None, *, surveys: Table = None, **options: Any) -> Result:
    """How far away new bursts are, from their DMs. The answer is in .tables["redshifts"].

    fit is a fit of the population, or the folder that it was saved to. bursts is a table of the new bursts; or describe one by
    the keywords. If the fit's own surveys did not find them, surveys is a table or a folder of those that did.
    """
    return _call.run("redshift", {**options, "bursts": bursts, "surveys": surveys}, fit)


@keywords_of("evaluate")
def evaluate(source: Table = None, /, points: Table = None, **options: Any) -> Result:
    """The log-likelihood and the expected counts at chosen values, as a result. The arguments are those of log_likelihood."""
    return _call.run("evaluate", options, source, points=_points(points)[0])


@keywords_of("evaluate", leaving_out=("no_counts",))
def log_likelihood(source: Table = None, /, points: Table = None, **options: Any) -> Any:
    """ln L at each point, as a NumPy array.

    source is a fit, or data as for fit. points has a column for each free parameter: it is a table such as fit.draws, or a
    dictionary of numbers and arrays, which are broadcast together and give the result their shape.
    """
    table, shape = _points(points)
    found = _call.run("evaluate", {**options, "no_counts": True}, source, points=table).summary["points"]
    values = [-math.inf if point["log_likelihood"] is None else point["log_likelihood"] for point in found]
    return need("numpy").array(values, dtype=float).reshape(shape)[()]


@keywords_of("evaluate", leaving_out=("no_counts",))
def expected_counts(source: Table = None, /, points: Table = None, **options: Any) -> pandas.DataFrame:
    """The mean number of bursts, with a row for each point and a column for each group. The arguments are log_likelihood's.

    A survey or a session is its own group unless its table says otherwise. A group of unknown time has NaN.
    """
    found = _call.run("evaluate", options, source, points=_points(points)[0]).summary["points"]
    index = points.index if _cells.is_a(points, "DataFrame") else None
    return need("pandas").DataFrame([point["expected"] for point in found], index=index, dtype=float)


@keywords_of("simulate")
def simulate(source: Table = None, /, bursts: Table = None, **options: Any) -> Result:
    """Synthetic data with the same surveys or sessions, and new bursts. source is a fit, or data as for fit.

    The result has the new .bursts. It can be saved, or given to any function as its data.
    """
    return _call.run("simulate", {**options, "bursts": bursts}, source)


@keywords_of("calibrate")
def calibrate(source: Table = None, /, alternatives: Any = (), **options: Any) -> Result:
    """How often each kind of interval covers the truth. With out=, an interrupted run resumes where it stopped.

    source is a fit, or data as for fit. Each of the list of priors in alternatives is fitted to the same replicates.
    """
    return _call.run("calibrate", options, source, words(_alternatives(alternatives)))


@keywords_of("import")
def import_(format: str, files: Texts, **options: Any) -> Result:
    """Data from another tool's files, "zdm" or "chime". The result can be saved, or given to any function as its data."""
    return _call.run("import", options, alternatives=[format, *words(files)])


def priors(name: str | None = None) -> dict[str, str]:
    """The text of each bundled prior by its name, or of the one named."""
    try:
        listing: dict[str, str] = json.loads(_process.run(["priors", *positionals(name), "--json"]))["priors"]
    except InputError as error:
        raise InputError(in_python(str(error), {})) from None
    return listing


def _alternatives(given: Any) -> list[Any]:
    """A fit stays a fit, and anything else becomes its words."""
    if _tables.is_frame(given):
        raise InputError("The second argument is the list of alternatives. Give the bursts table as bursts=.")
    found: list[Any] = []
    for item in _cells.items(given) if _cells.is_list(given) and not isinstance(given, Mapping) else [given]:
        found += [item] if isinstance(item, Result) else words(item)
    return found


def _points(points: Any) -> tuple[Any, tuple[int, ...]]:
    """Points as a table without an index, and the shape of an array with a value for each."""
    if points is None:
        raise InputError("There are no points. Give them after the data, as in {'a': [500, 600], 'b': 1.2}.")
    if _cells.is_a(points, "DataFrame"):
        return points.reset_index(drop=True), (-1,)
    if not (isinstance(points, Mapping) or _cells.is_a(points, "Series")):
        return points, (-1,)
    columns = dict(points.items())
    _tables.require_one_index(columns, "points")
    try:
        arrays = need("numpy").broadcast_arrays(*(getattr(each, "quantity", each) for each in columns.values()), subok=True)
    except ValueError as error:
        raise InputError(f"The values of {', '.join(map(str, columns))} cannot be broadcast together: {error}") from None
    return {name: array.ravel() for name, array in zip(columns, arrays)}, arrays[0].shape if arrays else ()
