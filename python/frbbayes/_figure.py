"""One of a result's figures."""
from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING

from . import _frames, _options
from ._errors import FrbBayesError, InputError

if TYPE_CHECKING:
    import pandas


class Figure:
    """A notebook shows it. Its numbers are in .data, and .save writes it."""

    def __init__(self, name: str, files: Mapping[str, bytes]) -> None:
        self.name = name
        self._by_suffix = {Path(path).suffix: file for path, file in files.items() if path.startswith(f"figures/{name}.")}

    def __repr__(self) -> str:
        return f"<The figure {self.name}: see .data and .save>"

    def _repr_png_(self) -> tuple[bytes, dict[str, int]]:
        png = self._by_suffix[".png"]

        # It is drawn for print, at about twice a screen's resolution.
        return png, {"width": int.from_bytes(png[16:20], "big") // 2}

    @property
    def data(self) -> pandas.DataFrame:
        """A row for each point, band or bar, by panel and series."""
        if ".csv" not in self._by_suffix:
            raise FrbBayesError("Version 1.0 kept no figure's numbers. Run the command again for them.")
        return _frames.from_csv(self._by_suffix[".csv"])

    def save(self, path: _options.Path) -> Path:
        """Writes it in the format that the name ends in."""
        path = Path(path)
        if path.suffix.lower() not in self._by_suffix:
            raise InputError(f"{path} does not end in one of {', '.join(self._by_suffix)}. Give it such a name.")
        path.write_bytes(self._by_suffix[path.suffix.lower()])
        return path
