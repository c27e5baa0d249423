"""One call: tables and keywords to arguments, the command, and its files to a Result. Nothing is left on disk."""
from __future__ import annotations

import json
import os
import tempfile
import warnings
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from . import _folders, _process, _tables
from ._errors import FrbBayesError, FrbBayesNote, FrbBayesWarning, InputError
from ._options import flags, positionals
from ._result import Result


def run(command: str, given: Mapping[str, Any], data: object = None, words: object = None, planned: object = None) -> Result:
    """Runs a command on data, further positional words, and the keywords that were given."""
    options = dict(given)
    out = options.pop("out", None)
    is_shard = options.get("shard") is not None
    if is_shard and out is None:
        raise InputError("A shard saves its replicates in a folder that all shards share. Give it with out=.")

    with tempfile.TemporaryDirectory(prefix="frbbayes-") as name:
        scratch = Path(name)
        inputs = scratch / _folders.INPUTS
        arguments = [command] if command == "import" else [command, *_data_arguments(command, data, options, inputs)]
        if planned is not None:
            arguments += positionals(planned if _tables.is_path(planned) else _tables.write(planned, inputs, "planned"))
        arguments += positionals(words) + flags(options)

        # These two write no summary file, so their JSON is taken from what they print.
        prints_json = is_shard or command == "import"
        folder = scratch / "out" if out is None else Path(out)
        earlier_inputs = _folders.earlier_inputs(folder) if inputs.exists() and not is_shard else set()
        before = _folders.stamps(folder)
        others = _folders.stagings(folder)
        try:
            text = _process.run(arguments + flags({"out": folder if out is None else out}) + ["--json"] * prints_json)
        except FrbBayesError as error:
            raise type(error)(str(error).replace(f"{inputs}{os.sep}", "").replace(f"{scratch}{os.sep}", "")) from None
        finally:
            # Beside a shard, such a folder may be another shard's.
            if not is_shard:
                for staging in _folders.stagings(folder) - others:
                    _folders.discard(staging)

        files = {} if is_shard else _folders.read(folder, before)
        if files and inputs.exists():
            additions = _citing_inputs(files, inputs)
            files.update(additions)
            if out is not None:
                _folders.replace(earlier_inputs, additions, folder)

    summary = json.loads(text if prints_json else next(files[name] for name in _folders.SUMMARIES if name in files))
    for warning in summary["warnings"]:
        kind = FrbBayesNote if warning["code"] in summary.get("note_codes", ()) else FrbBayesWarning
        warnings.warn(kind(warning["code"], warning["message"]), stacklevel=3)
    return Result(command, summary, text, files)


def _data_arguments(command: str, data: object, options: dict[str, Any], inputs: Path) -> list[str]:
    """DATA and --bursts. It takes the tables out of the options."""
    sources = {"data": data, "surveys": options.pop("surveys", None), "sessions": options.pop("sessions", None)}
    sources = {name: source for name, source in sources.items() if source is not None}
    bursts = options.pop("bursts", None)
    if len(sources) > 1:
        raise InputError(f"{' and '.join(sources)} each name the data. Give one.")
    if not sources:
        if command != "fit" or bursts is not None:
            raise InputError(f"{command} needs data. Give a folder, a file or 'lawrence2017', or surveys= or sessions=.")
        warnings.warn(FrbBayesWarning("no-data", "No data given, so using the table of Lawrence et al. (2017)."), stacklevel=4)
        return []

    [(name, source)] = sources.items()
    if name == "sessions":
        _tables.require_one_clock({name: source, "bursts": bursts})
    if isinstance(source, Result):
        if source.command not in ("simulate", "import") or bursts is not None:
            raise InputError("A result can stand for data only if it is from simulate or import_, and without bursts=.")
        _folders.write({name: content for name, content in source.files.items() if "/" not in name and name[0] != "."}, inputs)
    elif not _tables.is_path(source):
        _tables.write(source, inputs, "sessions" if name == "sessions" else "surveys")

    if bursts is not None and not _tables.is_path(bursts):
        bursts = _tables.write(bursts, inputs, "bursts")
        if not _tables.is_path(source):
            return [str(inputs)]
    return positionals(source if _tables.is_path(source) else inputs) + flags({"bursts": bursts})


def _citing_inputs(files: Mapping[str, bytes], inputs: Path) -> dict[str, bytes]:
    """The tables that were given, and the files that named their temporary folder, now naming the copy that is kept."""
    additions = {f"{_folders.INPUTS}/{name}": content for name, content in _folders.read(inputs, {}).items()}
    additions[_folders.INPUTS_LIST] = _folders.listing(additions, additions)
    for name in files.keys() & {"report.html", *_folders.SUMMARIES}:
        additions[name] = files[name]

        # JSON doubles the backslashes of a Windows path.
        for spelling in (str(inputs), str(inputs).replace("\\", "\\\\")):
            additions[name] = additions[name].replace(os.fsencode(spelling), _folders.INPUTS.encode())
    for name in files.keys() & {_folders.RESULTS_LIST, _folders.DATA_LIST}:
        additions[name] = _folders.listing({**files, **additions}, _folders.listed(files[name]))
    return additions
