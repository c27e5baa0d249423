"""One call: tables and keywords to arguments, the command, and its files to a Result. Nothing is left on disk."""
from __future__ import annotations

import json
import os
import tempfile
import warnings
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from . import _folders, _process
from ._errors import FrbBayesError, FrbBayesWarning, InputError, raise_each_once
from ._inputs import Inputs
from ._keywords import COMMANDS
from ._messages import in_python
from ._options import flags, positionals, words
from ._result import Result


def run(
    command: str, given: Mapping[str, Any], source: object = None, alternatives: Sequence[object] = (), **tables: object
) -> Result:
    """Runs a command on data or a fit, on further words or fits, on further tables, and with the keywords that were given."""
    options = dict(given)
    writes = "out" in COMMANDS[command]
    out = options.pop("out", None) if writes else None
    is_shard = options.get("shard") is not None
    if is_shard and out is None:
        raise InputError("A shard saves its replicates in a folder that all shards share. Give it with out=.")

    with tempfile.TemporaryDirectory(prefix="frbbayes-") as name:
        scratch = Path(name)
        inputs = Inputs(scratch / _folders.INPUTS, with_draws=command == "redshift")
        arguments = [command] if command == "import" else [command, *_data_arguments(command, source, options, inputs)]
        arguments += [inputs.argument(table, name) for name, table in tables.items() if table is not None]
        for place, each in enumerate(alternatives, 2):
            arguments += [inputs.argument(each, f"fit-{place}")] if isinstance(each, Result) else positionals(each)
        arguments += [*flags(options), "--json-file", str(scratch / "answer.json")]
        folder = scratch / "out" if out is None else Path(out)
        if writes:
            arguments += flags({"out": folder if out is None else out})

        try:
            text, files = _run_into(folder, arguments, inputs, is_shard)
        except FrbBayesError as error:
            raise type(error)(_refusal(str(error), inputs)) from None
        summary = json.loads(inputs.cited((scratch / "answer.json").read_text(encoding="utf-8")))

    result = Result(command, summary, inputs.cited(text).replace(f" to {scratch / 'out'}", ""), files)
    fits = list(inputs.fits.values())
    result._tables = {**(fits[0]._tables if fits else {}), **inputs.tables}
    layers = [fit._label for fit in fits[:1]] + ["overdispersed"] * bool(given.get("overdispersion")) + words(given.get("prior"))
    result._label = ", ".join(layer for layer in layers if layer != "default") or "default"

    # What a fit has said of its data, a check of that fit need not say again.
    said = {warning.message for fit in fits if command != "fit" for warning in fit.warnings}
    raise_each_once(result.warnings, said, stacklevel=4)
    return result


def _data_arguments(command: str, source: object, options: dict[str, Any], inputs: Inputs) -> list[str]:
    if command == "redshift":
        return inputs.new_bursts(source, options.pop("surveys"), options.pop("bursts"))
    has_bursts = options.get("bursts") is not None
    arguments = inputs.data(source, options)
    if not arguments:
        if command != "fit" or has_bursts:
            raise InputError(f"{command} needs data. Give a fit, a table, a folder or 'lawrence2017', or surveys= or sessions=.")
        warnings.warn(FrbBayesWarning("no-data", "No data given, so using the table of Lawrence et al. (2017)."), stacklevel=4)
    return arguments


def _run_into(folder: Path, arguments: list[str], inputs: Inputs, is_shard: bool) -> tuple[str, dict[str, bytes]]:
    """What the command printed, and the files that it wrote. Beside a shard, any file may be another shard's."""
    if is_shard:
        return _process.run(arguments), {}
    earlier_inputs = _folders.earlier_inputs(folder) if inputs.folder.exists() else set()
    before = _folders.stamps(folder)
    others = _folders.stagings(folder)
    try:
        text = _process.run(arguments)
    finally:
        for staging in _folders.stagings(folder) - others:
            _folders.discard(staging)

    files = _folders.read(folder, before)
    if files and inputs.folder.exists():
        additions = inputs.kept_with(files)
        files.update(additions)
        _folders.replace(earlier_inputs, additions, folder)
    return text, files


def _refusal(message: str, inputs: Inputs) -> str:
    for folder, fit in sorted(inputs.fits.items(), key=lambda pair: -len(pair[0])):
        message = message.replace(f"fit in {folder}", f"fit {fit._label!r}" if len(inputs.fits) > 1 else "fit")
        message = message.replace(os.path.join(folder, _folders.AS_FITTED), f"its folder {_folders.AS_FITTED}")
    return in_python(inputs.cited(message), inputs.tables)
