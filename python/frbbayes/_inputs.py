"""Tables and earlier results from memory, written where the command can read them."""
from __future__ import annotations

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from . import _folders, _tables
from ._errors import InputError
from ._messages import Rows
from ._options import flags, positionals
from ._result import Result


class Inputs:
    """One call's folder of inputs. It remembers what it wrote, for messages to call it by."""

    def __init__(self, folder: Path, with_draws: bool) -> None:
        self.folder = folder
        self.tables: dict[str, Rows] = {}
        self.fits: dict[str, Result] = {}
        self._with_draws = with_draws

    def data(self, source: object, options: dict[str, Any]) -> list[str]:
        """DATA, and the options that go with it. It takes the tables out of the keywords. Empty if there are none."""
        named = {name: options.pop(name, None) for name in ("data", "surveys", "sessions")}
        given = [(name, table) for name, table in named.items() if table is not None]
        fit = [self.argument(source, "fit")] if is_fit(source) or (given and _folders.holds_fit(source)) else []
        if source is not None and not fit:
            given.insert(0, ("data", source))
        if len(given) > 1:
            raise InputError(f"{' and '.join(name for name, _ in given)} each name the data. Give one.")

        bursts = options.pop("bursts", None)
        if not given:
            return fit + self._kept_tables(source) + self._bursts(bursts) if fit else []
        path, *rest = self._data_tables(*given[0], bursts)
        return [*fit, *flags({"data": path}), *rest] if fit else [path, *rest]

    def new_bursts(self, fit: object, surveys: object, bursts: object) -> list[str]:
        """A fit, and the bursts that it is applied to: in its own surveys, unless others are given."""
        if not (isinstance(fit, Result) or _tables.is_path(fit)):
            raise InputError("The first argument must be a fit of the population, or its folder. Give the new bursts after it.")
        tables = self._bursts(bursts) if surveys is None else self._data_tables("surveys", surveys, bursts)
        return [self.argument(fit, "fit"), *tables]

    def argument(self, value: object, name: str) -> str:
        """A fit, a table or a path, as a path."""
        if isinstance(value, Result):
            return self._fit(value, name)
        return positionals(value if _tables.is_path(value) else self._table(value, name, name))[0]

    def _data_tables(self, name: str, source: object, bursts: object) -> list[str]:
        if name == "sessions" or (name == "data" and not _tables.has_beams(source)):
            _tables.require_one_clock({name: source, "bursts": bursts})
        if isinstance(source, Result):
            if source.command not in ("simulate", "import") or bursts is not None:
                raise InputError("A result can stand for data if it is from fit, or without bursts= from simulate or import_.")
            _folders.write({name: file for name, file in source.files.items() if "/" not in name and name[0] != "."}, self.folder)
            return [str(self.folder)]
        if _tables.is_path(source):
            return positionals(source) + self._bursts(bursts)

        # In a folder a table is what its name says. Alone, the command tells sessions from surveys by the columns.
        called = name if name != "data" else "surveys" if _tables.has_beams(source) else "the first table"
        table = self._table(source, "sessions" if name == "sessions" else "surveys", called)
        return [str(table if name == "data" else self.folder), *self._bursts(bursts)]

    def _kept_tables(self, fit: object) -> list[str]:
        """Version 1.0 kept no data with a fit, except for the tables that it was given from memory."""
        if not isinstance(fit, Result) or f"{_folders.AS_FITTED}/record.json" in fit.files:
            return []
        tables = {Path(name).name: file for name, file in fit.files.items() if name.startswith(_folders.INPUTS + "/")}
        if not any(name.startswith(("surveys.", "sessions.")) for name in tables):
            return []
        _folders.write({name: file for name, file in tables.items() if name[0] != "."}, self.folder)
        return flags({"data": self.folder})

    def _bursts(self, bursts: object) -> list[str]:
        return [] if bursts is None else flags({"bursts": self.argument(bursts, "bursts")})

    def _table(self, table: object, file: str, name: str) -> Path:
        path = _tables.write(table, self.folder, name, file)
        lines = _tables.lines_of_rows(path)
        self.tables[os.path.join(_folders.INPUTS, path.name)] = Rows(name, lines, _tables.labels(table, len(lines)))
        return path

    def _fit(self, fit: Result, name: str) -> str:
        if fit.command != "fit":
            raise InputError(f"A result of {fit.command} has no priors to take. Give a result of fit.")
        wanted = ("summary.json", _folders.AS_FITTED + "/", *(["draws.csv"] if self._with_draws else []))
        folder = self.folder / name
        _folders.write({name: content for name, content in fit.files.items() if name.startswith(wanted)}, folder)
        self.fits[str(folder)] = fit
        return str(folder)

    def cited(self, text: str) -> str:
        """Text that names the copy which is kept with the results, and not this folder. JSON doubles Windows's backslashes."""
        return text.replace(str(self.folder), _folders.INPUTS).replace(str(self.folder).replace("\\", "\\\\"), _folders.INPUTS)

    def kept_with(self, files: Mapping[str, bytes]) -> dict[str, bytes]:
        """These inputs, and the files that named their folder, now naming the copy that is kept."""
        additions = {f"{_folders.INPUTS}/{name}": content for name, content in _folders.read_all(self.folder).items()}
        additions[_folders.INPUTS_LIST] = _folders.listing(additions, additions)
        for name in files.keys() & {"report.html", "summary.txt", f"{_folders.AS_FITTED}/record.json", *_folders.SUMMARIES}:
            additions[name] = self.cited(files[name].decode()).encode()
        for name in files.keys() & {_folders.RESULTS_LIST, _folders.DATA_LIST}:
            additions[name] = _folders.listing({**files, **additions}, _folders.listed(files[name]))
        return additions


def is_fit(value: object) -> bool:
    return isinstance(value, Result) and value.command == "fit"
