"""A finished run, held in memory."""
from __future__ import annotations

import io
import re
import tempfile
from functools import cached_property
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import TYPE_CHECKING, Any

from . import _folders, _options
from ._errors import FrbBayesError

if TYPE_CHECKING:
    import pandas
    import xarray

NOTEBOOK_STYLE = """<style>
.frbbayes h1 { font-size: 1.2em !important; }
.frbbayes summary, .frbbayes .alarm { font-weight: bold; }
.frbbayes .alarm { color: #d0342c; }
.frbbayes .warning { border-left: 3px solid #e69f00; padding-left: .6em; }
.frbbayes .note, .frbbayes figcaption { font-size: .85em; margin: 0; opacity: .75; }
.frbbayes table { margin-left: 0 !important; }
.frbbayes .name { text-align: left; }
.frbbayes figure { margin: 1em 0; width: calc(var(--width) * 1.15px); max-width: 100%; }
.frbbayes img { width: 100%; }
</style>"""


class Result:
    """What a command gave. Printing it shows the command's tables, and a notebook shows its main figure too.

    summary: the command's JSON.
    files: the bytes of each file that --out writes, by relative path.
    """

    def __init__(self, command: str, summary: dict[str, Any], text: str, files: dict[str, bytes]) -> None:
        self.command = command
        self.summary = summary
        self.files = files
        self._text = text

    def __repr__(self) -> str:
        return self._text.rstrip()

    def _repr_html_(self) -> str | None:
        header = re.search(r'<header id="answer">(.*?)</header>', self.files.get("report.html", b"").decode(), re.DOTALL)
        return None if header is None else f'{NOTEBOOK_STYLE}<div class="frbbayes">{header[1]}</div>'

    @cached_property
    def draws(self) -> pandas.DataFrame:
        """A fit's draws: a column for each free parameter, indexed by chain and draw from 0 as in to_xarray."""
        frame = _need("pandas").read_csv(io.BytesIO(self._draws_file("draws.csv")), float_precision="round_trip")
        frame.index = [frame.pop(".chain").rename("chain") - 1, frame.pop(".iteration").rename("draw") - 1]
        return frame

    def to_xarray(self, group: str = "posterior") -> xarray.Dataset:
        """A fit's posterior, sample_stats or log_likelihood."""
        if group not in self._groups():
            raise FrbBayesError(f"This result has no group {group!r}. Choose from {', '.join(self._groups())}.")
        with tempfile.TemporaryDirectory(prefix="frbbayes-") as scratch:
            path = Path(scratch, "posterior.nc")
            path.write_bytes(self._draws_file("posterior.nc"))
            return _need("xarray").load_dataset(path, group=group)

    def to_arviz(self) -> Any:
        """Every group, as ArviZ's InferenceData, or from ArviZ 1 on as the xarray DataTree that replaces it."""
        arviz = _need("arviz")
        groups = {group: self.to_xarray(group) for group in self._groups()}
        return arviz.InferenceData(**groups) if arviz.__version__.startswith("0.") else _need("xarray").DataTree.from_dict(groups)

    def save(self, folder: _options.Path) -> Path:
        """Writes what --out would have, with any tables that were given from memory under inputs/."""
        if not self.files:
            raise FrbBayesError("This result has no files to save. Its .summary is all of it.")
        _folders.save(self.files, Path(folder), self.command)
        return Path(folder)

    def _groups(self) -> list[str]:
        is_whole = all(warning["code"] != "no-log-likelihood" for warning in self.summary["warnings"])
        return ["posterior", "sample_stats"] + (["log_likelihood"] if is_whole else [])

    def _draws_file(self, name: str) -> bytes:
        if name not in self.files:
            raise FrbBayesError("This result has no draws. They come from fit, with a free parameter and a sampler.")
        return self.files[name]


def _need(module: str) -> ModuleType:
    try:
        return import_module(module)
    except ModuleNotFoundError as error:
        raise ModuleNotFoundError(f"This needs {error.name}: pip install {error.name}", name=error.name) from error
