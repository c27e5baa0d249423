"""A finished run, held in memory."""
from __future__ import annotations

import io
import tempfile
from collections.abc import Mapping
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from . import _folders, _frames, _options, _report
from ._errors import FrbBayesError, FrbBayesNote, FrbBayesWarning
from ._figure import Figure
from ._frames import need
from ._messages import Rows, in_python

if TYPE_CHECKING:
    import pandas
    import xarray


class Result:
    """What a command gave. Printing it shows the command's tables, and a notebook shows its main figure too.

    summary: the command's JSON.
    files: the bytes of each file that out= writes, by relative path.
    """

    # What a comparison calls it, and the tables from memory that its messages may name.
    _label = "fit"
    _tables: Mapping[str, Rows] = {}

    def __init__(self, command: str, summary: dict[str, Any], text: str, files: dict[str, bytes]) -> None:
        self.command = command
        self.summary = summary
        self.files = files
        self._text = text

    def __repr__(self) -> str:
        return self._reword(self._text.rstrip())

    def _repr_html_(self) -> str | None:
        doubts = [warning.code for warning in self.warnings if not isinstance(warning, FrbBayesNote)]
        return _report.for_notebook(self.files.get("report.html", b""), doubts, self._reword)

    @property
    def warnings(self) -> list[FrbBayesWarning]:
        """What to know before quoting it, worst first."""
        notes = self.summary.get("note_codes", ())
        return [
            (FrbBayesNote if each["code"] in notes else FrbBayesWarning)(
                each["code"], each["message"], self._reword(each["message"])
            )
            for each in self.summary["warnings"]
        ]

    @property
    def tables(self) -> dict[str, pandas.DataFrame]:
        """Every table as a DataFrame, by name, with all its rows and digits. An interval is two columns, _low and _high."""
        data = [name for name in ("surveys", "sessions", "bursts") if f"{name}.csv" in self.files]
        return {**_frames.from_json(self.summary), **{name: _frames.from_csv(self.files[f"{name}.csv"]) for name in data}}

    @property
    def bursts(self) -> pandas.DataFrame:
        """The bursts that were simulated or imported, or a fit's after every selection and conversion."""
        for name in ("bursts.csv", f"{_folders.AS_FITTED}/bursts.csv"):
            if name in self.files:
                return _frames.from_csv(self.files[name])
        raise FrbBayesError("This result holds no bursts. They come with simulate, import_ and fit.")

    @property
    def figures(self) -> dict[str, Figure]:
        """Each figure by name. A notebook shows one, and its .data are its numbers."""
        names = [Path(path).stem for path in self.files if path.startswith("figures/") and path.endswith(".png")]
        return {name: Figure(name, self.files) for name in names}

    @cached_property
    def draws(self) -> pandas.DataFrame:
        """A fit's draws: a column for each free parameter, indexed by chain and draw from 0 as in to_xarray."""
        frame = need("pandas").read_csv(io.BytesIO(self._draws_file("draws.csv")), float_precision="round_trip")
        frame.index = [frame.pop(".chain").rename("chain") - 1, frame.pop(".iteration").rename("draw") - 1]
        return frame

    def to_xarray(self, group: str = "posterior") -> xarray.Dataset:
        """A fit's posterior, sample_stats, log_likelihood, observed_data or posterior_predictive."""
        if group not in self._groups():
            raise FrbBayesError(f"This result has no group {group!r}. Choose from {', '.join(self._groups())}.")
        with tempfile.TemporaryDirectory(prefix="frbbayes-") as scratch:
            path = Path(scratch, "posterior.nc")
            path.write_bytes(self._draws_file("posterior.nc"))
            return need("xarray").load_dataset(path, group=group)

    def to_arviz(self) -> Any:
        """Every group, as ArviZ's InferenceData, or from ArviZ 1 on as the xarray DataTree that replaces it."""
        arviz = need("arviz")
        groups = {group: self.to_xarray(group) for group in self._groups()}
        return arviz.InferenceData(**groups) if arviz.__version__.startswith("0.") else need("xarray").DataTree.from_dict(groups)

    def save(self, folder: _options.Path) -> Path:
        """Writes what out= would have, with any tables that were given from memory under inputs/."""
        if not self.files:
            raise FrbBayesError("This result has no files to save. Its .summary is all of it.")
        _folders.save(self.files, Path(folder), self.command)
        return Path(folder)

    def _groups(self) -> list[str]:
        is_whole = all(warning["code"] != "no-log-likelihood" for warning in self.summary["warnings"])
        counts = [] if self.summary.get("version", "").startswith("1.0.") else ["observed_data", "posterior_predictive"]
        return ["posterior", "sample_stats", *(["log_likelihood"] if is_whole else []), *counts]

    def _reword(self, message: str) -> str:
        return in_python(message, self._tables)

    def _draws_file(self, name: str) -> bytes:
        if name not in self.files:
            raise FrbBayesError("This result has no draws. They come from fit, with a free parameter and a sampler.")
        return self.files[name]
