"""Reads a run's files into memory, and writes them out again under the command's own rules."""
from __future__ import annotations

import json
import os
import tempfile
from collections.abc import Mapping
from pathlib import Path

from ._errors import InputError

SUMMARIES = ("summary.json", "simulation.json")
INPUTS = "inputs"
FIGURE_FORMATS = (".png", ".svg", ".pdf")

# What an earlier run may have left, and which would mislead if it outlived that run.
STALE_RESULTS = ("draws.csv", "posterior.nc", "stan/chain-*.csv")
STALE_DATA = ("beam-*.csv", "efficiency-*.csv")


def stamps(folder: Path) -> dict[str, tuple[int, int]]:
    """Enough about each file that a command could write here to tell afterwards whether it did."""
    found = {}
    for path in [path for pattern in ("*", "figures/*", "stan/*") for path in folder.glob(pattern)]:
        try:
            if path.is_file():
                status = path.stat()
                found[path.relative_to(folder).as_posix()] = (status.st_ino, status.st_mtime_ns)
        except FileNotFoundError:
            pass  # Another shard has just renamed it.
    return found


def read(folder: Path, before: Mapping[str, tuple[int, int]]) -> dict[str, bytes]:
    """The files that are new or changed."""
    return {name: (folder / name).read_bytes() for name, stamp in sorted(stamps(folder).items()) if before.get(name) != stamp}


def write(files: Mapping[str, bytes], folder: Path) -> None:
    """Writes out of sight and then renames into place, so that no file is ever half written."""
    folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix=".frbbayes-staging-", dir=folder) as staging:
        for name, content in files.items():
            path = Path(staging, name)
            path.parent.mkdir(exist_ok=True)
            path.write_bytes(content)
        for name in files:
            (folder / name).parent.mkdir(exist_ok=True)
            os.replace(Path(staging, name), folder / name)


def save(files: Mapping[str, bytes], folder: Path, command: str) -> None:
    """Replaces an earlier run of the same command, and refuses to replace anything else."""
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder} is a file. Give a folder.")
    is_data = "summary.json" not in files
    if _command_in(folder / ("simulation.json" if is_data else "summary.json")) == command:
        stale = _leftovers(folder, is_data)
    else:
        stale = []
        at_risk = [name for name in files if (folder / name).exists()]
        at_risk += [path.name for path in folder.glob("surveys.*") if is_data]
        if at_risk:
            raise InputError(f"{folder} holds {at_risk[0]}, which is not from {command} and would be lost. Give another folder.")

    write(files, folder)
    for path in stale:
        if path.relative_to(folder).as_posix() not in files:
            path.unlink()


def _leftovers(folder: Path, is_data: bool) -> list[Path]:
    paths = [path for pattern in (STALE_DATA if is_data else STALE_RESULTS) for path in folder.glob(pattern)]
    report = folder / "report.html"
    if not is_data and report.is_file():
        # The earlier report names its figures. Any others are the user's.
        html = report.read_bytes()
        figures = [path for path in folder.glob("figures/*") if path.suffix in FIGURE_FORMATS]
        paths += [path for path in figures if f'<img alt="{path.stem}"'.encode() in html]
    return paths


def _command_in(summary: Path) -> object:
    try:
        return json.loads(summary.read_bytes())["command"]
    except (OSError, ValueError, KeyError, TypeError):
        return None
