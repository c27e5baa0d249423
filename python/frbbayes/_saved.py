"""Opens a run that was saved by the command's --out, or by Result.save."""
from __future__ import annotations

import json
import warnings
from pathlib import Path
from typing import Any

from . import _call, _folders, _options, _report
from ._errors import InputError, raise_each_once
from ._keywords import COMMANDS
from ._result import Result

LATEST_FORMAT = 1


def load(folder: _options.Path, data: _options.Table = None, **reading: Any) -> Result:
    """A saved run of any command but import_, as the result that it was. Its warnings are raised again.

    A fit that version 1.0 saved holds no data. To use it in check, plan or compare, give data= (or surveys= or sessions=), and
    the other keywords under Data in help(fit) as the fit had them. They are checked against the fit's hashes and likelihood.
    """
    path = Path(folder)
    path = path.parent if path.name in _folders.SUMMARIES else path
    files = _folders.read_run(path)
    summary = _summary(path, files)
    kept = [files[name].decode() for name in ("summary.txt", "simulation.txt") if name in files]
    text = kept[0] if kept else _report.as_text(files.get("report.html", b""))
    plain = f"A result of {summary['command']}, by version {summary.get('version')}. Its numbers are in .summary."
    result = Result(summary["command"], summary, text or plain, files)
    result._label = path.resolve().name

    given = {name: value for name, value in {"data": data, **reading}.items() if value is not None}
    if given:
        _add_data(result, given)
    raise_each_once(result.warnings, set(), stacklevel=3)
    return result


def _summary(folder: Path, files: dict[str, bytes]) -> dict[str, Any]:
    name = next((name for name in _folders.SUMMARIES if name in files), None)
    if name is None:
        raise InputError(f"There is no saved run in {str(folder)!r}. Give a folder that was written by out= or .save.")
    try:
        summary: dict[str, Any] = json.loads(files[name])
        is_ours = isinstance(summary["command"], str) and all("code" in warning for warning in summary["warnings"])
        is_later = summary["format"] > LATEST_FORMAT
    except (ValueError, KeyError, TypeError):
        is_ours = False
    if not is_ours:
        raise InputError(f"{folder / name} is damaged, or was not written by FrbBayes. Restore it, or run the command again.")
    if is_later:
        raise InputError(f"{folder / name} was written by a later FrbBayes. Upgrade to open it.")
    return summary


def _add_data(fit: Result, given: dict[str, Any]) -> None:
    """A fit without a posterior has the command check the data against the run, and write them as a fit keeps them."""
    of_reading = {name for name, keyword in COMMANDS["fit"].items() if keyword.heading == "Data"} | {"surveys", "sessions"}
    if unknown := given.keys() - of_reading:
        raise InputError(f"load has no keyword {min(unknown)!r}. It takes those under Data in help(frbbayes.fit).")
    if fit.command != "fit":
        raise InputError(f"This is a result of {fit.command}, and only a fit takes data. Leave out {min(given)}=.")
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        again = _call.run("fit", {**given, "sampler": "none", "bootstrap": 0}, fit)
    kept = {name: content for name, content in again.files.items() if name.startswith(_folders.AS_FITTED + "/")}
    fit.files.update(kept)
    listed = {*_folders.listed(fit.files.get(_folders.RESULTS_LIST, b"")), *kept}
    fit.files[_folders.RESULTS_LIST] = _folders.listing(fit.files, sorted(listed & fit.files.keys()))
